"""Exact costs: how they are read, held and written."""

import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from tngasp import limits
from tngasp.errors import InputError, quoted

Cost = int | Fraction
"""An int whenever it is whole."""

_DECIMAL = r"(?:[0-9]{1,40}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:e[+-]?[0-9]{1,2})?"
_NUMBER = re.compile(rf"\s*([+-]?{_DECIMAL})\s*(?:/\s*({_DECIMAL})\s*)?", re.IGNORECASE)


def exact(value: object) -> Cost:
    """The number that 2, 0.1, "3/2" or a Fraction spells. A float means the decimal that it prints as."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if isinstance(value, Rational) and not isinstance(value, bool):
        return exact(Fraction(int(value.numerator), int(value.denominator)))
    found = _NUMBER.fullmatch(str(value)) if isinstance(value, str | Real | Decimal) else None
    if not found:
        raise InputError(f"{quoted(value)} is not a number")
    if not (divisor := Fraction(found[2] or 1)):
        raise InputError(f"{quoted(value)} divides by zero")
    return exact(Fraction(found[1]) / divisor)


def bounded(what: str, value: Cost) -> Cost:
    """A number of a game, if it is within the limits."""
    limits.require(what, abs(int(value)), limits.COEFFICIENT)
    limits.require(f"the denominator of {what}", value.denominator, limits.DENOMINATOR)
    return value


def written(cost: Cost | None) -> int | str | None:
    """A cost as JSON holds it: a number if it is whole, and otherwise text such as "7/2"."""
    if cost is None:
        return None
    return cost.numerator if cost.denominator == 1 else str(cost)
