"""`tngasp solve`, `optimum`, `nash`, `price`, `lowval` and `facts`."""

from typing import Annotated

import typer

from tngasp.cli.asking import Asking, query
from tngasp.cli.common import Gap, Perfect
from tngasp.errors import InputError


def register(app: typer.Typer) -> None:
    query(app, "tngasp solve instances/figure-1.toml")(solve)
    query(app, "tngasp optimum instances/figure-2.toml --at-most 40")(optimum)
    query(app, "tngasp nash instances/figure-2.toml --best --where 'c3 <= 10'")(nash)
    query(app, "tngasp price anarchy instances/figure-1.toml --at-most 5/4", first=1)(price)
    query(app, "tngasp lowval instances/figure-1.toml --player 2 --at s3 --at s3 --date 1")(lowval)
    query(app, "tngasp facts instances/figure-1.toml | python -m clingo - asp/*.lp")(facts)


def solve(asking: Asking, gap: Gap = None, perfect: Perfect = False) -> None:
    """Find the optimum, the best and worst equilibria, and both prices."""
    from tngasp import queries
    from tngasp.model.results import SolveResult
    from tngasp.views.results import solve_text

    asking.stop_at(gap)
    result = asking.ask(queries.solve, SolveResult(), perfect)
    yes = result.optimum is not None and not result.subgame
    asking.answer(result, lambda game, found: solve_text(game, found, queries.concept_of(perfect)), yes)


def optimum(
    asking: Asking,
    at_most: Annotated[str | None, typer.Option(metavar="X", help="Only ask whether it is at most X.")] = None,
    gap: Gap = None,
) -> None:
    """Find the social optimum: the least sum of the players' costs."""
    from tngasp import queries
    from tngasp.model.results import OptimumResult
    from tngasp.views.results import optimum_text

    asking.stop_at(gap, meaningful=at_most is None)
    result = asking.ask(queries.optimum, OptimumResult(), at_most)
    yes = result.outcome is not None if at_most is None else bool(result.holds)
    asking.answer(result, lambda game, found: optimum_text(game, found, at_most), yes)


def nash(
    asking: Asking,
    best: Annotated[bool, typer.Option("--best", help="The one with the least welfare.")] = False,
    worst: Annotated[bool, typer.Option("--worst", help="The one with the greatest welfare.")] = False,
    every: Annotated[bool, typer.Option("--all", help="One for each profile of costs.")] = False,
    blind: Annotated[bool, typer.Option("--blind", help="Only equilibria among fixed routes.")] = False,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="EXPR", help="A linear constraint on c1, c2, ... and welfare. Repeatable."),
    ] = None,
    certificate: Annotated[
        str | None, typer.Option(metavar="FILE", help="Write the whole strategy profile, for `tngasp verify`.")
    ] = None,
    gap: Gap = None,
    perfect: Perfect = False,
) -> None:
    """Find a Nash equilibrium that meets every constraint.

    The status is 1 if there is none.
    """
    from tngasp import queries
    from tngasp.files.text import require_distinct
    from tngasp.model.results import NashResult
    from tngasp.views.results import nash_text

    concept = queries.concept_of(perfect, blind)
    goal, *others = [name for name, asked in (("best", best), ("worst", worst), ("all", every)) if asked] or ["any"]
    if others:
        raise InputError(f"--{goal} and --{others[0]} exclude each other. Give one of them.")
    if certificate is not None:
        if every or certificate == "-":
            cause = "holds one equilibrium. Pick it with --where in place of --all" if every else "needs a file's name"
            raise InputError(f"--certificate {cause}.")
        for source in asking.inputs:
            require_distinct(source, certificate)
    asking.stop_at(gap, meaningful=best or worst)
    if certificate is None:
        result = asking.ask(queries.nash, NashResult(), goal, blind, where or (), perfect)
    else:
        from tngasp.queries.certificates import certified_nash

        result = asking.ask(certified_nash, NashResult(), certificate, goal, blind, where or (), perfect)
    asking.answer(result, lambda game, found: nash_text(game, found, goal, concept), result.outcome is not None)


def price(
    asking: Asking,
    kind: Annotated[str, typer.Argument(metavar="anarchy|stability", help="Which price.")],
    at_most: Annotated[
        str | None, typer.Option(metavar="FRACTION", help="Only ask whether it is at most this.")
    ] = None,
    gap: Gap = None,
    perfect: Perfect = False,
) -> None:
    """Find the price of anarchy or of stability, as an exact fraction."""
    from tngasp import queries
    from tngasp.model.results import PriceResult
    from tngasp.views.results import price_text

    asking.stop_at(gap, meaningful=at_most is None)
    result = asking.ask(queries.price, PriceResult(), kind, at_most, perfect)
    yes = result.price is not None if at_most is None else bool(result.holds)
    asking.answer(result, lambda game, found: price_text(game, found, kind, at_most, queries.concept_of(perfect)), yes)


def lowval(
    asking: Asking,
    player: Annotated[int, typer.Option(metavar="I", help="The punished player, from 1.")],
    at: Annotated[
        list[str] | None, typer.Option(metavar="VERTEX", help="One for each player, in order. The sources by default.")
    ] = None,
    date: Annotated[int, typer.Option(metavar="D", help="The date of the position.")] = 0,
    perfect: Perfect = False,
) -> None:
    """Find the most that the others can make a player pay from a position."""
    from tngasp import queries
    from tngasp.model.results import LowValResult
    from tngasp.views.results import lowval_text

    result = asking.ask(queries.lowval, LowValResult(), player, at, date, perfect, reachable=False)
    concept, modelled = queries.concept_of(perfect), asking.model is not None
    asking.answer(result, lambda _, found: lowval_text(found, player, date, concept, modelled), not result.subgame)


def facts(
    asking: Asking,
    standalone: Annotated[
        bool, typer.Option("--standalone", help="One whole program: with the built-in rules, and your rules and model.")
    ] = False,
) -> None:
    """Print the game as ASP facts. With the files in asp/, plain clingo finds the optimum.

    The facts keep only the moves that an optimal play can use. With --horizon they keep every move up to that date.
    """
    from tngasp import queries
    from tngasp.files.text import write_file
    from tngasp.model.results import FactsResult

    result = asking.ask(queries.facts, FactsResult(), standalone)
    if not asking.as_json:
        write_file("-", result.facts or "")  # clingo reads UTF-8, whatever the terminal's encoding
    asking.answer(result, None)
