"""Shortest distances in a small graph."""

import heapq
from collections.abc import Iterable

Arcs = dict[str, list[tuple[str, float]]]  # for a vertex, the head and the length of each arc that leaves it


def distances(arcs: Iterable[tuple[str, str, float]], sources: Iterable[str]) -> dict[str, dict[str, float]]:
    """For each source, the least sum of lengths to each vertex that it reaches."""
    leaving: Arcs = {}
    for tail, head, length in arcs:
        leaving.setdefault(tail, []).append((head, length))
    return {source: distances_from(leaving, [source]) for source in dict.fromkeys(sources)}


def distances_from(leaving: Arcs, sources: Iterable[str]) -> dict[str, float]:
    """The least sum of lengths from any of some sources to each vertex that they reach."""
    reached: dict[str, float] = {}
    queue = sorted((0.0, source) for source in sources)
    while queue:
        distance, vertex = heapq.heappop(queue)
        if vertex not in reached:
            reached[vertex] = distance
            for head, length in leaving.get(vertex, ()):
                heapq.heappush(queue, (distance + length, head))
    return reached
