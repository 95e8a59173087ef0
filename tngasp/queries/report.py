"""The question behind a report: everything that `solve` finds, and what follows when a player leaves each play."""

import heapq
import time
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Unpack

from tngasp.errors import LimitError
from tngasp.model.game import Game
from tngasp.model.network import NEVER
from tngasp.model.play import Outcome
from tngasp.model.results import SolveResult
from tngasp.queries.running import Options, run
from tngasp.queries.session import REPORT_EVERY, Session

if TYPE_CHECKING:
    from tngasp.oracle.deviations import Play
    from tngasp.oracle.lowval import Oracle
    from tngasp.search.inquiry import Inquiry

# These bound the size of the page, and the time that it takes beyond the solving.
PLAYERS = 12  # per play
PUNISHMENTS = 60  # per play
PUNISHED_ROUTES = 100_000  # per play: punishments times players
EFFORT = 100_000_000  # of the oracle, for each question about one deviation
TOTAL_EFFORT = 1_000_000_000  # of the oracle, per play


@dataclass(frozen=True)
class Punishment:
    """A move off a play, to `to` at `date`: what it costs at best if nobody reacts, and the play if they do."""

    date: int
    to: str
    unpunished_cost: int
    outcome: Outcome


@dataclass(frozen=True)
class Choices:
    """A player's ways to leave a play: `viable` ones, after which it can still arrive, and `stranding` ones."""

    player: int
    viable: int
    stranding: int
    punishments: tuple[Punishment, ...] = ()


@dataclass(frozen=True, kw_only=True)
class ReportResult(SolveResult):
    """The status is that of the values. `finished` says whether the work on deviations also came to its end."""

    game: Game | None = field(default=None, metadata={"json": False})  # after the rules' changes
    choices: tuple[tuple[Outcome, tuple[Choices, ...]], ...] = field(default=(), metadata={"json": False})
    finished: bool = field(default=False, metadata={"json": False})
    certified: tuple[Outcome, ...] = field(default=(), metadata={"json": False})  # a verified certificate backs each


def report(game: Game, **options: Unpack[Options]) -> ReportResult:
    """Solve a game, and then work out its players' most tempting deviations."""
    return run(_ask_report, ReportResult(), game, options)


class _Solving(Session[SolveResult]):
    """A session for `solve` that reports through another, and keeps the inquiry with all that its oracle learned."""

    def __init__(self, outer: Session[ReportResult]) -> None:
        super().__init__(outer.game, outer.options, outer.texts, lambda _: None, SolveResult)
        self.outer = outer
        self.kept: Inquiry | None = None

    def inquiry(self, brief: bool = False) -> "Inquiry":
        self.kept = self.outer.inquiry(brief=False)  # the page also shows deviations that cost too much to pay off
        self.publish()
        return self.kept

    def publish(self) -> None:
        self.outer.candidates, self.reported = self.candidates, time.monotonic()
        self.outer.publish()


def _ask_report(session: Session[ReportResult]) -> None:
    from tngasp.oracle.deviations import Play
    from tngasp.queries.welfares import ask_solve

    solving, finished = _Solving(session), False
    found: dict[Outcome, dict[int, Choices]] = {}
    session.so_far = lambda: ReportResult(
        **vars(solving.so_far()),
        game=solving.kept.network.game if solving.kept else None,
        choices=tuple((outcome, tuple(players.values())) for outcome, players in found.items()),
        finished=finished,
    )
    ask_solve(solving)
    solving.publish()
    solved, inquiry = solving.so_far(), solving.kept
    if not (inquiry and solved.proved):
        return
    try:
        for outcome in filter(None, (solved.best_nash, solved.worst_nash, solved.optimum)):
            if outcome not in found:
                players = found[outcome] = {}
                for choices in _choices(Play(inquiry.network, inquiry.network.walks(outcome)), inquiry.oracle):
                    players[choices.player] = choices
                    if time.monotonic() - session.reported > REPORT_EVERY:
                        session.publish()
        finished = True
    except LimitError as error:
        session.notes.append(f"The work on deviations stopped: {error}")


def _choices(play: "Play", oracle: "Oracle") -> Iterator[Choices]:
    """Each player's choices, again whenever one more is worked out. Players take turns, most tempting move first."""
    from tngasp.strategies.punishment import punished

    network = play.network
    known: dict[int, Choices] = {}
    queues = []
    for player in range(network.size) if network.size <= PLAYERS else play.distinct[:PLAYERS]:
        spent, responses = play.spent(player), play.responses(player)
        moves = [(spent[s] + responses.row(s)[v], s, v, player) for v, s in play.alternatives(player)]
        viable = [move for move in moves if move[0] < NEVER]
        queues.append(heapq.nsmallest(PUNISHMENTS, viable))
        known[player] = Choices(player + 1, len(viable), len(moves) - len(viable))
        yield known[player]

    turns = (move for turn in zip_longest(*queues) for move in turn if move)
    exhausted = oracle.spent + TOTAL_EFFORT
    for cost, stage, vertex, player in islice(turns, min(PUNISHMENTS, PUNISHED_ROUTES // network.size)):
        members = play.punishers(oracle, player, stage)
        *_, (low, high) = oracle.narrowing(play.target(player), vertex, stage, members, EFFORT)
        if low == high:
            outcome = network.outcome(punished(play, oracle, player, vertex, stage))
            punishment = Punishment(network.date(stage), network.names[vertex], cost, outcome)
            known[player] = replace(known[player], punishments=(*known[player].punishments, punishment))
            yield known[player]
        if oracle.spent > exhausted:
            return
