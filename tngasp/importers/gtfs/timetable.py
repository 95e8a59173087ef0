"""The runs within a window of time, as hops between stations at whole dates, and the changes between them."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from tngasp.errors import located
from tngasp.importers import limits
from tngasp.importers.gtfs.blocks import Call
from tngasp.importers.gtfs.calls import NO_DROP_OFF, NO_PICKUP
from tngasp.importers.gtfs.runs import Run
from tngasp.importers.gtfs.transfers import Transfers, Way
from tngasp.importers.gtfs.trips import FeedTrip
from tngasp.importers.gtfs.walks import NEVER
from tngasp.importers.gtfs.zones import Zones
from tngasp.importers.ticks import ticks_until
from tngasp.limits import require


class Service(NamedTuple):
    """All that runs on and around a day, how riders change, and where they may stay seated."""

    day: int
    zones: Zones
    runs: Sequence[Run]
    transfers: Transfers
    continuations: Mapping[Call, Sequence[Call]]


class Hop(NamedTuple):
    """A run's move from one station to the next. Sorting keeps each run's hops in order."""

    departure: int
    run: int
    call: int
    arrival: int
    tail: int
    head: int
    pickup: bool
    drop_off: bool


class Change(NamedTuple):
    """What the station `head` offers a rider who is on foot in `tail` at `date`.

    A journey can end there at `arrival`. The rider may board any hop that leaves it after `ready`, and of the others
    those in `early`.
    """

    date: int
    tail: int
    head: int
    arrival: int
    ready: int
    early: tuple[Hop, ...]

    def catches(self, hop: Hop) -> bool:
        """Whether the rider may board a hop."""
        return hop.pickup and hop.tail == self.head and (hop.departure > self.ready or hop in self.early)


class Timetable:
    """The hops that lie wholly between `start` and `end`, in seconds. The tick that begins at `start` is date 1.

    Arrivals and departures are rounded alike. A change is judged in seconds, and also needs a later date. So rounding
    can lose a tight connection, but never makes one that the feed does not have.
    """

    def __init__(self, service: Service, start: int, end: int, tick: int, only: Iterable[Hop] | None = None) -> None:
        self.service, self.start, self.end, self.tick = service, start, end, tick
        self.last = self.date(end)
        self.hops = sorted(self._within() if only is None else only)

    def date(self, time: int) -> int:
        """The tick that holds a time."""
        return (time - self.start) // self.tick + 1

    def start_date(self, time: int | None) -> int:
        """The date at which a rider is in its station, if it may set out at a time, or else as the window opens.

        A move has the date after that, so the rider can take exactly the moves whose ticks begin at its time or later.
        """
        return 0 if time is None else ticks_until(time - self.start, self.tick)

    def keeping(self, hops: Iterable[Hop]) -> "Timetable":
        """The same window with only some of its hops."""
        return Timetable(self.service, self.start, self.end, self.tick, hops)

    def _within(self) -> list[Hop]:
        hops: list[Hop] = []
        for number, (_, (_, stations, arrivals, departures, bans), shift, _) in enumerate(self.service.runs):
            early, late = self.start - shift, self.end - shift
            if departures[0] <= late and arrivals[-1] >= early:
                hops += [
                    Hop(
                        (departures[k] - early) // self.tick + 1,
                        number,
                        k,
                        (arrivals[k + 1] - early) // self.tick + 1,
                        stations[k],
                        stations[k + 1],
                        not bans[k] & NO_PICKUP,
                        not bans[k + 1] & NO_DROP_OFF,
                    )
                    for k in range(len(stations) - 1)
                    if early <= departures[k] and arrivals[k + 1] <= late
                ]
                with located("the window is too long for this feed"):
                    require("the number of hops between stops", len(hops), limits.HOPS)
        return hops

    @cached_property
    def rides(self) -> dict[int, list[Hop]]:
        """Each run's hops, in order."""
        found: dict[int, list[Hop]] = {}
        for hop in self.hops:
            found.setdefault(hop.run, []).append(hop)
        return found

    @cached_property
    def _boardings(self) -> dict[int, list[Hop]]:
        found: dict[int, list[Hop]] = {}
        for hop in self.hops:
            if hop.pickup:
                found.setdefault(hop.tail, []).append(hop)
        return found

    def _leaving(self, station: int, first: int, last: int) -> list[Hop]:
        """The hops that riders may board in a station from one date to another."""
        hops = self._boardings.get(station, [])
        return hops[bisect_left(hops, (first,)) : bisect_left(hops, (last + 1,))]

    def end_of(self, hop: Hop) -> tuple[str, FeedTrip, int]:
        """The stop, the trip and the time of a hop's arrival."""
        trip, calls, shift, _ = self.service.runs[hop.run]
        return calls.stops[hop.call + 1], trip, calls.arrivals[hop.call + 1] + shift

    def _start_of(self, hop: Hop) -> tuple[str, FeedTrip, int]:
        trip, calls, shift, _ = self.service.runs[hop.run]
        return calls.stops[hop.call], trip, calls.departures[hop.call] + shift

    def changes(self, hop: Hop, wanted: Callable[[int], bool] = lambda _: True) -> Iterator[Change]:
        """What each wanted station in reach offers a rider who gets off at the end of a hop."""
        transfers = self.service.transfers
        stop, trip, time = self.end_of(hop)

        def made(onward: Hop) -> bool:
            there, other, leaves = self._start_of(onward)
            stays = (onward.run, onward.call) == (hop.run, hop.call + 1) and onward.tail == hop.head
            return stays or time + transfers.change(stop, trip, there, other) <= leaves

        for station, way in transfers.ways(stop).items() if hop.drop_off else ():
            if wanted(station):
                yield self._change(hop.arrival, time, hop.head, station, way, made)

    def first_walks(self, sources: Collection[int], start_date: int = 0) -> Iterator[Change]:
        """What each other station in reach offers a rider who sets out on foot as soon as it has started."""
        transfers, time = self.service.transfers, self.start + start_date * self.tick
        for source in sorted(sources):
            stops = transfers.stations.members[source]

            def made(onward: Hop, stops: list[str] = stops) -> bool:
                there, _, leaves = self._start_of(onward)
                return any(time + transfers.walk(stop, there) <= leaves for stop in stops)

            ways: dict[int, Way] = {}
            for station, way in (entry for stop in stops for entry in transfers.ways(stop).items()):
                ways[station] = min(way, ways.get(station, way))
            for station, way in ways.items():
                if station != source and way.walk < NEVER:
                    yield self._change(start_date + 1, time, source, station, way, made)

    def _change(self, date: int, time: int, tail: int, head: int, way: Way, made: Callable[[Hop], bool]) -> Change:
        if tail == head:
            arrival = date
        else:
            arrival = max(date + 1, self.date(time + way.walk)) if time + way.walk <= self.end else NEVER
        # The departures that are in doubt, and any that the walk's last tick would miss.
        ready = arrival if arrival < NEVER else date + 1
        close = self._leaving(head, date + 1, max(ready, self.date(time + way.longest)))
        caught = [hop for hop in close if made(hop)]
        ready = max([ready, *(hop.departure for hop in set(close).difference(caught))])
        return Change(date, tail, head, arrival, ready, tuple(hop for hop in caught if hop.departure <= ready))

    def through(self, hop: Hop) -> Iterator[Hop]:
        """The hops that follow one with no tick in a station: in the same vehicle, or in one that waits for it."""
        transfers = self.service.transfers
        for run, call in self.service.continuations.get(Call(hop.run, hop.call + 1), ()):
            yield from (onward for onward in self.rides.get(run, ()) if onward.call == call)
        if transfers.any_timed and hop.drop_off:
            stop, trip, time = self.end_of(hop)
            for station in transfers.ways(stop):
                for onward in self._leaving(station, hop.arrival, hop.arrival):
                    there, other, leaves = self._start_of(onward)
                    if onward.run != hop.run and time <= leaves and transfers.timed(stop, trip, there, other):
                        yield onward
