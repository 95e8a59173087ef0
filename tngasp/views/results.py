"""Results as the terminal shows them: the answer first, then the routes."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, groupby
from typing import NamedTuple

from tngasp.errors import counted, printable
from tngasp.model.cost import Cost
from tngasp.model.game import Game
from tngasp.model.play import Group, Outcome, Route
from tngasp.model.results import (
    Bounds,
    LowValResult,
    NashResult,
    OptimumResult,
    PriceResult,
    Result,
    SolveResult,
    Subgame,
)
from tngasp.model.routes import Itinerary, Move
from tngasp.views.journeys import journey, time
from tngasp.views.numbers import bounds_text, cost_text, exact_price, price_bounds_text, rounded_price
from tngasp.views.stretches import Stretches

COSTS_SHOWN = 8
ROUTES_SHOWN, BUSIEST_SHOWN = 20, 12  # of more routes than the first, only the busiest are listed
RUNS_SHOWN = 3  # of consecutive players
KINDS = {"nash": "equilibrium", "blind": "blind equilibrium", "perfect": "perfect equilibrium"}
WIDE_RATIO = 1.5  # of the bounds on the worst equilibrium, or on the price of anarchy
TRY_BLIND = "These bounds are far apart. With --blind, players keep to fixed routes, and the bounds are mostly close."


def heading(game: Game) -> str:
    sizes = f"{counted(game.size, 'player')}, {counted(len(game.vertices), 'vertex', 'vertices')}"
    return f"{bare_name(game.name, game.size)}: {sizes}" if game.name else sizes


def bare_name(name: str, players: int) -> str:
    """A game's name for a heading that goes on to count the players, as the name of an import or a family also does."""
    return printable(name.removesuffix(f", {counted(players, 'player')}").removesuffix(f", {players} players"))


def table(rows: Sequence[Sequence[str]], right: Sequence[int] = (), indent: str = "") -> str:
    """Rows in aligned columns. Those numbered in `right` are aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    cells = ([cell.rjust(widths[k]) if k in right else cell.ljust(widths[k]) for k, cell in enumerate(r)] for r in rows)
    return "\n".join((indent + "   ".join(row)).rstrip() for row in cells)


def route_text(route: Route) -> str:
    """A route as its start and then each vertex with the date of the move to it."""
    return " -> ".join(map(move_text, route))


def move_text(move: Move) -> str:
    vertex, date, *name = move
    return printable(vertex + f" @{date}" * bool(date) + "".join(f" by {each}" for each in name))


def players_in(runs: Sequence[tuple[int, int]]) -> int:
    """How many there are in some runs (first, last)."""
    return sum(last - first + 1 for first, last in runs)


def players_text(runs: Sequence[tuple[int, int]]) -> str:
    """The numbers of the players in some runs, or if that would be long, how many they are."""
    count = players_in(runs)
    if count == 1:
        return f"player {runs[0][0]}"
    if len(runs) > RUNS_SHOWN:
        return counted(count, "player")
    return "players " + ", ".join(str(a) if a == b else f"{a}{', ' if b == a + 1 else '–'}{b}" for a, b in runs)


def pays_text(cost: Cost | None, players: int) -> str:
    """What follows the players of one route in a sentence."""
    if cost is None:
        return "never arrives" if players == 1 else "never arrive"
    return f"pays {cost_text(cost)}" if players == 1 else f"pay {cost_text(cost)} each"


def model_remarks(group: Group) -> list[str]:
    """What a model did to a group: the tries that it blocked, and what it charged."""
    blocked = ", ".join(map(move_text, group.blocked))
    charges = ", ".join(f"{cost_text(amount)} for {printable(why)}" for why, amount in group.charges)
    return [f"{title}: {text}" for title, text in (("blocked", blocked), ("charged", charges)) if text]


def routes_text(outcome: Outcome) -> str:
    """A line for each route, or with a clock for each of its legs, and one for what the user's rules show."""
    game, play = outcome.game, outcome.play
    groups = list(zip(accumulate((group.count for group in play), initial=1), play))
    left = sorted(groups, key=lambda each: -each[1].count)[BUSIEST_SHOWN:] if len(play) > ROUTES_SHOWN else []
    stretches, rows = Stretches(game) if game.clock else None, []
    for first, group in sorted(set(groups) - set(left)):
        who = f"player {first}" if group.count == 1 else f"players {first}-{first + group.count - 1}"
        line, *more = (
            _legs(stretches, outcome.itinerary(first - 1, group.route)) if stretches else [route_text(group.route)]
        )
        more += model_remarks(group)
        rows += [(who, pays_text(group.cost, group.count), line), *(("", "", leg) for leg in more)]
    lines = [table(rows, indent="  ")]
    if left:
        players = counted(sum(group.count for _, group in left), "player")
        lines.append(f"  ... and {players} on {len(left):,} less used routes. --json lists them all.")
    if outcome.revenue is not None:
        lines.append(f"  revenue from tolls: {cost_text(outcome.revenue)}")
    if outcome.shown:
        lines.append(f"  shown: {printable(' '.join(outcome.shown))}")
    return "\n".join(lines)


