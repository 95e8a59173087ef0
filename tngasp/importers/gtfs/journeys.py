"""The journeys that a timetable allows, found by scanning its hops in the order of their dates."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import groupby, takewhile

from tngasp.importers.gtfs.places import Place
from tngasp.importers.gtfs.riders import Riders
from tngasp.importers.gtfs.timetable import Change, Hop, Timetable
from tngasp.importers.gtfs.walks import NEVER


def _scan(hops: Iterable[Hop], take: Callable[[Hop], bool]) -> None:
    """Offer each hop until it is taken, or nothing more of its date is: one run can lead to another within a tick."""
    for _, group in groupby(hops, key=lambda hop: hop.departure):
        left = list(group)
        while len(left) > len(left := [hop for hop in left if not take(hop)]):
            pass


class Outward:
    """The hops that a rider from some stations can be on, and the first date at which it can be in each station.

    With `targets`, the scan stops once no hop can reach one of them sooner, and so tells only of those.
    """

    def __init__(
        self, timetable: Timetable, sources: Collection[int], start_date: int = 0, targets: Collection[Place] = ()
    ) -> None:
        self.timetable = timetable
        self.hops: list[Hop] = []
        self._arrivals = dict.fromkeys(sources, start_date)
        self._ready = dict.fromkeys(sources, start_date)
        self._caught: set[Hop] = set()
        self._boarded: dict[int, int] = {}  # a run's first call with the rider on board
        for change in timetable.first_walks(sources, start_date):
            self._make(change)
        hops: Iterable[Hop] = timetable.hops[bisect_left(timetable.hops, (start_date + 1,)) :]
        if targets:
            hops = takewhile(lambda hop: any(hop.departure < self.arrival(each.stations) for each in targets), hops)
        _scan(hops, self._ride)
        self.hops.sort()

    def _ride(self, hop: Hop) -> bool:
        waiting = hop.pickup and self._ready.get(hop.tail, NEVER) < hop.departure
        if not waiting and self._boarded.get(hop.run, NEVER) > hop.call and hop not in self._caught:
            return False
        self._boarded[hop.run] = min(hop.call, self._boarded.get(hop.run, NEVER))
        self.hops.append(hop)
        self._caught.update(self.timetable.through(hop))
        for change in self.timetable.changes(hop, lambda station: self._may_gain(station, hop.arrival)):
            self._make(change)
        return True

    def _may_gain(self, station: int, date: int) -> bool:
        return self._ready.get(station, NEVER) > date or self._arrivals[station] > date

    def _make(self, change: Change) -> None:
        self._arrivals[change.head] = min(change.arrival, self._arrivals.get(change.head, NEVER))
        self._ready[change.head] = min(change.ready, self._ready.get(change.head, NEVER))
        self._caught.update(change.early)

    def arrival(self, targets: Collection[int]) -> int:
        """The first date at which a journey can end in one of some stations, or NEVER."""
        return min(self._arrivals.get(target, NEVER) for target in targets)


class Homeward:
    """Of the hops that a rider can be on, those from which it can reach one of some stations by a date."""

    def __init__(self, outward: Outward, targets: Collection[int], deadline: int) -> None:
        self._timetable, self._targets, self._deadline = outward.timetable, targets, deadline
        self.hops: set[Hop] = set()
        self._latest: dict[int, int] = {}  # a station's last departure that leads there
        self._leading: dict[int, int] = {}  # a run's last call that does
        _scan((hop for hop in reversed(outward.hops) if hop.arrival <= deadline), self._ride)

    def _ride(self, hop: Hop) -> bool:
        changes = self._timetable.changes(hop, lambda station: station in self._latest or station in self._targets)
        on_board = self._leading.get(hop.run, -1) > hop.call or not self.hops.isdisjoint(self._timetable.through(hop))
        if not on_board and not any(map(self.leads, changes)):
            return False
        self._leading[hop.run] = max(hop.call, self._leading.get(hop.run, -1))
        self.hops.add(hop)
        if hop.pickup:
            self._latest.setdefault(hop.tail, hop.departure)
        return True

    def leads(self, change: Change) -> bool:
        """Whether a change is on the way there."""
        there = change.head in self._targets and change.arrival <= self._deadline
        return there or self._latest.get(change.head, -1) > change.ready or not self.hops.isdisjoint(change.early)


def by_start(timetable: Timetable, trips: Sequence[Riders]) -> dict[tuple[frozenset[int], int], list[Riders]]:
    """The trips that start in the same stations at the same date, which one scan serves."""
    groups: dict[tuple[frozenset[int], int], list[Riders]] = {}
    for trip in trips:
        groups.setdefault((trip.source.stations, timetable.start_date(trip.start)), []).append(trip)
    return groups


def arrivals(timetable: Timetable, trips: Sequence[Riders]) -> dict[Riders, int]:
    """The first date at which each trip can end, or NEVER."""
    found: dict[Riders, int] = {}
    for (sources, date), group in by_start(timetable, trips).items():
        scan = Outward(timetable, sources, date, {trip.target for trip in group})
        found |= {trip: scan.arrival(trip.target.stations) for trip in group}
    return found


def busy_trips(timetable: Timetable, most: int) -> list[tuple[int, int]]:
    """Long trips with many direct rides, all to one station, so that riders have choices and meet."""
    inflow: Counter[int] = Counter()
    for hops in timetable.rides.values():
        boarded: set[int] = set()
        for hop in hops:
            boarded.update([hop.tail] * hop.pickup)
            inflow[hop.head] += hop.drop_off * (len(boarded) - (hop.head in boarded))
    if not +inflow:
        return []
    [(target, _)] = inflow.most_common(1)
    riding: Counter[int] = Counter()
    for hops in timetable.rides.values():
        there = None
        for hop in reversed(hops):
            if hop.head == target and hop.drop_off:
                there = hop.arrival
            if there is not None and hop.pickup and hop.tail != target:
                riding[hop.tail] += there - hop.departure + 1
    return [(source, target) for source, _ in riding.most_common(most)]
