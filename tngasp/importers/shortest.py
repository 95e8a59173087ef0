"""Shortest distances in a small graph."""

import heapq
from collections.abc import Iterable


def distances(arcs: Iterable[tuple[str, str, float]], sources: Iterable[str]) -> dict[str, dict[str, float]]:
    """For each source, the least sum of lengths to each vertex that it reaches."""
    leaving: dict[str, list[tuple[str, float]]] = {}
    for tail, head, length in arcs:
        leaving.setdefault(tail, []).append((head, length))
    found: dict[str, dict[str, float]] = {source: {} for source in sources}
    for source, reached in found.items():
        queue = [(0.0, source)]
        while queue:
            distance, vertex = heapq.heappop(queue)
            if vertex not in reached:
                reached[vertex] = distance
                for head, length in leaving.get(vertex, ()):
                    heapq.heappush(queue, (distance + length, head))
    return found
