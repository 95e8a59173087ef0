"""When minimax judges a joint move.

Most joint moves lead nowhere within a stage or two, and minimax would take far longer to show that. So the linear
bounds alone judge a new one. Minimax *reviews* it once following it has taken some work, and again as that work grows.
"""

from tngasp.kernel.work import WorkCounter
from tngasp.limits import NEVER
from tngasp.methods.branch_and_bound.prefix import Prefix
from tngasp.methods.branch_and_bound.threats import Threats
from tngasp.tuning import REVIEW_GROWTH, REVIEW_RATIO, STEP_WORK


class Reviews:
    """Of the joint moves on a search's path. A review that changes anything sends the search back to its move."""

    def __init__(self, threats: Threats, work: WorkCounter, patience: int) -> None:
        self.threats = threats
        self.work = work
        self.patience = patience  # the work in following a joint move, after which its first review is due
        self.last_work = 0  # what each question gets once the path is a whole play
        self.own_work = 0  # of the search, up to the end of its last turn,
        self.others_work = 0  # and all other work before this turn
        self.spent = 0  # on reviews
        self.survives = False  # whether the last joint move that was reviewed does

    def start_turn(self) -> None:
        self.others_work = self.work.spent - self.own_work

    def end_turn(self) -> None:
        self.own_work = self._now()

    def _now(self) -> int:
        return self.work.spent - self.others_work

    def admits(self, prefix: Prefix) -> bool:
        """Whether a new joint move survives the linear bounds."""
        prefix.taken_up, prefix.reviewed_with = self._now(), 0
        prefix.review = prefix.taken_up + self.patience
        return self.threats.lower(prefix, 0)

    def note_first(self, path: list[Prefix], depth: int) -> None:
        """Bring a prefix's `first_review` up to date, given that of the one above it."""
        prefix: Prefix = path[depth]
        above: Prefix = path[max(0, depth - 1)]
        prefix.first_review = min(prefix.review, above.first_review) if depth else prefix.review

    def those_due(self, path: list[Prefix], moves: int) -> int:
        """Review some of a path's first moves. Return the depth to go back to, or -1."""
        last: Prefix = path[max(0, moves - 1)]
        if moves == 0 or self._now() < last.first_review or not self._can_afford():
            return -1
        self.work.add(STEP_WORK * moves // 2)
        self.spent += STEP_WORK * moves // 2
        for depth in range(moves):
            prefix: Prefix = path[depth]
            share = (self._now() - prefix.taken_up) // prefix.groups  # of each group, in the work since
            if prefix.review <= self._now() and self._can_afford() and self._changes(prefix, share):
                return depth
            self.note_first(path, depth)
        return -1

    def _can_afford(self) -> bool:
        """Without this, the reviews on a long path would pay for each other."""
        return self.spent < REVIEW_RATIO * (self._now() - self.spent)

    def whole_play(self, path: list[Prefix], moves: int, until: int) -> int:
        """As `those_due`, for all moves of a play. The gate could only refuse it, while this rules out its like too.

        If the turn ends first, the search goes back to the last move, and so comes here again.
        """
        for depth in range(moves):
            prefix: Prefix = path[depth]
            if prefix.review < NEVER and prefix.reviewed_with < self.last_work:
                if self.work.spent > until:
                    self.survives = True
                    return moves - 1
                if self._changes(prefix, self.last_work):
                    return depth
            self.note_first(path, depth)
        return -1

    def _changes(self, prefix: Prefix, work: int) -> bool:
        """Review a joint move. Return whether it fails, or a budget falls."""
        began = self._now()
        self.survives = self.threats.lower(prefix, work)
        self.spent += self._now() - began
        prefix.reviewed_with = work
        prefix.review = prefix.taken_up + REVIEW_GROWTH * (self._now() - prefix.taken_up)
        if self.threats.is_exact:
            prefix.review = NEVER
        return self.threats.has_lowered or not self.survives
