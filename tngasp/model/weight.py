"""Weights: what a tick on a resource costs at each load, and the ways to write that."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import comb, lcm

from tngasp import limits
from tngasp.errors import InputError, quoted
from tngasp.model.cost import Cost, exact, written

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SIGNS = str.maketrans("−–·×⋅", "--***")
_NUMBER = r"[0-9]{1,40}(?:\.[0-9]{1,9})?"
_TERM = re.compile(
    rf"""(?P<sign>[+-])?\ ?
      (?: (?:(?P<factor>{_NUMBER})\ ?(?:\*\ ?)?)? (?P<x>x) (?:\ ?\^\ ?(?P<power>[0-9]{{1,40}}))?
          (?:\ ?\*\ ?(?P<after>{_NUMBER}))?
        | (?P<constant>{_NUMBER}) )(?:\ ?/\ ?(?P<over>[1-9][0-9]{{0,18}}))?\ ?(?=[+-]|$)""",
    re.VERBOSE,
)
_HOW = 'Write a number, a polynomial in the load such as "3x^2 + 1", or a list by load such as [2, 2, 9].'


@dataclass(frozen=True)
class Weight:
    """A polynomial in the load, or a table by load whose last entry repeats. Call it with a load."""

    coefficients: tuple[int, ...] = ()  # from the constant up, each over the denominator
    denominator: int = 1
    table: tuple[Cost, ...] = ()

    @classmethod
    def parse(cls, spec: object) -> "Weight":
        """The weight that a file's value spells."""
        if isinstance(spec, Weight):
            return spec
        if isinstance(spec, str):
            return _polynomial(spec)
        try:
            entries = tuple(map(exact, spec if isinstance(spec, list | tuple) else [spec]))
        except InputError as error:
            raise InputError(f"in the weight, {str(error).rstrip('.')}. {_HOW}") from None
        if not entries:
            raise InputError(f"the list of weights is empty. {_HOW}")
        limits.require("the weight", max(abs(int(entry)) for entry in entries), limits.COEFFICIENT)
        return cls(table=entries) if len(entries) > 1 else cls.polynomial(entries)

    @classmethod
    def polynomial(cls, coefficients: Sequence[Cost]) -> "Weight":
        """The polynomial with these coefficients, from the constant up."""
        denominator = lcm(*(value.denominator for value in coefficients))
        degree = max((power for power, value in enumerate(coefficients) if value), default=0)
        return cls(tuple(int(value * denominator) for value in coefficients[: degree + 1]), denominator)

    def __call__(self, load: int) -> Cost:
        if self.table:
            return self.table[min(load, len(self.table)) - 1]
        total = _value(self.coefficients, load)
        return Fraction(total, self.denominator) if total % self.denominator else total // self.denominator

    @property
    def unit(self) -> int:
        """The least common denominator of the values at all loads."""
        # A polynomial of degree d that is whole at d + 1 consecutive loads is whole at all of them.
        return lcm(*(self(load + 1).denominator for load in range(len(self.table or self.coefficients))))

    def scaled(self, factor: Cost) -> "Weight":
        """This weight times a factor. If that is a multiple of `unit`, every value is an int."""
        if self.table:
            return Weight(table=tuple(exact(entry * factor) for entry in self.table))
        return Weight.polynomial([Fraction(value * factor, self.denominator) for value in self.coefficients])

    def plus(self, amount: Cost) -> "Weight":
        """This weight with a constant added at every load."""
        if self.table:
            return Weight(table=tuple(exact(entry + amount) for entry in self.table))
        constant, *rest = (Fraction(value, self.denominator) for value in self.coefficients)
        return Weight.polynomial([constant + amount, *rest])

    def check(self, players: int) -> None:
        """Refuse a weight that is negative, or that decreases, at loads 1 to `players`."""
        if self(1) < 0:
            raise InputError(f"the weight {quoted(self.spec)} is {self(1)} at load 1. It must be at least 0.")
        fall = self._first_fall(players)
        if fall is not None:
            raise InputError(
                f"the weight {quoted(self.spec)} decreases from {self(fall - 1)} to {self(fall)} at load {fall}. "
                "Weights must be non-decreasing."
            )

    def _first_fall(self, players: int) -> int | None:
        """The first load at which the weight is less than at the load before."""
        if self.table:
            loads: Sequence[int] = range(2, min(players, len(self.table)) + 1)
        elif players < 2 or min(self.coefficients[1:], default=0) >= 0:
            loads = ()
        else:
            loads = [load + 1 for load in (1, *_sign_changes(_steps(self.coefficients), players - 1))]
        return next((load for load in loads if self(load) < self(load - 1)), None)

    @property
    def spec(self) -> int | str | list[int | str | None]:
        """The weight as a file holds it."""
        if self.table:
            return list(map(written, self.table))
        if len(self.coefficients) == 1 and self.denominator == 1:
            return self.coefficients[0]
        terms = []
        for power, coefficient in reversed(list(enumerate(self.coefficients))):
            if coefficient:
                terms.append(f"{'-' if coefficient < 0 else '+'} {_term(abs(coefficient), self.denominator, power)}")
        return " ".join(terms).removeprefix("+ ")

    def __str__(self) -> str:
        return str(self.spec)


