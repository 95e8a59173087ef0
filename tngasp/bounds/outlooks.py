"""The two bounds on the plays that follow a start: from the budgets above, and from the prices below."""

from typing import Any

from tngasp.bounds.start import Outlook, Start
from tngasp.kernel.cells import Cells, Ints, Memory
from tngasp.limits import ARRIVED, NEVER
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances, Tariff


class Dearest(Outlook):
    """The merit is the welfare. Nobody pays more than its budget, or than its step would cost with all in the way."""

    crowded: list[Distances]

    def __init__(self, crowded: list[Distances]) -> None:
        self.crowded = crowded

    def merit(self, welfare: int) -> int:
        return welfare

    def of_start(self, start: Start) -> int:
        total = start.paid
        for group in range(start.groups):
            total += start.size.at[group] * max(0, start.budget.at[group])
        return total

    def prepare(self, start: Start) -> None:
        board = start.board
        start.hope = self.of_start(start)
        start.loss.zeros(start.step.size)
        for option in range(start.step.size):
            group, step = start.group.at[option], start.step.at[option]
            if start.budget.at[group] != ARRIVED:
                crowded: Distances = self.crowded[start.solo(group).goal]
                load = start.load.at[board.resource[step]] if start.cast.plain[board.tail[step]] else board.players
                most = board.charge(crowded.goal, step, start.stage, load) + crowded.at(
                    board.head[step], start.stage + 1
                )
                start.loss.at[option] = max(0, start.budget.at[group] - most)

    def of_move(self, start: Start, decided: int) -> int:
        total = start.hope
        for option in range(decided):
            total -= start.taken.at[option] * start.loss.at[option]
        return total

    def spare(self, start: Start) -> int:
        return start.hope - self.aim


