"""Where the loss is: the loads and costs of some plays side by side, with a record for each resource or each trip."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tngasp.errors import InputError, quoted
from tngasp.model.concepts import OPTIMUM
from tngasp.model.cost import Cost
from tngasp.model.play import Outcome
from tngasp.model.results import Result
from tngasp.model.trip import Trip
from tngasp.views.bills import Bill
from tngasp.views.loads import end_of, load_at, resource_loads, spells, stretch_loads, travellers
from tngasp.views.spreadsheets import as_text, csv_text
from tngasp.views.stretches import Stretch, Stretches

Record = dict[str, Any]

PENALTIES = Stretch("penalty", "early or late", "", "")  # the record for what is paid on no resource


@dataclass
class Tally:
    """`players` pay `cost` in all, apart from the `revenue` that is refunded. `load` is the greatest."""

    players: int = 0
    load: int = 0
    cost: Cost = 0
    revenue: Cost = 0


def records(plays: Result | Outcome | Mapping[str, Outcome], by: str = "resource", exact: bool = False) -> list[Record]:
    """A record for each "resource" or each "trip", with columns for each play, as pandas.DataFrame takes them.

    Beside a play that is named "optimum", each other also gets its `loss`, and the greatest loss comes first.
    Costs are floats unless they are whole, or `exact`.
    """
    if by not in ("resource", "trip"):
        raise InputError(f'by is {quoted(by)}. It must be "resource" or "trip".')
    named = _named(plays)
    tallies: dict[str, Mapping[Any, Tally]] = {}
    for name, outcome in named.items():
        tallies[name] = Tallies(outcome).by_stretch if by == "resource" else Tallies(outcome).by_trip
    refunded = any(outcome.game.refund_tolls for outcome in named.values())
    found = []
    for key in dict.fromkeys(key for table in tallies.values() for key in table):
        record = _of_stretch(key) if by == "resource" else _of_trip(key)
        record |= dict(_columns({name: table.get(key, Tally()) for name, table in tallies.items()}, refunded))
        if isinstance(plays, Result):
            record["status"] = plays.status
        found.append(record)
    if losses := [name for name in named if name != OPTIMUM and OPTIMUM in named]:
        found.sort(key=lambda record: -max(record[_column(name, "loss")] for name in losses))
    return [{key: _number(value, exact) for key, value in record.items()} for record in found]


def records_csv(found: Sequence[Record]) -> str:
    cells = ([as_text(cell) if isinstance(cell, str) else cell for cell in record.values()] for record in found)
    return csv_text(list(found[0]) if found else ["kind", "name", "from", "to"], cells)


def _named(plays: Result | Outcome | Mapping[str, Outcome]) -> Mapping[str, Outcome]:
    named = plays.plays if isinstance(plays, Result) else {"1": plays} if isinstance(plays, Outcome) else plays
    if not isinstance(named, Mapping) or not all(isinstance(each, Outcome) for each in named.values()):
        raise InputError("records need a result, an outcome, or a table of outcomes by name")
    if not named:
        raise InputError("there is no play to make records of")
    for name, outcome in named.items():
        if outcome.welfare is None:
            raise InputError(f"in the play {quoted(name)}, someone never arrives, so its costs are infinite")
    return named


def _column(play: str, quantity: str) -> str:
    prefix = f"play_{play}" if play.isdigit() else play.replace("-", "_")
    return f"{prefix}_{quantity}"


def _columns(tallies: Mapping[str, Tally], refunded: bool) -> Iterator[tuple[str, Cost]]:
    for name, tally in tallies.items():
        yield _column(name, "players"), tally.players
        yield _column(name, "load"), tally.load
        yield _column(name, "cost"), tally.cost
        if refunded:
            yield _column(name, "revenue"), tally.revenue
        if name != OPTIMUM and OPTIMUM in tallies:
            yield _column(name, "loss"), tally.cost - tallies[OPTIMUM].cost


def _of_stretch(stretch: Stretch) -> Record:
    return {"kind": stretch.kind} | dict(zip(("name", "from", "to"), stretch.cells))


def _of_trip(trip: Trip) -> Record:
    return {"source": trip.source, "target": trip.target, "class": trip.class_, "start": trip.start, "due": trip.due}


def _number(value: object, exact: bool) -> object:
    if not isinstance(value, Fraction):
        return value
    if value.denominator == 1:
        return value.numerator
    return value if exact else float(value)


class Tallies:
    """Those of one play, up to its last arrival. The load of a trip is the greatest that its players pay for."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.stretches = outcome, Stretches(outcome.game)
        self.by_stretch: dict[Stretch, Tally] = defaultdict(Tally)
        self.by_trip: dict[Trip, Tally] = defaultdict(Tally)
        groups = travellers(outcome)
        self.loads, end = resource_loads(groups), end_of(groups)
        for stretch, load in stretch_loads(groups, self.stretches).items():
            if counts := [count for _, _, count in spells(load, end)]:
                self.by_stretch[stretch].load = max(counts)
        for first, group in outcome.numbered():
            if outcome.ledger:  # players on one route with one sum may still pay at different ticks
                for player in range(first, first + group.count):
                    self._add(player, 1)
            else:
                self._add(first, group.count)

    def _add(self, player: int, count: int) -> None:
        """Count in some players who pay as one of them does."""
        group = self.outcome.group(player)
        itinerary = self.outcome.itinerary(player, group.route)
        bill, trip = Bill(self.outcome, player, itinerary), self.by_trip[itinerary.kind]
        unbilled, passed = group.cost or 0, set[Stretch]()
        for resource, stretch, since, until in self.stretches.paid(itinerary):
            load = self.loads[resource]
            passed.add(stretch)
            for rate in bill.rates(resource, since, until, load):
                ticks = rate.until - rate.since
                unbilled -= ticks * rate.cost
                self._pay(stretch, trip, count * ticks * rate.cost, count * ticks * rate.refund)
                trip.load = max(trip.load, load_at(load, rate.since))
        if unbilled:
            passed.add(PENALTIES)
            self._pay(PENALTIES, trip, count * unbilled, 0)
        for tally in (trip, *(self.by_stretch[stretch] for stretch in passed)):
            tally.players += count

    def _pay(self, stretch: Stretch, trip: Tally, cost: Cost, refund: Cost) -> None:
        for tally in (trip, self.by_stretch[stretch]):
            tally.cost += cost - refund
            tally.revenue += refund
