"""The questions behind a report: all that `solve` finds, its certificates, and what follows when a player deviates."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Unpack

from tngasp.errors import InputError, LimitError
from tngasp.files.rules import NO_ORACLE
from tngasp.model.concepts import Concept
from tngasp.model.game import Game
from tngasp.model.ledger import ModelSource
from tngasp.model.play import Outcome
from tngasp.model.results import Choices, SolveResult
from tngasp.queries import concept_of
from tngasp.queries.running import Options, Phases, run
from tngasp.queries.session import Session

SEARCH_SHARE = 0.7  # of a limit. The rest is for the certificates and the deviations
CERTIFIED_STATES = 5_000  # with more, a certificate of subgame perfection would take far longer than the rest

Found = dict[Outcome, dict[int, Choices]]


@dataclass(frozen=True, kw_only=True)
class ReportResult(SolveResult):
    """The status is that of the values. `finished` says whether the work after them also came to its end."""

    game: Game | None = field(default=None, metadata={"json": False})  # after the rules' changes
    choices: tuple[tuple[Outcome, tuple[Choices, ...]], ...] = field(default=(), metadata={"json": False})
    finished: bool = field(default=False, metadata={"json": False})
    certified: tuple[Outcome, ...] = field(default=(), metadata={"json": False})  # a verified certificate backs each


def report(game: Game, perfect: bool = False, blind: bool = False, **options: Unpack[Options]) -> ReportResult:
    """Solve a game, certify its equilibria, and work out the most tempting deviations from each play found."""
    phases, concept = Phases(options, SEARCH_SHARE), concept_of(perfect, blind)
    solved = run(partial(_ask_values, concept), ReportResult(), game, phases.first())
    solved = replace(solved, concept=concept.value)
    if not (outcome := solved.optimum or solved.best_nash or solved.worst_nash):
        return replace(solved, finished=solved.proved)
    solved = replace(solved, game=outcome.game)
    edited = NO_ORACLE in solved.notes
    if edited or (perfect and not (solved.best_nash or solved.worst_nash)):  # so no threat is known to hold
        return replace(solved, finished=solved.proved or edited)  # under an edited encoding, no longer run finds one
    result = run(partial(_ask_threats, solved), solved, outcome.game, phases.second())
    return replace(result, notes=tuple(dict.fromkeys(result.notes)))


def _ask_values(concept: Concept, session: Session[Any]) -> None:
    from tngasp.queries.welfares import ask_solve

    def as_report(result: SolveResult) -> ReportResult:
        return ReportResult(**vars(result))

    report, session.so_far = session.report, SolveResult
    session.report = lambda told: report((as_report(told[0]), told[1]))
    try:
        ask_solve(concept, session)
    finally:
        solved = session.so_far
        session.report, session.so_far = report, lambda: as_report(solved())
    if not solved().optimum:  # or else the changed game comes with that
        notes = session.notes
        result = replace(session.so_far(), game=session.problem().game)
        session.notes, session.so_far = notes, lambda: result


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
        outcome = solved.optimum or solved.best_nash or solved.worst_nash
        if outcome and outcome.ledger:
            _threats_under_model(outcome.ledger.model, solved, certified, found, session)
        elif solved.concept == Concept.PERFECT:
            _credible_threats(solved, certified, found, session)
        else:
            _hardest_threats(solved, certified, found, session)
        finished = True
    except LimitError as error:
        session.notes.append(f"The work on deviations stopped: {error}")


def _hardest_threats(solved: ReportResult, certified: list[Outcome], found: Found, session: Session[Any]) -> None:
    from tngasp.strategies.choices import choices
    from tngasp.unfolded.network import Network

    _certify(solved, certified, session)
    network = Network(session.game, session.work)
    _explore(solved, lambda outcome: choices(network, outcome, outcome in certified), found, session)


def _credible_threats(solved: ReportResult, certified: list[Outcome], found: Found, session: Session[Any]) -> None:
    from tngasp.oracle.credible.subgames import Subgames
    from tngasp.strategies.credible.choices import credible_choices
    from tngasp.unfolded.network import Network

    subgames = Subgames(Network(session.game, session.work)).finish()
    _explore(solved, partial(credible_choices, subgames), found, session)
    if subgames.seating.states <= CERTIFIED_STATES:
        _certify(solved, certified, session)


def _threats_under_model(
    source: ModelSource, solved: ReportResult, certified: list[Outcome], found: Found, session: Session[Any]
) -> None:
    from tngasp.oracle.modelled.checks import ModelOracles
    from tngasp.states.play import play_of
    from tngasp.states.screening import graph_under
    from tngasp.strategies.modelled.explanation import Explainer

    graph, credible = graph_under(source, session.game, session.work), solved.concept == Concept.PERFECT
    oracles = ModelOracles(graph)
    if credible:
        oracles.credible.finish()
    _explore(solved, lambda outcome: Explainer(oracles, play_of(graph, outcome)).choices(credible), found, session)
    if len(oracles.credible.entered) <= CERTIFIED_STATES:
        _certify(solved, certified, session)


def _certify(solved: ReportResult, certified: list[Outcome], session: Session[Any]) -> None:
    from tngasp.queries.certificates import verified

    for outcome in dict.fromkeys(filter(None, (solved.worst_nash, solved.best_nash))):
        try:
            verified(outcome, session.work, solved.concept == Concept.PERFECT)
            certified.append(outcome)
        except InputError as error:  # a limit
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
