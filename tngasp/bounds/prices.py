"""Prices on resources and stages, and the exact lower bound on the welfare that they give.

For any prices, scale * welfare is `bound`, plus each move's excess, plus each node's excess, plus what arrived
players add. None of the three is negative. All of it is computed in whole numbers, so bad prices cost only time.

A *part* is the set of plays that keep some choices. A route that breaks a choice is barred, and the same sum holds.
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from tngasp.limits import NEVER
from tngasp.model.weight import Weight
from tngasp.unfolded.distances import Distances, Tariff
from tngasp.unfolded.network import Kind, Network, Node
from tngasp.unfolded.windows import Window, window

DEAREST = NEVER >> 24  # for a price: sums over many players or stages must stay under NEVER

Prices = Mapping[Node, int]
"""What a stage on a resource costs, where that differs from the scaled rate at load 1."""


class Choice(NamedTuple):
    """The only player of a kind, given by its number, does or does not use a resource before it arrives."""

    kind: int
    resource: int
    stage: int
    uses: bool


class Pricing:
    """The bound of some prices on one part."""

    def __init__(
        self, network: Network, prices: Prices | None = None, scale: int = 1, choices: Sequence[Choice] = ()
    ) -> None:
        self.network, self.prices, self.scale = network, prices or {}, scale
        stages = [stage + 1 for _, stage in self.prices] + [choice.stage + 1 for choice in choices]
        self.tariff = Tariff(network.board, scale, 1, max(stages, default=0))
        for (resource, stage), price in self.prices.items():
            self.tariff.put(resource, stage, price)
        plain = not self.prices and scale == 1
        shared = cache(lambda goal: network.solo(goal) if plain else Distances(network.board, goal, self.tariff))
        self.distances: dict[Kind, Distances] = {}
        for kind in network.kinds:
            own = [choice for choice in choices if choice.kind == kind.number]
            self.distances[kind] = Distances(network.board, kind.goal, self._barring(own)) if own else shared(kind.goal)
        self.cheapest = {kind: distances.at(kind.origin, 0) for kind, distances in self.distances.items()}
        self.suited = {node: self._suited(*node) for node in self.prices}
        self.bound = sum(self.net(*node, load) for node, load in self.suited.items()) + sum(
            len(kind.players) * price << 64 * (price == NEVER) for kind, price in self.cheapest.items()
        )
        self.lower = -(-self.bound // scale)

    def _barring(self, choices: Sequence[Choice]) -> Tariff:
        tariff = self.tariff.copy()
        for _, chosen, stage, uses in choices:
            for resource in range(len(self.network.weights)) if uses else (chosen,):
                if resource != chosen or not uses:
                    tariff.put(resource, stage, NEVER)
            tariff.opening = max(tariff.opening, stage + 1 if uses else 0)
        return tariff

    def slack(self, welfare: int) -> int:
        """The total excess of a play of this welfare."""
        return welfare * self.scale - self.bound

    def windows(self, welfare: int) -> dict[Kind, Window]:
        """Each kind's moves in the plays of at most this welfare."""
        slack = self.slack(welfare)
        return {kind: window(self.network, each, (kind.origin, 0), slack) for kind, each in self.distances.items()}

    def excess(self, resource: int, stage: int, payers: int) -> int:
        """A node's excess with this many paying players in it."""
        return self.net(resource, stage, payers) - self.net(resource, stage, self.suited.get((resource, stage), 0))

    def seats(self, resource: int, stage: int, room: int, slack: int) -> range:
        """The least range that holds every number of payers, up to `room`, whose excess fits the slack."""
        most = slack + self.net(resource, stage, self.suited.get((resource, stage), 0))

        def fits(payers: int) -> bool:
            return self.net(resource, stage, payers) <= most

        bend = min(convex_from(self.network.weights[resource], self.network.size), room)
        found = [payers for payers in range(bend) if fits(payers)]
        least = _lowest(lambda payers: self.net(resource, stage, payers), bend, room)
        if fits(least):
            found.append(bisect_left(range(least), True, lo=bend, key=fits))
            found.append(bisect_left(range(room + 1), True, lo=least, key=lambda payers: not fits(payers)) - 1)
        return range(found[0], found[-1] + 1) if found else range(0)

    def net(self, resource: int, stage: int, payers: int) -> int:
        """What the payers in a node really pay, less what the prices charge them."""
        if not payers:
            return 0
        return payers * (self.scale * self.network.rate(resource, stage, payers) - self.tariff.price(resource, stage))

    def _suited(self, resource: int, stage: int) -> int:
        def net(payers: int) -> int:
            return self.net(resource, stage, payers)

        bend = convex_from(self.network.weights[resource], self.network.size)
        return min([*range(bend), _lowest(net, bend, self.network.size)], key=net)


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
