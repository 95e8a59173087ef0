"""The routes' part of the bound: the least *reduced cost* of a player's route, which is all that it takes off the sum.

That is the multipliers on the route, and `excess` times what it costs alone. It also has what the player's switch
would save where it meets the player's own route, and the tolls that are refunded. Under `stay`, it is less by the
harm that the player can do to others' switches after it has arrived.
"""

from tngasp.kernel.buffers import Ints
from tngasp.methods.blind_bound.mixes import Mix
from tngasp.methods.blind_bound.slots import Slots
from tngasp.tuning import CELL_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances, Tariff
from tngasp.unfolded.traffic import Traffic


class ReducedCosts(Traffic):
    """The tariff has the first two of those. The others are made never to be negative, so its distances can prune."""

    def __init__(self, slots: Slots, social: Board) -> None:
        super().__init__(slots.board)
        self.slots = slots
        self.social = social  # no charge in it is over the board's
        self.refund_parts = 0
        self.tariff: Tariff
        self.distances: Distances | None = None  # of the last errand
        self.own = Ints()  # by slot: the parts of the player that switch to it
        self.harm = Ints()  # by stage and place: the most that an arrived player of that errand can do from there on
        self.most_harm = 0  # from its target
        self.walk: tuple[int, ...] = ()  # the last cheapest one
        self.own.zeros(slots.size)
        self.lengthen(slots.stages)

    def refresh(self, refund_parts: int) -> None:
        """Take the slots as they now are."""
        slots = self.slots
        self.refund_parts, self.distances = refund_parts, None
        self.tariff = Tariff(self.board, slots.excess, 1, slots.stages)
        for slot in range(slots.size):
            self.tariff.costs[slot] += slots.multiplier.at[slot]

    def least(self, mix: Mix) -> int:
        """The least reduced cost for a player of a kind. Asking for the kinds of one errand in a row is quickest."""
        if self.distances is None or self.distances.errand != mix.errand:
            self.distances = Distances(self.board, self.tariff, mix.errand)
            if not self.board.leave:
                self._find_harms(self.distances)
        self.walk = self.distances.walk(mix.origin, 0)
        if not self.walk:
            return 0 if self.board.leave else -self.harm.at[mix.origin]
        mix.add_parts(self.own, 1)
        beat = self.walk_cost(mix.errand, self.walk)
        least = self.cheapest(self.distances, mix.origin, 0, beat)
        if least < beat:
            self.walk = self.last_way()
        mix.add_parts(self.own, -1)
        return least - self.most_harm

    def step_cost(self, errand: int, step: int, stage: int) -> int:
        board, resource, head = self.board, self.board.resource[step], self.board.head[step]
        cost = self.tariff.cost(resource, stage)
        if board.fees:
            cost += self.tariff.scale * board.fee(errand, step, stage)
        if stage < self.stages and self.own.at[stage * board.resources + resource]:
            cost += self.own.at[stage * board.resources + resource] * self.slots.rises.least(resource, stage)
        if self.social is not board:
            refund = board.charge(errand, step, stage, 1) - self.social.charge(errand, step, stage, 1)
            cost += self.refund_parts * refund
        if not board.leave and head == board.target[errand]:
            cost += self.most_harm - self.harm.at[min(stage + 1, self.stages) * board.places + head]
        return cost

    def _find_harms(self, distances: Distances) -> None:
        """A longest path. An arrived player adds at most the greatest rise to what each switch to a slot costs."""
        board, slots = self.board, self.slots
        self.harm.zeros((self.stages + 1) * board.places)
        self.most_harm = 0
        for stage in range(self.stages - 1, -1, -1):
            start, row = board.node(distances.layout, 0, stage), stage * board.places
            for k in range(board.first[start], board.first[start + board.places]):
                step = board.steps[k]
                harm = self.harm.at[row + board.places + board.head[step]]
                if switched := slots.switched.at[stage * board.resources + board.resource[step]]:
                    harm += switched * slots.rises.most(board.resource[step], stage)
                self.harm.at[row + board.tail[step]] = max(self.harm.at[row + board.tail[step]], harm)
            self.most_harm = max(self.most_harm, self.harm.at[row + distances.target])
        board.work.add(STEP_WORK * self.stages * board.places // CELL_WORK)
