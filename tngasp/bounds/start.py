"""The start of a play, with alike players counted, and the joint moves that can follow it.

A player's *budget* is the most that it may still pay if the play is to be an equilibrium's.
"""

from tngasp.bounds.forecast import Forecast
from tngasp.kernel.cells import Cells, Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Meter
from tngasp.limits import ARRIVED, NEVER
from tngasp.oracle.planes import Planes
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances
from tngasp.unfolded.options import Options

MANY_MOVES = 100  # joint moves, from which a forecast pays


class Cast:
    """The sorts of player that a search tells apart. Those of one sort, in one state, can swap their routes' ends.

    A sort has a goal, a mover, a sort that it takes on arrival, and says whether its players' own costs are tracked.
    Without `merging`, players who have once parted are never taken as alike again until they have arrived, and
    without `forgetting`, not even then.
    """

    memory: Memory
    board: Board
    sorts: int
    goal: Cells
    mover: Cells
    retired: Cells
    tracked: Cells
    merging: bool
    forgetting: bool
    plain: Cells  # by place: whether it is a vertex that every step from it uses
    overload: Cells  # by resource: the least load that a user's rules ban, or 0
    solos: list[Distances]  # by goal
    planes: list[Planes]  # by goal, if budgets are to be forecast

    def __init__(
        self, board: Board, sorts: list[tuple[int, int, bool]], merging: bool, plain: list[bool], solos: list[Distances]
    ) -> None:
        self.memory, self.board, self.sorts, self.merging, self.solos = Memory(), board, len(sorts), merging, solos
        self.planes, self.forgetting = [], True
        movers = [mover for _, mover, _ in sorts]
        self.goal, self.mover = self.memory.copy([goal for goal, _, _ in sorts]), self.memory.copy(movers)
        self.retired = self.memory.copy([movers.index(mover) for mover in movers])
        self.tracked, self.plain = self.memory.copy([tracked for _, _, tracked in sorts]), self.memory.copy(plain)
        self.overload = self.memory.cells(board.resources)

    def ban(self, resource: int, load: int) -> None:
        self.overload[resource] = load

    def overloaded(self, resource: int, load: int) -> bool:
        return 0 < self.overload[resource] <= load


class Outlook:
    """An optimistic bound on the *merit* of the plays that follow a start, which a search is to make greatest.

    `aim` is the least merit that is still wanted, and `nearest` the greatest bound that has fallen short of it.
    """

    aim: int
    nearest: int

    def merit(self, welfare: int) -> int:
        raise NotImplementedError

    def of_start(self, start: "Start") -> int:
        """The bound from the groups alone."""
        raise NotImplementedError

    def prepare(self, start: "Start") -> None:
        """Called once a start has its options."""

    def of_move(self, start: "Start", decided: int) -> int:
        """The bound, given the options before `decided`."""
        raise NotImplementedError

    def spare(self, start: "Start") -> int:
        """How much the budgets of a start may fall in all."""
        return NEVER

    def reaches(self, bound: int) -> bool:
        if bound < self.aim:
            self.nearest = max(self.nearest, bound)
        return bound >= self.aim


