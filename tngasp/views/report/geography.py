"""Where a game's places lie, and the tracks that its rides share."""

import heapq
import math
from collections.abc import Mapping
from itertools import pairwise
from statistics import fmean, median

from tngasp.model.degrees import Point, around_antimeridian, eastwards, in_degrees
from tngasp.views.stretches import LINK, VERTEX, Stretches

ROUNDABOUT = 1.3  # a ride that skips stations is taken to pass them if that makes its way no longer than this
STRAY_DISTANCE = 20  # a stray lies this many times as far from the middle as any of the rest
STRAY_SHARE = 0.25  # of the positions, at most


def places(stretches: Stretches) -> dict[str, Point]:
    """The position of each place that has one, on a plane with the same scale both ways."""
    positions = _on_a_plane(stretches.game.positions)
    found = {name: point for name, point in positions.items() if stretches.whole(name).kind == VERTEX}
    return _road_ends(stretches, positions) | found


def strays(points: Mapping[str, Point]) -> set[str]:
    """The few places that lie so far from the rest that no picture can show both. Their positions are often wrong."""
    distinct = set(points.values())
    if not distinct:
        return set()
    middle = median(x for x, _ in distinct), median(y for _, y in distinct)
    distances = sorted(math.dist(middle, point) for point in distinct)
    rest = math.ceil((1 - STRAY_SHARE) * len(distances))
    for near, far in pairwise(distances[rest - 1 :]):
        if far > STRAY_DISTANCE * near:
            return {name for name, point in points.items() if math.dist(middle, point) >= far}
    return set()


def _on_a_plane(positions: Mapping[str, Point]) -> dict[str, Point]:
    if not in_degrees(positions.values()):
        unit = max((abs(value) for point in positions.values() for value in point), default=0) or 1
        return {name: (x / unit, y / unit) for name, (x, y) in positions.items()}  # so that nothing overflows
    if around_antimeridian(positions.values()):
        positions = {name: eastwards(point) for name, point in positions.items()}
    narrowing = math.cos(math.radians(median(y for _, y in positions.values())))
    return {name: (x * narrowing, y) for name, (x, y) in positions.items()}


def _road_ends(stretches: Stretches, positions: Mapping[str, Point]) -> dict[str, Point]:
    """A road may be a chain of vertices, spread evenly between ends that are no vertices. Those follow from it."""
    chains: dict[tuple[str, str, str], list[Point]] = {}
    for vertex, point in positions.items():
        if (stretch := stretches.whole(vertex)).kind == LINK:
            chains.setdefault((stretch.tail, stretch.head, stretch.name), []).append(point)
    found: dict[str, Point] = {}
    middles: dict[str, list[tuple[str, Point]]] = {}
    for (tail, head, _), chain in chains.items():
        for end, other, points in ((tail, head, chain), (head, tail, chain[::-1])):
            if len(chain) > 1:
                found.setdefault(end, _mirrored(points[1], points[0]))
            else:
                middles.setdefault(end, []).append((other, chain[0]))
    known = list(found)
    for end in known:
        for other, middle in middles.get(end, ()):
            if other not in found:
                found[other] = _mirrored(found[end], middle)
                known.append(other)
    rest = {end: [middle for _, middle in near] for end, near in middles.items() if end not in found}
    return found | {end: (fmean(x for x, _ in near), fmean(y for _, y in near)) for end, near in rest.items()}


def _mirrored(point: Point, centre: Point) -> Point:
    return 2 * centre[0] - point[0], 2 * centre[1] - point[1]


class Tracks:
    """Short hops between stations along which every ride can be drawn, so that fast and slow trains share a line.

    A length is a distance if it is `measured`. If some station has no position, it is the ticks of the slowest ride.
    """

    def __init__(self, stretches: Stretches, points: Mapping[str, Point]) -> None:
        self._points = points
        hops = (pair for calls in stretches.calls.values() for pair in pairwise(call.station for call in calls))
        pairs = dict.fromkeys((min(a, b), max(a, b)) for a, b in hops if a != b)
        self.measured = stretches.stations <= points.keys()
        if self.measured:
            lengths = {(a, b): math.dist(points[a], points[b]) + 1e-12 for a, b in pairs}
        else:
            runs = [{station: date for date, station in calls} for calls in stretches.calls.values()]
            lengths = {(a, b): max(abs(at[a] - at[b]) or 0.5 for at in runs if a in at and b in at) for a, b in pairs}
        self.lengths: dict[str, dict[str, float]] = {station: {} for station in sorted(stretches.stations)}
        self._ways: dict[tuple[str, str], list[str]] = {}
        for (a, b), length in sorted(lengths.items(), key=lambda hop: hop[1]):
            if not (way := self._shortest(a, b, ROUNDABOUT * length)):
                way = [a, b]
                self.lengths[a][b] = self.lengths[b][a] = length
            self._ways[a, b], self._ways[b, a] = way, way[::-1]

    def way(self, tail: str, head: str) -> list[str]:
        """The stations that a ride passes from one of its calls to the next, both included."""
        return self._ways.get((tail, head), [tail])

    def northing(self, station: str) -> float:
        return self._points.get(station, (0, 0))[1]

    def _shortest(self, start: str, end: str, most: float) -> list[str]:
        queue, seen = [(0.0, [start])], set()
        while queue:
            length, way = heapq.heappop(queue)
            if way[-1] == end:
                return way
            if way[-1] not in seen:
                seen.add(way[-1])
                for station, more in self.lengths[way[-1]].items():
                    if length + more <= most:
                        heapq.heappush(queue, (length + more, [*way, station]))
        return []
