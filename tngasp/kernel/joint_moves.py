"""Listing the joint moves of a crowd: every way to split each group of alike players among its options."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.work import WorkCounter
from tngasp.limits import DONE, FOUND, PAUSED
from tngasp.tuning import STEP_WORK


class JointMoves:
    """A depth-first listing that a subclass prunes, and that can be left and taken up again.

    Group g has `counts[g]` players, and the options from `first[g]` to `first[g + 1]`. `taken` says how many take
    each option. The first joint move to be tried is `hint`.
    """

    def __init__(self, work: WorkCounter) -> None:
        self.work = work
        self.counts = Ints()  # by group
        self.first = Ints()
        self.group = Ints()  # by option, as are the rest
        self.hint = Ints()
        self.taken = Ints()
        self.left = Ints()  # the players of its group who take this option or a later one
        self.tried = Ints()  # how many counts it has had
        self.before = Ints()  # the option that was decided before it, or -1
        self.option = 0  # the one being decided

    def clear(self) -> None:
        self.counts.size = self.group.size = self.hint.size = 0
        self.first.zeros(1)

    def add_option(self) -> None:
        """Give one more option to the group that `close_group` will end."""
        self.group.push(self.counts.size)
        self.hint.push(0)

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
        """Go on to the next joint move: FOUND, or DONE if there is none, or PAUSED once the work is at `until`."""
        while self.option >= 0:
            if self.work.add(STEP_WORK) > until:
                return PAUSED
            option = self.option
            count = self._next_count(option)
            if count < 0:
                self._take(option, 0)
                self.option = self.before.at[option]
                continue
            self._take(option, count)
            if not self._worthwhile(option):
                continue
            group, left = self.group.at[option], self.left.at[option]
            if count < left:
                self._enter(option + 1, left - count)
            elif group + 1 < self.counts.size:
                self._enter(self.first.at[group + 1], self.counts.at[group + 1])
            else:
                return FOUND
        return DONE

    def _next_count(self, option: int) -> int:
        """How many take an option next, or -1. The counts go down from the hint, and then down from the greatest."""
        left, tried = self.left.at[option], self.tried.at[option]
        self.tried.at[option] += 1
        if option + 1 == self.first.at[self.group.at[option] + 1]:  # the last option takes all who are left
            return -1 if tried else left
        if tried > left:
            return -1
        count = min(self.hint.at[option], left) - tried
        return count if count >= 0 else count + left + 1

    def _enter(self, option: int, left: int) -> None:
        self.left.at[option], self.tried.at[option], self.before.at[option] = left, 0, self.option
        self.option = option

    def _take(self, option: int, count: int) -> None:
        if count != self.taken.at[option]:
            self._shift(option, count - self.taken.at[option])
            self.taken.at[option] = count

    def _shift(self, option: int, change: int) -> None:
        """Called when more or fewer players take an option."""

    def _worthwhile(self, option: int) -> bool:
        """Whether to list the joint moves that agree with `taken` up to this option."""
        return True
