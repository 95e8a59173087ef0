"""A map of a game with positions: the network's lines and places, and a mark for each stretch that some play uses.

A mark is a line, or one point. Points are scaled so that the map's frame fits a square of SIDE units, north up.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from tngasp.model.degrees import Point
from tngasp.views.report.geography import Tracks
from tngasp.views.report.lettering import SIZE, short_names
from tngasp.views.stretches import LINK, RIDE, Stretch, Stretches

SIDE = 500
FARTHEST = 10**7  # units from the frame, so that a stray's place is a number that a browser can draw
NAME_WIDTH = 170
PLACES = 2_000  # that get a dot and a name, beside those that the plays visit
BOW = 26  # between parallel links
CLOSE_UP = 1.5  # a network this much larger than its used part is framed on that part


class Place(NamedTuple):
    """It is `strong` if a trip starts or ends there."""

    label: str
    strong: bool
    point: Point


@dataclass(frozen=True)
class Map:
    """The frame is what a reader sees first. It is centred on (0, 0), and leaves the `strays` out.

    It is `whole` if it has all other places. These are in the order of their claim to a label.
    """

    width: float
    height: float
    whole: bool
    strays: list[str]
    lines: list[list[Point]]
    marks: dict[Stretch, list[Point]]
    places: list[Place]


def mapped(
    stretches: Stretches,
    points: Mapping[str, Point],
    trusted: Mapping[str, Point],
    tracks: Tracks,
    used: Collection[Stretch],
) -> Map | None:
    """The map around the used stretches, or None if it could not show most of them. Only `trusted` points frame it."""
    ways = {stretch: _way(stretch, stretches, tracks) for stretch in used}
    ways = {stretch: way for stretch, way in ways.items() if all(place in points for place in way)}
    if len(set(points.values())) < 2 or 2 * len(ways) < len(used):
        return None
    ends = [end for trip in stretches.game.players for end in (trip.source, trip.target) if end in points]
    stops = [place for way in ways.values() for place in (way[0], way[-1])]
    visited = dict.fromkeys([*ends, *stops, *(place for way in ways.values() for place in way)])
    near = [trusted[place] for place in visited if place in trusted]
    whole = not ways or not _span(near) or _span(trusted.values()) < CLOSE_UP * _span(near)
    width, height, at = _fitted(points, trusted.values() if whole else near)
    bows = _bows(stretches)
    lines = [_line([at[a], at[b]], bows.get(key, 0)) for a, b, key in _pairs(stretches, tracks) if a in at and b in at]
    marks = {each: _line([at[place] for place in way], bows.get(each.key, 0)) for each, way in ways.items()}
    named = [*visited, *[place for place in at if place not in visited][:PLACES]]
    strays = sorted(points.keys() - trusted.keys())
    return Map(width, height, whole, strays, lines, marks, _places(named, at, set(ends)))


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
    return max((max(values) - min(values) for values in zip(*points)), default=0.0)


def _fitted(points: Mapping[str, Point], framed: Collection[Point]) -> tuple[float, float, dict[str, Point]]:
    """The width and the height of a frame around some points, and where each place then lies."""
    (west, east), (south, north) = ((min(values), max(values)) for values in zip(*framed))
    span = _span(framed) or 1

    def units(length: float) -> float:
        return round(max(-FARTHEST, min(FARTHEST, length / span * SIDE)), 2)

    at = {name: (units(x - (west + east) / 2), units((south + north) / 2 - y)) for name, (x, y) in points.items()}
    return units(east - west), units(north - south), at


def right_of(line: Sequence[Point]) -> Point:
    """The direction to the right of a line, on a screen whose y grows downwards."""
    (x, y), (u, v) = line[0], line[-1]
    length = math.hypot(u - x, v - y) or 1
    return round((y - v) / length, 2), round((u - x) / length, 2)


def _line(points: list[Point], bow: int) -> list[Point]:
    if not bow or len(points) < 2:
        return points
    ((x, y), (u, v)), (right, down) = points, right_of(points)
    bent = ((k / 8, bow * k * (8 - k) / 16) for k in range(9))
    return [(round(x + (u - x) * t + right * off, 2), round(y + (v - y) * t + down * off, 2)) for t, off in bent]


def _places(names: Sequence[str], at: Mapping[str, Point], ends: Collection[str]) -> list[Place]:
    """The first of the names at each position."""
    first: dict[Point, str] = {}
    for name in names:
        first.setdefault(at[name], name)
    labels = short_names(first.values(), NAME_WIDTH, SIZE)
    return [Place(labels[name], name in ends, point) for point, name in first.items()]
