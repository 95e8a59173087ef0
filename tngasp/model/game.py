"""A game: vertices, edges, and the players' trips."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import lcm
from types import MappingProxyType
from typing import Any, cast

from tngasp.errors import InputError, located, quoted, suggestion
from tngasp.model import fields, playable, reachability, tolls
from tngasp.model.conveniences import provided
from tngasp.model.cost import Cost, written
from tngasp.model.edge import Edge as Edge
from tngasp.model.edge import EdgeKey, read_edges
from tngasp.model.guard import Guard
from tngasp.model.parameters import Parameters, Substitution, read_parameters, settings_text
from tngasp.model.scale import causes_text, denominators
from tngasp.model.scenery import Clock, read_legs, read_positions, rides_among
from tngasp.model.tolls import DatedTolls, Resource, Tolls
from tngasp.model.trip import Trip as Trip
from tngasp.model.trip import read_trips
from tngasp.model.vertices import checked_weights, implied_vertices, read_vertices
from tngasp.model.weight import Weight

_OPTIONAL = (
    *("vertices", "edges", "name", "origin", "on_arrival", "tolls"),
    *("clock", "positions", "legs", "refund_tolls"),
)
_FILE_KEYS = (*_OPTIONAL, "parameters", "$schema")


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """A timed network congestion game. Each argument is written as the key of that name in a game file.

    An edge is an Edge, a tuple (from, to[, guard]) or a file's table. An entry of `players` is a Trip,
    a tuple (source, target[, count]) or a file's table. With None for `vertices`, the ends of the edges are junctions
    of weight 0. `junctions` names more vertices with wait = false. `tolls` may also map (resource, date) to an amount.
    The attribute `tolls` has only those dated ones, and the others are in `standing_tolls` and `tolls_once`.
    """

    vertices: Mapping[str, Weight] = field(hash=False)
    edges: tuple[Edge, ...]
    players: tuple[Trip, ...]
    on_arrival: str
    name: str
    origin: str
    junctions: frozenset[str]
    tolls: DatedTolls = field(hash=False)
    clock: Clock | None
    positions: Mapping[str, tuple[float, float]] = field(hash=False)
    legs: Mapping[str, Mapping[str, str]] = field(hash=False)
    refund_tolls: bool
    standing_tolls: Mapping[Resource, Cost] = field(hash=False)
    tolls_once: Mapping[EdgeKey, Cost] = field(hash=False)
    parameters: Parameters = field(compare=False)
    _formulas: Mapping[str, Any] = field(compare=False)  # the keys of its file that use those, as they were written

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
        refund_tolls: bool = False,
    ) -> None:
        values = self.__dict__
        for key, value in (("name", name), ("origin", origin)):
            with located(key):
                values[key] = fields.text(value)
        values["on_arrival"] = fields.spelled(on_arrival).strip().lower()
        if self.on_arrival not in ("stay", "leave"):
            raise InputError(f'on_arrival is {quoted(on_arrival)}. It must be "stay" or "leave".')
        edges = list(_entries("edges", edges))
        specs, hurried = read_vertices(implied_vertices(edges) if vertices is None else vertices, _FILE_KEYS)
        values["vertices"] = specs
        values["junctions"] = frozenset([*hurried, *(self.vertex(each, "a junction is") for each in junctions)])
        lone = isinstance(players, Mapping | Trip)
        values["players"] = read_trips(_entries("players", [players] if lone else players), self.vertex)
        values["vertices"] = MappingProxyType(checked_weights(specs, self.size))
        values["edges"] = read_edges(edges, self.vertex, self.size)
        values["refund_tolls"] = fields.flag("refund_tolls", refund_tolls)
        values["parameters"] = values["_formulas"] = MappingProxyType({})
        self._read_tolls(tolls)
        with located("clock"):
            values["clock"] = None if clock is None else Clock.parse(clock)
        values["positions"] = MappingProxyType({} if positions is None else read_positions(positions, self.vertex))
        values["legs"] = MappingProxyType({} if legs is None else read_legs(legs, self.vertex))

    def _read_tolls(self, spec: object) -> None:
        found = tolls.read_tolls(spec, self.edges, self.vertex)
        vars(self).update(
            tolls=MappingProxyType(found.dated),
            standing_tolls=MappingProxyType(found.standing),
            tolls_once=MappingProxyType(found.once),
        )
        if any(found):
            tolls.require_no_gain(found, self.weights, self.edges)
            tolls.require_one_toll_per_step(found, self.edges, {trip.class_ for trip in self.players})

    def vertex(self, name: object, role: str = "the name is") -> str:
        """The vertex that `name` means. `role` opens the message if it means none."""
        if isinstance(name, str) and name in self.vertices:
            return fields.spelled(name)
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
    def own_weights(self) -> Mapping[Resource, Weight]:
        """The weight of every resource, before any toll: a vertex by its name, and a weighted edge by its index."""
        return dict([*self.vertices.items(), *((k, edge.weight) for k, edge in enumerate(self.edges) if edge.weight)])

    @cached_property
    def weights(self) -> Mapping[Resource, Weight]:
        """What a tick on each resource costs at every date: its own weight and its standing toll."""
        tolled = {resource: self.own_weights[resource].plus(toll) for resource, toll in self.standing_tolls.items()}
        return {**self.own_weights, **tolled}

    @property
    def all_tolls(self) -> Tolls:
        return Tolls(self.tolls, self.standing_tolls, self.tolls_once)

    @property
    def has_refunds(self) -> bool:
        """Whether the welfare can differ from the sum of the costs."""
        return self.refund_tolls and any(self.all_tolls)

    @cached_property
    def untolled(self) -> "Game":
        """The game with no toll. It has the same plays, and their costs add up to the welfare after a refund."""
        return self.replace(tolls=())

    def toll_once(self, edge: int) -> Cost:
        """What it costs to set off along an edge, given by its index."""
        return self.tolls_once.get(self.edges[edge].key, 0)

    def weight(self, resource: Resource) -> Weight:
        """The weight of a vertex or of a weighted edge, with its standing toll."""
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

    @cached_property
    def rides(self) -> frozenset[str]:
        """The vertices that are vehicles of a timetable."""
        return rides_among(self.legs, self.edges)

    @cached_property
    def leg_vertices(self) -> Mapping[str, list[str]]:
        """By the name that routes print for a ride or a road: its vertices. One ride also goes by its vertex."""
        found: dict[str, list[str]] = {}
        for vertex, leg in self.legs.items():
            found.setdefault(leg["name"], []).append(vertex)
        return {vertex: [vertex] for vertex in self.legs if vertex in self.rides} | found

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
        return causes_text(self._denominators())

    def _denominators(self) -> dict[int, str]:
        return denominators(self.own_weights, self.players, self.all_tolls, self.edges)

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
        """A copy with some of the constructor's arguments changed. What goes takes its tolls and scenery along.

        It has numbers in place of parameters.
        """
        kept = {key: getattr(self, key) for key in (*_OPTIONAL, "players", "junctions")}
        kept["tolls"] = list(self.all_tolls.entries(self.edges))
        bare: dict[str, Any] = {"junctions": (), "tolls": (), "positions": None, "legs": None}
        if not changes.keys() & {"vertices", "edges"} or not any(kept[key] for key in bare):
            return Game(**kept | changes)
        game = Game(**kept | bare | changes)
        specs = changes.get("vertices") or {}
        weighted = {edge.key: bool(edge.weight) for edge in game.edges}

        def has_place(toll: Mapping[str, Any]) -> bool:
            if "vertex" in toll:
                return toll["vertex"] in game.vertices
            key = toll["from"], toll["to"], toll.get("name")
            return key in weighted and ("once" in toll or weighted[key])

        carried: dict[str, Any] = {
            "junctions": [v for v in self.junctions if v in game.vertices and not isinstance(specs.get(v), Mapping)],
            "tolls": list(filter(has_place, kept["tolls"])),
            **{key: {v: x for v, x in kept[key].items() if v in game.vertices} for key in ("positions", "legs")},
        }
        carried["junctions"] = [*game.junctions, *carried["junctions"]]
        return game.replace(**{key: value for key, value in carried.items() if key not in changes})

    def with_parameters(self, values: Mapping[str, object]) -> "Game":
        """The game of the same file, with other values for some of its parameters."""
        return self.from_json(self.to_json(), values)

    @classmethod
    def from_json(cls, data: object, parameters: Mapping[str, object] | None = None) -> "Game":
        """The game that the parsed contents of a game file describe. `parameters` replace the file's own values."""
        found: dict[str, Any] = {"vertices": None, "edges": ()} | fields.table(data, ("players",), _FILE_KEYS)
        found.pop("$schema", None)
        if not (values := read_parameters(found.pop("parameters", {}), parameters or {})):
            return cls(**found)
        substitution = Substitution(found, values)
        with located(f"with {settings_text(values)}"):
            game = cls(**substitution.values)
        vars(game).update(parameters=MappingProxyType(values), _formulas=MappingProxyType(substitution.formulas))
        return game

    @classmethod
    def from_networkx(cls, graph: Any, *args: Any, **options: Any) -> "Game":
        """The game on a NetworkX graph. The arguments are those of `from_graph_file`."""
        return cast(Game, provided["from_networkx"](graph, *args, **options))

    def to_json(self) -> dict[str, Any]:
        """The contents of a game file, as plain values. Formulas of parameters stay as they were written."""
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
            "refund_tolls": self.refund_tolls,
            "parameters": {name: written(value) for name, value in self.parameters.items()},
            "clock": self.clock and self.clock.to_json(),
            "players": [trip.to_json() for trip in self.players],
            "edges": [edge.to_json() for edge in self.edges],
            "tolls": list(self.all_tolls.entries(self.edges)),
            "vertices": None if implied else vertices,
            "positions": {name: list(position) for name, position in self.positions.items()},
            "legs": {name: dict(leg) for name, leg in self.legs.items()},
        }
        data |= deepcopy(dict(self._formulas))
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
