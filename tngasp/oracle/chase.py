"""Lower bounds on LowVal: the coalition keeps to one policy, and the deviator takes its cheapest way through.

A *label* is a state with the least that the deviator has paid on its way there. Where a place has too many, two are
merged into their lesser payment and their common members. That can only help the deviator. The labels with their
moves are a whole punishment, which a certificate can hold.
"""

from tngasp.kernel.cells import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Meter
from tngasp.kernel.memo import Memo
from tngasp.limits import COST, FINE, NEVER
from tngasp.oracle.duel import Duel
from tngasp.oracle.minimax import Minimax, Question
from tngasp.oracle.planes import Planes
from tngasp.unfolded.board import Board
from tngasp.unfolded.options import Options

LABELS = 200_000  # in one chase
MEMO_CELLS = 1 << 23


class Label:
    number: int
    place: int
    stage: int
    paid: int
    outlook: int  # `paid`, plus an upper bound on the rest
    crowd: Crowd
    parent: "Label | None"  # the label before this one, on the way that paid least
    heir: "Label | None"  # the label that stands in for this one
    moves: Ints  # for each option taken: the members' code, their step and their count
    links: Ints  # for each reply that is followed up: its step, and the next label

    def __init__(self, number: int) -> None:
        self.number, self.crowd, self.moves, self.links = number, Crowd(), Ints(), Ints()

    def standing(self) -> "Label":
        found: Label = self
        while found.heir is not None:
            found = found.heir
        return found


