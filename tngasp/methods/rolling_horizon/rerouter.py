"""Annealing over the stages that are not frozen. It seeks a high welfare, less a penalty for what is overpaid."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.randomness import Random
from tngasp.limits import COST, NEVER
from tngasp.methods.rolling_horizon.detours import Detours
from tngasp.methods.rolling_horizon.threats import ThreatTable
from tngasp.tuning import (
    CELL_WORK,
    DETOUR_NOISE,
    DETOUR_THRIFT,
    LOOK_SHARE,
    MENDING_LOOK_AHEAD,
    MENDING_MEND_CHANCE,
    MOST_WEIGHT,
    REROUTE_BATCH_CHANCE,
    REROUTE_MEEK_CHANCE,
    REROUTE_MEND_CHANCE,
    REROUTE_SELFISH_CHANCE,
    REROUTE_WHOLE_CHANCE,
    STATE_WORK,
    WEIGHT_GROWTH_PARTS,
)
from tngasp.unfolded.board import Board
from tngasp.unfolded.routes import Route, Routes


class Rerouter:
    """After a change, only the routes that meet it are costed again. `refresh` makes up for what that misses."""

    def __init__(self, threats: ThreatTable, seed: int) -> None:
        self.threats = threats
        self.routes: Routes = threats.routes
        self.board: Board = threats.board
        self.detours = Detours(threats)
        self.random = Random(seed)
        self.welfare = 0
        self.overpaid = 0  # by all players, times their weights
        self.heat = 0.0
        self.penalty = 1.0  # for each unit that is overpaid
        self.allowance = 0.0  # the work that may go into measuring threats
        self.count = 0  # a change moves this many players from `old` to `new`, which part at a stage
        self.old = Route()
        self.new = Route()
        self.fork = 0
        self.met: list[Route] = []  # the routes that it may make dearer or cheaper,
        self.before = Ints()  # and the cost, share and overpayment that each had
        self.weight = Ints()  # by kind: what it overpays counts this many times
        self.weight.zeros(len(self.routes.solos))
        self.weigh_alike()

    def start(self, play: list[tuple[int, int, tuple[int, ...]]]) -> None:
        """Go on from another play, given as `Routes.describe` gives one."""
        routes, new = self.routes, self.new
        routes.clear()
        for kind, count, walk in play:
            new.kind, new.steps.size, new.selfish = kind, 0, True
            for step in walk:
                new.steps.push(step)
            self._finish(new)
            routes.add(new, count)

    def refresh(self) -> None:
        self.welfare, self.overpaid = self.routes.welfare(), 0
        for number in range(self.routes.size):
            route = self.routes.at(number)
            route.overpaid = self._overpaid(route)
            if route.overpaid and not route.selfish:
                before, route.selfish = route.overpaid, True
                route.overpaid = self._overpaid(route)
                route.selfish = route.overpaid < before
            self.overpaid += route.count * route.overpaid

    def _overpaid(self, route: Route) -> int:
        return self.weight.at[route.kind] * min(self.threats.overpaid(route), COST)

    def weigh_alike(self) -> None:
        for kind in range(self.weight.size):
            self.weight.at[kind] = 1

    def weigh_the_overpaid(self) -> None:
        """The breakout method: a kind that stays overpaid counts for ever more, until the others make way for it."""
        for number in range(self.routes.size):
            route = self.routes.at(number)
            if route.overpaid:
                weight = self.weight.at[route.kind]
                self.weight.at[route.kind] = min(weight + 1 + weight // WEIGHT_GROWTH_PARTS, MOST_WEIGHT)

    def anneal(self, work: int) -> None:
        """Try changes, and in between measure threats again."""
        counter = self.board.work
        end = counter.spent + work
        while counter.spent < end:
            began = counter.spent
            if self._propose(REROUTE_MEND_CHANCE):
                self._try()
            self.allowance += LOOK_SHARE * (counter.spent - began)
            if self.allowance > 0.0:
                self._look_around()

    def mend(self, work: int) -> None:
        """Try changes until nobody is overpaid. Few threats are measured meanwhile, so the aim holds still."""
        counter = self.board.work
        end = counter.spent + work
        while counter.spent < end and self.overpaid > 0:
            if self._propose(MENDING_MEND_CHANCE) and self._try():
                for stage in range(self.fork, min(self.new.arrival, self.threats.frozen + MENDING_LOOK_AHEAD)):
                    self.threats.look(self.new, stage, 1)

    def _look_around(self) -> None:
        """Measure stale threats along the dearer of two routes, which is more likely to rest on a wrong guess."""
        routes, counter = self.routes, self.board.work
        route, other = routes.at(self.random.below(routes.size)), routes.at(self.random.below(routes.size))
        if other.cost > route.cost:
            route = other
        for stage in range(self.threats.frozen, route.arrival):
            began = counter.spent
            self.threats.look(route, stage, self.threats.now)
            self.allowance -= counter.spent - began

    def _propose(self, mend_chance: float) -> bool:
        """Draw a change. Return whether it gives another play."""
        routes, random, frozen = self.routes, self.random, self.threats.frozen
        self.board.work.add(2 * STATE_WORK)
        mending = self.overpaid > 0 and random.chance(mend_chance)
        route = self._route_to_mend() if mending else routes.at(random.below(routes.size))
        if route.arrival <= frozen:
            return False
        self.old.copy_from(route, routes.stages)
        self.count = 1 + random.below(route.count) if random.chance(REROUTE_BATCH_CHANCE) else 1
        self.fork = frozen if random.chance(REROUTE_WHOLE_CHANCE) else frozen + random.below(route.arrival - frozen)
        self.new.copy_from(route, self.fork)
        self.new.selfish = mending and random.chance(REROUTE_SELFISH_CHANCE)
        routes.add_load(route, -self.count)
        if self.new.selfish or not self._take_a_detour(mending):
            self._take_the_cheapest_way()
        routes.add_load(route, self.count)
        return self.new.steps.size <= routes.stages and self._finish(self.new) and not self.new.equals(route)

    def _route_to_mend(self) -> Route:
        """One that is overpaid, or half the time one that crowds it."""
        routes, random = self.routes, self.random
        chosen, seen = routes.at(0), 0
        for number in range(routes.size):
            if routes.at(number).overpaid:
                seen += 1
                if random.below(seen) == 0:
                    chosen = routes.at(number)
        self.board.work.add(2 * CELL_WORK * routes.size)
        if chosen.arrival <= self.threats.frozen or random.below(2):
            return chosen
        stage = self.threats.frozen + random.below(chosen.arrival - self.threats.frozen)
        resource, seen = self._resource(chosen, stage), 0
        for number in range(routes.size):
            if self._resource(routes.at(number), stage) == resource:
                seen += 1
                if random.below(seen) == 0:
                    chosen = routes.at(number)
        return chosen

    def _resource(self, route: Route, stage: int) -> int:
        return self.board.resource[route.steps.at[stage]] if stage < route.steps.size else -1

    def _take_a_detour(self, mending: bool) -> bool:
        detours, random = self.detours, self.random
        detours.count, detours.salt = self.count, random.below(1 << 30)
        detours.sign = -1.0 if mending and random.chance(REROUTE_MEEK_CHANCE) else 1.0
        detours.noise = DETOUR_NOISE * random.uniform()
        detours.thrift = DETOUR_THRIFT * random.uniform()
        return detours.complete(self.new)

    def _take_the_cheapest_way(self) -> None:
        traffic, new = self.routes.traffic, self.new
        traffic.joining, new.selfish = self.count, True
        traffic.cheapest(self.routes.solo(new), self.board.tail[self.old.steps.at[self.fork]], self.fork, NEVER - 1)
        traffic.joining = 1
        for k in range(traffic.way.size - 1, -1, -1):
            new.steps.push(traffic.way.at[k])

    def _finish(self, route: Route) -> bool:
        """Note when a route arrives, and return whether it does. Under `stay`, it then waits."""
        board, target = self.board, self.routes.solo(route).target
        place, route.arrival = self.routes.origin[route.kind], 0
        while place != target and route.arrival < route.steps.size:
            place = board.head[route.steps.at[route.arrival]]
            route.arrival += 1
        route.steps.size = route.arrival
        while not board.leave and route.steps.size < self.routes.stages:
            route.steps.push(target)
        return place == target

    def _try(self) -> bool:
        """Make the change, and keep it if it loses less than a random share of the heat."""
        routes, old = self.routes, self.old
        old.copy_costs(routes.add(old, -self.count))
        taken = routes.add(self.new, self.count)
        if taken.count == self.count:
            taken.cost = taken.share = taken.overpaid = 0
        gained = self.count * (taken.share - old.share)
        more_overpaid = self.count * (taken.overpaid - old.overpaid)
        self._find_met(taken)
        route: Route
        for route in self.met:
            gained -= route.count * route.share
            more_overpaid -= route.count * route.overpaid
            routes.cost(route)
            gained += route.count * route.share
        most = (gained + 2.0 * self.heat * self.random.uniform()) / self.penalty
        for route in self.met:
            if more_overpaid <= most:
                route.overpaid = self._overpaid(route)
                more_overpaid += route.count * route.overpaid
        if more_overpaid > most:
            self._undo()
            return False
        self.welfare += gained
        self.overpaid += more_overpaid
        return True

    def _find_met(self, taken: Route) -> None:
        routes = self.routes
        self.met.clear()
        self.before.size = 0
        for number in range(routes.size):
            route = routes.at(number)
            if route is taken or self._meets(route):
                self.met.append(route)
                self.before.push(route.cost)
                self.before.push(route.share)
                self.before.push(route.overpaid)

    def _meets(self, route: Route) -> bool:
        """Whether a route pays for a slot whose rate has changed."""
        stage, end = self.fork, min(route.arrival, max(self.old.steps.size, self.new.steps.size))
        while stage < end:
            used = self._resource(route, stage)
            is_changed = (used == self._resource(self.old, stage)) != (used == self._resource(self.new, stage))
            if is_changed and self.board.rises(used):
                break
            stage += 1
        self.board.work.add(2 * CELL_WORK * max(1, stage - self.fork))
        return stage < end

    def _undo(self) -> None:
        route: Route
        for number in range(len(self.met)):
            route, at = self.met[number], 3 * number
            route.cost, route.share, route.overpaid = self.before.at[at], self.before.at[at + 1], self.before.at[at + 2]
        self.routes.add(self.new, -self.count)
        self.routes.add(self.old, self.count).copy_costs(self.old)
