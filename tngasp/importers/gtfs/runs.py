"""Runs: the journeys that vehicles make on and around one service day."""

from collections import Counter
from typing import NamedTuple

from tngasp.errors import InputError, LimitError, quoted, suggestion
from tngasp.importers import limits
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.calendar import Calendar
from tngasp.importers.gtfs.calls import Calls, StopTimes
from tngasp.importers.gtfs.cells import DAY
from tngasp.importers.gtfs.flaws import Flaws, Span
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.origin import Origin
from tngasp.limits import require

_DAYS = range(-42, 2)  # a time has up to 999 hours, and a window may pass midnight
_RECENT = -3  # trips of these days are read whatever their times, since a clock that wraps hides a trip's length


class FeedTrip(NamedTuple):
    """A row of trips.txt. `line` is the name under which riders know it."""

    key: str
    service: str
    route: str
    block: str
    line: str


class Run(NamedTuple):
    """One vehicle's journey: its calls, `shift` seconds later. `day` counts from the service day."""

    trip: FeedTrip
    calls: Calls
    shift: int
    day: int

    @property
    def start(self) -> int:
        return self.calls.departures[0] + self.shift

    @property
    def end(self) -> int:
        return self.calls.arrivals[-1] + self.shift


class _Trips:
    """trips.txt, with the names of routes.txt and the departures of frequencies.txt."""

    def __init__(self, feed: Feed, flaws: Flaws) -> None:
        self.rows: dict[str, FeedTrip] = {}
        self.starts: dict[str, list[range]] = {}
        self.flawed: dict[str, str] = {}
        self.services: dict[str, set[str]] = {}  # a flawed trip may have several
        self.unscheduled: set[str] = set()  # the trips whose headways cannot be read
        self._lines = _lines(feed, flaws)
        feed.read("trips", ("trip_id", "service_id"), ("route_id", "block_id", "trip_short_name"), self._add, self._bad)
        if "frequencies" in feed:
            columns = ("trip_id", "start_time", "end_time", "headway_secs")
            feed.read("frequencies", columns, (), self._headway, self._bad_headway)

    def _add(self, key: str, service: str, route: str, block: str, number: str) -> None:
        line = f"{self._lines.get(route) or route or key} {number}".strip()
        cells.enter(self.rows, key, FeedTrip(key, service, route, block, line), f"the trip {quoted(key)}")

    def _bad(self, row: list[str], message: str) -> None:
        key, service, *_ = row
        first = self.rows.setdefault(key, FeedTrip(key, service, "", "", key))
        self.services.setdefault(key, {first.service}).add(service)
        self.flawed.setdefault(key, message)

    def _headway(self, key: str, start: str, end: str, headway: str) -> None:
        """No vehicle leaves at an end_time."""
        first, last = cells.seconds(start), cells.seconds(end)
        last = last + DAY if last < first else max(last, first + 1)
        self.starts.setdefault(key, []).append(range(first, last, cells.whole("headway_secs", headway, 1)))

    def _bad_headway(self, row: list[str], message: str) -> None:
        self.flawed.setdefault(row[0], message)
        self.unscheduled.add(row[0])

    def size(self, key: str) -> int:
        """A trip's runs in a day."""
        return sum(map(len, self.starts[key])) if key in self.starts else 1

    def latest_start(self, key: str) -> int:
        """The last departure of a trip with headways, or else 0."""
        return max((span[-1] for span in self.starts.get(key, ()) if span), default=0)

    def extent(self, key: str, span: Span) -> Span:
        """From the start of a trip's first run to the end of its last, given the span of its stop times."""
        length = span[1] - span[0]
        if key in self.unscheduled:
            return 0, max(DAY, self.latest_start(key)) + length
        if key in self.starts:
            return min(starts.start for starts in self.starts[key]), self.latest_start(key) + length
        return span


def _lines(feed: Feed, flaws: Flaws) -> dict[str, str]:
    """Each route's name. Only names come from routes.txt, so no flaw in it can touch the game."""
    lines: dict[str, str] = {}

    def add(key: str, short: str, long: str) -> None:
        lines[key] = short or long

    try:
        if "routes" in feed:
            names = ("route_short_name", "route_long_name")
            feed.read("routes", ("route_id",), names, add, lambda _, message: flaws.add(message))
    except LimitError:
        raise
    except InputError as error:
        flaws.add(str(error))
    return lines


