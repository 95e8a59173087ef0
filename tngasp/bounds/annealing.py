"""Seeds for the best and the worst equilibrium, by annealing on the routes. It proves nothing.

A play is scored by its welfare, less a fine for each player who pays more than it is *thought* able to secure. That
guess lies between the cost alone and the planes' upper bound, at a share of the way that the caller corrects.
"""

from tngasp.bounds.traffic import Traffic
from tngasp.kernel.cells import Cells, Floats, Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Dice, Meter
from tngasp.limits import COST, NEVER
from tngasp.oracle.planes import Planes
from tngasp.unfolded.board import Board

GUESSES = 1 << 16  # remembered, by a hash of the stage's steps. A clash only misleads the annealing
MASK = (1 << 40) - 1


class Route:
    """`count` players of one kind on one walk. Under `stay`, it goes on to the last stage that is annealed."""

    kind: int
    count: int
    steps: Ints
    arrival: int
    cost: int

    def __init__(self) -> None:
        self.steps = Ints()

    def become(self, other: "Route", stages: int) -> None:
        self.kind, self.count, self.arrival, self.steps.size = other.kind, other.count, other.arrival, 0
        for stage in range(min(stages, other.steps.size)):
            self.steps.push(other.steps.at[stage])

    def same(self, other: "Route") -> bool:
        if self.kind != other.kind or self.steps.size != other.steps.size:
            return False
        stage = 0
        while stage < self.steps.size and self.steps.at[stage] == other.steps.at[stage]:
            stage += 1
        return stage == self.steps.size


