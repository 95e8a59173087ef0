"""For the verifier: one player's steps with their costs, and the least that it pays alone.

Costs count in units of 1/scale of the game. A wait is costed as a whole, so its length takes no time.
"""

import heapq
from collections import defaultdict
from functools import cache
from itertools import count
from math import inf
from typing import NamedTuple

from tngasp.model.game import Game
from tngasp.model.guard import Guard, Span
from tngasp.model.steps import BEFORE, Inside, Place, Step, origin, step_cost, steps
from tngasp.model.tolls import Resource
from tngasp.model.trip import Trip

Node = tuple[Place, int]
"""A place, and the date of a step from it."""

Onward = tuple[Step, int, Node, int]
"""A step, its cost with no company, the next node, and the cost of waiting until then."""


class Ticks:
    """When moves can end, and what a tick on a resource costs."""

    def __init__(self, game: Game) -> None:
        self.game = game
        edges = [edge for edge in game.edges if edge.weight or edge.tail != edge.head]  # a plain loop is a wait
        opened: dict[str, list[Span]] = defaultdict(list)
        for edge in edges:
            opened[edge.tail] += edge.guard.spans
        self.exits = {vertex: Guard.of(opened[vertex]) for vertex in game.vertices}
        spans = [(first, last and last + e.duration - 1) for e in edges for first, last in e.guard.spans]
        self._busy = Guard._merged([*spans, *((trip.start, trip.start) for trip in game.players)])
        self.tolls: dict[Resource, list[tuple[int, int]]] = defaultdict(list)
        for (resource, date), toll in game.tolls.items():
            self.tolls[resource].append((date, int(toll * game.scale)))
        self.rate = cache(
            lambda resource, load: 0 if resource is None else int(game.weight(resource)(load) * game.scale)
        )
        self.next_move = cache(self._next_move)
        self.known: dict[object, dict[Node, list[Onward]]] = defaultdict(dict)  # by what they depend on in a trip

    def _next_move(self, date: int) -> int | None:
        """The first date from `date` on at which anyone can do more than wait, if there is one."""
        end = self._busy.first_from(date + 1)
        return None if end is None else end - 1


class Arc(NamedTuple):
    """`fee` is a step's cost apart from the weight. `alone` is the least for it and all after it, with no company."""

    alone: float
    rest: float
    fee: int
    step: Step


class Traveller:
    """A kind of player who has not yet arrived."""

    def __init__(self, ticks: Ticks, kind: Trip) -> None:
        self.ticks, self.game, self.kind = ticks, ticks.game, kind
        self.late = int(kind.late * self.game.scale)
        self.arcs, self.alone = cache(self._arcs), cache(self._alone)
        self._known = ticks.known[kind.class_, kind.due, kind.early, kind.late, kind.early and kind.target]
        self._values = self._cheapest_ways()

    def wait(self, place: Place, since: int, until: int, load: int) -> int:
        """The cost of standing still from one date until another."""
        if since >= until:
            return 0
        cost = self.late * max(0, until - max(since, self.kind.due or 0))
        if isinstance(place, str):
            cost += (until - since) * self.ticks.rate(place, load)
            cost += sum(toll for date, toll in self.ticks.tolls.get(place, ()) if since <= date < until)
        return cost

    def _onward(self, node: Node) -> list[Onward]:
        """The steps from a place other than the target."""
        if node not in self._known or node[0] is BEFORE:
            game, kind, (place, date) = self.game, self.kind, node
            self._known[node] = [
                (step, int(step_cost(game, kind, step, 1, date) * game.scale), *self._waited(step.place, date + 1))
                for step in steps(game, kind, place, date)
            ]
        return self._known[node]

    def _arcs(self, place: Place, date: int) -> list[Arc]:
        """The steps from a place, the most hopeful first."""
        arcs = []
        for step, cost, _, _ in self._onward((place, date)):
            rest = self.alone(step.place, date + 1)
            arcs.append(Arc(cost + rest, rest, cost - self.ticks.rate(step.resource, 1), step))
        return sorted(arcs, key=lambda arc: arc.alone)

    def _alone(self, place: Place, date: int) -> float:
        """The least that is left to pay from a place that the player can be in at that date."""
        node, cost = self._waited(place, date)
        return 0 if place == self.kind.target else cost + self._values.get(node, inf)

    def _waited(self, place: Place, date: int) -> tuple[Node, int]:
        """The next node with more to do than waiting, and the cost until then. Dates from `settled` on are alike."""
        until = date = min(date, self.game.settled)
        if isinstance(place, str):
            end = self.ticks.exits[place].first_from(date + 1)
            until = self.game.settled if end is None else min(end - 1, self.game.settled)
        elif not isinstance(place, Inside):
            until = self.kind.start - 1
        return (place, until), self.wait(place, date, until, 1)

    def _cheapest_ways(self) -> dict[Node, int]:
        """List the nodes that the player can reach, and then run Dijkstra's algorithm back from the target."""
        target, order, stack = self.kind.target, count(), [self._waited(origin(self.kind), 0)[0]]
        before: dict[Node, list[tuple[Node, int]]] = {stack[0]: []}
        queue: list[tuple[int, int, Node]] = []
        while stack and origin(self.kind) != target:
            node = stack.pop()
            for step, cost, later, waited in self._onward(node):
                if step.place == target:
                    heapq.heappush(queue, (cost, next(order), node))
                elif later in before:
                    before[later].append((node, cost + waited))
                else:
                    before[later] = [(node, cost + waited)]
                    stack.append(later)
        values: dict[Node, int] = {}
        while queue:
            value, _, node = heapq.heappop(queue)
            if node not in values:
                values[node] = value
                for earlier, cost in before[node]:
                    if earlier not in values:
                        heapq.heappush(queue, (value + cost, next(order), earlier))
        return values
