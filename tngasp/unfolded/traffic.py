"""The loads of a play that is being built, and the cheapest way through them for some more players."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.randomness import scatter
from tngasp.limits import NEVER
from tngasp.tuning import STATE_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances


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
        self.way.size = 0
        self.step.zeros(1)
        self.cost.zeros(1)
        self.parent.zeros(1)
        while first < self.step.size:
            end = self.step.size
            for node in range(first, end):
                at = board.node(solo.layout, board.head[self.step.at[node]] if node else place, stage)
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
            first, stage = end, stage + 1
        while last_node > 0:
            self.way.push(self.step.at[last_node])
            last_node = self.parent.at[last_node]
        board.work.add(STATE_WORK * self.step.size)
        return beat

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
