"""Results as the terminal shows them: the answer first, then the routes."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby

from tngasp.errors import counted, printable
from tngasp.model.game import Game
from tngasp.model.play import Outcome, Route
from tngasp.model.results import Bounds, LowValResult, NashResult, OptimumResult, PriceResult, SolveResult

COSTS_SHOWN = 8


def heading(game: Game) -> str:
    sizes = f"{counted(game.size, 'player')}, {counted(len(game.vertices), 'vertex', 'vertices')}"
    return f"{printable(game.name)}: {sizes}" if game.name else sizes


def table(rows: Sequence[Sequence[str]], right: Sequence[int] = (), indent: str = "") -> str:
    """Rows in aligned columns. Those numbered in `right` are aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    cells = ([cell.rjust(widths[k]) if k in right else cell.ljust(widths[k]) for k, cell in enumerate(r)] for r in rows)
    return "\n".join((indent + "   ".join(row)).rstrip() for row in cells)


def bounds_text(bounds: Bounds) -> str:
    if bounds.lower is None or bounds.upper is None:
        known = f"at least {bounds.lower}" if bounds.upper is None else f"at most {bounds.upper}"
        return "unknown" if bounds == Bounds() else known
    return str(bounds.lower) if bounds.lower == bounds.upper else f"{bounds.lower} to {bounds.upper}"


def price_bounds_text(bounds: Bounds) -> str:
    """An open price in decimals, rounded outwards so that the bounds still hold."""
    if bounds.lower is None or bounds.lower == bounds.upper:
        return bounds_text(bounds)
    lower = "{}.{:02}".format(*divmod(math.floor(bounds.lower * 100), 100))
    if bounds.upper is None or bounds.upper == math.inf:
        return f"at least {lower}"
    return "{} to {}.{:02}".format(lower, *divmod(math.ceil(bounds.upper * 100), 100))


def route_text(route: Route) -> str:
    """A route as its start and then each vertex with the date of the move to it."""
    return " -> ".join(printable(vertex) + (f" @{date}" if date else "") for vertex, date in route)


def routes_text(outcome: Outcome) -> str:
    """A line for each route, and one for what the user's rules show."""
    rows, first = [], 1
    for group in outcome.play:
        who = f"player {first}" if group.count == 1 else f"players {first}-{first + group.count - 1}"
        cost = "never arrives" if group.cost is None else f"{'pays' if group.count == 1 else 'pay'} {group.cost}"
        rows.append((who, cost + " each" * (group.count > 1 and group.cost is not None), route_text(group.route)))
        first += group.count
    shown = f"\n  shown: {printable(' '.join(outcome.shown))}" if outcome.shown else ""
    return table(rows, indent="  ") + shown


def costs_text(outcome: Outcome) -> str:
    """The costs in player order, shortened if there are many."""
    groups = groupby(outcome.play, lambda group: str(group.cost))
    runs = [(cost, sum(group.count for group in same)) for cost, same in groups]
    if sum(count for _, count in runs) <= COSTS_SHOWN:
        return ", ".join(map(str, outcome.costs))
    if len(runs) <= COSTS_SHOWN // 2:
        return ", ".join(cost if count == 1 else f"{cost} (x{count})" for cost, count in runs)
    costs = [int(cost) for cost, _ in runs]
    return f"from {min(costs)} to {max(costs)}"


def _decimal(price: Fraction) -> str:
    return "" if price.denominator == 1 else f"{float(price):.3f}"


def _blocks(game: Game, answer: str, *evidence: tuple[str, Outcome | None]) -> str:
    routes = (f"{title}\n{routes_text(outcome)}" for title, outcome in evidence if outcome)
    return "\n\n".join([heading(game), answer, *routes])


def _titled(name: str, outcome: Outcome | None, bounds: Bounds) -> tuple[str, Outcome | None]:
    settled = outcome and bounds == Bounds(outcome.welfare, outcome.welfare)
    return (name if settled else f"{name}: the closest so far, with welfare {outcome and outcome.welfare}"), outcome


