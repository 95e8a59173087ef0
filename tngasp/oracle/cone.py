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

    A cone that was cut short is `open`. Any member may then meet it later.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.reach = Reach(board)
        self.stage = 0
        self.depths = 0
        self.open = False
        self.place = Ints()  # by node
        self.spent = Ints()  # the least cost of the way there, alone
        self.rest = Ints()  # the least cost of the way on
        self.tail = Ints()  # by arc
        self.head = Ints()
        self.use = Ints()
        self.fee = Ints()
        self.resource = Ints()  # by use
        self.depth = Ints()
        self.load = Ints()
        self.last_node = Ints()  # by place
        self.last_use = Ints()  # by resource
        self.last_node.zeros(board.places)
        self.last_use.zeros(board.resources)

    def grow(self, solo: Distances, place: int, stage: int, budget: int, deepest: int) -> None:
        self.stage, self.depths, first = stage, 0, 0
        self.place.size = self.tail.size = self.head.size = self.use.size = self.fee.size = 0
        self.resource.size = self.depth.size = self.load.size = 0
        self.place.push(place)
        self.spent.zeros(1)
        while first < self.place.size and self.depths < deepest:
            later = self.place.size
            for node in range(first, later):
                self._branch(solo, node, later, budget)
            first, self.depths = later, self.depths + 1
        self.open = first < self.place.size
        self.board.work.add(STATE_WORK + STEP_WORK * self.tail.size)

    def _branch(self, solo: Distances, node: int, later: int, budget: int) -> None:
        """Add a node's arcs. The nodes of the next depth are those from `later` on."""
        board, stage = self.board, self.stage + self.depths
        at = board.node(solo.layout, self.place.at[node], stage)
        for k in range(board.first[at], board.first[at + 1]):
            step, place = board.steps[k], board.head[board.steps[k]]
            if (least := self.spent.at[node] + solo.through(step, stage)) > budget:
                continue
            spent, head = least - solo.at(place, stage + 1), self.last_node.at[place]
            if place == solo.target:
                head = TARGET
            elif later <= head < self.place.size and self.place.at[head] == place:
                self.spent.at[head] = min(self.spent.at[head], spent)
            else:
                head = self.last_node.at[place] = self.place.size
                self.place.push(place)
                self.spent.push(spent)
            self.tail.push(node)
            self.head.push(head)
            self.use.push(self._use_of(board.resource[step]))
            self.fee.push(board.fee(solo.goal, step, stage))

    def _use_of(self, resource: int) -> int:
        use = self.last_use.at[resource]
        if use >= self.resource.size or self.resource.at[use] != resource or self.depth.at[use] != self.depths:
            use = self.last_use.at[resource] = self.resource.size
            self.resource.push(resource)
            self.depth.push(self.depths)
            self.load.push(1)
        return use

    def surround(self, crowd: Crowd, near: Crowd) -> None:
        """Put each member on every resource that it could be using. `near` becomes those who can make one dearer."""
        near.clear()
        for k in range(crowd.size):
            at, meets = self.reach.of(crowd.codes.at[k], self.stage, self.depths), self.open
            for use in range(self.resource.size):
                if self.reach.has(at, self.resource.at[use], self.depth.at[use]):
                    self.load.at[use] += crowd.counts.at[k]
                    meets = meets or self.board.rises(self.resource.at[use])
            if meets:
                near.add(crowd.codes.at[k], crowd.counts.at[k])
        self.board.work.add(crowd.size * (STEP_WORK + CELL_WORK * self.resource.size))

    def escape(self, crowded: Distances) -> int:
        """An upper bound on LowVal: the cheapest route at these loads, which may go on with everybody in the way."""
        self.rest.zeros(self.place.size)
        for node in range(self.place.size):
            self.rest.at[node] = NEVER
        for arc in range(self.tail.size - 1, -1, -1):
            use, head, tail = self.use.at[arc], self.head.at[arc], self.tail.at[arc]
            stage = self.stage + self.depth.at[use]
            cost = self.board.rate(self.resource.at[use], stage, self.load.at[use]) + self.fee.at[arc]
            if head != TARGET:
                cost += min(self.rest.at[head], crowded.at(self.place.at[head], stage + 1))
            self.rest.at[tail] = min(self.rest.at[tail], cost)
        return self.rest.at[0]
