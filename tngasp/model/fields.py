"""Checks on the raw values that a file or a caller gives for a field."""

import operator
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence, Set
from contextlib import suppress
from enum import Enum
from typing import SupportsIndex

from tngasp import limits
from tngasp.errors import InputError, located, quoted, suggestion

_WHOLE = re.compile(r"[+-]?[0-9]{1,40}(?:\.0*)?")
# What other tools call our keys. A likeness of spelling would often point to the wrong one.
_OTHER_WORDS = {
    "vertices": "nodes node places locations stops stations junctions states weights",
    "edges": "arcs links roads transitions connections",
    "players": "agents trips demand demands commodities users drivers",
    "weight": "cost costs latency delay price",
    "duration": "length time ticks travel_time",
    "guard": "when open dates window interval",
    "from": "source src tail origin start u",
    "to": "target tgt dst head destination dest end v",
    "source": "from src origin",
    "target": "to tgt dst destination dest sink goal",
    "count": "n number size players",
    "start": "departure depart release",
    "due": "deadline arrival",
    "class": "type kind",
    "only": "class classes allowed",
    "name": "title label id",
    "parameters": "params constants consts variables",
}


def spelled(value: object) -> str:
    """A caller's value as plain text. A member of an enumeration, which may print as Stop.HOME, gives its value."""
    if isinstance(value, str):
        return str.__str__(value)
    return str(value.value if isinstance(value, Enum) and isinstance(value, int | float) else value)


def whole(value: object) -> int:
    """The whole number that 2, 2.0 or "2" spells."""
    if type(value) is int:
        return value
    if isinstance(value, float) and value.is_integer():
        if abs(value) >= 2**53:
            raise InputError(f"{quoted(value)} is too large to be exact with a decimal point. Write its digits.")
        return int(value)
    if isinstance(value, str) and _WHOLE.fullmatch(value.strip()):
        return int(value.strip().partition(".")[0])
    if isinstance(value, SupportsIndex) and not isinstance(value, bool):
        with suppress(TypeError):  # a NumPy array has the method, and refuses the call
            return operator.index(value)
    raise InputError(f"{quoted(value)} is not a whole number")


def count(value: object) -> int:
    """A number of players."""
    if value is None:
        raise InputError("count is null. Give a number, or leave it out for 1.")
    try:
        number = whole(value)
    except InputError as error:
        raise InputError(f"count: {error}") from None
    if number < 1:
        raise InputError(f"count is {quoted(number)}. It must be at least 1.")
    return number


def ticks(key: str, value: object, least: int = 0) -> int:
    """A date or a duration."""
    with located(key):
        number = whole(value)
    if number < least:
        raise InputError(f"{key} is {quoted(number)}. It must be at least {least}.")
    limits.require(key, number, limits.DATE)
    return number


def text(value: object) -> str:
    """A name: any text that clingo and UTF-8 can carry, or a number, which stands for its digits."""
    if isinstance(value, str):
        if "\0" in value:
            raise InputError(f"{quoted(value)} holds a NUL character, which clingo cannot carry")
        if not value.isascii() and re.search("[\ud800-\udfff]", value):
            raise InputError(f"{quoted(value)} holds half of a surrogate pair, which is not text")
        return spelled(value)
    try:
        number = whole(value)
    except InputError:
        raise InputError(f"{quoted(value)} is not a name. Write text in quotes.") from None
    if abs(number) >= 10**40:
        raise InputError(f"{quoted(number)} is not a name. Write text in quotes.")
    return str(number)


def listed(value: object) -> list[object] | None:
    """The items of a list, a tuple, a range or an array, and None for anything else."""
    if not isinstance(value, Collection) or isinstance(value, str | bytes | Mapping | Set):
        return None
    if not getattr(value, "ndim", 1):  # a NumPy array that is one number
        return [value[()]]  # type: ignore[index]
    limits.require("the length of the list", len(value), 10 * limits.PLAYERS)
    return list(value)


def tidy(name: str) -> str:
    """What is left of a name without the differences that nobody can see."""
    return unicodedata.normalize("NFC", " ".join(name.split()))


def tidy_key(raw: object) -> str:
    return raw.strip().lower() if isinstance(raw, str) else quoted(raw)


def flag(key: str, value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{key} is {quoted(value)}. It must be true or false, without quotes.")
    return value


def row(entry: object, keys: Sequence[str]) -> dict[str, object]:
    """An entry whose first two keys are required. Its first three may be given by position."""
    if isinstance(entry, Sequence) and not isinstance(entry, str) and 2 <= len(entry) <= min(3, len(keys)):
        entry = dict(zip(keys, entry))
    return table(entry, keys[:2], keys[2:])


def table(value: object, required: Sequence[str], optional: Sequence[str] = ()) -> dict[str, object]:
    """A mapping with these keys and no others. A null stands for an absent key, except in a count."""
    known = [*required, *optional]
    if not isinstance(value, Mapping):
        raise InputError(f"expected a table with {', '.join(map(quoted, required))}, not {quoted(value)}")
    found: dict[str, object] = {}
    for raw, item in value.items():
        key = tidy_key(raw)
        if key not in known:
            meant = next((each for each in known if key in _OTHER_WORDS.get(each, "").split()), key)
            hint = suggestion(meant, known, 0.75) or f" The keys are {', '.join(known)}."
            raise InputError(f"unknown key {quoted(raw)}.{hint}")
        if key in found:
            raise InputError(f"the key {quoted(key)} is given twice")
        found[key] = item
    for key in required:
        if found.get(key) is None:
            raise InputError(f"the key {quoted(key)} is missing")
    # A null count is most likely a number that went missing, and reading it as 1 would change the answer.
    return {key: item for key, item in found.items() if item is not None or key == "count"}
