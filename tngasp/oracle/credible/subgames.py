"""Every subgame that can follow from one position, solved from the last stage back."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from tngasp import limits, tuning
from tngasp.kernel import compiled
from tngasp.kernel.buffers import Ints
from tngasp.kernel.crowd import Crowd
from tngasp.limits import COST, FOUND, NEVER, PAUSED, SearchLimitError
from tngasp.oracle.credible.induction import Induction, Intervals, lowered
from tngasp.oracle.credible.layer import Layer, States
from tngasp.oracle.credible.predecessors import Arcs, Predecessors
from tngasp.oracle.credible.seating import Seat, Seating, teams_of
from tngasp.unfolded.network import NONE, Network

CODE_BITS = 41  # of a seat with a cost, as a memo can hold it

Profile = list[tuple[Seat, int, int]]
"""Seats, each with what some players in it still pay, and their number."""


class Void(NamedTuple):
    """A state that play can reach at a stage, and whose subgame has no perfect equilibrium."""

    stage: int
    profile: Profile


class Subgames:
    """Run `solve` first. Unless it finds a `void`, every state then has its profiles and its credible threats."""

    def __init__(self, network: Network, places: Sequence[int] = (), stage: int = 0) -> None:
        self.network, self.teams, self.stage = network, teams_of(network, places), stage
        self.predecessors = Predecessors(network.board)
        self.layers: dict[int, Layer] = {}
        self.arcs: dict[int, Arcs] = {}
        self.void: Void | None = None
        self.solved = False
        self._room = limits.SUBGAME_CELLS if compiled() else limits.SUBGAME_CELLS // 5  # a list takes more memory
        self._steps = self._stages()
        self._failure: BaseException | None = None

    @cached_property
    def seating(self) -> Seating:
        return Seating(self.network, self.teams, self.stage)

    def solve(self) -> Iterator[None]:
        """Work by turns. Several searches may wait for this at once, and each meets the same limit."""
        while not self.solved:
            if self._failure:
                raise self._failure
            try:
                self.solved = next(self._steps, True) is True
            except Exception as error:
                self._failure = error
                self.layers.clear()
                self.arcs.clear()
                raise
            yield None

    def finish(self) -> "Subgames":
        for _ in self.solve():
            pass
        return self

    def _stages(self) -> Iterator[None]:
        seating, sizes = self.seating, [len(team.players) for team in self.teams]
        for stage in reversed(seating.stages):
            self.network.count_work(20 * len(seating.seats[stage]))
            layer = self.layers[stage] = Layer(sizes, list(seating.seats[stage]), self._bits)
            arcs = self.arcs[stage] = Arcs(stage, layer, self.layer(stage + 1), list(self._arcs(stage)))
            if stage == self.network.last:
                yield from self._settle(arcs)
            else:
                yield from self._induce(arcs, arcs.later.threats)
            if self.void:
                return
            layer.seal()
            self._room -= layer.cells()

    def _span(self, seat: Seat, stage: int) -> tuple[int, int]:
        """What a player pays at best with nobody, and with everybody, in its way."""
        network, errand = self.network, self.teams[seat.team].kind.errand
        ends = network.solo(errand), network.crowded(errand)
        return (ends[0].at(seat.place, stage), ends[1].at(seat.place, stage)) if seat.paying else (0, 0)

    @cached_property
    def _bits(self) -> int:
        """Enough for any cost in a profile, since a player can secure its cost with everybody in its way."""
        seats = self.seating.seats
        most = max(self._span(seat, stage)[1] for stage in seats for seat in seats[stage])
        if most >= COST or max(map(len, seats.values())) << most.bit_length() > 1 << CODE_BITS:
            raise SearchLimitError("the costs in some subgame are too large. Scale the weights down")
        return most.bit_length()

    @cached_property
    def _numbers(self) -> dict[int, dict[Seat, int]]:
        return {stage: {seat: k for k, seat in enumerate(seats)} for stage, seats in self.seating.seats.items()}

    def _arcs(self, stage: int) -> Iterator[tuple[int, int, int, int, int]]:
        network, seating, numbers = self.network, self.seating, self._numbers[min(stage + 1, self.network.last)]
        for tail, seat in enumerate(seating.seats[stage]):
            for step, later in seating.sensible(seat, stage):
                resource = network.nowhere if step == NONE else network.steps[step].resource
                fee = network.board.fee(self.teams[seat.team].kind.errand, step, stage) if seat.paying else 0
                yield tail, numbers[seating.shown(later, stage + 1)], step, resource, fee

    def _settle(self, arcs: Arcs) -> Iterator[None]:
        """Play can circle here. Threats start over every equilibrium's costs, so none is lost, and then fall."""
        lows, highs = zip(*(self._span(seat, arcs.stage) for seat in self.seating.seats[arcs.stage]))
        intervals, gain = Intervals(self.predecessors, arcs, list(lows), list(highs)), 1.0
        while gain > tuning.SUBGAME_INTERVAL_GAIN:
            while intervals.advance(tuning.SLICE) == PAUSED:
                yield None
            gain = intervals.tighten()
        threats = intervals.high
        del intervals
        while True:
            yield from self._induce(arcs, threats)
            if self.void or not lowered(threats, arcs.later.threats):
                return
            threats = arcs.later.threats

    def _induce(self, arcs: Arcs, threats: Ints) -> Iterator[None]:
        induction = Induction(self.predecessors, arcs, threats)
        while (found := induction.advance(tuning.SLICE, self._room)) == PAUSED:
            yield None
        if found == FOUND:
            raise SearchLimitError(
                f"the game's {self.seating.states:,} states have too many equilibria to hold in {limits.SUBGAME_MEMORY}"
            )
        self.void = min(self._voids(arcs.stage), key=_simplicity, default=None)
        yield None

    def _voids(self, stage: int) -> Iterator[Void]:
        """Some of them. A state that play cannot reach does not count, nor bear on one that it can reach."""
        states, found = States(self.layers[stage], self.predecessors.work), 0
        while found < tuning.VOIDS_COMPARED and states.more_void():
            profile = self._described(states.state, stage)
            if (true := self.seating.occurs((seat for seat, _, _ in profile), stage)) is not None:
                found += 1
                yield Void(true, profile)

    def layer(self, stage: int) -> Layer:
        return self.layers[min(stage, self.network.last)]

    def _described(self, crowd: Crowd, stage: int) -> Profile:
        return [(*self._decoded(code, stage), count) for code, count in crowd.groups()]

    def _decoded(self, code: int, stage: int) -> tuple[Seat, int]:
        number, cost = divmod(code, 1 << self._bits)
        return self.seating.seats[min(stage, self.network.last)][number], cost

    def profile(self, entry: int, stage: int) -> Profile:
        self.layer(stage).read(entry, crowd := Crowd())
        return self._described(crowd, stage)

    @cached_property
    def _first_state(self) -> Counter[Seat]:
        seating = self.seating
        return Counter({seating.shown(s, seating.first): len(self.teams[s.team].players) for s in seating.roots})

    def first_entries(self) -> Iterator[int]:
        """Those of the profiles of the first position. Its stage has others too, if it is the last."""
        entry, crowd, layer = 1, Crowd(), self.layer(self.stage)
        while entry < layer.end():
            following = layer.read(entry, crowd)
            if all(seat in self._first_state for seat, _, _ in self._described(crowd, self.stage)):
                yield entry
            entry = following

    def dearest(self, seat: Seat, others: Iterable[tuple[Seat, int]], stage: int) -> tuple[int, int]:
        """The worst credible punishment of a paying player: what it still pays, and the entry of that equilibrium."""
        numbers = self._numbers[min(stage, self.network.last)]
        state = Crowd((numbers[each] << self._bits, count) for each, count in [(seat, 1), *others])
        return self.layer(stage).dearest(state, [code >> self._bits for code, _ in state.groups()].index(numbers[seat]))

    def threat(self, player: int) -> int:
        """A player's worst credible punishment in the first position, or NEVER if it cannot arrive."""
        seating, (own,) = self.seating, [k for k, team in enumerate(self.teams) if player in team.players]
        if not seating.roots[own].paying:
            return 0 if self.teams[own].place == self.teams[own].kind.target else NEVER
        others = self._first_state - Counter([seating.roots[own]])
        return self.dearest(seating.roots[own], others.items(), seating.first)[0]

    def move(self, entry: int, stage: int) -> tuple[list[tuple[Seat, int, int, int, int]], int]:
        """The joint move of a profile in which someone pays, and the entry of the profile that follows.

        The move has seats, each with a cost before, a step, the cost after, and the number who take it.
        """
        arcs, predecessors = self.arcs[min(stage, self.network.last)], self.predecessors
        arcs.earlier.read(entry, wanted := Crowd())
        arcs.later.read(follower := arcs.earlier.follower(entry), later := Crowd())
        predecessors.use(arcs, arcs.later.threats)
        predecessors.begin(later)
        while predecessors.more():
            if predecessors.earlier.groups() == wanted.groups():
                moves = [(*self._decoded(code, stage), step, rest, k) for code, step, rest, k in predecessors.moves()]
                return moves, follower
        raise AssertionError("a profile does not lead to its follower")


def _simplicity(void: Void) -> tuple[int, int]:
    """The subgame that is easiest to read has the fewest players who matter, and comes soonest."""
    return sum(count for seat, _, count in void.profile if seat.place != NONE), void.stage
