"""The volume algorithm of Barahona and Anbil: a subgradient method that follows a running mean of the subgradients.

A multiplier rises where more players take a node than make its net least, and falls where fewer do.
"""

from tngasp.kernel.buffers import Memory, Reals
from tngasp.tuning import (
    STEP_WORK,
    SUBGRADIENT_SCALE,
    VOLUME_FIRST_PACE,
    VOLUME_LEAST_PACE,
    VOLUME_LEAST_WEIGHT,
    VOLUME_SLOWING,
    VOLUME_SPEEDING,
)
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances, Tariff


class Volume:
    """`kinds` has the goal, the origin and the count of each kind. Only the first `stages` get multipliers."""

    memory: Memory
    board: Board
    kinds: list[tuple[int, int, int]]
    tariff: Tariff
    distances: list[Distances]  # by goal
    nodes: int
    greatest: float  # for a multiplier
    best: Reals  # by stage and resource: the multipliers of the best bound, over the rate at load 1
    trial: Reals
    subgradient: Reals  # of the last step
    direction: Reals  # its running mean
    bound: float
    pace: float
    steps: int

    def __init__(self, board: Board, kinds: list[tuple[int, int, int]], goals: int, stages: int, greatest: int) -> None:
        self.memory, self.board, self.kinds, self.greatest = Memory(), board, kinds, greatest / SUBGRADIENT_SCALE
        self.tariff = Tariff(board, SUBGRADIENT_SCALE, 1, stages)
        self.distances = [Distances(board, goal, self.tariff) for goal in range(goals)]
        self.nodes, self.bound, self.pace, self.steps = self.tariff.stages * board.resources, 0.0, VOLUME_FIRST_PACE, 0
        self.best, self.trial = self.memory.reals(self.nodes), self.memory.reals(self.nodes)
        self.subgradient, self.direction = self.memory.reals(self.nodes), self.memory.reals(self.nodes)

    def step(self, upper: float) -> None:
        """Take Polyak's step towards a welfare that some play has, and keep it if the bound rises."""
        length = 0.0
        for node in range(self.nodes):
            if self.best[node] > 0.0 or self.direction[node] > 0.0:
                length += self.direction[node] * self.direction[node]
        stride = self.pace * max(0.0, upper - self.bound) / length if length else 0.0
        for node in range(self.nodes):
            self.trial[node] = max(0.0, min(self.greatest, self.best[node] + stride * self.direction[node]))
        bound, agreement = self._least_nets() + self._cheapest_routes(), 0.0
        self.steps += 1
        weight = max(VOLUME_LEAST_WEIGHT, 2.0 / (self.steps + 1.0))
        for node in range(self.nodes):
            agreement += self.subgradient[node] * self.direction[node]
            self.direction[node] += weight * (self.subgradient[node] - self.direction[node])
        if bound <= self.bound:
            self.pace = max(VOLUME_LEAST_PACE, self.pace * VOLUME_SLOWING)
            return
        self.bound, self.best, self.trial = bound, self.trial, self.best
        if agreement >= 0.0:
            self.pace = min(1.0, self.pace * VOLUME_SPEEDING)

    def _least_nets(self) -> float:
        """Put the trial multipliers in the tariff, and start each subgradient at minus the node's best payers."""
        board, total = self.board, 0.0
        for node in range(self.nodes):
            resource, stage = node % board.resources, node // board.resources
            self.tariff.put(resource, stage, self._multiplier(self.trial, node))
            multiplier, payers, net = 1.0 * self.tariff.cost(resource, stage) / SUBGRADIENT_SCALE, 0, 0.0
            while self.trial[node] > 0.0 and payers < board.players:
                more = (payers + 1) * (board.rate(resource, stage, payers + 1) - multiplier)
                if more > net:
                    break
                net, payers = more, payers + 1
            self.subgradient[node] = -payers
            total += net
        board.work.add(STEP_WORK * self.nodes)
        return total

    def _cheapest_routes(self) -> float:
        """Add each player's cheapest route to the subgradient."""
        board, total = self.board, 0.0
        distances: Distances
        place: int
        for distances in self.distances:
            distances.update()
        for goal, place, count in self.kinds:
            distances, stage = self.distances[goal], 0
            total += count * distances.at(place, 0) / SUBGRADIENT_SCALE
            while place != distances.target and stage < self.tariff.stages:
                step = distances.best(place, stage)
                self.subgradient[stage * board.resources + board.resource[step]] += count
                place, stage = board.head[step], stage + 1
        return total

    def _multiplier(self, above: Reals, node: int) -> int:
        more: int = int(SUBGRADIENT_SCALE * above[node])
        return SUBGRADIENT_SCALE * self.board.rate(node % self.board.resources, node // self.board.resources, 1) + more

    def multipliers(self) -> dict[tuple[int, int], int]:
        """Those of the best bound, on SUBGRADIENT_SCALE."""
        found = {}
        for node in range(self.nodes):
            if self.best[node] > 0.0:
                found[node % self.board.resources, node // self.board.resources] = self._multiplier(self.best, node)
        return found
