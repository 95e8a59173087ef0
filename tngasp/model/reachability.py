"""Where a player can be, and when. Waiting is always allowed, so being somewhere early is never a hindrance."""

import heapq
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tngasp import limits
from tngasp.model.edge import Edge
from tngasp.model.guard import Guard

Exits = Mapping[str, Mapping[str, Guard]]
Ends = tuple[str, str]

_BITS = 4096  # sources per pass, which bounds the memory per vertex
NO_DEADLINE = limits.DATE * 10**9
"""A date so late that every guard has settled long before any route has to set out to meet it."""


def earliest(exits: Exits, sources: Iterable[str], start: int = 0) -> Iterator[tuple[str, int]]:
    """Each vertex that can be reached from a source left at `start`, with its first date, soonest first."""
    seen: set[str] = set()
    queue = sorted((start, source) for source in sources)
    while queue:
        date, vertex = heapq.heappop(queue)
        if vertex not in seen:
            seen.add(vertex)
            yield vertex, date
            for head, guard in exits[vertex].items():
                if head not in seen and (later := guard.first_from(date + 1)) is not None:
                    heapq.heappush(queue, (later, head))


def soonest(
    edges: Sequence[Edge], out: Mapping[str, Iterable[int]], starts: Iterable[tuple[str, int]]
) -> dict[str, int]:
    """Like `earliest`, along edges that may take several ticks. `out` has the indexes of those that leave a vertex."""
    found: dict[str, int] = {}
    queue = sorted((date, vertex) for vertex, date in starts)
    while queue:
        date, vertex = heapq.heappop(queue)
        if vertex not in found:
            found[vertex] = date
            for edge in map(edges.__getitem__, out[vertex]):
                if edge.head not in found and (later := edge.guard.first_from(date + 1)) is not None:
                    heapq.heappush(queue, (later - 1 + edge.duration, edge.head))
    return found


def entrances(exits: Exits) -> Exits:
    """The guard of each edge, by head and then tail."""
    found: dict[str, dict[str, Guard]] = {vertex: {} for vertex in exits}
    for tail, heads in exits.items():
        for head, guard in heads.items():
            found[head][tail] = guard
    return found


def latest(entering: Exits, targets: Iterable[str], deadline: int = NO_DEADLINE) -> dict[str, int]:
    """The last date at which a player can be in each vertex, and still be in some target by the deadline."""
    found: dict[str, int] = {}
    queue = sorted((-deadline, target) for target in targets)
    while queue:
        negated, vertex = heapq.heappop(queue)
        if vertex not in found:
            found[vertex] = -negated
            for tail, guard in entering[vertex].items():
                if tail not in found and (date := guard.last_until(-negated)):  # no move ends at date 0
                    heapq.heappush(queue, (1 - date, tail))
    return found


def last_chances(edges: Iterable[Edge], targets: Iterable[str]) -> dict[str, int]:
    """Like `latest` with no deadline, along edges that may take several ticks."""
    entering: dict[str, list[Edge]] = {}
    for edge in edges:
        entering.setdefault(edge.head, []).append(edge)
    found: dict[str, int] = {}
    queue = sorted((-NO_DEADLINE, target) for target in targets)
    while queue:
        negated, vertex = heapq.heappop(queue)
        if vertex not in found:
            found[vertex] = -negated
            for edge in entering.get(vertex, ()):
                if edge.tail not in found and (date := edge.guard.last_until(1 - negated - edge.duration)):
                    heapq.heappush(queue, (1 - date, edge.tail))
    return found


def first_impossible(exits: Exits, trips: Iterable[Ends]) -> Ends | None:
    """The first (source, target) that no route serves.

    A search per trip would be quadratic. So whenever those searches have cost as much as a few passes over the
    whole game, the last trip's dates are used to show many other trips possible at once.
    """
    pending = list(dict.fromkeys(trips))[::-1]
    size = len(pending) + sum(1 + len(heads) for heads in exits.values())
    work = 0
    while pending:
        source, target = pending.pop()
        for vertex, _ in earliest(exits, [source]):
            if vertex == target:
                break
            work += 1 + len(exits[vertex])
        else:
            return source, target
        if work > 4 * size:
            pending, work = _unsettled(exits, source, target, pending), 0
    return None


def _unsettled(exits: Exits, source: str, target: str, trips: list[Ends]) -> list[Ends]:
    """The trips that are not shown possible by the middle of this possible trip, or by its first or last dates."""
    entering = entrances(exits)
    first, last = dict(earliest(exits, [source])), latest(entering, [target])
    between = [vertex for vertex, date in first.items() if date <= min(first[target], last.get(vertex, -1))]
    middle = between[len(between) // 2]
    before, after = latest(entering, [middle], last[middle]), dict(earliest(exits, [middle], last[middle]))
    trips = [(s, t) for s, t in trips if s not in before or t not in after]
    return _off_schedule(exits, last, _off_schedule(exits, first, trips))


def _off_schedule(exits: Exits, dates: Mapping[str, int], trips: list[Ends]) -> list[Ends]:
    """The trips that cannot be made by being in each vertex on the way at its date in `dates`.

    With the dates fixed, the usable edges form no cycle, and one pass carries many sources at once, as bits.
    """
    sources = list(dict.fromkeys(s for s, t in trips if s in dates and t in dates))
    if not sources:
        return trips
    usable = [
        (tail, head)
        for tail in sorted(dates, key=dates.__getitem__)
        for head, guard in exits[tail].items()
        if (date := guard.first_from(dates[tail] + 1)) is not None and date <= dates.get(head, 0)
    ]
    for start in range(0, len(sources), _BITS):
        bits = {source: 1 << k for k, source in enumerate(sources[start : start + _BITS])}
        came = dict.fromkeys(exits, 0) | bits
        for tail, head in usable:
            came[head] |= came[tail]
        trips = [(s, t) for s, t in trips if not bits.get(s, 0) & came[t]]
    return trips
