"""The lower bounds on LowVal that punishments give, in a memo of bounded size."""

from tngasp.kernel.crowd import Crowd
from tngasp.kernel.memo import Memo
from tngasp.limits import COST
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.oracle.open_loop import OpenLoop
from tngasp.oracle.policy import Policy
from tngasp.tuning import CELL_WORK, LOWER_BOUND_CELLS, WIDE_POLICY
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances

VALUE = 0  # in the memo: the bound,
OPEN_LOOP_ENDED = 1  # whether the open-loop punishment can give no more,
WIDE_EFFORT = 2  # and the last effort at which the wide policy was run, plus 1


class LowerBounds:
    """A bound that is `known` for a state holds for every need up to it, and a fresh oracle can find it again.

    That is not so for a narrow policy, whose run depends on the need.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.open_loop = OpenLoop(board)
        self.policy = Policy(board)
        self.memo = Memo(3, LOWER_BOUND_CELLS)

    def _entry(self, errand: int, place: int, stage: int, crowd: Crowd, run: int) -> int:
        """`run` tells the narrow policies' entries from each other, and from the state's own, which has 0."""
        key = self.memo.key
        key.size = 0
        key.push(errand * self.board.places + place)
        key.push(stage)
        key.push(run)
        crowd.append_to(key)
        self.board.work.add(2 * CELL_WORK * key.size)
        return self.memo.find()

    def known(self, errand: int, place: int, stage: int, crowd: Crowd) -> int:
        entry = self._entry(errand, place, stage, crowd, 0)
        return self.memo.cells.at[entry + VALUE]

    def by_open_loop(self, solo: Distances, place: int, stage: int, crowd: Crowd, need: int) -> int:
        """What is known, once the open-loop punishment has had its chance to reach a need."""
        entry, cells = self._entry(solo.errand, place, stage, crowd, 0), self.memo.cells
        if cells.at[entry + VALUE] < need and not cells.at[entry + OPEN_LOOP_ENDED]:
            found = self.open_loop.run(solo, place, stage, crowd, need)
            cells.at[entry + VALUE] = max(cells.at[entry + VALUE], found)
            cells.at[entry + OPEN_LOOP_ENDED] = 1 if found < need else 0
        return cells.at[entry + VALUE]

    def by_wide_policy(self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd, effort: int) -> int:
        """What is known, once the wide policy has been run on the bounds of an effort."""
        entry, cells = self._entry(bounds.solo.errand, place, stage, crowd, 0), self.memo.cells
        if cells.at[entry + WIDE_EFFORT] <= effort:
            found = self.run_wide_policy(bounds, place, stage, crowd)
            cells.at[entry + VALUE] = max(cells.at[entry + VALUE], found)
            cells.at[entry + WIDE_EFFORT] = effort + 1
        return cells.at[entry + VALUE]

    def run_wide_policy(self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd) -> int:
        most = min(COST, bounds.upper(place, stage, crowd))
        return self.policy.run(bounds, place, stage, crowd, most, WIDE_POLICY)

    def by_narrow_policy(
        self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd, need: int, width: int, effort: int
    ) -> int:
        """A bound of at most a need, which is at most COST. The width and the effort are under 256."""
        entry = self._entry(bounds.solo.errand, place, stage, crowd, (need * 256 + width) * 256 + effort)
        if not self.memo.cells.at[entry + VALUE]:
            self.memo.cells.at[entry + VALUE] = self.policy.run(bounds, place, stage, crowd, need, width)
        return self.memo.cells.at[entry + VALUE]
