"""New ends for a route, by which its players pay no more than the threats allow.

A *budget* is what a player can still be asked to pay. Each side step caps it, and each step uses some up. The search
keeps one label for each place and stage, so it may miss a way that fits.
"""

from tngasp.kernel.buffers import Floats, Ints
from tngasp.kernel.randomness import scatter
from tngasp.limits import COST, NEVER
from tngasp.methods.rolling_horizon.threats import ThreatTable
from tngasp.tuning import STATE_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances
from tngasp.unfolded.routes import Route, Routes


class Detours:
    """A way is worth what it adds to the welfare, with noise, and `thrift` times the budget that it has left."""

    def __init__(self, threats: ThreatTable) -> None:
        self.threats = threats
        self.routes: Routes = threats.routes
        self.board: Board = threats.board
        self.count = 1  # of the players who move, and are off their route meanwhile
        self.sign = 1.0  # or -1, for a way that adds as little as it can
        self.thrift = 0.0
        self.noise = 0.0
        self.salt = 0
        self.step = Ints()  # by label
        self.parent = Ints()
        self.budget = Ints()
        self.gain = Floats()
        self.latest = Ints()  # by place: its last label
        self.layer = 0  # the first label of the next stage
        self.least = 0  # at the node in hand: the least cap that a step sets,
        self.least_step = 0  # that step,
        self.second = 0  # and the least cap of any other
        self.gain.zeros((self.routes.stages + 1) * self.board.places + 1)
        self.latest.zeros(self.board.places)

    def complete(self, route: Route) -> bool:
        """Add a worthy way to the target to the start of a route. Return whether one was found."""
        board, solo, stage = self.board, self.routes.solo(route), route.steps.size
        self.step.zeros(1)
        self.parent.zeros(1)
        self.budget.zeros(1)
        self.budget.at[0] = self._budget_left(route)
        start = board.head[route.steps.at[stage - 1]] if stage else self.routes.origin[route.kind]
        first, best = 0, 0
        while first < self.step.size and stage < self.routes.stages:
            self.layer = self.step.size
            for label in range(first, self.layer):
                place = board.head[self.step.at[label]] if label else start
                if place != solo.target:
                    self._extend(solo, label, place, stage)
            arrived = self._next_label(solo.target)
            if arrived and (best == 0 or self.gain.at[arrived] > self.gain.at[best]):
                best = arrived
            first, stage = self.layer, stage + 1
        board.work.add(STATE_WORK * self.step.size)
        self._append_way(route, best)
        return best > 0

    def _budget_left(self, route: Route) -> int:
        solo, budget = self.routes.solo(route), COST
        for stage in range(route.steps.size):
            step = route.steps.at[stage]
            self._find_caps(solo, self.board.tail[step], stage)
            budget = min(budget, self._cap(step)) - self._charge(solo, step, stage)
        return budget

    def _load(self, step: int, stage: int) -> int:
        return self.routes.traffic.loads.at[stage * self.board.resources + self.board.resource[step]]

    def _charge(self, solo: Distances, step: int, stage: int) -> int:
        return self.board.charge(solo.errand, step, stage, self._load(step, stage) + self.count)

    def _find_caps(self, solo: Distances, place: int, stage: int) -> None:
        board = self.board
        node = board.node(solo.layout, place, stage)
        self.least = self.second = NEVER
        if board.first[node + 1] == board.first[node] + 1:
            return
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            cap = board.charge(solo.errand, step, stage, self._load(step, stage) + 1)
            cap += self.threats.guess(solo, board.head[step], stage + 1)
            if cap < self.least:
                self.least, self.least_step, self.second = cap, step, self.least
            else:
                self.second = min(self.second, cap)

    def _cap(self, own: int) -> int:
        return self.second if own == self.least_step else self.least

    def _extend(self, solo: Distances, label: int, place: int, stage: int) -> None:
        board = self.board
        self._find_caps(solo, place, stage)
        node = board.node(solo.layout, place, stage)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            charge = self._charge(solo, step, stage)
            budget = min(self.budget.at[label], self._cap(step)) - charge
            if budget >= solo.at(board.head[step], stage + 1):
                self._offer(label, step, budget, self.gain.at[label] + self._gain(step, stage, charge))

    def _gain(self, step: int, stage: int, charge: int) -> float:
        """What each of the players adds to the welfare by a step."""
        board, resource, load = self.board, self.board.resource[step], self._load(step, stage)
        gain: float = 1.0 * charge
        if load:
            rise = board.rate(resource, stage, load + self.count) - board.rate(resource, stage, load)
            gain += 1.0 * load * rise / self.count
        return self.sign * gain * (1.0 + self.noise * scatter(stage * board.resources + resource, self.salt))

    def _next_label(self, place: int) -> int:
        """The label of a place at the next stage, or 0."""
        label = self.latest.at[place]
        return label if self.layer <= label < self.step.size and self.board.head[self.step.at[label]] == place else 0

    def _offer(self, parent: int, step: int, budget: int, gain: float) -> None:
        label = self._next_label(self.board.head[step])
        if label == 0:
            label = self.latest.at[self.board.head[step]] = self.step.extend(1)
            self.parent.extend(1)
            self.budget.extend(1)
        elif gain - self.gain.at[label] <= self.thrift * (self.budget.at[label] - budget):
            return
        self.step.at[label], self.parent.at[label] = step, parent
        self.budget.at[label], self.gain.at[label] = budget, gain

    def _append_way(self, route: Route, last: int) -> None:
        label = last
        while label:
            route.steps.push(0)
            label = self.parent.at[label]
        label, stage = last, route.steps.size
        while label:
            stage -= 1
            route.steps.at[stage], label = self.step.at[label], self.parent.at[label]
