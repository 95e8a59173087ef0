"""The questions about one position or one play under a model."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tngasp.errors import located
from tngasp.grounding.pinned import confirm_modelled
from tngasp.grounding.problem import Problem
from tngasp.limits import NEVER
from tngasp.model.play import GivenGroup
from tngasp.model.results import Bounds, CheckResult, LowValResult
from tngasp.oracle.modelled.checks import Escape, ModelOracles, better_routes, escapes
from tngasp.oracle.modelled.lowval import HardestThreats
from tngasp.oracle.modelled.prefixes import ENDLESS
from tngasp.oracle.modelled.subgames import CredibleThreats
from tngasp.queries.positions import FREE, by_the_rules, placed
from tngasp.queries.session import Session
from tngasp.states.graph import StateGraph
from tngasp.states.play import ModelPlay
from tngasp.states.reading import replayed
from tngasp.states.screening import screened_graph
from tngasp.strategies.modelled.explanation import Explainer, deviation_of, void_subgame

FIRST_MEMORY = "In this position, the model remembers what it does at date 0."
EVER_HARDER = "The player arrives in every perfect equilibrium from there, but they can be made ever dearer for it."


def _graph_of(problem: Problem, date: int = 0, places: Sequence[int] | None = None) -> StateGraph:
    assert problem.network and problem.modelled
    if problem.rules.constrains:
        problem.note(FREE)
    return screened_graph(problem.modelled, date, places)


def ask_lowval(perfect: bool, player: int, vertices: Sequence[str], date: int, session: Session[LowValResult]) -> None:
    problem = session.problem()
    places, cost = placed(problem.network, vertices, date), problem.network.cost
    graph = _graph_of(problem, date, places)
    root = graph.state(date, places)
    if root != graph.start and ("holds", 1) in graph.modelled.model.uses:
        problem.note(FIRST_MEMORY)
    hardest = HardestThreats(graph)

    def bounds() -> Bounds:
        return Bounds(*(cost(end) if end < ENDLESS else None for end in hardest.bounds(root, player)))

    session.so_far = lambda: LowValResult(bounds=bounds())
    session.publish()
    subgame = None
    if perfect:
        credible = CredibleThreats(graph, root).finish()
        subgame, units = void_subgame(credible), NEVER if credible.void else credible.capped(root, player, NEVER)
        if units == ENDLESS:
            problem.note(EVER_HARDER)
    else:
        units = hardest.capped(root, player, NEVER)
    value = cost(units) if units < ENDLESS else None
    session.so_far = lambda: LowValResult(status="proved", value=value, bounds=Bounds(value, value), subgame=subgame)


def ask_check(perfect: bool, given: Sequence[GivenGroup], explain: bool, session: Session[CheckResult]) -> None:
    problem = session.problem()
    graph = _graph_of(problem)
    with located("the play"):
        play = replayed(graph, given)
    if not play.unfinished:
        confirm_modelled(graph.modelled, play.outcome())
    checking = _Checking(play, by_the_rules(problem, play.outcome()), session)
    checking.judge()
    if explain and not (perfect and checking.result.nash):
        checking.explain()
    if perfect:
        checking.judge_perfection(explain)
    checking.update(status="proved")


class _Checking:
    """Each finding is published as it comes. A play in which someone never arrives is no equilibrium's outcome."""

    def __init__(self, play: ModelPlay, result: CheckResult, session: Session[CheckResult]) -> None:
        self.play, self.result, self.session = play, result, session
        self.oracles = ModelOracles(play.graph)
        self.explainer = Explainer(self.oracles, play)
        self.escapes: dict[int, Escape] = {}
        session.so_far = lambda: self.result
        session.publish()

    def update(self, **changes: Any) -> None:
        self.result = replace(self.result, **changes)
        self.session.publish()

    def judge(self) -> None:
        play = self.play
        self.update(blind_nash=not play.unfinished and not any(better_routes(play)))
        if not self.result.blind_nash:
            self.escapes = {escape.player: escape for escape in escapes(self.oracles.hardest, play, play.costs)}
        first = min(self.escapes.values(), key=lambda escape: escape.date, default=None)
        self.update(nash=not first and not play.unfinished, deviation=first and deviation_of(play, first))

    def explain(self) -> None:
        for player in range(self.play.graph.size):
            temptation = self.explainer.temptation(player, self.escapes.get(player))
            self.update(explanation=(*self.result.explanation, temptation))

    def judge_perfection(self, explain: bool) -> None:
        """A play that is no Nash equilibrium needs no subgame solved."""
        credible = self.oracles.credible
        if not self.result.nash or credible.finish().void:
            return self.update(perfect=False, subgame=void_subgame(credible))
        found = {escape.player: escape for escape in escapes(credible, self.play, self.play.costs)}
        first = min(found.values(), key=lambda escape: escape.date, default=None)
        self.update(perfect=not first, empty_threat=first and self.explainer.threat(first.player, first, explain))
        for player in range(self.play.graph.size) if explain else ():
            if threat := self.explainer.threat(player, found.get(player), True):
                self.update(threats=(*self.result.threats, threat))
