"""Backward induction on sets of profiles, and the cheap bounds that go before it where play can go in circles."""

from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.limits import DONE, ENTRY_BITS, FOUND, PAUSED
from tngasp.oracle.credible.layer import Layer, States
from tngasp.oracle.credible.predecessors import Arcs, Predecessors


class Induction:
    """Fills the earlier layer with the profiles that are consistent with some threats in the later one.

    The two may be one layer. Its list of profiles is then a queue, which starts with the states in which nobody pays.
    """

    def __init__(self, predecessors: Predecessors, arcs: Arcs, threats: Ints) -> None:
        self.predecessors = predecessors
        self.earlier: Layer = arcs.earlier
        self.later: Layer = arcs.later
        self.profile = Crowd()
        self.entry = 1
        self.predecessors.use(arcs, threats)
        self.earlier.forget()
        self.earlier.threats = self.earlier.blank()
        states: States = States(self.earlier, predecessors.work)
        while self.earlier is self.later and states.more():
            if self.earlier.first_payer(states.state) < 0:
                self.earlier.add(states.state, 0)

    def advance(self, work: int, room: int) -> int:
        """DONE, or PAUSED after some work, or FOUND if the earlier layer has outgrown its room."""
        predecessors, until = self.predecessors, self.predecessors.work.spent + work
        while self.entry < self.later.end():
            if predecessors.work.spent > until:
                return PAUSED
            entry, self.entry = self.entry, self.later.read(self.entry, self.profile)
            predecessors.begin(self.profile)
            while predecessors.more():
                self.earlier.add(predecessors.earlier, entry)
                if self.earlier.cells() > room:
                    return FOUND
        return DONE


class Intervals:
    """Bounds on what each player pays in any equilibrium from each state of the last layer.

    A joint move is ruled out if a player would leave it even at its lower bound. The other moves give the next bounds.
    """

    def __init__(self, predecessors: Predecessors, arcs: Arcs, lows: list[int], highs: list[int]) -> None:
        """The first bounds are by seat."""
        self.predecessors = predecessors
        self.layer: Layer = arcs.later
        self.profile = Crowd()
        layer = self.layer
        self.low: Ints = layer.blank()
        self.high: Ints = layer.blank()  # in the form of threats
        self.next_low: Ints = layer.blank()
        self.next_high: Ints = layer.blank()  # plus 1, or 0 until a move is found
        for team in range(layer.teams):
            width = layer.first[team + 1] - layer.first[team]
            for cell in range(layer.offset[team], layer.offset[team + 1]):
                seat = layer.first[team] + (cell - layer.offset[team]) % width
                self.low.at[cell], self.high.at[cell] = lows[seat], highs[seat] << ENTRY_BITS
        self.states = States(layer, predecessors.work)
        self.predecessors.use(arcs, self.high)

    def advance(self, work: int) -> int:
        """Go on with a round: DONE at its end, or PAUSED."""
        layer, state, until = self.layer, self.states.state, self.predecessors.work.spent + work
        while self.states.more():
            self.profile.copy_from(state)
            for group in range(state.size):
                self.profile.codes.at[group] += self.low.at[layer.cell(state, group)]
            self.predecessors.begin(self.profile)
            while self.predecessors.more():
                self._widen()
            if self.predecessors.work.spent > until:
                return PAUSED
        return DONE

    def _widen(self) -> None:
        predecessors, earlier = self.predecessors, self.predecessors.earlier
        for option in range(predecessors.arc.size):
            if predecessors.taken.at[option] and predecessors.pays(option):
                code, group = predecessors.code(option), 0
                while earlier.codes.at[group] != code:
                    group += 1
                cell, cost = self.layer.cell(earlier, group), self.layer.cost(earlier, group)
                self.next_low.at[cell] = min(self.next_low.at[cell], cost) if self.next_high.at[cell] else cost
                self.next_high.at[cell] = max(self.next_high.at[cell], predecessors.secured(option) + 1)

    def tighten(self) -> float:
        """End a round. Return the share by which it has brought the bounds closer."""
        before, after = 0.0, 0.0
        for cell in range(self.low.size):
            before += (self.high.at[cell] >> ENTRY_BITS) - self.low.at[cell]
            if self.next_high.at[cell]:
                high = min(self.high.at[cell] >> ENTRY_BITS, self.next_high.at[cell] - 1)
                self.high.at[cell] = high << ENTRY_BITS
                self.low.at[cell] = min(max(self.low.at[cell], self.next_low.at[cell]), high)
            after += (self.high.at[cell] >> ENTRY_BITS) - self.low.at[cell]
            self.next_high.at[cell] = 0
        self.states.rewind()
        return 1 - after / before if before else 0.0


def lowered(before: Ints, after: Ints) -> bool:
    """Whether any threat has fallen."""
    cell: int = 0
    while cell < before.size and before.at[cell] >> ENTRY_BITS == after.at[cell] >> ENTRY_BITS:
        cell += 1
    return cell < before.size
