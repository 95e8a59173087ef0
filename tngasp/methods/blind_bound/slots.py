"""The slots' part of the bound: each one's greatest term over all loads."""

from tngasp.kernel.buffers import Ints
from tngasp.methods.blind_bound.mixes import Mix
from tngasp.methods.blind_bound.rises import Rises
from tngasp.tuning import CELL_WORK
from tngasp.unfolded.board import Board


class Slots:
    """With k payers, a slot's term is `switched` * w(k + 1) - `excess` * k * (w(k) - w(1)) + `multiplier` * k.

    A slot's number is its stage times the resources, plus its resource. Later slots have a greatest term of 0.
    """

    def __init__(self, rises: Rises, stages: int) -> None:
        self.board: Board = rises.board
        self.rises = rises
        self.stages = stages
        self.size: int = stages * rises.board.resources
        self.excess = 0  # 1 - 1/mu, in parts
        self.switched = Ints()  # by slot: the parts of players that would switch to it
        self.multiplier = Ints()
        self.payers = Ints()  # at which its term was last greatest
        self.switched.zeros(self.size)
        self.multiplier.zeros(self.size)
        self.payers.zeros(self.size)

    def count_switches(self, mixes: list[Mix]) -> None:
        self.switched.zeros(self.size)
        mix: Mix
        for mix in mixes:
            mix.add_parts(self.switched, mix.players)

    def greatest_terms(self) -> list[int]:
        """Those that may be over 0."""
        terms = []
        for slot in range(self.size):
            if self.switched.at[slot] or self.multiplier.at[slot] > 0:
                terms.append(self._greatest(slot))
            else:
                self.payers.at[slot] = 0
        self.board.work.add(self.size)
        return terms

    def _greatest(self, slot: int) -> int:
        """Go up through the loads, and leap ever further over those at which no term can be greater."""
        best = self._most_between(slot, self.payers.at[slot], self.payers.at[slot])
        low, leap, looks = 0, 0, 0
        while low <= self.board.players:
            high = min(low + leap, self.board.players)
            most = self._most_between(slot, low, high)
            looks += 1
            if most > best and high > low:
                leap //= 2
                continue
            if most > best:
                best, self.payers.at[slot] = most, low
            low, leap = high + 1, 2 * leap + 1
        self.board.work.add(4 * CELL_WORK * looks)
        return best

    def _most_between(self, slot: int, low: int, high: int) -> int:
        """At least each term from one load to another, since weights never fall. For one load, it is the term."""
        resource, stage = slot % self.board.resources, slot // self.board.resources
        switching = self.switched.at[slot] * self.rises.joined(resource, stage, high)
        multiplied = max(self.multiplier.at[slot] * low, self.multiplier.at[slot] * high)
        return switching - self.excess * low * self.crowding(slot, low) + multiplied

    def crowding(self, slot: int, load: int) -> int:
        """What each player on a slot pays for having company."""
        resource, stage = slot % self.board.resources, slot // self.board.resources
        return self.board.rate(resource, stage, max(1, load)) - self.board.rate(resource, stage, 1)
