"""Branching on loads: the plays are split by the payers on a slot, and each part gets multipliers of its own.

The flow relaxation may mix the loads of a slot. Where load times weight is not convex, such a mix costs less than the
whole loads around its mean, and a split rules it out. Each part's bound is exact, so the least bounds every play.
"""

import heapq
import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from tngasp import tuning
from tngasp.lagrangian.bound import Ranges
from tngasp.lagrangian.master import TOLERANCE, Master
from tngasp.limits import NEVER
from tngasp.unfolded.network import Slot


class Split(NamedTuple):
    """Between `last` payers on a slot and one more. The greatest is the most promising."""

    saving: float  # of the mix, against those two loads
    spread: float  # of the mix, around its mean
    slot: Slot
    last: int


def splits(master: Master) -> Iterator[Split]:
    """One for each slot at which the last solution mixes loads."""
    for slot, mix in master.mixed_loads():
        mean = sum(load * chance for load, chance in mix.items())
        last = min(max(math.floor(mean + TOLERANCE), min(mix)), max(mix) - 1)
        paid = {load: load * master.network.rate(*slot, max(1, load)) for load in (*mix, last, last + 1)}
        saving = paid[last] + (mean - last) * (paid[last + 1] - paid[last])
        saving -= sum(chance * paid[load] for load, chance in mix.items())
        spread = sum(chance * abs(load - mean) for load, chance in mix.items())
        yield Split(saving if saving > tuning.LEAST_SAVING else 0.0, spread, slot, last)


@dataclass(order=True)
class Part:
    """The plays whose payers are within some ranges. Among equal bounds, the latest part comes first."""

    lower: int
    age: int
    ranges: Ranges = field(compare=False)


class Branching:
    """Takes up the part of least bound first. `most` gives the greatest welfare that is still wanted."""

    def __init__(self, master: Master, most: Callable[[], int]) -> None:
        self.master, self.most, self.ages = master, most, count(0, -1)
        self.parts = [Part(master.best.lower, next(self.ages), {})]
        self.closed = NEVER  # the least bound of the parts that are not split any further

    @property
    def lower(self) -> int:
        return min(self.closed, self.parts[0].lower) if self.parts else self.closed

    @property
    def can_gain(self) -> bool:
        return 0 < len(self.parts) < tuning.MOST_PARTS and self.parts[0].lower < min(self.closed, self.most() + 1)

    def step(self) -> Generator[None, None, bool]:
        """Bound a part, and split it if it may hold a wanted play. Return whether its flow is worth rounding."""
        part = self.parts[0]
        lower = max(part.lower, (yield from self.master.bound_within(part.ranges, self.most())))
        heapq.heappop(self.parts)
        if lower <= self.most() and (halves := self._halves(part.ranges)):
            for ranges in halves:
                heapq.heappush(self.parts, Part(lower, next(self.ages), ranges))
            return False
        self.closed = min(self.closed, lower)
        return lower <= self.most()

    def _halves(self, ranges: Ranges) -> list[Ranges]:
        """There are none if no loads are mixed, or if HiGHS has failed and the last solution is another part's."""
        if (split := max(splits(self.master), default=None)) is None:
            return []
        whole = ranges.get(split.slot, range(self.master.network.size + 1))
        if split.last not in whole[:-1]:
            return []
        halves = range(whole.start, split.last + 1), range(split.last + 1, whole.stop)
        return [{**ranges, split.slot: half} for half in halves]
