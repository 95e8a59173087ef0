"""The *cone*: the deviator's routes that fit a budget when nobody is in the way. Off it, the deviator has lost."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.limits import NEVER
from tngasp.tuning import CELL_WORK, MEMO_CELLS, STATE_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances

BITS = 32  # resources in one cell of a set
TARGET = -1  # in place of a node


class Reach:
    """The resources that a member can use at each depth from a stage, as sets of bits. Cones share it."""

    board: Board
    words: int
    sets: Ints  # for each member and stage: a number of depths, and then a set for each
    start: dict[int, int]
    layer: Ints
    mark: Ints  # scratch, by place
    slot: Ints  # scratch, by resource

    def __init__(self, board: Board) -> None:
        self.board, self.words, self.start = board, board.resources // BITS + 1, {}
        self.sets, self.layer, self.mark, self.slot = Ints(), Ints(), Ints(), Ints()
        self.sets.zeros(1)
        self.mark.zeros(board.places)
        self.slot.zeros(board.resources)

    def of(self, code: int, stage: int, depths: int) -> int:
        """Where a member's sets start. That holds until the next call."""
        key = min(stage, self.board.last) * self.board.codes + code
        at: int = self.start.get(key, 0)
        if not at or self.sets.at[at - 1] < depths:
            if self.sets.size > MEMO_CELLS // 2:
                self.start.clear()
                self.sets.zeros(1)
            at = self._work_out(code, stage, depths + depths // 2 + 2)  # the next cone may be a little deeper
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


class Cone:
    """Nodes in the order of their depths, the arcs between them, and the *uses* of a resource at a depth.

    A cone that was cut short is `open`. Its last nodes then cost what they would with everyone on every resource.
    """

    board: Board
    reach: Reach
    goal: int
    stage: int
    depths: int
    open: bool
    beyond: int  # the least solo cost by a first step that is not in the cone
    place: Ints  # by node
    spent: Ints  # the least cost of the way there, alone
    rest: Ints  # the least cost of the way on, as of the last `escape`
    arcs: Ints  # where a node's arcs start
    step: Ints  # by arc
    use: Ints
    fee: Ints
    to: Ints
    resource: Ints  # by use
    depth: Ints
    load: Ints
    rate: Ints

    def __init__(self, board: Board, reach: Reach) -> None:
        self.board, self.reach = board, reach
        self.place, self.spent, self.rest, self.arcs = Ints(), Ints(), Ints(), Ints()
        self.step, self.use, self.fee, self.to = Ints(), Ints(), Ints(), Ints()
        self.resource, self.depth, self.load, self.rate = Ints(), Ints(), Ints(), Ints()

    def grow(self, solo: Distances, crowded: Distances, place: int, stage: int, budget: int, deepest: int) -> None:
        self.goal, self.stage, self.depths, self.beyond = solo.goal, stage, 0, NEVER
        self.place.size = self.spent.size = self.arcs.size = self.step.size = self.use.size = self.fee.size = 0
        self.to.size = self.resource.size = self.depth.size = self.load.size = self.rate.size = 0
        self.place.push(place)
        self.spent.push(0)
        while self.arcs.size < self.place.size and self.depths < deepest:
            later = self.place.size
            for node in range(self.arcs.size, later):
                self._branch(solo, node, later, budget)
            self.depths += 1
        self.open = self.arcs.size < self.place.size
        self.rest.zeros(self.place.size)
        for node in range(self.arcs.size, self.place.size):
            self.rest.at[node] = crowded.at(self.place.at[node], stage + self.depths)
        self.arcs.push(self.step.size)
        self.board.work.add(STATE_WORK + STEP_WORK * self.step.size)

    def _branch(self, solo: Distances, node: int, later: int, budget: int) -> None:
        board, stage, mark = self.board, self.stage + self.depths, self.reach.mark
        self.arcs.push(self.step.size)
        at = board.node(solo.layout, self.place.at[node], stage)
        for k in range(board.first[at], board.first[at + 1]):
            step = board.steps[k]
            least = solo.through(step, stage)
            if self.spent.at[node] + least > budget:
                if node == 0:
                    self.beyond = min(self.beyond, least)
                continue
            head = board.head[step]
            spent, to = self.spent.at[node] + least - solo.at(head, stage + 1), mark.at[head]
            if head == solo.target:
                to = TARGET
            elif later <= to < self.place.size and self.place.at[to] == head:
                self.spent.at[to] = min(self.spent.at[to], spent)
            else:
                to = mark.at[head] = self.place.size
                self.place.push(head)
                self.spent.push(spent)
            self.step.push(step)
            self.use.push(self._use_of(board.resource[step]))
            self.fee.push(board.fee(self.goal, step, stage))
            self.to.push(to)

    def _use_of(self, resource: int) -> int:
        use = self.reach.slot.at[resource]
        if use >= self.resource.size or self.resource.at[use] != resource or self.depth.at[use] != self.depths:
            use = self.reach.slot.at[resource] = self.resource.size
            self.resource.push(resource)
            self.depth.push(self.depths)
            self.load.push(1)
            self.rate.push(self.board.rate(resource, self.stage + self.depths, 1))
        return use

    def shift(self, use: int, change: int) -> None:
        """Change the load of a use."""
        self.load.at[use] += change
        self.rate.at[use] = self.board.rate(self.resource.at[use], self.stage + self.depth.at[use], self.load.at[use])

    def surround(self, crowd: Crowd, near: Crowd) -> None:
        """Put each member on every resource that it could be using. `near` becomes those who meet the cone at all."""
        near.clear()
        for k in range(crowd.size):
            at, meets = self.reach.of(crowd.codes.at[k], self.stage, self.depths), self.open
            for use in range(self.resource.size):
                if self.reach.has(at, self.resource.at[use], self.depth.at[use]):
                    self.load.at[use] += crowd.counts.at[k]
                    meets = meets or self.board.rises(self.resource.at[use])
            if meets:
                near.add(crowd.codes.at[k], crowd.counts.at[k])
        for use in range(self.resource.size):
            self.shift(use, 0)
        self.board.work.add(crowd.size * (STEP_WORK + CELL_WORK * self.resource.size))

    def escape(self) -> int:
        """The cost of the cheapest route at the present loads."""
        for node in range(self.arcs.size - 2, -1, -1):
            least = NEVER
            for arc in range(self.arcs.at[node], self.arcs.at[node + 1]):
                least = min(least, self.through(arc))
            self.rest.at[node] = least
        self.board.work.add(CELL_WORK * self.step.size)
        return self.rest.at[0]

    def charge(self, arc: int) -> int:
        return self.rate.at[self.use.at[arc]] + self.fee.at[arc]

    def through(self, arc: int) -> int:
        """As of the last `escape`, the cost of the cheapest route from an arc on."""
        return self.charge(arc) + (0 if self.to.at[arc] == TARGET else self.rest.at[self.to.at[arc]])
