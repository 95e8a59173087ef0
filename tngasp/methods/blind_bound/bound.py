"""The bound itself. Its sums are Python's whole numbers, since they can pass 64 bits."""

from operator import attrgetter

from tngasp.methods.blind_bound.mixes import Mix, Way
from tngasp.methods.blind_bound.reduced import ReducedCosts
from tngasp.methods.blind_bound.rises import Rises
from tngasp.methods.blind_bound.slots import Slots
from tngasp.unfolded.assignment import Flow
from tngasp.unfolded.network import Network


class BlindBound:
    """A player is split into `parts`. At first the players switch to the routes of a flow, which ends by the horizon.

    The bound is on the welfare. With subsidies that are refunded, it is on the sum of the costs instead.
    """

    def __init__(self, network: Network, flow: Flow, horizon: int, parts: int) -> None:
        self.network, self.parts = network, parts
        self.slots = Slots(Rises(network.board), horizon)
        self.reduced = ReducedCosts(self.slots, (network if network.is_subsidised else network.social).board)
        self.mixes: list[Mix] = []
        self.cheapest: list[Way] = []  # by mix: the way that last had the least reduced cost
        for kind in sorted(network.kinds, key=attrgetter("errand")):
            players, before = len(kind.players), 0
            mix = Mix(network.board, horizon, kind.errand, kind.origin, players)
            for walk, count in flow[kind].items():
                mix.way_of(walk).parts = (before + count) * parts // players - before * parts // players
                before += count
            self.mixes.append(mix)

    def value(self) -> int:
        """The formula is divided by mu. So the welfare counts in it with the parts that the slots' `excess` leaves.

        The slots must have counted the mixes as they now are.
        """
        welfare_parts = self.parts - self.slots.excess
        total = sum(self.slots.greatest_terms())
        self.reduced.refresh(welfare_parts)
        self.cheapest = []
        for mix in self.mixes:
            total += mix.players * (mix.fees() - self.reduced.least(mix))
            self.cheapest.append(mix.way_of(self.reduced.walk))
        self.network.count_work(3 * len(self.mixes))
        return total // welfare_parts
