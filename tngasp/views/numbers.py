"""Costs, prices and their bounds as text. A cost is exact, and an interval is only ever rounded outwards."""

import math
from fractions import Fraction

from tngasp.model.results import Bounds

PLACES = 9  # of the longest decimal that is easier to read than its fraction
RANGE_PLACES = range(2, 7)


def cost_text(cost: int | Fraction | None) -> str:
    """A decimal if a short one is exact, such as 3.5, and otherwise a fraction, such as 7/3. None is infinite."""
    if cost is None:
        return "infinite"
    places = next((k for k in range(PLACES + 1) if 10**k % cost.denominator == 0), None)
    return str(cost) if places is None else _decimal(int(cost * 10**places), places)


def bounds_text(bounds: Bounds) -> str:
    """Bounds on a cost."""
    return _interval(*(None if end is None else cost_text(end) for end in (bounds.lower, bounds.upper)))


def price_bounds_text(bounds: Bounds) -> str:
    """Bounds on a price, with as many decimals as tell them apart."""
    lower, upper = bounds.lower, None if bounds.upper == math.inf else bounds.upper
    if lower is not None and lower in (upper, math.inf):
        return exact_price(lower)
    width = 1 if lower is None or upper is None else upper - lower
    places = next((k for k in RANGE_PLACES if width * 10**k >= 1), RANGE_PLACES[-1])
    ends = ((lower, math.floor), (upper, math.ceil))
    return _interval(*(None if end is None else _decimal(outwards(end * 10**places), places) for end, outwards in ends))


def exact_price(price: Fraction | float) -> str:
    return "infinite" if price == math.inf else str(price)


def rounded_price(price: Fraction | float) -> str:
    """Three decimals to set beside an exact price, or nothing if it needs none."""
    return "" if price == math.inf or price == int(price) else _decimal(round(price * 1000), 3)


def _interval(lower: str | None, upper: str | None) -> str:
    if lower is None or upper is None:
        return f"at least {lower}" if lower else f"at most {upper}" if upper else "unknown"
    return lower if lower == upper else f"{lower} to {upper}"


def _decimal(units: int, places: int) -> str:
    whole, rest = divmod(abs(units), 10**places)
    return f"{'-' * (units < 0)}{whole}" + f".{rest:0{places}}" * (places > 0)
