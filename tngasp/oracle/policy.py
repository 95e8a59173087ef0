"""Lower bounds on LowVal: the coalition keeps to one policy, and the deviator takes its cheapest way through.

The way is found stage by stage, as in a label-setting search. A *label* is a state with the least that the deviator has
paid on its way there. Where a place has too many, two are merged into their lesser payment and their common members.
That can only help the deviator. The labels with their moves are a whole punishment, which a certificate can hold.
"""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.memo import Memo
from tngasp.limits import COST, LABELS, NEVER
from tngasp.oracle.linear_bounds import LinearBounds
from tngasp.oracle.matrix_game import MatrixGame
from tngasp.oracle.minimax import Minimax, Visit
from tngasp.tuning import CELL_WORK, MEMO_CELLS, POLICY_GROUPS, STATE_WORK
from tngasp.unfolded.board import Board
from tngasp.unfolded.crowd_moves import CrowdMoves


class Label:
    def __init__(self, number: int) -> None:
        self.number = number
        self.place = 0
        self.stage = 0
        self.paid = 0
        self.estimate = 0  # `paid`, plus an upper bound on the rest
        self.crowd = Crowd()
        self.parent: Label | None = None  # the label before this one, on the way that paid least
        self.merged_into: Label | None = None
        self.moves = Ints()  # for each option taken: the members' code, their step and their count
        self.links = Ints()  # for each reply that is followed up: its step, and the next label

    def representative(self) -> "Label":
        found: Label = self
        while found.merged_into is not None:
            found = found.merged_into
        return found


