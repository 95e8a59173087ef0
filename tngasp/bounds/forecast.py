"""Upper bounds on the budgets after a joint move that is only partly decided, from a few planes for each group."""

from tngasp.kernel.cells import Ints
from tngasp.kernel.tally import Tally
from tngasp.limits import COST, FINE
from tngasp.oracle.duel import Duel
from tngasp.oracle.planes import Planes
from tngasp.unfolded.options import Options


class Forecast:
    """A group's rows are those from first[group] to first[group + 1]. It has none unless it is added in its turn."""

    options: Options
    duel: Duel
    tally: Tally
    first: Ints
    base: Ints
    by_row: Ints  # the harms, by row and option
    harm: Ints  # and by option and row

    def __init__(self, options: Options) -> None:
        self.options, self.duel, self.tally = options, Duel(options), Tally()
        self.first, self.base, self.by_row, self.harm = Ints(), Ints(), Ints(), Ints()

    def clear(self) -> None:
        self.first.zeros(1)
        self.base.size = self.by_row.size = 0

    def add(self, planes: Planes, place: int, stage: int, budget: int) -> None:
        """The rows of the next group: the mix against the others, and the most hopeful plane after each step."""
        duel, group = self.duel, self.first.size - 1
        self.options.counts.at[group] -= 1
        duel.pose(planes, place, stage, budget)
        if duel.rows:
            duel.mix(2)
            self._keep(duel.rows, group)
        best = 0
        for row in range(duel.rows):
            best = row if not duel.plane.at[row] or duel.value.at[row] < duel.value.at[best] else best
            if row + 1 == duel.rows or not duel.plane.at[row + 1]:
                self._keep(best, group)
        self.options.counts.at[group] += 1
        self.skip()

    def skip(self) -> None:
        self.first.push(self.base.size)

    def _keep(self, row: int, group: int) -> None:
        """The player does not harm itself. It takes one of its group's options, and so at least the mildest is off."""
        duel, options, own = self.duel, self.options, 2 * (COST + 1) * FINE
        for option in range(options.step.size):
            harm = duel.harm.at[option * (duel.rows + 1) + row]
            if options.group.at[option] == group:
                harm *= options.counts.at[group] > 0
                own = min(own, harm)
            self.by_row.push(harm)
        self.base.push(duel.base.at[row] - own)

    def finish(self) -> None:
        rows, options = self.base.size, self.options.step.size
        self.harm.zeros(rows * options)
        for row in range(rows):
            for option in range(options):
                self.harm.at[option * rows + row] = self.by_row.at[row * options + option]
        self.tally.prepare(self.options, rows, self.base, self.harm)

    def ceiling(self, at: int, group: int, budget: int) -> int:
        """A group's budget at most, given what the tally's `decide` returned."""
        return self.tally.least(at + self.first.at[group], at + self.first.at[group + 1], budget * FINE) // FINE
