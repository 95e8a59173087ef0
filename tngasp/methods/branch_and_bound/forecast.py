"""Upper bounds on the budgets after a joint move that is only partly decided.

The mix of a group's matrix game bounds what its players can be made to pay, and is linear in the joint move. So its
greatest value over the choices that are still open bounds the budget after any of them.
"""

from tngasp.kernel.linear_forms import LinearForms
from tngasp.limits import NEVER
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.oracle.matrix_game import MatrixGame
from tngasp.tuning import QUICK_COOLINGS
from tngasp.unfolded.crowd_moves import CrowdMoves


class Forecast(LinearForms):
    """A row for each group. One that is not `set` says nothing."""

    def __init__(self, moves: CrowdMoves) -> None:
        super().__init__()
        self.game = MatrixGame(moves)

    def clear(self) -> None:
        self.rows = self.game.moves.counts.size
        self.harm.zeros(self.rows * self.game.moves.step.size)
        self.base.size = 0
        for _ in range(self.rows):
            self.base.push(NEVER)

    def set(self, group: int, bounds: LinearBounds, place: int, stage: int, budget: int) -> None:
        """The totals count the player among its own punishers, so take off the least harm that it can do."""
        game, moves, own = self.game, self.game.moves, NEVER
        moves.counts.at[group] -= 1
        game.set_up(bounds, place, stage, budget)
        game.find_mix(QUICK_COOLINGS)
        for option in range(moves.step.size):
            harm = game.harm.at[option * (game.rows + 1) + game.rows]
            if moves.group.at[option] == group:
                if moves.counts.at[group] == 0:
                    harm = 0
                own = min(own, harm)
            self.harm.at[option * self.rows + group] = harm
        self.base.at[group] = game.base.at[game.rows] - own
        moves.counts.at[group] += 1
