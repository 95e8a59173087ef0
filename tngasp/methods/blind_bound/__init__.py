"""An upper bound on the worst blind equilibrium, by a smoothness argument. It needs no LowVal.

In a blind equilibrium, no player gains by *switching* to another route, nor to a mix of routes. So take any mix for
each kind, and any mu > 1. The welfare is then at most itself plus mu times what all players would lose by switching.
With Lagrangian multipliers, that sum falls apart into a term for each slot, which depends only on the slot's load, and
a route for each player. The greatest terms, less the cheapest routes, bound it. docs/exactness.md has the formula.

`bound` works that out in whole numbers from `slots`, `mixes` and `reduced`, so it is true whatever its inputs are.
`descent` moves the mixes, mu and the multipliers so as to lower it.
"""

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Question
from tngasp.limits import EXACT, NEVER, TABLE_CELLS
from tngasp.model.concepts import Concept, Goal
from tngasp.unfolded.network import Network

HEADROOM = 16  # a term or a step is the sum of fewer than this many products of the parts, a charge and a count


def search(task: Task) -> Search:
    yield task.after(tuning.BLIND_BOUND_DELAY)
    network, flow = task.network, task.store.best_responses.flow
    if any(network.crowded(kind.errand).at(kind.origin, 0) >= EXACT for kind in network.kinds):
        yield from task.budgets()  # they show that no equilibrium has a charge that the board cuts off
    longest = max(len(walk) for walks in flow.values() for walk in walks)
    stages = longest + longest // 2 + tuning.SWITCH_EXTRA_STAGES
    if not network.leave and stages * network.places > TABLE_CELLS:  # for the harm that arrived players can do
        return
    dearest = dearest_charge(network)
    if (parts := parts_that_fit(network, stages, dearest)) < tuning.FEWEST_SWITCH_PARTS:
        return
    from tngasp.methods.blind_bound.bound import BlindBound
    from tngasp.methods.blind_bound.descent import Descent

    descent = Descent(BlindBound(network, flow, stages, parts), dearest)
    for _ in range(tuning.BLIND_BOUND_ROUNDS):
        task.tighten(task.store.most_welfare(descent.round()))
        yield None


def dearest_charge(network: Network) -> int:
    """At least any step's rate on the board, and the size of its fee, together."""
    span = max(map(network.span, range(network.last + 1)))
    weight = max(network.weight(resource, network.size) for resource in range(len(network.weights)))
    toll = sum(max(map(abs, tolls.values()), default=0) for tolls in (network.stage_tolls, network.step_tolls))
    penalty = max(span * errand.late + errand.due * errand.early for errand in network.errands)
    return max(1, min(span * weight, 2 * EXACT) + min(toll + penalty, 2 * EXACT))


def parts_that_fit(network: Network, stages: int, dearest: int) -> int:
    """Into how many parts a player can be split, so that each term and each route fits 64 bits."""
    longest_route = max(stages, network.last) + network.places + 1
    counted = max(network.size, longest_route) if network.leave else network.size * longest_route
    return min(tuning.SWITCH_PARTS, NEVER // (HEADROOM * counted * dearest))


def _suits(question: Question) -> bool:
    return question.concept is Concept.BLIND and question.goal is Goal.WORST


BLIND_BOUND = Method("blind-bound", search, _suits, open_ended=True)
