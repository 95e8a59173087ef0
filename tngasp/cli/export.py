"""`tngasp export`."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import typer

from tngasp.cli.common import GamePath, Output, example
from tngasp.errors import InputError, located

if TYPE_CHECKING:
    from tngasp.model.game import Game

_DOT = "tngasp export dot roads.toml | dot -Tsvg -o roads.svg"
_NFG = "tngasp export nfg roads.toml -o roads.nfg"
_LOADS = "tngasp solve roads.toml --json | tngasp export loads roads.toml - -o loads.csv"
_PLAYS = "A play, or what a query printed with --json. - is standard input."


def register(app: typer.Typer) -> None:
    export = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
    summary = "Write a game for Graphviz or Gambit, or the loads of a play as CSV."
    app.add_typer(export, name="export", help=summary, epilog=example(_DOT, _NFG, _LOADS))

    @export.command(epilog=example(_DOT))
    def dot(game: GamePath, output: Output = "-") -> None:
        """Write the network, with its weights and guards, for Graphviz."""
        from tngasp.views.dot import to_dot

        _write(to_dot, game, output)

    @export.command(epilog=example(_NFG))
    def nfg(game: GamePath, output: Output = "-") -> None:
        """Write the normal form over routes, for Gambit.

        Payoffs are negated costs, and the pure equilibria are the game's blind equilibria.
        """
        from tngasp.views.nfg import to_nfg

        _write(to_nfg, game, output)

    @export.command(epilog=example(_LOADS))
    def loads(
        game: GamePath, plays: Annotated[str, typer.Argument(metavar="PLAY", help=_PLAYS)], output: Output = "-"
    ) -> None:
        """Write a CSV table with the load of each link, ride and vertex in each tick."""
        from tngasp.files.games import load
        from tngasp.files.plays import load_plays
        from tngasp.files.text import require_distinct, write_file
        from tngasp.views.load_table import to_csv

        if game == plays == "-":
            raise InputError("the game and the play cannot both come from standard input")
        for source in (game, plays):
            require_distinct(source, output)
        write_file(output, to_csv(load_plays(load(game), plays)))


def _write(view: Callable[["Game"], str], path: str, output: str) -> None:
    from tngasp.files.games import load
    from tngasp.files.text import label, require_distinct, write_file

    require_distinct(path, output)
    game = load(path)
    with located(label(path)):
        text = view(game)
    write_file(output, text)