def _term(numerator: int, denominator: int, power: int) -> str:
    """A term of a polynomial, with a decimal if up to 9 places hold it exactly, and otherwise with a divisor."""
    value = Fraction(numerator, denominator)
    number, divisor = str(value.numerator), f"/{value.denominator}"
    if 10**9 % value.denominator == 0:
        units, billionths = divmod(int(value * 10**9), 10**9)
        number, divisor = f"{units}.{billionths:09}".rstrip("0").rstrip("."), ""
    return ("" if number == "1" and power else number) + ("", "x", f"x^{power}")[min(power, 2)] + divisor


def _value(coefficients: Sequence[int], load: int) -> int:
    total = 0
    for coefficient in reversed(coefficients):
        total = total * load + coefficient
    return total


def _steps(coefficients: Sequence[int]) -> list[int]:
    """The polynomial p(x + 1) - p(x)."""
    size = len(coefficients)
    return [sum(coefficients[k] * comb(k, power) for k in range(power + 1, size)) for power in range(size - 1)]


def _sign_changes(coefficients: Sequence[int], last: int) -> list[int]:
    """The loads up to `last` at which a polynomial starts or stops being negative, without trying every load."""
    if len(coefficients) < 2:
        return []
    changes = []
    # Between two sign changes of its steps the polynomial is monotone, so it changes sign at most once.
    for low, high in pairwise([1, *_sign_changes(_steps(coefficients), last), last]):
        negative = _value(coefficients, low) < 0
        if (_value(coefficients, high) < 0) != negative:
            changes.append(bisect_left(range(high), True, low, key=lambda x: (_value(coefficients, x) < 0) != negative))
    return changes


@lru_cache(maxsize=4096)
def _polynomial(spec: str) -> Weight:
    source = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{power[0].translate(_SUPERSCRIPTS)} ", spec.lower())
    source = " ".join(source.split()).translate(_SIGNS).replace("**", "^")
    found: dict[int, Fraction] = {}
    position = 0
    while position < len(source) or not found:
        term = _TERM.match(source, position)
        if not term:
            how = "Write a list by load without the quotes." if source.startswith("[") else _HOW
            raise InputError(f"cannot read the weight {quoted(spec)}. {how}")
        power = int(term["power"] or 1) if term["x"] else 0
        limits.require("the polynomial's degree", power, limits.DEGREE)
        value = Fraction(term["factor"] or term["constant"] or 1) * Fraction(term["after"] or 1)
        value /= int(term["over"] or 1)
        found[power] = found.get(power, Fraction()) + (-value if term["sign"] == "-" else value)
        position = term.end()
    limits.require("a coefficient of the weight", int(max(map(abs, found.values()))), limits.COEFFICIENT)
    return Weight.polynomial([found.get(power, 0) for power in range(max(found) + 1)])
