"""Roads as weighted edges between junctions, with costs in the network's own unit."""

import math
import statistics
from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from tngasp.importers.names import Names
from tngasp.importers.origin import Origin
from tngasp.model.game import Edge
from tngasp.model.graphs import components, reachable
from tngasp.model.guard import ALWAYS

PLACES = 3  # the digits kept after the first, in the cost of a typical tick
TOLERANCE = 1e-3  # fewer are kept if no cost then moves by more than this part of itself


class Tariff(NamedTuple):
    """A link's ticks, and its whole cost at each load."""

    ticks: int
    costs: Sequence[float]


def rates(tariffs: Sequence[Tariff], typical: float, origin: Origin) -> list[list[Fraction]]:
    """Each link's cost for one tick at each load, with a small common denominator, since the solver counts in it.

    `typical` is the least cost of a tick along a trip, which keeps its digits however dear the other links are.
    """
    alone = [costs[0] / ticks for ticks, costs in tariffs if costs[0]]
    if not alone:
        return [[Fraction(0)] for _ in tariffs]
    middle = statistics.median_low(alone)
    power = math.floor(math.log10(max(min(middle, typical or middle), middle * 1e-6)))
    finest = Fraction(10) ** (power - PLACES)
    exact = [[Fraction(f"{cost:.9g}") / ticks for cost in costs] for ticks, costs in tariffs]
    values = {value for table in exact for value in table}
    common, most = 1, max(1 / finest, Fraction(1))
    if all((common := math.lcm(common, value.denominator)) <= most for value in values):
        return exact
    steps = (finest * 10**k for k in range(PLACES, 0, -1))
    step = next((s for s in steps if all(abs(round(v / s) * s - v) <= TOLERANCE * v for v in values)), finest)
    origin.note(f"rounded the cost of each tick on a link to a multiple of {float(step):g}")
    # A link that is free to a lone player, and only then, could be a free cycle that no merging removes.
    return [[max(round(value / step), table[-1] > step / 2) * step for value in table] for table in exact]


def joined(edges: Sequence[Edge], ends: Collection[str], origin: Origin) -> tuple[list[Edge], dict[str, str]]:
    """The edges, with names where they are parallel, and the new name of each junction that was merged.

    A game may have no free cycle, so junctions that reach each other for nothing become one, named after one of the
    trips' `ends` if it can be.
    """
    free = [edge for edge in edges if edge.guard == ALWAYS and edge.weight and edge.weight.spec == 0]
    merged: dict[str, str] = {}
    for group in _cycles(free):
        leader = next((junction for junction in group if junction in ends), group[0])
        merged |= {junction: leader for junction in group if junction != leader}
    origin.count(len(merged), "node", "merged {} into one that links of no cost join it to both ways")
    moved = [
        edge._replace(tail=merged.get(edge.tail, edge.tail), head=merged.get(edge.head, edge.head)) for edge in edges
    ]
    moved = [edge for edge in moved if edge.tail != edge.head]
    parallel, names = Counter(edge[:2] for edge in moved), Names()
    return [
        edge._replace(name=names.claim(f"{edge.tail}-{edge.head}")) if parallel[edge[:2]] > 1 else edge
        for edge in moved
    ], merged


def _cycles(edges: Sequence[Edge]) -> list[list[str]]:
    """The strongly connected components. Their order decides which junction names a merged one, so it must stay."""
    heads: dict[str, list[str]] = {end: [] for edge in edges for end in edge[:2]}
    tails: dict[str, list[str]] = {end: [] for end in heads}
    for tail, head, _ in edges:
        heads[tail].append(head)
        tails[head].append(tail)

    def nearest_first(component: list[str]) -> list[str]:
        members = set(component)
        return reachable(component[:1], lambda vertex: (tail for tail in tails[vertex] if tail in members))

    found = components(reversed(heads), lambda vertex: reversed(heads[vertex]))
    return [nearest_first(component) for component in found][::-1]
