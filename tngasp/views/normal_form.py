"""The finite normal form over routes whose pure equilibria are exactly a game's blind equilibria.

A player has infinitely many routes as soon as an edge stays open, or it moves on after arriving. Two steps leave
finitely many, and docs/exactness.md proves that they neither lose an equilibrium nor add one.

1. A player's *budget* is the cost of its cheapest route if all n players shared every resource on it. A route is kept,
   up to its arrival, if it costs at most the budget when its player is alone. So every best response is kept.
2. Under "stay", moves after arrival change another player's cost only in a *tick*, a (resource, date), in which a kept
   route of that player pays. One continuation is kept for each set of such ticks that can be used.
"""

import heapq
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import chain, count, product, takewhile
from math import prod

from tngasp.errors import LimitError
from tngasp.model.cost import Cost, exact
from tngasp.model.game import Game, Trip
from tngasp.model.routes import Itinerary, Route
from tngasp.model.steps import Place, Step, origin, step_cost, steps
from tngasp.model.tolls import Resource

PAYOFFS = 1_000_000
"""The most entries in the table: route profiles times players."""
PAYOFF_TICKS = 50_000_000
"""The most payoffs times ticks of the longest route, which is the work of filling the table."""
STEPS = 500_000
"""The most work in finding the routes. A step is one move tried, or about as much copying."""

Stop = tuple[Place, int]
Tick = tuple[Resource, int]


