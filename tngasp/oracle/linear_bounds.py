"""Upper bounds on LowVal that are linear in the members' counts.

Let the deviator draw its steps at random and ignore the others. Its best reply is no worse than that, so what the
coalition can then make it pay on average bounds LowVal. With each weight under a line in the load, the members act
apart, and the bound is a *base*, plus a *harm* for each member. A mix of such bounds at the next nodes is one here.
All is in whole parts of PRECISION, rounded up, so a bad mix can cost only closeness.
"""

from tngasp.kernel.buffers import Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.limits import COST, NEVER, PRECISION
from tngasp.tuning import BOUNDS_PER_NODE, CELL_WORK, LINEAR_BOUND_CELLS, STEP_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances

# Entries are cut off here. That bounds a game in which a cost over COST counts as just over it, and a deviator who
# stays under COST in that game does so in the real one.
TOP = (COST + 1) * PRECISION
MOST_PLAYERS = NEVER // TOP  # with as many, a sum of harms could pass 64 bits
NODE_CELLS = 40  # the memory of a node, apart from its harms


class Slopes:
    """What the bounds of all errands share: a line above each weight, and the members that a bound tells apart.

    Before the stage `horizon`, a line need only hold up to the load that can gather from the start. A member *type*
    is a layout and an exit. `type_of` gives each mover's, in which a member can do all that the mover can.
    """

    def __init__(self, board: Board, horizon: int, types: list[tuple[int, int]], type_of: list[int]) -> None:
        self.memory = Memory()
        self.board = board
        self.horizon = horizon
        self.width: int = len(types) * board.places  # the number of harms in a bound
        self.spare: int = LINEAR_BOUND_CELLS if board.players < MOST_PLAYERS else 0  # cells for nodes' first bounds
        self.has_nodes = True
        self.steepest: int = NEVER // self.board.players  # a slope that could overflow a sum, and so says nothing
        # by code: which harm is that member's
        self.column = self.memory.copy([each * board.places + v for each in type_of for v in range(board.places)])
        self.layout = self.memory.copy([layout for layout, _ in types])  # by type
        self.exit = self.memory.copy([vanishes for _, vanishes in types])
        self.gathering = self.memory.cells((self.horizon + 1) * self.board.resources)  # by stage and resource: a load
        self.known = self.memory.cells((self.horizon + 1) * self.board.resources)  # likewise: the slope plus 1, or 0
        self.chords: dict[tuple[int, int], int] = {}

    def do_without_nodes(self) -> None:
        """In place of gathering, where not even one route's bounds would fit. Everyone then counts as in the way."""
        self.has_nodes, self.spare = False, 0

    def gather(self, start: int, count: int, since: int) -> None:
        """Count in some players, by their code at a stage. All must be counted before a bound is made."""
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
            board.work.add(8 * STEP_WORK * len(layer))

    def slope(self, resource: int, stage: int) -> int:
        """What each member on a resource adds to a stage there, at most."""
        board, now = self.board, min(stage, self.horizon)
        at = now * board.resources + resource
        if not self.known[at]:
            most = self.gathering[at] if self.has_nodes and now < self.horizon else board.players
            span = board.span(now)
            self.known[at] = 1 + min(min(self._chord(resource, most), TOP // span + 1) * span, self.steepest)
        return self.known[at] - 1

    def _chord(self, resource: int, most: int) -> int:
        """The least slope of a line from a weight at load 1 that stays above it up to some load."""
        board = self.board
        slope: int = self.chords.get((board.table[resource], most), -1)
        if slope < 0:
            slope = 0
            for others in range(1, most):
                rise = board.rate(resource, board.last, others + 1) - board.rate(resource, board.last, 1)
                slope = max(slope, (rise * PRECISION + others - 1) // others)
            self.chords[board.table[resource], most] = slope
        return slope


class NodeBounds:
    """The bounds of one place and stage. The first is that of the cheapest empty route, and is never replaced."""

    def __init__(self) -> None:
        self.count = 0
        self.room = 0
        self.base = Ints()
        self.harm = Ints()  # by column and bound
        self.replaced = 0  # the last bound that made way for a new one

    def widen(self, width: int, room: int) -> None:
        old, self.harm = self.harm, Ints()
        self.harm.zeros(width * room)
        for column in range(width):
            for bound in range(self.count):
                self.harm.at[column * room + bound] = old.at[column * self.room + bound]
        self.base.extend(room - self.room)
        self.room = room

    def free_index(self) -> int:
        """An index for a new bound: an empty one, or else that of the oldest trained bound."""
        if self.count < self.room:
            self.count += 1
            return self.count - 1
        self.replaced = 1 + self.replaced % (self.count - 1)
        return self.replaced


class LinearBounds:
    """The bounds of one errand. While memory lasts, only training changes them, and not the order of questions."""

    def __init__(self, slopes: Slopes, solo: Distances, crowded: Distances, errands: int) -> None:
        self.board: Board = slopes.board
        self.slopes = slopes
        self.solo = solo
        self.crowded = crowded
        self.nodes: list[NodeBounds | None] = [None] * (self._index(self.board.places, slopes.horizon) + 1)
        self.spare: int = LINEAR_BOUND_CELLS // errands  # the cells left for trained bounds
        self.mix_base = 0  # of the mix that is being made, times PRECISION, as are the next two
        self.mix_harm = Ints()  # by column: the harm from the next stage on
        self.mix_slope = Ints()  # by resource: the harm in this stage
        self.sums = Ints()
        self.sums.zeros(BOUNDS_PER_NODE)

    def _index(self, place: int, stage: int) -> int:
        return min(stage, self.slopes.horizon) * self.board.places + place if self.slopes.has_nodes else 0

    def at(self, place: int, stage: int) -> NodeBounds | None:
        """A node's bounds. The target has none, nor has a trap, nor a node for which memory is short."""
        found: NodeBounds | None = self.nodes[self._index(place, stage)]
        if found is None and self.slopes.spare > 0 and place != self.solo.target and self.solo.at(place, stage) < NEVER:
            self._add_first_bounds(place, stage)
            found = self.nodes[self._index(place, stage)]
        return found

    def _add_first_bounds(self, place: int, stage: int) -> None:
        """Give a bound to each node on the cheapest empty route from here, backwards."""
        route = Ints()
        while place != self.solo.target and self.nodes[self._index(place, stage + route.size)] is None:
            route.push(self.solo.best(place, stage + route.size))
            place = self.board.head[route.at[route.size - 1]]
        for k in range(route.size - 1, -1, -1):
            if self.slopes.spare <= 0:
                break
            node: NodeBounds = NodeBounds()
            node.widen(self.slopes.width, 1)
            self.slopes.spare -= self.slopes.width + NODE_CELLS
            self.start_mix()
            self.mix_in(route.at[k], stage + k, 0, PRECISION)
            self._store_mix(node, stage + k)
            self.nodes[self._index(self.board.tail[route.at[k]], stage + k)] = node

    def upper(self, place: int, stage: int, crowd: Crowd) -> int:
        """An upper bound on LowVal, which is whole, so parts are dropped. From EXACT up, none is known."""
        node: NodeBounds | None = self.at(place, stage)
        least = TOP if node is None else self.lowest(node, crowd)
        return min(self.crowded.at(place, stage), least // PRECISION if least < TOP else NEVER)

    def lowest(self, node: NodeBounds, crowd: Crowd) -> int:
        """The least of a node's bounds at a crowd, in parts of PRECISION."""
        sums = self.sums
        for bound in range(node.count):
            sums.at[bound] = node.base.at[bound]
        for k in range(crowd.size):
            row, count = self.slopes.column[crowd.codes.at[k]] * node.room, crowd.counts.at[k]
            for bound in range(node.count):
                sums.at[bound] += count * node.harm.at[row + bound]
        least = sums.at[0]
        for bound in range(1, node.count):
            least = min(least, sums.at[bound])
        self.board.work.add(STEP_WORK + (crowd.size + 1) * (node.count + CELL_WORK))
        return least

    def base_after(self, step: int, stage: int, bound: int) -> int:
        """The base of a step followed by a bound. Where there is none, the rest costs as if all were in the way."""
        head = self.board.head[step]
        if self.slopes.slope(self.board.resource[step], stage) == self.slopes.steepest:
            return TOP
        node: NodeBounds | None = self.nodes[self._index(head, stage + 1)]
        rest = min(self.crowded.at(head, stage + 1), COST + 1) * PRECISION if node is None else node.base.at[bound]
        return min(TOP, self.board.charge(self.solo.errand, step, stage, 1) * PRECISION + rest)

    def start_mix(self) -> None:
        self.mix_base = 0
        self.mix_harm.zeros(self.slopes.width)
        self.mix_slope.zeros(self.board.resources)

    def mix_in(self, step: int, stage: int, bound: int, chance: int) -> None:
        """Let the deviator take a step, and then follow a bound, with a chance in parts of PRECISION."""
        self.mix_base += chance * self.base_after(step, stage, bound)
        self.mix_slope.at[self.board.resource[step]] += chance * self.slopes.slope(self.board.resource[step], stage)
        node: NodeBounds | None = self.nodes[self._index(self.board.head[step], stage + 1)]
        if node is not None:
            for column in range(self.slopes.width):
                self.mix_harm.at[column] += chance * node.harm.at[column * node.room + bound]
            self.board.work.add(CELL_WORK * self.slopes.width)

    def keep_mix(self, node: NodeBounds, stage: int) -> None:
        """Add the mix, whose chances must make PRECISION, as a bound of a node, if there is room."""
        if node.count == node.room < BOUNDS_PER_NODE and self.spare > 0:
            self.spare -= node.room * self.slopes.width
            node.widen(self.slopes.width, min(2 * node.room, BOUNDS_PER_NODE))
        if node.room > 1:
            self._store_mix(node, stage)

    def _store_mix(self, node: NodeBounds, stage: int) -> None:
        """A member's harm is that of its most harmful step."""
        board, slopes, bound = self.board, self.slopes, node.free_index()
        node.base.at[bound] = (self.mix_base + PRECISION - 1) // PRECISION
        for member_type in range(slopes.width // board.places):
            row, start = member_type * board.places, board.node(slopes.layout[member_type], 0, stage)
            for place in range(board.places):
                most: int = 0
                for k in range(board.first[start + place], board.first[start + place + 1]):
                    head = board.head[board.steps[k]]
                    later = 0 if head == slopes.exit[member_type] else self.mix_harm.at[row + head]
                    most = max(most, self.mix_slope.at[board.resource[board.steps[k]]] + later)
                node.harm.at[(row + place) * node.room + bound] = min(TOP, (most + PRECISION - 1) // PRECISION)
        board.work.add(STEP_WORK * slopes.width // 2)
