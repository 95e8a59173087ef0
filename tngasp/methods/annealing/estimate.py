"""A guess at how far a play is from an equilibrium.

What a player can secure is guessed to lie between its cost alone and the linear upper bound, at a share of the way that
the caller corrects. It is never less than against others who keep to their routes.
"""

from tngasp.kernel.buffers import Floats
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.randomness import Random
from tngasp.limits import COST
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.tuning import FIRST_TRUST, LEAST_TRUST, STEP_WORK, TRUST_STEP
from tngasp.unfolded.routes import Route, Routes


class Estimate:
    """The share is `trust`, except at the nodes that have a correction."""

    def __init__(self, routes: Routes, bounds: list[LinearBounds], seed: int) -> None:
        self.routes = routes
        self.bounds = bounds  # by errand
        self.random = Random(2 * seed)
        self.trust: float = FIRST_TRUST
        self.corrections = Floats()  # by errand, stage and place: a corrected share plus 1, or 0
        self.tempted = 0  # a route that seemed overpaid when last asked, and the departure that shows it
        self.tempted_stage = 0
        self.tempted_step = 0
        self.corrections.zeros(len(bounds) * (routes.stages + 1) * routes.board.places)

    def trust_more(self) -> None:
        self.trust = min(1.0, self.trust + TRUST_STEP)

    def trust_less(self) -> None:
        self.trust = max(LEAST_TRUST, self.trust - TRUST_STEP)

    def correct(self, errand: int, place: int, stage: int, share: float) -> None:
        self.corrections.at[self._node(errand, place, stage)] = 1.0 + max(0.0, share)

    def _node(self, errand: int, place: int, stage: int) -> int:
        return (errand * (self.routes.stages + 1) + stage) * self.routes.board.places + place

    def overpaid(self, most: float) -> int:
        """What the players seem to pay over their budgets, or some amount over `most`. The routes must be costed."""
        total: int = 0
        for number in range(self.routes.size):
            total += self.routes.at(number).count * self._overpaid(number, total)
            if total > most:
                break
        return total

    def _overpaid(self, number: int, so_far: int) -> int:
        """What one player on a route gains by its best departure."""
        routes, board, route = self.routes, self.routes.board, self.routes.at(number)
        solo, rest, at, by = routes.solo(route), route.cost, 0, 0
        gain: int = 0
        for stage in range(route.arrival):
            own = route.steps.at[stage]
            node = board.node(solo.layout, board.tail[own], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step != own and solo.through(step, stage) < rest - gain:
                    need = rest - routes.charge(route, solo.errand, step, stage)  # what would deter this step
                    secured = self._guess(route, step, stage)
                    if secured < need - gain and board.head[step] != solo.target:
                        secured = max(secured, routes.best_response(route, step, stage, need - gain))
                    if need - secured > gain:
                        gain, at, by = need - secured, stage, step
            rest -= routes.charge(route, solo.errand, own, stage)
        if gain and (so_far == 0 or self.random.below(2)):
            self.tempted, self.tempted_stage, self.tempted_step = number, at, by
        board.work.add(STEP_WORK * route.arrival)
        return gain

    def _guess(self, route: Route, step: int, stage: int) -> int:
        """What the others are thought able to make a player pay after it leaves its route by a step."""
        routes, place = self.routes, self.routes.board.head[step]
        solo, code = routes.solo(route), routes.code_after(route, stage)
        bounds: LinearBounds = self.bounds[solo.errand]
        others: Crowd = routes.present[stage]
        itself = 1 if code >= 0 else 0
        others.add(code, -itself)
        high = min(bounds.upper(place, stage + 1, others), COST)
        others.add(code, itself)
        low = solo.at(place, stage + 1)
        corrected = self.corrections.at[self._node(solo.errand, place, stage + 1)]
        more: int = int((corrected - 1.0 if corrected else self.trust) * (high - low))
        return low + more
