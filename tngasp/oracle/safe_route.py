"""An upper bound on LowVal: the deviator's cheapest route if each member is everywhere that it could be by then.

No coalition can do more harm than that. The bound is close where few members can come near the deviator.
"""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.limits import NEVER
from tngasp.tuning import CELL_WORK, MEMO_CELLS, SAFE_ROUTE_DEPTH, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances

BITS = 32  # resources in one cell of a set


class Reach:
    """The resources that a member can use at each depth from a stage, as sets of bits."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.words: int = board.resources // BITS + 1
        self.sets = Ints()  # for each member and stage: a number of depths, and then a set for each
        self.start: dict[int, int] = {}
        self.layer = Ints()
        self.mark = Ints()  # by place: where it last was in `layer`
        self.sets.zeros(1)
        self.mark.zeros(board.places)

    def of(self, code: int, stage: int, depths: int) -> int:
        """Where a member's sets start. That holds until the next call."""
        key = min(stage, self.board.last) * self.board.codes + code
        at: int = self.start.get(key, 0)
        if not at or self.sets.at[at - 1] < depths:
            if self.sets.size > MEMO_CELLS // 2:
                self.start.clear()
                self.sets.zeros(1)
            at = self._work_out(code, stage, 2 * depths + 2)  # the next call is likely to go deeper
            self.start[key] = at
        return at

    def has(self, at: int, resource: int, depth: int) -> bool:
        return self.sets.at[at + depth * self.words + resource // BITS] >> (resource % BITS) & 1 == 1

    def _work_out(self, code: int, stage: int, depths: int) -> int:
        board, layer = self.board, self.layer
        self.sets.push(depths)
        at, first = self.sets.extend(depths * self.words), 0
        one: int = 1
        layer.size = 0
        layer.push(code)
        for depth in range(depths):
            end = layer.size
            for k in range(first, end):
                node = board.member_node(layer.at[k], stage + depth)
                for j in range(board.first[node], board.first[node + 1]):
                    step = board.steps[j]
                    resource, after = board.resource[step], board.after(layer.at[k], step)
                    self.sets.at[at + depth * self.words + resource // BITS] |= one << (resource % BITS)
                    known = self.mark.at[board.head[step]]
                    if after >= 0 and not (end <= known < layer.size and layer.at[known] == after):
                        self.mark.at[board.head[step]] = layer.size
                        layer.push(after)
            first = end
        board.work.add(STEP_WORK * layer.size)
        return at


class SafeRoute:
    """A search for the cheapest route, one stage at a time."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.reach = Reach(board)
        self.places = Ints()  # where the deviator can be at this stage
        self.paid = Ints()  # by place: 1 plus the least that it has paid on the way there, or 0
        self.step = Ints()  # the steps from those places,
        self.before = Ints()  # what it has paid before each,
        self.load = Ints()  # and the most that the load on each can be
        self.paid.zeros(board.places)

    def cost(self, solo: Distances, crowded: Distances, place: int, stage: int, crowd: Crowd, budget: int) -> int:
        """The bound, if it is within a budget. From any point, a route may go on with everybody in the way."""
        board, least = self.board, NEVER
        self._come_to(place, 0)
        for depth in range(SAFE_ROUTE_DEPTH):
            self._list_steps(solo, stage + depth, min(budget, least - 1))
            if self.step.size == 0:
                break
            self._add_members(crowd, stage, depth)
            for k in range(self.step.size):
                step, head = self.step.at[k], board.head[self.step.at[k]]
                paid = self.before.at[k] + board.charge(solo.errand, step, stage + depth, self.load.at[k])
                least = min(least, paid + crowded.at(head, stage + depth + 1))
                if head != solo.target and depth + 1 < SAFE_ROUTE_DEPTH:
                    self._come_to(head, paid)
        return least

    def _come_to(self, place: int, paid: int) -> None:
        if self.paid.at[place] == 0:
            self.places.push(place)
        if self.paid.at[place] == 0 or paid + 1 < self.paid.at[place]:
            self.paid.at[place] = paid + 1

    def _list_steps(self, solo: Distances, stage: int, budget: int) -> None:
        """Use the places up. A step is left out if it is over the budget even with nobody in the way."""
        board = self.board
        self.step.size = self.before.size = self.load.size = 0
        for k in range(self.places.size):
            place, node = self.places.at[k], board.node(solo.layout, self.places.at[k], stage)
            for j in range(board.first[node], board.first[node + 1]):
                if self.paid.at[place] - 1 + solo.through(board.steps[j], stage) <= budget:
                    self.step.push(board.steps[j])
                    self.before.push(self.paid.at[place] - 1)
                    self.load.push(1)
            self.paid.at[place] = 0
        self.places.size = 0

    def _add_members(self, crowd: Crowd, stage: int, depth: int) -> None:
        for group in range(crowd.size):
            at = self.reach.of(crowd.codes.at[group], stage, depth + 1)
            for k in range(self.step.size):
                if self.reach.has(at, self.board.resource[self.step.at[k]], depth):
                    self.load.at[k] += crowd.counts.at[group]
        self.board.work.add(STEP_WORK * (self.step.size + 2 * crowd.size) + CELL_WORK * self.step.size * crowd.size)
