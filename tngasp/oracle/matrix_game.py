"""One stage of a punishment, as a small matrix game on the linear bounds of the next nodes.

A *row* is a reply of the deviator and a bound after it. The members split among their options so as to raise a soft
minimum of the rows, at a falling temperature. That gives the coalition a good move, and the weights of the soft minimum
give the deviator a good mix of rows. Floats only guide both: the mix is then worked out in whole numbers.
"""

from tngasp.kernel.buffers import Floats, Ints
from tngasp.limits import NEVER, PRECISION
from tngasp.oracle.linear_bounds import LinearBounds, NodeBounds
from tngasp.tuning import (
    CELL_WORK,
    MATRIX_COOLING,
    MATRIX_MOVE_COOLINGS,
    MATRIX_STEP_LIMIT,
    MATRIX_SWEEPS,
    MATRIX_TOLERANCE,
    MATRIX_WARMTH,
    STATE_WORK,
    STEP_WORK,
)
from tngasp.unfolded.crowd_moves import CrowdMoves


def soft_weight(above: float) -> float:
    """Nearly exp(-above), as (1 - above/16)^16. Unlike exp, it is the same on every system."""
    x = max(0.0, 1.0 - above / 16.0)
    x *= x
    x *= x
    x *= x
    return x * x


class MatrixGame:
    """`base` and `harm` have one more row than `rows`, for the mix that `find_mix` finds."""

    def __init__(self, moves: CrowdMoves) -> None:
        self.moves = moves
        self.rows = 0
        self.reply = Ints()  # by row: the step
        self.bound = Ints()  # by row: which bound follows it
        self.base = Ints()
        self.harm = Ints()  # by option and row
        self.chance = Ints()  # by row: in the mix, in parts of PRECISION
        self.amount = Floats()  # by option: the members who take it
        self.value = Floats()  # by row
        self.weight = Floats()  # by row: in the soft minimum
        self.gradient = Floats()  # by option: its harm to the rows, by their weights
        self.whole = False  # whether only whole members can move
        self.lowest = 0.0  # of the values
        self.total = 0.0  # of the weights
        self.coldness = 0.0  # one over the temperature

    def set_up(self, bounds: LinearBounds, place: int, stage: int, budget: int) -> None:
        """Make the matrix for the options as they are, and the replies that fit a budget when nobody is near."""
        board = bounds.board
        after: NodeBounds | None
        self.reply.size = self.bound.size = self.base.size = 0
        node = board.node(bounds.solo.layout, place, stage)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            if bounds.solo.through(step, stage) <= min(budget, NEVER - 1):
                after = bounds.at(board.head[step], stage + 1)
                for bound in range(1 if after is None else after.count):
                    self.reply.push(step)
                    self.bound.push(bound)
                    self.base.push(bounds.base_after(step, stage, bound))
        self.rows = self.reply.size
        self.base.push(0)
        self.harm.zeros(self.moves.step.size * (self.rows + 1))
        for row in range(self.rows):
            if self.bound.at[row] == 0:
                self._fill_harms(bounds, row, stage)
        board.work.add(STATE_WORK + CELL_WORK * self.harm.size + STEP_WORK * self.rows // 2)

    def _fill_harms(self, bounds: LinearBounds, first: int, stage: int) -> None:
        """The harms in the rows of one reply."""
        board, moves, step = bounds.board, self.moves, self.reply.at[first]
        after: NodeBounds | None = bounds.at(board.head[step], stage + 1)
        slope = bounds.slopes.slope(board.resource[step], stage)
        for option in range(moves.step.size):
            at = option * (self.rows + 1) + first
            now = slope if board.resource[moves.step.at[option]] == board.resource[step] else 0
            for bound in range(1 if after is None else after.count):
                self.harm.at[at + bound] = now
            if after is not None and moves.after.at[option] >= 0:
                column = bounds.slopes.column[moves.after.at[option]] * after.room
                for bound in range(after.count):
                    self.harm.at[at + bound] += after.harm.at[column + bound]

    def find_move(self) -> None:
        """Put a good joint move in the options' `hint`."""
        self.whole = True
        self._solve(MATRIX_MOVE_COOLINGS)
        for option in range(self.moves.step.size):
            self.moves.hint.at[option] = int(self.amount.at[option] + 0.5)

    def find_mix(self, coolings: int) -> int:
        """Find a good mix of rows, and return the upper bound that it gives, in parts of PRECISION."""
        self.whole = False
        self._solve(coolings)
        self.chance.zeros(self.rows)
        left, likeliest = PRECISION, 0
        for row in range(self.rows):
            share = self.weight.at[row] / self.total
            if share > MATRIX_TOLERANCE:
                self.chance.at[row] = int(PRECISION * share)
            left -= self.chance.at[row]
            if self.chance.at[row] > self.chance.at[likeliest]:
                likeliest = row
        self.chance.at[likeliest] += left
        self.base.at[self.rows] = self._mixed(self.base, 0)
        for option in range(self.moves.step.size):
            self.harm.at[option * (self.rows + 1) + self.rows] = self._mixed(self.harm, option * (self.rows + 1))
        return self._worst_case(self.rows)

    def _mixed(self, table: Ints, at: int) -> int:
        """The mean of some rows' entries by their chances, rounded up."""
        total: int = PRECISION - 1
        for row in range(self.rows):
            total += self.chance.at[row] * table.at[at + row]
        return total // PRECISION

    def _worst_case(self, row: int) -> int:
        """A row's value if each member takes the option that harms it most."""
        moves, total = self.moves, self.base.at[row]
        for group in range(moves.counts.size):
            most: int = 0
            for option in range(moves.first.at[group], moves.first.at[group + 1]):
                most = max(most, self.harm.at[option * (self.rows + 1) + row])
            total += moves.counts.at[group] * most
        return total

    def _solve(self, coolings: int) -> None:
        self._split_evenly()
        for _ in range(coolings):
            self._weigh()
            for _ in range(MATRIX_SWEEPS):
                if not self._sweep():
                    break
            self.coldness /= MATRIX_COOLING

    def _split_evenly(self) -> None:
        """Start from an even split of each group, at a temperature that fits how much the members can change a row."""
        moves, stride, sway = self.moves, self.rows + 1, 0.0
        self.amount.zeros(moves.step.size)
        self.gradient.zeros(moves.step.size)
        self.value.zeros(self.rows)
        self.weight.zeros(self.rows)
        for row in range(self.rows):
            self.value.at[row] = self.base.at[row]
        for group in range(moves.counts.size):
            first, count = moves.first.at[group], moves.counts.at[group]
            ways, widest = moves.first.at[group + 1] - first, 0.0
            for k in range(ways):
                amount: float = (count + ways - 1 - k) // ways if self.whole else 1.0 * count / ways
                self.amount.at[first + k] = amount
                for row in range(self.rows):
                    harm = self.harm.at[(first + k) * stride + row]
                    self.value.at[row] += amount * harm
                    difference = 1.0 * (harm - self.harm.at[first * stride + row])
                    widest = max(widest, difference, -difference)
            sway += count * widest
        self.coldness = 1.0 / (MATRIX_WARMTH * sway + 1.0)

    def _weigh(self) -> None:
        self.lowest, self.total = self.value.at[0], 0.0
        for row in range(1, self.rows):
            self.lowest = min(self.lowest, self.value.at[row])
        for row in range(self.rows):
            self.weight.at[row] = soft_weight((self.value.at[row] - self.lowest) * self.coldness)
            self.total += self.weight.at[row]

    def _sweep(self) -> bool:
        """In each group, move members from option to option. Return whether that raised the soft minimum."""
        moves, moved = self.moves, False
        for group in range(moves.counts.size):
            first, end = moves.first.at[group], moves.first.at[group + 1]
            for _ in range(min(end - first - 1, moves.counts.at[group] + 1)):
                if not self._improve(first, end):
                    break
                moved = True
        return moved

    def _improve(self, first: int, end: int) -> bool:
        """Move members of one group from its least harmful option in use to its most harmful."""
        best = worst = first
        for option in range(first, end):
            gradient = 0.0
            for row in range(self.rows):
                gradient += self.weight.at[row] * self.harm.at[option * (self.rows + 1) + row]
            self.gradient.at[option] = gradient
            if gradient > self.gradient.at[best]:
                best = option
            if self.amount.at[option] > 0.0 and (self.amount.at[worst] <= 0.0 or gradient < self.gradient.at[worst]):
                worst = option
        self.moves.work.add((end - first) * (self.rows + 2 * CELL_WORK))
        gain = (self.gradient.at[best] - self.gradient.at[worst]) / self.total
        return gain * self.amount.at[worst] * self.coldness > MATRIX_TOLERANCE and self._transfer(worst, best, gain)

    def _transfer(self, giver: int, taker: int, gain: float) -> bool:
        """Take a damped Newton step between two options: one that changes no row's weight by much."""
        source, sink = giver * (self.rows + 1), taker * (self.rows + 1)
        variance = steepest = 0.0
        for row in range(self.rows):
            off = self.harm.at[sink + row] - self.harm.at[source + row] - gain
            variance += self.weight.at[row] * off * off
            steepest = max(steepest, -off / (MATRIX_STEP_LIMIT + (self.value.at[row] - self.lowest) * self.coldness))
        resistance = max(variance / (gain * self.total), steepest) * self.coldness  # one over the longest step
        amount = self.amount.at[giver] if self.amount.at[giver] * resistance < 1.0 else 1.0 / resistance
        if self.whole:
            members: int = int(amount + 0.5)
            amount = 1.0 * members
        for row in range(self.rows):
            self.value.at[row] += amount * (self.harm.at[sink + row] - self.harm.at[source + row])
        self.amount.at[giver] -= amount
        self.amount.at[taker] += amount
        self._weigh()
        self.moves.work.add(STEP_WORK + 4 * CELL_WORK * self.rows)
        return amount > 0.0