class Chase:
    """The coalition plays the duel's move. A chase depends on the planes and on its arguments alone."""

    board: Board
    meter: Meter
    options: Options
    duel: Duel
    labels: list[Label]
    count: int  # of the labels in use
    seen: Memo
    least: int  # the cheapest escape so far, or what was asked for
    escape: Label | None  # the last label on that escape
    current: Label | None  # the one being expanded
    handicaps: dict[int, int]  # by node: how far its planes have been seen to overrate the coalition
    scratch: Crowd

    def __init__(self, board: Board, meter: Meter) -> None:
        self.board, self.meter, self.options, self.scratch = board, meter, Options(board, meter), Crowd()
        self.duel, self.labels, self.seen = Duel(self.options), [], Memo(1, MEMO_CELLS)
        self.handicaps = {}

    def learn(self, planes: Planes, place: int, stage: int, crowd: Crowd, need: int, width: int, tries: int) -> int:
        """The best of some runs, which stop at `need`. Each guards better the way by which the last one was escaped."""
        self.handicaps = {}
        best = self.run(planes, place, stage, crowd, need, width)
        for attempt in range(1, tries):
            label: Label | None = self.escape
            if best >= need:
                break
            while label is not None:
                handicap: int = self.handicaps.get(self._node(label.place, label.stage), 0)
                handicap += max(1, (label.outlook - self.least) * 3 // (6 + attempt)) - handicap * 3 // (6 + attempt)
                self.handicaps[self._node(label.place, label.stage)] = max(0, handicap)
                label = label.parent
            best = max(best, self.run(planes, place, stage, crowd, need, width))
        return best

    def _node(self, place: int, stage: int) -> int:
        return stage * self.board.places + place

    def run(self, planes: Planes, place: int, stage: int, crowd: Crowd, need: int, width: int) -> int:
        """A lower bound on LowVal, of at most `need`, from at most `width` labels for each node."""
        self.count, self.least, first = 0, need, 0
        self.seen.forget()
        self.escape = self.current = None
        self._reach(planes, place, stage, crowd, 0)
        label: Label
        while first < self.count:
            layer = [(each.place, each.outlook, each.paid, each.number) for each in self.labels[first : self.count]]
            layer.sort()
            first = self.count
            for label in self._thinned(planes, layer, width):
                if label.paid + planes.solo.at(label.place, label.stage) < self.least and self._is_new(label):
                    self._expand(planes, label)
        return self.least

    def _reach(self, planes: Planes, place: int, stage: int, crowd: Crowd, paid: int) -> int:
        """The number of a new label, or -1 if the deviator may as well be left alone from here."""
        alone = paid + planes.solo.at(place, stage)
        if alone >= self.least or place == planes.solo.target or not crowd.size or self.count == LABELS:
            if alone < self.least:
                self.least, self.escape = alone, self.current
            return -1
        if self.count == len(self.labels):
            self.labels.append(Label(self.count))
        label: Label = self.labels[self.count]
        label.place, label.stage, label.paid, label.heir = place, stage, paid, None
        label.outlook = paid + min(planes.ceiling(place, stage, crowd), COST)
        label.parent = self.current
        label.crowd.become(crowd)
        label.moves.size = label.links.size = 0
        self.meter.spend(400)
        self.count += 1
        return label.number

    def _thinned(self, planes: Planes, layer: list[tuple[int, int, int, int]], width: int) -> list[Label]:
        """The labels that are left after merging. At each place, the most hopeful for the deviator come first."""
        kept: list[Label] = []
        first, place = 0, -1
        lowest: int = 0
        for entry in layer:
            label: Label = self.labels[entry[3]]
            if label.place != place:
                first, place, lowest = len(kept), label.place, label.outlook
            partner: Label | None = None
            best: int = -1
            for k in range(first, len(kept) if width < NEVER else 0):
                other: Label = kept[k]
                if other.outlook > best and (outlook := self._merged(planes, label, other)) > best:
                    partner, best = other, outlook
            if partner is None or (len(kept) - first < width and best < lowest):
                kept.append(label)
            else:
                partner.crowd.keep_common(label.crowd)
                partner.parent = label.parent if label.paid < partner.paid else partner.parent
                partner.paid, partner.outlook, label.heir = min(partner.paid, label.paid), best, partner
        return kept

    def _merged(self, planes: Planes, label: Label, other: Label) -> int:
        self.scratch.become(label.crowd)
        self.scratch.keep_common(other.crowd)
        return min(label.paid, other.paid) + min(planes.ceiling(label.place, label.stage, self.scratch), COST)

    def _is_new(self, label: Label) -> bool:
        """Whether no earlier label has this state at no greater payment."""
        self.seen.key.size = 0
        self.seen.key.push(min(label.stage, self.board.last) * self.board.places + label.place)
        label.crowd.spell(self.seen.key)
        entry = self.seen.find()
        if self.seen.cells.at[entry]:
            earlier: Label = self.labels[self.seen.cells.at[entry] - 1]
            if earlier.paid <= label.paid:
                label.heir = earlier
                return False
        self.seen.cells.at[entry] = label.number + 1
        return True

    def _expand(self, planes: Planes, label: Label) -> None:
        board, options, self.current = self.board, self._move(planes, label), label
        for option in range(options.step.size):
            if options.hint.at[option]:
                label.moves.push(options.code.at[option])
                label.moves.push(options.step.at[option])
                label.moves.push(options.hint.at[option])
        options.moved(options.hint, self.scratch)
        node = board.node(planes.solo.layout, label.place, label.stage)
        for k in range(board.first[node], board.first[node + 1]):
            step = board.steps[k]
            load = 1 + options.users(options.hint, board.resource[step])
            paid = label.paid + board.charge(planes.solo.goal, step, label.stage, load)
            if (number := self._reach(planes, board.head[step], label.stage + 1, self.scratch, paid)) >= 0:
                label.links.push(step)
                label.links.push(number)

    def _move(self, planes: Planes, label: Label) -> Options:
        """Options whose `hint` is the coalition's move."""
        self.options.list_all(label.crowd, label.stage)
        self.duel.pose(planes, label.place, label.stage, self.least - label.paid - 1)
        handicap: int = 0
        for row in range(self.duel.rows if self.handicaps else 0):
            if not self.duel.plane.at[row]:
                handicap = self.handicaps.get(self._node(self.board.head[self.duel.reply.at[row]], label.stage + 1), 0)
            self.duel.base.at[row] -= handicap * FINE
        self.duel.move()
        return self.options

    def spell(self, number: int) -> tuple[int, list[tuple[int, int, int]], list[tuple[int, int]]]:
        """A label of the last chase: its stage, its moves, and its links to labels that have moves."""
        label: Label = self.labels[number]
        moves, links = label.moves, []
        for k in range(0, label.links.size, 2):
            onward: Label = self.labels[label.links.at[k + 1]]
            if onward.standing().moves.size:
                links.append((label.links.at[k], onward.standing().number))
        return label.stage, [(moves.at[k], moves.at[k + 1], moves.at[k + 2]) for k in range(0, moves.size, 3)], links


class ExactChase(Chase):
    """The coalition plays a move that minimax finds. With no merging, this reaches any need that LowVal does."""

    minimax: Minimax

    def __init__(self, minimax: Minimax) -> None:
        super().__init__(minimax.board, minimax.meter)
        self.minimax = minimax

    def _move(self, planes: Planes, label: Label) -> Options:
        budget = self.least - label.paid - 1
        question: Question = self.minimax.strong_move(planes, label.place, label.stage, label.crowd, budget)
        for option in range(question.step.size):
            question.hint.at[option] = question.taken.at[option]
        return question