class Policy:
    """The coalition plays the move of each stage's matrix game. A run depends on its arguments alone."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.moves = CrowdMoves(board)
        self.game = MatrixGame(self.moves)
        self.labels: list[Label] = []
        self.count = 0  # of the labels in use,
        self.members = 0  # and of the groups in their crowds
        self.seen = Memo(1, MEMO_CELLS // 2)
        self.least = 0  # the cheapest escape so far, or what was asked for
        self.escape: Label | None = None  # the last label on that escape
        self.current: Label | None = None  # the one being expanded
        self.scratch = Crowd()

    def run(self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd, need: int, width: int) -> int:
        """A lower bound on LowVal, of at most `need`, from at most `width` labels for each node."""
        self.count, self.members, self.least, first = 0, 0, need, 0
        self.seen.forget()
        self.escape = self.current = None
        self._reach(bounds, place, stage, crowd, 0)
        label: Label
        while first < self.count:
            layer = [(each.place, each.estimate, each.paid, each.number) for each in self.labels[first : self.count]]
            layer.sort()
            if stage <= self.board.last:  # no earlier label can have the same state
                self.seen.forget()
            first = self.count
            for label in self._merge_down(bounds, layer, width):
                if label.paid + bounds.solo.at(label.place, label.stage) < self.least and self._is_new(label):
                    self._expand(bounds, label)
            stage += 1
        return self.least

    def _reach(self, bounds: LinearBounds, place: int, stage: int, crowd: Crowd, paid: int) -> int:
        """The number of a new label, or -1 if the deviator is left alone from here."""
        alone = paid + bounds.solo.at(place, stage)
        if alone >= self.least:
            return -1
        if place == bounds.solo.target or not crowd.size or self.count == LABELS or self.members > POLICY_GROUPS:
            self.least, self.escape = alone, self.current
            return -1
        if self.count == len(self.labels):
            self.labels.append(Label(self.count))
        label: Label = self.labels[self.count]
        label.place, label.stage, label.paid, label.merged_into = place, stage, paid, None
        label.estimate = paid + min(bounds.upper(place, stage, crowd), COST)
        label.parent = self.current
        label.crowd.copy_from(crowd)
        label.moves.size = label.links.size = 0
        self.board.work.add(4 * STATE_WORK + 3 * CELL_WORK * crowd.size)
        self.count += 1
        self.members += crowd.size
        return label.number

    def _merge_down(self, bounds: LinearBounds, layer: list[tuple[int, int, int, int]], width: int) -> list[Label]:
        """The labels that are left after merging. At each place, the most hopeful for the deviator come first.

        A label joins the partner that keeps the highest estimate, unless there is room and that would be a new lowest.
        """
        kept: list[Label] = []
        first, place = 0, -1
        lowest: int = 0
        for entry in layer:
            label: Label = self.labels[entry[3]]
            if label.place != place or width == NEVER:
                first, place, lowest = len(kept), label.place, label.estimate
            partner: Label | None = None
            best: int = -1
            for k in range(first, len(kept)):
                other: Label = kept[k]
                if other.estimate > best and (estimate := self._merged_estimate(bounds, label, other)) > best:
                    partner, best = other, estimate
            if partner is None or (len(kept) - first < width and best < lowest):
                kept.append(label)
                continue
            partner.crowd.keep_common(label.crowd)
            if label.paid < partner.paid:
                partner.paid, partner.parent = label.paid, label.parent
            partner.estimate, label.merged_into = best, partner
        return kept

    def _merged_estimate(self, bounds: LinearBounds, label: Label, other: Label) -> int:
        self.scratch.copy_from(label.crowd)
        self.scratch.keep_common(other.crowd)
        self.board.work.add(2 * CELL_WORK * label.crowd.size)
        return min(label.paid, other.paid) + min(bounds.upper(label.place, label.stage, self.scratch), COST)

    def _is_new(self, label: Label) -> bool:
        """Whether no earlier label has this state at no greater payment."""
        self.seen.key.size = 0
        self.seen.key.push(min(label.stage, self.board.last) * self.board.places + label.place)
        label.crowd.append_to(self.seen.key)
        entry = self.seen.find()
        if self.seen.cells.at[entry]:
            earlier: Label = self.labels[self.seen.cells.at[entry] - 1]
            if earlier.paid <= label.paid:
                label.merged_into = earlier
                return False
        self.seen.cells.at[entry] = label.number + 1
        return True

    def _expand(self, bounds: LinearBounds, label: Label) -> None:
        board, moves, self.current = self.board, self._choose_move(bounds, label), label
        for option in range(moves.step.size):
            if moves.hint.at[option]:
                label.moves.push(moves.code.at[option])
                label.moves.push(moves.step.at[option])
                label.moves.push(moves.hint.at[option])
        moves.moved(moves.hint, self.scratch)
        node = board.node(bounds.solo.layout, label.place, label.stage)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            paid = label.paid + moves.charge_among(moves.hint, bounds.solo.errand, step, label.stage)
            if (number := self._reach(bounds, board.head[step], label.stage + 1, self.scratch, paid)) >= 0:
                label.links.push(step)
                label.links.push(number)

    def _choose_move(self, bounds: LinearBounds, label: Label) -> CrowdMoves:
        """Options whose `hint` is the coalition's move."""
        self.moves.offer_all(label.crowd, label.stage)
        self.game.set_up(bounds, label.place, label.stage, self.least - label.paid - 1)
        self.game.find_move()
        return self.moves

    def describe(self, number: int) -> tuple[int, list[tuple[int, int, int]], list[tuple[int, int]]]:
        """A label of the last run: its stage, its moves, and its links to labels that have moves."""
        label: Label = self.labels[number]
        moves, links = label.moves, []
        for k in range(0, label.links.size, 2):
            onward: Label = self.labels[label.links.at[k + 1]]
            if onward.representative().moves.size:
                links.append((label.links.at[k], onward.representative().number))
        return label.stage, [(moves.at[k], moves.at[k + 1], moves.at[k + 2]) for k in range(0, moves.size, 3)], links


class MinimaxPolicy(Policy):
    """The coalition plays a move that minimax finds. With no merging, this reaches any need that LowVal does."""

    def __init__(self, minimax: Minimax) -> None:
        super().__init__(minimax.board)
        self.minimax = minimax

    def _choose_move(self, bounds: LinearBounds, label: Label) -> CrowdMoves:
        budget = self.least - label.paid - 1
        visit: Visit = self.minimax.winning_move(bounds, label.place, label.stage, label.crowd, budget)
        for option in range(visit.step.size):
            visit.hint.at[option] = visit.taken.at[option]
        return visit
