"""Linear constraints on the costs, tried on the prefix of a play."""

from collections.abc import Sequence

from tngasp.kernel.buffers import Memory
from tngasp.methods.branch_and_bound.prefix import Prefix


class Constraints:
    """Each is an upper bound on the welfare times a factor, plus the costs of tracked sorts times theirs."""

    def __init__(self, constraints: Sequence[tuple[int, int, list[int]]]) -> None:
        self.memory = Memory()
        self.count: int = len(constraints)
        self.bound = self.memory.copy([bound for bound, _, _ in constraints])
        self.shared = self.memory.copy([shared for _, shared, _ in constraints])  # the welfare's factor
        self.factor = self.memory.copy([f for _, _, factors in constraints for f in factors])  # by constraint and sort

    def possible(self, prefix: Prefix) -> bool:
        """Whether each could hold, if every player paid what suits it, from its cost alone up to its budget."""
        sorts, finished = prefix.sorts.count, prefix.finished_costs
        for k in range(self.count):
            least = self.shared[k] * prefix.paid
            for j in range(finished.size):
                code = finished.codes.at[j]
                least += self.factor[k * sorts + code % sorts] * (code // sorts) * finished.counts.at[j]
            for group in range(prefix.groups):
                if prefix.travels(group):
                    own = self.factor[k * sorts + prefix.sort.at[group]]
                    alone = prefix.solo(group).at(prefix.place.at[group], prefix.stage)
                    rest = alone if own + self.shared[k] > 0 else prefix.budget.at[group]
                    least += prefix.size.at[group] * (own * prefix.own.at[group] + (own + self.shared[k]) * rest)
            if least > self.bound[k]:
                return False
        return True