def _legs(stretches: Stretches, itinerary: Itinerary) -> list[str]:
    game, route, legs = stretches.game, itinerary.moves, journey(itinerary, stretches)
    return [f"{leg.times(game)}  {leg.text()}" for leg in legs] or [
        f"{time(game, route[0][1])}  stays in {printable(route[0][0])}"
    ]


def costs_text(outcome: Outcome) -> str:
    """The costs in player order, shortened if there are many."""
    runs = [(cost, sum(group.count for group in same)) for cost, same in groupby(outcome.play, lambda g: g.cost)]
    if sum(count for _, count in runs) <= COSTS_SHOWN:
        return ", ".join(map(cost_text, outcome.costs))
    if len(runs) <= COSTS_SHOWN // 2:
        return ", ".join(cost_text(cost) + f" (x{count})" * (count > 1) for cost, count in runs)
    costs = [cost or 0 for cost, _ in runs]
    return f"from {cost_text(min(costs))} to {cost_text(max(costs))}"


def subgame_text(subgame: Subgame | None) -> str:
    """A subgame that has no equilibrium, and how play gets there."""
    if subgame is None:
        return ""
    if not subgame.date:
        return "no perfect equilibrium exists: there is none in the subgame at date 0, which is the whole game"
    rows, first, travelling = [], 1, set(subgame.travelling)
    for (route, travels), same in groupby((route, k in travelling) for k, route in enumerate(subgame.routes, 1)):
        last = first + len(list(same)) - 1
        who = f"player {first}" if first == last else f"players {first}-{last}"
        rows.append((who, "travelling" if travels else "arrived or stranded", route_text(route)))
        first = last + 1
    title = f"no perfect equilibrium exists: there is none in the subgame at date {subgame.date}, after these moves"
    return f"{title}\n{table(rows, indent='  ')}"


def blocks(game: Game, answer: str, *evidence: tuple[str, Outcome | None]) -> str:
    routes = (f"{title}\n{routes_text(outcome)}" for title, outcome in evidence if outcome)
    return "\n\n".join([heading(game), answer, *routes])


def titled(name: str, outcome: Outcome | None, bounds: Bounds) -> tuple[str, Outcome | None]:
    if outcome is None or bounds == Bounds(outcome.welfare, outcome.welfare):
        return name, outcome
    return f"{name}: the closest so far, with welfare {cost_text(outcome.welfare)}", outcome


def _standing(result: Result) -> str:
    """What follows a value that may be an interval."""
    return {"proved": "", "bounded": " (proved bounds, within the gap)"}.get(result.status, " (not proved)")


class Part(NamedTuple):
    """One of the welfares of `solve`. An equilibrium's comes with the price of "stability" or of "anarchy"."""

    name: str
    outcome: Outcome | None
    bounds: Bounds
    is_absent: bool
    price_name: str = ""
    price: Fraction | None = None
    price_bounds: Bounds = Bounds()


def parts_of(result: SolveResult, nash: str = KINDS["nash"]) -> list[Part]:
    """`nash` is what to call a Nash equilibrium."""
    bounds, kind = result.bounds, nash if result.concept == "nash" else KINDS[result.concept]
    stability = "stability", result.price_of_stability, bounds.price_of_stability
    anarchy = "anarchy", result.price_of_anarchy, bounds.price_of_anarchy
    return [
        Part("social optimum", result.optimum, bounds.optimum, result.proved and not result.optimum),
        Part(f"best {kind}", result.best_nash, bounds.best_nash, result.proved and not result.best_nash, *stability),
        Part(f"worst {kind}", result.worst_nash, bounds.worst_nash, result.proved and not result.worst_nash, *anarchy),
    ]


def welfare_rows(parts: Sequence[Part]) -> list[list[str]]:
    """A header, and a row for each part. There is a column for the revenue if tolls are refunded."""
    rows = [["", "welfare", "revenue", "costs", "price", ""]]
    for name, outcome, bounds, is_absent, price_name, price, price_bounds in parts:
        priced = ["", ""]
        if price is not None:
            priced = [exact_price(price), f"({', '.join(filter(None, (price_name, rounded_price(price))))})"]
        elif outcome and price_bounds != Bounds():
            priced = [price_bounds_text(price_bounds), f"({price_name})"]
        revenue = cost_text(outcome.revenue) if outcome and outcome.revenue is not None else ""
        value = "none" if is_absent else bounds_text(bounds)
        rows.append([name, value, revenue, costs_text(outcome) if outcome else "", *priced])
    return rows if any(row[2] for row in rows[1:]) else [[*row[:2], *row[3:]] for row in rows]


def caveat_text(result: Result) -> str:
    if result.proved:
        return ""
    return f"{'Within the gap' if result.status == 'bounded' else 'Not proved'}. The ranges are proved bounds."


