"""What the attributes of a graph's nodes and edges say: weights, guards, lengths and positions."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from tngasp.errors import InputError, located, quoted, suggestion
from tngasp.importers.origin import Origin
from tngasp.model.degrees import Point
from tngasp.model.guard import Guard
from tngasp.model.weight import Weight

_AXES = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"), ("x", "y"))


class Arc(NamedTuple):
    """An edge in one direction. A length of None is one tick."""

    tail: str
    head: str
    guard: Guard
    length: float | None


def _attribute(graph: Any, kind: str, data: Mapping[str, Any], key: str) -> Any:
    """A node's or an edge's attribute, or GraphML's default for it. An empty one is absent, and so is NaN."""
    defaults = graph.graph.get(f"{kind}_default")
    for value in (data.get(key), defaults.get(key) if isinstance(defaults, Mapping) else None):
        if value is not None and str(value).strip().lower() not in ("", "nan", "-nan", "+nan", "na", "<na>"):
            return value
    return None


def _float(value: Any) -> float | None:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return None


def own_weights(graph: Any, named: Mapping[Any, str], origin: Origin) -> dict[str, Weight]:
    given = {named[node]: _attribute(graph, "node", data, "weight") for node, data in graph.nodes(data=True)}
    numbers = [number for number in map(_float, given.values()) if number is not None]
    if not all(number.is_integer() and number >= 1 for number in numbers):
        origin.note('dropped the nodes\' "weight" attribute, since not all are whole and at least 1')
        return {}
    found = {}
    for vertex, spec in given.items():
        if spec is not None:
            with located(f"the weight attribute of node {quoted(vertex)} (--crowding overrides it)"):
                found[vertex] = Weight.parse(spec)
    origin.count(len(found), "node", 'took the weight of {} from the "weight" attribute')
    return found


def read_arcs(graph: Any, named: Mapping[Any, str], length: str | None, merge: bool, origin: Origin) -> list[Arc]:
    """The graph's edges, one for each direction, without loops, and with `merge` without repeats."""
    arcs: list[Arc] = []
    seen: set[Arc] = set()
    tally: Counter[str] = Counter()
    attributes: set[str] = set()
    measured = False
    for tail, head, data in graph.edges(data=True):
        attributes.update(map(str, data))
        with located(f"the edge from {quoted(named[tail])} to {quoted(named[head])}"):
            guard = Guard.parse(_attribute(graph, "edge", data, "guard"))
            given = None if length is None else _attribute(graph, "edge", data, length)
            time = 0 if given is None else _float(given)
            if time is None or not time >= 0:
                raise InputError(f"its {quoted(length)} is {quoted(given)}. It must be a number, and not negative.")
        measured |= given is not None
        tally["without"] += length is not None and given is None
        arc = Arc(named[tail], named[head], guard, None if given is None else time)
        if tail == head or time == math.inf or (merge and arc in seen):
            tally["loop" if tail == head else "closed" if time == math.inf else "parallel"] += 1
        else:
            both = [arc] if graph.is_directed() else [arc, arc._replace(tail=arc.head, head=arc.tail)]
            arcs += both
            seen.update(both)
    if length is not None and not measured:
        known = f" Edges have: {', '.join(map(quoted, sorted(attributes)[:20]))}." if attributes else ""
        raise InputError(f"no edge has the attribute {quoted(length)}.{suggestion(length, attributes) or known}")
    if arcs and not graph.is_directed():
        origin.note("the graph is undirected, so every edge goes both ways")
    origin.count(tally["parallel"], "parallel edge", "merged {}")
    origin.count(tally["loop"], "loop", "dropped {}, since waiting needs none")
    origin.count(tally["closed"], "edge", "dropped {} of infinite length")
    origin.count(tally["without"], "edge", "gave one tick to {} without a length")
    return arcs


def read_positions(graph: Any, named: Mapping[Any, str]) -> dict[str, Point]:
    """The nodes' positions, from the one pair of attributes that most of them have."""
    found: dict[object, dict[str, Point]] = {axes: {} for axes in (*_AXES, "pos")}
    defaults = graph.graph.get("node_default")
    for node, data in graph.nodes(data=True):
        tables = (table for table in (defaults, data.get("graphics"), data) if isinstance(table, Mapping))
        values = {str(key).lower(): value for table in tables for key, value in table.items()}
        pos = values.get("pos")
        pairs = {axes: [values.get(axis) for axis in axes] for axes in _AXES}
        for axes, pair in (
            *pairs.items(),
            ("pos", re.findall(r"[^\s,!()\[\]]+", pos) if isinstance(pos, str) else pos),
        ):
            numbers = [_float(part) for part in pair] if isinstance(pair, Iterable) else []
            if len(known := [n for n in numbers[:2] if n is not None and math.isfinite(n)]) == 2:
                found[axes][named[node]] = known[0], known[1]
    return max(found.values(), key=len)
