"""Backward induction on sets of profiles, and the cheap bounds that go before it where play can go in circles."""

from tngasp.kernel.cells import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.limits import DONE, ENTRY_BITS, FOUND, TIRED
from tngasp.oracle.credible.layer import Layer, States
from tngasp.oracle.credible.retreat import Arcs, Retreat


class Induction:
    """Fills the earlier layer with the profiles that are consistent with some threats in the later one.

    The two may be one layer. Its list of profiles is then a queue, which starts with the states in which nobody pays.
    """

    retreat: Retreat
    earlier: Layer
    later: Layer
    profile: Crowd
    entry: int

    def __init__(self, retreat: Retreat, arcs: Arcs, threats: Ints) -> None:
        self.retreat, self.earlier, self.later = retreat, arcs.earlier, arcs.later
        self.profile, self.entry = Crowd(), 1
        self.retreat.face(arcs, threats)
        self.earlier.forget()
        self.earlier.threats = self.earlier.blank()
        states: States = States(self.earlier, retreat.meter)
        while self.earlier is self.later and states.more():
            if self.earlier.first_payer(states.state) < 0:
                self.earlier.add(states.state, 0)

    def advance(self, effort: int, room: int) -> int:
        """DONE, or TIRED after some effort, or FOUND if the earlier layer has outgrown its room."""
        retreat, until = self.retreat, self.retreat.meter.spent + effort
        while self.entry < self.later.end():
            if retreat.meter.spent > until:
                return TIRED
            entry, self.entry = self.entry, self.later.read(self.entry, self.profile)
            retreat.begin(self.profile)
            while retreat.more():
                self.earlier.add(retreat.earlier, entry)
                if self.earlier.cells() > room:
                    return FOUND
        return DONE


class Spans:
    """Bounds on what each player pays in any equilibrium from each state of the last layer.

    A joint move is ruled out if a player would leave it even at its lower bound. The other moves give the next bounds.
    """

    retreat: Retreat
    arcs: Arcs
    layer: Layer
    low: Ints
    high: Ints  # in the form of threats
    next_low: Ints
    next_high: Ints  # plus 1, or 0 until a move is found
    profile: Crowd
    states: States

    def __init__(self, retreat: Retreat, arcs: Arcs, lows: list[int], highs: list[int]) -> None:
        """The first bounds are by seat."""
        self.retreat, self.arcs, self.layer, self.profile = retreat, arcs, arcs.later, Crowd()
        layer = self.layer
        self.low, self.high, self.next_low, self.next_high = layer.blank(), layer.blank(), layer.blank(), layer.blank()
        for team in range(layer.teams):
            width = layer.first[team + 1] - layer.first[team]
            for cell in range(layer.offset[team], layer.offset[team + 1]):
                seat = layer.first[team] + (cell - layer.offset[team]) % width
                self.low.at[cell], self.high.at[cell] = lows[seat], highs[seat] << ENTRY_BITS
        self.states = States(layer, retreat.meter)
        self.retreat.face(arcs, self.high)

    def advance(self, effort: int) -> int:
        """Go on with a round: DONE at its end, or TIRED."""
        layer, state, until = self.layer, self.states.state, self.retreat.meter.spent + effort
        while self.states.more():
            self.profile.become(state)
            for group in range(state.size):
                self.profile.codes.at[group] += self.low.at[layer.cell(state, group)]
            self.retreat.begin(self.profile)
            while self.retreat.more():
                self._widen()
            if self.retreat.meter.spent > until:
                return TIRED
        return DONE

    def _widen(self) -> None:
        retreat, earlier = self.retreat, self.retreat.earlier
        for option in range(retreat.arc.size):
            if retreat.taken.at[option] and retreat.pays(option):
                code, group = retreat.code(option), 0
                while earlier.codes.at[group] != code:
                    group += 1
                cell, cost = self.layer.cell(earlier, group), self.layer.cost(earlier, group)
                self.next_low.at[cell] = min(self.next_low.at[cell], cost) if self.next_high.at[cell] else cost
                self.next_high.at[cell] = max(self.next_high.at[cell], retreat.secured(option) + 1)

    def tighten(self) -> float:
        """End a round. Return the share by which it has brought the bounds closer."""
        before, after = 0.0, 0.0
        for cell in range(self.low.size):
            before += (self.high.at[cell] >> ENTRY_BITS) - self.low.at[cell]
            if self.next_high.at[cell]:
                self.high.at[cell] = min(self.high.at[cell], self.next_high.at[cell] - 1 << ENTRY_BITS)
                self.low.at[cell] = min(
                    max(self.low.at[cell], self.next_low.at[cell]), self.high.at[cell] >> ENTRY_BITS
                )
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
