"""A TNTP network with a weighted edge for each link, and a junction for each node."""

from collections.abc import Mapping, Sequence
from typing import Any

from tngasp.errors import located
from tngasp.importers import limits
from tngasp.importers.links import Tariff, joined, rates
from tngasp.importers.origin import Origin
from tngasp.importers.ticks import ticks
from tngasp.importers.tntp.network import Link, Network
from tngasp.importers.tntp.roads import Roads
from tngasp.importers.trips import Wanted
from tngasp.limits import DATE, require
from tngasp.model.degrees import Point
from tngasp.model.game import Edge

JAM = 1000  # the longest delay of a link, as a multiple of its time


def as_links(
    network: Network, trips: Sequence[Wanted], tick: float, flow: float, nodes: Mapping[str, Point], origin: Origin
) -> dict[str, Any]:
    """The vertices, edges, players and scenery of the game."""
    origin.note(f"costs are in the file's unit of time, and a tick is {tick:g} of them")
    tariffs = _tariffs(network.links, sum(count for _, _, count in trips), tick, flow, origin)
    tariff_of, cheapest = dict(zip(network.links, tariffs)), Roads(network).cheapest(trip[:2] for trip in trips)
    routes = [[tariff_of[link] for link in route] for route in cheapest.values()]
    means = [sum(each.costs[0] for each in route) / sum(each.ticks for each in route) for route in routes if route]
    tables = rates(tariffs, min(filter(None, means), default=0), origin)
    # A zone that links both enter and leave is two junctions, so that no route crosses it.
    entered = {link.head for link in network.links if link.head < network.first_thru}
    tail_of = {link.tail: f"from {link.tail}" if link.tail in entered else str(link.tail) for link in network.links}
    edges = [
        Edge(tail_of[link.tail], str(link.head), weight=table[: table.index(table[-1]) + 1], duration=tariff.ticks)
        for link, tariff, table in zip(network.links, tariffs, tables)
    ]
    named = [(str(a) if a == b else tail_of[a], str(b), count) for a, b, count in trips]
    ends = dict.fromkeys(end for trip in named for end in trip[:2])
    edges, merged = joined(edges, ends, origin)
    junctions = dict.fromkeys(merged.get(end, end) for end in (*(end for edge in edges for end in edge[:2]), *ends))
    return {
        "vertices": dict.fromkeys(junctions, 0),
        "junctions": junctions,
        "edges": edges,
        "players": [(merged.get(source, source), merged.get(target, target), count) for source, target, count in named],
        "positions": {name: nodes[node] for name in junctions if (node := name.removeprefix("from ")) in nodes},
    }


def _tariffs(links: Sequence[Link], players: int, tick: float, flow: float, origin: Origin) -> list[Tariff]:
    found = []
    entries = jammed = 0
    for link in links:
        costs: list[float] = []
        most = JAM * max(link.time, tick)
        for load in range(1, (players if link.b and link.time else 1) + 1):
            delay = min(link.delay(load * flow), most)
            costs.append(delay + link.charge)
            if delay == most:
                jammed += 1
                break
        entries += len(costs)
        limits.require_weight_entries(entries)
        found.append(Tariff(ticks(link.time, tick), costs))
        with located("the tick is too short for this network"):
            require("the duration of a link", found[-1].ticks, DATE)
    origin.count(jammed, "link", f"capped the delay of {{}} at {JAM} times the free-flow time, or {JAM} ticks")
    return found
