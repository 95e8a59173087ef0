"""The joint moves that lead to a profile, and that no player would leave.

Given where the others end up, a player is content to have come by few of the steps into its seat. So this lists little
more than the equilibrium moves, where going forwards would list them all.
"""

from tngasp.kernel.buffers import Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.joint_moves import JointMoves
from tngasp.limits import ENTRY_BITS, FOUND, NEVER
from tngasp.oracle.credible.layer import Layer
from tngasp.tuning import STATE_WORK
from tngasp.unfolded.board import Board


class Arcs:
    """The sensible steps from the seats of one layer to those of the next, in the order of their tails."""

    def __init__(self, stage: int, earlier: Layer, later: Layer, arcs: list[tuple[int, int, int, int, int]]) -> None:
        self.memory = Memory()
        self.stage = stage
        self.earlier = earlier
        self.later = later
        self.tail = self.memory.copy([arc[0] for arc in arcs])  # by arc
        self.head = self.memory.copy([arc[1] for arc in arcs])
        self.step = self.memory.copy([arc[2] for arc in arcs])
        self.resource = self.memory.copy([arc[3] for arc in arcs])
        self.fee = self.memory.copy([arc[4] for arc in arcs])
        self.leaving = self.memory.cells(self.earlier.first[self.earlier.teams] + 1)  # by earlier seat: its first arc
        self.entering = self.memory.cells(self.later.first[self.later.teams])  # by later seat: first arc plus 1, or 0
        self.beside = self.memory.cells(len(arcs))  # by arc: the next one with the same head, in the same way
        for k in range(len(arcs)):
            self.leaving[self.tail[k] + 1] = k + 1
            self.beside[k], self.entering[self.head[k]] = self.entering[self.head[k]], k + 1


class Predecessors(JointMoves):
    """After `begin`, each `more` gives a joint move, and in `earlier` the profile from which it is made."""

    def __init__(self, board: Board) -> None:
        super().__init__(board.work)
        self.board = board
        self.arcs: Arcs
        self.threats: Ints  # of the later layer
        self.earlier = Crowd()
        self.load = Ints()  # by resource
        self.rows = Ints()  # by group
        self.rest = Ints()  # by group: what its players pay after the move
        self.arc = Ints()  # by option
        self.beyond = Ints()  # by option: the least that a step on its resource costs under threat, apart from that
        self.forks = Ints()  # by option: whether its tail has a step on another resource

    def use(self, arcs: Arcs, threats: Ints) -> None:
        self.arcs, self.threats = arcs, threats
        self.load.zeros(self.board.resources)

    def begin(self, profile: Crowd) -> None:
        """The last listing must have run to its end, or `use` have been called since."""
        arcs, later = self.arcs, self.arcs.later
        self.clear()
        self.rows.size = self.rest.size = self.arc.size = self.beyond.size = self.forks.size = 0
        self.option = -1
        self.work.add(STATE_WORK * profile.size)
        for group in range(profile.size):
            self.rows.push(later.row(profile, group))
            self.rest.push(later.cost(profile, group))
            link = arcs.entering[profile.codes.at[group] >> later.bits]
            while link:
                self._offer(link - 1, group)
                link = arcs.beside[link - 1]
            if self.arc.size == self.first.at[group]:
                return
            self.close_group(profile.counts.at[group])
        self.rewind()

    def _offer(self, arc: int, group: int) -> None:
        """Make an arc an option, unless another from its tail is better at all loads."""
        arcs, board, tail = self.arcs, self.board, self.arcs.tail[arc]
        beyond, elsewhere, own = NEVER, NEVER, arcs.fee[arc] + self.rest.at[group]
        end = arcs.leaving[tail + 1] if arcs.earlier.paying[tail] else 0  # who does not pay is content with any step
        for other in range(arcs.leaving[tail], end):
            if arcs.resource[other] == arcs.resource[arc]:
                beyond = min(beyond, self._onward(other, group))
            else:
                full = board.rate(arcs.resource[other], arcs.stage, board.players)
                elsewhere = min(elsewhere, full + self._onward(other, group))
        if own > beyond or (elsewhere < NEVER and own + board.rate(arcs.resource[arc], arcs.stage, 1) > elsewhere):
            return
        self.add_option()
        self.arc.push(arc)
        self.beyond.push(beyond)
        self.forks.push(elsewhere < NEVER)

    def _onward(self, arc: int, group: int) -> int:
        return self.arcs.fee[arc] + (self.threats.at[self.rows.at[group] + self.arcs.head[arc]] >> ENTRY_BITS)

    def _shift(self, option: int, change: int) -> None:
        self.load.at[self.arcs.resource[self.arc.at[option]]] += change

    def _rate(self, option: int) -> int:
        resource = self.arcs.resource[self.arc.at[option]]
        return self.board.rate(resource, self.arcs.stage, self.load.at[resource])

    def pays(self, option: int) -> bool:
        return self.arcs.earlier.paying[self.arcs.tail[self.arc.at[option]]] != 0

    def cost(self, option: int) -> int:
        """What those who take an option pay from the earlier stage on."""
        if not self.pays(option):
            return 0
        return self._rate(option) + self.arcs.fee[self.arc.at[option]] + self.rest.at[self.group.at[option]]

    def secured(self, option: int) -> int:
        """The least that one of them pays by any step, if the others move as they do and then punish it."""
        arcs, arc = self.arcs, self.arc.at[option]
        least = self._rate(option) + self.beyond.at[option]
        if not self.forks.at[option]:
            return least
        for other in range(arcs.leaving[arcs.tail[arc]], arcs.leaving[arcs.tail[arc] + 1]):
            if arcs.resource[other] != arcs.resource[arc]:
                rate = self.board.rate(arcs.resource[other], arcs.stage, self.load.at[arcs.resource[other]] + 1)
                least = min(least, rate + self._onward(other, self.group.at[option]))
        return least

    def code(self, option: int) -> int:
        """The group of `earlier` that an option is taken from."""
        return self.arcs.tail[self.arc.at[option]] << self.arcs.earlier.bits | self.cost(option)

    def more(self) -> bool:
        while self.advance(NEVER) == FOUND:
            if self._nobody_leaves():
                return True
        return False

    def _nobody_leaves(self) -> bool:
        self.earlier.clear()
        for option in range(self.arc.size):
            if self.taken.at[option]:
                if self.forks.at[option] and self.cost(option) > self.secured(option):
                    return False
                self.earlier.add(self.code(option), self.taken.at[option])
        self.work.add(STATE_WORK)
        return True

    def moves(self) -> list[tuple[int, int, int, int]]:
        """The joint move in hand: an earlier code, a step, what is paid after it, and a count."""
        found = []
        for option in range(self.arc.size):
            if self.taken.at[option]:
                step, rest = self.arcs.step[self.arc.at[option]], self.rest.at[self.group.at[option]]
                found.append((self.code(option), step, rest, self.taken.at[option]))
        return found
