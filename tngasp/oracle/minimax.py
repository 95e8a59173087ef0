"""The exact answer to "is LowVal within this budget?", by a minimax search with a transposition table.

An answer a <= budget says that LowVal <= a, and an answer a > budget that LowVal >= a. Every shortcut rests on one
fact: more load never helps the deviator. The visits in progress are kept in a list, so a long punishment takes no
recursion.
"""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.linear_forms import LinearForms
from tngasp.kernel.memo import Memo
from tngasp.limits import COST, DONE, NEVER, PAUSED, PRECISION
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.oracle.matrix_game import MatrixGame
from tngasp.oracle.safe_route import SafeRoute
from tngasp.tuning import CIRCLING_DEPTH, MEMO_CELLS, QUICK_COOLINGS, STATE_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.crowd_moves import CrowdMoves

LOWER = 0  # the values in the memo: a lower bound,
UPPER = 1  # an upper bound plus 1, or 0,
STATUS = 2  # and 0 or one of these:
ASSUMED = 1  # the lower bound is only assumed,
RELIED_ON = 2  # and some answer has relied on it
OPEN = -2  # in place of an answer that is still to be found


class Visit(CrowdMoves):
    """The search of one state: the coalition's joint moves, but for those that a linear bound shows to be too weak."""

    def __init__(self, board: Board) -> None:
        super().__init__(board)
        self.place = 0
        self.stage = 0
        self.stages = 1  # that a joint move and a reply last: more where nobody has a choice
        self.budget = 0
        self.crowd = Crowd()
        self.later = Crowd()  # after the joint move in hand
        self.game = MatrixGame(self)
        self.rows = LinearForms()  # those of the matrix game
        self.replies = Ints()  # the steps that are still to be tried against the joint move, the most hopeful last
        self.hopes = Ints()
        self.secured = 0  # the most that the deviator pays against the joint moves done so far
        self.forced = 0  # the least that it pays by the replies tried against this one
        self.charge = 0  # for the reply in hand
        self.entry = 0  # in the memo,
        self.era = 0  # if that is still in this era
        self.trail = 0  # the trail's length when the lower bound was assumed, or -1

    def begin(self, bounds: LinearBounds) -> None:
        self.secured = self.replies.size = 0
        self.offer_all(self.crowd, self.stage)
        self.game.set_up(bounds, self.place, self.stage, self.budget)
        self.game.find_mix(QUICK_COOLINGS)
        self.game.find_move()
        self.rows.rows, self.rows.base, self.rows.harm = self.game.rows + 1, self.game.base, self.game.harm
        self.rows.prepare(self)
        self.rewind()
        if self.board.has_strides:
            self._lengthen(bounds)

    def _lengthen(self, bounds: LinearBounds) -> None:
        """A deviator who can arrive is forced for under 2^20 stages, so the charges for them fit 64 bits."""
        board = self.board
        own = board.forced_stages(board.node(bounds.solo.layout, self.place, self.stage), self.stage)
        self.stages = self.forced_stages(self.stage, own)
        for option in range(self.step.size):
            step = board.step_after(self.step.at[option], self.stages - 1)
            self.after.at[option] += board.head[step] - board.head[self.step.at[option]]

    def _worthwhile(self, option: int) -> bool:
        """Whether no row fits the budget whatever the undecided members do."""
        at, least = self.rows.decide(self, option), (COST + 1) * PRECISION
        for row in range(self.rows.rows):
            least = min(least, self.rows.totals.at[at + row])
        value = least // PRECISION
        if value <= self.budget:
            self.secured = max(self.secured, value)
        return value > self.budget

    def list_replies(self, bounds: LinearBounds) -> None:
        board, solo = self.board, bounds.solo
        self.moved(self.taken, self.later)
        self.forced, self.hopes.size, node = NEVER, 0, board.node(solo.layout, self.place, self.stage)
        for j in range(board.first[node], board.first[node + 1]):
            step, head = board.steps[j], board.head[board.steps[j]]
            if solo.through(step, self.stage) > self.budget:
                self.forced = min(self.forced, solo.through(step, self.stage))
                continue
            rest = (solo.at(head, self.stage + 1) + min(bounds.upper(head, self.stage + 1, self.later), COST)) // 2
            hope, k = self.charge_among(self.taken, solo.errand, step, self.stage) + rest, self.hopes.size
            while k > 0 and self.hopes.at[k - 1] < hope:
                k -= 1
            self.hopes.insert(k, hope)
            self.replies.insert(k, step)

    def take_answer(self, value: int) -> bool:
        """Take the answer after the reply in hand. Return whether the joint move has now beaten every reply."""
        if self.charge + value <= self.budget:
            self.secured, self.replies.size = max(self.secured, self.charge + value), 0
            return False
        self.forced = min(self.forced, self.charge + value)
        return self.replies.size == 0


