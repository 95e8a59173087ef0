"""The map and the chart of one play as still pictures of one width, for wherever no script runs, as in a notebook."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from tngasp.model.degrees import Point
from tngasp.views.loads import Load, peak, spells
from tngasp.views.report.chart import Chart, Section
from tngasp.views.report.lettering import BOLD, SIZE, text_width
from tngasp.views.report.maps import Map, right_of
from tngasp.views.stretches import Stretch

WIDTH = 620
MARGIN = 30  # around a map's frame, and to the right of a chart
LOWEST_MAP = 220
MAP_NAMES = 30  # the most that are tried
NAME_OFFSET = (13, 9)  # from a place's dot
NAME_NUDGES = (0, -4, 4, -8, 8)  # up or down, for a station where a trip starts or ends
NAMES_GAP = 10  # between the names of a chart and its lines
FIGURE_FRACTIONS = (0.5, 0.25, 0.75)  # of a ride's line, where its load may stand
GAP = 3  # the least between two labels


class Label(NamedTuple):
    """A text that starts at x, or ends there if it runs `leftwards`. Its middle is at height y."""

    text: str
    x: float
    y: float
    strong: bool = False
    leftwards: bool = False


class Band(NamedTuple):
    """A load along some lines. It has `dates` on a chart, and on a map the `side` of its line that it keeps to."""

    stretch: Stretch
    lines: list[list[Point]]
    load: int
    dates: tuple[int, int] | None = None
    side: Point = (0, 0)


@dataclass(frozen=True)
class StillMap:
    height: int
    lines: list[list[Point]]
    dots: list[Point]
    bands: list[Band]
    names: list[Label]


class Sheet:
    """The labels of a picture. One that would cover an earlier one, or leave the picture, is turned down."""

    def __init__(self, height: float) -> None:
        self.height = height
        self.labels: list[Label] = []
        self._taken: list[tuple[float, float, float]] = []

    def add_first(self, labels: Iterable[Label]) -> None:
        """Add the first of some labels that has room."""
        for label in labels:
            width = text_width(label.text, SIZE) * (BOLD if label.strong else 1)
            left = label.x - width if label.leftwards else label.x
            if self._is_free(left, left + width, label.y):
                self.labels.append(label._replace(x=round(label.x, 1), y=round(label.y, 1)))
                self._taken.append((left, left + width, label.y))
                return

    def _is_free(self, left: float, right: float, y: float) -> bool:
        if left < 0 or right > WIDTH or not SIZE / 2 <= y <= self.height - SIZE / 2:
            return False
        level = ((start, end) for start, end, other in self._taken if abs(y - other) < SIZE + GAP)
        return not any(left < end + GAP and start < right + GAP for start, end in level)


def still_map(map_: Map, loads: Mapping[Stretch, Load]) -> StillMap:
    """The map's frame, with the greatest load of each stretch."""
    height = max(LOWEST_MAP, round(map_.height) + 2 * MARGIN)

    def moved(line: list[Point]) -> list[Point]:
        return [(round(WIDTH / 2 + x, 1), round(height / 2 + y, 1)) for x, y in line]

    def in_sight(line: list[Point]) -> bool:
        xs, ys = zip(*line)
        return bool(min(xs) <= WIDTH and max(xs) >= 0 and min(ys) <= height and max(ys) >= 0)

    marks = sorted(map_.marks.items(), key=lambda mark: len(mark[1]) > 1)  # places lie beneath lines
    bands = [Band(at, [moved(line)], peak(loads[at]), side=right_of(line)) for at, line in marks if at in loads]
    dots = moved([place.point for place in map_.places])
    seen = [(place, dot) for place, dot in zip(map_.places, dots) if in_sight([dot])]
    sheet, (aside, up) = Sheet(height), NAME_OFFSET
    for (text, strong, _), (x, y) in seen[:MAP_NAMES]:
        above, below = Label(text, x + aside, y - up, strong), Label(text, x - aside, y + up, strong, leftwards=True)
        sheet.add_first([above, below])
    lines = list(filter(in_sight, map(moved, map_.lines)))
    return StillMap(height, lines, [dot for _, dot in seen], bands, sheet.labels)


class StillChart:
    """A play on a chart: its bands, the widest first, and the greatest load of each vehicle as a figure."""

    def __init__(self, chart: Chart, loads: Mapping[Stretch, Load]) -> None:
        self._chart = chart
        self.left = round(BOLD * max(text_width(station.label, SIZE) for station in chart.stations)) + NAMES_GAP
        sections = [section for vehicle in chart.vehicles for section in vehicle]
        self.timetable = [line for section in sections for line in self._moved(section.lines)]
        vehicles = [list(self._rides(vehicle, loads)) for vehicle in chart.vehicles]
        rides = [band for bands in vehicles for band in bands]
        self.bands = [*_widest_first(self._waits(loads)), *_widest_first(rides)]
        self.figures = self._figures(_widest_first(_widest_first(bands)[0] for bands in vehicles if bands))
        self.names = self._names()

    def x(self, date: float) -> float:
        return round(self.left + (WIDTH - MARGIN - self.left) * date / self._chart.end, 1)

    def _moved(self, lines: list[list[Point]]) -> list[list[Point]]:
        return [[(self.x(date), y) for date, y in line] for line in lines]

    def _rides(self, vehicle: list[Section], loads: Mapping[Stretch, Load]) -> Iterable[Band]:
        for stretch, since, until, lines in vehicle:
            if stretch in loads:
                yield Band(stretch, self._moved(lines), peak(loads[stretch]), (since, until))

    def _waits(self, loads: Mapping[Stretch, Load]) -> Iterable[Band]:
        for station in self._chart.stations:
            for since, until, load in spells(loads.get(station.stretch, []), self._chart.end):
                lines = self._moved([[(since, y), (until, y)] for y in station.heights])
                yield Band(station.stretch, lines, load, (since, until))

    def _figures(self, bands: Iterable[Band]) -> list[Label]:
        sheet = Sheet(self._chart.height)
        for band in bands:
            line, text = max(band.lines, key=len), str(band.load)
            (x, y), (u, v), half = line[0], line[-1], text_width(text, SIZE) / 2
            sheet.add_first(Label(text, x + (u - x) * t - half, y + (v - y) * t, True) for t in FIGURE_FRACTIONS)
        return sheet.labels

    def _names(self) -> list[Label]:
        sheet = Sheet(self._chart.height)
        for _, text, strong, heights in self._chart.stations:
            nudges = NAME_NUDGES if strong else (0,)
            for y in heights:
                sheet.add_first(Label(text, 0, y + nudge, strong) for nudge in nudges)
        return sheet.labels


def _widest_first(bands: Iterable[Band]) -> list[Band]:
    return sorted(bands, key=lambda band: -band.load)
