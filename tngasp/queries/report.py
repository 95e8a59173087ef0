"""The questions behind a report: all that `solve` finds, its certificates, and what follows when a player deviates."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from tngasp.errors import InputError, LimitError
from tngasp.model.game import Game
from tngasp.model.play import Outcome
from tngasp.model.results import Choices, SolveResult
from tngasp.queries import concept_of
from tngasp.queries.running import Options, run
from tngasp.queries.session import Session

SEARCH_SHARE = 0.7  # of a time limit. The rest is for the certificates and the deviations
CERTIFIED_STATES = 5_000  # with more, a certificate of subgame perfection would take far longer than the rest

Found = dict[Outcome, dict[int, Choices]]


@dataclass(frozen=True, kw_only=True)
class ReportResult(SolveResult):
    """The status is that of the values. `finished` says whether the work after them also came to its end."""

    concept: str = field(default="nash", metadata={"json": False})
    game: Game | None = field(default=None, metadata={"json": False})  # after the rules' changes
    choices: tuple[tuple[Outcome, tuple[Choices, ...]], ...] = field(default=(), metadata={"json": False})
    finished: bool = field(default=False, metadata={"json": False})
    certified: tuple[Outcome, ...] = field(default=(), metadata={"json": False})  # a verified certificate backs each


def report(game: Game, perfect: bool = False, **options: Unpack[Options]) -> ReportResult:
    """Solve a game, certify its equilibria, and work out the most tempting deviations from each play found."""
    seconds, started = options.get("time_limit"), time.monotonic()
    first: Options = {**options, "time_limit": seconds and seconds * SEARCH_SHARE}
    solved = run(partial(_ask_values, concept := concept_of(perfect)), ReportResult(), game, first)
    solved = replace(solved, concept=concept)
    if not (outcome := solved.optimum or solved.best_nash or solved.worst_nash):
        return replace(solved, finished=solved.proved)
    left = None if seconds is None else max(0, started + seconds - time.monotonic())
    solved = replace(solved, game=outcome.game)
    if perfect and not (solved.best_nash or solved.worst_nash):  # so no threat is known to be credible
        return replace(solved, finished=solved.proved)
    second: Options = {"time_limit": left, "progress": options.get("progress")}
    result = run(partial(_ask_threats, solved), solved, outcome.game, second)
    return replace(result, notes=tuple(dict.fromkeys(result.notes)))


def _ask_values(concept: str, session: Session[Any]) -> None:
    from tngasp.queries.welfares import ask_solve

    solving = replace(
        session, report=lambda told: session.report((ReportResult(**vars(told[0])), told[1])), so_far=SolveResult
    )
    session.so_far = lambda: ReportResult(**vars(solving.so_far()))
    try:
        ask_solve(concept, solving)
    finally:
        session.notes = solving.notes
    if not solving.so_far().optimum:  # or else the changed game comes with that
        result = replace(session.so_far(), game=solving.problem().network.game)
        session.so_far = lambda: result


def _ask_threats(solved: ReportResult, session: Session[ReportResult]) -> None:
    certified: list[Outcome] = []
    found: Found = {}
    session.notes, finished = list(solved.notes), False
    session.so_far = lambda: replace(
        solved,
        certified=tuple(certified),
        choices=tuple((outcome, tuple(players.values())) for outcome, players in found.items()),
        finished=finished,
    )
    try:
        (_credible_threats if solved.concept == "perfect" else _hardest_threats)(solved, certified, found, session)
        finished = True
    except LimitError as error:
        session.notes.append(f"The work on deviations stopped: {error}")


def _hardest_threats(solved: ReportResult, certified: list[Outcome], found: Found, session: Session[Any]) -> None:
    from tngasp.strategies.choices import choices
    from tngasp.unfolded.network import Network

    _certify(solved, certified, session)
    network = Network(session.game)
    _explore(
        solved, lambda outcome: choices(network, outcome, outcome in certified, session.count_candidate), found, session
    )


def _credible_threats(solved: ReportResult, certified: list[Outcome], found: Found, session: Session[Any]) -> None:
    from tngasp.oracle.credible.subgames import Subgames
    from tngasp.strategies.credible.choices import credible_choices
    from tngasp.unfolded.network import Network

    subgames = Subgames(Network(session.game), session.count_candidate).finish()
    _explore(solved, partial(credible_choices, subgames), found, session)
    if subgames.seating.states <= CERTIFIED_STATES:
        _certify(solved, certified, session)


def _certify(solved: ReportResult, certified: list[Outcome], session: Session[Any]) -> None:
    from tngasp.queries.certificates import verified

    for outcome in dict.fromkeys(filter(None, (solved.worst_nash, solved.best_nash))):
        try:
            verified(outcome, session.count_candidate, solved.concept == "perfect")
            certified.append(outcome)
        except InputError as error:  # a limit, or an outcome of a changed encoding
            session.notes.append(f"An equilibrium has no certificate: {error}")
        session.publish()


def _explore(
    solved: ReportResult, choices: Callable[[Outcome], Iterable[Choices]], found: Found, session: Session[Any]
) -> None:
    for outcome in dict.fromkeys(filter(None, (solved.best_nash, solved.worst_nash, solved.optimum))):
        players = found[outcome] = {}
        for each in choices(outcome):
            players[each.player] = each
        session.publish()
