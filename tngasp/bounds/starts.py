"""A bound on the welfare of equilibria, or of all plays, that closes in by following the starts of plays.

One *pass* goes depth first through every start whose outlook reaches an aim. The plays that it comes to are only
seeds. If it ends without one that is accepted, no play reaches the aim. docs/theory.md has the reasons.
"""

from tngasp.bounds.conditions import Conditions
from tngasp.bounds.start import Cast, Outlook, Start
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Meter
from tngasp.kernel.memo import Memo
from tngasp.limits import ARRIVED, COST, DONE, FOUND, NEVER, TIRED
from tngasp.oracle.minimax import Minimax
from tngasp.oracle.planes import Planes

MEMO_CELLS = 1 << 24


class Budgets:
    """How a joint move lowers the budgets. Here it does not, and every play is wanted."""

    def lower(self, start: Start) -> bool:
        """Lower `left_budget`, which still includes this stage. Return whether the joint move survives."""
        return True


class Threats(Budgets):
    """A budget falls to what the player can secure by any step, if the others move as they do and then punish.

    An upper bound does in place of LowVal, so minimax gets only so much `effort` for each question.
    """

    planes: list[Planes]  # by goal
    minimax: Minimax
    effort: int
    watched: set[int] | None  # if given, only steps from these nodes count, each a stage and a place
    others: Crowd
    spare: int

    def __init__(self, planes: list[Planes], minimax: Minimax) -> None:
        self.planes, self.minimax, self.effort, self.others = planes, minimax, 0, Crowd()
        self.watched = None

    def lower(self, start: Start) -> bool:
        start.moved(start.taken, self.others)
        self.spare = start.outlook.spare(start)
        return self._sweep(start, 0) and (not self.effort or self._sweep(start, self.effort))

    def _watches(self, start: Start, option: int) -> bool:
        board = start.board
        node = min(start.stage, board.last) * board.places + board.tail[start.step.at[option]]
        if self.watched is not None and node not in self.watched:
            return False
        # A single step offers no choice, and what follows it is judged at the next stage.
        node = board.member_node(start.code.at[option], start.stage)
        return board.first[node + 1] > board.first[node] + 1

    def _sweep(self, start: Start, effort: int) -> bool:
        for option in range(start.step.size):
            if start.taken.at[option] and start.left_budget.at[option] != ARRIVED and self._watches(start, option):
                if start.after.at[option] >= 0:
                    self.others.add(start.after.at[option], -1)
                if not self._secure(start, option, effort):
                    return False
                if start.after.at[option] >= 0:
                    self.others.add(start.after.at[option], 1)
        return True

    def _secure(self, start: Start, option: int, effort: int) -> bool:
        board, group, own, count = start.board, start.group.at[option], start.step.at[option], start.taken.at[option]
        planes: Planes = self.planes[start.solo(group).goal]
        need, before = start.need(group, own), start.left_budget.at[option]
        budget, least = before, max(need, before - self.spare // count)
        node = board.node(planes.solo.layout, board.tail[own], start.stage)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            load = start.load.at[board.resource[step]] + (board.resource[step] != board.resource[own])
            charge = board.charge(planes.solo.goal, step, start.stage, load)
            if charge + planes.solo.at(board.head[step], start.stage + 1) < budget:
                budget = charge + self._value(
                    planes, board.head[step], start.stage + 1, least - charge, budget - charge, effort
                )
            if budget < least:
                if budget >= need:
                    start.outlook.reaches(start.outlook.aim + self.spare - count * (before - budget))
                return False
        self.spare -= count * (before - budget)
        start.left_budget.at[option] = budget
        return True

    def _value(self, planes: Planes, place: int, stage: int, low: int, high: int, effort: int) -> int:
        """The lesser of `high` and an upper bound on LowVal. One under `low` is good enough."""
        if not effort:
            return min(high, planes.ceiling(place, stage, self.others))
        asked, floor = high - 1, low - 1
        while low <= high and floor < high:
            found = self.minimax.bound(planes, place, stage, self.others, asked, effort)
            if found == TIRED:
                break
            floor, high = (floor, found) if found <= asked else (found, high)
            asked = high - 1 if high - floor < 6 else floor + (high - floor) * 3 // 4
        return high


class Starts:
    """With `paid_matters`, starts that have paid different amounts are never compared."""

    cast: Cast
    outlook: Outlook
    budgets: Budgets
    meter: Meter
    memo: Memo  # for each state, the greatest merit so far with which this pass has met it, plus NEVER
    paid_matters: bool
    conditions: Conditions
    path: list[Start]
    depth: int
    spent: int
    doubts: int  # in this pass

    def __init__(self, cast: Cast, outlook: Outlook, budgets: Budgets, meter: Meter, paid_matters: bool) -> None:
        self.cast, self.outlook, self.budgets, self.meter, self.paid_matters = (
            cast,
            outlook,
            budgets,
            meter,
            paid_matters,
        )
        self.memo, self.path, self.depth = Memo(1, MEMO_CELLS), [Start(cast, outlook, meter)], -1
        self.spent, self.doubts, self.conditions = 0, 0, Conditions([])

    def begin(self, aim: int, groups: list[tuple[int, int, int, int]]) -> None:
        """Start a pass from groups: a place, a sort, a budget (COST for none) and a count."""
        root: Start = self.path[0]
        self.outlook.aim, self.outlook.nearest = aim, -NEVER
        self.memo.forget()
        self.doubts = 0
        root.empty(0, 0)
        for place, sort, budget, count in groups:
            root.enter(place, sort, budget, 0, count)
        self.depth = 0 if self._open(root) else -1

    def advance(self, effort: int) -> int:
        """Go on to the next play: FOUND, or DONE at the end of the pass, or TIRED."""
        began = self.meter.spent
        found = self._advance(began + effort)
        self.spent += self.meter.spent - began
        return found

    def _advance(self, until: int) -> int:
        while self.depth >= 0:
            start: Start = self.path[self.depth]
            found = start.advance(until)
            if found == TIRED:
                return TIRED
            if found == DONE:
                self.depth -= 1
                continue
            if self.depth + 1 == len(self.path):
                self.path.append(Start(self.cast, self.outlook, self.meter))
            later: Start = self.path[self.depth + 1]
            if not self._follow(start, later) or not self.conditions.possible(later):
                continue
            if not later.finished():
                self.depth += self._open(later)
            elif self.outlook.reaches(self.outlook.merit(later.paid)):
                return FOUND
        return DONE

    def _follow(self, start: Start, later: Start) -> bool:
        """Make the start that follows the joint move in hand, if that survives."""
        cast = self.cast
        start.left_budget.zeros(start.step.size)
        for option in range(start.step.size):
            start.left_budget.at[option] = start.budget.at[start.group.at[option]]
        self.meter.spend(100 + 20 * start.step.size)
        if not self.budgets.lower(start):
            return False
        later.empty(start.stage + 1, start.paid)
        later.ledger.become(start.ledger)
        start.becomes.size = 0
        for option in range(start.step.size):
            count, group, step = start.taken.at[option], start.group.at[option], start.step.at[option]
            sort, budget, own = start.sort.at[group], start.left_budget.at[option], start.own.at[group]
            if count and budget != ARRIVED:
                charge = start.charge(group, step)
                later.paid += count * charge
                budget, own = budget - charge * (budget < COST), own + charge * cast.tracked[sort]
                if cast.board.head[step] == start.solo(group).target:
                    later.ledger.add(own * cast.sorts + sort, count * cast.tracked[sort])
                    sort, budget, own = cast.retired[sort], ARRIVED, 0
            start.becomes.push(sort)
            start.becomes.push(budget)
            start.becomes.push(own)
            if count and start.after.at[option] >= 0:
                later.enter(cast.board.head[step], sort, budget, own, count)
        return True

    def _open(self, start: Start) -> bool:
        start.count_plain()
        if not self.outlook.reaches(self.outlook.of_start(start)):
            return False
        self.memo.key.size = 0
        self.memo.key.push(start.paid * self.paid_matters)
        start.spell(self.memo.key)
        start.entry, merit = self.memo.find(), NEVER + self.outlook.merit(start.paid)
        start.era = self.memo.era
        if self.memo.cells.at[start.entry] >= merit:
            return False
        self.memo.cells.at[start.entry] = merit
        return start.begin()

    def doubt(self, counts: bool) -> None:
        """The last play was not taken, for a reason that its states do not show. So they may serve other plays.

        If it was not refuted either, it `counts` towards the bound.
        """
        last: Start = self.path[self.depth + 1]
        if counts:
            self.doubts += 1
            self.outlook.nearest = max(self.outlook.nearest, self.outlook.merit(last.paid))
        if counts and self.cast.merging:
            self.outlook.aim = self.outlook.nearest + 1
        for depth in range(self.depth + 1):
            start: Start = self.path[depth]
            if start.era == self.memo.era:
                self.memo.cells.at[start.entry] = 0

    def walks(self, players: dict[tuple[int, ...], list[int]]) -> list[list[int]]:
        """The last play, given the players of each first state: a place, a sort, a budget and 0."""
        walks: list[list[int]] = [[] for _ in range(self.cast.board.players)]
        for depth in range(self.depth + 1):
            start: Start = self.path[depth]
            waiting, players = {state: iter(group) for state, group in players.items()}, {}
            for option in range(start.step.size):
                group, step, becomes = start.group.at[option], start.step.at[option], start.becomes
                now = start.place.at[group], start.sort.at[group], start.budget.at[group], start.own.at[group]
                later = (
                    start.board.head[step],
                    becomes.at[3 * option],
                    becomes.at[3 * option + 1],
                    becomes.at[3 * option + 2],
                )
                for _ in range(start.taken.at[option]):
                    player = next(waiting[now])
                    walks[player].append(step)
                    players.setdefault(later, []).append(player)
        return walks
