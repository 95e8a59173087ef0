"""Calls: the rows of stop_times.txt, put in order and completed, so that a trip has a time at every stop."""

import math
from array import array
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import accumulate, pairwise
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.cells import DAY
from tngasp.importers.gtfs.flaws import Span
from tngasp.importers.gtfs.stations import Position, Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.origin import Origin

NO_PICKUP, NO_DROP_OFF = 1, 2

_BLANK = -1
_WIDTH = 6  # the numbers kept for a stop time: sequence, stop, arrival, departure, bans, distance
_COLUMNS = ("stop_id", "arrival_time", "departure_time", "pickup_type", "drop_off_type", "shape_dist_traveled")
_ON_DEMAND = ("start_pickup_drop_off_window", "end_pickup_drop_off_window", "location_id", "location_group_id")


class Calls(NamedTuple):
    """A trip's stop times in order. Times are seconds, and never fall."""

    stops: Sequence[str]
    stations: Sequence[int]
    arrivals: Sequence[int]
    departures: Sequence[int]
    bans: Sequence[int]


class StopTimes:
    """The rows of the wanted trips, packed, since a city has millions and they may come in any order.

    `earlier` has trips of earlier days, each with the time past which it is wanted too. Such trips are rare, so
    their rows are kept only in a second reading.
    """

    def __init__(
        self,
        feed: Feed,
        stations: Stations,
        known: Collection[str],
        wanted: Collection[str],
        earlier: Mapping[str, int],
    ) -> None:
        self._stations, self._known, self._earlier = stations, known, earlier
        self._keys = list(stations.stops)
        self._numbers = {key: number for number, key in enumerate(self._keys)}
        self.flawed: dict[str, str] = {}
        self._long: dict[str, None] = {}
        self._read(feed, wanted)
        if self._long:
            self._read(feed, [*wanted, *self._long])
        if not self._tally["known"] and self._tally["unknown"]:
            raise InputError(f"no row of stop_times.txt has a trip and a stop that the feed defines: see {self._stray}")
        if not self._tally["known"] and self._tally["on demand"]:
            raise InputError("all its service is on demand, and a game needs fixed times")

    def _read(self, feed: Feed, wanted: Collection[str]) -> None:
        self.rows: dict[str, array[float]] = {trip: array("d") for trip in wanted}
        self._tally: Counter[str] = Counter()
        self._stray = ""
        feed.read("stop_times", ("trip_id", "stop_sequence"), (*_COLUMNS, *_ON_DEMAND), self._add, self._bad)

    def _add(self, trip: str, sequence: str, stop: str, arrival: str, departure: str, *rest: str) -> None:
        pickup, drop_off, travelled, *on_demand = rest
        timed = arrival or departure
        if not (stop and timed) and any(on_demand):
            self._tally["on demand"] += 1
            return
        if trip not in self._known or stop not in self._numbers:
            self._tally["unknown"] += 1
            column, key = ("stop_id", stop) if trip in self._known else ("trip_id", trip)
            self._stray = self._stray or f"{column} {quoted(key)}"
            return
        self._tally["known"] += 1
        if trip in self.rows:
            bans = NO_PICKUP * (cells.whole("pickup_type", pickup or "0", 0, 3) == 1)
            bans |= NO_DROP_OFF * (cells.whole("drop_off_type", drop_off or "0", 0, 3) == 1)
            distance = self._distance(travelled) if travelled else None
            self.rows[trip].extend(
                (
                    cells.whole("stop_sequence", sequence),
                    self._numbers[stop],
                    cells.seconds(arrival or departure) if timed else _BLANK,
                    cells.seconds(departure or arrival) if timed else _BLANK,
                    bans,
                    _BLANK if distance is None else distance,
                )
            )
        elif timed and trip in self._earlier and cells.seconds(timed) >= self._earlier[trip]:
            self._long[trip] = None

    def _distance(self, travelled: str) -> float | None:
        try:
            return cells.measure("shape_dist_traveled", travelled)
        except InputError:
            self._tally["unmeasured"] += 1
            return None

    def _bad(self, row: list[str], message: str) -> None:
        """Keep what can be read of the row's place and time, which say when the trip is under way."""
        trip, sequence, _, arrival, departure, *_ = row
        self.flawed.setdefault(trip, message)
        if trip in self.rows:
            order = time = _BLANK
            with suppress(InputError):
                order = cells.whole("stop_sequence", sequence)
            with suppress(InputError):
                time = cells.seconds(arrival or departure)
            self.rows[trip].extend((order, 0, time, time, 0, _BLANK))

    def note(self, origin: Origin) -> None:
        """Say which rows were dropped."""
        stray = f"dropped {{}} whose trip or stop is not in the feed, such as {self._stray}"
        origin.count(self._tally["unknown"], "stop time", stray)
        origin.count(self._tally["unmeasured"], "stop time", "dropped the shape_dist_traveled of {}: it is no number")
        origin.count(self._tally["on demand"], "stop time", "dropped {} on demand, with a window and no fixed time")

    def take(self, trip: str, tally: Counter[str]) -> tuple[Calls | None, Span]:
        """A trip's calls, or None if it is flawed or has fewer than two with times; and when it may be under way."""
        packed = self.rows.pop(trip)
        rows = sorted(set(zip(*(packed[k::_WIDTH] for k in range(_WIDTH)))))
        for row, following in pairwise(rows):
            if row[0] == following[0]:
                twice = f"stop_times.txt: the trip {quoted(trip)} has stop_sequence {row[0]:.0f} twice. Keep one."
                self.flawed.setdefault(trip, twice)
        if trip in self.flawed:
            times = [int(time) for row in rows for time in row[2:4] if time != _BLANK]
            first, last = min(times, default=0), max(_rising(times, Counter()), default=0)
            return None, (0 if rows[0][2] == _BLANK else first, max(last, DAY) if rows[-1][2] == _BLANK else last)
        calls = self._completed(rows, tally)
        return calls, (calls.departures[0], calls.arrivals[-1]) if calls else (0, DAY)

    def _completed(self, rows: Sequence[Sequence[float]], tally: Counter[str]) -> Calls | None:
        timed = [k for k, row in enumerate(rows) if row[2] != _BLANK]
        kept = rows[timed[0] : timed[-1] + 1] if len(timed) > 1 else []
        tally["loose"] += len(rows) - len(kept)
        if not kept:
            return None
        stops = [self._keys[int(row[1])] for row in kept]
        times = _rising([int(time) for row in kept for time in row[2:4]], tally)
        arrivals, departures = times[::2], times[1::2]
        for first, last in pairwise(k - timed[0] for k in timed):
            if last > first + 1:
                tally["blank"] += last - first - 1
                positions = [self._stations.stops[stop].position for stop in stops[first : last + 1]]
                along = _along([row[5] for row in kept[first : last + 1]], positions)
                for k in range(first + 1, last):
                    ahead = (arrivals[last] - departures[first]) * along[k - first] / along[-1]
                    arrivals[k] = departures[k] = departures[first] + round(ahead)
        stations = array("i", [self._stations.of[stop] for stop in stops])
        return Calls(stops, stations, array("i", arrivals), array("i", departures), bytes(int(row[4]) for row in kept))


def _rising(times: list[int], tally: Counter[str]) -> list[int]:
    """Times that never fall. A fall of over half a day is a clock that wrapped at midnight."""
    latest = added = 0
    for k, time in enumerate(times):
        if time != _BLANK:
            time += added * (time < latest)
            if time < latest - DAY // 2:
                time, added = time + DAY, added + DAY
            tally["early"] += time < latest
            times[k] = latest = max(time, latest)
    tally["wrapped"] += added > 0
    return times


def _along(travelled: Sequence[float], positions: Sequence[Position | None]) -> Sequence[float]:
    """How far each stop is from the first: along the shape if known, or in straight lines, or else in stops."""
    if 0 <= travelled[0] < travelled[-1] and all(a <= b for a, b in pairwise(travelled)):
        return [distance - travelled[0] for distance in travelled]
    known = [position for position in positions if position]
    straight = [0.0, *accumulate(math.dist(a, b) for a, b in pairwise(known))]
    return straight if len(known) == len(positions) and straight[-1] > 0 else range(len(positions))
