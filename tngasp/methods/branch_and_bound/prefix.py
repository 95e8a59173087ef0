"""The prefix of a play, with alike players counted, and the joint moves that can follow it.

A player's *budget* is the most that it may still pay if the play is to be an equilibrium's. A joint move, whole or in
part, is left out if a player then needs more than its budget, since later choices only add load.
"""

from typing import Any

from tngasp.kernel.buffers import Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.limits import ARRIVED, EXACT, NEVER, NO_BUDGET, PRECISION
from tngasp.methods.branch_and_bound.forecast import Forecast
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.tuning import CELL_WORK, STATE_WORK, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.crowd_moves import CrowdMoves
from tngasp.unfolded.distances import Distances


class Sorts:
    """The sorts of player that a search tells apart. Each has an errand and a mover, and may have its costs tracked.

    Players of one sort who come to one state are counted together only if they could swap the rest of their routes.
    """

    def __init__(self, network: Any, sorts: list[tuple[int, int, bool]], overloads: list[int]) -> None:
        self.memory = Memory()
        self.board: Board = network.board
        self.social: Board = network.social.board
        self.count: int = len(sorts)
        self.merges_travellers = False
        self.merges_arrived = False
        self.forecasts = False  # whether budgets cut off so many joint moves that a `Forecast` pays
        self.overload = self.memory.copy(overloads)  # by resource: the least load that a user's rules ban, or 0
        self.usual: dict[tuple[int, int], int] = {}  # by stage and step: how many are first tried on it
        self.solos: list[Distances] = [network.solo(errand) for errand in range(len(network.errands))]  # by errand
        self.linear_bounds: list[LinearBounds] = []  # by errand, for equilibria
        movers = [mover for _, mover, _ in sorts]
        self.errand = self.memory.copy([errand for errand, _, _ in sorts])  # by sort
        self.mover = self.memory.copy(movers)
        self.retired = self.memory.copy([movers.index(mover) for mover in movers])  # the sort that it takes on arrival
        self.tracked = self.memory.copy([tracked for _, _, tracked in sorts])

    def overloaded(self, resource: int, load: int) -> bool:
        return 0 < self.overload[resource] <= load


class MeritBound:
    """An optimistic bound on the merit of the plays that follow a prefix. Here every play has the merit 0.

    `aim` is the least merit that is still wanted. No play that the pass has left out or counted is over `greatest`.
    """

    def __init__(self) -> None:
        self.aim = 0
        self.greatest = 0

    def merit(self, welfare: int) -> int:
        return 0

    def of_prefix(self, prefix: "Prefix") -> int:
        """The bound from the groups alone."""
        return 0

    def prepare(self, prefix: "Prefix") -> None:
        """Called once a prefix has its options."""
        prefix.base = self.of_prefix(prefix)

    def of_move(self, prefix: "Prefix", decided: int) -> int:
        """The bound, given the options before `decided`."""
        return prefix.base

    def spare(self, prefix: "Prefix") -> int:
        """How much the budgets of a prefix may fall in all."""
        return NEVER

    def reaches(self, bound: int) -> bool:
        """Whether a bound reaches the aim. If not, the caller prunes, so `greatest` takes it in."""
        if bound < self.aim:
            self.greatest = max(self.greatest, bound)
        return bound >= self.aim


