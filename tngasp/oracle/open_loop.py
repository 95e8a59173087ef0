"""Lower bounds on LowVal from an *open-loop* punishment: each member keeps to one route, whatever the deviator does.

The deviator then pays its cheapest way through fixed loads, so nothing is lost by merging its histories. Where it has
many nearly equal routes, as on a timetable, that is worth more than a `policy` gains by following it.

The routes are found greedily. The members go in batches, and each takes the route that does most harm to a deviator who
picks among its nearly cheapest ways. Floats only guide that choice: the bound is a shortest path in whole numbers.
"""

from tngasp.kernel.buffers import Floats, Ints
from tngasp.kernel.crowd import Crowd
from tngasp.oracle.escape_routes import EscapeRoutes
from tngasp.tuning import (
    CELL_WORK,
    OPEN_LOOP_BATCHES,
    OPEN_LOOP_CELLS,
    OPEN_LOOP_FIRST_STAGES,
    OPEN_LOOP_STRETCH,
    OPEN_LOOP_WARMTH,
    STEP_WORK,
)
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances


class OpenLoop:
    """A run depends on its state alone, and a greater need only makes it go on for longer."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.escapes = EscapeRoutes(board)
        self.longest: int = max(1, OPEN_LOOP_CELLS // (board.places + board.resources))  # in stages
        self.moves = Ints()  # of the last run: a stage, a code, a step and a count for each
        self.reward = Floats()  # by slot: the harm of a batch there
        self.harm = Floats()  # by stage and place: the most that a member can do from there on,
        self.layout = 0  # if it has this layout

    def run(self, solo: Distances, place: int, stage: int, crowd: Crowd, need: int) -> int:
        """A lower bound on LowVal, of at most `need`. The deviator must be able to arrive."""
        best: int = min(need, solo.at(place, stage))
        if best == need or place == solo.target or crowd.size == 0:
            return best
        stages: int = OPEN_LOOP_STRETCH * (len(solo.walk(place, stage)) + 1)
        stages = max(stages, min(self.board.last - stage, OPEN_LOOP_FIRST_STAGES))
        while True:
            self.escapes.unfold(solo, place, stage, min(stages, self.longest))
            found = self._punish(crowd, need)
            if found == need or found <= best or stages >= self.longest or not self.escapes.outlasts(solo.target):
                return max(best, found)
            best, stages = found, 2 * stages  # the deviator sat the punishment out

    def _punish(self, crowd: Crowd, need: int) -> int:
        """Each batch has an even share of every group."""
        escapes, members = self.escapes, 0
        for group in range(crowd.size):
            members += crowd.counts.at[group]
        batches = min(members, OPEN_LOOP_BATCHES)
        self.moves.size = 0
        self.harm.zeros((escapes.stages + 1) * self.board.places)
        least = escapes.cheapest()
        for batch in range(batches):
            self._set_rewards(1.0 * least, members // batches)
            before = 0
            for group in range(crowd.size):
                after = before + crowd.counts.at[group]
                if count := (after + batch) // batches - (before + batch) // batches:
                    self._send(crowd.codes.at[group], count)
                before = after
            least = escapes.cheapest()
            if least >= need:
                return need
        return least

    def _set_rewards(self, least: float, size: int) -> None:
        board, escapes = self.board, self.escapes
        escapes.spread(OPEN_LOOP_WARMTH * (least + 1.0))
        self.reward.zeros(escapes.rates.size)
        self.layout = -1
        for slot in range(escapes.rates.size):
            if escapes.chance.at[slot] > 0.0:
                resource, stage = slot % board.resources, escapes.start + slot // board.resources
                rise = board.rate(resource, stage, 1 + escapes.loads.at[slot] + size) - escapes.rates.at[slot]
                self.reward.at[slot] = escapes.chance.at[slot] * rise

    def _find_harms(self, layout: int) -> None:
        """A longest path for all members of a layout at once. It ignores where each of them would vanish."""
        board, escapes = self.board, self.escapes
        self.layout = layout
        for k in range(escapes.stages - 1, -1, -1):
            start, row, later = board.node(layout, 0, escapes.start + k), k * board.resources, (k + 1) * board.places
            for place in range(board.places):
                most = 0.0
                for j in range(board.first[start + place], board.first[start + place + 1]):
                    step = board.steps[j]
                    harm = self.reward.at[row + board.resource[step]] + self.harm.at[later + board.head[step]]
                    most = max(most, harm)
                self.harm.at[k * board.places + place] = most
            board.work.add(CELL_WORK * (board.first[start + board.places] - board.first[start]))

    def _send(self, code: int, count: int) -> None:
        """Some alike members take a most harmful route, for as long as they can do any harm."""
        board, escapes, k = self.board, self.escapes, 0
        if board.mover_layout[code // board.places] != self.layout:
            self._find_harms(board.mover_layout[code // board.places])
        place, vanishes = code % board.places, board.exit[code // board.places]
        row = code - place
        while place != vanishes and self.harm.at[k * board.places + place] > 0.0:
            step = self._most_harmful_step(place, k, vanishes)
            escapes.add_load(board.resource[step], escapes.start + k, count)
            at = self.moves.extend(4)
            self.moves.at[at], self.moves.at[at + 1] = escapes.start + k, row + place
            self.moves.at[at + 2], self.moves.at[at + 3] = step, count
            place, k = board.head[step], k + 1
        board.work.add(STEP_WORK * k // 2)

    def _most_harmful_step(self, place: int, k: int, vanishes: int) -> int:
        board = self.board
        node, best, most = board.node(self.layout, place, self.escapes.start + k), 0, -1.0
        for j in range(board.first[node], board.first[node + 1]):
            step = board.steps[j]
            harm = self.reward.at[k * board.resources + board.resource[step]]
            if board.head[step] != vanishes:
                harm += self.harm.at[(k + 1) * board.places + board.head[step]]
            if harm > most:
                best, most = step, harm
        return best

    def labels(self, solo: Distances, need: int) -> list[tuple[int, list[tuple[int, int, int]], dict[int, int]]]:
        """The last run, which has reached a need, as a label for each node at which the deviator is still followed."""
        escapes, orders = self.escapes, self._orders()
        numbers = escapes.followed(solo, need, max(orders))
        return [
            (escapes.stage.at[node], orders[escapes.stage.at[node]], escapes.links(node, numbers)) for node in numbers
        ]

    def _orders(self) -> dict[int, list[tuple[int, int, int]]]:
        """The last run's moves by stage: a code, a step, and how many members of that code take it."""
        counts: dict[tuple[int, int, int], int] = {}
        for at in range(0, self.moves.size, 4):
            order = self.moves.at[at], self.moves.at[at + 1], self.moves.at[at + 2]
            counts[order] = counts.get(order, 0) + self.moves.at[at + 3]
        found: dict[int, list[tuple[int, int, int]]] = {}
        for (stage, code, step), count in sorted(counts.items()):
            found.setdefault(stage, []).append((code, step, count))
        return found
