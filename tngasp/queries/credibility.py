"""The questions about one position or one play, where only credible threats count."""

from collections.abc import Sequence
from dataclasses import replace

from tngasp.limits import EXACT, NEVER
from tngasp.model.cost import exact
from tngasp.model.play import Outcome
from tngasp.model.results import Bounds, CheckResult, LowValResult
from tngasp.oracle.credible.plays import CrediblePlay
from tngasp.oracle.credible.subgames import Subgames
from tngasp.oracle.lowval import LowVal
from tngasp.queries.positions import check_on, final_status, has_oracle, past_of_stage, placed
from tngasp.queries.session import Session
from tngasp.strategies.credible.threats import tested, threat_of
from tngasp.strategies.credible.voids import subgame_of
from tngasp.strategies.punishment import play_of


def ask_lowval(player: int, vertices: Sequence[str], date: int, session: Session[LowValResult]) -> None:
    if not has_oracle(problem := session.problem()):
        return
    network, places = problem.network, placed(problem.network, vertices, date)
    errand, stage = network.kind_of[player].errand, network.stage(date)
    past = past_of_stage(network, places, player, date)
    ends = (distances(errand).at(places[player], stage) for distances in (network.solo, network.crowded))
    result = LowValResult(bounds=Bounds(*(exact(network.cost(end) - past) if end < EXACT else None for end in ends)))
    session.so_far = lambda: result
    session.publish()
    subgames = Subgames(network, places, stage).finish()
    threat = NEVER if subgames.void else subgames.threat(player)
    value = None if threat == NEVER else exact(network.cost(threat) - past)
    status = final_status(problem)
    result = LowValResult(status=status, value=value, bounds=Bounds(value, value), subgame=subgame_of(subgames))


def ask_check(given: Outcome, explain: bool, session: Session[CheckResult]) -> None:
    """A play that is no Nash equilibrium needs no subgame solved."""
    if not has_oracle(problem := session.problem()):
        return
    result = check_on(problem, given, lambda nash: explain and not nash, session)
    session.so_far = lambda: result
    session.publish()
    subgames, escapes = Subgames(problem.network), []
    if result.nash and result.outcome and not subgames.finish().void:
        trial = CrediblePlay(subgames, play_of(problem.network, result.outcome))
        escapes = sorted(trial.escapes(), key=lambda escape: escape.departure.stage)
        result = replace(result, perfect=not escapes, empty_threat=threat_of(trial, escapes[0]) if escapes else None)
        lowval = LowVal(problem.network)
        for escape in tested(trial) if explain else ():
            session.publish()
            result = replace(result, threats=(*result.threats, threat := threat_of(trial, escape, lowval)))
            result = replace(result, empty_threat=threat) if escape in escapes[:1] else result
    status = final_status(problem, result.outcome)
    result = replace(result, status=status, perfect=bool(result.perfect), subgame=subgame_of(subgames))