class Sketch:
    """A play that can be changed a route at a time, with a guess at how far it is from an equilibrium."""

    memory: Memory
    board: Board
    meter: Meter
    stages: int
    planes: list[Planes]  # by kind
    mover: Cells
    routes: list[Route]
    size: int  # the routes in use
    traffic: Traffic
    standing: list[Crowd]  # by stage, after it
    hashes: Cells  # by stage
    salt: int
    keys: Cells
    guesses: Cells
    trust: float  # the share at a node that has no correction
    shares: list[Floats]  # by goal, and then stage and place: a corrected share plus 1, or 0

    def __init__(self, board: Board, meter: Meter, planes: list[Planes], movers: list[int], stages: int) -> None:
        self.memory, self.board, self.meter, self.planes, self.stages = Memory(), board, meter, planes, stages
        self.mover, self.hashes = self.memory.copy(movers), self.memory.cells(stages)
        self.keys, self.guesses, self.salt = self.memory.cells(GUESSES), self.memory.cells(GUESSES), 1
        self.routes, self.size, self.traffic, self.trust = [], 0, Traffic(board, meter), 1.0
        self.standing = [Crowd() for _ in range(stages)]
        self.shares = [Floats() for _ in planes]
        self.traffic.lengthen(stages)
        self.relax(-1.0)

    def relax(self, more: float) -> None:
        """Raise every corrected share, or forget them all if the amount is negative."""
        shares: Floats
        for shares in self.shares:
            if more < 0.0:
                shares.zeros((self.stages + 1) * self.board.places)
            for k in range((self.stages + 1) * self.board.places):
                shares.at[k] = min(2.0, shares.at[k] + more) if shares.at[k] else 0.0
        self.salt += 1

    def share(self, goal: int, place: int, stage: int) -> float:
        shares: Floats = self.shares[goal]
        corrected = shares.at[stage * self.board.places + place]
        return corrected - 1.0 if corrected else self.trust

    def correct(self, goal: int, place: int, stage: int, share: float) -> None:
        shares: Floats = self.shares[goal]
        shares.at[stage * self.board.places + place] = share + 1.0
        self.salt += 1

    def route(self, number: int) -> Route:
        return self.routes[number]

    def add(self, walk: Route, count: int) -> None:
        """Put some players on a walk, or take them off it."""
        board, number = self.board, 0
        while number < self.size and not self.route(number).same(walk):
            number += 1
        if number == len(self.routes):
            self.routes.append(Route())
        route: Route = self.routes[number]
        if number == self.size:
            route.become(walk, self.stages)
            route.count, self.size = 0, self.size + 1
        route.count += count
        self._load(route, count)
        for stage in range(route.steps.size):
            step, mover = route.steps.at[stage], self.mover[route.kind]
            mark = ((step * 40503 + mover * 69069 + 12345) * (step + mover * 7919 + 977) * 48271 >> 7) & MASK
            self.hashes[stage] = (self.hashes[stage] + count * mark) & MASK
            if (code := board.after(mover * board.places + board.tail[step], step)) >= 0:
                crowd: Crowd = self.standing[stage]
                crowd.add(code, count)
        if not route.count:
            self.size -= 1
            self.routes[number], self.routes[self.size] = self.routes[self.size], route
        self.meter.spend(25 * route.steps.size + 5 * self.size)

    def _load(self, route: Route, count: int) -> None:
        for stage in range(route.steps.size):
            self.traffic.loads.at[stage * self.board.resources + self.board.resource[route.steps.at[stage]]] += count

    def _charge(self, goal: int, step: int, stage: int, more: int) -> int:
        load = self.traffic.loads.at[stage * self.board.resources + self.board.resource[step]]
        return self.board.charge(goal, step, stage, load + more)

    def welfare(self) -> int:
        """The welfare. This also costs each route."""
        total: int = 0
        for number in range(self.size):
            route: Route = self.routes[number]
            planes: Planes = self.planes[route.kind]
            route.cost = 0
            for stage in range(route.arrival):
                route.cost += self._charge(planes.solo.goal, route.steps.at[stage], stage, 0)
            total += route.count * min(route.cost, COST)
            self.meter.spend(5 * route.arrival)
        return total

    def overpaid(self, most: float) -> int:
        """What the players seem to pay over their budgets, or some amount over `most`. Call `welfare` first."""
        total: int = 0
        for number in range(self.size):
            total += self.route(number).count * self._overpaid(self.route(number))
            if total > most:
                break
        return total

    def _overpaid(self, route: Route) -> int:
        board = self.board
        planes: Planes = self.planes[route.kind]
        worst: int = 0
        rest, goal = route.cost, planes.solo.goal
        for stage in range(route.arrival):
            own = route.steps.at[stage]
            node = board.node(planes.solo.layout, board.tail[own], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step != own and planes.solo.through(step, stage) < rest - worst:
                    need = rest - self._charge(goal, step, stage, board.resource[step] != board.resource[own])
                    secured = self._guess(route, step, stage)
                    if secured < need - worst and board.head[step] != planes.solo.target:
                        self._load(route, -1)
                        secured = max(
                            secured, self.traffic.cheapest(planes.solo, board.head[step], stage + 1, need - worst)
                        )
                        self._load(route, 1)
                    worst = max(worst, need - secured)
            rest -= self._charge(goal, own, stage, 0)
        self.meter.spend(30 * route.arrival)
        return worst

    def _guess(self, route: Route, step: int, stage: int) -> int:
        """What the others are thought able to make a player pay after it leaves its route by a step."""
        board, own, place = self.board, route.steps.at[stage], self.board.head[step]
        planes: Planes = self.planes[route.kind]
        key = self.hashes[stage] ^ (((own * 1009 + place) * 10007 + route.kind) & MASK) * 100003 + stage * 7654321
        key = ((key & MASK) * 1000003 + self.salt * 987654321) >> 3
        slot = (key ^ key >> 19) & (GUESSES - 1)
        if self.keys[slot] != key:
            others: Crowd = self.standing[stage]
            code = board.after(self.mover[route.kind] * board.places + board.tail[own], own)
            others.add(code, -(code >= 0))
            low, high = planes.solo.at(place, stage + 1), min(planes.ceiling(place, stage + 1, others), COST)
            others.add(code, code >= 0)
            self.keys[slot] = key
            self.guesses[slot] = low + int(self.share(planes.solo.goal, place, stage + 1) * (high - low))
        return self.guesses[slot]

    def spell(self) -> list[tuple[int, int, tuple[int, ...]]]:
        """Each route's kind, count and walk."""
        found = []
        for number in range(self.size):
            route: Route = self.routes[number]
            found.append((route.kind, route.count, tuple([route.steps.at[k] for k in range(route.steps.size)])))
        return found


class Annealing:
    """`sign` is 1 to seek a high welfare, and -1 for a low one."""

    sketch: Sketch
    dice: Dice
    sign: int
    old: Route
    new: Route
    fine: float  # for each unit that is overpaid
    best: int  # the greatest signed welfare that has seemed stable
    found: list[tuple[int, int, tuple[int, ...]]]  # that play

    def __init__(self, sketch: Sketch, sign: int) -> None:
        self.sketch, self.sign, self.dice, self.old, self.new, self.fine = sketch, sign, Dice(1), Route(), Route(), 2.0

    def start(self, routes: list[tuple[int, int, tuple[int, ...]]]) -> None:
        """Go on from another play, given as `spell` gives one."""
        sketch = self.sketch
        while sketch.size:
            sketch.add(sketch.route(0), -sketch.route(0).count)
        for kind, count, walk in routes:
            self.new.kind, self.new.steps.size = kind, 0
            for step in walk:
                self.new.steps.push(step)
            self._finish(self.new, self.new, 0.0)
            sketch.add(self.new, count)

    def run(self, effort: int, heat: float, beat: int) -> bool:
        """Cool from a heat to nearly none. Return whether a play with a signed welfare over `beat` has seemed stable."""
        sketch, dice, began = self.sketch, self.dice, self.sketch.meter.spent
        sketch.salt += 1
        merit, overpaid = self.sign * sketch.welfare(), sketch.overpaid(1.0 * NEVER)
        self.best = beat
        while (left := 1.0 - 1.0 * (sketch.meter.spend(100) - began) / effort) > 0.0:
            if not overpaid and merit > self.best:
                self.best, self.found = merit, sketch.spell()
            self.fine = min(1000.0, self.fine * 1.002) if overpaid else max(0.05, self.fine * 0.994)
            count = self._propose()
            if not count:
                continue
            sketch.add(self.old, -count)
            sketch.add(self.new, count)
            changed = self.sign * sketch.welfare()
            most = overpaid + (changed - merit + heat * (left * left + 0.01) * dice.patience()) / self.fine
            if most >= 0.0 and (then := sketch.overpaid(most)) <= most:
                merit, overpaid = changed, then
            else:
                sketch.add(self.new, -count)
                sketch.add(self.old, count)
        return self.best > beat

    def _propose(self) -> int:
        """Draw a route as `old`, and a change of it as `new`. Return how many players are to change."""
        sketch, dice, board, old, new = self.sketch, self.dice, self.sketch.board, self.old, self.new
        old.become(sketch.route(dice.below(sketch.size)), sketch.stages)
        planes: Planes = sketch.planes[old.kind]
        fork, forks = -1, 0
        for stage in range(old.steps.size if dice.below(3) == 0 else old.arrival):
            node = board.node(planes.solo.layout, board.tail[old.steps.at[stage]], stage)
            for k in range(board.first[node], board.first[node + 1]):
                if board.steps[k] != old.steps.at[stage] and (
                    stage >= old.arrival or planes.solo.through(board.steps[k], stage) < NEVER
                ):
                    forks += 1
                    if not dice.below(forks):
                        fork, turn = stage, board.steps[k]
        sketch.meter.spend(20 * old.steps.size)
        if fork < 0:
            return 0
        new.become(old, fork)
        new.steps.push(turn)
        if not self._finish(
            new, old if dice.below(2) else sketch.route(dice.below(sketch.size)), dice.share() * dice.share()
        ):
            return 0
        return 1 if dice.below(3) else 1 + dice.below(1 + dice.below(old.count))

    def _finish(self, route: Route, guide: Route, straying: float) -> bool:
        """Take a walk on to its end. Return whether it arrives in time."""
        sketch, board = self.sketch, self.sketch.board
        planes: Planes = sketch.planes[route.kind]
        route.arrival, stage = 0, 0
        while stage < sketch.stages and not (route.arrival and board.leave):
            if stage == route.steps.size:
                route.steps.push(self._next(planes, route, guide, straying))
            stage += 1
            if not route.arrival and board.head[route.steps.at[stage - 1]] == planes.solo.target:
                route.arrival = stage
        if board.tail[route.steps.at[0]] == planes.solo.target:
            route.arrival = 0
            return True
        return route.arrival > 0

    def _next(self, planes: Planes, route: Route, guide: Route, straying: float) -> int:
        """A step that the guide takes from here, best at this stage, or else a cheap one. Some are just any."""
        board, stage = self.sketch.board, route.steps.size
        place, arrived = (
            board.head[route.steps.at[stage - 1]],
            route.arrival or board.tail[route.steps.at[0]] == planes.solo.target,
        )
        node = board.node(planes.solo.layout, place, stage)
        best, least, strays = board.steps[board.first[node]], 1.0 * NEVER, self.dice.share() < 0.5 * straying
        for k in range(
            board.first[node], board.first[node + 1] if board.first[node + 1] > board.first[node] + 1 else 0
        ):
            step = board.steps[k]
            price = 1.0 * (k - board.first[node] + 1) if arrived else 1.0 + planes.solo.through(step, stage)
            if price >= NEVER:
                continue
            price = self.dice.share() if strays else price * (1.0 + straying * self.dice.share())
            for other in range(max(0, stage - 2), 0 if strays else min(guide.steps.size, stage + 3)):
                if guide.steps.at[other] == step and (other == stage or board.head[step] != place):
                    price = min(price, 0.1 * abs(other - stage))
            if price < least:
                best, least = step, price
        self.sketch.meter.spend(40)
        return best
