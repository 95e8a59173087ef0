"""A timetable as vertices and edges.

A station is a vertex, and so is a ride: one vehicle's run. Its edges open only at the dates of its calls, so waiting
in it is riding it, and its load is the number of players on board. A vertex forgets how a rider came to it, so a rider
who must walk, or may not yet board, goes through a passage: a vertex whose edges are those that this rider may take.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from tngasp.errors import quoted
from tngasp.importers import limits
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.journeys import Homeward, Outward
from tngasp.importers.gtfs.places import Place
from tngasp.importers.gtfs.riders import Riders
from tngasp.importers.gtfs.timetable import Change, Hop, Timetable
from tngasp.importers.gtfs.walks import NEVER
from tngasp.importers.names import Names
from tngasp.importers.origin import Origin
from tngasp.limits import require


class Move(NamedTuple):
    tail: str
    head: str
    date: int


class Network:
    """The vertices, moves, positions and legs of a timetable, and the vertices at the ends of some trips."""

    def __init__(self, timetable: Timetable, trips: Sequence[Riders], keep_all: bool, origin: Origin) -> None:
        self._timetable, self._stations, self._origin = timetable, timetable.service.transfers.stations, origin
        self._names = Names()
        self.vertices: list[str] = []
        self.positions: dict[str, tuple[float, float]] = {}
        self.legs: dict[str, dict[str, str]] = {}
        self._changes = _changes(timetable, trips, keep_all)
        changes = sorted({change for found in self._changes.values() for change in found})
        used = {end for hop in timetable.hops for end in (hop.tail, hop.head)}
        used |= {end for change in changes for end in (change.tail, change.head)}
        used |= {min(trip.stay_in) for trip in trips if trip.stay_in}
        self._station = {station: self._vertex(self._stations.names[station], station) for station in sorted(used)}
        self.rides = {run: self._ride(hops) for run, hops in timetable.rides.items()}
        self._passage = self._passages([change for change in changes if not _plain(change)])
        self._onward = {hop: self._through(hop) for hop in timetable.hops}
        self._seats = self._seats_in_joining_vehicles()
        # A station that a rider enters only when it may board there cannot stand for its arrival too.
        held = {change.head for change in changes if change.arrival != change.ready}
        self._sinks: dict[int, list[str]] = {}
        moving = [trip for trip in trips if not trip.stay_in]
        self._targets = {place: self._target(place, held) for place in dict.fromkeys(trip.target for trip in moving)}
        self.moves: list[Move] = []
        for move in self._moves():
            self.moves += [move] * (move.tail != move.head)
            require("the number of edges", len(self.moves), limits.EDGES)
        self._note()
        self._sources = {place: self._source(place) for place in dict.fromkeys(trip.source for trip in moving)}

    def ends(self, trip: Riders) -> tuple[str, str]:
        """A trip's source and target."""
        if trip.stay_in:
            station = self._station[min(trip.stay_in)]
            return station, station
        return self._sources[trip.source], self._targets[trip.target]

    def _vertex(self, wanted: str, station: int | None = None) -> str:
        self.vertices.append(name := self._names.claim(wanted))
        if station is not None and (degrees := self._stations.degrees(station)):
            self.positions[name] = degrees
        return name

    def _leg(self, wanted: str, name: str, tail: int, head: int) -> str:
        vertex = self._vertex(wanted)
        self.legs[vertex] = {"name": name, "from": self._station[tail], "to": self._station[head]}
        return vertex

    def _ride(self, hops: Sequence[Hop]) -> str:
        run = self._timetable.service.runs[hops[0].run]
        start = cells.clock(run.start if run.start >= 0 else run.start % cells.DAY)
        return self._leg(f"{run.trip.line} at {start}", run.trip.line, hops[0].tail, hops[-1].head)

    def _passages(self, changes: Sequence[Change]) -> dict[Change, str]:
        """Each change's passage. Changes come in the order of their dates, and share a passage where they can."""
        found: dict[Change, str] = {}
        users: dict[tuple[int, int], list[list[Change]]] = {}
        for change in changes:
            passages = users.setdefault((change.tail, change.head), [])
            if earlier := next((each for each in passages if _may_follow(each, change)), None):
                found[change] = found[earlier[0]]
                earlier.append(change)
                continue
            passages.append([change])
            tail, head = self._station[change.tail], self._station[change.head]
            name, wanted = ("change", f"change at {tail}") if tail == head else ("walk", f"walk from {tail} to {head}")
            found[change] = self._leg(wanted, name, change.tail, change.head)
        return found

    def _seats_in_joining_vehicles(self) -> dict[Hop, str]:
        """A passage for each hop in the middle of a run that riders stay seated for.

        They cannot wait in its ride, where they could get off at the stops that it has yet to pass.
        """
        found: dict[Hop, str] = {}
        for hop, following in self._onward.items():
            for onward in following:
                if _joins_later(onward, hop) and onward not in found:
                    name = f"seated for {self.rides[onward.run]} at {self._station[onward.tail]}"
                    found[onward] = self._leg(name, "change", onward.tail, onward.tail)
        return found

    def _target(self, place: Place, held: set[int]) -> str:
        members = [station for station in sorted(place.stations) if station in self._station]
        if len(members) == 1 and members[0] not in held:
            return self._station[members[0]]
        vertex = self._stand_in("to", place, members)
        for station in members:
            self._sinks.setdefault(station, []).append(vertex)
        return vertex

    def _source(self, place: Place) -> str:
        """The walks of late starters leave from a vertex of their own, or riders who pass through could take them."""
        members = [station for station in sorted(place.stations) if station in self._station]
        late_walks = self._changes.get(place, [])
        if len(members) == 1 and not late_walks:
            return self._station[members[0]]
        vertex, tails = self._stand_in("from", place, members), {self._station[station] for station in members}
        self.moves += [move._replace(tail=vertex) for move in self.moves if move.tail in tails]
        self.moves += [Move(vertex, self._passage[walk], walk.date) for walk in late_walks]
        return vertex

    def _stand_in(self, word: str, place: Place, members: Sequence[int]) -> str:
        """One way only, since a vertex that riders could enter and leave would carry them between the stations."""
        vertex = self._vertex(f"{word} {place.name}", members[0] if len(members) == 1 else None)
        if len(members) > 1:
            self._origin.note(f"the vertex {quoted(vertex)} stands for any of the {len(members)} stations of that name")
        return vertex

    def _moves(self) -> Iterator[Move]:
        aboard = {run: hops[0].departure for run, hops in self._timetable.rides.items()}
        for hop, following in self._onward.items():
            entered = (other.run for other in following if not _joins_later(other, hop))
            aboard |= {run: min(hop.arrival, aboard[run]) for run in entered}
        for run, hops in self._timetable.rides.items():
            for hop in hops:
                if hop.arrival > aboard[run]:
                    yield from (Move(self.rides[run], head, hop.arrival) for head in self._after(hop, {hop}))
                if hop.pickup:
                    yield from self._boarding(self._station[hop.tail], hop)
        yield from (Move(self._station[walk.tail], self._passage[walk], 1) for walk in self._changes[None])
        for change, passage in self._passage.items():
            yield Move(passage, self._station[change.head], change.ready)
            if change.date < change.arrival < NEVER:
                yield from (Move(passage, sink, change.arrival) for sink in self._sinks.get(change.head, ()))
            for hop in change.early:
                yield from self._boarding(passage, hop)
        for hop, passage in self._seats.items():
            yield from self._boarding(passage, hop)

    def _through(self, hop: Hop) -> list[Hop]:
        """The hops that follow one directly, but for those that an ordinary change catches too."""
        following = self._timetable.through(hop)
        return [other for other in following if not any(change.catches(other) for change in self._changes[hop])]

    def _boarding(self, tail: str, hop: Hop) -> Iterator[Move]:
        return (Move(tail, head, hop.departure) for head in self._entering(hop, hop.departure, set()))

    def _entering(self, hop: Hop, date: int, seen: set[Hop]) -> Iterator[str]:
        """Where a rider who gets on for a hop can be at that date: on board, or past a journey within the tick."""
        hops = self._timetable.rides[hop.run]
        if date < hops[-1].arrival:
            yield self.rides[hop.run]
        for later in takewhile(lambda later: later.arrival == date, hops[hops.index(hop) :]):
            if later not in seen:
                seen.add(later)
                yield from self._after(later, seen)

    def _after(self, hop: Hop, seen: set[Hop]) -> Iterator[str]:
        """Where a rider who leaves the ride at the end of a hop can be at that date."""
        for change in self._changes[hop]:
            yield self._passage.get(change) or self._station[change.head]
            if change.arrival == change.date:
                yield from self._sinks.get(change.head, ())
        for following in self._onward[hop]:
            if _joins_later(following, hop):
                yield self._seats[following]
            else:
                yield from self._entering(following, hop.arrival, seen)

    def _note(self) -> None:
        stations, rides = set(self._station.values()), set(self.rides.values())
        direct = sum(tail in stations and head in stations for tail, head, _ in self.moves)
        self._origin.count(direct, "journey", "made {} within one tick into edges between stations, without crowding")
        linked = sum(tail in rides and head in rides for tail, head, _ in self.moves)
        self._origin.count(linked, "ride", "joined {} to the next, where riders stay seated or a vehicle waits")


