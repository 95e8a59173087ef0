"""Budgets. A player can hold its cost to its LowVal at the start, so it pays no more in any equilibrium."""

from collections.abc import Iterator

from tngasp import tuning
from tngasp.limits import COST, EXACT
from tngasp.oracle.lowval import LowVal
from tngasp.unfolded.network import Kind


class Budgets:
    """An upper bound on each kind's LowVal at the start, and a lower one that says whether it can still fall."""

    def __init__(self, lowval: LowVal) -> None:
        self.lowval = lowval
        self.states = {kind: lowval.start(kind.players[0]) for kind in lowval.network.kinds}
        self.bounds = {kind: lowval.quick_bounds(state) for kind, state in self.states.items()}
        self._first_look = self._look()

    @property
    def by_kind(self) -> dict[Kind, int]:
        return {kind: high for kind, (_, high) in self.bounds.items()}

    @property
    def total(self) -> int | None:
        """The greatest welfare of an equilibrium, unless some budget is so high that a charge may be cut off."""
        if max(self.by_kind.values()) >= EXACT:
            return None
        return sum(len(kind.players) * budget for kind, budget in self.by_kind.items())

    def narrow(self, kind: Kind, work: int) -> None:
        self.bounds[kind] = self.lowval.narrow(self.states[kind], *self.bounds[kind], work)

    def prepare(self) -> Iterator[None]:
        """Bring every budget under COST, or raise a LimitError. Any number of searches may wait for this at once."""
        for _ in self._first_look:
            yield None
        for kind, state in self.states.items():
            narrowing = self.lowval.narrowing(state)
            while self.bounds[kind][1] >= COST:
                self.bounds[kind] = next(narrowing)
                yield None

    def _look(self) -> Iterator[None]:
        """Enough for a small game's exact values, and for a large one's first trained bounds."""
        parts = 1 + len(self.bounds) // tuning.SEARCHED_KINDS
        for work in (tuning.QUICK_WORK, tuning.CHECK_WORK):
            for kind in self.bounds:
                self.narrow(kind, work // parts)
                yield None
            if all(low >= high for low, high in self.bounds.values()):
                return
            self.lowval.effort = max(self.lowval.effort, 1)
