"""The loads of a play that is being built, and the cheapest way through them for some more players."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.randomness import scatter
from tngasp.limits import NEVER
from tngasp.tuning import CELL_WORK, STATE_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances


class Strides:
    """Those of a search that are under way, in a linked list for each stage in which some end."""

    def __init__(self) -> None:
        self.latest = Ints()  # by stage: 1 plus the last stride that ends in it, or 0
        self.earlier = Ints()  # by stride: likewise the one before it in its list,
        self.parent = Ints()  # the node from which it was taken,
        self.step = Ints()  # its last step,
        self.cost = Ints()  # and the cost of the way up to its end

    def clear(self) -> None:
        self.latest.size = self.earlier.size = self.parent.size = self.step.size = self.cost.size = 0

    def add(self, stage: int, parent: int, step: int, cost: int) -> None:
        self.latest.extend(max(0, stage + 1 - self.latest.size))
        self.earlier.push(self.latest.at[stage])
        self.parent.push(parent)
        self.step.push(step)
        self.cost.push(cost)
        self.latest.at[stage] = self.step.size


class Traffic:
    """A way costs what each of `joining` more players would pay on it, so the cheapest is a best response."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.stages = 0  # every later stage has the loads of this one
        self.loads = Ints()  # by stage and resource
        self.payers = Ints()
        self.joining = 1
        self.way = Ints()  # the steps of the last way found, backwards
        self.step = Ints()  # for each node that the search has reached: the step to it,
        self.cost = Ints()  # the cost of the way there,
        self.parent = Ints()  # and the node before
        self.latest = Ints()  # by place: its last node
        self.strides = Strides()
        self.stride_cost = Ints()  # by column: what the last stride on that long edge cost,
        self.stride_next = Ints()  # and the stage after it began, or 0
        self.loads.zeros(self.board.resources)
        self.payers.zeros(self.board.resources)
        self.latest.zeros(self.board.places)

    def lengthen(self, stages: int) -> None:
        width = self.board.resources
        while self.stages < stages:
            self.payers.extend(width)
            for at in range(self.loads.extend(width), self.loads.size):
                self.loads.at[at] = self.loads.at[at - width]
            self.stages += 1

    def add(self, walk: tuple[int, ...], target: int, count: int) -> None:
        """Add some players who arrive by a walk and, under `stay`, then wait. A negative count takes them away."""
        board, arrival = self.board, len(walk)
        self.lengthen(arrival)
        for stage in range(arrival):
            step: int = walk[stage]
            self.loads.at[stage * board.resources + board.resource[step]] += count
            self.payers.at[stage * board.resources + board.resource[step]] += count
        if not board.leave:
            for stage in range(arrival, self.stages + 1):
                self.loads.at[stage * board.resources + target] += count
        board.work.add(STEP_WORK * arrival)

    def step_cost(self, errand: int, step: int, stage: int) -> int:
        load = self.loads.at[min(stage, self.stages) * self.board.resources + self.board.resource[step]]
        return self.board.charge(errand, step, stage, load + self.joining)

    def walk_cost(self, errand: int, walk: tuple[int, ...]) -> int:
        total: int = 0
        for stage in range(len(walk)):
            total += self.step_cost(errand, walk[stage], stage)
        return total

    def paid(self, board: Board, errand: int, walk: tuple[int, ...]) -> int:
        """What a player who is on a walk already pays for it, by the charges of this board or of the social one."""
        total: int = 0
        for stage in range(len(walk)):
            step: int = walk[stage]
            total += board.charge(errand, step, stage, self.loads.at[stage * board.resources + board.resource[step]])
        return total

    def cheapest(self, solo: Distances, place: int, stage: int, beat: int) -> int:
        """The least cost of a way to the target, which is put in `way`, if that is under `beat`. Otherwise `beat`."""
        board, first, last_node = self.board, 0, 0
        self._start_search()
        while first < self.step.size or stage < self.strides.latest.size:
            end = self.step.size
            for node in range(first, end):
                here = board.head[self.step.at[node]] if node else place
                if board.stride[here]:
                    self._begin_stride(solo, node, here, stage, beat)
                    continue
                at = board.node(solo.layout, here, stage)
                for k in range(board.first[at], board.first[at + 1]):
                    step = board.steps[k]
                    cost = self.cost.at[node] + self.step_cost(solo.errand, step, stage)
                    if cost + solo.at(board.head[step], stage + 1) >= beat:  # no way on costs less than it does alone
                        continue
                    if board.head[step] == solo.target:
                        beat, last_node = cost, node
                        self.way.zeros(1)
                        self.way.at[0] = step
                    else:
                        self._reach(node, step, cost, end, stage)
            self._end_strides(end, stage)
            first, stage = end, stage + 1
        self._trace_back(last_node, place)
        board.work.add(STATE_WORK * self.step.size)
        return beat

    def _start_search(self) -> None:
        self.way.size = 0
        self.step.zeros(1)
        self.cost.zeros(1)
        self.parent.zeros(1)
        if self.board.has_strides:
            self.strides.clear()
            self.stride_cost.zeros(self.board.columns)
            self.stride_next.zeros(self.board.columns)

    def _begin_stride(self, solo: Distances, node: int, place: int, stage: int, beat: int) -> None:
        """One that begins a stage after the last on its edge differs from that by a tick at each end."""
        board, stages, column = self.board, self.board.stride[place], self.board.column[place]
        step, cost = board.steps[board.first[board.node(solo.layout, place, stage)]], self.stride_cost.at[column]
        if 0 < self.stride_next.at[column] == stage:
            cost += self.step_cost(solo.errand, step, stage + stages - 1) - self.step_cost(solo.errand, step, stage - 1)
        else:
            cost = 0
            for later in range(stage, stage + stages):
                cost += self.step_cost(solo.errand, step, later)
            board.work.add(CELL_WORK * stages)
        self.stride_cost.at[column], self.stride_next.at[column] = cost, stage + 1
        if self.cost.at[node] + cost + solo.at(place + stages, stage + stages) < beat:
            self.strides.add(stage + stages - 1, node, step + stages - 1, self.cost.at[node] + cost)

    def _end_strides(self, layer: int, stage: int) -> None:
        strides = self.strides
        link = strides.latest.at[stage] if stage < strides.latest.size else 0
        while link:
            self._reach(strides.parent.at[link - 1], strides.step.at[link - 1], strides.cost.at[link - 1], layer, stage)
            link = strides.earlier.at[link - 1]

    def _trace_back(self, node: int, origin: int) -> None:
        """Add the steps up to a node to `way`."""
        while node > 0:
            step, node = self.step.at[node], self.parent.at[node]
            before = self.board.head[self.step.at[node]] if node else origin
            for back in range(max(1, self.board.stride[before])):
                self.way.push(step - back)

    def _reach(self, parent: int, step: int, cost: int, layer: int, stage: int) -> None:
        """Record a way to a place. The nodes of the next stage are those from `layer` on."""
        head = self.board.head[step]
        node = self.latest.at[head]
        known = 0 < node < self.step.size and self.board.head[self.step.at[node]] == head
        # Once nothing changes with the stage, coming back to a place later and no cheaper is of no use.
        settled = stage > max(self.stages, self.board.last) + self.board.places
        if known and self.cost.at[node] <= cost and (node >= layer or settled):
            return
        if not known or node < layer:
            node = self.latest.at[head] = self.step.extend(1)
            self.cost.extend(1)
            self.parent.extend(1)
        self.step.at[node], self.cost.at[node], self.parent.at[node] = step, cost, parent

    def last_way(self) -> tuple[int, ...]:
        return tuple([self.way.at[k] for k in range(self.way.size - 1, -1, -1)])


