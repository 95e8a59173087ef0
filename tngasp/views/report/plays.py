"""The plays that a report can show, with what it says about each: the three of `solve`, and the punishments."""

import math
from dataclasses import dataclass

from tngasp.errors import counted, printable
from tngasp.model.cost import Cost
from tngasp.model.play import Outcome, place
from tngasp.model.results import Bounds, Choices, Punishment
from tngasp.queries.report import ReportResult
from tngasp.views.journeys import moment
from tngasp.views.numbers import bounds_text, cost_text, exact_price, price_bounds_text, rounded_price
from tngasp.views.report.timeline import DEVIATES, REACTS, Row, Timeline, parting, timeline
from tngasp.views.results import KINDS
from tngasp.views.stretches import RIDE, VERTEX, WALK, Stretches

REACTIONS = 4


@dataclass(frozen=True)
class Detour:
    """A deviation with its punishment. `option` names it in a list, and `story` and `verdict` tell how it goes."""

    key: str
    date: int
    option: str
    story: str
    verdict: str
    timeline: Timeline


@dataclass(frozen=True)
class Suspect:
    """A player whose `viable` deviations were looked at. `remark` accounts for those that are not listed."""

    player: int
    viable: int
    remark: str
    detours: list[Detour]
    temptation: Cost | float  # the most that it would gain if nobody reacted


@dataclass(frozen=True)
class Price:
    """A price as text: exact with its `decimal`, or else an interval, or empty if nothing is known."""

    name: str
    text: str
    decimal: str = ""


@dataclass(frozen=True)
class Card:
    """One of the three values. If it is not `proved`, the outcome is only the closest so far.

    It is `cut_short` if a longer run could have worked out more of its deviations.
    """

    key: str
    title: str
    proved: bool
    value: str
    price: Price | None
    outcome: Outcome | None = None
    certified: bool = False
    timeline: Timeline | None = None
    suspects: tuple[Suspect, ...] = ()
    cut_short: bool = False

    @property
    def offered(self) -> list[Suspect]:
        """The players who have a deviation to watch."""
        return [suspect for suspect in self.suspects if suspect.detours]


def cards(result: ReportResult, stretches: Stretches) -> list[Card]:
    bounds = result.bounds
    stability = _price("stability", result.price_of_stability, bounds.price_of_stability)
    anarchy = _price("anarchy", result.price_of_anarchy, bounds.price_of_anarchy)
    parts = (
        ("optimum", "Social optimum", result.optimum, bounds.optimum, None),
        ("best", f"Best {KINDS[result.concept]}", result.best_nash, bounds.best_nash, stability),
        ("worst", f"Worst {KINDS[result.concept]}", result.worst_nash, bounds.worst_nash, anarchy),
    )
    suspects = {
        outcome: tuple(
            _suspect(f"{number}-{each.player}", outcome, each, stretches, result.concept) for each in choices
        )
        for number, (outcome, choices) in enumerate(result.choices)
    }
    found = []
    for key, title, outcome, bound, price in parts:
        if outcome is None:
            value, price = ("none", None) if result.proved else (bounds_text(bound), price)
            found.append(Card(key, title, result.proved, value, price))
            continue
        proved = result.proved or bound == Bounds(outcome.welfare, outcome.welfare)
        value = cost_text(outcome.welfare) if proved else bounds_text(bound)
        shown = (outcome in result.certified, timeline(outcome, stretches), suspects.get(outcome, ()))
        found.append(Card(key, title, proved, value, price, outcome, *shown, _cut_short(result, outcome)))
    return found


def _cut_short(result: ReportResult, outcome: Outcome) -> bool:
    """Plays are explored one after the other, so all but the last that was begun are done."""
    if result.finished or outcome in dict(result.choices[:-1]):
        return False
    players = dict(result.choices).get(outcome)
    return not players or any(len(each.punishments) < each.viable for each in players)


def _price(name: str, price: Cost | float | None, bounds: Bounds) -> Price:
    if price is None:
        return Price(name, "" if bounds == Bounds() else price_bounds_text(bounds))
    return Price(name, exact_price(price), rounded_price(price))


def _suspect(key: str, outcome: Outcome, choices: Choices, stretches: Stretches, concept: str) -> Suspect:
    player, done = choices.player, len(choices.punishments)
    if done < choices.viable:
        remark = (
            f"Only {done:,} of player {player}’s {counted(choices.viable, 'deviation')} could be worked out within "
            "the report’s limits. The most tempting were tried first."
        )
    else:
        remark = f"Player {player} has {counted(done, 'deviation')} that can reach its target."
    if choices.stranding:
        remark += f" After {counted(choices.stranding, 'other move')} off the play, it could never arrive."
    detours = [
        _detour(f"{key}-{k}", outcome, player, each, stretches, concept) for k, each in enumerate(choices.punishments)
    ]
    least = min((each.unpunished_cost for each in choices.punishments), default=math.inf)
    return Suspect(player, choices.viable, remark, detours, (outcome.costs[player - 1] or 0) - least)


