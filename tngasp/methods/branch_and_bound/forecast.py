"""Upper bounds on the budgets after a joint move that is only partly decided.

Each row of a group's matrix game bounds what its players can be made to pay, and is linear in the joint move. So its
greatest value over the choices that are still open bounds the budget after any of them.
"""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.linear_forms import LinearForms
from tngasp.limits import NEVER, PRECISION
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.oracle.matrix_game import MatrixGame
from tngasp.tuning import QUICK_COOLINGS
from tngasp.unfolded.crowd_moves import CrowdMoves


class Forecast:
    """A group's rows are those from first[group] to first[group + 1]. The groups are added in order."""

    moves: CrowdMoves
    game: MatrixGame
    rows: LinearForms
    first: Ints
    base: Ints
    by_row: Ints  # the harms, by row and option
    harm: Ints  # and by option and row

    def __init__(self, moves: CrowdMoves) -> None:
        self.moves, self.game, self.rows = moves, MatrixGame(moves), LinearForms()
        self.first, self.base, self.by_row, self.harm = Ints(), Ints(), Ints(), Ints()

    def clear(self) -> None:
        self.first.zeros(1)
        self.base.size = self.by_row.size = 0

    def add_rows(self, bounds: LinearBounds, place: int, stage: int, budget: int) -> None:
        """Give the open group the mix against the others, and the most hopeful row of each step."""
        game, group = self.game, self.first.size - 1
        self.moves.counts.at[group] -= 1
        game.set_up(bounds, place, stage, budget)
        if game.rows:
            game.find_mix(QUICK_COOLINGS)
            self._keep(game.rows, group)
        best = 0
        for row in range(game.rows):
            if game.bound.at[row] == 0 or game.value.at[row] < game.value.at[best]:
                best = row
            if row + 1 == game.rows or game.bound.at[row + 1] == 0:
                self._keep(best, group)
        self.moves.counts.at[group] += 1

    def close_group(self) -> None:
        self.first.push(self.base.size)

    def _keep(self, row: int, group: int) -> None:
        """The player does not harm itself. It takes one of its group's options, and so at least the mildest is off."""
        game, moves, own = self.game, self.moves, NEVER
        for option in range(moves.step.size):
            harm = game.harm.at[option * (game.rows + 1) + row]
            if moves.group.at[option] == group:
                if moves.counts.at[group] == 0:
                    harm = 0
                own = min(own, harm)
            self.by_row.push(harm)
        self.base.push(game.base.at[row] - own)

    def finish(self) -> None:
        rows, options = self.base.size, self.moves.step.size
        self.harm.zeros(rows * options)
        for row in range(rows):
            for option in range(options):
                self.harm.at[option * rows + row] = self.by_row.at[row * options + option]
        self.rows.prepare(self.moves, rows, self.base, self.harm)

    def budget(self, at: int, group: int, budget: int) -> int:
        """A group's budget at most, given what `rows.decide` returned."""
        first, end = at + self.first.at[group], at + self.first.at[group + 1]
        return self.rows.least(first, end, budget * PRECISION) // PRECISION
