"""The exact lower bound on the welfare that any Lagrangian multipliers give.

A multiplier stands in for the weight of a slot, which is a resource at a stage. The *net* of a slot is what its
payers really pay, less what the multiplier charges them. So scale * welfare is the sum of

    the bound: each player's cheapest route under the multipliers, and each slot's least net,
    the *excess* of each move over the cheapest way on, and of each slot's net over its least,
    and what arrived players add to the weights.

No term after the bound is negative. All is computed in whole numbers, so bad multipliers cost only time.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from functools import cache, partial

from tngasp.limits import EXACT
from tngasp.model.weight import Weight
from tngasp.unfolded.distances import Distances, Tariff
from tngasp.unfolded.network import Network, Slot

GREATEST_MULTIPLIER = 2 * EXACT  # sums over many players or stages must stay under NEVER

Multipliers = Mapping[Slot, int]
"""Those that differ from the scaled rate at load 1."""

Ranges = Mapping[Slot, range]
"""For some slots, the numbers of payers that are considered."""


class LagrangianBound:
    """`scaled` is the bound times `scale`, and `lower` the least whole welfare that it leaves."""

    def __init__(self, network: Network, multipliers: Multipliers | None = None, scale: int = 1) -> None:
        self.network, self.multipliers, self.scale = network, multipliers or {}, scale
        self.tariff = Tariff(network.board, scale, 1, max((stage + 1 for _, stage in self.multipliers), default=0))
        for (resource, stage), multiplier in self.multipliers.items():
            self.tariff.put(resource, stage, multiplier)
        self.distances: Callable[[int], Distances] = network.solo  # by errand
        if self.multipliers or scale > 1:
            self.distances = cache(partial(Distances, network.board, self.tariff))
        self.cheapest = {kind: self.distances(kind.errand).at(kind.origin, 0) for kind in network.kinds}
        self.best_payers = {slot: self.best_payers_among(slot, range(network.size + 1)) for slot in self.multipliers}
        self.scaled = sum(self.net(*slot, payers) for slot, payers in self.best_payers.items())
        self.scaled += sum(len(kind.players) * cost for kind, cost in self.cheapest.items())
        self.lower = -(-self.scaled // scale)
        network.count_work(20 * len(self.multipliers) + 5 * len(network.kinds))

    def lower_within(self, ranges: Ranges) -> int:
        """The least welfare of the plays whose payers are within some ranges."""
        scaled = self.scaled
        for slot, payers in ranges.items():
            if self.best_payers.get(slot, 0) not in payers:
                scaled += self.excess(*slot, self.best_payers_among(slot, payers))
        return -(-scaled // self.scale)

    def slack(self, welfare: int) -> int:
        """The total excess of a play of this welfare."""
        return welfare * self.scale - self.scaled

    def net(self, resource: int, stage: int, payers: int) -> int:
        if not payers:
            return 0
        return payers * (self.scale * self.network.rate(resource, stage, payers) - self.tariff.cost(resource, stage))

    def excess(self, resource: int, stage: int, payers: int) -> int:
        """A slot's excess with this many paying players in it."""
        return self.net(resource, stage, payers) - self.net(resource, stage, self.best_payers.get((resource, stage), 0))

    def payer_range(self, resource: int, stage: int, room: int, slack: int) -> range:
        """The least range that holds every number of payers, up to `room`, whose excess fits the slack."""
        most = slack + self.net(resource, stage, self.best_payers.get((resource, stage), 0))

        def fits(payers: int) -> bool:
            return self.net(resource, stage, payers) <= most

        bend = min(convex_from(self.network.weights[resource], self.network.size), room)
        found = [payers for payers in range(bend) if fits(payers)]
        least = _lowest(partial(self.net, resource, stage), bend, room)
        if fits(least):
            found.append(bisect_left(range(least), True, lo=bend, key=fits))
            found.append(bisect_left(range(room + 1), True, lo=least, key=lambda payers: not fits(payers)) - 1)
        return range(found[0], found[-1] + 1) if found else range(0)

    def best_payers_among(self, slot: Slot, payers: range) -> int:
        """The number at which a slot's net is least."""
        net, first, last = partial(self.net, *slot), payers[0], payers[-1]
        bend = max(first, min(convex_from(self.network.weights[slot[0]], self.network.size), last))
        self.network.count_work(2 * (bend - first))
        return min([*range(first, bend), _lowest(net, bend, last)], key=net)


def _lowest(convex: Callable[[int], int], first: int, last: int) -> int:
    """Where a convex function is least. That is mostly near the start, so the search widens from there."""
    reach = 1
    while first + reach < last and convex(first + reach + 1) < convex(first + reach):
        reach *= 4
    return bisect_left(range(min(last, first + reach)), True, lo=first, key=lambda k: convex(k + 1) >= convex(k))


def convex_from(weight: Weight, players: int) -> int:
    """A load from which k * weight(k) is convex: past a table's end, or Cauchy's bound on its second derivative."""
    if weight.table:
        return min(len(weight.table), players)
    steepest, leading = -min(weight.coefficients[1:], default=0), weight.coefficients[-1]
    if steepest <= 0:
        return 0
    return min(3 + steepest // leading, players) if leading > 0 else players
