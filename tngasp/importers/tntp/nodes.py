"""The positions of a network's nodes, from a _node.tntp file, a CSV table or GeoJSON."""

import math
import os
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import dropwhile
from typing import Any

from tngasp.errors import InputError, located, quoted
from tngasp.files.documents import parse_json
from tngasp.files.text import PathLike, label, read_text
from tngasp.importers.chains import Point
from tngasp.importers.origin import Origin, file_name
from tngasp.importers.sheet_cells import readings
from tngasp.importers.tntp import text

_NORTHING_FIRST = re.compile(r"\b(y|lat|latitude)\W+(x|lon|lng|long|longitude)\b")
_NODE = re.compile(r"\d+(?:[.,]0*)?")
_DECIMAL_COMMA = re.compile(r"\d,\d")
_ID_PROPERTIES = ("node", "node_id", "nodeid", "n", "id")
_EXAMPLE = 'A node file has lines such as "1 8.41 49.02", or is GeoJSON with a Point and an id for each node.'


def read_positions(
    path: PathLike | None, network: PathLike, nodes: Collection[int], origin: Origin
) -> dict[str, Point]:
    """The coordinates in a node file: the one given, or else the one named like the network file, if it is there."""
    if path is not None:
        return _positions(path, nodes, origin)
    for ending in ("node", "nodes", "Node", "Nodes"):
        beside, found = re.subn(r"(?<=[_.-])net(?=(\.\w+){0,2}$)", ending, os.fspath(network), flags=re.IGNORECASE)
        if found and os.path.isfile(beside):
            try:
                return _positions(beside, nodes, origin)
            except InputError as error:
                origin.note(f"passed over the node file, which gives only positions: {error}")
                break
    return {}


def _positions(path: PathLike, nodes: Collection[int], origin: Origin) -> dict[str, Point]:
    content = read_text(path)
    with located(label(path)):
        found = dict(_features(parse_json(content)) if content.lstrip().startswith("{") else _rows(content))
        if not found:
            raise InputError(f"it gives no node a position. {_EXAMPLE}")
        if not any(node in found for node in nodes):
            raise InputError(f"none of its nodes, such as {min(found)}, is in the network. Give this network's file.")
    origin.count(len(found), "node", f"read the positions of {{}} from {file_name(path)}")
    if lacking := [node for node in nodes if node not in found]:
        origin.count(len(lacking), "node", f"found no position for {{}}, such as {min(lacking)}")
    return {str(node): point for node, point in found.items()}


def _rows(content: str) -> Iterator[tuple[int, Point]]:
    """The rows of a table. The lines before the first node are headings."""
    lines = list(text.lines(content, {}))
    data = [(number, line.partition("~")[0].strip()) for number, line in lines]
    split = _at_blanks if any(_has_commas_in_numbers(line) for _, line in data) else _at_commas_too
    rows = [(number, line, cells) for number, line in data if (cells := split(line))]
    rows = list(dropwhile(lambda row: not _NODE.fullmatch(row[2][0]), rows))
    if not rows:
        return
    headings = [line.lower() for number, line in lines if number < rows[0][0]]
    northing_first = any(map(_NORTHING_FIRST.search, headings))
    named = len(split(headings[-1].replace("~", ""))) if headings else 0
    mark = _decimal_mark([cell for _, _, cells in rows for cell in cells[1:3]])
    for number, line, cells in rows:
        with located(f"line {number}"):
            _require_unmistakable(line, len(cells), named)
            node, x, y = _row(line, cells, mark)
        yield node, (y, x) if northing_first else (x, y)


def _at_blanks(line: str) -> list[str]:
    return [cell.strip(",") for cell in re.findall(r'[^\s;"]+', line) if cell.strip(",")]


def _at_commas_too(line: str) -> list[str]:
    return [inside or plain for inside, plain in re.findall(r'"([^"]*)"|([^\s,;"]+)', line)]


def _has_commas_in_numbers(line: str) -> bool:
    """Whether spaces, tabs, semicolons or quotes alone part a node and its coordinates, which then hold a comma."""
    cells = _at_blanks(line)[:3]
    return len(cells) == 3 and bool(_NODE.fullmatch(cells[0])) and any(map(_DECIMAL_COMMA.search, cells[1:]))


def _require_unmistakable(line: str, cells: int, named: int) -> None:
    """Refuse 1,8,41,49,02, unless the header has a column for each of its numbers."""
    split_decimals = cells > named if named >= 3 else cells == 5
    if split_decimals and re.fullmatch(r"[\d,-]+[\s;]*", line):
        raise InputError(f"in {quoted(line)}, commas part the cells, so write decimals with a point")


def _decimal_mark(coordinates: list[str]) -> str:
    """The mark that most cells show. "8,410" alone could have either, and a coordinate is more often a fraction."""
    if not any("," in cell for cell in coordinates):
        return "."
    shown = Counter(mark for found in map(readings, coordinates) if len(found) == 1 for mark in found)
    return "." if shown["."] > shown[","] else ","


def _row(line: str, cells: list[str], mark: str) -> tuple[int, float, float]:
    coordinates = [_coordinate(cell, mark) for cell in cells[1:3]]
    if len(coordinates) < 2 or not all(map(math.isfinite, coordinates)):
        raise InputError(f"{quoted(line)} is not a node with its two coordinates")
    return text.node(cells[0].replace(",", ".")), coordinates[0], coordinates[1]


def _coordinate(cell: str, mark: str) -> float:
    """A cell's number, or NaN."""
    if "," in cell or mark == ",":
        found = readings(cell)
        return float(found.get(mark, next(iter(found.values()), math.nan)))
    try:
        return float(cell)
    except ValueError:
        return math.nan


def _features(document: Any) -> Iterator[tuple[int, Point]]:
    """The points of a GeoJSON document. Its other features, such as the links, are passed over."""
    features = document.get("features", [document])
    for k, feature in enumerate(features if isinstance(features, list) else (), 1):
        geometry = feature.get("geometry") if isinstance(feature, dict) else None
        if isinstance(geometry, dict) and geometry.get("type") == "Point":
            with located(f"feature {k}"):
                yield _feature_id(feature), _point(geometry.get("coordinates"))


def _feature_id(feature: dict[str, Any]) -> int:
    """A feature's own id is often only its number in the file, so its properties come first."""
    properties = feature.get("properties")
    named = {key.lower(): value for key, value in properties.items()} if isinstance(properties, dict) else {}
    for value in (*map(named.get, _ID_PROPERTIES), feature.get("id")):
        if value is not None:
            return text.node(str(value))
    raise InputError('it has no node id. Give it the property "id".')


def _point(coordinates: Any) -> Point:
    try:
        x, y = map(float, coordinates[:2] if isinstance(coordinates, list) else ())
    except (TypeError, ValueError, OverflowError):
        x = y = math.nan
    if not math.isfinite(x + y):
        raise InputError(f"its coordinates are {quoted(coordinates)}. Write two numbers, as in [8.41, 49.02].")
    return x, y
