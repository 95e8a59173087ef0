"""The questions behind a report: all that `solve` finds, its certificates, and what follows when a player deviates."""

import time
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from tngasp.errors import InputError, LimitError
from tngasp.model.game import Game
from tngasp.model.play import Outcome
from tngasp.model.results import Choices, SolveResult
from tngasp.queries.running import Options, run
from tngasp.queries.session import Session

SEARCH_SHARE = 0.7  # of a time limit. The rest is for the certificates and the deviations


@dataclass(frozen=True, kw_only=True)
class ReportResult(SolveResult):
    """The status is that of the values. `finished` says whether the work after them also came to its end."""

    game: Game | None = field(default=None, metadata={"json": False})  # after the rules' changes
    choices: tuple[tuple[Outcome, tuple[Choices, ...]], ...] = field(default=(), metadata={"json": False})
    finished: bool = field(default=False, metadata={"json": False})
    certified: tuple[Outcome, ...] = field(default=(), metadata={"json": False})  # a verified certificate backs each


def report(game: Game, **options: Unpack[Options]) -> ReportResult:
    """Solve a game, certify its equilibria, and work out the most tempting deviations from each play found."""
    seconds, started = options.get("time_limit"), time.monotonic()
    first: Options = {**options, "time_limit": seconds and seconds * SEARCH_SHARE}
    solved = run(_ask_values, ReportResult(), game, first)
    if not (outcome := solved.optimum or solved.best_nash or solved.worst_nash):
        return replace(solved, finished=solved.proved)
    left = None if seconds is None else max(0, started + seconds - time.monotonic())
    solved = replace(solved, game=outcome.game)
    second: Options = {"time_limit": left, "progress": options.get("progress")}
    result = run(partial(_ask_threats, solved), solved, outcome.game, second)
    return replace(result, notes=tuple(dict.fromkeys(result.notes)))


def _ask_values(session: Session[Any]) -> None:
    from tngasp.queries.welfares import ask_solve

    solving = replace(
        session, report=lambda told: session.report((ReportResult(**vars(told[0])), told[1])), so_far=SolveResult
    )
    session.so_far = lambda: ReportResult(**vars(solving.so_far()))
    try:
        ask_solve("nash", solving)
    finally:
        session.notes = solving.notes
    if not solving.so_far().optimum:  # or else the changed game comes with that
        result = replace(session.so_far(), game=solving.problem().network.game)
        session.so_far = lambda: result


def _ask_threats(solved: ReportResult, session: Session[ReportResult]) -> None:
    from tngasp.queries.certificates import verified
    from tngasp.strategies.choices import choices
    from tngasp.unfolded.network import Network

    certified: list[Outcome] = []
    found: dict[Outcome, dict[int, Choices]] = {}
    session.notes, finished = list(solved.notes), False
    session.so_far = lambda: replace(
        solved,
        certified=tuple(certified),
        choices=tuple((outcome, tuple(players.values())) for outcome, players in found.items()),
        finished=finished,
    )
    for outcome in dict.fromkeys(filter(None, (solved.worst_nash, solved.best_nash))):
        try:
            verified(outcome, session.count_candidate)
            certified.append(outcome)
        except InputError as error:  # a limit, or an outcome of a changed encoding
            session.notes.append(f"An equilibrium has no certificate: {error}")
        session.publish()
    try:
        network = Network(session.game)
        for outcome in dict.fromkeys(filter(None, (solved.best_nash, solved.worst_nash, solved.optimum))):
            players = found[outcome] = {}
            for each in choices(network, outcome, outcome in certified, session.count_candidate):
                players[each.player] = each
            session.publish()
        finished = True
    except LimitError as error:
        session.notes.append(f"The work on deviations stopped: {error}")
