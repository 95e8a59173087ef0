"""Every route that a deviator can take from one node, for some stages, and its cheapest through fixed loads."""

from tngasp.kernel.buffers import Floats, Ints
from tngasp.limits import NEVER
from tngasp.oracle.matrix_game import soft_weight
from tngasp.tuning import CELL_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances

END = -1  # in place of a node: the deviator has arrived, or is left alone


class EscapeRoutes:
    """A graph whose nodes are in the order of their stages. Node k has the arcs from `first[k]` to `first[k + 1]`.

    A *slot* here is a resource at a stage, counted from the first. The loads leave the deviator out.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.start = 0  # the first stage
        self.stages = 0
        self.stage = Ints()  # by node
        self.place = Ints()
        self.first = Ints()
        self.least = Ints()  # the cost of the cheapest way on
        self.visits = Floats()  # the chance that a nearly cheapest route comes here
        self.step = Ints()  # by arc
        self.onward = Ints()
        self.slot = Ints()
        self.extra = Ints()  # its fee, and after the last stage the cost of the rest alone
        self.through = Ints()  # the cost of the cheapest way that starts with it
        self.loads = Ints()  # by slot
        self.rates = Ints()  # what the deviator pays there, or -1 where no route goes
        self.chance = Floats()  # that a nearly cheapest route uses it
        self.latest = Ints()  # by place: its last node

    def unfold(self, solo: Distances, place: int, stage: int, stages: int) -> None:
        """List the routes from a node that can reach the target, with nobody in their way."""
        board, node = self.board, 0
        self.start, self.stages = stage, stages
        self.stage.size = self.place.size = self.step.size = self.onward.size = self.slot.size = self.extra.size = 0
        self.first.zeros(1)
        self.latest.zeros(board.places)
        self.loads.zeros(stages * board.resources)
        self.rates.zeros(stages * board.resources)
        for slot in range(self.rates.size):
            self.rates.at[slot] = -1
        self._node(place, stage)
        while node < self.place.size:
            self._add_arcs(solo, self.place.at[node], self.stage.at[node])
            node += 1
        self.least.zeros(self.place.size)
        self.through.zeros(self.step.size)
        board.work.add(STEP_WORK * self.step.size + self.rates.size)

    def _node(self, place: int, stage: int) -> int:
        node = self.latest.at[place]
        if node < self.place.size and self.place.at[node] == place and self.stage.at[node] == stage:
            return node
        self.latest.at[place] = self.place.size
        self.place.push(place)
        self.stage.push(stage)
        return self.place.size - 1

    def _add_arcs(self, solo: Distances, place: int, stage: int) -> None:
        board = self.board
        at = board.node(solo.layout, place, stage)
        for k in range(board.first[at], board.first[at + 1]):
            step = board.steps[k]
            head, resource = board.head[step], board.resource[step]
            rest, slot = solo.at(head, stage + 1), (stage - self.start) * board.resources + resource
            if rest == NEVER:
                continue
            ends = head == solo.target or stage + 1 == self.start + self.stages
            self.step.push(step)
            self.slot.push(slot)
            self.onward.push(END if ends else self._node(head, stage + 1))
            self.extra.push(board.fee(solo.errand, step, stage) + (rest if ends else 0))
            self.rates.at[slot] = board.rate(resource, stage, 1)
        self.first.push(self.step.size)

    def add_load(self, resource: int, stage: int, count: int) -> None:
        slot = (stage - self.start) * self.board.resources + resource
        if self.rates.at[slot] >= 0:
            self.loads.at[slot] += count
            self.rates.at[slot] = self.board.rate(resource, stage, 1 + self.loads.at[slot])

    def cheapest(self) -> int:
        """The least that the deviator pays. This also works out `least` and `through`."""
        for node in range(self.place.size - 1, -1, -1):
            least = NEVER
            for arc in range(self.first.at[node], self.first.at[node + 1]):
                cost = self.rates.at[self.slot.at[arc]] + self.extra.at[arc]
                if self.onward.at[arc] != END:
                    cost += self.least.at[self.onward.at[arc]]
                self.through.at[arc] = cost
                least = min(least, cost)
            self.least.at[node] = least
        self.board.work.add(CELL_WORK * self.step.size)
        return self.least.at[0]

    def outlasts(self, target: int) -> bool:
        """Whether a cheapest route has not yet arrived after the last stage."""
        node = arc = 0
        while node != END:
            arc = self.first.at[node]
            while self.through.at[arc] > self.least.at[node]:
                arc += 1
            node = self.onward.at[arc]
        return self.board.head[self.step.at[arc]] != target

    def spread(self, temperature: float) -> None:
        """Work out `chance` for a deviator who takes each step the less often, the more it costs over the best."""
        self.visits.zeros(self.place.size)
        self.chance.zeros(self.rates.size)
        self.visits.at[0] = 1.0
        for node in range(self.place.size):
            if self.visits.at[node] == 0.0:
                continue
            total = 0.0
            for arc in range(self.first.at[node], self.first.at[node + 1]):
                total += soft_weight((self.through.at[arc] - self.least.at[node]) / temperature)
            for arc in range(self.first.at[node], self.first.at[node + 1]):
                weight = soft_weight((self.through.at[arc] - self.least.at[node]) / temperature)
                self.chance.at[self.slot.at[arc]] += self.visits.at[node] * weight / total
                if self.onward.at[arc] != END:
                    self.visits.at[self.onward.at[arc]] += self.visits.at[node] * weight / total
        self.board.work.add(2 * CELL_WORK * self.step.size + self.rates.size // CELL_WORK)

    def followed(self, solo: Distances, need: int, last: int) -> dict[int, int]:
        """Numbers for the nodes up to a stage at which the deviator, if left alone, could stay under a need."""
        numbers, paid = dict[int, int](), {0: 0}
        for node in range(self.place.size):
            place, stage = self.place.at[node], self.stage.at[node]
            if stage <= last and paid.get(node, NEVER) + solo.at(place, stage) < need:
                numbers[node] = len(numbers)
                for arc in range(self.first.at[node], self.first.at[node + 1]):
                    then = paid[node] + self.rates.at[self.slot.at[arc]] + self.extra.at[arc]
                    paid[self.onward.at[arc]] = min(then, paid.get(self.onward.at[arc], NEVER))
        return numbers

    def links(self, node: int, numbers: dict[int, int]) -> dict[int, int]:
        """By step from a node: the number of the next node, if that has one."""
        found = {}
        for arc in range(self.first.at[node], self.first.at[node + 1]):
            if self.onward.at[arc] in numbers:
                found[self.step.at[arc]] = numbers[self.onward.at[arc]]
        return found
