"""Lagrangian multipliers for a game with so many goals that its linear program takes minutes.

Floats only guide the `volume` algorithm. The bound is worked out from its multipliers in whole numbers.
"""

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise, Question
from tngasp.lagrangian.bound import GREATEST_MULTIPLIER, LagrangianBound
from tngasp.unfolded.assignment import Assignment
from tngasp.unfolded.play import Play
from tngasp.unfolded.traffic import MarginalTraffic


def search(task: Task) -> Search:
    from tngasp.methods.subgradient.volume import Volume

    network, task.share, before = task.network, tuning.SUBGRADIENT_SHARE, 0
    greedy = Play(network, Assignment(network, MarginalTraffic(network.board), task.store.greedy_flow).walks())
    kinds = [(kind.goal, kind.origin, len(kind.players)) for kind in network.kinds]
    volume = Volume(network.board, kinds, len(network.goals), greedy.end + 2, GREATEST_MULTIPLIER)
    while True:
        for _ in range(tuning.SUBGRADIENT_STEPS):
            volume.step(min(greedy.welfare, -task.standing.aim))
            yield None
        bound = LagrangianBound(network, volume.multipliers(), tuning.SUBGRADIENT_SCALE)
        task.tighten(-bound.lower)
        if bound.scaled - before <= bound.scaled * tuning.SUBGRADIENT_GAIN:
            return task.store.offer_multipliers(bound)
        before = bound.scaled


def _suits(question: Question) -> bool:
    return question.is_optimum and len(question.network.goals) >= tuning.SUBGRADIENT_GOALS


SUBGRADIENT = Method("subgradient", search, _suits, Premise.BUILT_IN | Premise.EVERY_PLAY_ALLOWED)
