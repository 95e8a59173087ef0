"""`tngasp generate` and `tngasp hunt`."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from tngasp.cli.common import INTERRUPTED, UNKNOWN, YES, Output, example, say, with_signature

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


Seed = Annotated[int, typer.Option(metavar="N", help="Chooses the random draws.")]
AsJson = Annotated[bool, typer.Option("--json", help="Write JSON, as for a FILE that ends in .json.")]


def with_family_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a flag for each option of a family. It gets those that are used as keyword arguments.

    They are text, since `sweep` takes ranges in the same flags. The library checks them.
    """
    *own, _ = inspect.signature(command).parameters.values()
    flags = []
    for key, text in _HELP.items():
        option = typer.Option(metavar="stay|leave" if key == "on_arrival" else "N", help=text, show_default=False)
        annotation = Annotated[str | None, option]
        flags.append(inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation))

    def run(**given: Any) -> None:
        command(**{key: value for key, value in given.items() if value is not None or key not in _HELP})

    return with_signature(run, command, [*own, *flags])


def _format(output: str, json: bool) -> str:
    return "json" if json or output.lower().endswith(".json") else "toml"


def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="A family, or the name of a bundled game.")],
    seed: Seed = 0,
    output: Output = "-",
    json: AsJson = False,
    **options: Any,
) -> None:
    """Write a game of a family, or a bundled game.

    The families are random, layered, grid, timetable, pigou, braess and bottleneck. The bundled games are figure-1,
    figure-2, pigou-1920, braess-1968, braess-paradox, morning-bottleneck, bus-lane, in-the-way, unstable-optimum,
    empty-threat and no-perfect-equilibrium. The same seed gives the same file.
    """
    from tngasp import generators
    from tngasp.files.games import dumps
    from tngasp.files.text import require_writable, write_file
    from tngasp.generators import instances

    require_writable(output)
    game = generators.generate(family, seed=seed, **options)
    format = _format(output, json)
    write_file(output, instances.dumps(family, format) if family in instances.names() else dumps(game, format))


def hunt(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="The family whose games the search starts from.")],
    goal: Annotated[
        str,
        typer.Option(
            "--for",
            metavar="GOAL",
            help="anarchy, stability, blind-gap, perfect-gap, no-perfect, or a ratio such as worst-nash/worst-blind.",
        ),
    ],
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="For searching and shrinking together.")] = 30,
    games: Annotated[int | None, typer.Option(metavar="N", help="Stop searching after this many games.")] = None,
    seed: Seed = 0,
    output: Output = "-",
    json: AsJson = False,
    **options: Any,
) -> None:
    """Search small games for a large ratio or gap, or for no perfect equilibrium, and write the best one, shrunk.

    A ratio is of any two of optimum, best-blind, worst-blind, best-nash, worst-nash, best-perfect and worst-perfect.
    A gap is the welfare of the best blind, or subgame-perfect, equilibrium minus that of the best equilibrium.
    If no game has a ratio over 1, a gap over 0, or no perfect equilibrium, nothing is written and the status is 3.
    """
    from tngasp.experiments import hunt as experiment
    from tngasp.files.games import dumps
    from tngasp.files.text import require_writable, write_file
    from tngasp.queries.running import Interrupted

    require_writable(output)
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
    )(with_family_options(generate))
    app.command(epilog=example("tngasp hunt layered --for blind-gap --time-limit 30 -o threat.toml"))(
        with_family_options(hunt)
    )
