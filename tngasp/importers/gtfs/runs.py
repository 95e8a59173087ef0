"""Runs: the journeys that vehicles make on and around one service day."""

from collections import Counter
from functools import cache
from typing import NamedTuple

from tngasp.errors import InputError, quoted, suggestion
from tngasp.importers import limits
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.calendar import Calendar
from tngasp.importers.gtfs.calls import Calls, StopTimes
from tngasp.importers.gtfs.cells import DAY, LATEST
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.gtfs.trips import FeedTrip, FeedTrips
from tngasp.importers.origin import Origin
from tngasp.limits import require

_DAYS = range(-43, 4)  # a time has up to 999 hours, a window may pass midnight, and zones lie up to 26 hours apart
_RECENT = -3  # trips of these days are read whatever their times, since a clock that wraps hides a trip's length


class _Day(NamedTuple):
    """A day on which a trip runs or may run: the time from which its times count, and the flaw that leaves it open."""

    shift: int
    doubt: str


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


def read_runs(
    feed: Feed, stations: Stations, trips: FeedTrips, day: int | None, flaws: Flaws, origin: Origin
) -> tuple[int, list[Run]]:
    """The service day, which is the busiest unless given, and the runs on and around it."""
    calendar = Calendar(feed)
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
    earlier = {key: -found[max(found)].shift - trips.latest_start(key) for key, found in days.items() if found}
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


def _days(calendar: Calendar, trips: FeedTrips, day: int) -> dict[str, dict[int, _Day]]:
    """The days on which each trip runs or may run, counted from the service day, up to the end of any window."""
    shifts = trips.zones.shifts(day, _DAYS)

    @cache
    def running(service: str, zone: str) -> dict[int, _Day]:
        days = {k: _Day(shift, calendar.doubt(service, day + k)) for k, shift in shifts[zone].items() if shift < LATEST}
        return {k: each for k, each in days.items() if each.doubt or calendar.runs(service, day + k)}

    found = {key: running(trip.service, trip.zone) for key, trip in trips.rows.items()}
    for key, services in trips.services.items():
        found[key] = {k: each for service in services for k, each in running(service, trips.rows[key].zone).items()}
    return found


def _runs(
    trips: FeedTrips, stop_times: StopTimes, days: dict[str, dict[int, _Day]], flaws: Flaws, origin: Origin
) -> list[Run]:
    tally: Counter[str] = Counter()
    runs: list[Run] = []
    for key in list(stop_times.rows):
        mended = tally if 0 in days[key] else Counter()
        calls, span = stop_times.take(key, mended)
        first, last = trips.extent(key, span)
        for k, (shift, doubt) in days[key].items():
            if last + shift < 0:
                continue
            if flaw := trips.flawed.get(key) or stop_times.flawed.get(key) or doubt:
                flaws.add(flaw, [(first + shift, last + shift)])
            elif calls:
                require("the number of runs", len(runs) + trips.size(key), limits.TABLE_ROWS)
                starts = sorted({start for starts in trips.starts.get(key, [[first]]) for start in starts})
                around = (Run(trips.rows[key], calls, start - span[0] + shift, k) for start in starts)
                runs += [run for run in around if run.end >= 0]
        mended["headway"] += trips.size(key) if calls and key in trips.starts else 0
    origin.count(tally["headway"], "departure", "expanded headways into {}")
    origin.count(tally["blank"], "blank stop time", "interpolated {} by distance")
    origin.count(tally["wrapped"], "trip", "added 24 hours where the times of {} wrap at midnight")
    origin.count(tally["early"], "time", "moved {} up to the one before, so that no duration is negative")
    origin.count(tally["loose"], "stop time", "dropped {} before a trip's first time or after its last")
    return runs