class Prefix(CrowdMoves):
    """Groups of players in one state each, in the order of their places."""

    def __init__(self, sorts: Sorts, bound: MeritBound) -> None:
        super().__init__(sorts.board)
        self.sorts = sorts
        self.bound = bound
        self.stage = 0
        self.stages = 1  # that the joint move lasts: more where nobody has a choice
        self.paid = 0  # by all so far, less any refunds: the welfare of the prefix
        self.groups = 0
        self.place = Ints()  # by group
        self.sort = Ints()
        self.budget = Ints()
        self.own = Ints()  # what each has paid, if that is tracked
        self.size = Ints()
        self.finished_costs = Crowd()  # of tracked players who have arrived: a cost times the sorts, plus a sort
        self.load = Ints()  # by resource, as far as decided
        self.paying = Ints()
        self.next_load = Ints()  # by plain vertex, at the next stage
        self.next_paying = Ints()
        self.base = 0  # for the bound: its value before any option is decided,
        self.loss = Ints()  # and by option, what each player who takes it costs that
        self.allowed = Ints()  # by option: the budget that the threats leave with the joint move in hand,
        self.next_sort = Ints()  # and the state of its players after that move
        self.next_budget = Ints()
        self.next_own = Ints()
        self.forecast: Forecast | None = Forecast(self) if sorts.forecasts else None
        self.taken_up = 0  # the work at which the tree took up that move,
        self.reviewed_with = 0  # what each question got in its last review,
        self.review: int = NEVER  # the work at which the next is due,
        self.first_review: int = NEVER  # and the least of those up to here on the path
        self.entry = 0  # in the tree's memo
        self.era = 0

    def empty(self, stage: int, paid: int) -> None:
        self.stage, self.paid, self.groups = stage, paid, 0
        self.place.size = self.sort.size = self.budget.size = self.own.size = self.size.size = 0

    def enter(self, place: int, sort: int, budget: int, own: int, count: int) -> None:
        """Add some players. A group that is not merged comes after those in the same state."""
        k = self.groups
        while k > 0 and self._compare(k - 1, place, sort, budget, own) > 0:
            k -= 1
        merges = self.sorts.merges_arrived if budget == ARRIVED else self.sorts.merges_travellers
        if k > 0 and merges and self._compare(k - 1, place, sort, budget, own) == 0:
            self.size.at[k - 1] += count
            return
        self.place.insert(k, place)
        self.sort.insert(k, sort)
        self.budget.insert(k, budget)
        self.own.insert(k, own)
        self.size.insert(k, count)
        self.groups += 1

    def _compare(self, group: int, place: int, sort: int, budget: int, own: int) -> int:
        if self.place.at[group] != place:
            return self.place.at[group] - place
        if self.sort.at[group] != sort:
            return self.sort.at[group] - sort
        if self.budget.at[group] != budget:
            return self.budget.at[group] - budget
        return self.own.at[group] - own

    def travels(self, group: int) -> bool:
        return self.budget.at[group] != ARRIVED

    def finished(self) -> bool:
        group = 0
        while group < self.groups and not self.travels(group):
            group += 1
        return group == self.groups

    def append_to(self, key: Ints) -> None:
        """Add the state to a memo's key. Counts have 20 bits, places 22, sorts 20 and budgets 32."""
        key.push(min(self.stage, self.board.last) << 21 | self.groups)
        for group in range(self.groups):
            key.push(self.place.at[group] << 20 | self.size.at[group])
            key.push(self.sort.at[group] << 32 | self.budget.at[group] + 1)
            if self.sorts.tracked[self.sort.at[group]]:
                key.push(self.own.at[group])
        for k in range(self.finished_costs.size):
            key.push(self.finished_costs.codes.at[k])
            key.push(self.finished_costs.counts.at[k])

    def solo(self, group: int) -> Distances:
        return self.sorts.solos[self.sorts.errand[self.sort.at[group]]]

    def count_plain_loads(self) -> None:
        """The loads that no choice can change."""
        self.load.zeros(self.board.resources)
        self.paying.zeros(self.board.resources)
        for group in range(self.groups):
            if self.board.plain[self.place.at[group]]:
                self.load.at[self.place.at[group]] += self.size.at[group]
                if self.travels(group):
                    self.paying.at[self.place.at[group]] += self.size.at[group]

    def begin(self) -> bool:
        """List the options. Return whether every group has one that can fit its budget."""
        board = self.board
        self.start_over()
        self.next_load.zeros(board.resources)
        self.next_paying.zeros(board.resources)
        for group in range(self.groups):
            code = self.sorts.mover[self.sort.at[group]] * board.places + self.place.at[group]
            node = board.member_node(code, self.stage)
            for k in range(board.first[node], board.first[node + 1]):
                if self._fits(group, board.steps[k]):
                    self.offer(code, board.steps[k])
                    if self.sorts.usual:
                        self.hint.at[self.hint.size - 1] = self.sorts.usual.get((self.stage, board.steps[k]), 0)
            if self.step.size == self.first.at[group]:
                return False
            self.close_group(self.size.at[group])
        self.work.add(2 * (STATE_WORK + STEP_WORK * self.step.size) + board.resources)
        self.bound.prepare(self)
        self.rewind()
        if self.forecast is not None:
            self._prepare_forecast(self.forecast)
        return True

    def _prepare_forecast(self, forecast: Forecast) -> None:
        forecast.clear()
        for group in range(self.groups):
            if self.travels(group):
                bounds: LinearBounds = self.sorts.linear_bounds[self.solo(group).errand]
                forecast.set(group, bounds, self.place.at[group], self.stage, self.budget.at[group])
        forecast.prepare(self)

    def charge(self, group: int, step: int) -> int:
        """What a step costs a group at the loads so far."""
        load = max(1, self.load.at[self.board.resource[step]])
        return self.board.charge(self.sorts.errand[self.sort.at[group]], step, self.stage, load)

    def share(self, group: int, step: int) -> int:
        """What each player of a group adds to the welfare by a step."""
        load = max(1, self.load.at[self.board.resource[step]])
        return self.sorts.social.charge(self.sorts.errand[self.sort.at[group]], step, self.stage, load)

    def need(self, group: int, step: int) -> int:
        """The least that a group pays from now on by a step, at the loads so far."""
        board, head, solo = self.board, self.board.head[step], self.solo(group)
        least = self.charge(group, step) + solo.at(head, self.stage + 1)
        if board.plain[head] and self.next_load.at[head] > 1 and head != solo.target:
            least += board.rate(head, self.stage + 1, self.next_load.at[head]) - board.rate(head, self.stage + 1, 1)
        return least

    def lengthen(self) -> None:
        """Let the joint move in hand last while nobody has a choice, and until a budget is used up."""
        self.stages = self.forced_stages(self.stage, EXACT)
        for option in range(self.step.size):
            group, step = self.group.at[option], self.step.at[option]
            if self.stages > 1 and self.travels(group):
                dearest = max(1, self.charge(group, step), self.share(group, step))
                most = EXACT if self.budget.at[group] == NO_BUDGET else self.allowed.at[option]
                self.stages = max(1, min(self.stages, most // dearest))

    def head(self, option: int) -> int:
        """Where those who take an option are after the joint move."""
        return self.board.head[self.board.step_after(self.step.at[option], self.stages - 1)]

    def _fits(self, group: int, step: int) -> bool:
        if not self.travels(group):
            return True
        return self.need(group, step) <= (NEVER - 1 if self.budget.at[group] == NO_BUDGET else self.budget.at[group])

    def _shift(self, option: int, change: int) -> None:
        step, group = self.step.at[option], self.group.at[option]
        resource, head = self.board.resource[step], self.board.head[step]
        if not self.board.plain[self.place.at[group]]:
            self.load.at[resource] += change
            if self.travels(group):
                self.paying.at[resource] += change
        if self.after.at[option] >= 0 and self.board.plain[head]:
            self.next_load.at[head] += change
            if self.travels(group) and head != self.solo(group).target:
                self.next_paying.at[head] += change

    def _worthwhile(self, option: int) -> bool:
        group = self.group.at[option]
        self.work.add(STEP_WORK + CELL_WORK * option)
        if self.taken.at[option] and not self._loads_are_bearable(option):
            return False
        if self.forecast is not None and not self._forecast_suffices(self.forecast, option):
            return False
        if self.first.at[group + 1] == self.first.at[group] + 1 and option + 1 < self.step.size:
            return True  # a group with no choice changes the bound too little to ask again
        decided = self.first.at[group + 1] if self.taken.at[option] == self.left.at[option] else option + 1
        return self.bound.reaches(self.bound.of_move(self, decided))

    def _loads_are_bearable(self, option: int) -> bool:
        """Whether those who take an option make no banned load, and leave all whom they meet within their budgets."""
        board, other = self.board, option
        resource, head = board.resource[self.step.at[option]], board.head[self.step.at[option]]
        if self.sorts.overloaded(resource, self.load.at[resource]):
            return False
        if board.plain[head] and self.sorts.overloaded(head, self.next_load.at[head]):
            return False
        while other >= 0:
            step = self.step.at[other]
            meets = self.taken.at[other] and (board.head[step] == head or board.resource[step] == resource)
            if meets and not self._fits(self.group.at[other], step):
                return False
            other = self.before.at[other]
        return True

    def _forecast_suffices(self, forecast: Forecast, option: int) -> bool:
        """Whether each step taken fits its forecast budget, and the budgets fall by no more than is spare."""
        at, spare = forecast.decide(self, option), self.bound.spare(self)
        for group in range(self.groups):
            if (most := forecast.totals.at[at + group] // PRECISION) < self.budget.at[group]:
                for k in range(self.first.at[group], self.first.at[group + 1]):
                    if self.taken.at[k] and self.need(group, self.step.at[k]) > most:
                        return False
                spare -= self.size.at[group] * (self.budget.at[group] - most)
        self.work.add(STEP_WORK * self.groups // 2)
        return spare >= 0 or self.bound.reaches(self.bound.aim + spare)
