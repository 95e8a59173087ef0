"""Cheapest routes in a road network at free flow."""

import heapq
import math
from collections.abc import Iterable
from typing import NamedTuple

from tngasp.importers.tntp.network import Link, Network


class Way(NamedTuple):
    """A cheapest way between a search's start and a node: its cost, its number of links, and its link at the node."""

    cost: float
    links: int
    link: Link | None


class Roads:
    """A network, indexed for searching. A search never crosses a zone that is closed to through traffic."""

    def __init__(self, network: Network) -> None:
        self.links, self.first_thru = network.links, network.first_thru
        self._leaving: dict[int, list[Link]] = {node: [] for link in self.links for node in link[:2]}
        self._entering: dict[int, list[Link]] = {node: [] for node in self._leaving}
        for link in self.links:
            self._leaving[link.tail].append(link)
            self._entering[link.head].append(link)

    def __contains__(self, node: int) -> bool:
        return node in self._leaving

    def search(self, start: int, backward: bool = False) -> dict[int, Way]:
        """The way to each node that `start` reaches or, backward, from each node that reaches it."""
        found = {start: Way(0, 0, None)}
        queue = [(0.0, start)]
        while queue:
            cost, node = heapq.heappop(queue)
            if cost == found[node].cost and (node == start or node >= self.first_thru):
                for link in (self._entering if backward else self._leaving).get(node, ()):
                    other = link.tail if backward else link.head
                    if other not in found or cost + link.cost < found[other].cost:
                        found[other] = Way(cost + link.cost, found[node].links + 1, link)
                        heapq.heappush(queue, (cost + link.cost, other))
        return found

    def cheapest(self, pairs: Iterable[tuple[int, int]]) -> dict[tuple[int, int], list[Link]]:
        """The links of a cheapest route for each (source, target) that has one. A search serves a whole target."""
        routes: dict[tuple[int, int], list[Link]] = {}
        for target, sources in _sources_by_target(pairs).items():
            onward = self.search(target, backward=True)
            for source in sources & onward.keys():
                routes[source, target], node = [], source
                while link := onward[node].link:
                    routes[source, target].append(link)
                    node = link.head
        return routes

    def usable(self, sources: Iterable[int], targets: Iterable[int]) -> list[Link]:
        """The links on the way from any of the sources to any of the targets."""
        tails, heads = self._passed(sources, backward=False), self._passed(targets, backward=True)
        return [link for link in self.links if link.tail in tails and link.head in heads]

    def _passed(self, starts: Iterable[int], backward: bool) -> set[int]:
        found = set(starts)
        return found.union(*({n for n in self.search(start, backward) if n >= self.first_thru} for start in found))

    def detours(self, pairs: Iterable[tuple[int, int]]) -> list[float]:
        """For each link, the least that any of the trips loses by taking it."""
        least = [math.inf] * len(self.links)
        for source, target in pairs:
            there, onward = self.search(source), self.search(target, backward=True)
            for k, link in enumerate(self.links):
                tail, head = link.tail, link.head
                crossable = (tail == source or tail >= self.first_thru) and (head == target or head >= self.first_thru)
                if crossable and tail in there and head in onward:
                    least[k] = min(least[k], there[tail].cost + link.cost + onward[head].cost - there[target].cost)
        return least


def _sources_by_target(pairs: Iterable[tuple[int, int]]) -> dict[int, set[int]]:
    found: dict[int, set[int]] = {}
    for source, target in pairs:
        found.setdefault(target, set()).add(source)
    return found