def solve_text(game: Game, result: SolveResult) -> str:
    parts = (
        ("social optimum", result.optimum, result.bounds.optimum, None, ""),
        ("best equilibrium", result.best_nash, result.bounds.best_nash, result.price_of_stability, "stability"),
        ("worst equilibrium", result.worst_nash, result.bounds.worst_nash, result.price_of_anarchy, "anarchy"),
    )
    rows = [("", "welfare", "costs", "price", "")]
    for name, outcome, bounds, price, kind in parts:
        value = "none" if result.proved and not outcome else bounds_text(bounds)
        remark = f"({', '.join(filter(None, (kind, _decimal(price))))})" if price else ""
        rows.append((name, value, costs_text(outcome) if outcome else "", str(price or ""), remark))
    answer = table(rows, right=[1]) + ("" if result.proved else "\n\nNot proved. The ranges are proved bounds.")
    return _blocks(game, answer, *(_titled(name, outcome, bounds) for name, outcome, bounds, *_ in parts))


def _threshold(name: str, holds: bool | None, at_most: str | None) -> str:
    if at_most is None:
        return ""
    verdict = {True: "yes: the {} is", False: "no: the {} is not", None: "unknown whether the {} is"}[holds]
    return f"{verdict.format(name)} at most {printable(at_most.strip())}\n"


def optimum_text(game: Game, result: OptimumResult, at_most: str | None = None) -> str:
    value = bounds_text(result.bounds) + ("" if result.proved else " (not proved)")
    if result.proved and not result.outcome and result.bounds == Bounds():
        value = "none: the rules allow no play"
    answer = f"{_threshold('social optimum', result.holds, at_most)}social optimum: {value}"
    return _blocks(game, answer, _titled("play", result.outcome, result.bounds))


def nash_text(game: Game, result: NashResult, goal: str = "any", blind: bool = False) -> str:
    kind = "blind " * blind + "equilibrium"
    if not result.outcome:
        return _blocks(game, f"no {kind} meets the conditions" if result.proved else f"no {kind} was found so far")
    if goal == "all":
        answer = f"{counted(len(result.outcomes), 'cost profile')} of {kind[:-2]}a" + " so far" * (not result.proved)
        rows = [(f"{n}", str(each.welfare), costs_text(each)) for n, each in enumerate(result.outcomes, 1)]
        listed = ((f"{kind} {number}", outcome) for number, outcome in enumerate(result.outcomes, 1))
        return _blocks(game, f"{answer}\n\n{table([('', 'welfare', 'costs'), *rows], right=[0, 1])}", *listed)
    name = kind if goal == "any" else f"{goal} {kind}"
    if not result.proved:
        answer = f"{name}: welfare {bounds_text(result.bounds)} (not proved)"
    else:
        answer = f"{name}: welfare {result.outcome.welfare}, costs {costs_text(result.outcome)}"
    return _blocks(game, answer, _titled("play", result.outcome, result.bounds))


def price_text(game: Game, result: PriceResult, kind: str, at_most: str | None = None) -> str:
    name = f"price of {kind}"
    if result.price is not None:
        value = f"{result.price} ({_decimal(result.price)})".removesuffix(" ()")
    elif result.proved and not result.equilibrium and not result.bounds.upper and result.bounds.lower == 1:
        value = "none: there is no equilibrium"
    else:
        value = bounds_text(result.bounds) + ("" if result.proved else " (not proved)")
    titles = ("social optimum", f"{'worst' if kind == 'anarchy' else 'best'} equilibrium")
    evidence = (
        (f"{title}{'' if result.price else ' so far'}: welfare {outcome and outcome.welfare}", outcome)
        for title, outcome in zip(titles, (result.optimum, result.equilibrium))
    )
    return _blocks(game, f"{_threshold(name, result.holds, at_most)}{name}: {value}", *evidence)


def lowval_text(result: LowValResult, player: int, date: int) -> str:
    if result.value is not None:
        value = str(result.value)
    else:
        value = (
            "infinite: it cannot reach its target" if result.proved else f"{bounds_text(result.bounds)} (not proved)"
        )
    return f"LowVal of player {player} at date {date}: {value}"
