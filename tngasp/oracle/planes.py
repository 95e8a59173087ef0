"""Upper bounds on LowVal that are linear in the members' counts.

A *plane* at a node is what a deviator pays there, at most, if it goes on at random and ignores the others: a base,
plus a harm for each member. A mix of planes at the next nodes gives a plane here. All is in whole numbers, rounded
up, so whatever chose the mix can cost only closeness. docs/theory.md has the proof.
"""

from tngasp.kernel.cells import Cells, Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Meter
from tngasp.limits import COST, FINE, NEVER
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances

TOP = (COST + 1) * FINE  # entries are cut off here, so a plane says nothing of costs that clingo could not hold
PLANES = 32  # at one node
FIRST_CELLS = 1 << 24  # for the first planes of all nodes
TRAINED_CELLS = 1 << 24  # for all the others


class Lines:
    """What all goals' planes share: a line above each weight, and the members that a plane tells apart.

    Before the stage `horizon`, a line need only hold up to the load that can gather from the start. `movers` gives the
    layout and the exit of each sort of member, and `sorts` each mover's sort, which can do all that the mover can.
    """

    memory: Memory
    board: Board
    horizon: int
    width: int  # the number of harms in a plane
    spare: int  # the cells left for first planes
    steepest: int  # a slope that could overflow a sum. It makes a plane say nothing
    column: Cells  # by code
    layout: Cells  # by sort
    exit: Cells
    gathering: Cells  # by stage and resource
    slopes: Cells  # by stage and resource: the slope plus 1, or 0 until it is first needed
    chords: dict[tuple[int, int], int]

    def __init__(self, board: Board, horizon: int, movers: list[tuple[int, int]], sorts: list[int]) -> None:
        self.memory, self.board, self.horizon, self.chords = Memory(), board, horizon, {}
        self.width, self.spare = len(movers) * board.places, FIRST_CELLS if board.players < 1 << 16 else 0
        self.column = self.memory.copy([sort * board.places + v for sort in sorts for v in range(board.places)])
        self.layout = self.memory.copy([layout for layout, _ in movers])
        self.exit = self.memory.copy([vanishes for _, vanishes in movers])
        self.gathering = self.memory.cells((self.horizon + 1) * self.board.resources)
        self.slopes = self.memory.cells((self.horizon + 1) * self.board.resources)
        self.steepest = NEVER // self.board.players

    def gather(self, start: int, count: int, since: int) -> None:
        """Count in some players, by their code at a stage. All must be counted before a plane is made."""
        board, layer = self.board, {start}
        for stage in range(since, self.horizon):
            used, later = set[int](), set[int]()
            for code in layer:
                node = board.member_node(code, stage)
                for k in range(board.first[node], board.first[node + 1]):
                    used.add(board.resource[board.steps[k]])
                    later.add(board.after(code, board.steps[k]))
            for resource in used:
                self.gathering[stage * board.resources + resource] += count
            layer = later - {-1}

    def slope(self, resource: int, stage: int) -> int:
        """What each member on a resource adds to a stage there, at most."""
        board, now = self.board, min(stage, self.horizon)
        at = now * board.resources + resource
        if not self.slopes[at]:
            most = board.players if now == self.horizon else self.gathering[at]
            span = board.dates[min(now, board.last) + 1] - board.dates[min(now, board.last)]
            self.slopes[at] = 1 + min(min(self._chord(resource, most), TOP // span + 1) * span, self.steepest)
        return self.slopes[at] - 1

    def _chord(self, resource: int, most: int) -> int:
        board = self.board
        slope: int = self.chords.get((board.table[resource], most), -1)
        if slope < 0:
            slope = 0
            for others in range(1, most):
                rise = board.rate(resource, board.last, others + 1) - board.rate(resource, board.last, 1)
                slope = max(slope, (rise * FINE + others - 1) // others)
            self.chords[board.table[resource], most] = slope
        return slope


class Shelf:
    """The planes of one node. The first is that of the cheapest empty route, and is never replaced."""

    count: int
    room: int
    base: Ints
    harm: Ints  # by column and plane
    used: Ints  # when each plane last helped

    def __init__(self) -> None:
        self.count, self.room, self.base, self.harm, self.used = 0, 0, Ints(), Ints(), Ints()

    def widen(self, width: int, room: int) -> None:
        old, self.harm = self.harm, Ints()
        self.harm.zeros(width * room)
        for column in range(width):
            for plane in range(self.count):
                self.harm.at[column * room + plane] = old.at[column * self.room + plane]
        self.base.extend(room - self.room)
        self.used.extend(room - self.room)
        self.room = room

    def free_plane(self) -> int:
        """A place for a new plane: an empty one, or else that of the plane that has been idle longest."""
        if self.count < self.room:
            self.count += 1
            return self.count - 1
        idle = 1
        for plane in range(2, self.count):
            idle = plane if self.used.at[plane] < self.used.at[idle] else idle
        return idle


class Planes:
    """The planes of one goal. Only training changes what they say, so asking in another order gives the same."""

    board: Board
    lines: Lines
    meter: Meter
    solo: Distances
    crowded: Distances
    shelves: list[Shelf | None]
    spare: int
    clock: int
    base: int  # of the mix that is being made, in shares of FINE
    mix: Ints  # by column
    tick: Ints  # by resource
    sums: Ints

    def __init__(self, lines: Lines, meter: Meter, solo: Distances, crowded: Distances, goals: int) -> None:
        self.board, self.lines, self.meter, self.solo, self.crowded = lines.board, lines, meter, solo, crowded
        self.shelves = [None] * ((lines.horizon + 1) * self.board.places)
        self.spare, self.clock = TRAINED_CELLS // goals, 0
        self.mix, self.tick, self.sums = Ints(), Ints(), Ints()
        self.sums.zeros(PLANES)

    def _node(self, place: int, stage: int) -> int:
        return min(stage, self.lines.horizon) * self.board.places + place

    def shelf(self, place: int, stage: int) -> Shelf | None:
        """A node's planes. The target has none, nor has a trap, nor a node for which memory is short."""
        found: Shelf | None = self.shelves[self._node(place, stage)]
        if found is None and self.lines.spare > 0 and place != self.solo.target and self.solo.at(place, stage) < NEVER:
            self._first_planes(place, stage)
            found = self.shelves[self._node(place, stage)]
        return found

    def _first_planes(self, place: int, stage: int) -> None:
        route = Ints()
        while place != self.solo.target and self.shelves[self._node(place, stage + route.size)] is None:
            route.push(self.solo.best(place, stage + route.size))
            place = self.board.head[route.at[route.size - 1]]
        for k in range(route.size - 1, -1, -1):
            if self.lines.spare <= 0:
                break
            shelf: Shelf = Shelf()
            shelf.widen(self.lines.width, 1)
            self.lines.spare -= self.lines.width + 40
            self.start_mix()
            self.mix_in(route.at[k], stage + k, 0, FINE)
            self._finish(shelf, stage + k)
            self.shelves[self._node(self.board.tail[route.at[k]], stage + k)] = shelf

    def ceiling(self, place: int, stage: int, crowd: Crowd) -> int:
        """An upper bound on LowVal."""
        shelf: Shelf | None = self.shelf(place, stage)
        least = TOP if shelf is None else self.lowest(shelf, crowd)
        return min(self.crowded.at(place, stage), least // FINE if least < TOP else NEVER)

    def lowest(self, shelf: Shelf, crowd: Crowd) -> int:
        """The least of a shelf's planes at a crowd, in parts of FINE."""
        sums = self.sums
        for plane in range(shelf.count):
            sums.at[plane] = shelf.base.at[plane]
        for k in range(crowd.size):
            row, count = self.lines.column[crowd.codes.at[k]] * shelf.room, crowd.counts.at[k]
            for plane in range(shelf.count):
                sums.at[plane] += count * shelf.harm.at[row + plane]
        least = sums.at[0]
        for plane in range(1, shelf.count):
            least = min(least, sums.at[plane])
        self.meter.spend(20 + (crowd.size + 1) * (shelf.count + 3))
        return least

    def base_by(self, step: int, stage: int, plane: int) -> int:
        """The base of a step followed by a plane. Where there is none, the rest costs as if all were in the way."""
        head = self.board.head[step]
        if self.lines.slope(self.board.resource[step], stage) == self.lines.steepest:
            return TOP
        shelf: Shelf | None = self.shelves[self._node(head, stage + 1)]
        rest = min(self.crowded.at(head, stage + 1), COST + 1) * FINE if shelf is None else shelf.base.at[plane]
        return min(TOP, self.board.charge(self.solo.goal, step, stage, 1) * FINE + rest)

    def start_mix(self) -> None:
        self.base = 0
        self.mix.zeros(self.lines.width)
        self.tick.zeros(self.board.resources)

    def mix_in(self, step: int, stage: int, plane: int, share: int) -> None:
        """Let the deviator take a step, and then follow a plane, with a chance of `share` in FINE."""
        self.base += share * self.base_by(step, stage, plane)
        self.tick.at[self.board.resource[step]] += share * self.lines.slope(self.board.resource[step], stage)
        shelf: Shelf | None = self.shelves[self._node(self.board.head[step], stage + 1)]
        if shelf is not None:
            self.clock += 1
            shelf.used.at[plane] = self.clock if plane else 0
            for column in range(self.lines.width):
                self.mix.at[column] += share * shelf.harm.at[column * shelf.room + plane]
            self.meter.spend(2 * self.lines.width)

    def keep_mix(self, shelf: Shelf, stage: int) -> None:
        """Add the mix, whose shares must make FINE, as a plane of a node, if there is room."""
        if shelf.count == shelf.room < PLANES and self.spare > 0:
            self.spare -= shelf.room * self.lines.width
            shelf.widen(self.lines.width, 2 * shelf.room)
        if shelf.room > 1:
            self._finish(shelf, stage)

    def _finish(self, shelf: Shelf, stage: int) -> None:
        """Each member takes the step that harms the mix most."""
        board, lines, plane = self.board, self.lines, shelf.free_plane()
        shelf.base.at[plane], shelf.used.at[plane] = (self.base + FINE - 1) // FINE, self.clock
        for sort in range(lines.width // board.places):
            row, start = sort * board.places, board.node(lines.layout[sort], 0, stage)
            for place in range(board.places):
                most: int = 0
                for k in range(board.first[start + place], board.first[start + place + 1]):
                    head = board.head[board.steps[k]]
                    later = 0 if head == lines.exit[sort] else self.mix.at[row + head]
                    most = max(most, self.tick.at[board.resource[board.steps[k]]] + later)
                shelf.harm.at[(row + place) * shelf.room + plane] = min(TOP, (most + FINE - 1) // FINE)
        self.meter.spend(10 * lines.width)
