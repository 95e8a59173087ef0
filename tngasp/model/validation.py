"""A game's summary, and the likely slips in it. A few passes over the edges find them, without solving anything."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from tngasp.errors import quoted, suggestion
from tngasp.model import fields, reachability
from tngasp.model.game import Edge, Game
from tngasp.model.guard import ALWAYS, Span
from tngasp.model.playable import Ways
from tngasp.model.results import Result

_FINE_SCALE = 10**6


@dataclass(frozen=True)
class Slip:
    """Something legal that is seldom meant. `vertices` are the ones concerned; for an edge, its two ends."""

    kind: str
    vertices: tuple[str, ...]
    message: str


@dataclass(frozen=True, kw_only=True)
class ValidationResult(Result):
    """A valid game's sizes. From the date `settled` on, every tick offers the same moves."""

    name: str
    on_arrival: str
    players: int
    trips: int
    vertices: int
    edges: int
    settled: int
    warnings: tuple[Slip, ...]


def validate(game: Game) -> ValidationResult:
    """Summarise a game and list its likely slips. Raises InputError if the game cannot be played."""
    game.require_reachable()
    targets = {trip.target for trip in game.players}
    # With several targets, one player may travel on through another's, so only a common target ends every journey.
    end = next(iter(targets)) if len(targets) == 1 else None
    unarrived = _Reach(game, end)
    anyone = unarrived if game.on_arrival == "leave" or end is None else _Reach(game, None)
    return ValidationResult(
        status="proved",
        name=game.name,
        on_arrival=game.on_arrival,
        players=game.size,
        trips=len({(trip.source, trip.target) for trip in game.players}),
        vertices=len(game.vertices),
        edges=len(game.edges),
        settled=game.settled,
        warnings=(
            *_unreachable_vertices(game, anyone.first),
            *_unusable_edges(game, anyone),
            *_traps(game, unarrived, targets),
            *_guarded_loops(game),
            *_empty_trips(game),
            *_similar_names(game),
            *_fine_scale(game),
        ),
    )


class _Reach:
    """Where some player can be and when, if nobody goes on from `end`."""

    def __init__(self, game: Game, end: str | None) -> None:
        self.game, self.end = game, end
        self.first: dict[str, int] = {}
        self.ends: dict[tuple[str, str | None], list[Span]] = {}  # by vertex and class, when a tick from there can end
        self.classes = dict.fromkeys(trip.class_ for trip in game.players)
        named = {name for edge in game.edges for name in edge.only or ()}
        starts: dict[str | None, list[tuple[str, int]]] = {}
        for trip in game.players:
            starts.setdefault(trip.class_ if trip.class_ in named else None, []).append((trip.source, trip.start))
        self.followed, targets = list(starts), {trip.target for trip in game.players}
        for class_, sources in starts.items():
            ways = Ways(game, class_)
            out = {v: [k for k in ks if v != end and game.edges[k].admits(class_)] for v, ks in game.out.items()}
            soonest = reachability.soonest(game.edges, out, sources)
            for vertex, first, last in ways.visits(sources, end, targets):
                first = max(first, soonest[vertex])
                self.first[vertex] = min(first, self.first.get(vertex, first))
                self.ends.setdefault((vertex, class_), []).append((first + 1, None if last == ways.last else last + 1))

    def taken(self, edge: Edge, date: int = 0) -> int | None:
        """The first date, from `date` on, at which someone can reach the head by this edge."""
        classes = () if edge.tail == self.end else filter(edge.admits, self.followed)
        spans = tuple(span for class_ in classes for span in self.ends.get((edge.tail, class_), ()))
        found = (
            tick
            for first, last in spans
            if (tick := edge.guard.first_from(max(first, date + 1 - edge.duration))) and tick <= (last or tick)
        )
        return min((tick - 1 + edge.duration for tick in found), default=None)


