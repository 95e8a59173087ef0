"""Choosing the window and the tick of a timetable."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from tngasp.errors import InputError, located, quoted
from tngasp.importers.gtfs.cells import DAY, HOUR, LATEST, clock, seconds
from tngasp.importers.gtfs.journeys import arrivals, busy_trips
from tngasp.importers.gtfs.riders import Riders
from tngasp.importers.gtfs.runs import Run
from tngasp.importers.gtfs.timetable import Service, Timetable
from tngasp.importers.gtfs.walks import NEVER
from tngasp.importers.origin import SHOWN, Origin
from tngasp.limits import DATE, require
from tngasp.model.fields import spelled

USUAL_LENGTH = 2 * HOUR
USUAL_TICKS = 60

Window = tuple[int, int]
Trips = Sequence[Riders]


def parse_window(text: str) -> Window:
    """The seconds at the ends of "07:00-09:00". A lone start lasts two hours, and "23:00-01:00" passes midnight."""
    parts = [part.strip() for part in re.split(r"-|–|\.\.|to|,", spelled(text), maxsplit=1)]
    with located(f'the window {quoted(text)} should look like "07:00-09:00"'):
        start, *rest = [seconds(f"{part}:00" if part.isdecimal() else part) for part in parts]
    end = rest[0] if rest else start + USUAL_LENGTH
    end += DAY * (end < start)
    if not start < end <= LATEST:
        raise InputError(f"the window {quoted(text)} must end after it starts, and by 48:00")
    return start, end


def choose(service: Service, window: Window | None, tick: int | None, trips: Trips) -> Timetable:
    """The first timetable that serves the trips, or that has any ride if there are none.

    What the user left open is tried in order: short and busy windows first, and the usual tick before one minute.
    """
    own = [run for run in service.runs if run.day == 0] or [run for run in service.runs if run.day < 0]
    first, last = max(0, min(run.start for run in own)), max(run.end for run in own)
    _require_within(window, trips)
    timed = [trip.start for trip in trips if trip.start is not None]
    if window:
        whole, tried = window, [window]
    elif timed:
        tried = _covering_windows(timed, last)
        whole = tried[-1]
    else:
        whole = first // HOUR * HOUR, max(last, first + 60)
        tried = list(_usual_windows(own, *whole))
    finest = None
    for start, end in tried:
        for step in [tick] if tick else sorted({math.ceil((end - start) / USUAL_TICKS / 60) * 60, 60}, reverse=True):
            require("the last date", (end - start) // step + 1, DATE)
            if not _fault(timetable := Timetable(service, start, end, step), trips):
                return timetable
        # One look at the whole day saves trying every window for a trip that none can serve.
        finest = finest or (timetable if window else Timetable(service, *whole, tick or 60))
        if _fault(finest, trips):
            break
    finest = finest or Timetable(service, *whole, tick or 60)
    if not (cause := _fault(finest, trips)):
        return finest
    unrounded = _fault(Timetable(service, *whole, 1), trips)  # it may be another trip's
    cause = f"{unrounded or cause} between {clock(whole[0])} and {clock(whole[1])}"
    if not unrounded:
        tight = "a start or a change" if timed else "a change"
        raise InputError(f"{cause}, since {tight} falls within one tick. Give a --tick under {finest.tick / 60:g}.")
    cures = ["--window"] * bool(window) + ["--date"] + ["a longer --walk"] * bool(trips and finest.hops)
    if timed:
        cures.insert(0, "start")
    raise InputError(
        f"{cause}. That day's service is from {clock(first)} to {clock(last)}. Try another {' or '.join(cures)}."
    )


def _require_within(window: Window | None, trips: Trips) -> None:
    """Refuse a start outside the window, or after every window."""
    start, end = window or (0, LATEST)
    for trip in trips:
        if trip.start is not None and not start <= trip.start < end:
            if window:
                cause = f"is outside the window {clock(start)}-{clock(end)}. Widen --window, or leave it out."
            else:
                cause = f"is too late. It must be before {clock(LATEST)}."
            raise InputError(trip.located(f"the start {clock(trip.start)} {cause}"))


def _fault(timetable: Timetable, trips: Trips) -> str:
    if not timetable.hops or (not trips and not busy_trips(timetable, 1)):
        idle = "no vehicle takes riders from one station to another"
        return trips[0].located(idle) if trips else idle
    dates = arrivals(timetable, trips)
    stuck = [trip for trip in trips if dates[trip] == NEVER]
    return stuck[0].located(f"no rides lead {stuck[0].text}") if stuck else ""


def keep_connections(timetable: Timetable, trips: Trips, fixed: bool, origin: Origin) -> Timetable:
    """Halve a tick that is not fixed, down to a minute, if that lets the trips arrive as early as the feed does."""
    service, start, end = timetable.service, timetable.start, timetable.end
    soonest = {trip: start + date - 1 for trip, date in arrivals(Timetable(service, start, end, 1), trips).items()}
    # A last walk takes a tick of its own, however short it is.
    targets = {trip.target for trip in trips}
    slack = {target: int(any(map(service.transfers.has_neighbours, target.stations))) for target in targets}

    def late(rounded: Timetable) -> list[tuple[Riders, int]]:
        """The trips that rounding holds up, each with the date of its arrival."""
        dates = arrivals(rounded, trips)
        return [(trip, dates[trip]) for trip in trips if dates[trip] > rounded.date(soonest[trip]) + slack[trip.target]]

    lost = late(finer := timetable)
    while lost and not fixed and finer.tick > 60:
        finer = Timetable(service, start, end, finer.tick // 120 * 60)
        left = late(finer)
        if len(left) < len(lost) and all(date < NEVER for _, date in left):
            origin.note(f"shortened the tick to {finer.tick / 60:g} min, to keep a connection {lost[0][0].text}")
            timetable, lost = finer, left
    _warn_of_lost([(trip, start + (date - 1) * timetable.tick, soonest[trip]) for trip, date in lost], origin)
    return timetable


def _warn_of_lost(lost: Sequence[tuple[Riders, int, int]], origin: Origin) -> None:
    """Warn of trips that end later than in the feed. Each comes with its time in the game and in the feed."""
    more_rows = []
    for k, (trip, rounded, true) in enumerate(lost):
        if trip.row and k >= SHOWN:
            more_rows.append(trip.row.number)
            continue
        what = "a change" if trip.start is None else "a departure or a change"
        row = f" (row {trip.row.number})" if trip.row else ""
        origin.note(
            f"warning: {what} within one tick is lost, so the trip {trip.text}{row} ends at {clock(rounded)} at best, "
            f"and not at {clock(true)}. A shorter --tick keeps it."
        )
    origin.rows(more_rows, "warning: the same goes for {}")


def _covering_windows(starts: Sequence[int], last: int) -> list[Window]:
    """Windows from the first start until two hours after the last, and then ever longer, until the service ends."""
    opening, latest, length = min(starts) // 60 * 60, math.ceil(max(starts) / 60) * 60, USUAL_LENGTH
    found = [(opening, min(latest + length, LATEST))]
    while found[-1][1] < min(last, LATEST):
        length *= 2
        found.append((opening, min(latest + length, last, LATEST)))
    return found


def _usual_windows(runs: Sequence[Run], first: int, last: int) -> Iterator[Window]:
    """Windows of two hours, those in which most runs set out first, and then ever longer ones."""
    departures = Counter(run.start // HOUR for run in runs)
    length = USUAL_LENGTH
    while True:
        hours = length // HOUR
        starts = [start for start in range(first, last, length // 2) if departures[start // HOUR] or start == first]
        for start in sorted(starts, key=lambda start: -sum(departures[start // HOUR + k] for k in range(hours))):
            yield start, start + length
        if first + length >= last:
            return
        length *= 2
