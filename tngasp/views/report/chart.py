"""The time and distance chart of a timetable: time runs to the right, stations go down, and each ride is a line."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from tngasp.model.degrees import Point
from tngasp.model.routes import Use
from tngasp.views.loads import Load, peak
from tngasp.views.report.geography import Tracks
from tngasp.views.report.lettering import SIZE, short_names
from tngasp.views.report.timeline import Timeline
from tngasp.views.round_dates import round_dates
from tngasp.views.stretches import RIDE, VERTEX, Call, Stretch, Stretches

HEIGHT = 440  # pixels that the strips share by their lengths
TOP, BOTTOM = 38, 14  # above the first station, with the times, and below the last
NAME_WIDTH = 160
STRIPS = 6  # the most that are drawn
STRIP_GAP = 26
THINNEST = 16  # of a strip
TIMES = 7  # the most that the axis names
DETOUR_RIDERS = 0.001  # what a track counts for if only a punishment uses it


class Section(NamedTuple):
    """A vehicle's way from one call to the next. `lines` has a piece for each strip that it crosses."""

    stretch: Stretch
    since: int
    until: int
    lines: list[list[Point]]


class Station(NamedTuple):
    """It has a height in each of its strips, and is `strong` if a trip starts or ends there."""

    stretch: Stretch
    label: str
    strong: bool
    heights: list[float]


class Chart:
    """The frame that all plays share. A point is a date and a height, so the chart can be drawn at any width.

    A network is cut into strips of stations, and the busiest strips are stacked. `end` is that of the plays.
    """

    def __init__(
        self, stretches: Stretches, tracks: Tracks, plays: Sequence[Timeline], detours: Sequence[Timeline]
    ) -> None:
        self._stretches, self._tracks = stretches, tracks
        self._heights: dict[tuple[str, str], tuple[float, float]] = {}
        self._rows: dict[str, list[float]] = {}
        strips = _strips(self._riders(plays, detours))
        self.omitted = max(0, len(strips) - STRIPS)
        self.height = self._stack(
            [max(strip, strip[::-1], key=lambda each: tracks.northing(each[0])) for strip in strips[:STRIPS]]
        )
        self.end = max(1, *(table.dates[-1] for table in plays))
        self.dates = round_dates(stretches.game, 0, self.end, apart=self.end // TIMES + 1)
        self.stations = self._stations([table.stretch_loads for table in plays])
        last = max(table.dates[-1] for table in (*plays, *detours))
        running = (ride for ride, calls in stretches.calls.items() if calls and calls[0].date < last)
        self.vehicles = sorted(filter(None, map(self._sections, running)), key=lambda sections: sections[0].since)

    def _sections(self, ride: str) -> list[Section]:
        calls = self._stretches.calls[ride]
        parts = self._stretches.split(Use(ride, calls[0].date, calls[-1].date))
        runs = ((stretch, self._stretches.run(stretch)) for stretch, _, _ in parts)
        drawn = ((stretch, run, self._lines(run)) for stretch, run in runs)
        return [Section(stretch, run[0].date, run[-1].date, lines) for stretch, run, lines in drawn if lines]

    def _passing(self, calls: Sequence[Call]) -> Iterator[tuple[float, str, float, str]]:
        """When a ride leaves each station and reaches the next, at an even speed through those that it skips."""
        for (date, tail), (later, head) in pairwise(calls):
            way = self._tracks.way(tail, head)
            along = list(accumulate((self._tracks.lengths[a][b] for a, b in pairwise(way)), initial=0.0))
            if tail == head:
                yield date, tail, later, tail
            dates = [date + (later - date) * done / (along[-1] or 1) for done in along]
            yield from zip(dates, way, dates[1:], way[1:])

    def _riders(self, plays: Sequence[Timeline], detours: Sequence[Timeline]) -> dict[tuple[str, str], float]:
        """How busy each track is, the busiest first."""
        loads = dict.fromkeys((stretch for table in detours for stretch in table.stretch_loads), DETOUR_RIDERS)
        for table in plays:
            for stretch, load in table.stretch_loads.items():
                loads[stretch] = loads.get(stretch, 0) + peak(load)
        riders: dict[tuple[str, str], float] = defaultdict(float)
        for ride in (stretch for stretch in loads if stretch.kind == RIDE):
            for _, a, _, b in self._passing(self._stretches.run(ride)):
                if a != b:
                    riders[min(a, b), max(a, b)] += loads[ride]
        return dict(sorted(riders.items(), key=lambda track: -track[1]))

    def _stack(self, strips: list[list[str]]) -> int:
        """Give each station of each strip its height, by distance. Returns the chart's height."""
        lengths = [[self._tracks.lengths[a][b] for a, b in pairwise(strip)] for strip in strips]
        total, top = sum(map(sum, lengths)), float(TOP)
        for strip, steps in zip(strips, lengths):
            scale = max(HEIGHT / total, THINNEST / sum(steps))
            heights = [round(top + scale * done, 1) for done in accumulate(steps, initial=0.0)]
            for station, y in zip(strip, heights):
                self._rows.setdefault(station, []).append(y)
            for (a, y), (b, z) in pairwise(zip(strip, heights)):
                self._heights |= {(a, b): (y, z), (b, a): (z, y)}
            top = heights[-1] + STRIP_GAP
        return round(top - STRIP_GAP) + BOTTOM

    def _stations(self, plays: Sequence[Mapping[Stretch, Load]]) -> list[Station]:
        """In the order of their claim to a label: first where trips start and end, and then where riders wait."""
        ends = {end for trip in self._stretches.game.players for end in (trip.source, trip.target)}
        waited = {stretch.name for loads in plays for stretch in loads if stretch.kind == VERTEX}
        labels = short_names(self._rows, NAME_WIDTH, SIZE)
        names = sorted(self._rows, key=lambda name: (name not in ends, name not in waited))
        return [Station(self._stretches.place(name), labels[name], name in ends, self._rows[name]) for name in names]

    def _lines(self, calls: Sequence[Call]) -> list[list[Point]]:
        lines: list[list[Point]] = []
        for date, a, later, b in self._passing(calls):
            standing = lines[-1][-1][1] if lines and lines[-1][-1][1] in self._rows.get(a, ()) else None
            if a == b and a in self._rows:
                y = z = standing or self._rows[a][0]
            elif (a, b) in self._heights:
                y, z = self._heights[a, b]
            else:
                continue
            if not lines or lines[-1][-1] != (round(date, 2), y):
                lines.append([(round(date, 2), y)])
            lines[-1].append((round(later, 2), z))
        return lines


def _strips(riders: Mapping[tuple[str, str], float]) -> list[list[str]]:
    """Rows of stations that cover each track once. Each grows at both ends from the busiest track that is left."""
    left: dict[str, dict[str, float]] = {}
    for (a, b), number in riders.items():
        left.setdefault(a, {})[b] = left.setdefault(b, {})[a] = number

    def grow(strip: list[str]) -> None:
        while onward := [station for station in left[strip[-1]] if station not in strip]:
            strip.append(max(onward, key=left[strip[-1]].__getitem__))
            del left[strip[-2]][strip[-1]], left[strip[-1]][strip[-2]]

    strips = []
    for a, b in riders:
        if b in left[a]:
            strips.append(strip := [a])
            for _ in ("one end", "the other"):
                grow(strip)
                strip.reverse()
    return sorted(strips, key=lambda strip: -sum(riders[min(pair), max(pair)] for pair in pairwise(strip)))
