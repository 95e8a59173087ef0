"""What the files of the TNTP format share: lines, metadata, node ids and numbers."""

import math
import re
from collections.abc import Iterator

from tngasp.errors import InputError, quoted
from tngasp.model.fields import whole

Tags = dict[str, str]  # the metadata, such as <NUMBER OF ZONES> 24

FIRST_THRU_NODE, TOLL_FACTOR, DISTANCE_FACTOR = "FIRST THRU NODE", "TOLL FACTOR", "DISTANCE FACTOR"
ORIGIN = re.compile(r"origin[\s:]*+([^\s:;]*+)", re.IGNORECASE)

_TAG = re.compile(r"<([^<>]*)>(.*)")


def lines(text: str, tags: Tags) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither blank nor metadata. The metadata goes into `tags`."""
    for number, line in enumerate(text.split("\n"), 1):
        if tag := _TAG.match(line.strip()):
            key = " ".join(tag[1].upper().replace("_", " ").split())
            value = tag[2].partition("~")[0].strip().strip(";").strip()
            if tags.setdefault(key, value) != value and key in (FIRST_THRU_NODE, TOLL_FACTOR, DISTANCE_FACTOR):
                raise InputError(f"line {number}: <{key}> is given twice. Keep one.")
        elif line.strip():
            yield number, line


def stated_zones(tags: Tags) -> int | None:
    """The number of zones, if a file gives it."""
    stated = re.fullmatch(r"([0-9]{1,18})(?:\.0*)?", tags.get("NUMBER OF ZONES", ""))
    return int(stated[1]) if stated else None


def node(cell: str) -> int:
    """A node's id."""
    try:
        return int(cell) if len(cell) < 20 and cell.isdecimal() else whole(cell)
    except InputError:
        raise InputError(f"the node {quoted(cell)} is not a whole number") from None


def number(what: str, cell: str) -> float:
    """A number that is not negative. An empty field is NaN."""
    try:
        value = float(cell.strip() or "nan")
    except ValueError:
        raise InputError(f"{what} is {quoted(cell)}. Write a number such as 1200.5, with a decimal point.") from None
    if value < 0:
        raise InputError(f"{what} is {quoted(cell)}. It must not be negative.")
    return value


def amount(what: str, cell: str) -> float:
    """A time, a cost or a demand."""
    return without_extremes(number(what, cell))


def without_extremes(value: float) -> float:
    """Extreme values stand for none and for no end, and would overflow later."""
    return 0 if value < 1e-100 else math.inf if value > 1e30 else value
