"""Seeds for the best and the worst equilibrium: anneal on the routes, with a fine for what seems to be overpaid."""

from tngasp.bounds.sketch import Route, Sketch
from tngasp.kernel.effort import Dice
from tngasp.limits import NEVER
from tngasp.oracle.planes import Planes

FIRST_FINE = 2.0  # for each unit that is overpaid. A mild one lets crowds gather before they are made stable
LAST_FINE = 30.0


class Annealing:
    """`sign` is 1 to seek a high welfare, and -1 for a low one."""

    sketch: Sketch
    dice: Dice
    sign: int
    old: Route  # a change puts `count` players on `new`
    new: Route
    swapped: Route  # and, if it is a swap, as many on `partner`
    partner: Route
    count: int
    coarse: float
    sore: Route  # one that seems overpaid, by way of this departure
    sore_stage: int
    sore_step: int
    best: int  # the greatest signed welfare that has seemed stable
    found: list[tuple[int, int, tuple[int, ...]]]  # that play

    def __init__(self, sketch: Sketch, sign: int) -> None:
        self.sketch, self.sign, self.dice = sketch, sign, Dice(1)
        self.old, self.new, self.swapped, self.partner, self.sore = Route(), Route(), Route(), Route(), Route()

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

    def run(self, effort: int, heat: float, first: float, last: float) -> None:
        """Do one part of a cooling, which goes from 0 to 1. The heat falls, and the fine rises."""
        sketch, began = self.sketch, self.sketch.meter.spent
        sketch.salt += 1
        merit, overpaid = self.sign * sketch.welfare(), sketch.overpaid(1.0 * NEVER)
        self._note(merit, overpaid)
        while (done := 1.0 * (sketch.meter.spend(100) - began) / effort) < 1.0:
            at = first + done * (last - first)
            if not self._propose(overpaid > 0, int(self.coarse * max(0.0, 0.8 - at) * max(0.0, 0.8 - at))):
                continue
            self._apply(1)
            changed, fine = self.sign * sketch.welfare(), FIRST_FINE + LAST_FINE * at * at * at * at * at
            most = overpaid + (changed - merit + heat * max(0.02, 1.02 - at) * self.dice.patience()) / fine
            if most >= 0.0 and (then := sketch.overpaid(most)) <= most:
                merit, overpaid = changed, then
                self._note(merit, overpaid)
            else:
                self._apply(-1)

    def _note(self, merit: int, overpaid: int) -> None:
        if overpaid:
            self.sore.become(self.sketch.route(self.sketch.sore), self.sketch.stages)
            self.sore_stage, self.sore_step = self.sketch.sore_stage, self.sketch.sore_step
        elif merit > self.best:
            self.best, self.found = merit, self.sketch.spell()

    def _apply(self, way: int) -> None:
        self.sketch.add(self.new, way * self.count)
        self.sketch.add(self.old, -way * self.count)
        if self.swapped.count:
            self.sketch.add(self.partner, way * self.count)
            self.sketch.add(self.swapped, -way * self.count)

    def _propose(self, overpaid: bool, grain: int) -> bool:
        """Players change at least `grain` at a time, which keeps the routes few while the crowd takes shape."""
        sketch, dice = self.sketch, self.dice
        mending = overpaid and dice.below(10) < 3
        self.old.become(self.sore if mending else sketch.route(dice.below(sketch.size)), sketch.stages)
        self.swapped.count = 0
        self.count = grain + (1 if dice.below(2) else 1 + dice.below(1 + dice.below(self.old.count)))
        self.count = self.count if self.count + grain < self.old.count else self.old.count
        sketch.meter.spend(20 * self.old.steps.size)
        if dice.below(10) < 3 and self._swap():
            return True
        if mending and dice.below(3) == 0:
            return self._turn(self.sore_stage, self.sore_step, True)
        return self._fork()

    def _swap(self) -> bool:
        """Two routes that meet exchange their ends. No load changes, but who pays what does."""
        sketch, old = self.sketch, self.old
        other: Route = sketch.route(self.dice.below(sketch.size))
        meeting, meetings, parted = 0, 0, False
        alike = sketch.planes[other.kind] is sketch.planes[old.kind]
        for stage in range(min(old.arrival, other.arrival) if alike else 0):
            if old.steps.at[stage] != other.steps.at[stage]:
                if parted and sketch.board.tail[old.steps.at[stage]] == sketch.board.tail[other.steps.at[stage]]:
                    meetings += 1
                    meeting = meeting if self.dice.below(meetings) else stage
                parted = True
        if meeting:
            self.swapped.become(other, sketch.stages)
            self.new.splice(old, other, meeting)
            self.partner.splice(other, old, meeting)
            self.count = min(self.count, other.count)
        return meeting > 0

    def _fork(self) -> bool:
        """Leave a route by a step drawn from all that it passes by."""
        board, old = self.sketch.board, self.old
        planes: Planes = self.sketch.planes[old.kind]
        fork, turn, forks = 0, 0, 0
        for stage in range(old.steps.size if self.dice.below(3) == 0 else old.arrival):
            node = board.node(planes.solo.layout, board.tail[old.steps.at[stage]], stage)
            for k in range(board.first[node], board.first[node + 1]):
                step = board.steps[k]
                if step != old.steps.at[stage] and (stage >= old.arrival or planes.solo.through(step, stage) < NEVER):
                    forks += 1
                    if not self.dice.below(forks):
                        fork, turn = stage, step
        return forks > 0 and self._turn(fork, turn, fork < old.arrival and self.dice.below(6) == 0)

    def _turn(self, stage: int, step: int, selfish: bool) -> bool:
        """After a step, go on by the cheapest way, or else loosely along some route."""
        sketch, dice, new = self.sketch, self.dice, self.new
        planes: Planes = sketch.planes[self.old.kind]
        new.become(self.old, stage)
        new.steps.push(step)
        if selfish and sketch.board.head[step] != planes.solo.target:
            sketch.respond(self.old, step, stage, NEVER - 1)
            for k in range(sketch.traffic.way.size - 1, -1, -1):
                new.steps.push(sketch.traffic.way.at[k])
        guide: Route = self.old if dice.below(2) else sketch.route(dice.below(sketch.size))
        return new.steps.size <= sketch.stages and self._finish(new, guide, dice.share() * dice.share())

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
        """A step that the guide takes from here about now, or else a cheap one. Some are just any."""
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
