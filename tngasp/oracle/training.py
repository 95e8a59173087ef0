"""Finding good linear bounds, as in point-based value iteration.

A *trial* plays a punishment forwards from the start, and then adds a bound at each of its states, backwards.
"""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.randomness import Random
from tngasp.limits import COST, NEVER
from tngasp.oracle.linear_bounds import LinearBounds, NodeBounds
from tngasp.oracle.matrix_game import MatrixGame
from tngasp.oracle.policy import Label, Policy
from tngasp.tuning import (
    LONG_TRIAL,
    TRIAL_COOLINGS,
    TRIAL_ESCAPE_EVERY,
    TRIAL_ESCAPE_GROUPS,
    TRIAL_ESCAPE_WIDTH,
    TRIAL_LEAST_GAIN,
    TRIAL_OVERRUN,
)
from tngasp.unfolded.board import Board
from tngasp.unfolded.crowd_moves import CrowdMoves


class Trainer:
    """A trial depends only on its arguments and the bounds, so the same trials always give the same bounds."""

    def __init__(self, board: Board) -> None:
        self.bounds: LinearBounds
        self.origin = 0  # the deviator's place at the start,
        self.stage = 0  # which is at this stage
        self.random: Random
        self.moves = CrowdMoves(board)
        self.game = MatrixGame(self.moves)
        self.policy = Policy(board)
        self.places = Ints()  # the deviator's, in this trial
        self.crowds: list[Crowd] = [Crowd()]  # the members', at each of those
        self.longest = 0  # the most stages in this trial
        self.lengths: dict[tuple[int, int, int], int] = {}  # by start: of the way that is cheapest when crowded

    def trial(self, bounds: LinearBounds, origin: int, stage: int, others: Crowd, number: int) -> None:
        """Make a deviator's trial of some number, from 1. Where they are very long, only some are made."""
        self.bounds, self.origin, self.stage, self.crowds[0] = bounds, origin, stage, others
        self.random = Random(number * bounds.board.places + origin)
        if (start := (bounds.solo.errand, origin, stage)) not in self.lengths:
            self.lengths[start] = len(bounds.crowded.walk(origin, stage))
        self.longest = 2 * self.lengths[start] + bounds.board.last + TRIAL_OVERRUN
        made, skipped = divmod(number, 1 + self.longest // LONG_TRIAL)
        if skipped:
            return
        if made % TRIAL_ESCAPE_EVERY or others.size > TRIAL_ESCAPE_GROUPS:
            self._play_forwards()
        else:
            self._follow_escape()
        for k in range(self.places.size - 1, -1, -1):
            if k + 1 < self.places.size:
                self._back_up_other_replies(k)
            self._back_up(self.places.at[k], self.stage + k, self.crowds[k])

    def _follow_escape(self) -> None:
        """The cheapest way through the policy is one that the bounds overrate, and that the coalition leaves open."""
        bounds, start = self.bounds, self.crowds[0]
        need = min(COST, bounds.upper(self.origin, self.stage, start))
        self.policy.run(bounds, self.origin, self.stage, start, need, TRIAL_ESCAPE_WIDTH)
        label: Label | None = self.policy.escape
        self.places.size = 0
        if label is None:
            return
        self.places.zeros(label.stage - self.stage + 1)
        while len(self.crowds) < self.places.size:
            self.crowds.append(Crowd())
        while label is not None:
            self.places.at[label.stage - self.stage] = label.place
            crowd: Crowd = self.crowds[label.stage - self.stage]
            crowd.copy_from(label.crowd)
            label = label.parent

    def _play_forwards(self) -> None:
        """The deviator errs at times, so that the bounds are also good near the plays that a search will ask about."""
        bounds, moves, place = self.bounds, self.moves, self.origin
        noise = self.random.uniform() * self.random.uniform()
        self.places.size = 0
        while bounds.at(place, self.stage + self.places.size) is not None and self.places.size < self.longest:
            k, stage = self.places.size, self.stage + self.places.size
            self.places.push(place)
            if len(self.crowds) == k + 1:
                self.crowds.append(Crowd())
            self._set_up(place, stage, self.crowds[k])
            self.game.find_move()
            moves.moved(moves.hint, self.crowds[k + 1])
            place = bounds.board.head[self._noisy_reply(stage, self.crowds[k + 1], noise)]

    def _set_up(self, place: int, stage: int, crowd: Crowd) -> None:
        self.moves.offer_all(crowd, stage)
        self.game.set_up(self.bounds, place, stage, self.bounds.upper(place, stage, crowd))

    def _noisy_reply(self, stage: int, after: Crowd, noise: float) -> int:
        bounds, board, game = self.bounds, self.bounds.board, self.game
        best, least = game.reply.at[0], 1.0 * NEVER
        for row in range(game.rows):
            if game.bound.at[row] == 0:
                step = game.reply.at[row]
                cost = self.moves.charge_among(self.moves.hint, bounds.solo.errand, step, stage)
                cost += bounds.upper(board.head[step], stage + 1, after)
                value = cost * (1 + noise * self.random.uniform())
                if value < least:
                    best, least = step, value
        return best

    def _back_up_other_replies(self, k: int) -> None:
        """The replies that the trial did not take may only look dear for want of good bounds."""
        board, stage = self.bounds.board, self.stage + k
        taken = self.places.at[k + 1]
        node = board.node(self.bounds.solo.layout, self.places.at[k], stage)
        most = self.bounds.upper(self.places.at[k], stage, self.crowds[k])
        for j in range(board.first[node], board.first[node + 1]):
            if board.head[board.steps[j]] != taken and self.bounds.solo.through(board.steps[j], stage) <= most:
                self._back_up(board.head[board.steps[j]], stage + 1, self.crowds[k + 1])

    def _back_up(self, place: int, stage: int, crowd: Crowd) -> None:
        """Add the mix of a state's matrix game as a bound, if that lowers the bound at this state."""
        bounds, game = self.bounds, self.game
        node: NodeBounds | None = bounds.at(place, stage)
        if node is None:
            return
        self._set_up(place, stage, crowd)
        if game.find_mix(TRIAL_COOLINGS) < (1.0 - TRIAL_LEAST_GAIN) * bounds.lowest(node, crowd):
            bounds.start_mix()
            for row in range(game.rows):
                if game.chance.at[row]:
                    bounds.mix_in(game.reply.at[row], stage, game.bound.at[row], game.chance.at[row])
            bounds.keep_mix(node, stage)