def blind_advice(result: Result, concept: str, worst: Outcome | None, bounds: Bounds) -> str:
    """For a worst Nash equilibrium that is wide open. Under a model, blind ones have no better bound."""
    if result.status != "unknown" or concept != "nash" or not worst or worst.ledger or not bounds.lower:
        return ""
    return TRY_BLIND if bounds.upper is None or bounds.upper > WIDE_RATIO * bounds.lower else ""


def solve_text(game: Game, result: SolveResult) -> str:
    parts = parts_of(result)
    open_prices = (part for part in reversed(parts) if part.price is None and part.price_bounds != Bounds())
    ranges = (f"price of {p.price_name} {price_bounds_text(p.price_bounds)}" for p in open_prices if p.outcome)
    advice = blind_advice(result, result.concept, result.worst_nash, result.bounds.worst_nash)
    summary = "\n".join(filter(None, [", ".join(ranges), caveat_text(result), advice]))
    answer = [table(welfare_rows(parts), right=[1]), summary, subgame_text(result.subgame)]
    plays = (titled(part.name, part.outcome, part.bounds) for part in parts)
    return blocks(game, "\n\n".join(filter(None, answer)), *plays)


def _threshold(name: str, holds: bool | None, at_most: str | None) -> str:
    if at_most is None:
        return ""
    verdict = {True: "yes: the {} is", False: "no: the {} is not", None: "unknown whether the {} is"}[holds]
    return f"{verdict.format(name)} at most {printable(at_most.strip())}\n"


def optimum_text(game: Game, result: OptimumResult, at_most: str | None = None) -> str:
    value = bounds_text(result.bounds) + _standing(result)
    if result.proved and not result.outcome and result.bounds == Bounds():
        value = "none: the rules allow no play"
    answer = f"{_threshold('social optimum', result.holds, at_most)}social optimum: {value}"
    return blocks(game, answer, titled("play", result.outcome, result.bounds))


def nash_text(game: Game, result: NashResult, goal: str = "any", concept: str = "nash") -> str:
    kind = KINDS[concept]
    if result.subgame:
        return blocks(game, subgame_text(result.subgame))
    if not result.outcome:
        return blocks(game, f"no {kind} meets the conditions" if result.proved else f"no {kind} was found so far")
    if goal == "all":
        answer = f"{counted(len(result.outcomes), 'cost profile')} of {kind[:-2]}a" + " so far" * (not result.proved)
        rows = [(f"{n}", cost_text(each.welfare), costs_text(each)) for n, each in enumerate(result.outcomes, 1)]
        listed = ((f"{kind} {number}", outcome) for number, outcome in enumerate(result.outcomes, 1))
        return blocks(game, f"{answer}\n\n{table([('', 'welfare', 'costs'), *rows], right=[0, 1])}", *listed)
    name = kind if goal == "any" else f"{goal} {kind}"
    if not result.proved:
        answer = f"{name}: welfare {bounds_text(result.bounds)}{_standing(result)}"
    else:
        answer = f"{name}: welfare {cost_text(result.outcome.welfare)}, costs {costs_text(result.outcome)}"
    if goal == "worst" and (advice := blind_advice(result, concept, result.outcome, result.bounds)):
        answer += f"\n{advice}"
    return blocks(game, answer, titled("play", result.outcome, result.bounds))


def price_text(game: Game, result: PriceResult, kind: str, at_most: str | None = None, concept: str = "nash") -> str:
    name = f"price of {kind}"
    if result.price is not None:
        value = f"{exact_price(result.price)} ({rounded_price(result.price)})".removesuffix(" ()")
    elif result.proved and not result.equilibrium and not result.bounds.upper and result.bounds.lower == 1:
        value = f"none: there is no {KINDS[concept]}"
    else:
        value = price_bounds_text(result.bounds) + _standing(result)
    titles = ("social optimum", f"{'worst' if kind == 'anarchy' else 'best'} {KINDS[concept]}")
    evidence = (
        (f"{title}{' so far' * (result.price is None)}: welfare {cost_text(outcome.welfare)}", outcome)
        for title, outcome in zip(titles, (result.optimum, result.equilibrium))
        if outcome
    )
    if kind == "anarchy" and (advice := blind_advice(result, concept, result.equilibrium, result.bounds)):
        value += f"\n{advice}"
    answer = [f"{_threshold(name, result.holds, at_most)}{name}: {value}", subgame_text(result.subgame)]
    return blocks(game, "\n\n".join(filter(None, answer)), *evidence)


def lowval_text(result: LowValResult, player: int, date: int, concept: str = "nash", modelled: bool = False) -> str:
    if result.subgame:
        return subgame_text(result.subgame)
    if result.value is not None:
        value = cost_text(result.value)
    else:
        value = (
            ("infinite" if modelled else "infinite: it cannot reach its target")
            if result.proved
            else bounds_text(result.bounds)
        )
    name = "worst credible punishment" if concept == "perfect" else "LowVal"
    return f"{name} of player {player} at date {date}: {value}{_standing(result)}"
