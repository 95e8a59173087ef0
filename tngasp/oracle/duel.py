"""One stage of a punishment, as a small matrix game on the planes of the next nodes.

A *row* is a reply of the deviator and a plane after it. The members split among their options so as to raise the
lowest row. That gives the coalition a good move, and the deviator a good mix of rows. Floats only guide both.
"""

from tngasp.kernel.cells import Floats, Ints
from tngasp.limits import FINE, NEVER
from tngasp.oracle.planes import Planes, Shelf
from tngasp.unfolded.options import Options

WARMTH = 0.15  # the first temperature of the soft minimum, as a share of what the members can change
COOLING = 0.3


def softness(above: float) -> float:
    """Nearly exp(-above), and 0 from 16 on."""
    x = max(0.0, 1.0 - above / 16.0)
    x *= x
    x *= x
    x *= x
    return x * x


class Duel:
    """`base` and `harm` have one more row than `rows`, for the mix that `mix` finds."""

    options: Options
    rows: int
    reply: Ints  # by row: the step
    plane: Ints
    base: Ints
    harm: Ints  # by option and row
    share: Ints  # by row: its chance in the mix, in parts of FINE
    amount: Floats  # by option
    value: Floats  # by row
    weight: Floats
    pull: Floats  # by option: its harm to the rows, by their weights
    lowest: float
    total: float  # of the weights
    chill: float  # one over the temperature

    def __init__(self, options: Options) -> None:
        self.options, self.reply, self.plane = options, Ints(), Ints()
        self.base, self.harm, self.share = Ints(), Ints(), Ints()
        self.amount, self.value, self.weight, self.pull = Floats(), Floats(), Floats(), Floats()

    def pose(self, planes: Planes, place: int, stage: int, budget: int) -> None:
        """Set the matrix up for the options as they are, and the replies that fit a budget when nobody is near."""
        board = planes.board
        shelf: Shelf | None
        self.reply.size = self.plane.size = self.base.size = 0
        node = board.node(planes.solo.layout, place, stage)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            if planes.solo.through(step, stage) <= min(budget, NEVER - 1):
                shelf = planes.shelf(board.head[step], stage + 1)
                for plane in range(1 if shelf is None else shelf.count):
                    self.reply.push(step)
                    self.plane.push(plane)
                    self.base.push(planes.base_by(step, stage, plane))
        self.rows = self.reply.size
        self.base.push(0)
        self.harm.zeros(self.options.step.size * (self.rows + 1))
        for row in range(self.rows):
            if not self.plane.at[row]:
                self._fill(planes, row, stage)
        planes.meter.spend(100 + 2 * self.harm.size + 10 * self.rows)

    def _fill(self, planes: Planes, first: int, stage: int) -> None:
        """The harms in the rows of one reply."""
        board, options, step = planes.board, self.options, self.reply.at[first]
        shelf: Shelf | None = planes.shelf(board.head[step], stage + 1)
        slope = planes.lines.slope(board.resource[step], stage)
        for option in range(options.step.size):
            at = option * (self.rows + 1) + first
            now = slope if board.resource[options.step.at[option]] == board.resource[step] else 0
            for plane in range(1 if shelf is None else shelf.count):
                self.harm.at[at + plane] = now
            if shelf is not None and options.after.at[option] >= 0:
                column = planes.lines.column[options.after.at[option]] * shelf.room
                for plane in range(shelf.count):
                    self.harm.at[at + plane] += shelf.harm.at[column + plane]

    def move(self) -> None:
        """Put a good joint move in the options' `hint`."""
        self._start(True)
        for _ in range(3):
            self._climb(True)
            self.chill /= COOLING
        for option in range(self.options.step.size):
            self.options.hint.at[option] = int(self.amount.at[option] + 0.5)

    def mix(self, rounds: int) -> int:
        """Find a good mix of rows, and return the upper bound that it gives, in parts of FINE."""
        self._start(False)
        for _ in range(rounds):
            self._climb(False)
            self.chill /= COOLING
        self.chill *= COOLING
        self._weigh()
        self.share.zeros(self.rows)
        left, heaviest = FINE, 0
        for row in range(self.rows):
            share = self.weight.at[row] / self.total
            self.share.at[row] = int(FINE * share) if share > 0.002 else 0
            left -= self.share.at[row]
            heaviest = row if self.share.at[row] > self.share.at[heaviest] else heaviest
        self.share.at[heaviest] += left
        self.base.at[self.rows] = self._mixed(self.base, 0)
        for option in range(self.options.step.size):
            self.harm.at[option * (self.rows + 1) + self.rows] = self._mixed(self.harm, option * (self.rows + 1))
        return self.worst_case(self.rows)

    def _mixed(self, table: Ints, at: int) -> int:
        total: int = FINE - 1
        for row in range(self.rows):
            total += self.share.at[row] * table.at[at + row]
        return total // FINE

    def worst_case(self, row: int) -> int:
        """A row's value if each member takes the option that harms it most."""
        options, total = self.options, self.base.at[row]
        for group in range(options.counts.size):
            most: int = 0
            for option in range(options.first.at[group], options.first.at[group + 1]):
                most = max(most, self.harm.at[option * (self.rows + 1) + row])
            total += options.counts.at[group] * most
        return total

    def _start(self, whole: bool) -> None:
        """Split each group evenly."""
        options, stride, sway = self.options, self.rows + 1, 0.0
        self.amount.zeros(options.step.size)
        self.pull.zeros(options.step.size)
        self.value.zeros(self.rows)
        self.weight.zeros(self.rows)
        for row in range(self.rows):
            self.value.at[row] = self.base.at[row]
        for group in range(options.counts.size):
            first, count = options.first.at[group], options.counts.at[group]
            ways, widest = options.first.at[group + 1] - first, 0.0
            for k in range(ways):
                amount: float = (count + ways - 1 - k) // ways if whole else 1.0 * count / ways
                self.amount.at[first + k] = amount
                for row in range(self.rows):
                    harm = self.harm.at[(first + k) * stride + row]
                    self.value.at[row] += amount * harm
                    widest = max(widest, 1.0 * abs(harm - self.harm.at[first * stride + row]))
            sway += count * widest
        self.chill = 1.0 / (WARMTH * sway + 1.0)

    def _weigh(self) -> None:
        self.lowest, self.total = self.value.at[0], 0.0
        for row in range(1, self.rows):
            self.lowest = min(self.lowest, self.value.at[row])
        for row in range(self.rows):
            self.weight.at[row] = softness((self.value.at[row] - self.lowest) * self.chill)
            self.total += self.weight.at[row]

    def _climb(self, whole: bool) -> None:
        """Move members from option to option while that raises the soft minimum of the rows."""
        options = self.options
        self._weigh()
        for _ in range(4 if whole else 6):
            moved = False
            for group in range(options.counts.size):
                first, end = options.first.at[group], options.first.at[group + 1]
                for _ in range(min(end - first - 1, options.counts.at[group] + (not whole))):
                    if not self._improve(first, end, whole):
                        break
                    moved = True
            if not moved:
                break

    def _improve(self, first: int, end: int, whole: bool) -> bool:
        best = worst = first
        for option in range(first, end):
            pull = 0.0
            for row in range(self.rows):
                pull += self.weight.at[row] * self.harm.at[option * (self.rows + 1) + row]
            self.pull.at[option] = pull
            best = option if pull > self.pull.at[best] else best
            if self.amount.at[option] > 0.0 and (self.amount.at[worst] <= 0.0 or pull < self.pull.at[worst]):
                worst = option
        self.options.meter.spend((end - first) * (self.rows + 5))
        gain = (self.pull.at[best] - self.pull.at[worst]) / self.total
        return gain * self.amount.at[worst] * self.chill > 0.002 and self._transfer(worst, best, gain, whole)

    def _transfer(self, giver: int, taker: int, gain: float, whole: bool) -> bool:
        """Take a Newton step between two options, and halve it until it helps."""
        source, sink, variance = giver * (self.rows + 1), taker * (self.rows + 1), 0.0
        for row in range(self.rows):
            off = self.harm.at[sink + row] - self.harm.at[source + row] - gain
            variance += self.weight.at[row] * off * off
        amount = min(self.amount.at[giver], gain * self.total / (variance * self.chill + 1e-9))
        for _ in range(8):
            if whole:
                units: int = int(amount + 0.5)
                amount = max(1.0, 1.0 * units)
            total = 0.0
            for row in range(self.rows):
                value = self.value.at[row] + amount * (self.harm.at[sink + row] - self.harm.at[source + row])
                total += softness(max(-16.0, (value - self.lowest) * self.chill))
            self.options.meter.spend(30 + 7 * self.rows)
            if total < self.total * 0.99999:
                for row in range(self.rows):
                    self.value.at[row] += amount * (self.harm.at[sink + row] - self.harm.at[source + row])
                self.amount.at[giver] -= amount
                self.amount.at[taker] += amount
                self._weigh()
                return True
            if whole and amount == 1.0:
                break
            amount *= 0.4
        return False
