"""A map of a game with positions: the network in grey, and a mark for each stretch that some play uses."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from tngasp.views.report.geography import Point, Tracks
from tngasp.views.report.lettering import SIZE, Label, Sheet, shortened
from tngasp.views.stretches import LINK, RIDE, VERTEX, Stretch, Stretches

WIDTH, LOWEST, HIGHEST, MARGIN = 620, 220, 520, 34
NAME_WIDTH, NAMES, DOTS = 170, 30, 400
BOW = 26  # between parallel links
CLOSE_UP = 1.5  # a network this much larger than its used part is cut to that part


@dataclass(frozen=True)
class Mark:
    """A stretch as a point, or as a line with the direction to its right. A ride takes from `since` to `until`."""

    stretch: Stretch
    points: list[Point]
    side: Point
    since: int | None = None
    until: int | None = None


@dataclass(frozen=True)
class Map:
    width: int
    height: int
    whole: bool
    lines: list[list[Point]]
    dots: list[Point]
    marks: list[Mark]
    labels: list[Label]


def mapped(stretches: Stretches, points: Mapping[str, Point], tracks: Tracks, used: Collection[Stretch]) -> Map | None:
    """The map around the used stretches, or None if the game has too few positions to show them."""
    ways = {stretch: _way(stretch, stretches, tracks) for stretch in used}
    ways = {stretch: way for stretch, way in ways.items() if all(place in points for place in way)}
    if len(set(points.values())) < 2 or 2 * len(ways) < len(used):
        return None
    game = stretches.game
    ends = [end for trip in game.players for end in (trip.source, trip.target) if end in points]
    visited = list(dict.fromkeys([*ends, *(place for way in ways.values() for place in (way[0], way[-1]))]))
    near = [points[place] for way in (visited, *ways.values()) for place in way]
    whole = not ways or not _span(near) or _span(points.values()) < CLOSE_UP * _span(near)
    height, at = _fitted(points, list(points.values()) if whole else near)
    bows = _bows(stretches)
    lines = [_line([at[a], at[b]], bows.get(key, 0)) for a, b, key in _pairs(stretches, tracks) if a in at and b in at]
    marks = [
        _mark(each, _line([at[place] for place in way], bows.get(each.key, 0)), stretches) for each, way in ways.items()
    ]
    seen = {place: point for place, point in at.items() if _in_sight([point], height)}
    return Map(
        WIDTH,
        height,
        whole,
        [line for line in lines if _in_sight(line, height)],
        list(dict.fromkeys(seen.values() if len(seen) <= DOTS else map(at.__getitem__, visited))),
        sorted(marks, key=lambda mark: len(mark.points) > 1),
        _labels(seen, [*visited, *(seen if len(seen) <= NAMES else ())], set(ends), height),
    )


def _way(stretch: Stretch, stretches: Stretches, tracks: Tracks) -> list[str]:
    if stretch.kind == RIDE:
        hops = (tracks.way(a.station, b.station)[1:] for a, b in pairwise(stretches.run(stretch)))
        return [stretch.tail, *(station for hop in hops for station in hop)]
    return list(dict.fromkeys([stretch.tail, stretch.head]))


def _pairs(stretches: Stretches, tracks: Tracks) -> Iterator[tuple[str, str, object]]:
    """The ends of every line in the network, with the key of its stretch."""
    game = stretches.game
    yield from ((a, b, None) for a, lengths in tracks.lengths.items() for b in lengths if a < b)
    links = dict.fromkeys(each for each in map(stretches.whole, game.weights) if each.kind == LINK)
    yield from ((link.tail, link.head, link.key) for link in links)
    apart = game.legs.keys() | stretches.stations
    yield from ((e.tail, e.head, None) for e in game.edges if not e.weight and apart.isdisjoint(e[:2]))


def _bows(stretches: Stretches) -> dict[object, int]:
    """How far each weighted edge bends aside, past the earlier ones with the same ends."""
    before: Counter[tuple[str, str]] = Counter()
    bows: dict[object, int] = {}
    for index, (tail, head, _) in ((k, edge) for k, edge in enumerate(stretches.game.edges) if edge.weight):
        bows[index] = BOW * before[tail, head]
        before[tail, head] += 1
    return bows


def _span(points: Collection[Point]) -> float:
    return float(max(max(values) - min(values) for values in zip(*points)))


def _fitted(points: Mapping[str, Point], shown: Sequence[Point]) -> tuple[int, dict[str, Point]]:
    """The map's height, and each place on it, with north at the top and some points in the middle."""
    (west, east), (south, north) = ((min(values), max(values)) for values in zip(*shown))
    room = ((WIDTH - 2 * MARGIN, east - west), (HIGHEST - 2 * MARGIN, north - south))
    unit = max(extent / pixels for pixels, extent in room) or 1
    height = max(LOWEST, round((north - south) / unit) + 2 * MARGIN)
    return height, {
        name: (
            round(WIDTH / 2 + (x - (west + east) / 2) / unit, 1),
            round(height / 2 - (y - (south + north) / 2) / unit, 1),
        )
        for name, (x, y) in points.items()
    }


def _in_sight(line: Sequence[Point], height: int) -> bool:
    xs, ys = zip(*line)
    return bool(min(xs) <= WIDTH and max(xs) >= 0 and min(ys) <= height and max(ys) >= 0)


def _side(line: Sequence[Point]) -> Point:
    """The direction to the right of a line, on a screen whose y grows downwards."""
    (x, y), (u, v) = line[0], line[-1]
    length = math.hypot(u - x, v - y) or 1
    return round((y - v) / length, 2), round((u - x) / length, 2)


def _line(points: list[Point], bow: int) -> list[Point]:
    if not bow or len(points) < 2:
        return points
    ((x, y), (u, v)), (right, down) = points, _side(points)
    bent = ((k / 8, bow * k * (8 - k) / 16) for k in range(9))
    return [(round(x + (u - x) * t + right * off, 1), round(y + (v - y) * t + down * off, 1)) for t, off in bent]


def _mark(stretch: Stretch, line: list[Point], stretches: Stretches) -> Mark:
    dates = (run[0].date, run[-1].date) if stretch.kind == RIDE and (run := stretches.run(stretch)) else ()
    return Mark(stretch, line if stretch.kind != VERTEX else line[:1], _side(line), *dates)


def _labels(at: Mapping[str, Point], places: Sequence[str], ends: set[str], height: int) -> list[Label]:
    """Names beside as many places as have room, the first ones first, and one for each position."""
    sheet = Sheet(WIDTH, height)
    named: set[Point] = set()
    for place in places:
        if place in at and at[place] not in named and len(named) < NAMES:
            (x, y), text = at[place], shortened(place, NAME_WIDTH, SIZE)
            if sheet.add(text, x + 13, y - 9, place in ends) or sheet.add(text, x - 13, y + 9, place in ends, True):
                named.add(at[place])
    return sheet.labels
