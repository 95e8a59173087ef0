"""A play as a table: a row for each route, and a column for each date at which somebody moves."""

from collections import Counter
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from tngasp.model.cost import Cost, exact
from tngasp.model.play import Outcome
from tngasp.model.routes import Itinerary, Use
from tngasp.model.tolls import Resource
from tngasp.views.bills import Bill
from tngasp.views.journeys import Leg, journey
from tngasp.views.loads import Load, Travellers, load_of, resource_loads, stretch_loads
from tngasp.views.results import model_remarks, players_in, players_text
from tngasp.views.stretches import Stretch, Stretches

ROWS, COLUMNS = 12, 80
DEVIATES, REACTS = "deviates", "reacts"


@dataclass(frozen=True)
class Stay:
    """The use of a resource, over `columns` columns. `pays` is None where a player has arrived, or stays for ever."""

    use: Use
    name: str
    columns: int
    pays: Cost | None
    arrived: bool


@dataclass
class Row:
    """The players on one route, as runs (first, last).

    `paid` is what each has paid by some dates, and grows evenly between them. `usual` is the route that they left.
    Under a model, `size` is their load together, and `remarks` say what was blocked and charged.
    """

    itinerary: Itinerary
    role: str
    cost: Cost | None
    usual: Itinerary | None = None
    players: list[tuple[int, int]] = field(default_factory=list)
    stays: list[Stay] = field(default_factory=list)
    paid: dict[int, Cost] = field(default_factory=dict)
    size: int = 0
    remarks: list[str] = field(default_factory=list)

    @property
    def count(self) -> int:
        return players_in(self.players)

    @property
    def who(self) -> str:
        return players_text(self.players)

    @property
    def uses(self) -> list[Use]:
        """The resources in order. A player who has left is shown in its target."""
        uses, (vertex, date, *_) = list(self.itinerary.uses()), self.itinerary.moves[-1]
        return uses if uses and uses[-1].until is None else [*uses, Use(vertex, date, None)]

    @property
    def penalty(self) -> tuple[Cost, str]:
        """What arriving early or late adds, and which it is. Under a model, it is part of what the stays cost."""
        if self.itinerary.modelled:
            return 0, ""
        kind, arrival = self.itinerary.kind, self.itinerary.arrival or 0
        return kind.penalty(arrival), "early" if arrival < (kind.due or 0) else "late"


@dataclass(frozen=True)
class Timeline:
    """`rows` are those with room in the table, and `rest` the others, busiest first."""

    stretches: Stretches
    dates: list[int]
    rows: list[Row]
    rest: list[Row]

    @property
    def columns(self) -> list[int]:
        return self.dates[:COLUMNS]

    @property
    def adds_up(self) -> bool:
        """Whether the stays cost what the players pay. An edited encoding can cost a play in its own way."""
        return all(row.cost in (None, row.paid[max(row.paid)]) for row in self.rows)

    @property
    def travellers(self) -> Travellers:
        return [(row.size, row.itinerary) for row in self.rows + self.rest]

    @cached_property
    def loads(self) -> dict[Resource, Load]:
        return resource_loads(self.travellers)

    @cached_property
    def stretch_loads(self) -> dict[Stretch, Load]:
        return stretch_loads(self.travellers, self.stretches)

    @cached_property
    def edges(self) -> Counter[int]:
        """How often the play takes each edge, by its index."""
        taken: Counter[int] = Counter()
        for row in self.rows + self.rest:
            for index in row.itinerary.edges:
                taken[index] += row.count
        return taken

    def legs(self, row: Row) -> list[Leg]:
        return journey(row.itinerary, self.stretches)


def timeline(
    outcome: Outcome,
    stretches: Stretches,
    original: Outcome | None = None,
    deviator: int = 0,
    reacting: Container[int] = (),
) -> Timeline:
    """The timeline of a play. If it follows a deviation from an original play, its rows tell who left that play.

    Under a model a route can change with no reaction, so the players who are `reacting` are given.
    """
    rows = _rows_under_model(outcome, deviator, reacting) if outcome.ledger else _rows(outcome, original, deviator)
    for row in rows:
        row.size = sum(load_of(outcome, first - 1, last) for first, last in row.players)
    dates = sorted({0, *(use.since for row in rows for use in row.uses)})
    if outcome.ledger:  # a tick can matter though nobody moves in it
        dates = sorted({*dates, *range(len(outcome.ledger.tries) + 1)})
    first = sorted(rows, key=lambda row: (row.role != DEVIATES, row.role != REACTS, -row.count))
    table = Timeline(stretches, dates, sorted(first[:ROWS], key=lambda row: row.players[0]), first[ROWS:])
    for row in table.rows:
        _bill(outcome, row, table)
    return table


