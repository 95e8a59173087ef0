"""What a link costs beside its time: the format's generalised cost adds toll and length, each times a factor."""

import math
import re
from collections.abc import Mapping, Sequence

from tngasp.errors import InputError, located, quoted
from tngasp.importers.origin import Origin
from tngasp.importers.tntp import text
from tngasp.importers.tntp.text import DISTANCE_FACTOR, TOLL_FACTOR, Tags

Factors = dict[str, float]  # by column

_TAGS = {"toll": TOLL_FACTOR, "length": DISTANCE_FACTOR}


def read_factors(tags: Tags) -> Factors:
    """The factors that a file's metadata gives."""
    found = {column: text.amount(f"<{tag}>", tags[tag]) for column, tag in _TAGS.items() if tags.get(tag)}
    for column, factor in found.items():
        if not math.isfinite(factor):
            raise InputError(f"<{_TAGS[column]}> is {quoted(tags[_TAGS[column]])}. It must be a finite number.")
    return found


def charges(rows: Sequence[tuple[int, Mapping[str, str]]], factors: Factors, origin: Origin) -> list[float]:
    """Each row's charge, in the file's unit of time. A column whose factor is 0 is not read."""
    used = {column: factor for column, factor in factors.items() if factor}
    found = []
    for line, row in rows:
        with located(f"line {line}"):
            parts = [factor * text.amount(column, row.get(column) or "0") for column, factor in used.items()]
        found.append(text.without_extremes(sum(part for part in parts if not math.isnan(part))))
    for column, factor in used.items():
        if any(column in row for _, row in rows):
            origin.note(f"added {factor:g} times each link's {column} to its cost, by <{_TAGS[column]}>")
        else:
            origin.note(f"warning: <{_TAGS[column]}> is {factor:g}, but the links have no column {column}")
    if "toll" not in used:
        tolled = sum(bool(re.search("[1-9]", row.get("toll", ""))) for _, row in rows)
        origin.count(tolled, "link", f"dropped the toll of {{}}, since no <{TOLL_FACTOR}> turns it into time")
    return found
