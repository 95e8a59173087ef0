"""The table of links in a TNTP network file: which column is which, and whether each row fits."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.origin import Origin

_STANDARD = ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "type"]
_NEEDED = ["init_node", "term_node", "capacity", "free_flow_time", "b", "power"]
_ENDS = _NEEDED[:2]
_SPELLINGS = {
    "init_node": "(?:init|initial|from|tail)(?:_?node)?",
    "term_node": "(?:term|terminal|to|head)(?:_?node)?",
    "capacity": "(?:(?:per_)?lane_?)?(?:capacity|cap)(?:[-/]lane|(?! )_lane)?",
    "length": "length|len|distance|dist",
    "free_flow_time": "free_?flow(?:_travel)?(?:_?time)?|fftt?|ftime|time",
    "b": "b|alpha",
    "power": "power|beta",
    "speed": "speed(?:_?limit)?",
    "toll": "tolls?",
    "type": "(?:link_?)?type",
    "lanes": "(?:(?:n|no|num|number)_?(?:of_)?)?lanes",
}
_UNIT = "km|m|mi|miles?|ft|feet|met(?:er|re)s|s|secs?|seconds|mins?|minutes|h|hrs?|hours?|veh|pcu|vph|mph|kph|kmh|cents"
A_LANE = r"(?:[/*-] ?|per[_ -]?)(?:lane|ln)(?![a-z])|(?:v|pc|pcu|veh)phpl"
LONGEST_HEADER = 2000  # characters
_NAMES = "|".join(f"(?P<{name}>{spelling.replace('_', '[_ -]')})" for name, spelling in _SPELLINGS.items())
_COLUMN = re.compile(rf"(?:{_NAMES}|[\w-]+?)(?:[_ ]?(?:{A_LANE})|(?:[_ /]|[_ ](?:in|per)[_ ])(?:{_UNIT}))*(?![\w-])")
_OF_A_LANE = re.compile(f"lane(?!s)|{A_LANE}")
_BRACKETS = re.compile(r" *(?:\[[^\[\]]*\]|\((?:[^()]|\([^()]*\))*\))")
_LINK_ID = re.compile(r".*(?:id|no|nr|num|number|index|name|key)|link|edge|arc")


class Header(NamedTuple):
    """`per_lane` is whether its capacity is that of one lane, or None if it does not say."""

    line: int
    columns: list[str]
    per_lane: bool | None = None


class Row(NamedTuple):
    line: int
    text: str


def column_names(line: str) -> list[str]:
    """The columns that a line could name, without their units."""
    bare = _BRACKETS.sub(lambda unit: "/lane" if _OF_A_LANE.search(unit[0]) else " ", line[:LONGEST_HEADER].lower())
    names = []
    for found in _COLUMN.finditer(re.sub(" +", " ", bare)):
        of_a_lane = found.lastgroup == "capacity" and _OF_A_LANE.search(found[0])
        names.append("lane_capacity" if of_a_lane else found.lastgroup or found[0])
    return names


def read_header(number: int, line: str) -> Header | None:
    """The columns of a line, if it names each one that a link needs, once.

    A label may stand in front, as in "~ Columns: init_node ...", and may itself have words such as "from" and "to".
    """
    for part in (re.split("[:=]", line, maxsplit=1)[-1], line):
        columns = column_names(part)
        per_lane = "capacity" not in columns if "lane_capacity" in columns else None
        if per_lane:
            columns[columns.index("lane_capacity")] = "capacity"
        if doubled := [k for k, name in enumerate(columns) if name in _ENDS and name in columns[k + 1 :]]:
            columns[: doubled[-1] + 1] = ["label"] * (doubled[-1] + 1)
        if all(columns.count(name) == 1 for name in _NEEDED):
            return Header(number, columns, per_lane)
    return None


def named_twice(line: str) -> str | None:
    """The column that keeps a line from being a header by standing in it twice, if there is one."""
    columns = column_names(line)
    complete = all(name in columns for name in _NEEDED)
    return next((name for name in _NEEDED if complete and columns.count(name) > 1), None)


def fields(rows: Sequence[Row], header: Header | None, origin: Origin) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line and fields by name. A row with a field too many or too few would shift them, and is refused."""
    header = header and _without_label(header, rows)
    named = len(header.columns) if header else 0
    split = [_split(row.text, named) for row in rows]
    widths = Counter(len(cells) for cells, _ in split)
    width = max(widths, key=lambda width: (widths[width] + 1.5 * (width == named), width == len(_STANDARD)))
    columns = _STANDARD
    if header and (width == named or not _standard(header, width, widths[width], origin)):
        columns, width = header.columns, named
    for row, (cells, blanks) in zip(rows, split):
        found = dict(zip(columns, cells + [""] * blanks))
        if not found.keys() >= set(_NEEDED):
            raise InputError(
                f"line {row.line}: {quoted(' '.join(cells))} is not a link. A link needs its two nodes, capacity, "
                "length, free-flow time, B and power, with tabs or spaces between them."
            )
        if not len(cells) <= width <= len(cells) + blanks:
            others = f"the header on line {header.line} has" if header and width == named else "the other links have"
            cure = "Is there a space in a number?" if len(cells) > width else "Only tabs can mark an empty field."
            raise InputError(f"line {row.line}: it has {len(cells)} fields, and {others} {width}. {cure}")
        yield row.line, found


def _without_label(header: Header, rows: Sequence[Row]) -> Header:
    """Words before the first known column are a label, unless the rows have fields for them or they name a link."""
    label = list(takewhile(lambda name: name not in _SPELLINGS, header.columns))
    if not label or _LINK_ID.fullmatch(label[-1]):
        return header
    [(width, _)] = Counter(len(_split(row.text, len(header.columns))[0]) for row in rows).most_common(1)
    extra = len(header.columns) - width
    return header._replace(columns=header.columns[extra:]) if 0 < extra <= len(label) else header


def _standard(header: Header, width: int, rows: int, origin: Origin) -> bool:
    """Whether rows of another width than the header's are in the format's own order, and are not slips."""
    if [name for name in header.columns if name in _NEEDED] != _NEEDED:
        return False
    if all(header.columns.index(name) == _STANDARD.index(name) for name in _NEEDED) and width in (7, len(_STANDARD)):
        return width < len(header.columns) or width == len(_STANDARD)
    if rows > 2:
        origin.note(
            f"line {header.line} names {len(header.columns)} columns, but links have {width}: took the usual ones"
        )
    return rows > 2


def _split(text: str, named: int) -> tuple[list[str], int]:
    """A row's fields, and the number of empty ones that tabs may mark after them."""
    cells = text.split()
    if len(cells) == 1:
        cells = text.strip().split(",")
        return (cells, 0) if cells[-1] else (cells[:-1], 1)
    tabbed = [cell.strip() for cell in text.strip().split("\t")]
    most = max(named, len(_STANDARD))
    # Only tabs can show which field is empty. In a full row, doubled tabs just line up the columns.
    if len(cells) != named and len(tabbed) <= most and [cell for cell in tabbed if cell] == cells:
        return tabbed, max(0, text[len(text.rstrip()) :].count("\t") - 1)
    return cells, 0
