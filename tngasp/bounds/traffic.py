"""The loads of a play that is being built, and the cheapest way through them for some more players."""

from tngasp.kernel.cells import Ints
from tngasp.kernel.effort import Meter
from tngasp.limits import NEVER
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances


class Traffic:
    """A way is priced for `joining` players: by what each would pay, or, if not `selfish`, by what they add in all."""

    board: Board
    meter: Meter
    stages: int  # every later stage has the loads of this one
    loads: Ints  # by stage and resource
    payers: Ints
    joining: int
    selfish: bool
    way: Ints  # the steps of the last way found
    step: Ints  # for each node that the search has reached: the step to it,
    cost: Ints  # the price of the way there,
    parent: Ints  # and the node before
    latest: Ints  # by place: its last node

    def __init__(self, board: Board, meter: Meter) -> None:
        self.board, self.meter, self.stages, self.joining, self.selfish = board, meter, 0, 1, True
        self.loads, self.payers, self.way = Ints(), Ints(), Ints()
        self.step, self.cost, self.parent, self.latest = Ints(), Ints(), Ints(), Ints()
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
        for stage in range(arrival, 0 if board.leave else self.stages + 1):
            self.loads.at[stage * board.resources + target] += count

    def price(self, goal: int, step: int, stage: int) -> int:
        board, resource = self.board, self.board.resource[step]
        at = min(stage, self.stages) * board.resources + resource
        charge = board.charge(goal, step, stage, self.loads.at[at] + self.joining)
        if self.selfish:
            return charge
        payers = self.payers.at[at]
        if not payers:
            return self.joining * charge
        rise = board.rate(resource, stage, self.loads.at[at] + self.joining) - board.rate(
            resource, stage, max(1, self.loads.at[at])
        )
        return self.joining * charge + payers * rise

    def price_of(self, goal: int, walk: tuple[int, ...], since: int) -> int:
        total: int = 0
        for stage in range(len(walk)):
            total = min(NEVER - 1, total + self.price(goal, walk[stage], since + stage))
        return total

    def cheapest(self, solo: Distances, place: int, stage: int, beat: int) -> int:
        """The least price of a way to the target, if that is under `beat`, and otherwise `beat`."""
        board, first, found = self.board, 0, -1
        factor = 1 if self.selfish else self.joining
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
                    cost = self.cost.at[node] + self.price(solo.goal, step, stage)
                    # Nobody pays less than alone, and nobody adds less to the welfare than it pays.
                    if cost + factor * min(solo.at(board.head[step], stage + 1), NEVER // factor + 1) >= beat:
                        continue
                    if board.head[step] == solo.target:
                        beat, found = cost, node
                        self.way.zeros(1)
                        self.way.at[0] = step
                    else:
                        self._reach(node, step, cost, end, stage)
            first, stage = end, stage + 1
        while found > 0:
            self.way.push(self.step.at[found])
            found = self.parent.at[found]
        self.meter.spend(50 * self.step.size)
        return beat

    def _reach(self, parent: int, step: int, cost: int, layer: int, stage: int) -> None:
        head = self.board.head[step]
        node = self.latest.at[head]
        known = 0 < node < self.step.size and self.board.head[self.step.at[node]] == head
        # Once nothing changes with the stage, coming back to a place later and no cheaper is of no use.
        if (
            known
            and self.cost.at[node] <= cost
            and (node >= layer or stage > max(self.stages, self.board.last) + self.board.places)
        ):
            return
        if not known or node < layer:
            node = self.latest.at[head] = self.step.extend(1)
            self.cost.extend(1)
            self.parent.extend(1)
        self.step.at[node], self.cost.at[node], self.parent.at[node] = step, cost, parent

    def last_way(self) -> tuple[int, ...]:
        return tuple([self.way.at[k] for k in range(self.way.size - 1, -1, -1)])
