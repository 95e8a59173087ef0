"""The table of links in a TNTP network file: which column is which, and whether each row fits."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.origin import Origin

_STANDARD = ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "type"]
_NEEDED = ["init_node", "term_node", "capacity", "free_flow_time", "b", "power"]
_SPELLINGS = {
    "init_node": "(?:init|initial|from|tail)(?:_?node)?",
    "term_node": "(?:term|terminal|to|head)(?:_?node)?",
    "capacity": "capacity|cap",
    "free_flow_time": "free_?flow(?:_travel)?(?:_?time)?|fftt?|ftime|time",
    "b": "b|alpha",
    "power": "power|beta",
    "speed": "speed(?:_?limit)?",
    "type": "(?:link_?)?type",
}
_UNIT = "km|m|mi|miles?|ft|feet|met(?:er|re)s|s|secs?|seconds|mins?|minutes|h|hrs?|hours?|veh|pcu|vph|mph|kph|kmh|cents"
_NAMES = "|".join(f"(?P<{name}>{spelling.replace('_', '[_ -]')})" for name, spelling in _SPELLINGS.items())
_COLUMN = re.compile(rf"(?:{_NAMES}|[\w-]+?)(?:(?:[_ /]| in | per )(?:{_UNIT}))*(?![\w-])")


class Header(NamedTuple):
    line: int
    columns: list[str]


class Row(NamedTuple):
    line: int
    text: str


def read_header(number: int, line: str) -> Header | None:
    """The columns that a line names, without their units, if it names each one that a link needs."""
    bare = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", line[:2000].lower())
    columns = [found.lastgroup or found[0] for found in _COLUMN.finditer(re.sub(" +", " ", bare))]
    return Header(number, columns) if all(columns.count(name) == 1 for name in _NEEDED) else None


def fields(rows: Sequence[Row], header: Header | None, origin: Origin) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line and fields by name. A row with a field too many or too few would shift them, and is refused."""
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
