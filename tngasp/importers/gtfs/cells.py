"""The values in a feed's cells: days, times of day, codes and keys."""

import datetime
import re
from collections.abc import Container
from functools import lru_cache
from typing import TypeVar

from tngasp.errors import InputError, quoted

HOUR = 3600
DAY = 24 * HOUR
LATEST = 2 * DAY  # the end of any window

# What R, pandas, spreadsheets and databases write for an empty field.
_NO_VALUE_WORDS = ("NA", "N/A", "#N/A", "<NA>", "NaN", "None", "Null", "\\N")
NO_VALUE = frozenset(each for word in _NO_VALUE_WORDS for each in (word, word.lower(), word.upper()))
TRUE_NAMES = ("None",)  # it is also a town

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def day(text: str) -> int:
    """The ordinal of a day written as 20240131 or 2024-01-31."""
    found = re.fullmatch(r"(\d{4})(\d\d)(\d\d)(?:\.0)?|(\d{4})[-/](\d\d?)[-/](\d\d?)", text.strip())
    try:
        return datetime.date(*(int(part) for part in (found.groups() if found else ()) if part)).toordinal()
    except (TypeError, ValueError):
        raise InputError(f"{quoted(text)} is not a day. Write it as 20240131 or 2024-01-31.") from None


def day_text(ordinal: int) -> str:
    """A day as 2024-01-31."""
    return datetime.date.fromordinal(ordinal).isoformat()


@lru_cache(maxsize=2**17)
def seconds(text: str) -> int:
    """The seconds since the start of the service day of a time such as 6:05:00, 06:05 or 25:43:00."""
    found = re.fullmatch(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d|60))?", text.strip())
    if not found:
        raise InputError(f"{quoted(text)} is not a time. Write it as 06:05:00, or as 25:10:00 for after midnight.")
    return int(found[1]) * HOUR + int(found[2]) * 60 + int(found[3] or 0)


def clock(time: int) -> str:
    """A time as 06:05, with its seconds if it has any."""
    return f"{time // HOUR:02}:{time // 60 % 60:02}:{time % 60:02}".removesuffix(":00")


@lru_cache(maxsize=2**12)
def whole(column: str, text: str, low: int = 0, high: int = 2**53) -> int:
    """A whole number in a range."""
    if not re.fullmatch(r"\d{1,16}(\.0*)?", text) or not low <= (value := int(text.partition(".")[0])) <= high:
        bounds = f"from {low} to {high}" if high < 2**53 else f"of at least {low}"
        raise InputError(f"{column} is {quoted(text)}. It must be a whole number {bounds}.")
    return value


def measure(column: str, text: str) -> float | None:
    """A coordinate or a distance, or None for an empty cell."""
    try:
        value = float(text.replace(",", ".") if column != "shape_dist_traveled" else text) if text else None
    except ValueError:
        raise InputError(f"{column} is {quoted(text)}. Write a number such as 12.5, with a decimal point.") from None
    return value if value is not None and abs(value) < 1e15 else None


def amount(column: str, text: str) -> float | None:
    """A time or a length, or None for an empty cell."""
    value = measure(column, text)
    if value is not None and value < 0:
        raise InputError(f"{column} is {quoted(text)}. It must not be negative.")
    return value


def reference(text: str, ids: Container[str]) -> str:
    """The id in an optional cell. A word such as NA is one only if the feed defines it, and is otherwise empty."""
    return "" if text in NO_VALUE and text not in ids else text


def enter(table: dict[_Key, _Value], key: _Key, value: _Value, what: str) -> None:
    """Add a row under its key. A repeat must agree with the first."""
    if table.setdefault(key, value) != value:
        raise InputError(f"{what} is given twice, with different values. Keep one.")