class TiltedTraffic(Traffic):
    """A way costs a joining player its own charges, and its share of what the others pay more times an *altruism*.

    With 1, that is what it adds to the welfare, and with under 0 it seeks company. `noise` makes each slot dearer by
    up to that share, as a `salt` decides.
    """

    def __init__(self, board: Board, altruism: float) -> None:
        super().__init__(board)
        self.altruism = altruism
        self.noise = 0.0
        self.salt = 0

    def step_cost(self, errand: int, step: int, stage: int) -> int:
        board, resource = self.board, self.board.resource[step]
        slot = min(stage, self.stages) * board.resources + resource
        load, payers = self.loads.at[slot], self.payers.at[slot]
        charge = board.charge(errand, step, stage, load + self.joining)
        cost: int = charge
        if self.noise > 0.0:
            cost = int(charge * (1.0 + self.noise * scatter(slot, self.salt)))
        if payers == 0 or self.altruism == 0.0:
            return cost
        rise = board.rate(resource, stage, load + self.joining) - board.rate(resource, stage, load)
        tilt: int = int(self.altruism * min(payers * rise // self.joining, NEVER >> 22))  # a way has under 2^22 stages
        return max(cost + tilt, board.charge(errand, step, stage, 1))  # as `cheapest` takes for granted
