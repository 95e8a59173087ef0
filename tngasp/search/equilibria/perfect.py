"""Subgame-perfect equilibria: the same loop, with credible threats in LowVal's place."""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from tngasp.limits import NEVER
from tngasp.model.constraint import Constraint
from tngasp.model.play import Outcome
from tngasp.model.results import Subgame
from tngasp.oracle.credible.plays import Trial, spot_of, unroll
from tngasp.oracle.credible.subgames import Subgames
from tngasp.oracle.deviations import Escape
from tngasp.oracle.lowval import Oracle
from tngasp.search.equilibria.atoms import Atoms, Nogood
from tngasp.search.equilibria.concepts import Nash
from tngasp.search.equilibria.cuts import no_dearer, pays_over
from tngasp.search.equilibria.listing import Listing
from tngasp.search.equilibria.search import Equilibria
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.facts.scope import alone
from tngasp.search.findings import GREATEST, Findings
from tngasp.search.optimum.search import Optimum
from tngasp.search.problem import Problem
from tngasp.search.turns import Search
from tngasp.strategies.credible.voids import subgame_of
from tngasp.unfolded.play import Play

GRACE = 1.0  # seconds, for which the other searches of a query go on once the subgames have met a limit


@dataclass(frozen=True)
class Perfect:
    oracle: Oracle
    subgames: Subgames
    memoryless = True

    def holds(self, play: Play, effort: int) -> bool | None:
        """No play is perfect before every subgame is known to have an equilibrium."""
        if not self.subgames.solved:
            return None
        return not (self.subgames.void or NEVER in play.costs or any(Trial(self.subgames, play).escapes()))

    def cuts(self, atoms: Atoms, play: Play) -> list[Nogood]:
        """Those against plays that are no Nash equilibria come first, since each rules out more."""
        assert self.subgames.solved
        assert not self.subgames.void
        trial = Trial(self.subgames, play)
        cuts = [_credible_cut(atoms, trial, escape) for escape in trial.escapes()]
        return cuts and (Nash(self.oracle).cuts(atoms, play) or cuts)


def _credible_cut(atoms: Atoms, trial: Trial, escape: Escape) -> Nogood:
    """After the same start at no higher loads, and with all the others in the same state, the same escape is open.

    A credible threat can rise when a punisher goes, or arrives, so no other state will do.
    """
    network, play, (player, stage, step, _) = trial.network, trial.play, escape.departure
    start = tuple(play.steps(player)[:stage])
    nogood = pays_over(atoms, player, escape.total) + atoms.taking(player, start)
    nogood += no_dearer(atoms, play, player, (*start, step))
    for other, kind in enumerate(network.kind_of):
        if other != player and escape.value:
            arrival = trial.arrivals[kind, play.walks[other]]
            if arrival > stage + 1:
                visits = (atoms.at.get((other, kind.target, earlier)) for earlier in range(stage + 1))
                nogood += [-literal for literal in visits if literal]
            else:
                nogood.append(atoms.at[other, kind.target, arrival])
            if arrival > stage + 1 or not network.leave:
                nogood.append(atoms.at[other, play.place(other, stage + 1), stage + 1])
    return nogood


class PerfectEquilibria(Equilibria):
    """The subgames are solved first. The equilibria from the start are then seeds, unless rules select among plays."""

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.subgames = Subgames(problem.network, problem.on_work)
        super().__init__(Wanted(problem, Perfect(problem.oracle, self.subgames), constraints))

    @cached_property
    def seed(self) -> Outcome | None:
        return None

    @cached_property
    def _subgame(self) -> Subgame | None:
        return subgame_of(self.subgames)

    @property
    def subgame(self) -> Subgame | None:
        return self._subgame if self.subgames.solved else None

    def finish(self, searches: list[Search], done: Callable[[], bool] = lambda: False) -> None:
        """A game that has too many states gets a quick stop, however hard its optimum is."""
        subgames = self.subgames
        super().finish(searches, lambda: done() or time.monotonic() > (subgames.failed or math.inf) + GRACE)
        if subgames.failed and not done():
            subgames.finish()  # raises the limit that it met

    def any(self, found: Findings) -> Search:
        yield from self._search(found, lambda: self._first(found), lambda: Equilibria.any(self, found))

    def all(self, found: Findings) -> Search:
        yield from self._search(found, lambda: self._list(found), lambda: Equilibria.all(self, found))

    def best(self, found: Findings, optimum: Optimum) -> Search:
        found.limit(sum(len(kind.players) * alone(self.network, kind) for kind in self.network.kinds))
        for _ in self.subgames.solve():
            found.limit(optimum.found.lower or 0)
            yield None
        yield from self._extreme(found, lambda: Equilibria.best(self, found, optimum))

    def worst(self, found: Findings) -> Search:
        self.ceilings.bound(found)
        yield from self._extreme(found, lambda: Equilibria.worst(self, found))

    def _extreme(self, found: Findings, proposing: Callable[[], Search]) -> Search:
        def bounded() -> Search:
            if not self.problem.plain:
                found.limit(self._profiles(found)[0][0])
            yield from proposing()

        yield from self._search(found, lambda: self._first(found), bounded)

    def _search(self, found: Findings, seeding: Callable[[], Search], proposing: Callable[[], Search]) -> Search:
        yield from self.subgames.solve()
        if self.subgames.void:
            return found.conclude(None)
        for kind in self.network.kinds:
            threat = self.subgames.threat(kind.players[0])
            self.ceilings.spans[kind] = threat, threat
        yield from seeding() if self.problem.seeded else proposing()
        return None

    def _profiles(self, found: Findings) -> list[tuple[int, int]]:
        """The welfare and the entry of each profile from the start, those that are sought most coming first."""
        profiles = ((self.subgames.profile(entry, 0), entry) for entry in self.subgames.first_entries())
        welfares = ((sum(cost * count for _, cost, count in profile), entry) for profile, entry in profiles)
        return sorted(welfares, reverse=found.sign == GREATEST)

    def _seeds(self, found: Findings) -> Iterator[Outcome | None]:
        """An outcome that clingo confirms for each wanted profile, and None now and then between them."""
        subgames, kinds = self.subgames, self.network.kind_of
        named = sorted(set(range(self.network.size)) - self.wanted.anonymous)
        seats = [subgames.seating.roots[kind.number] for kind in kinds]
        for _, entry in self._profiles(found):
            costs = Counter({(seat.team, cost): count for seat, cost, count in subgames.profile(entry, 0)})
            for shares in _shares(costs, [kinds[player].number for player in named]):
                spot = spot_of(subgames, entry, 0, seats, dict(zip(named, shares)))
                if all(constraint.holds(spot.costs) for constraint in self.wanted.constraints):
                    self.problem.confirm(outcome := self.network.outcome(unroll(subgames, spot)))
                    yield outcome
                yield None

    def _first(self, found: Findings) -> Search:
        for outcome in self._seeds(found):
            if outcome:
                return found.conclude(outcome)
            yield None
        return found.conclude(None)

    def _list(self, found: Findings) -> Search:
        listing = Listing(self.wanted, found)
        for outcome in self._seeds(found):
            if outcome:
                listing.add(outcome)
            yield None
        listing.end()


def _shares(costs: Counter[tuple[int, int]], kinds: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """Each way to give players of these kinds their costs, from some that are counted by kind."""
    stack = [tuple[int, ...]()]
    while stack:
        if len(given := stack.pop()) == len(kinds):
            yield given
        else:
            left = costs - Counter(zip(kinds, given))
            stack += [(*given, cost) for kind, cost in left if kind == kinds[len(given)]]
