"""`tngasp generate` and `tngasp hunt`."""

from typing import Annotated, Any

import typer

from tngasp.cli.common import INTERRUPTED, UNKNOWN, YES, Output, example, say

_HELP = {
    "players": "The number of players.  [default: 3; 4 for pigou, braess and bottleneck]",
    "on_arrival": "What an arrived player does.  [default: leave; stay for random]",
    "vertices": "random: the number of vertices.  [default: 6]",
    "dates": "random: the last date that a random guard names. bottleneck: the due date.  [default: 4]",
    "width": "layered: vertices in a layer.  [default: 3]",
    "depth": "layered: the number of layers.  [default: 3]",
    "side": "grid: crossings along one side.  [default: 3]",
    "stops": "timetable: the number of stops.  [default: 4]",
    "lines": "timetable: the number of lines.  [default: 2]",
    "departures": "timetable: departures of each line.  [default: 3]",
    "crowd": "pigou, braess: the load that the fixed-cost roads are tuned to.  [default: the players]",
    "degree": "pigou, bottleneck: the degree of the crowded road's weight.  [default: 1]",
}


def _option(key: str, metavar: str = "N") -> Any:
    return typer.Option(metavar=metavar, help=_HELP[key], show_default=False)


# These are text, since `sweep` takes ranges in the same flags. The library checks them.
Players = Annotated[str | None, _option("players")]
OnArrival = Annotated[str | None, _option("on_arrival", "stay|leave")]
Vertices = Annotated[str | None, _option("vertices")]
Dates = Annotated[str | None, _option("dates")]
Width = Annotated[str | None, _option("width")]
Depth = Annotated[str | None, _option("depth")]
Side = Annotated[str | None, _option("side")]
Stops = Annotated[str | None, _option("stops")]
Lines = Annotated[str | None, _option("lines")]
Departures = Annotated[str | None, _option("departures")]
Crowd = Annotated[str | None, _option("crowd")]
Degree = Annotated[str | None, _option("degree")]
Seed = Annotated[int, typer.Option(metavar="N", help="Chooses the random draws.")]
AsJson = Annotated[bool, typer.Option("--json", help="Write JSON, as for a FILE that ends in .json.")]


def family_options(context: typer.Context) -> dict[str, Any]:
    """The options of a family that the command was given."""
    return {key: context.params[key] for key in _HELP if context.params[key] is not None}


def _format(output: str, json: bool) -> str:
    return "json" if json or output.lower().endswith(".json") else "toml"


def generate(
    context: typer.Context,
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="A family, or the name of a bundled game.")],
    players: Players = None,
    seed: Seed = 0,
    output: Output = "-",
    json: AsJson = False,
    on_arrival: OnArrival = None,
    vertices: Vertices = None,
    dates: Dates = None,
    width: Width = None,
    depth: Depth = None,
    side: Side = None,
    stops: Stops = None,
    lines: Lines = None,
    departures: Departures = None,
    crowd: Crowd = None,
    degree: Degree = None,
) -> None:
    """Write a game of a family, or a bundled game.

    The families are random, layered, grid, timetable, pigou, braess and bottleneck. The bundled games are figure-1,
    figure-2, pigou-1920, braess-1968, braess-paradox, morning-bottleneck, bus-lane, in-the-way and unstable-optimum.
    The same seed gives the same file.
    """
    from tngasp import generators
    from tngasp.files.games import dumps
    from tngasp.files.text import write_file
    from tngasp.generators import instances

    game = generators.generate(family, seed=seed, **family_options(context))
    format = _format(output, json)
    write_file(output, instances.dumps(family, format) if family in instances.names() else dumps(game, format))


def hunt(
    context: typer.Context,
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="The family whose games the search starts from.")],
    goal: Annotated[
        str, typer.Option("--for", metavar="GOAL", help="anarchy, stability, blind-gap, perfect-gap or no-perfect.")
    ],
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For searching and shrinking together.")] = 30,
    games: Annotated[int | None, typer.Option(metavar="N", help="Stop searching after this many games.")] = None,
    players: Players = None,
    seed: Seed = 0,
    output: Output = "-",
    json: AsJson = False,
    on_arrival: OnArrival = None,
    vertices: Vertices = None,
    dates: Dates = None,
    width: Width = None,
    depth: Depth = None,
    side: Side = None,
    stops: Stops = None,
    lines: Lines = None,
    departures: Departures = None,
    crowd: Crowd = None,
    degree: Degree = None,
) -> None:
    """Search small games for a large price or gap, or for no perfect equilibrium, and write the best one, shrunk.

    A gap is the welfare of the best blind, or subgame-perfect, equilibrium minus that of the best equilibrium.
    If no game has a price over 1, a gap over 0, or no perfect equilibrium, nothing is written and the status is 3.
    """
    from tngasp.experiments import hunt as experiment
    from tngasp.experiments.settings import require_writable
    from tngasp.files.games import dumps
    from tngasp.files.text import write_file
    from tngasp.queries.running import Interrupted

    require_writable(output)
    options = family_options(context)
    try:
        find = experiment.hunt(family, goal, time_limit=time_limit, games=games, seed=seed, tell=say, **options)
        status = YES if find.game else UNKNOWN
    except Interrupted as interruption:
        find, status = interruption.result, INTERRUPTED
        say("Interrupted.")
    if find.game is None:
        say(find.summary)
    else:
        write_file(output, dumps(find.game, _format(output, json)))
        size = f"{len(find.game.vertices)} vertices and {len(find.game.edges)} edges"
        say(f"The best of {find.tried:,} game{'s' * (find.tried != 1)}, with {size}, has {find.summary}")
    raise typer.Exit(status)


def register(app: typer.Typer) -> None:
    app.command(
        epilog=example("tngasp generate grid --side 4 --players 5 --seed 7 -o town.toml", "tngasp generate figure-1")
    )(generate)
    app.command(epilog=example("tngasp hunt layered --for blind-gap --time-limit 30 -o threat.toml"))(hunt)
