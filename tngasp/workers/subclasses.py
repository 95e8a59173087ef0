"""Instances of a caller's own classes, sent to another process as the base class that tngasp knows.

That process never runs the caller's code, so it has no such class as an enumeration of names or a subclass of Game.
"""

import dataclasses
import inspect
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Any

from tngasp.errors import InputError

# The public methods, which a subclass may well extend.
_FOR_CALLERS = ("replace", "to_json", "from_json", "from_networkx", "with_parameters", "_repr_html_")
_PLAIN: dict[type, Callable[[Any], object]] = {
    str: str.__str__,  # str() would give "Stop.HOME" for some enumerations
    int: int.__int__,
    float: float.__float__,
    tuple: list,  # any plain sequence of its items will do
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
    _require_same_meaning(kind, base)
    plain = _blank(base)
    vars(plain).update({field.name: getattr(value, field.name) for field in dataclasses.fields(plain)})
    if "__reduce__" in vars(base):  # a weight leaves its function behind
        return plain.__reduce__()
    return _blank, (base,), plain.__getstate__()


def _require_same_meaning(kind: type, base: type) -> None:
    """Refuse a class that overrides what the solver uses, since the two processes would then give different answers."""
    harmless = {*_FOR_CALLERS, *getattr(base, "__dataclass_fields__", ())}
    for name in dir(base):
        used = name == "__call__" or not (name.startswith("__") or name in harmless)
        if used and inspect.getattr_static(kind, name) is not inspect.getattr_static(base, name):
            raise InputError(
                f"{kind.__name__} overrides {name} of {base.__name__}, but the solver's process cannot run that. "
                f"Give the values that you want to a plain {base.__name__}."
            )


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
