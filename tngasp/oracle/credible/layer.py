"""The states of one stage, numbered without gaps, and what is known of their subgames.

A *profile* is a state with what each player still pays in one equilibrium from there. It is a crowd whose codes are
`seat << bits | cost`. A state is a profile in which every cost is 0.
"""

from tngasp.kernel.buffers import Cells, Ints, Memory
from tngasp.kernel.crowd import Crowd
from tngasp.kernel.joint_moves import JointMoves
from tngasp.kernel.memo import Memo
from tngasp.kernel.work import WorkCounter
from tngasp.limits import ENTRY_BITS, FOUND, NEVER


class Layer:
    """`threats[row + seat]` is a player's dearest cost in a seat, shifted by ENTRY_BITS, plus a profile that has it.

    The row depends on the others alone, so all that one player can reach by a step off the play lies side by side.
    """

    def __init__(self, sizes: list[int], seats: list[tuple[int, int, bool]], bits: int) -> None:
        self.memory = Memory()
        self.bits = bits
        self.teams: int = len(sizes)
        self.sizes = self.memory.copy(sizes)  # by team: its players
        self.first = self.memory.cells(self.teams + 1)  # by team: its first seat
        self.offset = self.memory.cells(self.teams + 1)  # by team: where its rows start, and then their end
        self.table = self.memory.cells(len(seats) + 1)  # by seat: where its part of `ways` starts
        self.ways: Cells  # the ways to put 0, 1, 2, ... players on a seat and the earlier ones of its team
        self.threats: Ints
        self.profiles: Memo  # each with the entry of the profile that follows it in its equilibrium
        self.team = self.memory.copy([seat[0] for seat in seats])  # by seat
        self.paying = self.memory.copy([seat[2] for seat in seats])
        for k in range(len(seats)):
            self.first[self.team[k] + 1] = k + 1
        self._count_ways(len(seats))
        self._place_rows()
        self.forget()

    def _count_ways(self, seats: int) -> None:
        for seat in range(seats):
            self.table[seat + 1] = self.table[seat] + self.sizes[self.team[seat]] + 1
        self.ways = self.memory.cells(self.table[seats])
        for seat in range(seats):
            at = self.table[seat]
            for k in range(self.table[seat + 1] - at):
                edge: bool = k == 0 or seat == self.first[self.team[seat]]
                self.ways[at + k] = 1 if edge else self.ways[at + k - 1] + self.ways[self.table[seat - 1] + k]

    def _place_rows(self) -> None:
        states: int = 1
        for team in range(self.teams):
            states *= self._spreads(team, self.sizes[team])
        for team in range(self.teams):
            rows = states // self._spreads(team, self.sizes[team]) * self._spreads(team, self.sizes[team] - 1)
            self.offset[team + 1] = self.offset[team] + rows * (self.first[team + 1] - self.first[team])

    def _spreads(self, team: int, players: int) -> int:
        return self.ways[self.table[self.first[team + 1] - 1] + players]

    def blank(self) -> Ints:
        """A table in the shape of `threats`."""
        found: Ints = Ints()
        found.zeros(self.offset[self.teams])
        return found

    def forget(self) -> None:
        self.threats, self.profiles = Ints(), Memo(1, NEVER)

    def seal(self) -> None:
        """No profile will be added, so the memo's index can go."""
        self.profiles.slots = Ints()

    def cells(self) -> int:
        return self.threats.size + self.profiles.cells.size + self.profiles.slots.size

    def row(self, profile: Crowd, group: int) -> int:
        """The row for one member of a group: the rank of all the others, in the combinatorial number system."""
        rank: int = 0
        k: int = 0
        for team in range(self.teams):
            part: int = 0
            seated: int = 0
            while k < profile.size and profile.codes.at[k] >> self.bits < self.first[team + 1]:
                at = self.table[profile.codes.at[k] >> self.bits] + seated
                count: int = profile.counts.at[k] - 1 if k == group else profile.counts.at[k]
                part += self.ways[at + count] - self.ways[at]
                seated += count
                k += 1
            rank = rank * self._spreads(team, seated) + part
        own = self.team[profile.codes.at[group] >> self.bits]
        return self.offset[own] + rank * (self.first[own + 1] - self.first[own]) - self.first[own]

    def cell(self, profile: Crowd, group: int) -> int:
        """Where a group's own threat is."""
        return self.row(profile, group) + (profile.codes.at[group] >> self.bits)

    def pays(self, profile: Crowd, group: int) -> bool:
        return self.paying[profile.codes.at[group] >> self.bits] != 0

    def first_payer(self, profile: Crowd) -> int:
        """The first group that pays, or -1."""
        for group in range(profile.size):
            if self.pays(profile, group):
                return group
        return -1

    def cost(self, profile: Crowd, group: int) -> int:
        return profile.codes.at[group] - (profile.codes.at[group] >> self.bits << self.bits)

    def add(self, profile: Crowd, follower: int) -> None:
        """Record a profile, unless it is known. So following the followers never leads in a circle."""
        memo, known, entry = self.profiles, self.profiles.entries, self.profiles.cells.size
        memo.key.size = 0
        profile.append_to(memo.key)
        at = memo.find()
        if memo.entries > known:
            memo.cells.at[at] = follower
            for group in range(profile.size):
                if self.pays(profile, group):
                    cell = self.cell(profile, group)
                    if self.cost(profile, group) > self.threats.at[cell] >> ENTRY_BITS or not self.threats.at[cell]:
                        self.threats.at[cell] = self.cost(profile, group) << ENTRY_BITS | entry

    def read(self, entry: int, profile: Crowd) -> int:
        """Spell out the profile at an entry, and return the entry after it. The first is 1."""
        cells = self.profiles.cells
        profile.clear()
        for k in range(entry + 2, entry + 2 + cells.at[entry + 1]):
            profile.add(cells.at[k] >> 20, cells.at[k] & 0xFFFFF)
        return entry + 3 + profile.size

    def end(self) -> int:
        return self.profiles.cells.size

    def follower(self, entry: int) -> int:
        return self.profiles.cells.at[entry + 2 + self.profiles.cells.at[entry + 1]]

    def dearest(self, state: Crowd, group: int) -> tuple[int, int]:
        """A paying group's threat, and the entry of a profile that has it. The entry is 0 if the state has none."""
        found = self.threats.at[self.cell(state, group)]
        return found >> ENTRY_BITS, found - (found >> ENTRY_BITS << ENTRY_BITS)


class States(JointMoves):
    """Lists the states of a layer."""

    def __init__(self, layer: Layer, work: WorkCounter) -> None:
        super().__init__(work)
        self.layer = layer
        self.state = Crowd()
        self.clear()
        for team in range(self.layer.teams):
            for _ in range(self.layer.first[team], self.layer.first[team + 1]):
                self.add_option()
            self.close_group(self.layer.sizes[team])
        self.rewind()

    def more(self) -> bool:
        """Go on to the next state, if there is one."""
        return self.advance(NEVER) == FOUND

    def more_void(self) -> bool:
        """Go on to the next state that has no profile."""
        while self.more():
            payer = self.layer.first_payer(self.state)
            if payer >= 0 and not self.layer.threats.at[self.layer.cell(self.state, payer)]:
                return True
        return False

    def _shift(self, option: int, change: int) -> None:
        self.state.add(option << self.layer.bits, change)