class NormalForm:
    """Each player's routes, and the costs of every profile. Raises LimitError before listing a table too large."""

    def __init__(self, game: Game) -> None:
        game.require_reachable()
        self._game = game
        self._work = 0
        self._counts = Counter(game.kinds)
        self._routes: dict[Trip, list[Route]] = {}
        self._gather(self._arriving)
        self._paying = {
            kind: {tick for route in routes for tick in _ticks(Itinerary(game, kind, route), route[-1][1])}
            for kind, routes in self._routes.items()
        }
        if game.on_arrival == "stay":
            arriving = self._routes
            self._gather(lambda kind: self._continued(kind, arriving[kind]))

    @property
    def routes(self) -> list[list[Route]]:
        """The routes of each player, in player order."""
        return [self._routes[kind] for kind in self._game.kinds]

    def costs(self) -> Iterator[list[Cost]]:
        """The players' costs in each profile. The first player's route changes fastest, as Gambit has it."""
        game = self._game
        numbers = {tick: k for k, tick in enumerate(set().union(*self._paying.values()))}
        weights = [game.weight(resource) for resource, _ in numbers]
        rate = cache(lambda tick, load: int(weights[tick](load) * game.scale))  # whole numbers add faster
        horizon = max((date + 1 for _, date in numbers), default=0)
        options: dict[Trip, list[tuple[list[int], list[int], int]]] = {kind: [] for kind in self._routes}
        for kind, routes in self._routes.items():
            for itinerary in (Itinerary(game, kind, route) for route in routes):
                end, ticks = itinerary.arrival or 0, _ticks(itinerary, horizon)
                used, paid = [numbers[tick] for tick in ticks if tick in numbers], ticks[: end - kind.start]
                fixed = kind.penalty(end) + sum(game.tolls.get(tick, 0) for tick in paid)
                fixed += sum(toll for _, _, toll in itinerary.tolls_once())
                options[kind].append((used, used[: len(paid)], int(fixed * game.scale)))
        for backwards in product(*(options[kind] for kind in reversed(game.kinds))):
            loads = Counter(chain.from_iterable(used for used, _, _ in backwards))
            rates = {tick: rate(tick, load) for tick, load in loads.items()}
            units = [sum(map(rates.__getitem__, paid), fixed) for _, paid, fixed in reversed(backwards)]
            yield [each if game.scale == 1 else exact(Fraction(each, game.scale)) for each in units]

    def _gather(self, find: Callable[[Trip], Iterable[Route]]) -> None:
        """Take each kind's routes from `find`, and refuse as soon as those so far make the table too large."""
        self._routes = {}
        longest = 0
        for kind, size in self._counts.items():
            others = prod(len(routes) ** self._counts[other] for other, routes in self._routes.items())
            self._spend(len(self._routes))
            routes = self._routes[kind] = []
            for route in find(kind):
                routes.append(route)
                longest = max(longest, route[-1][1])
                self._spend(1 + longest // 16)  # each route is later laid out tick by tick
                payoffs = self._game.size * others * len(routes) ** min(size, PAYOFFS.bit_length())
                if payoffs > PAYOFFS:
                    raise _too_large(
                        f"it has more payoffs (route profiles times players) than the limit of {PAYOFFS:,}"
                    )
                if payoffs * longest > PAYOFF_TICKS:
                    raise _too_large(
                        f"its payoffs times its longest route are over the limit of {PAYOFF_TICKS:,} ticks"
                    )

    def _arriving(self, kind: Trip) -> Iterator[Route]:
        """The routes, up to their arrival, that fit the budget when the player is alone."""
        game, start = self._game, (origin(kind), 0)

        def ahead(stop: Stop, load: int = 1) -> Iterator[tuple[Stop, Cost, Step]]:
            """The stops one tick later. From the date when the game has settled, one date stands for all."""
            place, date = stop
            for step in () if place == kind.target else self._steps(kind, place, date):
                yield (step.place, min(date + 1, game.settled)), step_cost(game, kind, step, load, date), step

        def reached(load: int) -> Iterator[tuple[Stop, Cost]]:
            return _cheapest([start], lambda stop: (each[:2] for each in ahead(stop, load)))

        budget = next(cost for stop, cost in reached(game.size) if stop[0] == kind.target)
        behind: dict[Stop, list[tuple[Stop, Cost]]] = {start: []}
        for stop, _ in takewhile(lambda found: found[1] <= budget, reached(1)):
            for later, cost, _ in ahead(stop):
                behind.setdefault(later, []).append((stop, cost))
        to_go = dict(_cheapest([stop for stop in behind if stop[0] == kind.target], lambda stop: behind.get(stop, ())))

        stack: list[tuple[Route, Stop, Cost]] = [(((kind.source, kind.start),), start, 0)]
        while stack:
            route, (place, date), paid = stack.pop()
            if place == kind.target:
                yield route
            for later, cost, step in ahead((place, date)):
                if later in to_go and paid + cost + to_go[later] <= budget:
                    stack.append((self._moved(route, step, date), (step.place, date + 1), paid + cost))

    def _continued(self, kind: Trip, routes: list[Route]) -> Iterator[Route]:
        """Each route with each of its continuations that differ in what they cost the other players."""
        others = [ticks for other, ticks in self._paying.items() if other != kind or self._counts[kind] > 1]
        self._spend(sum(map(len, others)) // 16)
        paid: set[Tick] = set().union(*others)
        known = cache(lambda arrival: self._continuations(kind, arrival, paid))
        return (route + onward[1:] for route in routes for onward in known(route[-1][1]))

    def _continuations(self, kind: Trip, arrival: int, paid: set[Tick]) -> list[Route]:
        """For each set of the ticks in `paid` that can be used after an arrival, a route with the fewest moves."""
        sets: dict[tuple[int, object], int] = {}  # numbers each set of ticks, from a smaller set and one tick more
        ways: Mapping[tuple[int, Place], Route] = {(0, kind.target): ((kind.target, arrival),)}
        for date in range(arrival, max((date + 1 for _, date in paid), default=0)):
            later: dict[tuple[int, Place], Route] = {}
            for (used, place), route in ways.items():
                for step in self._steps(kind, place, date):
                    tick = (step.resource, date)
                    key = sets.setdefault((used, tick), len(sets) + 1) if tick in paid else used, step.place
                    moved = self._moved(route, step, date)
                    later[key] = min(later.get(key, moved), moved, key=len)
            ways = later
        shortest: dict[int, Route] = {}
        for (used, _), route in sorted(ways.items(), key=lambda way: len(way[1])):
            shortest.setdefault(used, route)
        return list(shortest.values())

    def _steps(self, kind: Trip, place: Place, date: int) -> list[Step]:
        self._spend(1 + len(self._game.out[place]) if isinstance(place, str) else 1)
        return steps(self._game, kind, place, date)

    def _moved(self, route: Route, step: Step, date: int) -> Route:
        """A route after one more step, which adds a move if it sets off along an edge."""
        if step.edge is None or date < route[-1][1]:
            return route
        self._spend(len(route) // 64)
        edge = self._game.edges[step.edge]
        return (*route, (edge.head, date + edge.duration, edge.name)[: 2 if edge.name is None else 3])

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > STEPS:
            raise _too_large(f"finding its routes takes more than the limit of {STEPS:,} steps")


def _cheapest(starts: list[Stop], onward: Callable[[Stop], Iterable[tuple[Stop, Cost]]]) -> Iterator[tuple[Stop, Cost]]:
    """Each stop that can be reached from a start, with its least cost, cheapest first."""
    seen: set[Stop] = set()
    order = count()
    queue: list[tuple[Cost, int, Stop]] = [(0, next(order), stop) for stop in starts]
    while queue:
        cost, _, stop = heapq.heappop(queue)
        if stop not in seen:
            seen.add(stop)
            yield stop, cost
            for other, more in onward(stop):
                if other not in seen:
                    heapq.heappush(queue, (cost + more, next(order), other))


def _ticks(itinerary: Itinerary, end: int) -> list[Tick]:
    """The ticks that a route uses before a date, in order."""
    spans = (
        (resource, since, end if until is None else min(until, end)) for resource, since, until in itinerary.uses()
    )
    return [(resource, date) for resource, since, until in spans for date in range(since, until)]


def _too_large(cause: str) -> LimitError:
    return LimitError(
        f"the normal form is too large: {cause}. "
        "Use fewer players or narrower guards, or get the blind equilibria from: tngasp nash GAME --all --blind"
    )
