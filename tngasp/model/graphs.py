"""Searches in any directed graph."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

N = TypeVar("N", bound=Hashable)


def reachable(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> list[N]:
    """Some nodes and all that they lead to, breadth first."""
    found = dict.fromkeys(roots)
    pending = deque(found)
    while pending:
        for child in successors(pending.popleft()):
            if child not in found:
                found[child] = None
                pending.append(child)
    return list(found)


def components(roots: Iterable[N], successors: Callable[[N], Iterable[N]]) -> Iterator[list[N]]:
    """The strongly connected ones that can be reached from some roots, each after all that it leads to.

    This is Tarjan's algorithm, without recursion.
    """
    lowest: dict[N, int] = {}  # for a node on the stack, the least depth there that it is known to reach
    done: set[N] = set()
    stack: list[N] = []
    calls: list[tuple[N, int, Iterator[N]]] = []

    def enter(node: N) -> None:
        lowest[node] = len(stack)
        calls.append((node, len(stack), iter(successors(node))))
        stack.append(node)

    for root in roots:
        if root not in done:
            enter(root)
        while calls:
            node, depth, pending = calls[-1]
            for child in pending:
                if child in lowest:
                    lowest[node] = min(lowest[node], lowest[child])
                elif child not in done:
                    enter(child)
                    break
            else:
                calls.pop()
                if lowest[node] < depth:
                    lowest[calls[-1][0]] = min(lowest[calls[-1][0]], lowest[node])
                    continue
                component, stack[depth:] = stack[depth:], []
                done.update(component)
                for member in component:
                    del lowest[member]
                yield component


def cycle_among(graph: dict[N, list[N]]) -> list[N]:
    """The nodes of a component that has a cycle, or none. Arcs that leave the graph do not count."""
    for component in components(graph, lambda node: [child for child in graph[node] if child in graph]):
        if len(component) > 1 or component[0] in graph[component[0]]:
            return component
    return []
