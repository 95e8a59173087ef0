"""The equilibria that a user's rules allow. Three searches take turns: without the rules, screened, and in clingo."""

from collections.abc import Callable
from functools import cached_property

from tngasp.bounds.outlooks import Dearest
from tngasp.bounds.start import Outlook
from tngasp.model.play import Outcome
from tngasp.search.closing import cheapest_outlook
from tngasp.search.equilibria.search import FEW, Equilibria
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import Findings
from tngasp.search.optimum.search import Optimum
from tngasp.search.problem import Problem
from tngasp.search.ruled.admission import Admission
from tngasp.search.ruled.bans import Bans
from tngasp.search.ruled.optimum import PATIENCE, RuledOptimum
from tngasp.search.ruled.screened import Screened
from tngasp.search.turns import WAITING, Search, after, take_turns

Admit = Callable[[Outcome], Outcome | None]
Method = Callable[[Equilibria, Findings], Search]


class RuledEquilibria(Equilibria):
    """What it inherits is clingo's search on named players."""

    def __init__(self, problem: Problem, wanted_of: Callable[[Problem], Wanted]) -> None:
        super().__init__(wanted_of(problem))
        self.admission, self.rules = Admission(problem, self.wanted.overtime), problem.rules
        self.free, self.bans = Equilibria(wanted_of(problem.free)), Bans(problem)

    @cached_property
    def screened(self) -> Screened:
        return Screened(self.free, self.admission, self.bans)

    def _dearest(self) -> Outlook:
        network = self.free.network
        return Dearest([network.crowded(goal) for goal in range(len(network.goals))])

    def any(self, found: Findings) -> Search:
        return _Race(self, found, "any", lambda each, own: each.any(own), self._dearest).run(super().any(found))

    def all(self, found: Findings) -> Search:
        if self.rules.minimizes:
            return super().all(found)
        race = _Race(self, found, "all", lambda each, own: each.all(own), self._dearest)
        return race.run(race.follow(own := race.blank(), super().all(own), lambda outcome: outcome))

    def best(self, found: Findings, optimum: Optimum) -> Search:
        assert isinstance(optimum, RuledOptimum)

        def method(each: Equilibria, own: Findings) -> Search:
            return take_turns([optimum.freely, each.best(own, optimum.free)], lambda: own.ended)

        race = _Race(self, found, "best", method, lambda: cheapest_outlook(optimum.free.relaxing.pricing))
        return race.run(super().best(found, optimum))

    def worst(self, found: Findings) -> Search:
        return _Race(self, found, "worst", lambda each, own: each.worst(own), self._dearest).run(super().worst(found))


class _Race:
    """One goal's searches. Those outside clingo have findings of their own, which are handed on as far as they hold."""

    def __init__(
        self, ruled: RuledEquilibria, found: Findings, goal: str, method: Method, outlook: Callable[[], Outlook]
    ) -> None:
        self.ruled, self.found, self.goal, self.method, self.outlook = ruled, found, goal, method, outlook
        self.ranks = ruled.rules.minimizes
        self.needed = False  # whether the search without the rules has come to a forbidden play, or to its end
        self.tied: int | None = None  # the merit that is sought, once only ties are left to break

    def blank(self) -> Findings:
        return Findings(self.found.scale, self.found.sign, self.found.gap)

    def run(self, by_clingo: Search) -> Search:
        ruled, found = self.ruled, self.found
        delay = 0 if ruled.wanted.overtime else 0.1 if ruled.network.size <= FEW else PATIENCE
        searches = [self._free(), self._once_needed(self._screened()), self._once_needed(after(delay, by_clingo))]
        yield from take_turns(searches, lambda: found.ended or found.close or (found.met and not self.ranks))
        if found.met and not found.ended and not self.ranks:
            found.conclude(found.outcome)

    def _once_needed(self, search: Search) -> Search:
        while not self.needed:
            yield WAITING
        yield from search

    def _free(self) -> Search:
        ruled = self.ruled
        try:
            # Profiles that differ only by a renaming of players come once, and the rules may tell them apart.
            if self.goal != "all" or ruled.wanted.anonymous == ruled.free.wanted.anonymous:
                yield from self.follow(own := self.blank(), self.method(ruled.free, own), ruled.admission.admit)
        finally:
            self.needed = True

    def _screened(self) -> Search:
        ruled, own = self.ruled, self.blank()
        if ruled.bans.hopeless:
            return self.found.conclude(None)
        if ruled.wanted.overtime:
            return None
        own.bound = self.found.bound
        for share in self.follow(own, self.method(ruled.screened, own), ruled.admission.admit):
            if self.tied is not None:
                break
            yield share
        if self.ranks and self.tied is not None:
            self.found.conclude((yield from ruled.screened.first_of_ties(self.outlook(), self.tied)))
        return None

    def follow(self, own: Findings, search: Search, admit: Admit) -> Search:
        """A search's bound holds under the rules, and so does its end, if they allow its plays."""
        seen: object = None
        for share in search:
            if (state := (own.merit, len(own.outcomes), own.bound)) != seen:
                seen = state
                self._hand_on(own, admit)
            yield share
        self._hand_on(own, admit)

    def _hand_on(self, own: Findings, admit: Admit) -> None:
        found, extreme = self.found, self.goal in ("best", "worst")
        if own.ended and not own.outcome:
            return found.conclude(None)
        if own.bound is not None and extreme:
            found.limit(own.sign * own.bound)
        outcomes = own.outcomes or list(filter(None, [own.outcome]))
        allowed = list(filter(None, map(admit, outcomes)))
        self.needed |= len(allowed) < len(outcomes)
        complete = own.ended and len(allowed) == len(outcomes)
        if self.goal == "all" and (complete or len(allowed) > len(found.outcomes)):
            found.outcomes[:], found.outcome = allowed, allowed[0]
        elif self.goal != "all" and allowed and not (self.goal == "best" and self.ranks):
            found.offer(allowed[0])  # clingo's rounds for the best would stop short of its ties
        if complete and self.ranks:
            self.tied = own.merit if extreme else 0
        elif complete:
            found.conclude(allowed[0])
        return None
