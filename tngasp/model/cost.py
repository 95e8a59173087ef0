"""Exact costs: how they are read, held and written."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from tngasp import limits
from tngasp.errors import InputError, quoted
from tngasp.model.fields import spelled

Cost = int | Fraction
"""An int whenever it is whole."""

_TYPED_DIGITS = 13  # a float that needs more has been computed. No cost that clingo can hold has as many
_SHORT_DIGITS = 10
_NOISE = 1e-13  # the rounding errors of some hundred operations, as a part of the value
_ROUNDINGS = 32  # the same for a few operations, in units of the last binary place
_CHANCE = 1e-3  # at most this share of arbitrary floats is taken for fractions

_DECIMAL = r"(?:[0-9]{1,40}(?:\.[0-9]{0,40})?|\.[0-9]{1,40})(?:e[+-]?[0-9]{1,2})?"
_NUMBER = re.compile(rf"\s*([+-]?{_DECIMAL})\s*(?:/\s*({_DECIMAL})\s*)?", re.IGNORECASE)


def exact(value: object) -> Cost:
    """The number that 2, 0.1, "3/2" or a Fraction spells. A float means the number that it was meant to be."""
    if type(value) is int:
        return value
    if isinstance(value, Fraction):
        return value.numerator if value.denominator == 1 else value
    if isinstance(value, Rational) and not isinstance(value, bool):
        return exact(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, float):
        value = float.__float__(value)  # a subclass may print in any way
        if (number := meant(value)) is not None:
            return exact(number)
    found = _NUMBER.fullmatch(spelled(value)) if isinstance(value, str | Real | Decimal) else None
    if not found:
        raise InputError(f"{quoted(value)} is not a number")
    if not (divisor := Fraction(found[2] or 1)):
        raise InputError(f"{quoted(value)} divides by zero")
    return exact(Fraction(found[1]) / divisor)


def meant(value: float) -> Fraction | None:
    """The short decimal or the simple fraction that a computed float misses by its rounding errors, if there is one.

    0.1 * 3 prints as 0.30000000000000004. A float that prints with few digits, or exactly, is what it prints as.
    """
    if not math.isfinite(value) or value.is_integer() or float(f"{value:.{_TYPED_DIGITS}g}") == value:
        return None
    true = Fraction(value)
    if true == Fraction(repr(value)):
        return None
    decimal = Fraction(f"{value:.{_SHORT_DIGITS}g}")
    if abs(decimal - true) <= _NOISE * abs(true):
        return decimal
    # A difference such as 0.1 * 3 - 0.3 has the error of its terms. Its last bit that is set shows their last place.
    error = max(_ROUNDINGS * math.ulp(value), min(_ROUNDINGS / true.denominator, _NOISE))
    # Fractions with denominators up to d lie about 1 / d^2 apart.
    simple = true.limit_denominator(max(1, math.isqrt(int(Fraction(_CHANCE) / Fraction(error)))))
    return simple if abs(simple - true) <= error else None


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