class Cheapest(Outlook):
    """The merit is minus the welfare, which is the bound of some prices plus excesses that are never negative."""

    memory: Memory
    board: Board
    tariff: Tariff
    distances: list[Distances]  # by goal
    suited: Cells  # by stage and resource
    least: Cells  # the net of that many payers
    rest: Cells  # by stage: the sum of `least` over the nodes whose loads a start at that stage leaves open
    convex: Cells  # by resource
    room: Ints  # scratch: how many more payers may come to a resource, now and then at the next stage

    def __init__(self, pricing: Any, plain: list[bool], convex: list[bool]) -> None:
        self.memory, self.board, self.tariff, self.room = Memory(), pricing.network.board, pricing.tariff, Ints()
        by_goal = {kind.goal: distances for kind, distances in pricing.distances.items()}
        self.distances = [by_goal[goal] for goal in range(len(by_goal))]
        self.suited = self.memory.cells((self.tariff.stages + 1) * self.board.resources)
        self.least = self.memory.cells((self.tariff.stages + 1) * self.board.resources)
        self.rest, self.convex = self.memory.cells(self.tariff.stages + 1), self.memory.copy(convex)
        self.room.zeros(2 * self.board.resources)
        for (resource, stage), payers in pricing.suited.items():
            least = pricing.net(resource, stage, payers)
            self.suited[stage * self.board.resources + resource] = payers
            self.least[stage * self.board.resources + resource] = least
            known = resource < len(pricing.network.names) and plain[resource]
            if stage or not known:
                self.rest[stage - known] += least
        for stage in range(self.tariff.stages - 1, -1, -1):
            self.rest[stage] += self.rest[stage + 1]

    def merit(self, welfare: int) -> int:
        return -welfare

    def _merit_of(self, scaled: int) -> int:
        return -((max(0, scaled) + self.tariff.scale - 1) // self.tariff.scale)

    def _net(self, resource: int, stage: int, payers: int, load: int) -> int:
        if not payers:
            return 0
        rate = min(self.tariff.scale * self.board.rate(resource, stage, load), (NEVER >> 8) // payers)
        return payers * (rate - self.tariff.price(resource, stage))

    def _scaled(self, start: Start) -> int:
        total = self.tariff.scale * start.paid + self.rest[min(start.stage, self.tariff.stages)]
        for group in range(start.groups):
            place = start.place.at[group]
            if start.budget.at[group] != ARRIVED:
                distances: Distances = self.distances[start.solo(group).goal]
                total += start.size.at[group] * min(
                    distances.at(place, start.stage), (NEVER >> 2) // self.board.players
                )
            if start.cast.plain[place] and (not group or start.place.at[group - 1] != place):
                total += self._net(place, start.stage, start.paying.at[place], start.load.at[place])
            total = min(total, NEVER)
        return total

    def of_start(self, start: Start) -> int:
        return self._merit_of(self._scaled(start))

    def prepare(self, start: Start) -> None:
        start.hope = self._scaled(start)
        start.loss.zeros(start.step.size)
        for option in range(start.step.size):
            group = start.group.at[option]
            if start.budget.at[group] != ARRIVED:
                distances: Distances = self.distances[start.solo(group).goal]
                excess = distances.through(start.step.at[option], start.stage) - distances.at(
                    start.place.at[group], start.stage
                )
                start.loss.at[option] = min(excess, (NEVER >> 2) // self.board.players)
                start.cap.at[option] = self._most(start, option)

    def _most(self, start: Start, option: int) -> int:
        """How many can take an option before its own excess, and that of overfilling, is more than the aim leaves."""
        board, step, fits = self.board, start.step.at[option], 0
        over = start.size.at[start.group.at[option]] + 1
        head, resource = board.head[step], board.resource[step]
        lands = start.cast.plain[head] and head != start.solo(start.group.at[option]).target
        while fits + 1 < over:
            count = (fits + over) // 2
            total = start.hope + count * start.loss.at[option]
            if lands:
                total += self._excess(head, start.stage + 1, count, count, board.players)
            if not start.cast.plain[board.tail[step]]:
                total += self._excess(resource, start.stage, count, count, board.players)
            fits, over = (count, over) if self.reaches(self._merit_of(min(total, NEVER))) else (fits, count)
        return fits

    def of_move(self, start: Start, decided: int) -> int:
        board, total, later = self.board, start.hope, self.board.resources
        for option in range(start.step.size):
            step, group = start.step.at[option], start.group.at[option]
            total += start.taken.at[option] * start.loss.at[option]
            more = start.size.at[group] if option >= decided and start.budget.at[group] != ARRIVED else 0
            if more and start.first.at[group] < decided:
                more = start.left.at[decided - 1] - start.taken.at[decided - 1]
            if not start.cast.plain[board.tail[step]]:
                self.room.at[board.resource[step]] = max(1, self.room.at[board.resource[step]]) + more
            if start.cast.plain[board.head[step]]:
                self.room.at[later + board.head[step]] = max(1, self.room.at[later + board.head[step]]) + more
        for option in range(start.step.size):
            resource, head = board.resource[start.step.at[option]], board.head[start.step.at[option]]
            if self.room.at[resource]:
                total += self._excess(
                    resource,
                    start.stage,
                    start.paying.at[resource],
                    start.load.at[resource],
                    self.room.at[resource] - 1,
                )
                self.room.at[resource] = 0
            if start.cast.plain[head] and self.room.at[later + head]:
                total += self._excess(
                    head,
                    start.stage + 1,
                    start.landing_paying.at[head],
                    start.landing.at[head],
                    self.room.at[later + head] - 1,
                )
                self.room.at[later + head] = 0
            total = min(total, NEVER)
        start.meter.spend(15 * start.step.size)
        return self._merit_of(total)

    def _excess(self, resource: int, stage: int, payers: int, load: int, more: int) -> int:
        """The least excess of a node that has some payers, and may get more."""
        at = min(stage, self.tariff.stages) * self.board.resources + resource
        if more and not self.convex[resource]:
            return 0
        if more:
            payers = load = max(payers, min(payers + more, self.suited[at]))
        return max(0, self._net(resource, stage, payers, load) - self.least[at])
