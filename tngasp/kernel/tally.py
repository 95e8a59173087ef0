"""Linear functions of a joint move, at their greatest over the choices that are still open."""

from tngasp.kernel.cells import Ints
from tngasp.kernel.splits import Splits


class Tally:
    """Each of `rows` functions is its `base`, plus its `harm` for each player who takes an option."""

    rows: int
    harm: Ints  # by option and row
    most: Ints  # by option and row: the greatest harm of this option and the later ones of its group
    totals: Ints  # by row: before any option is decided, and then after each

    def __init__(self) -> None:
        self.rows, self.most, self.totals = 0, Ints(), Ints()

    def prepare(self, splits: Splits, rows: int, base: Ints, harm: Ints) -> None:
        self.rows, self.harm = rows, harm
        self.most.zeros((splits.group.size + 1) * rows)
        self.totals.zeros((splits.group.size + 1) * rows)
        for option in range(splits.group.size - 1, -1, -1):
            more = option + 1 < splits.first.at[splits.group.at[option] + 1]
            for at in range(option * rows, (option + 1) * rows):
                self.most.at[at] = max(harm.at[at], self.most.at[at + rows] if more else 0)
        for row in range(rows):
            self.totals.at[row] = base.at[row]
            for group in range(splits.counts.size):
                self.totals.at[row] += splits.counts.at[group] * self.most.at[splits.first.at[group] * rows + row]

    def decide(self, splits: Splits, option: int) -> int:
        """Take in the option that was just decided. Return where the rows' values now start in `totals`."""
        rows, taken = self.rows, splits.taken.at[option]
        at, before, others = option * rows, (splits.before.at[option] + 1) * rows, splits.left.at[option] - taken
        for row in range(rows):
            most = self.most.at[at + row]
            change = taken * (self.harm.at[at + row] - most) + others * (self.most.at[at + rows + row] - most)
            self.totals.at[at + rows + row] = self.totals.at[before + row] + change
        splits.meter.spend(2 * rows)
        return at + rows

    def least(self, first: int, end: int, cap: int) -> int:
        for at in range(first, end):
            cap = min(cap, self.totals.at[at])
        return cap
