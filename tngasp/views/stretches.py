"""A game's resources as a traveller names them: places, links, walks, and each ride from one call to the next."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from tngasp.errors import printable
from tngasp.model.game import Game
from tngasp.model.routes import Itinerary, Use
from tngasp.model.scenery import ON_FOOT
from tngasp.model.tolls import Resource

VERTEX, LINK, WALK, RIDE = "vertex", "link", "walk", "ride"


class Call(NamedTuple):
    date: int
    station: str


class Stretch(NamedTuple):
    """Where a load is counted. `key` tells namesakes apart: a weighted edge's index, or a ride's vertex and date."""

    kind: str
    name: str
    tail: str
    head: str
    key: int | tuple[str, int] | None = None

    @property
    def short(self) -> str:
        return self.name or f"{self.tail} → {self.head}"

    @property
    def cells(self) -> tuple[str, str, str]:
        """Its name and its ends in a table. A ride goes by its vertex, since a line has many vehicles."""
        if self.kind == VERTEX:
            return self.name, "", ""
        return self.key[0] if isinstance(self.key, tuple) else self.name, self.tail, self.head

    @property
    def label(self) -> str:
        if self.kind == VERTEX:
            return printable(self.name)
        ends = self.tail if self.kind == RIDE and self.tail == self.head else f"{self.tail} → {self.head}"
        return printable(f"{self.name}: {ends}" if self.name else ends)


class Stretches:
    """Reads `game.legs` and `game.rides`."""

    def __init__(self, game: Game) -> None:
        self.game = game
        self.rides = game.rides
        self.calls = self._calls()
        self.stations = {call.station for calls in self.calls.values() for call in calls}
        # Of several calls in one tick, the last is where the ride is for that tick.
        self._stops = {ride: [Call(*stop) for stop in dict(calls).items()] for ride, calls in self.calls.items()}

    def whole(self, resource: Resource) -> Stretch:
        """The stretch that a resource is, or is a piece of. A ride is taken from its first station to its last."""
        if isinstance(resource, int):
            edge = self.game.edges[resource]
            return Stretch(LINK, edge.name or "", edge.tail, edge.head, resource)
        if resource not in self.game.legs:
            return self.place(resource)
        name, tail, head = (self.game.legs[resource][key] for key in ("name", "from", "to"))
        if resource in self.rides:
            return Stretch(RIDE, name, tail, head, (resource, 0))
        if name in ON_FOOT:
            return self.place(tail) if tail == head else Stretch(WALK, name, tail, head)
        return Stretch(LINK, "" if name == f"{tail}-{head}" else name, tail, head)

    @staticmethod
    def place(name: str) -> Stretch:
        return Stretch(VERTEX, name, name, name)

    def crowds(self, stretch: Stretch) -> bool:
        """Whether a load there is crowding. In a place that costs the same however full it is, it is only waiting."""
        weight = self.game.vertices.get(stretch.name)
        return stretch.kind != VERTEX or bool(weight and weight(1) != weight(self.game.size))

    def split(self, use: Use) -> Iterator[tuple[Stretch, int, int | None]]:
        """The stretches that a use covers, each with its dates."""
        resource, since, until = use
        whole = self.whole(resource)
        if isinstance(resource, int) or not self._stops.get(resource):
            yield whole, since, until
            return
        stops = self._stops[resource]
        for k in range(bisect_right(stops, since, key=lambda stop: stop.date), len(stops) + 1):
            before, after = stops[max(0, k - 1)], stops[min(k, len(stops) - 1)]
            section = Stretch(
                RIDE, whole.name, before.station, after.station, (resource, since if k == 0 else before.date)
            )
            if k == len(stops) or (until is not None and until <= after.date):
                yield section, since, until
                return
            yield section, since, after.date
            since = after.date

    def paid(self, itinerary: Itinerary) -> Iterator[tuple[Resource, Stretch, int, int]]:
        """Each stretch of a route up to its arrival, with its resource and its dates."""
        for resource, start, end in itinerary.paid_uses():
            for stretch, since, until in self.split(Use(resource, start, end)):
                yield resource, stretch, since, until or end

    def run(self, section: Stretch) -> list[Call]:
        """The calls of a ride along one of its sections, both ends included."""
        assert isinstance(section.key, tuple)
        ride, date = section.key
        calls = self.calls[ride]
        first = bisect_right(calls, date, key=lambda call: call.date)
        if not 0 < first < len(calls):
            return []
        return calls[first - 1 : bisect_right(calls, calls[first].date, key=lambda call: call.date)]

    def station(self, ride: str, neighbour: str, date: int, boarding: bool) -> str:
        """Where a rider who comes from a vertex gets on a ride, or one who goes to it gets off."""
        leg = self.game.legs.get(neighbour)
        named = neighbour if leg is None else leg["to" if boarding else "from"]
        there = [call.station for call in self.calls[ride] if call.date == date]
        stands_in = named not in there and (neighbour in self.rides or named not in self.stations)
        return there[0 if boarding else -1] if stands_in and there else named

    def _calls(self) -> dict[str, list[Call]]:
        """Each ride's calls in order, read from its edges. Those of one date keep the order of the file."""
        found: dict[str, dict[Call, None]] = {vertex: {} for vertex in self.game.legs if vertex in self.rides}
        for tail, head, guard in self.game.edges:
            for ride, other, side in ((tail, head, "from"), (head, tail, "to")):
                if ride in self.rides and other not in self.rides:
                    station = self.game.legs[other][side] if other in self.game.legs else other
                    found[ride] |= dict.fromkeys(Call(date, station) for span in guard.spans for date in span if date)
        heads = {edge.head for edge in self.game.edges}
        ends = {vertex for vertex, out in self.game.out.items() if not out or vertex not in heads}
        return {ride: list(self._without_stand_ins(list(calls), ends)) for ride, calls in found.items()}

    def _without_stand_ins(self, calls: list[Call], ends: set[str]) -> Iterator[Call]:
        """A source or a target may stand in for a station, with the same edges and no other position."""
        position = self.game.positions.get
        for _, group in groupby(sorted(calls, key=lambda call: call.date), lambda call: call.date):
            kept: list[Call] = []
            for call in group:
                elsewhere = all(position(call.station) not in (None, position(other.station)) for other in kept)
                if call.station not in ends or elsewhere:
                    kept.append(call)
            yield from kept
