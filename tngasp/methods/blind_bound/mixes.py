"""The routes to which the players of one kind would switch."""

from tngasp.kernel.buffers import Ints
from tngasp.tuning import CELL_WORK, STEP_WORK
from tngasp.unfolded.board import Board


class Way:
    """A walk up to its arrival."""

    def __init__(self, walk: tuple[int, ...]) -> None:
        self.walk = walk
        self.slots = Ints()  # by stage, up to the horizon
        self.fees = 0
        self.parts = 0  # of each player that switch to it. Only a way that ends by the horizon has any
        self.taken = 0.0  # the share of the latest rounds in which it had the least reduced cost
        self.cost = 0.0  # of switching to it, as the descent reckons


class Mix:
    """The parts of its ways add up to a whole player."""

    def __init__(self, board: Board, stages: int, errand: int, origin: int, players: int) -> None:
        self.board = board
        self.stages = stages  # the horizon
        self.errand = errand
        self.origin = origin
        self.players = players
        self.ways: list[Way] = []

    def way_of(self, walk: tuple[int, ...]) -> Way:
        """A new way has no parts."""
        board = self.board
        board.work.add(STEP_WORK * (len(self.ways) + len(walk)))
        way: Way
        for way in self.ways:
            if way.walk == walk:
                return way
        way = Way(walk)
        for stage in range(len(walk)):
            step: int = walk[stage]
            way.fees += board.fee(self.errand, step, stage)
            if stage < self.stages:
                way.slots.push(stage * board.resources + board.resource[step])
        self.ways.append(way)
        return way

    def add_parts(self, by_slot: Ints, times: int) -> None:
        way: Way
        for way in self.ways:
            if way.parts:
                for stage in range(way.slots.size):
                    by_slot.at[way.slots.at[stage]] += times * way.parts
                self.board.work.add(CELL_WORK * way.slots.size)

    def fees(self) -> int:
        """Those of one player who switches, in parts."""
        total: int = 0
        way: Way
        for way in self.ways:
            total += way.parts * way.fees
        return total
