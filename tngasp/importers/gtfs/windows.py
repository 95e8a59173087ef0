"""Choosing the window and the tick of a timetable."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from tngasp.errors import InputError, located, quoted
from tngasp.importers.gtfs.cells import DAY, HOUR, clock, seconds
from tngasp.importers.gtfs.journeys import Ends, arrival, busy_trips
from tngasp.importers.gtfs.runs import Run
from tngasp.importers.gtfs.timetable import Service, Timetable
from tngasp.importers.gtfs.transfers import NEVER
from tngasp.importers.origin import Origin
from tngasp.limits import DATE, require

USUAL_LENGTH = 2 * HOUR
USUAL_TICKS = 60

Window = tuple[int, int]
Trips = Sequence[tuple[str, Ends]]  # each with the words that describe it


def parse_window(text: str) -> Window:
    """The seconds at the ends of "07:00-09:00". A lone start lasts two hours, and "23:00-01:00" passes midnight."""
    parts = [part.strip() for part in re.split(r"-|–|\.\.|to|,", str(text), maxsplit=1)]
    with located(f'the window {quoted(text)} should look like "07:00-09:00"'):
        start, *rest = [seconds(f"{part}:00" if part.isdecimal() else part) for part in parts]
    end = rest[0] if rest else start + USUAL_LENGTH
    end += DAY * (end < start)
    if not start < end <= 2 * DAY:
        raise InputError(f"the window {quoted(text)} must end after it starts, and by 48:00")
    return start, end


def choose(service: Service, window: Window | None, tick: int | None, trips: Trips) -> Timetable:
    """The first timetable that serves the trips, or that has any ride if there are none.

    What the user left open is tried in order: short and busy windows first, and the usual tick before one minute.
    """
    own = [run for run in service.runs if run.day == 0] or [run for run in service.runs if run.day < 0]
    first, last = max(0, min(run.start for run in own)), max(run.end for run in own)
    whole = window or (first // HOUR * HOUR, max(last, first + 60))
    finest = None
    for start, end in [window] if window else _usual_windows(own, *whole):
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
    cause += f" between {clock(whole[0])} and {clock(whole[1])}"
    if not _fault(Timetable(service, *whole, 1), trips):
        raise InputError(f"{cause}, since a change falls within one tick. Give a --tick under {finest.tick / 60:g}.")
    cures = ["--window"] * bool(window) + ["--date"] + ["a longer --walk"] * bool(trips and finest.hops)
    raise InputError(
        f"{cause}. That day's service is from {clock(first)} to {clock(last)}. Try another {' or '.join(cures)}."
    )


def _fault(timetable: Timetable, trips: Trips) -> str:
    if not timetable.hops or (not trips and not busy_trips(timetable, 1)):
        return "no vehicle takes riders from one station to another"
    return next((f"no rides lead {text}" for text, ends in trips if arrival(timetable, ends) == NEVER), "")


def keep_connections(timetable: Timetable, trips: Trips, fixed: bool, origin: Origin) -> Timetable:
    """Halve a tick that is not fixed, down to a minute, if that lets the trips arrive as early as the feed does."""
    service, start, end = timetable.service, timetable.start, timetable.end
    exact = Timetable(service, start, end, 1)
    soonest = {ends: start + arrival(exact, ends) - 1 for _, ends in trips}

    def late(rounded: Timetable) -> list[tuple[str, Ends]]:
        # A last walk takes a tick of its own, however short it is.
        slack = {ends: any(map(service.transfers.has_neighbours, ends[1])) for ends in soonest}
        return [trip for trip in trips if arrival(rounded, trip[1]) > rounded.date(soonest[trip[1]]) + slack[trip[1]]]

    lost = late(finer := timetable)
    while lost and not fixed and finer.tick > 60:
        finer = Timetable(service, start, end, finer.tick // 120 * 60)
        if not _fault(finer, trips) and len(left := late(finer)) < len(lost):
            origin.note(f"shortened the tick to {finer.tick / 60:g} min, to keep a connection {lost[0][0]}")
            timetable, lost = finer, left
    for text, ends in lost:
        rounded = start + (arrival(timetable, ends) - 1) * timetable.tick
        origin.note(
            f"warning: a change within one tick is lost, so the trip {text} ends at {clock(rounded)} at best, "
            f"and not at {clock(soonest[ends])}. A shorter --tick keeps it."
        )
    return timetable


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
