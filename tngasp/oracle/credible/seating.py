"""Where each player can be at each stage, whatever anyone has done.

Players move apart from each other, so the states of a stage are all the ways to put each team on its own seats.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from math import comb
from typing import NamedTuple

from tngasp import limits
from tngasp.limits import NEVER, SearchLimitError
from tngasp.unfolded.network import NONE, Kind, Network, Walk


class Team(NamedTuple):
    """Alike players who begin in one place."""

    kind: Kind
    place: int
    players: list[int]


class Seat(NamedTuple):
    """A player is `paying` until it arrives or no longer can. Its place is NONE once it can make nobody pay more."""

    team: int
    place: int
    paying: bool = False


def teams_of(network: Network, places: Sequence[int] = ()) -> list[Team]:
    """The players in some places, which are their origins by default."""
    found: dict[tuple[Kind, int], list[int]] = defaultdict(list)
    for player, kind in enumerate(network.kind_of):
        found[kind, places[player] if places else kind.origin].append(player)
    return [Team(kind, place, players) for (kind, place), players in found.items()]


class Seating:
    """The seats of each stage from `first` on. The last stage stands for all later ones."""

    def __init__(self, network: Network, teams: Sequence[Team], stage: int) -> None:
        self.network, self.teams, self.first = network, teams, min(stage, network.last)
        self.stages = range(self.first, network.last + 1)
        self.roots = [self.enter(number, team.place, self.first, True) for number, team in enumerate(teams)]
        self.reached = dict(self._reach())
        self.felt = self._felt()
        self.seats = {s: sorted({self.shown(seat, s) for seat in self.reached[s]}) for s in self.stages}
        self.states = sum(map(self._states, self.seats.values()))
        # The last stage is solved before the others take any room, and needs about twice its own for a while.
        cells = [self._cells(seats) for seats in self.seats.values()]
        self._require(max(sum(cells), 2 * cells[-1]), self.states)

    def enter(self, team: int, place: int, stage: int, paying: bool) -> Seat:
        """The seat of a player in a place, if it was paying before it came there, or not."""
        network, kind = self.network, self.teams[team].kind
        if place == NONE or network.code(kind.mover, place) == NONE:
            return Seat(team, NONE)
        return Seat(team, place, paying and place != kind.target and network.solo(kind.errand).at(place, stage) < NEVER)

    def shown(self, seat: Seat, stage: int) -> Seat:
        """A seat, without its place if that no longer matters."""
        return seat if seat.paying or seat in self.felt[min(stage, self.network.last)] else Seat(seat.team, NONE)

    def steps(self, seat: Seat, stage: int) -> list[tuple[int, Seat]]:
        """Each step from a seat, and where it leads."""
        if seat.place == NONE:
            return [(NONE, seat)]
        opened = self.network.open(self.teams[seat.team].kind.layout, seat.place, stage)
        return [(s, self.enter(seat.team, self.network.steps[s].head, stage + 1, seat.paying)) for s in opened]

    def sensible(self, seat: Seat, stage: int) -> list[tuple[int, Seat]]:
        """The steps that an equilibrium can take: no paying player strands itself."""
        steps, target = self.network.steps, self.teams[seat.team].kind.target
        found = self.steps(seat, stage)
        return [(s, later) for s, later in found if later.paying or steps[s].head == target] if seat.paying else found

    def _after(self, seats: Iterable[Seat], stage: int) -> set[Seat]:
        return {later for seat in seats for _, later in self.steps(seat, stage)}

    def _reach(self) -> Iterator[tuple[int, set[Seat]]]:
        """This stops at once if the paying players alone have too many states."""
        seats, total, cells = set(self.roots), 0, 0
        for stage in self.stages:
            new = seats if stage == self.network.last else set()
            while new := self._after(new, stage) - seats:
                seats |= new
            total += len(seats) + limits.STAGE_SEATS
            self.network.count_work(30 * len(seats))
            cells += self._cells({seat if seat.paying else Seat(seat.team, NONE) for seat in seats})
            self._require(cells)
            if total > limits.SEATS:
                raise SearchLimitError("the players can be in too many places and dates to solve every subgame")
            yield stage, seats
            seats = self._after(seats, stage)

    def _felt(self) -> dict[int, set[Seat]]:
        """The seats from which a player who no longer pays can still add to the cost of one who does."""
        network, felt = self.network, dict[int, set[Seat]]()
        for stage in reversed(self.stages):
            seats, earlier = self.reached[stage], defaultdict[Seat, list[Seat]](list)
            used = {network.steps[s].resource for seat in seats if seat.paying for s, _ in self.sensible(seat, stage)}
            busy, found = set(filter(network.board.rises, used)), list[Seat]()
            bystanders = [seat for seat in seats if not seat.paying and seat.place != NONE]
            for seat in bystanders:
                for step, later in self.steps(seat, stage):
                    earlier[later].append(seat)
                    if network.steps[step].resource in busy or later in felt.get(stage + 1, ()):
                        found.append(seat)
            if stage == network.last:
                for seat in found:
                    found += earlier.pop(seat, ())
            felt[stage] = set(found)
        return felt

    def _sizes(self, seats: Collection[Seat]) -> list[tuple[int, int]]:
        """Each team's number of players and of seats."""
        widths = [0] * len(self.teams)
        for seat in seats:
            widths[seat.team] += 1
        return [(len(team.players), width) for team, width in zip(self.teams, widths)]

    def _states(self, seats: Collection[Seat]) -> int:
        """Their number, or at least NEVER."""
        found = 1
        for players, width in self._sizes(seats):
            found = min(NEVER, found * (comb(players + width - 1, players) if min(players, width) < 64 else NEVER))
        return found

    def _cells(self, seats: Collection[Seat]) -> int:
        """About the least memory that a stage takes: a threat for each seat of each state, and one profile."""
        sizes = self._sizes(seats)
        taken = sum(players * width / (players + width - 1) for players, width in sizes)
        return int(self._states(seats) * (3 + 2 * taken)) + sum(width * (players + 1) for players, width in sizes)

    def _require(self, cells: int, states: int | None = None) -> None:
        if cells > limits.SUBGAME_CELLS:
            many = f"{states:,} states, which is too many" if states and states < NEVER else "too many states"
            raise SearchLimitError(f"the game has {many} to solve every subgame in {limits.SUBGAME_MEMORY}")

    @cached_property
    def _phases(self) -> list[frozenset[Seat]]:
        """The seats at each stage in turn, until they repeat. Where nobody may wait, some never go together."""
        phases, seats, seen, total = [], frozenset(self.roots), set[frozenset[Seat]](), 0
        for stage in count(self.first):
            if seats in seen:
                break
            if (total := total + len(seats)) > 2 * limits.SEATS:
                raise SearchLimitError("the players' places take too long to repeat")
            phases.append(seats)
            if stage >= self.network.last:
                seen.add(seats)
            seats = frozenset(self._after(seats, stage))
        return phases

    @cached_property
    def _late_phases(self) -> dict[Seat, int]:
        """For each seat of the last stage, a bit for each later stage at which a player can be in it."""
        last, bits = self.network.last, defaultdict[Seat, int](int)
        for late, seats in enumerate(self._phases[last - self.first :]):
            for seat in seats:
                bits[self.shown(seat, last)] |= 1 << late
        return bits

    def occurs(self, seats: Iterable[Seat], stage: int) -> int | None:
        """The first true stage at which play can fill these seats of a stage, if there is one."""
        if stage < self.network.last:
            return stage
        bits = -1
        for seat in seats:
            bits &= self._late_phases[seat]
        return stage + (bits & -bits).bit_length() - 1 if bits else None

    def way_to(self, seat: Seat, stage: int) -> Walk:
        """Steps by which a player is in a seat at a true stage. One who is to matter no more arrives, if it can."""
        phases, walk = self._phases, list[int]()
        here = min(each for each in phases[stage - self.first] if self.shown(each, stage) == seat)
        for now in reversed(range(self.first, stage)):
            here, step = min((u, s) for u in phases[now - self.first] for s, v in self.steps(u, now) if v == here)
            if step != NONE:
                walk.append(step)
        return tuple(reversed(walk))
