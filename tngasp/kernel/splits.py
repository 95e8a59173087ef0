"""Listing the joint moves of a crowd: every way to split each group among its options."""

from tngasp.kernel.cells import Ints
from tngasp.kernel.effort import Meter
from tngasp.limits import DONE, FOUND, PLAYERS, TIRED


class Splits:
    """A depth-first listing that a subclass prunes, and that can be left and taken up again.

    Group g has `counts[g]` players, and the options from `first[g]` to `first[g + 1]`. `taken` says how many take
    each option. The listing starts from `hint`.
    """

    meter: Meter
    counts: Ints
    first: Ints
    group: Ints  # by option
    hint: Ints
    cap: Ints  # the most who may take an option
    taken: Ints
    left: Ints  # by option: the players of its group who take this one or a later one
    tried: Ints
    before: Ints  # by option: the one that was decided before it, or -1
    option: int  # the one being decided

    def __init__(self, meter: Meter) -> None:
        self.meter = meter
        self.counts, self.first, self.group, self.hint = Ints(), Ints(), Ints(), Ints()
        self.cap, self.taken, self.left, self.tried, self.before = Ints(), Ints(), Ints(), Ints(), Ints()

    def clear(self) -> None:
        self.counts.size = self.group.size = self.hint.size = self.cap.size = 0
        self.first.zeros(1)

    def add_option(self) -> None:
        """Give one more option to the group that `close_group` will end."""
        self.group.push(self.counts.size)
        self.hint.push(0)
        self.cap.push(PLAYERS)

    def close_group(self, count: int) -> None:
        self.counts.push(count)
        self.first.push(self.group.size)

    def rewind(self) -> None:
        """Start the listing. There must be a group, and each must have an option."""
        self.taken.zeros(self.group.size)
        self.left.zeros(self.group.size)
        self.tried.zeros(self.group.size)
        self.before.zeros(self.group.size)
        self.option = -1
        self._enter(0, self.counts.at[0])

    def advance(self, until: int) -> int:
        """Go on to the next joint move: FOUND, or DONE if there is none, or TIRED once the meter is at `until`."""
        while self.option >= 0:
            if self.meter.spend(15) > until:
                return TIRED
            option = self.option
            group, left, tried = self.group.at[option], self.left.at[option], self.tried.at[option]
            least, most = left, min(left, self.cap.at[option])
            for later in range(option + 1, self.first.at[group + 1]):
                least = max(0, least - self.cap.at[later])
            if tried > most - least:
                self._take(option, 0)
                self.option = self.before.at[option]
                continue
            self.tried.at[option] += 1
            count = max(least, min(self.hint.at[option], most)) - tried
            count += (most - least + 1) * (count < least)
            self._take(option, count)
            if not self._worthwhile(option):
                continue
            if count < left:
                self._enter(option + 1, left - count)
            elif group + 1 < self.counts.size:
                self._enter(self.first.at[group + 1], self.counts.at[group + 1])
            else:
                return FOUND
        return DONE

    def _enter(self, option: int, left: int) -> int:
        self.left.at[option], self.tried.at[option], self.before.at[option] = left, 0, self.option
        self.option = option
        return option

    def _take(self, option: int, count: int) -> int:
        if count != self.taken.at[option]:
            self._shift(option, count - self.taken.at[option])
            self.taken.at[option] = count
        return count

    def _shift(self, option: int, change: int) -> None:
        """Called when more or fewer players take an option."""

    def _worthwhile(self, option: int) -> bool:
        """Whether to list the joint moves that agree with `taken` up to this option."""
        return True
