"""A network in flat tables, for the hot loops.

A weight, a toll and a penalty are each cut off at twice EXACT, so that sums fit 64 bits. The rebates of one stage are
under EXACT. So a cost under EXACT is the real one, and any other is a lower bound on it.
"""

from typing import Any

from tngasp.kernel.buffers import Cells, Memory
from tngasp.kernel.work import WorkCounter
from tngasp.limits import EXACT
from tngasp.unfolded.steady import steady_stages

CUT_OFF = 2 * EXACT


class Board:
    """The steps from a place are steps[first[at] : first[at + 1]], where `at` comes from `node`."""

    def __init__(self, network: Any) -> None:
        self.memory = Memory()
        self.work: WorkCounter = network.work
        self.weights: list[Any] = network.weights
        self.places: int = network.places
        self.resources: int = len(network.weights)
        self.codes: int = network.places * len(network.movers)  # the number of them: movers times places
        self.players: int = network.size
        self.last: int = network.last
        self.leave: bool = network.leave
        self.dates = self.memory.copy([*network.dates, network.dates[self.last] + 1])  # by stage, and one more
        self.tail = self.memory.copy([step.tail for step in network.steps])  # by step
        self.resource = self.memory.copy([step.resource for step in network.steps])
        self.head = self.memory.copy([step.head for step in network.steps])
        self.plain = self.memory.copy(network.plain)  # by place: whether it is a vertex that every step from it uses
        self.stride = self.memory.copy(network.stride)  # by place
        self.has_strides: bool = any(network.stride)
        self.columns: int = network.columns
        self.column: Cells  # by place. Those with a stride share one for each edge
        self.column_place: Cells  # by column: its last place
        self._list_columns(network.stride)
        self.steady = self.memory.copy(steady_stages(network) if self.has_strides else [])  # by stage
        self.steps: Cells
        self.first: Cells
        self.row: Cells  # by layout and stage: where its places start in `first`
        self._list_steps(network.rows)
        starts = {weight: k * (self.players + 2) for k, weight in enumerate(dict.fromkeys(self.weights))}
        self.table = self.memory.copy([starts[weight] for weight in self.weights])  # by resource: its start in `known`
        self.known = self.memory.cells(len(starts) * (self.players + 2))  # each weight plus 1, or 0 until it is needed
        self.tolled: bool = bool(network.game.tolls or network.step_tolls)
        self.fees: bool = (
            self.tolled or max([errand.early + errand.late for errand in network.errands]) > 0
        )  # on any step
        self.tolls = self.memory.cells((self.last + 1) * self.resources if self.tolled else 0)  # by stage and resource
        for (resource, stage), amount in network.stage_tolls.items():
            self.tolls[stage * self.resources + resource] = min(amount, CUT_OFF)
        self.step_tolls = self.memory.cells(len(network.steps) if self.tolled else 0)  # by step
        for step, amount in network.step_tolls.items():
            self.step_tolls[step] = min(amount, CUT_OFF)
        self.target = self.memory.copy([errand.target for errand in network.errands])  # by errand
        self.errand_layout = self.memory.copy([errand.layout for errand in network.errands])
        self.due = self.memory.copy([errand.due for errand in network.errands])
        self.early = self.memory.copy([min(errand.early, CUT_OFF) for errand in network.errands])
        self.late = self.memory.copy([min(errand.late, CUT_OFF) for errand in network.errands])
        self.exit = self.memory.copy([mover.exit for mover in network.movers])  # by mover
        self.mover_layout = self.memory.copy([mover.layout for mover in network.movers])

    def _list_columns(self, strides: list[int]) -> None:
        column, places = list[int](), list[int]()
        for place, stride in enumerate(strides):
            column.append(len(places))
            if stride <= 1:
                places.append(place)
        self.column, self.column_place = self.memory.copy(column), self.memory.copy(places)

    def _list_steps(self, layouts: list[Any]) -> None:
        steps, first, starts = list[int](), [0], dict[int, int]()
        for row in {id(row): row for rows in layouts for row in rows}.values():
            starts[id(row)] = len(first) - 1
            for opened in row:
                steps.extend(opened)
                first.append(len(steps))
        self.row = self.memory.copy([starts[id(row)] for rows in layouts for row in rows])
        self.steps, self.first = self.memory.copy(steps), self.memory.copy(first)

    def node(self, layout: int, place: int, stage: int) -> int:
        return self.row[layout * (self.last + 1) + min(stage, self.last)] + place

    def member_node(self, code: int, stage: int) -> int:
        return self.node(self.mover_layout[code // self.places], code % self.places, stage)

    def after(self, code: int, step: int) -> int:
        """A member's code after a step, or -1 if it leaves."""
        head = self.head[step]
        return -1 if head == self.exit[code // self.places] else code - self.tail[step] + head

    def forced_stages(self, node: int, stage: int) -> int:
        """For how many stages a player has no choice, and pays the same in each at one load. That is at least 1."""
        step = self.steps[self.first[node]]
        if self.stride[self.tail[step]]:
            return min(self.stride[self.tail[step]], self.steady[min(stage, self.last)])
        if self.first[node + 1] == self.first[node] + 1 and self.head[step] == self.tail[step]:
            return self.steady[min(stage, self.last)]
        return 1

    def step_after(self, step: int, stages: int) -> int:
        """The step that is taken some stages after another, within its forced stages."""
        return step + stages if self.stride[self.tail[step]] else step

    def rate(self, resource: int, stage: int, load: int) -> int:
        """What a stage on a resource costs at a load of at least 1, apart from fees."""
        at = self.table[resource] + load
        if not self.known[at]:
            self.known[at] = 1 + min(self.weights[resource](min(load, self.players)), CUT_OFF)
        return min((self.known[at] - 1) * self.span(stage), CUT_OFF)

    def span(self, stage: int) -> int:
        """The number of ticks in a stage."""
        now = min(stage, self.last)
        return self.dates[now + 1] - self.dates[now]

    def rises(self, resource: int) -> bool:
        """Whether company can make a resource dearer."""
        return self.rate(resource, self.last, self.players) > self.rate(resource, self.last, 1)

    def fee(self, errand: int, step: int, stage: int) -> int:
        """The penalties of a step, and the tolls that are not part of a weight."""
        now = min(stage, self.last)
        fee = self.tolls[now * self.resources + self.resource[step]] + self.step_tolls[step] if self.tolled else 0
        due, end = self.due[errand], self.dates[now + 1]
        if end > due:
            fee += self.late[errand] * (end - max(due, self.dates[now]))
        elif self.head[step] == self.target[errand]:
            fee += self.early[errand] * (due - end)
        return min(fee, CUT_OFF)

    def charge(self, errand: int, step: int, stage: int, load: int) -> int:
        """What a player who has not arrived pays for a step."""
        rate = self.rate(self.resource[step], stage, load)
        return rate + self.fee(errand, step, stage) if self.fees else rate