def parting(route: Itinerary, usual: Itinerary, end: int) -> tuple[int, str, int | None] | None:
    """Where a route first differs from another before a date: the date, the vertex, and its edge unless it waits."""
    taken = [list(_departures(each, end)) for each in (route, usual)]
    edges = route.game.edges
    steps = ([(date, k if edges[k].weight else edges[k].head) for date, k in each] for each in taken)
    same = next((k for k, (a, b) in enumerate(zip(*steps)) if a != b), min(map(len, taken)))
    (date, index), (usual_date, _) = (each[same] if same < len(each) else (end, None) for each in taken)
    if min(date, usual_date) >= end:
        return None
    vertex = edges[taken[0][same - 1][1]].head if same else route.kind.source
    return min(date, usual_date), vertex, index if date <= usual_date else None


def _departures(itinerary: Itinerary, end: int) -> Iterator[tuple[int, int]]:
    """When a player sets off along each edge, the moves that junctions force on it included."""
    whole = Itinerary(itinerary.game, itinerary.kind, itinerary.moves)
    whole.run_on(end)
    return ((move[1] - whole.game.edges[index].duration, index) for index, move in zip(whole.edges, whole.moves[1:]))


def _rows(outcome: Outcome, original: Outcome | None, deviator: int) -> list[Row]:
    """A row for each player if they are few, and otherwise for each route."""
    game, end = outcome.game, max(group.route[-1][1] for group in outcome.play)
    players = zip(game.kinds, outcome.routes, (original or outcome).routes, outcome.costs)
    rows: dict[object, Row] = {}
    last = 0
    for (own, (kind, route, before, cost)), same in groupby(
        (number if number == deviator or game.size <= ROWS else 0, player) for number, player in enumerate(players, 1)
    ):
        first, last = last + 1, last + sum(1 for _ in same)
        itinerary, usual = Itinerary(game, kind, route), Itinerary(game, kind, before) if before != route else None
        role = DEVIATES if first == deviator else REACTS if usual and parting(itinerary, usual, end) else ""
        rows.setdefault((own, kind, route, role), Row(itinerary, role, cost, usual)).players.append((first, last))
    return list(rows.values())


def _rows_under_model(outcome: Outcome, deviator: int, reacting: Container[int]) -> list[Row]:
    """A row for each player."""
    rows = []
    for player in range(1, outcome.game.size + 1):
        group = outcome.group(player - 1)
        role = DEVIATES if player == deviator else REACTS if player in reacting else ""
        itinerary = outcome.itinerary(player - 1, group.route)
        rows.append(Row(itinerary, role, group.cost, players=[(player, player)], remarks=model_remarks(group)))
    return rows


def _bill(outcome: Outcome, row: Row, table: Timeline) -> None:
    """Split a row's cost over its stays, and over the times in which it pays the same for each tick."""
    arrival, column = row.itinerary.arrival, {date: k for k, date in enumerate(table.dates)}
    start, total = row.itinerary.kind.start, exact(0)
    if outcome.ledger:  # a player may be late before it starts
        total = exact(sum(paid[row.players[0][0] - 1] for paid in outcome.ledger.payments[:start]))
    row.paid, bill = {0: 0, start: total}, Bill(outcome, row.players[0][0] - 1, row.itinerary)
    for use in row.uses:
        arrived, before = arrival is not None and use.since >= arrival, total
        until = table.dates[-1] if use.until is None else use.until
        rates = () if arrived else bill.rates(use.resource, use.since, until, table.loads.get(use.resource, []))
        for date, later, rate, _ in rates:
            row.paid[later - 1] = exact(total + rate * (later - 1 - date))  # a penalty comes with the last tick
            row.paid[later] = total = exact(total + rate * (later - date))
        if (first := column[use.since]) < COLUMNS:
            stop = min(COLUMNS, len(column) if use.until is None else column[until])
            name = use.resource if isinstance(use.resource, str) else table.stretches.whole(use.resource).short
            pays = None if arrived or use.until is None else exact(total - before)
            row.stays.append(Stay(use, name, stop - first, pays, arrived))
    if arrival is not None:
        row.paid[arrival] = exact(total + row.penalty[0])
