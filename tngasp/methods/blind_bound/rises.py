"""What one more player adds to the rate of a slot."""

from tngasp.kernel.buffers import Ints
from tngasp.tuning import PYTHON_WORK
from tngasp.unfolded.board import Board


class Rises:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.smallest = Ints()  # by resource: for one tick, over all loads
        self.largest = Ints()
        self._measure()

    def _measure(self) -> None:
        board, by_weight = self.board, dict[int, tuple[int, int]]()
        for resource in range(board.resources):
            if board.table[resource] not in by_weight:
                rates = [board.rate(resource, board.last, load) for load in range(1, board.players + 1)]
                rises = [rates[k + 1] - rates[k] for k in range(board.players - 1)] or [0]
                by_weight[board.table[resource]] = min(rises), max(rises)
                board.work.add(2 * PYTHON_WORK * board.players)
            self.smallest.push(by_weight[board.table[resource]][0])
            self.largest.push(by_weight[board.table[resource]][1])

    def least(self, resource: int, stage: int) -> int:
        """At any load. A rate that the board cuts off stops rising."""
        board = self.board
        if board.rate(resource, stage, board.players) < board.span(stage) * board.rate(
            resource, board.last, board.players
        ):
            return 0
        return board.span(stage) * self.smallest.at[resource]

    def most(self, resource: int, stage: int) -> int:
        board = self.board
        return min(board.span(stage) * self.largest.at[resource], board.rate(resource, stage, board.players))

    def near(self, resource: int, stage: int, load: int) -> int:
        """From a load, or from the nearest one that is at least 1 and can still grow."""
        board = self.board
        before = max(1, min(load, board.players - 1))
        return board.rate(resource, stage, before + 1) - board.rate(resource, stage, before)

    def joined(self, resource: int, stage: int, load: int) -> int:
        """The rate with one player more. If all are there, that player is too, so the `least` rise comes off again."""
        if load < self.board.players:
            return self.board.rate(resource, stage, load + 1)
        return self.board.rate(resource, stage, load) + self.least(resource, stage)
