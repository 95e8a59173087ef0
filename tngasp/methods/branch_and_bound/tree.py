"""The depth-first search through prefixes, which can be left and taken up again."""

from tngasp.kernel.memo import Memo
from tngasp.limits import ARRIVED, DONE, FOUND, NEVER, NO_BUDGET, PAUSED
from tngasp.methods.branch_and_bound.constraints import Constraints
from tngasp.methods.branch_and_bound.prefix import MeritBound, Prefix, Sorts
from tngasp.methods.branch_and_bound.reviews import Reviews
from tngasp.tuning import MEMO_CELLS, STATE_WORK, STEP_WORK


class Tree:
    """A state holds the budgets, so it fixes what can follow. One met before at no worse a payment is left out.

    Under constraints the payment itself matters, so it is part of the state.
    """

    def __init__(self, sorts: Sorts, bound: MeritBound, reviews: Reviews | None, constraints: Constraints) -> None:
        self.sorts = sorts
        self.bound = bound
        self.reviews = reviews  # for the optimum there are none
        self.constraints = constraints
        self.memo = Memo(1, MEMO_CELLS)  # by state: NEVER plus the greatest merit with which this pass met it
        self.path: list[Prefix] = [Prefix(sorts, bound)]
        self.depth: int = -1
        self.until = 0  # the work at which this turn ends
        self.is_revised = False  # whether the last prefix's joint move is to be followed again, with lower budgets

    def begin(self, aim: int, groups: list[tuple[int, int, int, int]]) -> None:
        """Start a pass from groups: a place, a sort, a budget and a count. Someone must still travel."""
        root: Prefix = self.path[0]
        self.bound.aim, self.bound.greatest = aim, -NEVER
        self.memo.forget()
        self.is_revised = False
        root.empty(0, 0)
        for place, sort, budget, count in groups:
            root.enter(place, sort, budget, 0, count)
        self.depth = 0 if self._open(root) else -1

    def advance(self, work: int) -> int:
        """Go on to the next play: FOUND, or DONE at the end of the pass, or PAUSED after some work."""
        self.until = self.sorts.board.work.spent + work
        if self.reviews is None:
            return self._search()
        self.reviews.start_turn()
        found = self._search()
        self.reviews.end_turn()
        return found

    def _search(self) -> int:
        while self.depth >= 0:
            if self.sorts.board.work.spent > self.until:
                return PAUSED
            if self.reviews is not None and not self.is_revised:
                depth = self.reviews.those_due(self.path, self.depth)
                self._go_back(depth, self.reviews.survives)
            prefix: Prefix = self.path[self.depth]
            found = FOUND if self.is_revised else prefix.advance(self.until)
            if found == PAUSED:
                return PAUSED
            if found == DONE:
                self.depth -= 1
            elif (self.is_revised or self._take_up(prefix)) and self._descend(prefix):
                return FOUND
        return DONE

    def _take_up(self, prefix: Prefix) -> bool:
        """Return whether a new joint move is worth following."""
        prefix.allowed.zeros(prefix.step.size)
        for option in range(prefix.step.size):
            prefix.allowed.at[option] = prefix.budget.at[prefix.group.at[option]]
        prefix.work.add(STATE_WORK + STEP_WORK * prefix.step.size)
        return self.reviews is None or self.reviews.admits(prefix)

    def _descend(self, prefix: Prefix) -> bool:
        """Follow the joint move in hand. Return whether it ends a play that the gate should see."""
        self.is_revised = False
        if self.reviews is not None:
            self.reviews.note_first(self.path, self.depth)
        if self.depth + 1 == len(self.path):
            self.path.append(Prefix(self.sorts, self.bound))
        later: Prefix = self.path[self.depth + 1]
        self._follow(prefix, later)
        if not self.constraints.possible(later):
            return False
        if later.finished():
            return self.bound.reaches(self.bound.merit(later.paid)) and self._stands_review()
        if self._open(later):
            self.depth += 1
        return False

    def _stands_review(self) -> bool:
        if self.reviews is None:
            return True
        depth = self.reviews.whole_play(self.path, self.depth + 1, self.until)
        self._go_back(depth, self.reviews.survives)
        return depth < 0

    def _go_back(self, depth: int, survives: bool) -> None:
        """To the joint move at a depth, unless that is -1. One that survives is followed anew."""
        if depth >= 0:
            self.reopen_path(depth + 1)  # those states have not been searched to the end
            self.depth, self.is_revised = depth, survives

    def _follow(self, prefix: Prefix, later: Prefix) -> None:
        """Make the prefix that follows the joint move in hand."""
        if prefix.board.has_strides:
            prefix.lengthen()
        prefix.next_budget.zeros(prefix.step.size)
        later.empty(prefix.stage + prefix.stages, prefix.paid)
        later.finished_costs.copy_from(prefix.finished_costs)
        prefix.next_sort.zeros(prefix.step.size)
        prefix.next_own.zeros(prefix.step.size)
        for option in range(prefix.step.size):
            if prefix.taken.at[option]:
                self._move(prefix, option, later)

    def _move(self, prefix: Prefix, option: int, later: Prefix) -> None:
        """Charge those who take an option, and put them in their next state."""
        count, group, step = prefix.taken.at[option], prefix.group.at[option], prefix.step.at[option]
        sort, budget, own = prefix.sort.at[group], prefix.allowed.at[option], prefix.own.at[group]
        head = prefix.head(option)
        if budget != ARRIVED:
            charge = prefix.stages * prefix.charge(group, step)
            later.paid += count * prefix.stages * prefix.share(group, step)
            if budget != NO_BUDGET:
                budget -= charge
            if self.sorts.tracked[sort]:
                own += charge
            if head == prefix.solo(group).target:
                if self.sorts.tracked[sort]:
                    later.finished_costs.add(own * self.sorts.count + sort, count)
                sort, budget, own = self.sorts.retired[sort], ARRIVED, 0
        prefix.next_sort.at[option], prefix.next_budget.at[option], prefix.next_own.at[option] = sort, budget, own
        if prefix.after.at[option] >= 0:
            later.enter(head, sort, budget, own, count)

    def _open(self, prefix: Prefix) -> bool:
        """Return whether a prefix is worth following."""
        prefix.count_plain_loads()
        if not self.bound.reaches(self.bound.of_prefix(prefix)):
            return False
        self.memo.key.size = 0
        self.memo.key.push(prefix.paid if self.constraints.count else 0)
        prefix.append_to(self.memo.key)
        prefix.entry, merit = self.memo.find(), NEVER + self.bound.merit(prefix.paid)
        prefix.era = self.memo.era
        if self.memo.cells.at[prefix.entry] >= merit:
            return False
        self.memo.cells.at[prefix.entry] = merit
        return prefix.begin()

    def count_last(self) -> None:
        """The last play may be a wanted one, so the pass's bound must cover it."""
        last: Prefix = self.path[self.depth + 1]
        self.bound.greatest = max(self.bound.greatest, self.bound.merit(last.paid))

    def reopen_path(self, since: int) -> None:
        """Forget the states of the path from some depth on, so that other prefixes may pass through them."""
        for depth in range(since, self.depth + 1):
            prefix: Prefix = self.path[depth]
            if prefix.era == self.memo.era:
                self.memo.cells.at[prefix.entry] = 0

    def walks(self, players: dict[tuple[int, ...], list[int]]) -> list[list[int]]:
        """The last play, given the players of each first state: a place, a sort, a budget and 0."""
        walks: list[list[int]] = [[] for _ in range(self.sorts.board.players)]
        for depth in range(self.depth + 1):
            prefix: Prefix = self.path[depth]
            waiting, players = {state: iter(group) for state, group in players.items()}, {}
            for option in range(prefix.step.size):
                group, step = prefix.group.at[option], prefix.step.at[option]
                now = prefix.place.at[group], prefix.sort.at[group], prefix.budget.at[group], prefix.own.at[group]
                head, steps = prefix.head(option), []
                for stage in range(prefix.stages):
                    steps.append(prefix.board.step_after(step, stage))
                later = head, prefix.next_sort.at[option], prefix.next_budget.at[option], prefix.next_own.at[option]
                for _ in range(prefix.taken.at[option]):
                    player = next(waiting[now])
                    walks[player] += steps
                    players.setdefault(later, []).append(player)
        self.sorts.board.work.add(STATE_WORK * len(walks) * max(map(len, walks)))
        return walks
