"""Finding good planes: play a punishment forwards from the start, then add a plane at each of its states, backwards."""

from tngasp.kernel.cells import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.effort import Dice
from tngasp.limits import COST, NEVER
from tngasp.oracle.chase import Chase, Label
from tngasp.oracle.duel import Duel
from tngasp.oracle.planes import Planes, Shelf
from tngasp.unfolded.options import Options

EVERY = 3  # passes, of which one follows an escape
WIDTH = 4  # of the chase that finds it


class Trainer:
    """Trains the planes for one deviator. The same number of passes always gives the same planes."""

    planes: Planes
    origin: int
    stage: int
    dice: Dice
    options: Options
    duel: Duel
    places: Ints  # the deviator's, in this pass
    crowds: list[Crowd]
    longest: int
    chase: Chase
    passes: int
    offered: int

    def __init__(self, planes: Planes, origin: int, stage: int, others: Crowd, seed: int) -> None:
        self.planes, self.origin, self.stage, self.crowds, self.dice = planes, origin, stage, [others], Dice(seed)
        self.options, self.places = Options(planes.board, planes.meter), Ints()
        self.duel, self.chase, self.passes = Duel(self.options), Chase(planes.board, planes.meter), 0
        self.offered = 0
        self.longest = 2 * len(planes.crowded.walk(origin, stage)) + planes.board.last + 10

    def train(self, passes: int) -> None:
        """Where a pass is very long, only some are made."""
        for _ in range(passes):
            self.offered += 1
            if self.offered % (1 + self.longest // 200):
                continue
            self.passes += 1
            if self.passes % EVERY:
                self._forwards()
            else:
                self._follow_escape()
            for k in range(self.places.size - 1, -1, -1):
                self._learn_replies(k)
                self._learn(self.places.at[k], self.stage + k, self.crowds[k])

    def _follow_escape(self) -> None:
        """A chase finds the ways that the planes do not know of, and that the coalition so leaves open."""
        planes, start = self.planes, self.crowds[0]
        self.chase.run(
            planes, self.origin, self.stage, start, min(COST, planes.ceiling(self.origin, self.stage, start)), WIDTH
        )
        label: Label | None = self.chase.escape
        self.places.zeros(0 if label is None else label.stage - self.stage + 1)
        while len(self.crowds) <= self.places.size:
            self.crowds.append(Crowd())
        later: Crowd = self.crowds[self.places.size]
        if label is not None:
            later.clear()
            for k in range(0, label.moves.size, 3):
                after = planes.board.after(label.moves.at[k], label.moves.at[k + 1])
                later.add(after, label.moves.at[k + 2] * (after >= 0))
        while label is not None:
            self.places.at[label.stage - self.stage] = label.place
            later = self.crowds[label.stage - self.stage]
            later.become(label.crowd)
            label = label.parent

    def _forwards(self) -> None:
        """Both sides stray at times, so that the planes are also good near the plays that a search will ask about."""
        planes, options, place = self.planes, self.options, self.origin
        noise, straying = self.dice.share() * self.dice.share(), self.dice.below(3) * 0.15
        self.places.size = 0
        while planes.shelf(place, self.stage + self.places.size) is not None and self.places.size < self.longest:
            k, stage = self.places.size, self.stage + self.places.size
            self.places.push(place)
            if len(self.crowds) == k + 1:
                self.crowds.append(Crowd())
            options.list_all(self.crowds[k], stage)
            self.duel.pose(planes, place, stage, planes.ceiling(place, stage, self.crowds[k]))
            self.duel.move()
            if self.dice.share() < straying:
                self._stray()
            options.moved(options.hint, self.crowds[k + 1])
            place = planes.board.head[self._reply(stage, self.crowds[k + 1], noise)]

    def _stray(self) -> None:
        options = self.options
        for option in range(options.step.size):
            group = options.group.at[option]
            other = options.first.at[group] + self.dice.below(options.first.at[group + 1] - options.first.at[group])
            if options.after.at[other] >= 0 and self.dice.below(2):
                count = self.dice.below(options.hint.at[option] + 1)
                options.hint.at[option] -= count
                options.hint.at[other] += count

    def _reply(self, stage: int, after: Crowd, noise: float) -> int:
        planes, duel = self.planes, self.duel
        best, least = duel.reply.at[0], 1.0 * NEVER
        for row in range(duel.rows):
            if not duel.plane.at[row]:
                step = duel.reply.at[row]
                load = 1 + self.options.users(self.options.hint, planes.board.resource[step])
                cost = planes.board.charge(planes.solo.goal, step, stage, load)
                value = (cost + planes.ceiling(planes.board.head[step], stage + 1, after)) * (
                    1 + noise * self.dice.share()
                )
                if value < least:
                    best, least = step, value
        return best

    def _learn_replies(self, k: int) -> None:
        """The replies that the pass did not take may only look dear for want of good planes."""
        board, stage = self.planes.board, self.stage + k
        taken = self.places.at[k + 1] if k + 1 < self.places.size else -1
        node = board.node(self.planes.solo.layout, self.places.at[k], stage)
        most = self.planes.ceiling(self.places.at[k], stage, self.crowds[k])
        for j in range(board.first[node], board.first[node + 1]):
            if board.head[board.steps[j]] != taken and self.planes.solo.through(board.steps[j], stage) <= most:
                self._learn(board.head[board.steps[j]], stage + 1, self.crowds[k + 1])

    def _learn(self, place: int, stage: int, crowd: Crowd) -> None:
        planes, duel = self.planes, self.duel
        shelf: Shelf | None = planes.shelf(place, stage)
        if shelf is None:
            return
        self.options.list_all(crowd, stage)
        duel.pose(planes, place, stage, planes.ceiling(place, stage, crowd))
        known = planes.lowest(shelf, crowd)
        if duel.mix(5) < known - known // 2000:
            planes.start_mix()
            for row in range(duel.rows):
                if duel.share.at[row]:
                    planes.mix_in(duel.reply.at[row], stage, duel.plane.at[row], duel.share.at[row])
            planes.keep_mix(shelf, stage)