def _unreachable_vertices(game: Game, reached: Mapping[str, int]) -> Iterator[Slip]:
    for vertex in game.vertices:
        if vertex not in reached:
            yield Slip("unreachable_vertex", (vertex,), f"nobody can reach the vertex {quoted(vertex)}")


def _unusable_edges(game: Game, reach: _Reach) -> Iterator[Slip]:
    for edge in game.edges:
        if (edge.tail != edge.head or edge.weight) and reach.taken(edge) is None:
            yield Slip("unusable_edge", edge[:2], f"{edge.label} can never be taken: {_obstacle(edge, reach)}")


def _obstacle(edge: Edge, reach: _Reach) -> str:
    tail, _, guard = edge
    if not guard.spans:
        return "its guard holds no date"
    if guard.first_from(1) is None:
        return "a guard holds the date at which the move ends, and no move ends at date 0"
    if not any(map(edge.admits, reach.classes)):
        hint = suggestion(min(edge.only or [""]), filter(None, reach.classes))
        return f"no player has a class that it is open to{hint and '.' + hint}"
    if tail not in reach.first:
        return f"nobody can reach {quoted(tail)}"
    if tail == reach.end:
        return f"every player leaves the game in {quoted(tail)}"
    if guard.first_from(reach.first[tail] + 1) is None:
        return f"its last date is {guard.settled - 1}, and no move along it can end before {reach.first[tail] + 1}"
    return f"nobody who may take it can be in {quoted(tail)} when it is open"


def _traps(game: Game, reach: _Reach, targets: set[str]) -> Iterator[Slip]:
    """The vertices that can be entered with no way on. Waiting too long is a trap in any timetable, and no slip."""
    last = reachability.last_chances(game.edges, targets)
    late: dict[str, int] = {}
    for edge in game.edges:
        limited = edge.tail != edge.head and last.get(edge.head, 0) < reachability.NO_DEADLINE // 2
        if limited and (date := reach.taken(edge, last.get(edge.head, 0) + 1)):
            late[edge.head] = min(date, late.get(edge.head, date))
    for vertex in filter(late.__contains__, game.vertices):
        message = f"{quoted(vertex)} is a trap: a player who enters it can reach no target"
        if last.get(vertex, -1) >= reach.first[vertex]:
            message = (
                f"{quoted(vertex)} is a trap after date {last[vertex]}: "
                f"a player who enters it at date {late[vertex]} can reach no target"
            )
        yield Slip("trap", (vertex,), message)


def _guarded_loops(game: Game) -> Iterator[Slip]:
    for edge in game.edges:
        if edge.tail == edge.head and edge.guard != ALWAYS and not edge.weight and edge.tail not in game.junctions:
            message = f"the guard of the loop on {quoted(edge.tail)} has no effect: waiting is always allowed"
            yield Slip("guarded_loop", edge[:2], message)


def _empty_trips(game: Game) -> Iterator[Slip]:
    for number, trip in enumerate(game.players, 1):
        if trip.source == trip.target:
            pays = "only its penalty" if trip.penalty(trip.start) else "nothing"
            message = f"players entry {number} starts in its target {quoted(trip.target)}, and so pays {pays}"
            yield Slip("starts_at_target", (trip.target,), message)


def _fine_scale(game: Game) -> Iterator[Slip]:
    if game.scale >= _FINE_SCALE:
        message = (
            f"costs are counted in steps of 1/{quoted(game.scale)}, which leaves little of clingo's range, because of "
            f'{game.scale_causes()}. Write a fraction such as "1/3" for a rounded decimal.'
        )
        yield Slip("fine_scale", (), message)


def _similar_names(game: Game) -> Iterator[Slip]:
    first: dict[str, str] = {}
    for vertex in game.vertices:
        twin = first.setdefault(fields.tidy(vertex).casefold(), vertex)
        if twin != vertex:
            message = f"{quoted(twin)} and {quoted(vertex)} are two vertices whose names look alike"
            yield Slip("similar_names", (twin, vertex), message)