def read_runs(feed: Feed, stations: Stations, day: int | None, flaws: Flaws, origin: Origin) -> tuple[int, list[Run]]:
    """The service day, which is the busiest unless given, and the runs on and around it."""
    calendar, trips = Calendar(feed), _Trips(feed, flaws)
    sizes: Counter[str] = Counter()
    for trip in trips.rows.values():
        sizes[trip.service] += trips.size(trip.key)
    busiest = calendar.busiest(sizes)
    origin.note(f"service day: {cells.day_text(day or busiest)}" + ("" if day else ", the feed's busiest"))
    day = day or busiest
    if lost := [trip.service for trip in trips.rows.values() if trip.service not in calendar.services]:
        example = f"{quoted(lost[0])}.{suggestion(lost[0], calendar.services)}"
        origin.count(len(lost), "trip", f"dropped {{}} whose service is in no calendar, such as {example}")
    days = _days(calendar, trips, day)
    recent = {key: None for key, found in days.items() if max(found, default=_RECENT - 1) >= _RECENT}
    earlier = {key: -max(found) * DAY - trips.latest_start(key) for key, found in days.items() if found}
    stop_times = StopTimes(feed, stations, trips.rows, recent, earlier)
    stop_times.note(origin)
    runs = _runs(trips, stop_times, days, flaws, origin)
    for message in (*calendar.flaws.values(), *trips.flawed.values(), *stop_times.flawed.values()):
        flaws.add(message)
    if not any(run.day <= 0 for run in runs):
        flaws.refuse(0, DAY)
        if any(0 in found for found in days.values()):
            raise InputError("no trip of that day has two stops with times in stop_times.txt")
        raise InputError(f"no trip runs on {cells.day_text(day)}. The feed's busiest day is {cells.day_text(busiest)}.")
    return day, runs


def _days(calendar: Calendar, trips: _Trips, day: int) -> dict[str, dict[int, str]]:
    """The days around the service day on which each trip runs or may run, each with the flaw that leaves it open."""
    by_service: dict[str, dict[int, str]] = {}
    for service in {trip.service for trip in trips.rows.values()}.union(*trips.services.values()):
        doubts = {k: calendar.doubt(service, day + k) for k in _DAYS}
        by_service[service] = {k: doubt for k, doubt in doubts.items() if doubt or calendar.runs(service, day + k)}
    days = {key: by_service[trip.service] for key, trip in trips.rows.items()}
    for key, services in trips.services.items():
        days[key] = {k: "" for service in services for k in by_service[service]}
    return days


def _runs(
    trips: _Trips, stop_times: StopTimes, days: dict[str, dict[int, str]], flaws: Flaws, origin: Origin
) -> list[Run]:
    tally: Counter[str] = Counter()
    runs: list[Run] = []
    for key in list(stop_times.rows):
        mended = tally if 0 in days[key] else Counter()
        calls, span = stop_times.take(key, mended)
        first, last = trips.extent(key, span)
        for k, doubt in days[key].items():
            if last + k * DAY < 0:
                continue
            if flaw := trips.flawed.get(key) or stop_times.flawed.get(key) or doubt:
                flaws.add(flaw, [(first + k * DAY, last + k * DAY)])
            elif calls:
                require("the number of runs", len(runs) + trips.size(key), limits.TABLE_ROWS)
                starts = sorted({start for starts in trips.starts.get(key, [[first]]) for start in starts})
                around = (Run(trips.rows[key], calls, start - span[0] + k * DAY, k) for start in starts)
                runs += [run for run in around if run.end >= 0]
        mended["headway"] += trips.size(key) if calls and key in trips.starts else 0
    origin.count(tally["headway"], "departure", "expanded headways into {}")
    origin.count(tally["blank"], "blank stop time", "interpolated {} by distance")
    origin.count(tally["wrapped"], "trip", "added 24 hours where the times of {} wrap at midnight")
    origin.count(tally["early"], "time", "moved {} up to the one before, so that no duration is negative")
    origin.count(tally["loose"], "stop time", "dropped {} before a trip's first time or after its last")
    return runs
