"""`tngasp solve`, `compare`, `optimum`, `nash`, `price`, `lowval` and `facts`."""

import os
from collections.abc import Callable
from functools import partial
from typing import Annotated

import typer

from tngasp.cli.asking import Asking, R, query
from tngasp.cli.common import Blind, Gap, Perfect
from tngasp.errors import InputError


def register(app: typer.Typer) -> None:
    query(app, "tngasp solve instances/figure-1.toml")(solve)
    query(app, "tngasp compare instances/figure-1.toml")(compare)
    query(app, "tngasp optimum instances/figure-2.toml --at-most 40")(optimum)
    query(app, "tngasp nash instances/figure-2.toml --best --where 'c3 <= 10'")(nash)
    query(app, "tngasp price anarchy instances/figure-1.toml --at-most 5/4", first=1)(price)
    query(app, "tngasp lowval instances/figure-1.toml --player 2 --at s3 --at s3 --date 1")(lowval)
    query(app, "tngasp facts instances/figure-1.toml | python -m clingo - asp/*.lp")(facts)


def solve(
    asking: Asking,
    gap: Gap = None,
    perfect: Perfect = False,
    blind: Blind = False,
    certificate: Annotated[
        str | None,
        typer.Option(
            metavar="FILE", help="Write two certificates: proof.json gives proof-best.json, proof-worst.json."
        ),
    ] = None,
) -> None:
    """Find the optimum, the best and worst equilibria, and both prices."""
    from tngasp import queries
    from tngasp.model.results import SolveResult
    from tngasp.views.results import solve_text

    blank = SolveResult(concept=queries.concept_of(perfect, blind))
    question = partial(queries.solve, perfect=perfect, blind=blind)
    if certificate is not None:
        _require_name(certificate)
        stem, suffix = os.path.splitext(certificate)
        question = _certifying(asking, question, {end: f"{stem}-{end}{suffix}" for end in ("best", "worst")}, perfect)
    asking.stop_at(gap)
    result = asking.ask(question, blank)
    asking.answer(result, solve_text, yes=result.optimum is not None and not result.subgame)


def _require_name(certificate: str) -> None:
    if certificate == "-" or not os.path.basename(certificate):
        raise InputError("--certificate needs a file's name.")


def _certifying(asking: Asking, question: Callable[..., R], paths: dict[str, str], perfect: bool) -> "partial[R]":
    """A query that goes on to write certificates, to some paths by the names of its plays."""
    from tngasp.queries.certificates import certified

    for path in paths.values():
        asking.require_output(path)
    return partial(certified, question, paths, perfect, asking.try_saving)


def compare(
    asking: Asking,
    gap: Gap = None,
    no_perfect: Annotated[
        bool, typer.Option("--no-perfect", help="Leave out perfect equilibria, which suit only small games.")
    ] = False,
) -> None:
    """Find the optimum, and the best and worst blind, Nash and perfect equilibria, side by side.

    The status is 0 even if some kind of equilibrium does not exist, and 1 if the rules allow no play.
    """
    from tngasp import queries
    from tngasp.views.comparison import compare_text

    asking.stop_at(gap)
    result = asking.ask(queries.compare, queries.blank_comparison(not no_perfect), not no_perfect)
    asking.answer(result, compare_text, yes=result.optimum is not None)


def optimum(
    asking: Asking,
    at_most: Annotated[str | None, typer.Option(metavar="X", help="Only ask whether it is at most X.")] = None,
    gap: Gap = None,
) -> None:
    """Find the social optimum: the least sum of the players' costs, less any refunded tolls."""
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
    blind: Blind = False,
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
    from tngasp.model.results import NashResult
    from tngasp.views.results import nash_text

    concept = queries.concept_of(perfect, blind)
    goal, *others = [name for name, asked in (("best", best), ("worst", worst), ("all", every)) if asked] or ["any"]
    if others:
        raise InputError(f"--{goal} and --{others[0]} exclude each other. Give one of them.")
    question = partial(queries.nash, goal=goal, blind=blind, where=where or (), perfect=perfect)
    if certificate is not None:
        if every:
            raise InputError("--certificate holds one equilibrium. Pick it with --where in place of --all.")
        _require_name(certificate)
        question = _certifying(asking, question, {"1": certificate}, perfect)
    asking.stop_at(gap, meaningful=best or worst)
    result = asking.ask(question, NashResult())
    asking.answer(result, lambda game, found: nash_text(game, found, goal, concept), result.outcome is not None)


def price(
    asking: Asking,
    kind: Annotated[str, typer.Argument(metavar="anarchy|stability", help="Which price.")],
    at_most: Annotated[
        str | None, typer.Option(metavar="FRACTION", help="Only ask whether it is at most this.")
    ] = None,
    gap: Gap = None,
    perfect: Perfect = False,
    blind: Blind = False,
) -> None:
    """Find the price of anarchy or of stability, as an exact fraction."""
    from tngasp import queries
    from tngasp.model.results import PriceResult
    from tngasp.views.results import price_text

    asking.stop_at(gap, meaningful=at_most is None)
    result = asking.ask(queries.price, PriceResult(), kind, at_most, perfect, blind)
    yes = result.price is not None if at_most is None else bool(result.holds)
    concept = queries.concept_of(perfect, blind)
    asking.answer(result, lambda game, found: price_text(game, found, kind, at_most, concept), yes)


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

    The facts state the game up to a date by which every optimal play ends, or up to --horizon.
    """
    from tngasp import queries
    from tngasp.files.text import write_file
    from tngasp.model.results import FactsResult

    result = asking.ask(queries.facts, FactsResult(), standalone)
    if not asking.as_json:
        write_file("-", result.facts or "")  # clingo reads UTF-8, whatever the terminal's encoding
    asking.answer(result, None)
