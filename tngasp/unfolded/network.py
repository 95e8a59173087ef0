"""The steps of a game by stage. Costs count in units of 1/scale.

Vertices come first among both places and resources, so a vertex has one number.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

from tngasp import limits, tuning
from tngasp.errors import LimitError
from tngasp.kernel.work import WorkCounter
from tngasp.model.cost import Cost, exact
from tngasp.model.game import Game, Trip
from tngasp.model.guard import Guard
from tngasp.model.play import Outcome, outcome_of
from tngasp.model.routes import Itinerary, Route
from tngasp.model.weight import Weight
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances, Tariff
from tngasp.unfolded.steady import idle_period

T = TypeVar("T", bound=Hashable)

NONE = -1  # in place of an edge, a place or a step

Walk = tuple[int, ...]
"""A player's step at each stage. After the last it takes the first step open to it, which is waiting if it may."""

Node = tuple[int, int]  # a place and a stage
Slot = tuple[int, int]  # a resource and a stage

Row = list[tuple[int, ...]]
"""The steps that are open from each place."""


class Step(NamedTuple):
    tail: int
    resource: int
    head: int
    edge: int = NONE


class Layout(NamedTuple):
    """What decides a player's steps: the edges barred to it, and a junction in which it may always wait."""

    barred: frozenset[int]
    haven: int


class Errand(NamedTuple):
    """What a player's steps and costs depend on."""

    layout: int
    target: int
    due: int
    early: int
    late: int


class Mover(NamedTuple):
    """What matters of a player who only adds load: its steps, and the vertex at which it vanishes."""

    layout: int
    exit: int


@dataclass(frozen=True, eq=False)
class Kind:
    """Alike players, from 0. `origin` is their place at date 0."""

    number: int
    trip: Trip
    origin: int
    target: int
    layout: int
    errand: int
    mover: int
    players: list[int] = field(default_factory=list, repr=False)

    def __hash__(self) -> int:
        return self.number


