"""`tngasp export`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from tngasp.cli.asking import Asking, query
from tngasp.cli.common import (
    Blind,
    GamePath,
    Gap,
    Output,
    Perfect,
    SetParameters,
    assignments,
    example,
    require_one_reader,
    say,
)
from tngasp.errors import InputError, located, quoted

if TYPE_CHECKING:
    from tngasp.model.game import Game
    from tngasp.model.results import Result

_DOT = "tngasp export dot roads.toml | dot -Tsvg -o roads.svg"
_RESOURCES = "tngasp export resources roads.toml -o loss.csv"
_SVG = "tngasp export svg roads.toml --outcome worst -o worst.svg"
_TIKZ = "tngasp export tikz roads.toml certificate.json -o play.tex"

View = Callable[["Result"], str | None]  # None if the result lacks the play that it shows
Plays = Annotated[
    str | None,
    typer.Argument(
        metavar="[PLAY]",
        help="A play, a certificate, or what a query printed. - is standard input. By default, the game is solved.",
    ),
]
Chosen = Annotated[
    str | None, typer.Option(metavar="NAME", help="The play to draw, if there are several: optimum, best, worst, ...")
]


def register(app: typer.Typer) -> None:
    export = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    summary = "Write a game for Graphviz or Gambit, or plays as CSV or as a figure."
    app.add_typer(export, name="export", help=summary, epilog=example(_DOT, _RESOURCES, _SVG))
    export.command(epilog=example(_DOT))(dot)
    export.command(epilog=example("tngasp export nfg roads.toml -o roads.nfg"))(nfg)
    loads = _table_command("loads", "the load of each link, ride and vertex in each tick", _loads)
    resources = _table_command(
        "resources", "the load and cost of each link, ride and vertex", partial(_records, "resource")
    )
    trips = _table_command("trips", "the load and cost of each trip", partial(_records, "trip"))
    query(export, "tngasp solve roads.toml --json | tngasp export loads roads.toml - -o loads.csv")(loads)
    query(export, _RESOURCES)(resources)
    query(export, "tngasp export trips roads.toml --blind -o trips.csv")(trips)
    query(export, _SVG)(_figure_command("svg", "standalone SVG"))
    query(export, _TIKZ)(_figure_command("tikz", "TikZ, in a LaTeX document of its own"))


def dot(game: GamePath, output: Output = "-", parameters: SetParameters = None) -> None:
    """Write the network, with its weights and guards, for Graphviz."""
    from tngasp.views.dot import to_dot

    _write_game(to_dot, game, output, parameters)


def nfg(game: GamePath, output: Output = "-", parameters: SetParameters = None) -> None:
    """Write the normal form over routes, for Gambit.

    Payoffs are negated costs, and the pure equilibria are the game's blind equilibria.
    """
    from tngasp.views.nfg import to_nfg

    _write_game(to_nfg, game, output, parameters)


def _write_game(view: Callable[["Game"], str], path: str, output: str, parameters: SetParameters) -> None:
    from tngasp.files.games import load
    from tngasp.files.text import label, require_writable, write_file

    require_writable(output, path)
    game = load(path, assignments("--set", parameters))
    with located(label(path)):
        text = view(game)
    write_file(output, text)


def _table_command(name: str, summary: str, view: View) -> Callable[..., None]:
    def command(
        asking: Asking,
        plays: Plays = None,
        output: Output = "-",
        gap: Gap = None,
        perfect: Perfect = False,
        blind: Blind = False,
    ) -> None:
        _write_plays(view, asking, plays, output, gap, perfect, blind)

    command.__name__, command.__doc__ = name, f"Write a CSV table with {summary}."
    return command


def _loads(result: "Result") -> str:
    from tngasp.views.load_table import to_csv

    return to_csv(result.plays)


def _records(by: str, result: "Result") -> str:
    from tngasp.queries.replay import ReplayResult
    from tngasp.views.records import records, records_csv

    if not isinstance(result, ReplayResult):
        return records_csv(records(result, by))
    status = result.search_status
    return records_csv(records(replace(result, status=status) if status else result.plays, by))


def _figure_command(format: str, summary: str) -> Callable[..., None]:
    def command(
        asking: Asking,
        plays: Plays = None,
        output: Output = "-",
        outcome: Chosen = None,
        gap: Gap = None,
        perfect: Perfect = False,
        blind: Blind = False,
    ) -> None:
        if plays is None and (outcome or "").strip().lower() not in ("optimum", "best", "worst"):
            raise InputError("a figure shows one play. Choose it with --outcome optimum|best|worst, or give a PLAY.")
        if output.lower().endswith((".pdf", ".png")):
            raise InputError(f"{quoted(output)} would hold {format} text. Name it so, and convert that file.")
        _write_plays(partial(_figure, outcome, format), asking, plays, output, gap, perfect, blind)

    command.__name__, command.__doc__ = format, f"Draw a play as a figure in {summary}."
    return command


def _figure(outcome: str | None, format: str, result: "Result") -> str | None:
    from tngasp.files.plays import chosen
    from tngasp.model.results import SolveResult
    from tngasp.views.figure import figure

    if isinstance(result, SolveResult) and (outcome or "").strip().lower() not in result.plays:
        return None
    return figure(chosen(result.plays, outcome), format)


def _write_plays(
    view: View,
    asking: Asking,
    plays: str | None,
    output: str,
    gap: str | None,
    perfect: bool,
    blind: bool,
) -> None:
    """Write a view of the plays in a file, or else of those that `solve` finds."""
    from tngasp import queries
    from tngasp.files.text import write_file
    from tngasp.model.results import Result, SolveResult
    from tngasp.queries.replay import ReplayResult, replay

    asking.require_output(output, plays)
    require_one_reader(asking.path, plays)
    result: Result
    if plays is None:
        asking.stop_at(gap)
        result = asking.ask(queries.solve, SolveResult(), perfect, blind)
    elif perfect or blind or gap is not None:
        raise InputError("--perfect, --blind and --gap are for solving the game, and a PLAY is given. Leave one out.")
    else:
        result = asking.ask(replay, ReplayResult(), plays, reachable=False)
    text = view(result) if result.plays else None
    if text is None:
        say("Nothing was written, since no such play was found.")
    else:
        write_file(output, text)
    asking.answer(result, None, yes=text is not None)
