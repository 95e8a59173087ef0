"""For the verifier: every position that play can reach, by names and dates, with alike players counted.

Dates at which nobody can do more than wait are skipped, and all from `settled` on are that one.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations_with_replacement
from math import inf

from tngasp import limits
from tngasp.files.certificates import Standing
from tngasp.model.game import Game
from tngasp.model.steps import GONE, Place, Step, has_left, origin, steps
from tngasp.model.tolls import Resource
from tngasp.strategies.traveller import Ticks, Traveller

Position = frozenset[tuple[Standing, int]]
Dated = tuple[Standing, int]


class Positions:
    """A standing's `player` is the first of its kind. One who can make nobody pay more is shown as GONE."""

    def __init__(self, game: Game) -> None:
        self.game, self.ticks = game, Ticks(game)
        firsts: dict[object, int] = {}
        self.first_of = [firsts.setdefault(kind, player) for player, kind in enumerate(game.kinds, 1)]
        self.counts = Counter(self.first_of)
        self.travellers = {player: Traveller(self.ticks, game.kinds[player - 1]) for player in self.counts}
        self.roots = [self.enter(player, origin(game.kinds[player - 1]), 0, True) for player in self.counts]
        self.steps, self.shown = cache(self._steps), cache(self._shown)
        self._earlier = self._reach()
        self._felt = self._feeling()

    def moment(self, date: int) -> int:
        """The first date from this one on that is not skipped."""
        moment = self.ticks.next_move(date)
        return self.game.settled if moment is None else min(moment, self.game.settled)

    def after(self, date: int) -> int:
        return min(self.moment(date) + 1, self.game.settled)

    def enter(self, player: int, place: Place, date: int, pays: bool) -> Standing:
        traveller = self.travellers[player]
        if has_left(self.game, traveller.kind, place):
            return Standing(player, GONE, False)
        return Standing(player, place, pays and place != traveller.kind.target and traveller.alone(place, date) < inf)

    def _steps(self, standing: Standing, date: int) -> list[tuple[Step, Standing]]:
        """The steps at the next moment, each with where it leads."""
        player, place, pays = standing
        found = steps(self.game, self.travellers[player].kind, place, self.moment(date))
        return [(step, self.enter(player, step.place, self.after(date), pays)) for step in found]

    def strands(self, standing: Standing, step: Step, later: Standing) -> bool:
        return standing.pays and not later.pays and step.place != self.travellers[standing.player].kind.target

    def _reach(self) -> dict[Dated, list[Dated]]:
        """Each standing at each date, with those that lead to it."""
        earlier: dict[Dated, list[Dated]] = {(root, 0): [] for root in self.roots}
        for standing, date in (found := list(earlier)):
            limits.require("the number of places and dates that players can reach", len(found), limits.SEATS)
            for _, later in self.steps(standing, date):
                if (node := (later, self.after(date))) not in earlier:
                    found.append(node)
                earlier.setdefault(node, []).append((standing, date))
        return earlier

    def _uses(self, standing: Standing, date: int) -> Iterator[tuple[Resource, int]]:
        if self.moment(date) > date and isinstance(standing.place, str):
            yield standing.place, date
        for step, later in self.steps(standing, date):
            if step.resource is not None and not self.strands(standing, step, later):
                yield step.resource, self.moment(date)

    def _feeling(self) -> set[Dated]:
        """The standings from which a player can still share a resource that load makes dearer with one who pays."""
        used = {use for node in self._earlier if node[0].pays for use in self._uses(*node)}
        busy = {use for use in used if self.ticks.rate(use[0], self.game.size) > self.ticks.rate(use[0], 1)}
        felt, earlier = [node for node in self._earlier if not busy.isdisjoint(self._uses(*node))], self._earlier.copy()
        for node in felt:
            felt += earlier.pop(node, ())
        return set(felt)

    def _shown(self, standing: Standing, date: int) -> Standing:
        return standing if standing.pays or (standing, date) in self._felt else Standing(standing.player, GONE, False)

    def occurs(self, standing: Standing, date: int) -> bool:
        """Whether some position shows a standing at a date."""
        known = standing.place is GONE and not standing.pays and standing.player in self.counts
        return known or ((standing, date) in self._earlier and self.shown(standing, date) == standing)

    def every(self) -> Iterator[tuple[int, Position]]:
        """Each position in which someone pays, with its date. The latest ones may come more than once."""
        phases: dict[tuple[int, frozenset[Standing]], None] = {}
        date, standings = 0, frozenset(self.roots)
        while (date, standings) not in phases:
            phases[date, standings] = None
            standings = frozenset(later for each in standings for _, later in self.steps(each, date))
            date = self.after(date)
        late = [standings for date, standings in phases if date == self.game.settled]
        for date, standings in phases:
            if date < self.game.settled or not any(standings < other for other in late):
                seats: dict[int, list[Standing]] = defaultdict(list)
                for shown in sorted({self.shown(standing, date) for standing in standings}, key=repr):
                    seats[shown.player].append(shown)
                for seated in self._seated(list(seats.items())):
                    if any(standing.pays for standing in seated):
                        yield date, frozenset(Counter(seated).items())

    def _seated(self, seats: list[tuple[int, list[Standing]]]) -> Iterable[tuple[Standing, ...]]:
        """Every way to put the players of each kind on its seats, one at a time."""
        if len(seats) == 1:
            return combinations_with_replacement(seats[0][1], self.counts[seats[0][0]])
        half = len(seats) // 2
        return (first + second for first in self._seated(seats[:half]) for second in self._seated(seats[half:]))
