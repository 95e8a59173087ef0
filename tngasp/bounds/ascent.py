"""Prices for a game whose linear program is slow, by the volume algorithm of Barahona and Anbil.

A price rises where more players take a resource than it suits, on average over the last rounds, and falls where
fewer do. Floats only guide this: prices.py turns any prices into an exact bound.
"""

from tngasp.kernel.cells import Memory, Reals
from tngasp.kernel.effort import Meter
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances, Tariff

SCALE = 256


class Ascent:
    """`kinds` has the goal, the origin and the count of each kind. Only the first `stages` are priced."""

    memory: Memory
    board: Board
    meter: Meter
    kinds: list[tuple[int, int, int]]
    tariff: Tariff
    distances: list[Distances]  # by goal
    nodes: int
    best: Reals  # by stage and resource: the prices of the best bound, over the rate at load 1
    trial: Reals
    surplus: Reals  # of the last round
    drift: Reals  # its running mean
    bound: float
    pace: float
    rounds: int

    def __init__(self, board: Board, meter: Meter, kinds: list[tuple[int, int, int]], goals: int, stages: int) -> None:
        self.memory, self.board, self.meter, self.kinds = Memory(), board, meter, kinds
        self.tariff = Tariff(board, SCALE, 1, stages)
        self.distances = [Distances(board, goal, self.tariff) for goal in range(goals)]
        self.nodes, self.bound, self.pace, self.rounds = self.tariff.stages * board.resources, 0.0, 0.1, 0
        self.best, self.trial = self.memory.reals(self.nodes), self.memory.reals(self.nodes)
        self.surplus, self.drift = self.memory.reals(self.nodes), self.memory.reals(self.nodes)

    def climb(self, upper: int) -> float:
        """Make one round towards a welfare that some play has, and return the best bound so far."""
        length = 1e-9
        for node in range(self.nodes):
            length += self.drift[node] * self.drift[node] * (self.best[node] > 0.0 or self.drift[node] > 0.0)
        stride = self.pace * max(0.0, upper - self.bound) / length
        for node in range(self.nodes):
            self.trial[node] = max(0.0, self.best[node] + stride * self.drift[node])
        bound, agreement = self._nodes_net() + self._routes_price(), 0.0
        self.rounds += 1
        weight = max(0.02, 2.0 / (self.rounds + 1.0))
        for node in range(self.nodes):
            agreement += self.surplus[node] * self.drift[node]
            self.drift[node] += weight * (self.surplus[node] - self.drift[node])
        if bound > self.bound:
            self.bound, self.best, self.trial = bound, self.trial, self.best
            self.pace = min(1.0, self.pace * (1.1 if agreement >= 0.0 else 1.0))
        else:
            self.pace = max(0.0005, self.pace * 0.97)
        return self.bound

    def _nodes_net(self) -> float:
        """Put the trial prices in the tariff, and start each surplus at minus the load that its price suits."""
        board, total = self.board, 0.0
        for node in range(self.nodes):
            resource, stage = node % board.resources, node // board.resources
            above: int = int(SCALE * self.trial[node])
            price, load = SCALE * board.rate(resource, stage, 1) + above, 0
            net: int = 0
            self.tariff.put(resource, stage, price)
            while above and load < board.players:
                more = (load + 1) * (SCALE * board.rate(resource, stage, load + 1) - price)
                if more > net:
                    break
                net, load = more, load + 1
            self.surplus[node] = -load
            total += net
        return total / SCALE

    def _routes_price(self) -> float:
        board, total = self.board, 0.0
        distances: Distances
        place: int
        for distances in self.distances:
            distances.update()
        for goal, place, count in self.kinds:
            distances, stage = self.distances[goal], 0
            total += count * distances.at(place, 0) / SCALE
            while place != distances.target and stage < self.tariff.stages:
                step = distances.best(place, stage)
                self.surplus[stage * board.resources + board.resource[step]] += count
                place, stage = board.head[step], stage + 1
        self.meter.spend(30 * len(self.distances) * self.tariff.stages * board.places)
        return total

    def prices(self) -> tuple[dict[tuple[int, int], int], int]:
        """The best prices, and their scale."""
        found = {}
        for node in range(self.nodes):
            resource, stage = node % self.board.resources, node // self.board.resources
            if int(SCALE * self.best[node]):
                found[resource, stage] = SCALE * self.board.rate(resource, stage, 1) + int(SCALE * self.best[node])
        return found, SCALE
