"""`tngasp import`: games from timetables, road networks and graphs."""

from typing import TYPE_CHECKING, Annotated

import typer

from tngasp.cli.common import Output, example, require_one_reader, say

if TYPE_CHECKING:
    from tngasp.model.game import Game

Players = Annotated[
    int | None, typer.Option(metavar="N", help="The number of players. By default 4, or one for each named trip.")
]
Sources = Annotated[
    list[str] | None,
    typer.Option("--from", metavar="PLACE", help="Where a trip starts; repeat it for more. By default, busy trips."),
]
Targets = Annotated[
    list[str] | None, typer.Option("--to", metavar="PLACE", help="Where it ends: one for each --from, or one for all.")
]
Demand = Annotated[
    str | None,
    typer.Option(
        metavar="FILE",
        help="A CSV table of trips, with the columns origin, destination, and optionally count and start; "
        "or - for standard input.",
    ),
]
KeepAll = Annotated[bool, typer.Option("--keep-all", help="Keep the parts of a large network far from the trips.")]
Links = Annotated[
    bool, typer.Option("--links", help="One weighted edge for each link, with costs in the file's own unit.")
]
OnArrival = Annotated[str, typer.Option(metavar="leave|stay", help="Whether a player who has arrived still adds load.")]
TripTable = Annotated[
    str | None,
    typer.Argument(metavar="[TRIPS]", help="The trip table, such as city_trips.tntp. Optional with --demand."),
]
Pairs = Annotated[
    str | None,
    typer.Option(
        metavar="N|all",
        help="How many of the trip table's pairs may get players, the busiest first. Without --players, each gets one.",
    ),
]
Nodes = Annotated[
    str | None, typer.Option(metavar="FILE", help="The nodes' coordinates. By default, city_node.tntp if it exists.")
]
Flow = Annotated[
    float | None,
    typer.Option(
        metavar="VEHICLES",
        help="The flow that a player stands for, which sets the cost of crowding. By default, from the trip table.",
    ),
]


def gtfs(
    feed: Annotated[str, typer.Argument(metavar="FEED", help="A GTFS feed: a zip file or a folder.")],
    players: Players = None,
    sources: Sources = None,
    targets: Targets = None,
    demand: Demand = None,
    date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="The service day. By default, the busiest.")
    ] = None,
    window: Annotated[
        str | None, typer.Option(metavar="HH:MM-HH:MM", help="The times to keep. By default, two busy hours.")
    ] = None,
    tick: Annotated[
        float | None, typer.Option(metavar="MINUTES", help="The length of a tick. By default, 1/60 of the window.")
    ] = None,
    crowding: Annotated[
        str | None, typer.Option(metavar="WEIGHT", help="A tick's cost in a vehicle with x riders. By default, x + 1.")
    ] = None,
    walk: Annotated[
        float, typer.Option(metavar="METRES", help="The longest walk between stops, at 1.2 m/s; 0 for none.")
    ] = 200,
    keep_all: KeepAll = False,
    on_arrival: OnArrival = "leave",
    output: Output = "-",
) -> None:
    """Make a game from a public transport timetable. A place is a stop's name or id."""
    from tngasp.importers.gtfs.game import from_gtfs
    from tngasp.importers.trips import between

    _require_files(output, feed, demand)
    trips = between(sources or [], targets or [], players, demand)
    game = from_gtfs(
        feed,
        trips,
        date=date,
        window=window,
        tick=tick,
        crowding=crowding,
        walk=walk,
        keep_all=keep_all,
        on_arrival=on_arrival,
    )
    _deliver(game, output)


def tntp(
    network: Annotated[str, typer.Argument(metavar="NET", help="The network file, such as city_net.tntp.")],
    table: TripTable = None,
    players: Players = None,
    sources: Sources = None,
    targets: Targets = None,
    demand: Demand = None,
    pairs: Pairs = None,
    links: Links = False,
    nodes: Nodes = None,
    tick: Annotated[
        float | None,
        typer.Option(metavar="TIME", help="A tick in the file's unit of time. By default, about a short link's time."),
    ] = None,
    flow: Flow = None,
    keep_all: KeepAll = False,
    on_arrival: OnArrival = "leave",
    output: Output = "-",
) -> None:
    """Make a game from a road network and its demand. A place is a node's id."""
    from tngasp.importers.tntp import from_tntp
    from tngasp.importers.trips import between

    _require_files(output, network, table, demand, nodes)
    one_for_each_pair = pairs is not None and players is None and demand is None and not sources and not targets
    trips = None if one_for_each_pair else between(sources or [], targets or [], players, demand)
    game = from_tntp(
        network,
        table,
        trips,
        tick=tick,
        flow=flow,
        keep_all=keep_all,
        on_arrival=on_arrival,
        links=links,
        nodes=nodes,
        pairs=pairs,
    )
    _deliver(game, output)


def graph(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A GraphML or GML file, or - for standard input.")],
    players: Players = None,
    sources: Sources = None,
    targets: Targets = None,
    demand: Demand = None,
    links: Links = False,
    length: Annotated[
        str | None,
        typer.Option(metavar="ATTRIBUTE", help="The edge attribute with travel times. By default, one tick an edge."),
    ] = None,
    tick: Annotated[
        float | None,
        typer.Option(metavar="TIME", help="A tick in the unit of --length. By default, about the median edge's time."),
    ] = None,
    crowding: Annotated[
        str | None,
        typer.Option(
            metavar="WEIGHT",
            help="With --links, what a length is multiplied by; 0.5x + 0.5 by default. Without, every vertex's weight; "
            "by default its weight attribute, or x + 1.",
        ),
    ] = None,
    on_arrival: OnArrival = "leave",
    output: Output = "-",
) -> None:
    """Make a game from a GraphML or GML graph. A place is a node's label or id."""
    from tngasp.importers.graph import from_graph_file
    from tngasp.importers.trips import between

    _require_files(output, file, demand)
    trips = between(sources or [], targets or [], players, demand)
    game = from_graph_file(file, trips, crowding=crowding, length=length, tick=tick, on_arrival=on_arrival, links=links)
    _deliver(game, output)


def _require_files(output: str, *inputs: str | None) -> None:
    from tngasp.files.text import require_writable

    require_one_reader(*inputs)
    require_writable(output, *inputs)


def _deliver(game: "Game", output: str) -> None:
    from tngasp.files.games import save

    save(game, output)
    say(game.origin)
    say(f"{game.name}: {len(game.vertices):,} vertices, {len(game.edges):,} edges")


def register(app: typer.Typer) -> None:
    """Add the commands."""
    timetable = "tngasp import gtfs feed.zip --players 6 -o trains.toml"
    roads = "tngasp import tntp city_net.tntp city_trips.tntp --links --players 4 -o roads.toml"
    network = "tngasp import graph network.graphml --links --players 4 -o network.toml"
    named = 'tngasp import gtfs feed.zip --from Airport --to "Old Town" --players 3 --window 07:00-09:00 -o rush.toml'
    counts = "tngasp import tntp city_net.tntp --demand trips.csv --links --flow 100 -o roads.toml"
    group = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    group.command(epilog=example(timetable, named))(gtfs)
    group.command(epilog=example(roads, counts))(tntp)
    group.command(epilog=example(network))(graph)
    app.add_typer(
        group,
        name="import",
        help="Make a game from a timetable, a road network or a graph.",
        epilog=example(timetable, roads, network),
    )
