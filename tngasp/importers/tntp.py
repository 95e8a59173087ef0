"""A game from a TNTP road network and its demand."""

import re
from collections.abc import Callable, Sequence

from tngasp.errors import InputError, counted, located
from tngasp.files.text import PathLike, label
from tngasp.importers.origin import Origin, file_name
from tngasp.importers.roads import Roads, Way
from tngasp.importers.ticks import positive, round_figure, ticks
from tngasp.importers.tntp_chains import as_chains
from tngasp.importers.tntp_files import Demand, Link, read_demand, read_network, read_positions
from tngasp.importers.tntp_links import as_links
from tngasp.importers.trips import Players, Wanted, requested, share, usual_trips
from tngasp.model.fields import whole
from tngasp.model.game import Game

MOST_TRIPS = 30
CANDIDATES = 40
ROUTE_TICKS = 25
ROUTE_LINKS = 40
USUAL_VERTICES = 3000
FELT = 1.1  # the slowing of a shared route that the default flow aims at


def from_tntp(
    network: PathLike,
    demand: PathLike,
    players: Players,
    *,
    tick: float | None = None,
    flow: float | None = None,
    keep_all: bool = False,
    on_arrival: str = "leave",
    links: bool = False,
    nodes: PathLike | None = None,
) -> Game:
    """The game of a network file and a trip table. `players` is a number, or a list of trips between node ids.

    `tick` is in the file's unit of time, and `flow` is the flow that one player stands for. With `links`, a link is
    one weighted edge, and otherwise a chain of vertices. `nodes` is the file of the nodes' coordinates.
    """
    size, trips = requested(players)
    origin = Origin(f"Imported from the TNTP files {file_name(network)} and {file_name(demand)}.")
    roads = Roads(whole_network := read_network(network, origin))
    table = read_demand(demand, whole_network.zones, not trips or flow is None, origin)
    positions = read_positions(nodes, network, origin)
    if trips:
        trips = [(_node(roads, source), _node(roads, target), count) for source, target, count in trips]
    else:
        with located(label(demand)):
            trips = _busiest(roads, table, size, origin)
    routes = [_route(roads, source, target) for source, target, _ in trips]
    tick = _usual_tick(roads.links, routes) if tick is None else positive("the tick", tick)
    flow = _usual_flow(table, trips, routes) if flow is None else positive("the flow", flow)
    origin.note(f"a player stands for a flow of {flow:g}")
    kept = whole_network if keep_all else whole_network._replace(links=_nearest(roads, trips, routes, tick, origin))
    parts = (as_links if links else as_chains)(kept, trips, tick, flow, positions, origin)
    if any(min(link.tail, link.head) < roads.first_thru for link in kept.links):
        origin.note(f"routes may start or end at the nodes below {roads.first_thru}, but never cross them")
    name = re.sub(r"(_net)?\.\w+$", "", file_name(network), flags=re.IGNORECASE)
    game = Game(**parts, on_arrival=on_arrival, name=f"{name}, {counted(size, 'player')}", origin=str(origin))
    game.require_reachable()
    return game


def _node(roads: Roads, name: object) -> int:
    with located("a trip goes between node ids"):
        node = whole(name)
    if node not in roads:
        raise InputError(f"no open link of the network starts or ends at node {node}")
    return node


def _route(roads: Roads, source: int, target: int) -> list[Link]:
    route = roads.fastest(source, target)
    if route is None:
        zones = f" without crossing a node below {roads.first_thru}" if roads.first_thru > 1 else ""
        raise InputError(f"no route leads from node {source} to node {target}{zones}")
    return route


def _busiest(roads: Roads, demand: Demand, players: int, origin: Origin) -> list[Wanted]:
    """Of the pairs with the most demand, those with the most demand times travel time.

    Demand alone would pick neighbouring zones, whose players have one link to take and meet nobody.
    """
    apart = sorted((pair for pair in demand if pair[0] != pair[1]), key=lambda pair: -demand[pair])
    ends = {target for _, target in apart}
    ways: dict[int, dict[int, Way]] = {}
    ranks: dict[tuple[int, int], tuple[int, float]] = {}
    cut_off = 0
    for source, target in apart:
        if source not in ways:
            ways[source] = {node: way for node, way in roads.search(source).items() if node in ends}
        if way := ways[source].get(target):
            # Each link takes a tick, however long the tick is.
            ranks[source, target] = max(way.links, ROUTE_LINKS), -demand[source, target] * way.time
        else:
            cut_off += 1
        if len(ranks) == CANDIDATES:
            break
    if not ranks:
        cause = "no route joins any pair with demand" if apart else "it has no demand between two different nodes"
        raise InputError(f"{cause}. Check that it belongs to this network, or name trips with --from and --to.")
    origin.count(cut_off, "busy pair", "passed over {} that no route joins")
    pairs = sorted(ranks, key=ranks.__getitem__)[: usual_trips(players, MOST_TRIPS)]
    trips = share(players, pairs, [demand[pair] for pair in pairs])
    if len(trips) < len(apart):
        origin.note(f"trips: {len(trips)} of the {len(apart):,} pairs with demand, busy and long; the rest are dropped")
    return trips


def _usual_tick(links: Sequence[Link], routes: Sequence[Sequence[Link]]) -> float:
    """The time of a shortish link, or more if routes would otherwise take many ticks."""
    longest = max(sum(link.time for link in route) for route in routes)
    times = sorted(link.time for link in links if link.time > longest * 1e-6)  # files write "no time" as 1e-8 too
    return round_figure(max(times[len(times) // 4], longest / ROUTE_TICKS)) if times else 1


def _usual_flow(demand: Demand, trips: Sequence[Wanted], routes: Sequence[Sequence[Link]]) -> float:
    """The trips' own demand per player, raised until crowding is felt, but never past the whole demand."""
    players = sum(count for _, _, count in trips)
    most = sum(demand.values()) / players
    flow = sum(demand.get(pair, 0) for pair in {trip[:2] for trip in trips}) / players or most / 1024 or 1

    def time(load: Callable[[int], float]) -> float:
        return sum(link.delay(flow * load(count)) for (_, _, count), route in zip(trips, routes) for link in route)

    while flow < most and time(lambda count: max(count, 2)) < FELT * time(lambda _: 1):
        flow = min(1.25 * flow, most)
    return float(f"{flow:.6g}")  # as the origin shows it, so that --flow gives the same game


def _nearest(
    roads: Roads, trips: Sequence[Wanted], routes: Sequence[Sequence[Link]], tick: float, origin: Origin
) -> list[Link]:
    """The usable links of a small network. Of a large one, the fastest routes and the shortest detours from them."""
    sizes = [ticks(link.time, tick) for link in roads.links]
    usable = roads.usable({trip[0] for trip in trips}, {trip[1] for trip in trips})
    if sum(ticks(link.time, tick) for link in usable) <= USUAL_VERTICES:
        origin.count(len(sizes) - len(usable), "link", "dropped {} that no trip can use (--keep-all keeps them)")
        return usable
    detours = roads.detours({trip[:2] for trip in trips})
    fastest = {link for route in routes for link in route}
    kept = {k for k, link in enumerate(roads.links) if link in fastest}
    room = USUAL_VERTICES
    for k in sorted(set(range(len(sizes))) - kept, key=lambda k: (detours[k], k)):
        room -= sizes[k]
        if room < 0 or detours[k] == float("inf"):
            break
        kept.add(k)
    origin.count(len(sizes) - len(kept), "link", "dropped {} furthest from the trips' routes (--keep-all keeps them)")
    return [roads.links[k] for k in sorted(kept)]
