"""What the others can make a player pay after a *side step*, which is any step but its own: measured, or guessed."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.limits import COST, NEVER
from tngasp.oracle.lower_bounds import LowerBounds
from tngasp.tuning import STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances
from tngasp.unfolded.routes import Route, Routes


class ThreatTable:
    """A threat is kept as its excess over the cost alone, plus 1. It was measured on the play as that then was."""

    def __init__(self, routes: Routes, punishments: LowerBounds, errands: int) -> None:
        self.routes = routes
        self.board: Board = routes.board
        self.punishments = punishments
        self.frozen = 0  # the steps before this stage are fixed, so the threats after them are exact
        self.trust = 1.0  # the share of any other excess that is counted on
        self.now = 1  # a clock, by which measured threats become stale
        self.excess = Ints()  # by errand, stage and place
        self.measured_at = Ints()
        self.distance = Ints()  # in stages, to the nearest one at which that place was measured, if it was
        self.all_excess = 1.0  # the sum over all that were measured,
        self.all_alone = 1.0  # and that of their costs alone
        self.excess.zeros(errands * (routes.stages + 1) * self.board.places)
        self.measured_at.zeros(self.excess.size)
        self.distance.zeros(self.excess.size)

    def _cell(self, errand: int, place: int, stage: int) -> int:
        return (errand * (self.routes.stages + 1) + stage) * self.board.places + place

    def guess(self, solo: Distances, place: int, stage: int) -> int:
        """The threat at a node. One that was never measured is guessed from a stage near it, or else from all."""
        alone = solo.at(place, stage)
        if alone == NEVER or place == solo.target:
            return alone
        cell = self._cell(solo.errand, place, stage)
        excess = self.excess.at[cell]
        if stage <= self.frozen and self.measured_at.at[cell]:
            return alone + excess - 1
        guessed = excess - 1.0 if excess else min(1.0 * COST, alone * self.all_excess / self.all_alone)
        trusted: int = int(self.trust * guessed)
        return alone + trusted

    def look(self, route: Route, stage: int, since: int) -> None:
        """Measure the threats at a stage before a route's arrival, but for those that were measured since a time."""
        board, solo, own = self.board, self.routes.solo(route), route.steps.at[stage]
        node = board.node(solo.layout, board.tail[own], stage)
        for k in range(board.first[node], board.first[node + 1]):
            place = board.head[board.steps[k]]
            if board.steps[k] == own or place == solo.target or solo.at(place, stage + 1) == NEVER:
                continue
            cell = self._cell(solo.errand, place, stage + 1)
            if self.measured_at.at[cell] < since:
                is_stale = self.measured_at.at[cell] < self.now
                excess = 1 + self._measure(route, place, stage) - solo.at(place, stage + 1)
                if is_stale or excess < self.excess.at[cell]:  # players of one errand leave different crowds behind
                    self.excess.at[cell], self.measured_at.at[cell] = excess, self.now
                    self.distance.at[cell] = 0
                    self._pass_on(cell, -board.places, stage + 1)
                    self._pass_on(cell, board.places, self.routes.stages - stage - 1)
                    self.all_excess += excess - 1
                    self.all_alone += solo.at(place, stage + 1)
        board.work.add(STEP_WORK)

    def _pass_on(self, cell: int, stride: int, stages: int) -> None:
        """Give a measured excess to the earlier or the later stages of its place, as far as it is their nearest."""
        for distance in range(1, stages + 1):
            other = cell + distance * stride
            if self.excess.at[other] and self.distance.at[other] < distance:
                return
            self.excess.at[other], self.distance.at[other] = self.excess.at[cell], distance

    def _measure(self, route: Route, place: int, stage: int) -> int:
        """A lower bound on the LowVal of a player who leaves a route at a stage, and so comes to a place."""
        solo, code = self.routes.solo(route), self.routes.code_after(route, stage)
        others: Crowd = self.routes.present[stage]
        itself = 1 if code >= 0 else 0
        others.add(code, -itself)
        threat = self.punishments.by_open_loop(solo, place, stage + 1, others, COST)
        others.add(code, itself)
        return max(threat, solo.at(place, stage + 1))

    def overpaid(self, route: Route) -> int:
        """What a player on a route that is costed gains by its best side step."""
        routes, board, solo, rest = self.routes, self.board, self.routes.solo(route), route.cost
        gain: int = 0
        for stage in range(route.arrival):
            own = route.steps.at[stage]
            node = board.node(solo.layout, board.tail[own], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step == own or solo.at(board.head[step], stage + 1) >= rest - gain:
                    continue
                need = rest - routes.charge(route, solo.errand, step, stage)
                threat = self.guess(solo, board.head[step], stage + 1)
                if route.selfish and threat < need - gain and board.head[step] != solo.target:
                    threat = max(threat, routes.best_response(route, step, stage, need - gain))
                gain = max(gain, need - threat)
            rest -= routes.charge(route, solo.errand, own, stage)
        board.work.add(STEP_WORK * route.arrival)
        return gain
