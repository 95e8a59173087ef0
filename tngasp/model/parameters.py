"""A game file's parameters: putting their values in place of the formulas that use them."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tngasp.errors import InputError, located, quoted
from tngasp.model import fields, formula
from tngasp.model.cost import Cost, bounded, exact, meant, written
from tngasp.model.weight import Weight, read_polynomial

Parameters = Mapping[str, Cost]

# By the key of a game: what messages call an entry, and the entry's keys that may hold a formula.
_ENTRIES = {
    "players": ("players entry", ("count", "start", "due", "early", "late")),
    "edges": ("edge", ("weight", "duration")),
    "tolls": ("toll", ("amount", "date")),
}
_WHOLE = ("count", "start", "due", "duration", "date")


def read_parameters(table: object, given: Mapping[str, object]) -> dict[str, Cost]:
    """A file's parameters, with some given values in place of its own."""
    if not isinstance(table, Mapping):
        raise InputError(f"parameters must be a table such as {{ n = 100 }}, not {quoted(table)}")
    for name in table:
        require_name(name)
    for name in given:
        require_parameter(name, table)
    found = {}
    for name, value in {**table, **given}.items():
        with located(f"the parameter {name}"):
            found[name] = bounded("it", exact(value))
    return found


def require_name(name: object) -> None:
    if not isinstance(name, str) or not re.fullmatch(formula.NAME, name) or name in ("x", "X"):
        raise InputError(
            f"{quoted(name)} cannot name a parameter. Use letters, digits and _, and start with a letter. "
            "x is the load."
        )


def require_parameter(name: str, known: Mapping[str, object]) -> None:
    if not known:
        raise InputError(f"{quoted(name)} is not a parameter: the game has no table of parameters")
    if name not in known:
        raise InputError(formula.not_a_parameter(name, known))


class Substitution:
    """`values` has a game's keys with numbers for formulas. `formulas` has the keys that hold any, as written.

    Whatever is not of the expected shape is left for the game to refuse.
    """

    def __init__(self, data: Mapping[str, Any], parameters: Parameters) -> None:
        self.parameters = parameters
        self.used: list[str] = []  # each use of a parameter
        self.values, self.formulas = dict(data), dict[str, Any]()
        for key in ("vertices", *_ENTRIES):
            before = len(self.used)
            if key in data:
                self.values[key] = self._vertices(data[key]) if key == "vertices" else self._entries(key, data[key])
            if len(self.used) > before:
                self.formulas[key] = _plain(data[key])

    def _vertices(self, table: object) -> object:
        if not isinstance(table, Mapping):
            return table
        found = {}
        for name, spec in table.items():
            with located(f"vertex {quoted(name)}"):
                found[name] = self._entry(spec, ("weight",)) if isinstance(spec, Mapping) else self._weight(spec)
        return found

    def _entries(self, key: str, entries: object) -> object:
        noun, keys = _ENTRIES[key]
        if isinstance(entries, Mapping):  # a lone trip
            return self._entry(entries, keys)
        if not isinstance(entries, list | tuple):
            return entries
        found = []
        for number, entry in enumerate(entries, 1):
            with located(f"{noun} {number}"):
                if key == "players" and isinstance(entry, list | tuple) and len(entry) == 3:
                    entry = dict(zip(("source", "target", "count"), entry))
                found.append(self._entry(entry, keys) if isinstance(entry, Mapping) else entry)
        return found

    def _entry(self, entry: Mapping[Any, object], keys: tuple[str, ...]) -> dict[Any, object]:
        found = dict(entry)
        for raw, value in entry.items():
            key = fields.tidy_key(raw)
            if key == "weight" and key in keys:
                found[raw] = self._weight(value)
            elif key in keys:
                with located(key):
                    found[raw] = self._number(value, whole=key in _WHOLE)
        return found

    def _weight(self, spec: object) -> object:
        if isinstance(spec, list | tuple):
            return [self._number(entry, whole=False) for entry in spec]
        return self._read(spec, read_polynomial)

    def _number(self, value: object, whole: bool) -> object:
        number = self._read(value, _constant)
        if whole and number is not value and not isinstance(number, int):
            raise InputError(
                f"{quoted(value)} is {number} with {settings_text(self.parameters)}, which is not a whole number"
            )
        return number

    def _read(self, value: object, read: Callable[[str, Parameters], Weight | Cost]) -> object:
        if not isinstance(value, str):
            return value
        formula.require_one_reading(value, self.parameters)
        if not (names := formula.names_in(value)):
            return value
        self.used += [name for name in names if name in self.parameters]
        return read(value, self.parameters)


def settings_text(parameters: Parameters) -> str:
    return ", ".join(f"{name}={value}" for name, value in parameters.items())


def _constant(text: str, parameters: Parameters) -> Cost:
    try:
        constant, *slopes = formula.polynomial(text, parameters) or [Fraction()]
    except formula.Unreadable as cause:
        how = 'Write a number, or a formula of parameters such as "2n + 1".'
        raise InputError(f"cannot read {quoted(text)}. {str(cause) or how}") from None
    if slopes:
        raise InputError(f"{quoted(text)} depends on the load x, as only a weight may")
    return exact(constant)


def _plain(value: Any) -> Any:
    """A part of a file in the values that both TOML and JSON can hold."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, Decimal | Fraction) or (isinstance(value, float) and meant(float(value)) is not None):
        return written(exact(value))
    return value
