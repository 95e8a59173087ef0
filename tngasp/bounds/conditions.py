"""Linear constraints on the costs, tried on the start of a play."""

from collections.abc import Sequence

from tngasp.bounds.start import Start
from tngasp.kernel.cells import Cells, Memory
from tngasp.limits import ARRIVED


class Conditions:
    """Each is a bound on the welfare times a factor, plus the costs of tracked sorts times theirs."""

    memory: Memory
    count: int
    bound: Cells
    shared: Cells  # the welfare's factor
    factor: Cells  # by condition and sort

    def __init__(self, conditions: Sequence[tuple[int, int, list[int]]]) -> None:
        self.memory, self.count = Memory(), len(conditions)
        self.bound = self.memory.copy([bound for bound, _, _ in conditions])
        self.shared = self.memory.copy([shared for _, shared, _ in conditions])
        self.factor = self.memory.copy([factor for _, _, factors in conditions for factor in factors])

    def possible(self, start: Start) -> bool:
        """Whether each could hold, if every player paid what suits it, from its cost alone up to its budget."""
        sorts, ledger = start.cast.sorts, start.ledger
        for k in range(self.count):
            least = self.shared[k] * start.paid
            for j in range(ledger.size):
                code = ledger.codes.at[j]
                least += self.factor[k * sorts + code % sorts] * (code // sorts) * ledger.counts.at[j]
            for group in range(start.groups):
                if start.budget.at[group] != ARRIVED:
                    own = self.factor[k * sorts + start.sort.at[group]]
                    alone = start.solo(group).at(start.place.at[group], start.stage)
                    rest = alone if own + self.shared[k] > 0 else start.budget.at[group]
                    least += start.size.at[group] * (own * start.own.at[group] + (own + self.shared[k]) * rest)
            if least > self.bound[k]:
                return False
        return True