class Start(Options):
    """Groups of players in one state each, in the order of their places."""

    cast: Cast
    outlook: Outlook
    stage: int
    paid: int
    groups: int
    place: Ints  # by group
    sort: Ints
    budget: Ints
    own: Ints  # what each has paid, if that is tracked
    size: Ints
    ledger: Crowd  # the sorts and costs of the tracked players who have arrived
    load: Ints  # by resource, as far as decided
    paying: Ints
    landing: Ints  # by place, at the next stage
    landing_paying: Ints
    hope: int  # for the outlook, as is the next
    loss: Ints  # by option
    left_budget: Ints  # by option: the budget after the joint move in hand
    becomes: Ints  # by option: the sort, the budget and the own cost with which its players go on
    forecast: Forecast | None
    forecasting: bool
    entry: int  # in the search's memo
    era: int

    def __init__(self, cast: Cast, outlook: Outlook, meter: Meter) -> None:
        super().__init__(cast.board, meter)
        self.cast, self.outlook, self.ledger, self.forecast = cast, outlook, Crowd(), None
        self.place, self.sort, self.budget, self.own, self.size = Ints(), Ints(), Ints(), Ints(), Ints()
        self.load, self.paying, self.landing, self.landing_paying = Ints(), Ints(), Ints(), Ints()
        self.loss, self.becomes, self.left_budget = Ints(), Ints(), Ints()

    def empty(self, stage: int, paid: int) -> None:
        self.stage, self.paid, self.groups = stage, paid, 0
        self.place.size = self.sort.size = self.budget.size = self.own.size = self.size.size = 0

    def enter(self, place: int, sort: int, budget: int, own: int, count: int) -> None:
        k = self.groups
        while k and self._compare(k - 1, place, sort, budget, own) > 0:
            k -= 1
        joins = self.cast.merging or (self.cast.forgetting and budget == ARRIVED)
        if k and joins and self._compare(k - 1, place, sort, budget, own) == 0:
            self.size.at[k - 1] += count
            return
        _insert(self.place, k, place)
        _insert(self.sort, k, sort)
        _insert(self.budget, k, budget)
        _insert(self.own, k, own)
        _insert(self.size, k, count)
        self.groups += 1

    def _compare(self, group: int, place: int, sort: int, budget: int, own: int) -> int:
        if self.place.at[group] != place or self.sort.at[group] != sort:
            return self.place.at[group] - place if self.place.at[group] != place else self.sort.at[group] - sort
        return self.budget.at[group] - budget if self.budget.at[group] != budget else self.own.at[group] - own

    def finished(self) -> bool:
        group = 0
        while group < self.groups and self.budget.at[group] == ARRIVED:
            group += 1
        return group == self.groups

    def spell(self, key: Ints) -> None:
        key.push(min(self.stage, self.board.last) << 21 | self.groups)
        for group in range(self.groups):
            key.push((self.place.at[group] * self.cast.sorts + self.sort.at[group]) << 20 | self.size.at[group])
            key.push(self.own.at[group] << 32 | self.budget.at[group] + 1)
        self.ledger.spell(key)

    def solo(self, group: int) -> Distances:
        return self.cast.solos[self.cast.goal[self.sort.at[group]]]

    def count_plain(self) -> None:
        """The loads that no choice can change."""
        self.load.zeros(self.board.resources)
        self.paying.zeros(self.board.resources)
        for group in range(self.groups):
            if self.cast.plain[self.place.at[group]]:
                self.load.at[self.place.at[group]] += self.size.at[group]
                self.paying.at[self.place.at[group]] += self.size.at[group] * (self.budget.at[group] != ARRIVED)

    def begin(self) -> bool:
        """List the options. Return whether every group has one that can fit its budget."""
        board = self.board
        self.start_over()
        self.landing.zeros(board.places)
        self.landing_paying.zeros(board.places)
        for group in range(self.groups):
            code = self.cast.mover[self.sort.at[group]] * board.places + self.place.at[group]
            node = board.member_node(code, self.stage)
            for k in range(board.first[node], board.first[node + 1]):
                if self.budget.at[group] == ARRIVED or self.need(group, board.steps[k]) <= self.budget.at[group]:
                    self.offer(code, board.steps[k], board.after(code, board.steps[k]))
            if self.step.size == self.first.at[group]:
                return False
            self.close_group(self.size.at[group])
        self.meter.spend(200 + 40 * self.step.size)
        self.outlook.prepare(self)
        self.rewind()
        self._forecast()
        return True

    def _forecast(self) -> None:
        moves = 1.0
        for group in range(self.groups):
            for k in range(1, self.first.at[group + 1] - self.first.at[group]):
                moves *= (self.size.at[group] + k) / (1.0 * k)
        self.forecasting = moves > MANY_MOVES and len(self.cast.planes) > 0
        if self.forecasting:
            self.forecast = forecast = self.forecast or Forecast(self)
            forecast.clear()
            for group in range(self.groups):
                if self.budget.at[group] == ARRIVED:
                    forecast.skip()
                else:
                    planes: Planes = self.cast.planes[self.solo(group).goal]
                    forecast.add(planes, self.place.at[group], self.stage, self.budget.at[group])
            forecast.finish()

    def _affordable(self, forecast: Forecast, option: int) -> bool:
        """Whether the forecast budgets cover the steps taken so far, and leave enough in all."""
        at, spare = forecast.tally.decide(self, option), self.outlook.spare(self)
        for group in range(self.groups):
            budget = self.budget.at[group]
            most = budget if budget == ARRIVED else forecast.ceiling(at, group, budget)
            for k in range(self.first.at[group], self.first.at[group + 1] if most < budget else 0):
                if self.taken.at[k] and self.need(group, self.step.at[k]) > most:
                    return False
            spare -= self.size.at[group] * (budget - most)
        self.meter.spend(10 * self.groups + forecast.tally.rows)
        return spare >= 0 or self.outlook.reaches(self.outlook.aim + spare)

    def charge(self, group: int, step: int) -> int:
        """What a step costs a group at the loads so far."""
        load = max(1, self.load.at[self.board.resource[step]])
        return self.board.charge(self.cast.goal[self.sort.at[group]], step, self.stage, load)

    def need(self, group: int, step: int) -> int:
        """The least that a group pays from now on by a step, at the loads so far."""
        board, head, solo = self.board, self.board.head[step], self.solo(group)
        least = self.charge(group, step) + solo.at(head, self.stage + 1)
        if self.landing.at[head] > 1 and self.cast.plain[head] and head != solo.target:
            least += board.rate(head, self.stage + 1, self.landing.at[head]) - board.rate(head, self.stage + 1, 1)
        return least

    def _shift(self, option: int, change: int) -> None:
        step, group = self.step.at[option], self.group.at[option]
        pays, head = self.budget.at[group] != ARRIVED, self.board.head[step]
        if not self.cast.plain[self.place.at[group]]:
            self.load.at[self.board.resource[step]] += change
            self.paying.at[self.board.resource[step]] += change * pays
        if self.after.at[option] >= 0:
            self.landing.at[head] += change
            self.landing_paying.at[head] += change * (pays and head != self.solo(group).target)

    def _worthwhile(self, option: int) -> bool:
        board, step, other = self.board, self.step.at[option], option
        if self.cast.overloaded(board.resource[step], self.load.at[board.resource[step]]):
            return False
        if self.cast.plain[board.head[step]] and self.cast.overloaded(
            board.head[step], self.landing.at[board.head[step]]
        ):
            return False
        while other >= 0 and self.taken.at[option]:
            group, its = self.group.at[other], self.step.at[other]
            meets = board.head[its] == board.head[step] or board.resource[its] == board.resource[step]
            if meets and self.taken.at[other] and 0 <= self.budget.at[group] < self.need(group, its):
                return False
            other = self.before.at[other]
        self.meter.spend(20 + 3 * option)
        if self.forecasting and self.forecast is not None and not self._affordable(self.forecast, option):
            return False
        if (
            self.option + 1 < self.step.size
            and self.first.at[self.group.at[option] + 1] == option + 1 == self.first.at[self.group.at[option]] + 1
        ):
            return True  # a group with no choice changes the outlook too little to ask again
        spent = self.taken.at[option] == self.left.at[option]
        return self.outlook.reaches(
            self.outlook.of_move(self, self.first.at[self.group.at[option] + 1] if spent else option + 1)
        )


def _insert(row: Ints, at: int, value: int) -> int:
    row.push(value)
    for k in range(row.size - 1, at, -1):
        row.at[k] = row.at[k - 1]
    row.at[at] = value
    return at
