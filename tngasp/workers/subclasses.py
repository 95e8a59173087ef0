"""Instances of a caller's own classes, sent to another process as the base class that tngasp knows.

That process never runs the caller's code, so it has no such class as an enumeration of names or a subclass of Game.
"""

import dataclasses
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any

_PLAIN: dict[type, Callable[[Any], object]] = {
    str: str.__str__,  # str() would give "Stop.HOME" for some enumerations
    int: int.__int__,
    float: float.__float__,
    tuple: list,
    list: list,
    dict: dict,
}


def as_base_class(value: Any) -> Any:
    """How to pickle a value, as `Pickler.reducer_override` gives it."""
    kind: type = type(value)
    base = _known_base(kind)
    if base is None:
        return NotImplemented
    if base is Fraction:
        return Fraction, (value.numerator, value.denominator)
    if base in _PLAIN:
        return base, (_PLAIN[base](value),)
    plain = _blank(base)
    vars(plain).update({field.name: getattr(value, field.name) for field in dataclasses.fields(plain)})
    if "__reduce__" in vars(base):
        return plain.__reduce__()
    return _blank, (base,), plain.__getstate__()


@lru_cache(maxsize=1024)
def _known_base(kind: type) -> type | None:
    """None for a class that every process has, or that derives from nothing of ours."""
    if _package(kind) == "tngasp" or _package(kind) in sys.stdlib_module_names:
        return None
    known = (
        base
        for base in kind.__mro__
        if base in _PLAIN or base is Fraction or (_package(base) == "tngasp" and dataclasses.is_dataclass(base))
    )
    return next(known, None)


def _package(kind: type) -> str:
    return str(kind.__module__).partition(".")[0]


def _blank(kind: type) -> Any:
    return object.__new__(kind)
