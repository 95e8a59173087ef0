"""The positions of a network's nodes, from a _node.tntp file, a CSV table or GeoJSON."""

import math
import os
import re
from collections.abc import Collection, Iterator
from typing import Any

from tngasp.errors import InputError, located, quoted
from tngasp.files.documents import parse_json
from tngasp.files.text import PathLike, label, read_text
from tngasp.importers.origin import Origin, file_name
from tngasp.importers.tntp import text
from tngasp.importers.tntp.node_table import read_table, role
from tngasp.model.degrees import Point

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
        entries = _features(parse_json(content)) if content.lstrip().startswith("{") else read_table(content)
        found: dict[int, Point] = {}
        for place, node, point in entries:
            if found.setdefault(node, point) != point:
                raise InputError(f"{place}: the node {node} is given twice, with different positions. Keep one.")
        if not found:
            raise InputError(f"it gives no node a position. {_EXAMPLE}")
        if not any(node in found for node in nodes):
            raise InputError(f"none of its nodes, such as {min(found)}, is in the network. Give this network's file.")
    origin.count(len(found), "node", f"read the positions of {{}} from {file_name(path)}")
    if lacking := [node for node in nodes if node not in found]:
        origin.count(len(lacking), "node", f"found no position for {{}}, such as {min(lacking)}")
    return {str(node): point for node, point in found.items()}


def _features(document: Any) -> Iterator[tuple[str, int, Point]]:
    """The points of a GeoJSON document. Its other features, such as the links, are passed over."""
    features = document.get("features", [document])
    for k, feature in enumerate(features if isinstance(features, list) else (), 1):
        geometry = feature.get("geometry") if isinstance(feature, dict) else None
        if isinstance(geometry, dict) and geometry.get("type") == "Point":
            with located(f"feature {k}"):
                node, point = _feature_id(feature), _point(geometry.get("coordinates"))
            yield f"feature {k}", node, point


def _feature_id(feature: dict[str, Any]) -> int:
    """A feature's own id is often only its number in the file, so its properties come first."""
    properties = feature.get("properties")
    named = {role(key): value for key, value in properties.items()} if isinstance(properties, dict) else {}
    for value in (named.get("node"), named.get("id"), feature.get("id")):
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
