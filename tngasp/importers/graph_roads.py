"""A graph's edges in a game: each as one weighted edge, or as a chain of vertices."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from tngasp.errors import located, quoted
from tngasp.importers import limits
from tngasp.importers.chains import Scenery
from tngasp.importers.links import Tariff, joined, rates
from tngasp.importers.names import Names
from tngasp.importers.origin import Origin
from tngasp.importers.shortest import distances
from tngasp.importers.trips import Wanted
from tngasp.limits import DATE, require
from tngasp.model.degrees import Point
from tngasp.model.game import Edge
from tngasp.model.guard import ALWAYS, Guard
from tngasp.model.weight import Weight


class Road(NamedTuple):
    """An edge in one direction, with its length in the graph's unit and in ticks."""

    tail: str
    head: str
    guard: Guard
    length: float
    ticks: int


def least(roads: Sequence[Road], trips: Sequence[Wanted]) -> list[tuple[str, float, float]]:
    """Each trip that a route joins, described, with its least length and its least number of ticks."""
    sources = {source for source, _, _ in trips}
    lengths = distances(((road.tail, road.head, road.length) for road in roads), sources)
    steps = distances(((road.tail, road.head, road.ticks) for road in roads), sources)
    pairs = dict.fromkeys((source, target) for source, target, _ in trips if steps[source].get(target))
    return [(f"from {quoted(a)} to {quoted(b)}", lengths[a][b], steps[a][b]) for a, b in pairs]


def as_links(
    nodes: Sequence[str],
    roads: Sequence[Road],
    trips: Sequence[Wanted],
    crowding: Weight,
    positions: Mapping[str, Point],
    origin: Origin,
) -> dict[str, Any]:
    """The vertices, edges, players and scenery of a game in which each road is one weighted edge."""
    with located("the tick is too short for this network"):
        require("the duration of a link", max((road.ticks for road in roads), default=0), DATE)
    typical = min((length / steps for _, length, steps in least(roads, trips) if length), default=0)
    tables = rates([Tariff(road.ticks, [road.length]) for road in roads], typical, origin)
    edges = [Edge(*road[:3], crowding.scaled(rate), road.ticks) for road, [rate] in zip(roads, tables)]
    edges, merged = joined(edges, {end for trip in trips for end in trip[:2]}, origin)
    junctions = [node for node in nodes if node not in merged]
    return {
        "vertices": dict.fromkeys(junctions, 0),
        "junctions": junctions,
        "edges": edges,
        "players": [(merged.get(source, source), merged.get(target, target), count) for source, target, count in trips],
        "positions": {node: positions[node] for node in junctions if node in positions},
    }


def as_chains(
    vertices: dict[str, Weight],
    roads: Sequence[Road],
    trips: Sequence[Wanted],
    weight: Weight,
    positions: Mapping[str, Point],
) -> dict[str, Any]:
    """The same of a game in which a road of k ticks adds k - 1 vertices. Its guard holds the date of its first move."""
    require("the number of vertices", len(vertices) + sum(road.ticks - 1 for road in roads), limits.VERTICES)
    require("the number of edges", sum(road.ticks for road in roads), limits.EDGES)
    names, scenery = Names(), Scenery(positions)
    for vertex in vertices:
        scenery.place(names.claim(vertex), vertex)
    edges = []
    for tail, head, guard, _, steps in roads:
        inner = [names.claim(f"{tail}-{head}/{k}") for k in range(1, steps)]
        vertices |= dict.fromkeys(inner, weight)
        scenery.lay(inner, f"{tail}-{head}", tail, head)
        edges += [Edge(*ends, ALWAYS if k else guard) for k, ends in enumerate(pairwise([tail, *inner, head]))]
    return {
        "vertices": vertices,
        "edges": edges,
        "players": trips,
        "positions": scenery.positions,
        "legs": scenery.legs,
    }
