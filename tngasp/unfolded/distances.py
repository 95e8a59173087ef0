"""Cheapest ways to a target, when each resource has a fixed cost at each stage."""

from tngasp.kernel.buffers import Ints, Memory
from tngasp.limits import NEVER
from tngasp.tuning import CELL_WORK, STEP_WORK
from tngasp.unfolded.board import Board


class Tariff:
    """`scale` times the rates at one load, until other costs are put in for the first `stages`, or for the rest."""

    def __init__(self, board: Board, scale: int, load: int, stages: int) -> None:
        self.memory = Memory()
        self.board = board
        self.scale = scale
        self.stages: int = max(stages, board.last)
        self.costs = self.memory.cells((self.stages + 1) * self.board.resources)  # by stage and resource
        for stage in range(self.stages + 1):
            for resource in range(self.board.resources):
                self.put(resource, stage, self.scale * self.board.rate(resource, stage, load))
        self.board.work.add(3 * CELL_WORK * (self.stages + 1) * self.board.resources)

    def copy(self) -> "Tariff":
        other: Tariff = Tariff(self.board, self.scale, 1, self.stages)
        for k in range((self.stages + 1) * self.board.resources):
            other.costs[k] = self.costs[k]
        return other

    def put(self, resource: int, stage: int, cost: int) -> None:
        self.costs[stage * self.board.resources + resource] = cost

    def cost(self, resource: int, stage: int) -> int:
        return self.costs[min(stage, self.stages) * self.board.resources + resource]


class Distances:
    """The least cost of a way to an errand's target from each place and stage, fees included, or NEVER.

    The places of a long edge share a column of `table`, which sums the costs of its ticks from each stage to the last.
    """

    def __init__(self, board: Board, tariff: Tariff, errand: int) -> None:
        self.memory = Memory()
        self.board = board
        self.tariff = tariff
        self.errand = errand
        self.layout: int = self.board.errand_layout[self.errand]
        self.target: int = self.board.target[self.errand]
        self.last: int = tariff.stages
        self.table = self.memory.cells((self.last + 1) * self.board.columns)  # by earlier stage and column
        self.final = self.memory.cells(self.board.places)  # by place: the cost at the last stage,
        self.onward = self.memory.cells(self.board.places)  # and the best step then
        self._settle()
        self._work_backwards()

    def _work_backwards(self) -> None:
        board = self.board
        for stage in range(self.last - 1, -1, -1):
            start, row = board.node(self.layout, 0, stage), stage * board.columns
            for column in range(board.columns):
                place, least = board.column_place[column], NEVER
                if board.stride[place]:  # a tick is cut off so that the sum fits, which leaves a lower bound
                    tick = self._cost(board.steps[board.first[start + place]], stage)
                    least = self.table[row + board.columns + column] + min(tick, NEVER // (self.last + 1))
                else:
                    for k in range(board.first[start + place], board.first[start + place + 1]):
                        least = min(least, self.through(board.steps[k], stage))
                self.table[row + column] = least
            self.table[row + self.target] = 0
        board.work.add(STEP_WORK * (self.last * board.columns + board.places) // 2)

    def _settle(self) -> None:
        """The last row, by the Bellman-Ford algorithm with a queue. `onward` has no cycle, even of free ticks."""
        board = self.board
        latest, earlier, queue, waiting = Ints(), Ints(), Ints(), Ints()  # linked lists of the steps into each place
        latest.zeros(board.places)
        waiting.zeros(board.places)
        start = board.first[board.node(self.layout, 0, self.last)]
        for k in range(start, board.first[board.node(self.layout, board.places, self.last)]):
            earlier.push(latest.at[board.head[board.steps[k]]])
            latest.at[board.head[board.steps[k]]] = earlier.size
        for place in range(board.places):
            self.final[place] = 0 if place == self.target else NEVER
            self.onward[place] = board.steps[board.first[board.node(self.layout, place, self.last)]]
        queue.push(self.target)
        done = 0
        while done < queue.size:
            waiting.at[queue.at[done]], link = 0, latest.at[queue.at[done]]
            done += 1
            while link:
                step, link = board.steps[start + link - 1], earlier.at[link - 1]
                tail, cost = board.tail[step], self.through(step, self.last)
                if cost < self.final[tail]:
                    self.final[tail], self.onward[tail] = cost, step
                    if not waiting.at[tail]:
                        waiting.at[tail] = 1
                        queue.push(tail)

    def at(self, place: int, stage: int) -> int:
        if stage >= self.last:
            return self.final[place]
        if not self.board.has_strides:
            return self.table[stage * self.board.places + place]
        if self.board.stride[place]:
            return self._on_long_edge(place, stage)
        return self.table[stage * self.board.columns + self.board.column[place]]

    def _on_long_edge(self, place: int, stage: int) -> int:
        board = self.board
        stages, at = min(board.stride[place], self.last - stage), stage * board.columns + board.column[place]
        rest = self.at(place + stages, stage + stages)
        if rest == NEVER:
            return NEVER
        return min(NEVER - 1, rest + self.table[at] - self.table[at + stages * board.columns])

    def through(self, step: int, stage: int) -> int:
        """The least cost of a way that starts with a step."""
        rest = self.at(self.board.head[step], stage + 1)
        if rest == NEVER:
            return NEVER
        return min(NEVER - 1, rest + self._cost(step, stage))

    def _cost(self, step: int, stage: int) -> int:
        cost = self.tariff.costs[min(stage, self.last) * self.board.resources + self.board.resource[step]]
        return cost + self.tariff.scale * self.board.fee(self.errand, step, stage) if self.board.fees else cost

    def best(self, place: int, stage: int) -> int:
        """The first step of a cheapest way."""
        if stage >= self.last:
            return self.onward[place]
        board = self.board
        node = board.node(self.layout, place, stage)
        best = board.steps[board.first[node]]
        for k in range(board.first[node] + 1, board.first[node + 1]):
            if self.through(board.steps[k], stage) < self.through(best, stage):
                best = board.steps[k]
        return best

    def walk(self, place: int, stage: int) -> tuple[int, ...]:
        """A cheapest way from a node that can reach the target, as its steps from that stage on."""
        walk = []
        while place != self.target:
            step = self.best(place, stage)
            walk.append(step)
            place, stage = self.board.head[step], stage + 1
        return tuple(walk)

    def spread(
        self, layer: dict[int, int], stage: int, slack: int, moves: dict[tuple[int, int], int]
    ) -> dict[int, int]:
        """From places with the excess on the way there, add the steps that fit a slack. Return where they lead."""
        board, later = self.board, dict[int, int]()
        place: int
        used: int
        for place, used in layer.items():
            node = board.node(self.layout, place, stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                cost, head = self.through(step, stage), board.head[step]
                excess = cost - self.at(place, stage)
                if cost < NEVER and used + excess <= slack:
                    moves[step, stage] = excess
                    if head != self.target and used + excess < later.get(head, NEVER):
                        later[head] = used + excess
        return later
