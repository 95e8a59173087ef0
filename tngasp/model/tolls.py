"""Dated tolls: what each paying user of a resource pays on top of its weight, for one tick."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from tngasp.errors import InputError, located, quoted
from tngasp.model import fields
from tngasp.model.cost import Cost, bounded, exact, written
from tngasp.model.edge import Edge
from tngasp.model.weight import Weight

Resource = str | int
"""A vertex by its name, or a weighted edge by its index in the game's edges."""

Tolls = Mapping[tuple[Resource, int], Cost]


def read_tolls(
    spec: object, vertices: Mapping[str, Weight], edges: Sequence[Edge], vertex: Callable[[object, str], str]
) -> Tolls:
    """The tolls, from a mapping like the result or from a file's entries. Those of one resource and date add up."""
    if isinstance(spec, Mapping) and all(isinstance(key, tuple) and len(key) == 2 for key in spec):
        spec = list(toll_entries(spec, edges))
    if not isinstance(spec, list | tuple):
        raise InputError(f'tolls must be a list such as [{{ vertex = "a", date = 3, amount = 2 }}], not {quoted(spec)}')
    weighted: dict[tuple[str, str], list[int]] = {}
    for k, edge in enumerate(edges if spec else ()):
        if edge.weight:
            weighted.setdefault((edge.tail, edge.head), []).append(k)
    found: dict[tuple[Resource, int], Cost] = {}
    for number, entry in enumerate(spec, 1):
        with located(f"toll {number}"):
            row = fields.table(entry, ("date", "amount"), ("vertex", "from", "to", "name"))
            key = _resource(row, edges, weighted, vertex), fields.ticks("date", row["date"])
            found[key] = bounded("the amount", exact(found.get(key, 0) + exact(row["amount"])))
    for (resource, date), amount in found.items():
        weight = vertices[resource] if isinstance(resource, str) else edges[resource].weight
        if weight and weight(1) + amount < 0:
            raise InputError(
                f"the toll on {label(resource, edges)} at date {date} is {amount}, and the weight is {weight(1)} "
                "at load 1. Together they must be at least 0."
            )
    return {key: amount for key, amount in found.items() if amount}


def toll_entries(tolls: Tolls, edges: Sequence[Edge]) -> Iterator[dict[str, Any]]:
    """The tolls as a file holds them, with each edge given by its ends and its name."""
    for (resource, date), amount in tolls.items():
        if isinstance(resource, str):
            place = {"vertex": resource}
        elif resource in range(len(edges)):
            place = {key: v for key, v in edges[resource].to_json().items() if key in ("from", "to", "name")}
        else:
            raise InputError(f"a toll is on {quoted(resource)}, which is neither a vertex nor the index of an edge")
        yield place | {"date": date, "amount": written(exact(amount))}


def label(resource: Resource, edges: Sequence[Edge]) -> str:
    """How a message names a resource."""
    return f"the vertex {quoted(resource)}" if isinstance(resource, str) else edges[resource].label


def _resource(
    row: Mapping[str, object],
    edges: Sequence[Edge],
    weighted: Mapping[tuple[str, str], list[int]],
    vertex: Callable[[object, str], str],
) -> Resource:
    keys = row.keys() - {"date", "amount"}
    if keys == {"vertex"}:
        return vertex(row["vertex"], "it is on")
    if keys - {"name"} != {"from", "to"}:
        raise InputError("give either a vertex, or the from and to of a weighted edge")
    tail, head = vertex(row["from"], "its edge comes from"), vertex(row["to"], "its edge leads to")
    name = fields.text(row["name"]) if "name" in row else None
    found = [k for k in weighted.get((tail, head), ()) if name in (None, edges[k].name)]
    if len(found) > 1:
        raise InputError(f"several weighted edges lead from {quoted(tail)} to {quoted(head)}. Give the name of one.")
    if not found:
        raise InputError(f"{Edge(tail, head, name=name).label} is not a weighted edge of the game")
    return found[0]