class Minimax:
    """Answers questions on one network, and remembers bounds in a memo of bounded size.

    A punishment can go round in circles. So deep in one, a state is assumed to be over its budget while it is searched.
    If it is, the bounds that rest on each other describe a strategy under which the deviator pays that much or never
    arrives. If it is not, every lower bound found since is taken back.
    """

    def __init__(self, board: Board) -> None:
        self.board = board
        self.safe_route = SafeRoute(board)
        self.memo = Memo(3, MEMO_CELLS)
        self.path: list[Visit] = [Visit(board)]
        self.relied_on = 0  # the number of assumptions in progress that some answer has relied on
        self.trail = Ints()  # since then: each entry whose lower bound was raised, and the old bound

    def decide(self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd, budget: int, work: int) -> int:
        """The answer, or PAUSED if it takes more than some work. The budget is under COST."""
        until = self.board.work.spent + work
        value = self._ask(bounds, 0, place, stage, crowd, budget)
        return self._search(bounds, until) if value == OPEN else value

    def winning_move(self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd, budget: int) -> Visit:
        """The visit whose `taken` is a joint move that keeps LowVal over the budget. There must be one."""
        root: Visit = self.path[0]
        root.place, root.stage, root.budget, root.era = place, stage, budget, -1
        root.crowd.copy_from(crowd)
        self._open(bounds, 0)
        value = self._search(bounds, NEVER)
        assert value > budget, "no joint move holds the oracle's value"
        return root

    def _search(self, bounds: LinearBounds, until: int) -> int:
        depth, value = 0, OPEN
        while depth >= 0:
            visit: Visit = self.path[depth]
            if value != OPEN and visit.take_answer(value):
                value = self._close(visit, visit.forced)
                depth -= 1
            elif visit.replies.size:
                value = self._try_reply(bounds, visit, depth)
                if value == OPEN:
                    depth += 1
            elif (found := visit.advance(until)) == PAUSED:
                self._abandon(depth)
                return PAUSED
            elif found == DONE:
                value = self._close(visit, visit.secured)
                depth -= 1
            else:
                visit.list_replies(bounds)
                value = OPEN
        return value

    def _try_reply(self, bounds: LinearBounds, visit: Visit, depth: int) -> int:
        visit.replies.size -= 1
        step = visit.replies.at[visit.replies.size]
        visit.charge = visit.stages * visit.charge_among(visit.taken, bounds.solo.errand, step, visit.stage)
        head, stage = self.board.head[self.board.step_after(step, visit.stages - 1)], visit.stage + visit.stages
        if depth + 1 == len(self.path):
            self.path.append(Visit(self.board))
        return self._ask(bounds, depth + 1, head, stage, visit.later, visit.budget - visit.charge)

    def _ask(self, bounds: LinearBounds, depth: int, place: int, stage: int, crowd: Crowd, budget: int) -> int:
        """Answer at once, or else open the visit at a depth."""
        alone = bounds.solo.at(place, stage)
        if alone > budget or place == bounds.solo.target or not crowd.size:
            return alone
        visit: Visit = self.path[depth]
        above: Visit = self.path[max(0, depth - 1)]
        visit.place, visit.stage, visit.budget, visit.trail = place, stage, budget, -1
        value = self._recall(bounds, visit, above, crowd)
        if value != OPEN:
            return value
        value = self.safe_route.cost(bounds.solo, bounds.crowded, place, stage, crowd, budget)
        if value <= budget:
            return self._close(visit, value)
        visit.crowd.copy_from(crowd)
        return self._open(bounds, depth)

    def _recall(self, bounds: LinearBounds, visit: Visit, above: Visit, crowd: Crowd) -> int:
        """The answer from the memo or the linear bounds, or OPEN."""
        memo, board, era = self.memo, self.board, self.memo.era
        memo.key.size = 0
        stage = min(visit.stage, board.last)
        memo.key.push((bounds.solo.errand * (board.last + 1) + stage) * board.places + visit.place)
        crowd.append_to(memo.key)
        board.work.add(STATE_WORK)
        entry = visit.entry = memo.find()
        visit.era = memo.era
        if memo.era != era:
            self.relied_on = self.trail.size = 0
        if above is not visit and above.era == memo.era and entry == above.entry:
            return above.budget + 1  # the coalition can repeat its move for ever, so the deviator must try another
        if memo.cells.at[entry + LOWER] > visit.budget:
            if memo.cells.at[entry + STATUS] == ASSUMED:
                memo.cells.at[entry + STATUS] = RELIED_ON
                self.relied_on += 1
            return memo.cells.at[entry + LOWER]
        if 0 < memo.cells.at[entry + UPPER] <= visit.budget + 1:
            return memo.cells.at[entry + UPPER] - 1
        upper = bounds.upper(visit.place, visit.stage, crowd)
        return upper if upper <= visit.budget else OPEN

    def _open(self, bounds: LinearBounds, depth: int) -> int:
        visit: Visit = self.path[depth]
        visit.begin(bounds)
        visit.trail = -1
        if depth >= CIRCLING_DEPTH and visit.stage >= self.board.last and visit.era == self.memo.era:
            visit.trail = self.trail.size
            self.memo.cells.at[visit.entry + LOWER] = visit.budget + 1
            self.memo.cells.at[visit.entry + STATUS] = ASSUMED
        return OPEN

    def _close(self, visit: Visit, value: int) -> int:
        if visit.era == self.memo.era:
            self._end_assumption(visit, value > visit.budget)
            self._record(visit.entry, value, visit.budget)
        return value

    def _record(self, entry: int, value: int, budget: int) -> None:
        cells = self.memo.cells
        if value <= budget:
            cells.at[entry + UPPER] = min(value + 1, cells.at[entry + UPPER] or NEVER)
        elif value > cells.at[entry + LOWER]:
            if self.relied_on:
                self.trail.push(entry)
                self.trail.push(cells.at[entry + LOWER])
            cells.at[entry + LOWER] = value

    def _end_assumption(self, visit: Visit, held: bool) -> None:
        if visit.trail < 0:
            return
        cells = self.memo.cells
        if cells.at[visit.entry + STATUS] == RELIED_ON:
            while not held and self.trail.size > visit.trail:
                self.trail.size -= 2
                cells.at[self.trail.at[self.trail.size] + LOWER] = self.trail.at[self.trail.size + 1]
            self.relied_on -= 1
        cells.at[visit.entry + LOWER] = cells.at[visit.entry + STATUS] = 0
        if self.relied_on <= 0:
            self.trail.size = 0

    def _abandon(self, depth: int) -> None:
        for k in range(depth, -1, -1):
            visit: Visit = self.path[k]
            if visit.era == self.memo.era:
                self._end_assumption(visit, False)