class Network:
    """From stage `last` on, all stages are alike and last one tick. With `until`, every edge closes after that date."""

    def __init__(
        self,
        game: Game,
        work: WorkCounter | None = None,
        every_date: bool = False,
        until: int | None = None,
        scale: int | None = None,
    ) -> None:
        self.work = work or WorkCounter()
        self.game, self.size, self.leave = game, game.size, game.on_arrival == "leave"
        self.scale = scale or game.scale  # a multiple of the game's
        self.names = list(game.vertices)
        self.index = {name: v for v, name in enumerate(self.names)}
        self.resources = {resource: r for r, resource in enumerate(game.weights)}
        self.nowhere = len(self.resources)  # the free resource of those who have not started
        self.places = len(self.names)
        self.steps = [Step(v, v, v) for v in range(self.places)]  # so waiting in v is step v
        self.entries: list[int] = []  # by edge: its first step. The others follow it
        self.stride = [0] * self.places  # by place: see `_add_edges`
        self._add_edges()
        self.layouts: list[Layout] = []
        self.errands: list[Errand] = []
        self.movers: list[Mover] = []
        self.befores: dict[tuple[int, int], int] = {}  # by source and start: the step that waits. The next one starts
        self.kinds, self.kind_of = self._kinds()
        guards = [edge.guard if until is None else Guard.of(_clipped(edge.guard, until)) for edge in game.edges]
        self.dates = self._dates(guards, game.settled if until is None else until, every_date)
        self.last = len(self.dates) - 1
        self.columns = sum(stride <= 1 for stride in self.stride)  # of a table by stage, as the board lists them
        cells = len(self.dates) * (self.places if every_date else self.columns) * (len(self.errands) + 1)
        limits.require("the table size (dates with a move x vertices x targets)", cells, limits.TABLE_CELLS)
        self.rows = [self._unfold(layout, guards) for layout in self.layouts]
        self._set_costs()

    def _set_costs(self) -> None:
        game = self.game
        scaled = cache(lambda weight: weight.scaled(self.scale) if self.scale > 1 else weight)
        self.weights: list[Weight] = [*map(scaled, game.weights.values()), Weight((0,))]
        self.standing_tolls = {self.resources[r]: self.units(toll) for r, toll in game.standing_tolls.items()}
        firsts = enumerate(self.entries) if game.tolls_once else ()
        self.step_tolls = {step: self.units(toll) for edge, step in firsts if (toll := game.toll_once(edge))}
        self.stage_tolls = self._stage_tolls()
        self.board = Board(self)
        self.weight = lru_cache(tuning.REMEMBERED_WEIGHTS)(lambda resource, load: int(self.weights[resource](load)))
        # By errand: the cheapest ways with nobody, and with everybody, on every resource
        self.solo = cache(partial(Distances, self.board, Tariff(self.board, 1, 1, 0)))
        self.crowded = cache(partial(Distances, self.board, Tariff(self.board, 1, self.size, 0)))

    @cached_property
    def social(self) -> "Network":
        """The network whose costs add up to the welfare: this one, without any tolls that are refunded.

        It has the same places, steps, stages, kinds and scale, so a walk is the same in both.
        """
        if not self.game.has_refunds:
            return self
        untolled = copy(self)
        untolled.game = self.game.untolled
        untolled._set_costs()
        return untolled

    @property
    def has_room_for_nodes(self) -> bool:
        """Whether tables with a cell for each errand, stage and place fit. Those by column may be smaller."""
        return len(self.errands) * len(self.dates) * self.places <= limits.TABLE_CELLS

    def count_work(self, items: int) -> None:
        """Count the work of handling some items in Python."""
        self.work.add(items * tuning.PYTHON_WORK)

    @cached_property
    def plain(self) -> list[bool]:
        """By place, whether it is a vertex at which no weighted edge starts."""
        linked = {step.tail for step in self.steps if step.resource != step.tail}
        return [place < len(self.names) and place not in linked for place in range(self.places)]

    def _stage_tolls(self) -> Counter[Slot]:
        """The sum of the dated tolls on each resource in each stage."""
        found: Counter[Slot] = Counter()
        for resource, date, amount in self.tolls():
            if date < self.dates[-1]:
                found[resource, self.stage(date)] += amount
        rebates = -min([0, *found.values()]) - min([0, *self.step_tolls.values()])
        limits.require("the sum of the rebates between two moves", rebates, limits.EXACT)
        return found

    @cached_property
    def longest_solo(self) -> int:
        """The most stages that a player takes with nobody in its way."""
        return max(len(self.solo(kind.errand).walk(kind.origin, 0)) for kind in self.kinds)

    @cached_property
    def idle_period(self) -> int:
        return idle_period(self)

    def alone(self, kind: Kind) -> int:
        """What a player pays with nobody in its way."""
        return self.solo(kind.errand).at(kind.origin, 0)

    def require_cost(self, units: int) -> None:
        """Refuse a player's real cost if it is past the limit, and say where the unit comes from."""
        try:
            limits.require_cost(units)
        except LimitError as error:
            raise LimitError(f"{error}{self.units_note}") from None

    @property
    def units_note(self) -> str:
        if self.scale == 1:
            return ""
        cure = " Round such numbers, or give them as fractions." if self.scale > limits.COST else ""
        return f" Costs count in units of 1/{self.scale:,}, because of {self.game.scale_causes()}.{cure}"

    def real_cost(self, errand: int, place: int, since: int, load: int) -> int:
        """The cost of a cheapest way to an errand's target at one load, with nothing cut off. This is slow.

        It has no more stages than the way that is cheapest in the hot loops.
        """
        layout, target, due, early, late = self.errands[errand]
        layer, found = {place: 0}, list[int]()
        for stage in range(since, since + len((self.solo if load == 1 else self.crowded)(errand).walk(place, since))):
            later: dict[int, int] = {}
            for number in (number for tail in layer for number in self.open(layout, tail, stage)):
                step = self.steps[number]
                paid = layer[step.tail] + self.rate(step.resource, stage, load) + self.stage_tolls[step.resource, stage]
                paid += self.step_tolls.get(number, 0)
                later[step.head] = min(paid, later.get(step.head, paid))
            if target in later:
                lateness = self.date(stage + 1) - max(due, self.date(since))
                found.append(later.pop(target) + early * max(0, due - self.date(stage + 1)) + late * max(0, lateness))
            layer = later
        return min(found)

    def _add_edges(self) -> None:
        """An edge has a place for each tick. On a long one, a place's `stride` is the number of steps to the last."""
        for k, edge in enumerate(self.game.edges):
            tail, head = self.index[edge.tail], self.index[edge.head]
            limits.require("the number of ticks in all edges", self.places + edge.duration, limits.TABLE_CELLS // 10)
            way = [tail, *range(self.places, self.places + edge.duration - 1), head]
            self.entries.append(len(self.steps))
            self.steps += [Step(u, self.resources.get(k, tail), v, k) for u, v in pairwise(way)]
            self.places += edge.duration - 1
            is_long = edge.duration > tuning.LONG_EDGE
            self.stride += range(edge.duration - 2, -1, -1) if is_long else [0] * (edge.duration - 1)

    def _kinds(self) -> tuple[list[Kind], list[Kind]]:
        kinds: dict[Trip, Kind] = {}
        kind_of: list[Kind] = []
        numbers: dict[tuple[type, Hashable], int] = {}

        def number(known: list[T], new: T) -> int:
            if numbers.setdefault((type(new), new), len(known)) == len(known):
                known.append(new)
            return numbers[type(new), new]

        barred = cache(lambda name: frozenset(k for k, edge in enumerate(self.game.edges) if not edge.admits(name)))
        for entry in self.game.players:
            if (trip := replace(entry, count=1)) not in kinds:
                target = self.index[trip.target]
                haven = target if trip.target in self.game.junctions and not self.leave else NONE
                layout = number(self.layouts, Layout(barred(trip.class_), haven))
                fees = (0, 0, 0) if trip.due is None else (trip.due, self.units(trip.early), self.units(trip.late))
                errand = number(self.errands, Errand(layout, target, *fees))
                mover = number(self.movers, Mover(layout, target if self.leave else NONE))
                kinds[trip] = Kind(len(kinds), trip, self._origin(trip), target, layout, errand, mover)
            kinds[trip].players.extend(range(len(kind_of), len(kind_of) + entry.count))
            kind_of += [kinds[trip]] * entry.count
        return list(kinds.values()), kind_of

    def _origin(self, trip: Trip) -> int:
        source = self.index[trip.source]
        if trip.start and (source, trip.start) not in self.befores:
            self.befores[source, trip.start] = len(self.steps)
            self.steps += [Step(self.places, self.nowhere, head) for head in (self.places, source)]
            self.places += 1
            self.stride.append(0)
        return self.steps[self.befores[source, trip.start]].tail if trip.start else source

    def _dates(self, guards: Sequence[Guard], end: int, every_date: bool) -> list[int]:
        """Each tick on a weighted edge is a stage of its own, so that a step uses one resource for a whole stage."""
        spans = [
            (max(0, first - 1), last + edge.duration - 1) if edge.weight else (first, last)
            for edge, guard in zip(self.game.edges, guards)
            if edge.weight or edge.tail != edge.head or edge.tail in self.game.junctions
            for first, last in _clipped(guard, end)
        ]
        busy = _clipped(Guard() if every_date else Guard.of(spans), end)
        count = sum(last + 1 - first for first, last in busy)
        limits.require("the number of dates with a move, up to the last change of a guard,", count, limits.STAGES)
        starts = (start for _, start in self.befores)
        return sorted({0, end, *starts, *(date for first, last in busy for date in range(first, last + 1))})

    def _unfold(self, layout: Layout, guards: Sequence[Guard]) -> list[Row]:
        """The row of each stage. Equal stages share one."""
        flips: dict[int, list[int]] = defaultdict(list)  # by stage: the steps that open or close
        for k, guard in enumerate(guards):
            if k in layout.barred:
                continue
            for first, last in guard.spans:
                flips[max(0, self.stage(first - 1))].append(self.entries[k])
                if last is not None:
                    flips[self.stage(last)].append(self.entries[k])
        for (_, start), waiting in self.befores.items():
            flips[self.stage(start) - 1].append(waiting + 1)
            flips[self.stage(start)].append(waiting + 1)
        cells = len(flips) * self.places * (len(self.layouts) + 1)
        limits.require("the table size (changes of guards x ticks in all edges)", cells, limits.TABLE_CELLS)
        # A place that is no vertex has one step, unless a start takes over.
        row: Row = [()] * self.places
        for number, step in reversed(list(enumerate(self.steps))):
            row[step.tail] = (number,)
        opened: dict[int, set[int]] = defaultdict(set)
        rows, usual = [], row
        for stage in range(self.last + 1):
            if stage in flips:
                row = row.copy()
                for number in flips[stage]:
                    opened[self.steps[number].tail] ^= {number}
                for place in {self.steps[number].tail for number in flips[stage]}:
                    row[place] = self._open(layout, place, opened[place]) or usual[place]
            rows.append(row)
        return rows

    def _open(self, layout: Layout, place: int, opened: Iterable[int]) -> tuple[int, ...]:
        """Waiting comes first, where it is allowed. Plain edges to one vertex are one step."""
        waits = place < len(self.names) and (self.names[place] not in self.game.junctions or place == layout.haven)
        found: dict[tuple[int, ...], int] = {(place, place, place): place} if waits else {}
        for number in sorted(opened):
            found.setdefault(self.steps[number][:3], number)
        wait = found.pop((place, place, place), None)
        return tuple(found.values()) if wait is None else (wait, *found.values())

    def date(self, stage: int) -> int:
        """The date at which a stage starts."""
        return self.dates[stage] if stage <= self.last else self.dates[-1] + stage - self.last

    def stage(self, date: int) -> int:
        """The stage that holds a date."""
        return bisect_right(self.dates, date) - 1 + max(0, date - self.dates[-1])

    def span(self, stage: int) -> int:
        """The number of ticks in a stage."""
        return self.dates[stage + 1] - self.dates[stage] if stage < self.last else 1

    def open(self, layout: int, place: int, stage: int) -> tuple[int, ...]:
        """The steps that a player can take. There is always one."""
        return self.rows[layout][min(stage, self.last)][place]

    def rate(self, resource: int, stage: int, load: int) -> int:
        """What a whole stage on a resource costs, apart from fees."""
        return self.weight(resource, load) * self.span(stage)

    def tolls(self) -> list[tuple[int, int, int]]:
        """Each dated toll's resource, date and amount."""
        return [(self.resources[r], date, self.units(amount)) for (r, date), amount in self.game.tolls.items()]

    def toll(self, step: int, stage: int) -> int:
        """The tolls of every kind on a step."""
        resource = self.steps[step].resource
        standing = self.standing_tolls.get(resource, 0) * self.span(stage)
        return standing + self.stage_tolls[resource, stage] + self.step_tolls.get(step, 0)

    @cached_property
    def is_subsidised(self) -> bool:
        """Whether a negative toll is refunded, so that the welfare can be over the sum of the costs."""
        return self.game.has_refunds and any(toll < 0 for table in self.game.all_tolls for toll in table.values())

    def units(self, cost: Cost) -> int:
        """A cost of the game, in the engine's whole units."""
        return int(cost * self.scale)

    def cost(self, units: int) -> Cost:
        return exact(Fraction(units, self.scale))

    def code(self, mover: int, place: int) -> int:
        """The number of a mover in a place, as crowds count it, or NONE if it has left."""
        return NONE if place == self.movers[mover].exit else mover * self.places + place

    def arrival(self, kind: Kind, walk: Sequence[int]) -> int | None:
        """The stage at which a walk first is in its target."""
        if kind.origin == kind.target:
            return 0
        return min((walk.index(step) + 1 for step in set(walk) if self.steps[step].head == kind.target), default=None)

    def walk(self, kind: Kind, route: Route) -> Walk:
        """A legal route, by stage."""
        itinerary = Itinerary(self.game, kind.trip, route)
        walk, place = list[int](), kind.origin
        for edge, (vertex, date, *_) in zip(itinerary.edges, itinerary.moves[1:]):
            first, ticks = self.entries[edge], self.game.edges[edge].duration
            off = self.stage(date - ticks)
            if place < len(self.names) and self.names[place] not in self.game.junctions:
                walk += [place] * (off - len(walk))
            while len(walk) < off:
                walk.append(self.open(kind.layout, place, len(walk))[0])
                place = self.steps[walk[-1]].head
            same = (s for s in self.open(kind.layout, place, len(walk)) if self.steps[s][:3] == self.steps[first][:3])
            walk += [next(same, first), *range(first + 1, first + ticks)]
            place = self.index[vertex]
        while place == kind.origin >= len(self.names):
            walk.append(self.open(kind.layout, place, len(walk))[0])
            place = self.steps[walk[-1]].head
        return tuple(walk)

    def walks(self, outcome: Outcome) -> list[Walk]:
        """Each player's walk."""
        found: list[Walk] = []
        for group in outcome.play:
            found += [self.walk(self.kind_of[len(found)], group.route)] * group.count
            self.count_work(tuning.ITEMS_PER_MOVE * len(group.route))
        return found

    def route(self, kind: Kind, walk: Sequence[int]) -> Route:
        """A walk, by name and date. If it ends inside an edge, the route ends that edge."""
        moves: list[tuple[object, ...]] = [(kind.trip.source, kind.trip.start)]
        for stage, number in enumerate(walk):
            step = self.steps[number]
            if step.edge != NONE and number == self.entries[step.edge] and len(set(step[:3])) > 1:
                edge = self.game.edges[step.edge]
                date = self.date(stage + 1) + edge.duration - 1
                moves.append((edge.head, date) if edge.name is None else (edge.head, date, edge.name))
        return tuple(moves)

    def outcome(self, walks: Iterable[Walk]) -> Outcome:
        """The checked and costed play in which each player takes its walk."""
        runs = [(len(list(same)), self.route(*taken)) for taken, same in groupby(zip(self.kind_of, walks))]
        self.count_work(tuning.ITEMS_PER_MOVE * sum(len(route) for _, route in runs))
        return outcome_of(self.game, runs)

    def until_last_arrival(self, walks: Sequence[Walk]) -> list[Walk]:
        """Later moves change no cost, and nothing that a punishment starts from."""
        end = max(self.arrival(kind, walk) or 0 for kind, walk in set(zip(self.kind_of, walks)))
        return [walk[:end] for walk in walks]


def _clipped(guard: Guard, end: int) -> list[tuple[int, int]]:
    return [(first, end if last is None else min(last, end)) for first, last in guard.spans if first <= end]
