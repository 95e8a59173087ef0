"""Linear functions of a joint move, each at its greatest over the choices that are still open."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.joint_moves import JointMoves
from tngasp.tuning import CELL_WORK


class LinearForms:
    """Each of `rows` functions is its `base`, plus its `harm` for each player who takes an option."""

    def __init__(self) -> None:
        self.rows = 0
        self.base = Ints()
        self.harm = Ints()  # by option and row
        self.most = Ints()  # by option and row: the greatest harm of this option and the later ones of its group
        self.totals = Ints()  # by row: before any option is decided, and then after each

    def prepare(self, moves: JointMoves) -> None:
        rows, base, harm = self.rows, self.base, self.harm
        self.most.zeros((moves.group.size + 1) * rows)
        self.totals.zeros((moves.group.size + 1) * rows)
        for option in range(moves.group.size - 1, -1, -1):
            is_last = option + 1 == moves.first.at[moves.group.at[option] + 1]
            for at in range(option * rows, (option + 1) * rows):
                self.most.at[at] = max(harm.at[at], 0 if is_last else self.most.at[at + rows])
        for row in range(rows):
            self.totals.at[row] = base.at[row]
            for group in range(moves.counts.size):
                self.totals.at[row] += moves.counts.at[group] * self.most.at[moves.first.at[group] * rows + row]

    def decide(self, moves: JointMoves, option: int) -> int:
        """Take in the option that was just decided. Return where the rows' values now start in `totals`."""
        rows, taken = self.rows, moves.taken.at[option]
        others = moves.left.at[option] - taken  # of its group, who will take a later option
        at, before = option * rows, (moves.before.at[option] + 1) * rows
        for row in range(rows):
            most = self.most.at[at + row]
            change = taken * (self.harm.at[at + row] - most) + others * (self.most.at[at + rows + row] - most)
            self.totals.at[at + rows + row] = self.totals.at[before + row] + change
        moves.work.add(CELL_WORK * rows)
        return at + rows
