"""A game from a TNTP road network and its demand."""

import re
from collections.abc import Callable, Sequence

from tngasp.errors import InputError, counted, located
from tngasp.files.text import PathLike, label
from tngasp.importers.origin import Origin, file_name
from tngasp.importers.starts import started
from tngasp.importers.ticks import positive, round_figure, ticks
from tngasp.importers.tntp.chains import as_chains
from tngasp.importers.tntp.links import as_links
from tngasp.importers.tntp.network import Link, NetworkFile
from tngasp.importers.tntp.nodes import read_positions
from tngasp.importers.tntp.pairs import Pairs, busiest_pairs, parse_pairs, usual_pairs
from tngasp.importers.tntp.roads import Roads
from tngasp.importers.tntp.trip_table import Demand, read_trip_table
from tngasp.importers.trips import Players, Request, Wanted, requested
from tngasp.model.fields import whole
from tngasp.model.game import Game

ROUTE_TICKS = 25
USUAL_VERTICES = 3000
FELT = 1.1  # the slowing of a shared route that the default flow aims at


def from_tntp(
    network: PathLike,
    demand: PathLike | None,
    players: Players | None,
    *,
    tick: float | None = None,
    flow: float | None = None,
    keep_all: bool = False,
    on_arrival: str = "leave",
    links: bool = False,
    nodes: PathLike | None = None,
    pairs: int | str | None = None,
) -> Game:
    """The game of a network file and a trip table. `players` is a number, a list of trips, or a demand table's path.

    `tick` is in the file's unit of time, and `flow` is the flow that one player stands for. With `links`, a link is
    one weighted edge, and otherwise a chain of vertices. `nodes` is the file of the nodes' coordinates. `pairs` is how
    many of the trip table's pairs may get players, or "all"; None for `players` is then one for each. Where `players`
    names the trips, the trip table only sets the default flow, and may be None.
    """
    origin = Origin(_headline(network, demand))
    most = None if pairs is None else parse_pairs(pairs)
    request = _request(players, demand, most, origin)
    file = NetworkFile(network, origin)
    table, factors = read_trip_table(demand, file, not request.trips or flow is None, origin)
    roads = Roads(whole_network := file.open_links(factors))
    positions = read_positions(nodes, network, file.nodes, origin)
    trips = _trips(roads, request, demand, table, most, origin)
    routes = _routes(roads, trips, request)
    tick = _usual_tick(roads.links, routes) if tick is None else positive("the tick", tick)
    hint = ", since there is no trip table (--flow changes it)" if demand is None and flow is None else ""
    flow = _usual_flow(table, trips, routes) if flow is None else positive("the flow", flow)
    origin.note(f"a player stands for a flow of {flow:g}{hint}")
    kept = whole_network if keep_all else whole_network._replace(links=_nearest(roads, trips, routes, tick, origin))
    parts = (as_links if links else as_chains)(kept, trips, tick, flow, positions, origin)
    parts["players"] = started(parts["players"], request, tick, origin)
    if any(min(link.tail, link.head) < roads.first_thru for link in kept.links):
        origin.note(f"routes may start or end at the nodes below {roads.first_thru}, but never cross them")
    game = Game(**parts, on_arrival=on_arrival, name=_name(network, trips), origin=str(origin))
    request.require_reachable(game)
    return game


def _headline(network: PathLike, demand: PathLike | None) -> str:
    if demand is None:
        return f"Imported from the TNTP file {file_name(network)}."
    return f"Imported from the TNTP files {file_name(network)} and {file_name(demand)}."


def _name(network: PathLike, trips: Sequence[Wanted]) -> str:
    city = re.sub(r"(_net)?\.\w+$", "", file_name(network), flags=re.IGNORECASE)
    return f"{city}, {counted(sum(count for _, _, count in trips), 'player')}"


def _request(players: Players | None, demand: PathLike | None, pairs: Pairs | None, origin: Origin) -> Request:
    """What `players` asks for, if the other arguments suit it. A size of 0 leaves the number to the pairs."""
    if players is None and pairs is None:
        raise InputError("players is None, which means one for each pair. Give pairs too, or a number of players.")
    request = Request(0) if players is None else requested(players, origin)
    if request.trips and pairs is not None:
        raise InputError("--pairs chooses trips from the trip table, and --demand or --from names them. Leave one out.")
    if not request.trips and demand is None:
        raise InputError("there are no trips. Give the trip table after the network, or --demand, or --from and --to.")
    return request


def _trips(
    roads: Roads, request: Request, path: PathLike | None, table: Demand, pairs: Pairs | None, origin: Origin
) -> Sequence[Wanted]:
    """The trips between nodes: those that are named, or else some pairs of the trip table."""
    if request.trips or path is None:
        ids = {str(node) for link in roads.links for node in (link.tail, link.head)}
        return request.placed(lambda name: _node(roads, name), ids, origin).trips
    with located(label(path)):
        if pairs is None:
            return usual_pairs(roads, table, request.size, origin)
        return busiest_pairs(roads, table, pairs, request.size or None, origin)


def _node(roads: Roads, name: object) -> int:
    with located("a trip goes between node ids"):
        node = whole(name)
    if node not in roads:
        raise InputError(f"no open link of the network starts or ends at node {node}")
    return node


def _routes(roads: Roads, trips: Sequence[Wanted], request: Request) -> list[list[Link]]:
    """Each trip's cheapest route at free flow."""
    found = roads.cheapest([(source, target) for source, target, _ in trips])
    for k, (source, target, _) in enumerate(trips):
        if (source, target) not in found:
            zones = f" without crossing a node below {roads.first_thru}" if roads.first_thru > 1 else ""
            with request.at(k):
                raise InputError(f"no route leads from node {source} to node {target}{zones}")
    return [found[source, target] for source, target, _ in trips]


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
    """The usable links of a small network. Of a large one, the cheapest routes and the shortest detours from them."""
    sizes = [ticks(link.time, tick) for link in roads.links]
    usable = roads.usable({trip[0] for trip in trips}, {trip[1] for trip in trips})
    if sum(ticks(link.time, tick) for link in usable) <= USUAL_VERTICES:
        origin.count(len(sizes) - len(usable), "link", "dropped {} that no trip can use (--keep-all keeps them)")
        return usable
    detours = roads.detours({trip[:2] for trip in trips})
    cheapest = {link for route in routes for link in route}
    kept = {k for k, link in enumerate(roads.links) if link in cheapest}
    room = USUAL_VERTICES
    for k in sorted(set(range(len(sizes))) - kept, key=lambda k: (detours[k], k)):
        room -= sizes[k]
        if room < 0 or detours[k] == float("inf"):
            break
        kept.add(k)
    origin.count(len(sizes) - len(kept), "link", "dropped {} furthest from the trips' routes (--keep-all keeps them)")
    return [roads.links[k] for k in sorted(kept)]