def _changes(timetable: Timetable, trips: Sequence[Riders], keep_all: bool) -> dict[Hop | Place | None, list[Change]]:
    """The changes after each hop. The first walks are under None, or under their source if they start after date 0.

    A walk must lie between a source and a target. No answer depends on any other walk: nobody can get to it, or
    nobody who takes it meets a rider who can arrive.
    """
    starts = {station for trip in trips for station in trip.source.stations}
    ends = {station for trip in trips for station in trip.target.stations}
    outward = Outward(timetable, starts)
    leads, reached = Homeward(outward, ends, NEVER - 1).leads, set(outward.hops)
    found: dict[Hop | Place | None, list[Change]] = {
        None: [walk for walk in timetable.first_walks(starts) if keep_all or leads(walk)]
    }
    for source, date in dict.fromkeys((trip.source, timetable.start_date(trip.start)) for trip in trips):
        if date > 0:
            walks = timetable.first_walks(source.stations, date)
            found.setdefault(source, []).extend(walk for walk in walks if keep_all or leads(walk))
    for hop in timetable.hops:
        found[hop] = [
            change
            for change in timetable.changes(hop)
            if change.head == hop.head or keep_all or (hop in reached and leads(change))
        ]
    return found


def _joins_later(onward: Hop, hop: Hop) -> bool:
    """Whether the riders of a hop must wait for one whose run is under way elsewhere."""
    return onward.call > 0 and onward.departure > hop.arrival


def _plain(change: Change) -> bool:
    """Whether a change is no more than being in the station."""
    return change.tail == change.head and change.ready == change.date


def _may_follow(earlier: Sequence[Change], change: Change) -> bool:
    """Whether a change can use the passage of some earlier ones, with nobody gaining by another's edges.

    Each user may do all that the next may, so waiting in the passage gains nothing. The newcomer must in turn be
    allowed every edge that is still to open.
    """
    return _allows(earlier[-1], change, 0) and all(_allows(change, other, change.date) for other in earlier)


def _allows(one: Change, other: Change, after: int) -> bool:
    """Whether one change allows all that another does after a date."""
    return (
        (other.ready <= after or one.ready <= other.ready)
        and (other.arrival <= after or one.arrival <= other.arrival)
        and all(hop.departure <= after or one.catches(hop) for hop in other.early)
    )