def _detour(
    key: str, original: Outcome, player: int, punishment: Punishment, stretches: Stretches, concept: str
) -> Detour:
    reacting = [reaction.player for reaction in punishment.reactions or ()]
    tempting, table = punishment.unpunished_cost, timeline(punishment.outcome, stretches, original, player, reacting)
    deviator = next(row for row in table.rows if row.role == DEVIATES)
    cost, punished = original.costs[player - 1], deviator.cost
    assert cost is not None
    date, move, _ = _leaving(deviator, table, punishment)
    when = moment(original.game, date)
    exact = punishment.best == Bounds(punished, punished)
    reaction = "credible reaction" if concept == "perfect" else "reaction"
    story = [
        f"Player {player} pays {cost_text(cost)} in the play. Suppose it chooses to {move} at {when}.",
        f"If nobody reacted, it would pay {cost_text(tempting)}.",
        *(_reactions(table, punishment) or [f"No {reaction} could make it pay more." if exact else "Nobody reacts."]),
    ]
    unbounded = punishment.best == Bounds()
    if unbounded:
        verdict = f"Player {player} can then be held up for as long as the others like."
    else:
        verdict = _verdict(player, cost, punishment, concept)
    gains = punished is not None and punished < cost and not unbounded
    mark = " (gains)" if gains else " (tempting)" if tempting < cost else ""
    short = move if len(move) <= 50 else move[:49] + "…"
    ending = "no bound if" if unbounded else cost_text(punished)
    option = f"{when}: {short}, {cost_text(tempting)} unpunished, {ending} punished{mark}"
    return Detour(key, punishment.date, option, " ".join(story), verdict, table)


def _verdict(player: int, cost: Cost, punishment: Punishment, concept: str) -> str:
    punished = punishment.outcome.costs[player - 1]
    assert punished is not None
    exact = punishment.best == Bounds(punished, punished)
    if punished < cost:
        doing = "can credibly do" if concept == "perfect" else "do"
        sure = f" whatever the others {doing}" if exact else ", and no reaction could take all of that away"
        change = f"gains {cost_text(cost - punished)}{sure}: this play is no {KINDS[concept]}"
    else:
        change = f"loses {cost_text(punished - cost)}" if punished > cost else "gains nothing"
        if punishment.unpunished_cost < cost:
            change += ": only the threat deters the move"
            change += ", so this play is no blind equilibrium" if concept == "blind" else ""
    verdict = f"Player {player} then pays {cost_text(punished)}, and {change}."
    if not exact:
        verdict += f" If everyone played at their best, it would pay {bounds_text(punishment.best)}."
    return verdict


def _reactions(table: Timeline, punishment: Punishment) -> list[str]:
    reacting = [row for row in table.rows + table.rest if row.role == REACTS]
    dated = []
    for row in reacting[:REACTIONS]:
        date, _, doing = _leaving(row, table, punishment)
        reaction = f"Player {row.players[0][0]} reacts by {doing} at {moment(table.stretches.game, date)}"
        followers = f", and {counted(row.count - 1, 'more takes', 'more take')} its new route" * (row.count > 1)
        dated.append((date, f"{reaction}{followers}."))
    sentences = [sentence for _, sentence in sorted(dated, key=lambda reaction: reaction[0])]
    if more := sum(row.count for row in reacting[REACTIONS:]):
        sentences.append(f"{counted(more, 'more player reacts', 'more players react')}.")
    return sentences


def _leaving_under_model(row: Row, punishment: Punishment) -> tuple[int, str, str]:
    """A try may fail, and so leave no trace in the route."""
    player = row.players[0][0]
    date = next((each.date for each in punishment.reactions or () if each.player == player), punishment.date)
    group = punishment.outcome.group(player - 1)
    tried = [(move, "try", "in vain for") for move in group.blocked] + [(move, "go", "to") for move in group.route[1:]]
    verb, rest = "wait", f"in {place(group.route, date)}"
    for move, how, towards in (each for each in tried if each[0][1] == date):
        verb, rest = how, f"{towards} {move[0]}" + "".join(f" by {name}" for name in move[2:])
    return date, printable(f"{verb} {rest}"), printable(f"{verb}ing {rest}")


def _leaving(row: Row, table: Timeline, punishment: Punishment) -> tuple[int, str, str]:
    """How a row leaves the play, as "go to a" and "going to a", with the date from which the timeline shows it."""
    if punishment.outcome.ledger:
        return _leaving_under_model(row, punishment)
    stretches, found = table.stretches, row.usual and parting(row.itinerary, row.usual, table.dates[-1])
    assert found
    date, vertex, index = found
    here = stretches.whole(vertex)
    if index is None:
        verb, rest = ("wait", f"in {here.label}") if here.kind == VERTEX else ("stay", f"on {here.short}")
    elif (edge := stretches.game.edges[index]).weight:
        road = stretches.whole(index)
        way = printable(f"{road.name or 'the edge'} from {road.tail} to {road.head}")
        return date, f"take {way}", f"taking {way}"
    elif (there := stretches.whole(edge.head)).kind == RIDE:
        verb, rest = "board", f"{there.name} in {stretches.station(edge.head, vertex, date + 1, boarding=True)}"
    elif there.kind == WALK:
        verb, rest = "walk", f"from {there.tail} to {there.head}"
    else:
        verb, rest = ("alight", f"in {there.label}") if here.kind == RIDE else ("go", f"to {there.label}")
    return date + 1, printable(f"{verb} {rest}"), printable(f"{verb}ing {rest}")
