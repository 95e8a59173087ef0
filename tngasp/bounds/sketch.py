"""A play that is being annealed, with a guess at how far it is from an equilibrium. It proves nothing.

What a player can secure is guessed to lie between its cost alone and the planes' upper bound, at a share of the way
that the caller corrects. It is never less than against others who keep to their routes.
"""

from tngasp.bounds.traffic import Traffic
from tngasp.kernel.cells import Cells, Floats, Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Dice, Meter
from tngasp.limits import COST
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
        self.steps, self.kind, self.count, self.arrival, self.cost = Ints(), 0, 0, 0, 0

    def become(self, other: "Route", stages: int) -> None:
        self.kind, self.count, self.arrival, self.steps.size = other.kind, other.count, other.arrival, 0
        for stage in range(min(stages, other.steps.size)):
            self.steps.push(other.steps.at[stage])

    def splice(self, first: "Route", second: "Route", stage: int) -> None:
        self.become(second, second.steps.size)
        self.kind = first.kind
        for k in range(stage):
            self.steps.at[k] = first.steps.at[k]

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
    sore: int  # a route that seemed overpaid when last asked, and the departure that shows it
    sore_stage: int
    sore_step: int
    dice: Dice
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
        self.dice = Dice(2)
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
            total += self.route(number).count * self._overpaid(number, total)
            if total > most:
                break
        return total

    def _overpaid(self, number: int, so_far: int) -> int:
        board, route = self.board, self.route(number)
        planes: Planes = self.planes[route.kind]
        worst: int = 0
        rest, goal, at, by = route.cost, planes.solo.goal, 0, 0
        for stage in range(route.arrival):
            own = route.steps.at[stage]
            node = board.node(planes.solo.layout, board.tail[own], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step != own and planes.solo.through(step, stage) < rest - worst:
                    need = rest - self._charge(goal, step, stage, board.resource[step] != board.resource[own])
                    secured = self._guess(route, step, stage)
                    if secured < need - worst and board.head[step] != planes.solo.target:
                        secured = max(secured, self.respond(route, step, stage, need - worst))
                    if need - secured > worst:
                        worst, at, by = need - secured, stage, step
            rest -= self._charge(goal, own, stage, 0)
        if worst and (not so_far or self.dice.below(2)):
            self.sore, self.sore_stage, self.sore_step = number, at, by
        self.meter.spend(30 * route.arrival)
        return worst

    def respond(self, route: Route, step: int, stage: int, beat: int) -> int:
        """What a player pays after it leaves its route by a step, if nobody reacts, or at most `beat`."""
        planes: Planes = self.planes[route.kind]
        self._load(route, -1)
        least = self.traffic.cheapest(planes.solo, self.board.head[step], stage + 1, beat)
        self._load(route, 1)
        return least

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
