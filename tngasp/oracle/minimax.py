"""The exact answer to "is LowVal within this budget?". docs/theory.md says why each shortcut is exact.

An answer within the budget is an upper bound on LowVal, and one over it is a lower bound. The questions in progress
are kept in a list, so a long punishment takes no recursion.
"""

from tngasp.kernel.cells import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Meter
from tngasp.kernel.memo import Memo
from tngasp.kernel.tally import Tally
from tngasp.limits import COST, DONE, FINE, NEVER, TIRED
from tngasp.oracle.cone import Cone, Reach
from tngasp.oracle.duel import Duel
from tngasp.oracle.planes import Planes
from tngasp.unfolded.board import Board
from tngasp.unfolded.options import Options

LOWER = 0  # the values in the memo: a lower bound,
UPPER = 1  # an upper bound plus 1,
ASSUMED = 2  # and 1 while the lower bound is only assumed, or 2 once an answer has leant on that
OPEN = -2  # in place of an answer that is still to be found
DEEPEST = 200  # the stages in a cone
CIRCLING = 40  # the depth from which a punishment is watched for going round in circles
MEMO_CELLS = 1 << 24


class Question(Options):
    """One state: lists the coalition's joint moves, apart from those that some bound already shows to be too weak."""

    place: int
    stage: int
    budget: int
    crowd: Crowd  # the members who can meet the cone
    later: Crowd  # after the joint move in hand
    cone: Cone
    duel: Duel
    lost: Ints  # for each option, the uses of the cone that it gives up
    lost_from: Ints
    tally: Tally  # of the duel's rows
    replies: Ints  # the arcs that are still to be tried against the joint move, the most hopeful last
    held: int  # the most that the deviator pays against the joint moves done so far
    forced: int  # the least that it pays by the replies tried against this one
    charge: int  # for the reply in hand
    entry: int  # in the memo, for `crowd`
    wide_entry: int  # for the crowd as it was given
    era: int
    trail: int  # the trail's length when the lower bound was assumed, or -1
    shallow: int  # how many more levels go without a deep cone, since one was cut short

    def __init__(self, board: Board, meter: Meter, reach: Reach) -> None:
        super().__init__(board, meter)
        self.crowd, self.later, self.cone, self.duel = Crowd(), Crowd(), Cone(board, reach), Duel(self)
        self.lost, self.lost_from, self.tally, self.replies = Ints(), Ints(), Tally(), Ints()

    def begin(self, planes: Planes) -> None:
        board = self.board
        self.start_over()
        self.lost.size = self.held = self.replies.size = 0
        self.lost_from.zeros(1)
        for k in range(self.crowd.size):
            code = self.crowd.codes.at[k]
            node = board.member_node(code, self.stage)
            for j in range(board.first[node], board.first[node + 1]):
                self._consider(code, board.steps[j])
            if self.step.size == self.first.at[k]:
                self._offer_step(code, board.steps[board.first[node]], -1)
            self.close_group(self.crowd.counts.at[k])
        self.duel.pose(planes, self.place, self.stage, self.budget)
        self.duel.mix(2)
        self.duel.move()
        self.tally.prepare(self, self.duel.rows + 1, self.duel.base, self.duel.harm)
        self.rewind()

    def _consider(self, code: int, step: int) -> None:
        """More load never helps the deviator, so a step that cannot meet the cone later is only for its tick."""
        cone, after = self.cone, self.board.after(code, step)
        at = cone.reach.of(after, self.stage + 1, cone.depths) if after >= 0 else 0
        now, later = False, cone.open and after >= 0
        for use in range(cone.resource.size):
            if not cone.depth.at[use]:
                now = now or cone.resource.at[use] == self.board.resource[step]
            elif later or (after >= 0 and cone.reach.has(at, cone.resource.at[use], cone.depth.at[use] - 1)):
                later = True
                break
        for option in range(self.first.at[self.counts.size], self.step.size):
            now = now and self.board.resource[self.step.at[option]] != self.board.resource[step]
        if now or later:
            self._offer_step(code, step, after if later else -1)

    def _offer_step(self, code: int, step: int, after: int) -> None:
        cone, first = self.cone, self.lost.size
        at = cone.reach.of(code, self.stage, cone.depths)
        for use in range(cone.resource.size):
            if cone.reach.has(at, cone.resource.at[use], cone.depth.at[use]):
                self.lost.push(use)
        at = cone.reach.of(after, self.stage + 1, cone.depths) if after >= 0 else 0
        end, self.lost.size = self.lost.size, first
        for k in range(first, end):
            use = self.lost.at[k]
            resource, depth = cone.resource.at[use], cone.depth.at[use]
            if not (
                after >= 0 and cone.reach.has(at, resource, depth - 1)
                if depth
                else resource == self.board.resource[step]
            ):
                self.lost.push(use)
        self.lost_from.push(self.lost.size)
        self.offer(code, step, after)
        self.meter.spend(100 + 4 * cone.resource.size)

    def _shift(self, option: int, change: int) -> None:
        for k in range(self.lost_from.at[option], self.lost_from.at[option + 1]):
            self.cone.shift(self.lost.at[k], -change)
        self.meter.spend(6 * (self.lost_from.at[option + 1] - self.lost_from.at[option]))

    def _worthwhile(self, option: int) -> bool:
        """Whether no row, and no route of the cone, fits the budget whatever the undecided members do."""
        at, taken = self.tally.decide(self, option), self.taken.at[option]
        value = self.tally.least(at, at + self.tally.rows, (COST + 1) * FINE) // FINE
        if value > self.budget and taken and self.lost_from.at[option + 1] > self.lost_from.at[option]:
            value = self.cone.escape()
        if value <= self.budget:
            self.held = max(self.held, value)
        return value > self.budget

    def list_replies(self) -> None:
        cone, replies = self.cone, self.replies
        self.moved(self.taken, self.later)
        self.forced = cone.beyond
        cone.escape()
        for arc in range(cone.arcs.at[1]):
            replies.push(arc)
            k = arc
            while k and cone.through(replies.at[k - 1]) < cone.through(arc):
                replies.at[k], replies.at[k - 1] = replies.at[k - 1], arc
                k -= 1

    def hear(self, value: int) -> bool:
        """Take the answer after the reply in hand. Return whether the joint move has now beaten every reply."""
        if self.charge + value <= self.budget:
            self.held, self.replies.size = max(self.held, self.charge + value), 0
            return False
        self.forced = min(self.forced, self.charge + value)
        return not self.replies.size


