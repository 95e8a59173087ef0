"""The changes that the annealing tries, and its rule: keep one that loses less than a random share of the heat."""

from tngasp.kernel.randomness import Random
from tngasp.limits import NEVER
from tngasp.methods.annealing.estimate import Estimate
from tngasp.tuning import (
    ANNEALED_BATCH,
    BATCHES_UNTIL,
    FINAL_HEAT,
    FIRST_PENALTY,
    FORK_LATE_CHANCE,
    FORK_SELFISH_CHANCE,
    LAST_PENALTY,
    MEND_CHANCE,
    MEND_SELFISH_CHANCE,
    STATE_WORK,
    STEP_WORK,
)
from tngasp.unfolded.routes import Route, Routes


class Annealer:
    """It seeks a high welfare, less a penalty for what the players seem to pay over their budgets."""

    def __init__(self, estimate: Estimate, seed: int) -> None:
        self.estimate = estimate
        self.routes: Routes = estimate.routes
        self.random = Random(2 * seed + 1)
        self.count = 0  # a change moves this many players from `old` to `new`
        self.old = Route()
        self.new = Route()
        self.tempted = Route()  # one that seems overpaid, by way of this departure
        self.tempted_stage = 0
        self.tempted_step = 0
        self.best = 0  # the greatest welfare that has seemed stable
        self.found: list[tuple[int, int, tuple[int, ...]]]  # that play

    def start(self, play: list[tuple[int, int, tuple[int, ...]]]) -> None:
        """Go on from another play, given as `Routes.describe` gives one."""
        routes = self.routes
        routes.clear()
        for kind, count, walk in play:
            self.new.kind, self.new.steps.size = kind, 0
            for step in walk:
                self.new.steps.push(step)
            self._complete(0.0)
            routes.add(self.new, count)

    def run(self, work: int, heat: float, first: float, last: float) -> None:
        """Do one part of a cooling, which goes from 0 to 1. The heat falls, and the penalty rises.

        A mild penalty lets crowds gather before they are made stable, and batches keep the routes few meanwhile.
        """
        counter, began = self.routes.board.work, self.routes.board.work.spent
        welfare, overpaid = self.routes.welfare(), self.estimate.overpaid(1.0 * NEVER)
        self._record(welfare, overpaid)
        while (done := 1.0 * (counter.add(STATE_WORK) - began) / work) < 1.0:
            at = first + done * (last - first)
            early = max(0.0, BATCHES_UNTIL - at)
            if not self._propose(overpaid > 0, int(ANNEALED_BATCH * self.routes.board.players * early * early)):
                continue
            self._apply(1)
            changed = self.routes.welfare()
            penalty = FIRST_PENALTY + LAST_PENALTY * at * at * at * at * at
            tolerated = heat * (FINAL_HEAT + max(0.0, 1.0 - at)) * 2.0 * self.random.uniform()
            most = overpaid + (changed - welfare + tolerated) / penalty
            if most >= 0.0 and (then := self.estimate.overpaid(most)) <= most:
                welfare, overpaid = changed, then
                self._record(welfare, overpaid)
            else:
                self._apply(-1)

    def _record(self, welfare: int, overpaid: int) -> None:
        if overpaid:
            self.tempted.copy_from(self.routes.at(self.estimate.tempted), self.routes.stages)
            self.tempted_stage, self.tempted_step = self.estimate.tempted_stage, self.estimate.tempted_step
        elif welfare > self.best:
            self.best, self.found = welfare, self.routes.describe()

    def _apply(self, direction: int) -> None:
        self.routes.add(self.new, direction * self.count)
        self.routes.add(self.old, -direction * self.count)

    def _propose(self, unstable: bool, batch: int) -> bool:
        """Draw a change. Return whether it gives a play."""
        routes, random = self.routes, self.random
        mending = unstable and random.chance(MEND_CHANCE)
        self.old.copy_from(self.tempted if mending else routes.at(random.below(routes.size)), routes.stages)
        self.count = batch + 1
        if random.below(2):
            self.count += random.below(1 + random.below(self.old.count))
        if self.count + batch >= self.old.count:
            self.count = self.old.count
        routes.board.work.add(STEP_WORK * self.old.steps.size)
        if mending and random.chance(MEND_SELFISH_CHANCE):
            return self._turn_selfishly(self.tempted_stage, self.tempted_step)
        return self._fork()

    def _fork(self) -> bool:
        """Leave a route by a step drawn from all that it passes by."""
        board, old, solo = self.routes.board, self.old, self.routes.solo(self.old)
        fork, turn, forks = 0, 0, 0
        for stage in range(old.steps.size if self.random.chance(FORK_LATE_CHANCE) else old.arrival):
            node = board.node(solo.layout, board.tail[old.steps.at[stage]], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step != old.steps.at[stage] and (stage >= old.arrival or solo.through(step, stage) < NEVER):
                    forks += 1
                    if self.random.below(forks) == 0:
                        fork, turn = stage, step
        if forks == 0:
            return False
        if fork < old.arrival and self.random.chance(FORK_SELFISH_CHANCE):
            return self._turn_selfishly(fork, turn)
        self.new.copy_from(old, fork)
        self.new.steps.push(turn)
        return self._complete(self.random.uniform() * self.random.uniform())

    def _turn_selfishly(self, stage: int, step: int) -> bool:
        """After a step, go on by the cheapest way."""
        routes = self.routes
        self.new.copy_from(self.old, stage)
        self.new.steps.push(step)
        if routes.board.head[step] != routes.solo(self.old).target:
            routes.best_response(self.old, step, stage, NEVER - 1)
            for k in range(routes.traffic.way.size - 1, -1, -1):
                self.new.steps.push(routes.traffic.way.at[k])
        return self.new.steps.size <= routes.stages and self._complete(self.random.uniform() * self.random.uniform())

    def _complete(self, straying: float) -> bool:
        """Take the new walk on to its end. Return whether it arrives in time."""
        route, board, target = self.new, self.routes.board, self.routes.solo(self.new).target
        arrived, route.arrival, stage = board.tail[route.steps.at[0]] == target, 0, 0
        while stage < self.routes.stages and not (arrived and board.leave):
            if stage == route.steps.size:
                route.steps.push(self._next_step(route, arrived, straying))
            stage += 1
            if not arrived and board.head[route.steps.at[stage - 1]] == target:
                arrived, route.arrival = True, stage
        return arrived

    def _next_step(self, route: Route, arrived: bool, straying: float) -> int:
        """A step that is cheap, give or take some noise. Some are just any."""
        board, solo, stage = self.routes.board, self.routes.solo(route), route.steps.size
        node = board.node(solo.layout, board.head[route.steps.at[stage - 1]], stage)
        best, least = board.steps[board.first[node]], 1.0 * NEVER
        board.work.add(STEP_WORK)
        if board.first[node + 1] == board.first[node] + 1:
            return best
        strays = self.random.chance(straying / 2)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            cost = k - board.first[node] if arrived else solo.through(step, stage)
            if cost >= NEVER:
                continue
            score = self.random.uniform() if strays else (1.0 + cost) * (1.0 + straying * self.random.uniform())
            if score < least:
                best, least = step, score
        return best
