"""A TNTP network in the paper's model.

A link is a chain of vertices, and its end leads straight into the next links. Junctions get no vertex: each would
add a tick and a cost that the file does not have.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from tngasp.errors import located
from tngasp.importers import limits
from tngasp.importers.chains import Scenery, warn_of_rounding
from tngasp.importers.names import Names
from tngasp.importers.origin import Origin
from tngasp.importers.ticks import ticks
from tngasp.importers.tntp.network import Link, Network
from tngasp.importers.tntp.roads import Roads
from tngasp.importers.trips import Wanted
from tngasp.limits import require
from tngasp.model.degrees import Point

TICK_COST = 10  # so that costs keep a tenth of a tick
JAM = 1000  # the highest weight that a delay gives


def as_chains(
    network: Network, trips: Sequence[Wanted], tick: float, flow: float, nodes: Mapping[str, Point], origin: Origin
) -> dict[str, Any]:
    """The vertices, edges, players and scenery of the game."""
    origin.note(f"a tick is {tick:g} of the file's time units, and a cost of 1 is {tick / TICK_COST:g} of them")
    vertices, chains = _chains(network.links, sum(count for _, _, count in trips), tick, flow, origin)
    scenery = Scenery(nodes)
    for link, chain in zip(network.links, chains):
        if chain:
            scenery.lay(chain, chain[0].removesuffix("/1"), str(link.tail), str(link.head))
    for source, target, _ in trips:
        for vertex, node in ((f"from {source}", source), (f"to {target}", target)):
            vertices[vertex] = TICK_COST
            scenery.place(vertex, str(node))
    _warn_of_rounding(network, [len(chain) * tick for chain in chains], trips, origin)
    return {
        "vertices": vertices,
        "edges": _edges(network.links, chains, trips, network.first_thru),
        "players": [(f"from {source}", f"to {target}", count) for source, target, count in trips],
        "positions": scenery.positions,
        "legs": scenery.legs,
    }


def _warn_of_rounding(network: Network, times: Sequence[float], trips: Sequence[Wanted], origin: Origin) -> None:
    """Compare each trip's least time in the file with that along chains of some times. Charges take no time."""
    links = [link._replace(charge=0) for link in network.links]
    true = Roads(network._replace(links=links))
    rounded = Roads(network._replace(links=[link._replace(time=time) for link, time in zip(links, times)]))
    pairs = dict.fromkeys((source, target) for source, target, _ in trips if source != target)
    warn_of_rounding(
        ((f"from {a} to {b}", true.search(a)[b].cost, rounded.search(a)[b].cost) for a, b in pairs), origin
    )


def _chains(
    links: Sequence[Link], players: int, tick: float, flow: float, origin: Origin
) -> tuple[dict[str, object], list[list[str]]]:
    """The vertices with their weights, and each link's chain. A link that costs nothing has an empty one."""
    lengths = [ticks(link.time, tick) if link.cost else 0 for link in links]
    with located("the tick is too short for this network"):
        require("the number of vertices", sum(lengths), limits.VERTICES)
    names = Names()
    vertices: dict[str, object] = {}
    chains = []
    entries = jammed = 0
    for link, length in zip(links, lengths):
        name = names.claim(f"{link.tail}-{link.head}")
        chains.append([f"{name}/{k + 1}" for k in range(length)])
        costs: list[int] = []
        for load in range(1, (players if link.b else 1) + 1 if length else 0):
            # The delay is rounded once, as a whole: its factors may be as far apart as 1e-8 and 1e9.
            delay = min(link.delay(load * flow) * TICK_COST / tick, JAM * length)
            costs.append(max(length, int(delay + link.charge * TICK_COST / tick + 0.5)))
            if delay + 0.5 >= JAM * length:
                jammed += 1
                break
        entries += len(costs) * length
        limits.require_weight_entries(entries)
        for k, vertex in enumerate(chains[-1]):
            # These shares add up to the cost exactly, and each of them grows with it.
            table = [(cost + k) // length for cost in costs]
            vertices[vertex] = table[: table.index(table[-1]) + 1]
    origin.count(len(links) - lengths.count(0), "link", "rounded {} to whole ticks, and each delay to a whole cost")
    origin.count(lengths.count(0), "link", "merged {} of zero time into the edges between other links")
    origin.count(jammed, "link", f"capped the weights of {{}} at {JAM} a tick")
    return vertices, chains


def _edges(
    links: Sequence[Link], chains: Sequence[list[str]], trips: Sequence[Wanted], first_thru: int
) -> list[tuple[str, str]]:
    entries: dict[int, list[str]] = {}
    instant: dict[int, list[int]] = {}
    for link, chain in zip(links, chains):
        if chain:
            entries.setdefault(link.tail, []).append(chain[0])
        else:
            instant.setdefault(link.tail, []).append(link.head)
    targets = {target for _, target, _ in trips}
    edges = [pair for chain in chains for pair in pairwise(chain)]
    exits = [(f"from {source}", source, True) for source in dict.fromkeys(trip[0] for trip in trips)]
    exits += [(chain[-1], link.head, False) for link, chain in zip(links, chains) if chain]
    steps = 0
    for vertex, start, setting_out in exits:
        nodes, seen = [start], {start}
        for node in nodes:
            if node in targets:
                edges.append((vertex, f"to {node}"))
            if node >= first_thru or (setting_out and node == start):
                edges += [(vertex, entry) for entry in entries.get(node, ()) if entry != vertex]
                nodes += [head for head in dict.fromkeys(instant.get(node, ())) if head not in seen]
                seen.update(instant.get(node, ()))
        steps += len(nodes) - 1
        require("the number of edges", len(edges) + steps, limits.EDGES)
    return edges