class Minimax:
    """Answers questions on one network, and remembers bounds in a memo of bounded size."""

    board: Board
    meter: Meter
    reach: Reach
    memo: Memo
    questions: list[Question]
    leant: int  # the number of assumptions in progress that some answer has leant on
    trail: Ints  # since then: each entry whose lower bound was raised, and the old bound

    def __init__(self, board: Board, meter: Meter) -> None:
        self.board, self.meter, self.reach, self.memo = board, meter, Reach(board, meter), Memo(3, MEMO_CELLS)
        self.questions, self.leant, self.trail = [Question(board, meter, self.reach)], 0, Ints()

    def bound(self, planes: Planes, place: int, stage: int, crowd: Crowd, budget: int, effort: int) -> int:
        """The answer, or TIRED if it takes more than the effort. The budget is under COST."""
        until = self.meter.spent + effort
        value = self._pose(planes, 0, place, stage, crowd, budget)
        return self._search(planes, until) if value == OPEN else value

    def strong_move(self, planes: Planes, place: int, stage: int, crowd: Crowd, budget: int) -> Question:
        """The question whose `taken` is a joint move that keeps LowVal over the budget. There must be one."""
        root: Question = self.questions[0]
        root.place, root.stage, root.budget, root.shallow, root.era = place, stage, budget, 0, -1
        root.cone.grow(planes.solo, planes.crowded, place, stage, budget, DEEPEST)
        root.cone.surround(crowd, root.crowd)
        self._open(planes, 0)
        value = self._search(planes, NEVER)
        assert value > budget, "no joint move holds the oracle's value"
        return root

    def _search(self, planes: Planes, until: int) -> int:
        depth, value = 0, OPEN
        while depth >= 0:
            question: Question = self.questions[depth]
            if value != OPEN and question.hear(value):
                value = self._close(question, question.forced)
                depth -= 1
            elif question.replies.size:
                value = self._reply(planes, question, depth)
                depth += value == OPEN
            elif (found := question.advance(until)) == TIRED:
                self._abandon(depth)
                return TIRED
            elif found == DONE:
                value = self._close(question, question.held)
                depth -= 1
            else:
                question.list_replies()
                value = OPEN
        return value

    def _reply(self, planes: Planes, question: Question, depth: int) -> int:
        question.replies.size -= 1
        arc = question.replies.at[question.replies.size]
        question.charge = question.cone.charge(arc)
        if depth + 1 == len(self.questions):
            self.questions.append(Question(self.board, self.meter, self.reach))
        head, budget = self.board.head[question.cone.step.at[arc]], question.budget - question.charge
        return self._pose(planes, depth + 1, head, question.stage + 1, question.later, budget)

    def _pose(self, planes: Planes, depth: int, place: int, stage: int, crowd: Crowd, budget: int) -> int:
        """Answer at once, or else open the question at a depth."""
        least = planes.solo.at(place, stage)
        if least > budget or place == planes.solo.target or not crowd.size:
            return least
        question: Question = self.questions[depth]
        above: Question = self.questions[max(0, depth - 1)]
        question.place, question.stage, question.budget = place, stage, budget
        value = self._recall(planes, question, above, crowd)
        question.wide_entry, question.era = question.entry, self.memo.era
        if value != OPEN:
            return value
        shallow = above.shallow if depth else 0
        question.cone.grow(planes.solo, planes.crowded, place, stage, budget, 1 if shallow else DEEPEST)
        question.shallow = shallow - 1 if shallow else DEEPEST * question.cone.open
        question.cone.surround(crowd, question.crowd)
        value, question.trail = question.cone.escape(), -1
        if value > budget:
            value = self._recall(planes, question, above, question.crowd) if question.crowd.size < crowd.size else OPEN
        if value == OPEN:
            return self._open(planes, depth)
        return value if depth and question.entry == above.entry else self._close(question, value)

    def _recall(self, planes: Planes, question: Question, above: Question, crowd: Crowd) -> int:
        """The answer from the memo or the planes, or OPEN."""
        memo, board = self.memo, self.board
        memo.key.size = 0
        memo.key.push(
            (planes.solo.goal * (board.last + 1) + min(question.stage, board.last)) * board.places + question.place
        )
        crowd.spell(memo.key)
        self.meter.spend(80)
        era = memo.era
        entry = question.entry = memo.find()
        if memo.era != era:
            self.leant = self.trail.size = 0
        if above is not question and above.era == memo.era and entry == above.entry:
            return above.budget + 1  # the coalition can repeat its move for ever, so the deviator must try another
        if memo.cells.at[entry + LOWER] > question.budget:
            if memo.cells.at[entry + ASSUMED] == 1:
                memo.cells.at[entry + ASSUMED] = 2
                self.leant += 1
            return memo.cells.at[entry + LOWER]
        if not 0 < memo.cells.at[entry + UPPER] <= question.budget + 1:
            ceiling = planes.ceiling(question.place, question.stage, crowd)
            return ceiling if ceiling <= question.budget else OPEN
        return memo.cells.at[entry + UPPER] - 1

    def _open(self, planes: Planes, depth: int) -> int:
        """Deep in a punishment, assume that this state is over its budget. Coming back to it then fails at once."""
        question: Question = self.questions[depth]
        question.begin(planes)
        question.trail = -1
        if depth >= CIRCLING and question.stage >= self.board.last and question.era == self.memo.era:
            question.trail = self.trail.size
            self.memo.cells.at[question.entry + LOWER] = question.budget + 1
            self.memo.cells.at[question.entry + ASSUMED] = 1
        return OPEN

    def _close(self, question: Question, value: int) -> int:
        if question.era == self.memo.era:
            self._end_assumption(question, value > question.budget)
            self._record(question.entry, value, question.budget)
            self._record(question.wide_entry, value, question.budget)
        return value

    def _record(self, entry: int, value: int, budget: int) -> None:
        cells = self.memo.cells
        if value <= budget:
            cells.at[entry + UPPER] = min(value + 1, cells.at[entry + UPPER] or NEVER)
        elif value > cells.at[entry + LOWER]:
            if self.leant:
                self.trail.push(entry)
                self.trail.push(cells.at[entry + LOWER])
            cells.at[entry + LOWER] = value

    def _end_assumption(self, question: Question, held: bool) -> None:
        """If an assumption did not hold, take back every lower bound that may rest on it."""
        if question.trail < 0:
            return
        cells, leant = self.memo.cells, self.memo.cells.at[question.entry + ASSUMED] == 2
        while leant and not held and self.trail.size > question.trail:
            self.trail.size -= 2
            cells.at[self.trail.at[self.trail.size] + LOWER] = self.trail.at[self.trail.size + 1]
        cells.at[question.entry + LOWER] = cells.at[question.entry + ASSUMED] = 0
        self.leant -= leant
        self.trail.size *= self.leant > 0

    def _abandon(self, depth: int) -> None:
        for k in range(depth, -1, -1):
            question: Question = self.questions[k]
            if question.era == self.memo.era:
                self._end_assumption(question, False)
