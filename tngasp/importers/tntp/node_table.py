"""A table of nodes and their coordinates, with tabs, spaces, semicolons or commas between its cells."""

import csv
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from typing import NamedTuple

from tngasp.errors import InputError, located, quoted
from tngasp.importers.sheet_cells import readings
from tngasp.importers.tntp import text
from tngasp.model.degrees import Point

_CELLS = 3  # a node and its two coordinates
_NODE = re.compile(r"\d+(?:[.,]0*)?")
_FILLERS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|coord(?:inate)?s?|point|[\W_]")
_ROLES = {
    "node": "node(?:id|no|nr|num|number)?|n",
    "id": "id",
    "x": "(?:node)?(?:x|lon|lng|long|longitude|easting)",
    "y": "(?:node)?(?:y|lat|latitude|northing)",
}


class _Layout(NamedTuple):
    """The line that names the columns, or 0; their number; and the places of the three that are read."""

    line: int = 0
    width: int = 0
    node: int = 0
    x: int = 1
    y: int = 2


def role(heading: str) -> str:
    """What a heading such as "Node ID" or "y_coord" names: "node", "id", "x", "y", or else nothing."""
    letters = _FILLERS.sub("", heading.lower())
    return next((name for name, spelling in _ROLES.items() if re.fullmatch(spelling, letters)), "")


def read_table(content: str) -> Iterator[tuple[str, int, Point]]:
    """Each row's place in the file, its node and its position."""
    lines = list(text.lines(content, {}))
    layout = _layout(lines)
    data = [(number, bare) for number, line in lines if number > layout.line and (bare := _bare(line))]
    decimal_commas = any(_has_decimal_commas(line) for _, line in data)
    rows = [(number, line, _cells(line, decimal_commas)) for number, line in data]
    rows = list(dropwhile(lambda row: not any(map(_NODE.fullmatch, row[2][layout.node : layout.node + 1])), rows))
    if rows and len(rows[0][2]) <= max(layout.node, layout.x, layout.y):  # spaces in headings were taken for gaps
        layout = _Layout() if layout.x < layout.y else _Layout(x=2, y=1)
    mark = _decimal_mark([cell for _, _, cells in rows for k, cell in enumerate(cells) if k in (layout.x, layout.y)])
    for number, line, cells in rows:
        with located(f"line {number}"):
            _require_unmistakable(line, len(cells), layout.width)
            node, point = _row(line, cells, layout, mark)
        yield f"line {number}", node, point


def _layout(lines: Sequence[tuple[int, str]]) -> _Layout:
    """That of the first line before the rows with a heading for each coordinate."""
    for number, line in lines:
        if line.lstrip(' \t"')[:1].isdecimal():
            break
        names = re.sub(r"^.*:|\([^()]*\)", "", line.replace("~", " "))  # without a label or units
        headings = [cell for cell in _cells(_bare(names), False) if not cell or _FILLERS.sub("", cell.lower())]
        roles = list(map(role, headings))
        if "x" in roles and "y" in roles:
            others = [k for k, each in enumerate(roles) if each not in ("x", "y")]
            node = min(others, key=lambda k: (roles[k] != "node", roles[k] != "id"), default=len(roles))
            return _Layout(number, len(roles), node, roles.index("x"), roles.index("y"))
    return _Layout()


def _bare(line: str) -> str:
    return line.partition("~")[0].rstrip(" \t;").lstrip()


def _cells(line: str, decimal_commas: bool) -> list[str]:
    """The cells by the first separator that gives enough. Tabs may be doubled to line the columns up."""
    for separator in "\t;":
        cells = [cell.strip(' \t,"') for cell in line.split(separator)]
        cells = list(filter(None, cells)) if separator == "\t" else cells
        if len(cells) >= _CELLS:
            return cells
    if decimal_commas:
        return _at_blanks(line)
    try:
        cells = [cell.strip() for cell in next(csv.reader([line], skipinitialspace=True), [])]
    except csv.Error:
        cells = []
    return cells if len(cells) >= _CELLS and not re.match(r"\d+\s+\S", cells[0]) else re.findall(r"[^\s,;]+", line)


def _at_blanks(line: str) -> list[str]:
    return [cell.strip(",") for cell in re.findall(r'[^\s;"]+', line) if cell.strip(",")]


def _has_decimal_commas(line: str) -> bool:
    """Whether blanks alone part a node and its coordinates, which then hold a comma."""
    cells = _at_blanks(line)[:_CELLS]
    if len(cells) < _CELLS or not _NODE.fullmatch(cells[0]):
        return False
    return any(re.search(r"\d,\d", cell) for cell in cells[1:])


def _decimal_mark(coordinates: list[str]) -> str:
    """The mark that most cells show. "8,410" alone could have either, and a coordinate is more often a fraction."""
    if not any("," in cell for cell in coordinates):
        return "."
    shown = Counter(mark for found in map(readings, coordinates) if len(found) == 1 for mark in found)
    return "." if shown["."] > shown[","] else ","


def _require_unmistakable(line: str, cells: int, named: int) -> None:
    """Refuse 1,8,41,49,02, unless the header has a column for each of its numbers."""
    split_decimals = cells > named if named else cells == _CELLS + 2
    if split_decimals and re.fullmatch(r"[\d,-]+", line):
        raise InputError(
            f"in {quoted(line)}, a comma could part cells or decimals. "
            "Write decimals with a point, or name every column in a first line."
        )


def _row(line: str, cells: list[str], layout: _Layout, mark: str) -> tuple[int, Point]:
    x = y = math.nan
    if len(cells) > max(layout.node, layout.x, layout.y):
        x, y = _coordinate(cells[layout.x], mark), _coordinate(cells[layout.y], mark)
    if not math.isfinite(x + y):
        raise InputError(f"{quoted(line)} is not a node with its two coordinates")
    return text.node(cells[layout.node].replace(",", ".")), (x, y)


def _coordinate(cell: str, mark: str) -> float:
    """A cell's number, or NaN."""
    if mark == "." and "," not in cell and " " not in cell:
        try:
            return float(cell)
        except ValueError:
            return math.nan
    found = readings(cell)
    return float(found.get(mark, next(iter(found.values()), math.nan)))
