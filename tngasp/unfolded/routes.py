"""A play that can be changed a route at a time."""

from typing import Any

from tngasp.kernel.buffers import Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.limits import COST
from tngasp.tuning import CELL_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances
from tngasp.unfolded.traffic import Traffic


class Route:
    """`count` players of one kind on one walk. Under `stay`, it goes on to the last of the stages."""

    def __init__(self) -> None:
        self.kind = 0
        self.count = 0
        self.steps = Ints()
        self.arrival = 0
        self.cost = 0  # of each player, when it was last worked out,
        self.share = 0  # what each adds to the welfare,
        self.overpaid = 0  # and what each gains by its best departure
        self.selfish = False  # whether it was made as a best response, so that it may hold without any threat

    def copy_from(self, other: "Route", stages: int) -> None:
        self.kind, self.count, self.arrival, self.steps.size = other.kind, other.count, other.arrival, 0
        self.selfish = other.selfish
        for stage in range(min(stages, other.steps.size)):
            self.steps.push(other.steps.at[stage])

    def copy_costs(self, other: "Route") -> None:
        self.cost, self.share, self.overpaid = other.cost, other.share, other.overpaid

    def equals(self, other: "Route") -> bool:
        if self.kind != other.kind or self.steps.size != other.steps.size:
            return False
        stage = 0
        while stage < self.steps.size and self.steps.at[stage] == other.steps.at[stage]:
            stage += 1
        return stage == self.steps.size


class Routes:
    """The first `size` routes are in use, and no two of them are equal."""

    def __init__(self, network: Any, stages: int) -> None:
        self.memory = Memory()
        self.board: Board = network.board
        self.social: Board = network.social.board
        self.stages = stages
        self.solos: list[Distances] = [network.solo(kind.errand) for kind in network.kinds]  # by kind
        self.mover = self.memory.copy([kind.mover for kind in network.kinds])
        self.origin = self.memory.copy([kind.origin for kind in network.kinds])
        self.routes: list[Route] = []
        self.size = 0
        self.traffic = Traffic(self.board)
        self.present: list[Crowd] = [Crowd() for _ in range(stages)]  # by stage: everyone, after it
        self.traffic.lengthen(stages)

    def at(self, number: int) -> Route:
        return self.routes[number]

    def solo(self, route: Route) -> Distances:
        return self.solos[route.kind]

    def clear(self) -> None:
        while self.size:
            self.add(self.at(0), -self.at(0).count)

    def add(self, walk: Route, count: int) -> Route:
        """Put some players on a walk, or take them off it."""
        number = 0
        while number < self.size and not self.at(number).equals(walk):
            number += 1
        if number == len(self.routes):
            self.routes.append(Route())
        route: Route = self.routes[number]
        if number == self.size:
            route.copy_from(walk, self.stages)
            route.count, self.size = 0, self.size + 1
        route.count += count
        self.add_load(route, count)
        for stage in range(route.steps.size):
            if (code := self.code_after(route, stage)) >= 0:
                crowd: Crowd = self.present[stage]
                crowd.add(code, count)
        if route.count == 0:
            self.size -= 1
            self.routes[number], self.routes[self.size] = self.routes[self.size], route
        self.board.work.add(STEP_WORK * route.steps.size + 2 * CELL_WORK * self.size)
        return route

    def code_after(self, route: Route, stage: int) -> int:
        step = route.steps.at[stage]
        return self.board.after(self.mover[route.kind] * self.board.places + self.board.tail[step], step)

    def add_load(self, route: Route, count: int) -> None:
        for stage in range(route.steps.size):
            self.traffic.loads.at[stage * self.board.resources + self.board.resource[route.steps.at[stage]]] += count

    def charge(self, route: Route, errand: int, step: int, stage: int) -> int:
        """What a player on a route pays for a step, which need not be its own."""
        resource = self.board.resource[step]
        load = self.traffic.loads.at[stage * self.board.resources + resource]
        if resource != self.board.resource[route.steps.at[stage]]:
            load += 1
        return self.board.charge(errand, step, stage, load)

    def welfare(self) -> int:
        """The welfare. This also costs each route."""
        total: int = 0
        for number in range(self.size):
            route: Route = self.routes[number]
            self.cost(route)
            total += route.count * route.share
        return total

    def cost(self, route: Route) -> None:
        """Work out a route's cost and share."""
        route.cost = self._paid(route, self.board)
        route.share = route.cost if self.social is self.board else self._paid(route, self.social)
        self.board.work.add(3 * CELL_WORK * route.arrival)

    def _paid(self, route: Route, board: Board) -> int:
        """What a player on a route pays by a board's charges, up to COST."""
        errand, paid = self.solo(route).errand, 0
        for stage in range(route.arrival):
            step = route.steps.at[stage]
            load = self.traffic.loads.at[stage * self.board.resources + self.board.resource[step]]
            paid += board.charge(errand, step, stage, load)
        return min(paid, COST)

    def best_response(self, route: Route, step: int, stage: int, beat: int) -> int:
        """What a player pays after it leaves its route by a step, if nobody reacts, or at most `beat`."""
        self.add_load(route, -1)
        least = self.traffic.cheapest(self.solo(route), self.board.head[step], stage + 1, beat)
        self.add_load(route, 1)
        return least

    def describe(self) -> list[tuple[int, int, tuple[int, ...]]]:
        """Each route's kind, count and walk."""
        found = []
        for number in range(self.size):
            route: Route = self.routes[number]
            found.append((route.kind, route.count, tuple([route.steps.at[k] for k in range(route.steps.size)])))
        return found
