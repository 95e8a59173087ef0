"""Plays of named players: judging one against the credible threats, and unrolling an equilibrium into one."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tngasp.limits import NEVER
from tngasp.oracle.credible.seating import Seat
from tngasp.oracle.credible.subgames import Subgames
from tngasp.oracle.deviations import Escape
from tngasp.unfolded.network import NONE, Walk
from tngasp.unfolded.play import Departure, Play


class Continuation(NamedTuple):
    """One equilibrium from a stage on, with each player's seat and what it still pays."""

    stage: int
    entry: int
    seats: tuple[Seat, ...]
    costs: tuple[int, ...]


def continuation(
    subgames: Subgames, entry: int, stage: int, seats: Sequence[Seat], given: Mapping[int, int]
) -> Continuation:
    """Share a profile's costs out among the players in each seat. Those of some players are given."""
    shown = [subgames.seating.shown(seat, stage) for seat in seats]
    left: dict[Seat, list[int]] = defaultdict(list)
    for seat, cost, count in subgames.profile(entry, stage):
        left[seat] += [cost] * count
    for player, cost in given.items():
        left[shown[player]].remove(cost)
    costs = tuple(given[player] if player in given else left[seat].pop() for player, seat in enumerate(shown))
    return Continuation(stage, entry, tuple(seats), costs)


def step_on(subgames: Subgames, spot: Continuation) -> tuple[list[int], Continuation]:
    """Each player's step, and the spot that follows. One who can make nobody pay more takes its first open step."""
    seating, (moves, follower) = subgames.seating, subgames.move(spot.entry, spot.stage)
    shares: dict[tuple[Seat, int], list[tuple[int, int]]] = defaultdict(list)
    for seat, cost, step, rest, count in moves:
        shares[seat, cost] += [(step, rest)] * count
    steps, seats, costs = [], [], []
    for seat, cost in zip(spot.seats, spot.costs):
        step, rest = shares[seating.shown(seat, spot.stage), cost].pop()
        step, later = next(each for each in seating.steps(seat, spot.stage) if step in (each[0], NONE))
        steps.append(step)
        seats.append(later)
        costs.append(rest)
    return steps, Continuation(spot.stage + 1, follower, tuple(seats), tuple(costs))


def unroll(subgames: Subgames, spot: Continuation) -> list[Walk]:
    """Each player's steps from a spot, until nobody pays."""
    walks: list[list[int]] = [[] for _ in spot.seats]
    while any(seat.paying for seat in spot.seats):
        steps, spot = step_on(subgames, spot)
        for walk, step in zip(walks, steps):
            if step != NONE:
                walk.append(step)
    return list(map(tuple, walks))


def punishing(subgames: Subgames, seats: Sequence[Seat], stage: int, player: int) -> Continuation:
    """The equilibrium from some seats that is dearest for a player who pays."""
    others = Counter(subgames.seating.shown(seat, stage) for seat in seats)
    others[seats[player]] -= 1
    cost, entry = subgames.dearest(seats[player], others.items(), stage)
    return continuation(subgames, entry, stage, seats, {player: cost})


class CrediblePlay:
    """A play from the start of the game, in which everyone arrives, before the solved subgames of that game."""

    def __init__(self, subgames: Subgames, play: Play) -> None:
        self.subgames, self.seating, self.play, self.network = subgames, subgames.seating, play, play.network
        self.arrivals = {group: self.network.arrival(*group) or 0 for group in play.counts}

    def seat(self, player: int, stage: int) -> Seat:
        kind = self.network.kind_of[player]
        travelling = stage < self.arrivals[kind, self.play.walks[player]]
        return self.seating.enter(kind.number, self.play.place(player, stage), stage, travelling)

    def _seat_after(self, departure: Departure) -> Seat:
        player, stage, step, _ = departure
        return self.seating.enter(self.network.kind_of[player].number, self.network.steps[step].head, stage + 1, True)

    def value(self, departure: Departure) -> int:
        """The most that a credible punishment makes a player pay after a departure, or NEVER if it is stranded."""
        play, own, stage = self.play, self._seat_after(departure), departure.stage + 1
        if not own.paying:
            arrives = self.network.steps[departure.step].head == self.network.kind_of[departure.player].target
            return 0 if arrives else NEVER
        others = Counter({self.seating.shown(self.seat(departure.player, stage), stage): -1})
        for group, count in play.counts.items():
            others[self.seating.shown(self.seat(play.firsts[group], stage), stage)] += count
        return self.subgames.dearest(own, others.items(), stage)[0]

    def escapes(self) -> Iterator[Escape]:
        """For one player of each kind and walk, its best escape at the first stage that has one."""
        for player in self.play.distinct:
            found = (Escape(departure, self.value(departure)) for departure in self.play.departures(player))
            gains = [escape for escape in found if escape.total < self.play.cost(player)]
            if gains:
                yield min(gains, key=lambda escape: (escape.departure.stage, escape.total))

    def punished(self, departure: Departure) -> list[Walk]:
        """The whole play in which a departure that strands nobody meets its worst credible punishment."""
        player, stage, step, _ = departure
        seats = [self.seat(each, stage + 1) for each in range(self.network.size)]
        starts = [tuple(self.play.steps(each)[: stage + 1]) for each in range(self.network.size)]
        seats[player], starts[player] = self._seat_after(departure), (*starts[player][:stage], step)
        if (payer := next((each for each in (player, *range(len(seats))) if seats[each].paying), None)) is None:
            return starts
        rests = unroll(self.subgames, punishing(self.subgames, seats, stage + 1, payer))
        return [start + rest for start, rest in zip(starts, rests)]
