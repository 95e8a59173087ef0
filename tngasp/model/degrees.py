"""Positions that are longitudes and latitudes. A game does not say whether its own are, so that is judged from them."""

from collections.abc import Collection
from statistics import median

Point = tuple[float, float]
NEAR_ANTIMERIDIAN = 20  # degrees. A network that lies farther off on both sides is more likely a sketch


def in_degrees(points: Collection[Point]) -> bool:
    """Whether the points lie in the range of degrees. Whole numbers alone are taken for a sketch."""
    in_range = all(abs(x) <= 180 and abs(y) < 90 for x, y in points)
    return in_range and any(value % 1 for point in points for value in point)


def around_antimeridian(points: Collection[Point]) -> bool:
    """Whether most points lie near it, and all are far closer together with longitudes from 0 to 360."""
    if not in_degrees(points) or median(180 - abs(x) for x, _ in points) > NEAR_ANTIMERIDIAN:
        return False
    return 2 * _spread([x % 360 for x, _ in points]) < _spread([x for x, _ in points])


def eastwards(point: Point) -> Point:
    return point[0] % 360, point[1]


def _spread(values: Collection[float]) -> float:
    middle = median(values)
    return sum(abs(value - middle) for value in values)
