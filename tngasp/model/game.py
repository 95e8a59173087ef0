"""A game: vertices, edges, and the players' trips."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import lcm
from types import MappingProxyType
from typing import Any, cast

from tngasp.errors import InputError, located, quoted, suggestion
from tngasp.model import fields, playable, reachability
from tngasp.model.conveniences import provided
from tngasp.model.edge import Edge as Edge
from tngasp.model.edge import read_edges
from tngasp.model.guard import Guard
from tngasp.model.scenery import Clock, read_legs, read_positions
from tngasp.model.tolls import Resource, Tolls, label, read_tolls, toll_entries
from tngasp.model.trip import Trip as Trip
from tngasp.model.trip import read_trips
from tngasp.model.vertices import checked_weights, implied_vertices, read_vertices
from tngasp.model.weight import Weight

_OPTIONAL = ("vertices", "edges", "name", "origin", "on_arrival", "tolls", "clock", "positions", "legs")


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """A timed network congestion game. Each argument is written as the key of that name in a game file.

    An edge is an Edge, a tuple (from, to[, guard]) or a file's table. An entry of `players` is a Trip,
    a tuple (source, target[, count]) or a file's table. With None for `vertices`, the ends of the edges are junctions
    of weight 0. `junctions` names more vertices with wait = false. `tolls` may also map (resource, date) to an amount.
    """

    vertices: Mapping[str, Weight] = field(hash=False)
    edges: tuple[Edge, ...]
    players: tuple[Trip, ...]
    on_arrival: str
    name: str
    origin: str
    junctions: frozenset[str]
    tolls: Tolls = field(hash=False)
    clock: Clock | None
    positions: Mapping[str, tuple[float, float]] = field(hash=False)
    legs: Mapping[str, Mapping[str, str]] = field(hash=False)

    def __init__(
        self,
        vertices: Mapping[Any, object] | None,
        edges: Iterable[object],
        players: Iterable[object],
        on_arrival: str = "stay",
        name: str = "",
        origin: str = "",
        junctions: Iterable[object] = (),
        tolls: object = (),
        clock: object = None,
        positions: object = None,
        legs: object = None,
    ) -> None:
        values = self.__dict__
        for key, value in (("name", name), ("origin", origin)):
            with located(key):
                values[key] = fields.text(value)
        values["on_arrival"] = str(on_arrival).strip().lower()
        if self.on_arrival not in ("stay", "leave"):
            raise InputError(f'on_arrival is {quoted(on_arrival)}. It must be "stay" or "leave".')
        edges = list(_entries("edges", edges))
        specs, hurried = read_vertices(implied_vertices(edges) if vertices is None else vertices, _OPTIONAL)
        values["vertices"] = specs
        values["junctions"] = frozenset([*hurried, *(self.vertex(each, "a junction is") for each in junctions)])
        lone = isinstance(players, Mapping | Trip)
        values["players"] = read_trips(_entries("players", [players] if lone else players), self.vertex)
        values["vertices"] = MappingProxyType(checked_weights(specs, self.size))
        values["edges"] = read_edges(edges, self.vertex, self.size)
        values["tolls"] = MappingProxyType(read_tolls(tolls, self.vertices, self.edges, self.vertex))
        with located("clock"):
            values["clock"] = None if clock is None else Clock.parse(clock)
        values["positions"] = MappingProxyType({} if positions is None else read_positions(positions, self.vertex))
        values["legs"] = MappingProxyType({} if legs is None else read_legs(legs, self.vertex))

    def vertex(self, name: object, role: str = "the name is") -> str:
        """The vertex that `name` means. `role` opens the message if it means none."""
        if isinstance(name, str) and name in self.vertices:
            return name
        with located(role):
            written = fields.text(name)
        alike = [written] if written in self.vertices else self._by_tidy_name.get(fields.tidy(written), [])
        if len(alike) > 1:
            raise InputError(
                f"{role} {quoted(written)}, which could be {quoted(ascii(alike[0])[1:-1])} or "
                f"{quoted(ascii(alike[1])[1:-1])}. Give these vertices names that look different."
            )
        if not alike:
            raise InputError(f"{role} {quoted(written)}, which is not a vertex.{suggestion(written, self.vertices)}")
        return alike[0]

    @cached_property
    def _by_tidy_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for name in self.vertices:
            found.setdefault(fields.tidy(name), []).append(name)
        return found

    @cached_property
    def size(self) -> int:
        """The number of players."""
        return sum(trip.count for trip in self.players)

    @cached_property
    def trips(self) -> tuple[tuple[str, str], ...]:
        """Each player's (source, target), in player order."""
        return tuple(pair for trip in self.players for pair in [(trip.source, trip.target)] * trip.count)

    @cached_property
    def kinds(self) -> tuple[Trip, ...]:
        """Each player's trip, with a count of 1. Players are alike exactly when their kinds are equal."""
        return tuple(kind for trip in self.players for kind in [replace(trip, count=1)] * trip.count)

    @cached_property
    def weights(self) -> Mapping[Resource, Weight]:
        """The weight of every resource: each vertex by its name, and each weighted edge by its index."""
        return dict([*self.vertices.items(), *((k, edge.weight) for k, edge in enumerate(self.edges) if edge.weight)])

    def weight(self, resource: Resource) -> Weight:
        """The weight of a vertex or of a weighted edge."""
        return self.weights[resource]

    @cached_property
    def out(self) -> Mapping[str, list[int]]:
        """The indexes of the edges that leave each vertex, in file order."""
        found: dict[str, list[int]] = {name: [] for name in self.vertices}
        for k, edge in enumerate(self.edges):
            found[edge.tail].append(k)
        return found

    @cached_property
    def between(self) -> Mapping[tuple[str, str], list[int]]:
        """The indexes of the edges with each (tail, head), in file order."""
        found: dict[tuple[str, str], list[int]] = {}
        for k, edge in enumerate(self.edges):
            found.setdefault((edge.tail, edge.head), []).append(k)
        return found

    @cached_property
    def exits(self) -> Mapping[str, Mapping[str, Guard]]:
        """The united guards of the edges, by tail and then head. Loops are left out."""
        found: dict[str, dict[str, Guard]] = {name: {} for name in self.vertices}
        for tail, head, guard in self.edges:
            if tail != head:
                found[tail][head] = found[tail][head] | guard if head in found[tail] else guard
        return found

    def hurried(self, junction: str, class_: str | None) -> Guard:
        """The dates at which a wait in a junction may not end: an edge is open to the class, and no plain loop is."""
        if (junction, class_) not in self._hurried:
            edges = [self.edges[k] for k in self.out[junction] if self.edges[k].admits(class_)]
            loops = Guard.of(span for e in edges if e.head == junction and not e.weight for span in e.guard.spans)
            self._hurried[junction, class_] = Guard.of(span for e in edges for span in e.guard.spans) - loops
        return self._hurried[junction, class_]

    @cached_property
    def _hurried(self) -> dict[tuple[str, str | None], Guard]:
        return {}

    @cached_property
    def settled(self) -> int:
        """A date from which every tick offers the same steps at the same fees."""
        guards = (e.guard.settled - 1 for e in self.edges if e.tail != e.head or e.weight or e.tail in self.junctions)
        dues = (trip.due or 0 for trip in self.players if trip.early or trip.late)
        return max([*guards, *dues, *(trip.start for trip in self.players), *(date + 1 for _, date in self.tolls)])

    @cached_property
    def scale(self) -> int:
        """The least whole number that makes every weight, penalty and toll whole."""
        return lcm(*self._denominators())

    def scale_causes(self) -> str:
        """For a message: the weights, penalties and tolls that bring the largest factors into the scale."""
        causes, common = [], 1
        for denominator, cause in sorted(self._denominators().items(), reverse=True):
            if common % denominator:
                causes.append(f"{cause} (denominator {quoted(denominator)})")
                common = lcm(common, denominator)
        return ", ".join(causes[:4]) + (f" and {len(causes) - 4:,} more" if len(causes) > 4 else "")

    def _denominators(self) -> dict[int, str]:
        """Each denominator, with something that has it."""
        found: dict[int, str] = {}
        for weight, resource in {weight: resource for resource, weight in self.weights.items()}.items():
            if weight.unit not in found:
                found[weight.unit] = f"the weight {quoted(weight.spec)} of {label(resource, self.edges)}"
        for number, trip in enumerate(self.players, 1):
            for amount in filter(None, (trip.early, trip.late)):
                found.setdefault(amount.denominator, f"the penalty {quoted(amount)} of players entry {number}")
        for (resource, _), amount in self.tolls.items():
            if amount.denominator not in found:
                found[amount.denominator] = f"the toll {quoted(amount)} on {label(resource, self.edges)}"
        return found

    def moves(self, vertex: str, date: int) -> list[str]:
        """Where a player in `vertex` at `date` can be one tick later, in a game of the paper's model."""
        return [vertex, *(head for head, guard in self.exits[vertex].items() if date + 1 in guard)]

    def earliest(self, *sources: str) -> dict[str, int]:
        """The first date at which each vertex can be reached from any source, with no regard to class or junction."""
        return reachability.soonest(self.edges, self.out, [(source, 0) for source in sources])

    def require_reachable(self) -> None:
        """Refuse a game in which some player can never arrive, or can put that off for ever at no cost."""
        playable.require_playable(self)

    def replace(self, **changes: Any) -> "Game":
        """A copy with some of the constructor's arguments changed. What goes takes its tolls and scenery along."""
        kept = {key: getattr(self, key) for key in self.__dataclass_fields__}
        bare: dict[str, Any] = {"junctions": (), "tolls": (), "positions": None, "legs": None}
        if not changes.keys() & {"vertices", "edges"} or not any(kept[key] for key in bare):
            return Game(**kept | changes)
        game = Game(**kept | bare | changes)
        specs = changes.get("vertices") or {}
        roads = {(edge.tail, edge.head, edge.name) for edge in game.edges if edge.weight}
        carried: dict[str, Any] = {
            "junctions": [v for v in self.junctions if v in game.vertices and not isinstance(specs.get(v), Mapping)],
            "tolls": [
                toll
                for toll in toll_entries(self.tolls, self.edges)
                if toll.get("vertex") in game.vertices or (toll.get("from"), toll.get("to"), toll.get("name")) in roads
            ],
            **{key: {v: x for v, x in kept[key].items() if v in game.vertices} for key in ("positions", "legs")},
        }
        carried["junctions"] = [*game.junctions, *carried["junctions"]]
        return game.replace(**{key: value for key, value in carried.items() if key not in changes})

    @classmethod
    def from_json(cls, data: object) -> "Game":
        """The game that the parsed contents of a game file describe."""
        found: dict[str, Any] = fields.table(data, ("players",), (*_OPTIONAL, "$schema"))
        found.pop("$schema", None)
        found.setdefault("vertices", None)
        found.setdefault("edges", ())
        return cls(**found)

    @classmethod
    def from_networkx(cls, graph: Any, *args: Any, **options: Any) -> "Game":
        """The game on a NetworkX graph. The arguments are those of `from_graph_file`."""
        return cast(Game, provided["from_networkx"](graph, *args, **options))

    def to_json(self) -> dict[str, Any]:
        """The contents of a game file, as plain values."""
        vertices = {
            name: {"weight": weight.spec, "wait": False} if name in self.junctions else weight.spec
            for name, weight in self.vertices.items()
        }
        bare = self.edges and len(self.junctions) == len(vertices)
        implied = bare and list(vertices.items()) == list(implied_vertices(self.edges).items())
        data = {
            "name": self.name,
            "origin": self.origin,
            "on_arrival": self.on_arrival,
            "clock": self.clock and self.clock.to_json(),
            "players": [trip.to_json() for trip in self.players],
            "edges": [edge.to_json() for edge in self.edges],
            "tolls": list(toll_entries(self.tolls, self.edges)),
            "vertices": None if implied else vertices,
            "positions": {name: list(position) for name, position in self.positions.items()},
            "legs": {name: dict(leg) for name, leg in self.legs.items()},
        }
        return {key: value for key, value in data.items() if value or key == "edges"}

    def __getstate__(self) -> dict[str, Any]:
        """The fields as they are, since checking them again would take as long as reading the game did."""
        values = {key: getattr(self, key) for key in self.__dataclass_fields__}
        return {key: dict(value) if isinstance(value, Mapping) else value for key, value in values.items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({key: MappingProxyType(each) if type(each) is dict else each for key, each in state.items()})

    def __repr__(self) -> str:
        return f"<Game {self.name!r}: {self.size} players, {len(self.vertices)} vertices, {len(self.edges)} edges>"

    def _repr_html_(self) -> str:
        return str(provided["game_html"](self))


def _entries(key: str, value: object) -> Iterable[object]:
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        example = '{ from = "a", to = "b" }' if key == "edges" else '{ source = "a", target = "b", count = 2 }'
        raise InputError(f"{key} must be a list such as [{example}], not {quoted(value)}")
    return value
