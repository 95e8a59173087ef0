"""The equilibria that a user's rules allow. Three searches take turns: without the rules, screened, and in clingo."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cached_property

from tngasp.bounds.start import Outlook
from tngasp.bounds.starts import Starts, Threats
from tngasp.model.play import Outcome
from tngasp.oracle.lowval import GLANCE
from tngasp.rules.user import Rules
from tngasp.search.closing import Casting, Verdict
from tngasp.search.equilibria.proposing import Proposing
from tngasp.search.equilibria.search import FEW, Equilibria
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import Findings
from tngasp.search.optimum.search import Optimum
from tngasp.search.problem import Problem
from tngasp.search.ruled.admission import Admission
from tngasp.search.ruled.bans import Bans
from tngasp.search.ruled.optimum import PATIENCE, RuledOptimum
from tngasp.search.turns import WAITING, Search, after, take_turns
from tngasp.unfolded.network import Walk
from tngasp.unfolded.play import Play

Admit = Callable[[Outcome], Outcome | None]


class RuledEquilibria(Equilibria):
    """What it inherits is clingo's search on named players, which alone can rank plays by the user's objective."""

    def __init__(self, problem: Problem, wanted_of: Callable[[Problem], Wanted]) -> None:
        super().__init__(wanted_of(problem))
        self.admit, self.rules = Admission(problem, self.wanted.overtime).admit, problem.rules
        self.free = Equilibria(wanted_of(problem.free))

    @cached_property
    def screened(self) -> "Screened":
        return Screened(self.free, self.rules, self.admit)

    def any(self, found: Findings) -> Search:
        if self.rules.minimizes:
            return super().any(found)
        return _Race(self, found, "any").run(lambda each, own: each.any(own), super().any(found))

    def all(self, found: Findings) -> Search:
        if self.rules.minimizes:
            return super().all(found)
        race = _Race(self, found, "all")
        return race.run(
            lambda each, own: each.all(own), race.follow(own := race.blank(), super().all(own), lambda outcome: outcome)
        )

    def best(self, found: Findings, optimum: Optimum) -> Search:
        assert isinstance(optimum, RuledOptimum)

        def search(each: Equilibria, own: Findings) -> Search:
            return take_turns([optimum.freely, each.best(own, optimum.free)], lambda: own.ended)

        return _Race(self, found, "best").run(search, super().best(found, optimum))

    def worst(self, found: Findings) -> Search:
        return _Race(self, found, "worst").run(lambda each, own: each.worst(own), super().worst(found))


class _Race:
    """One goal's searches. Those outside clingo have findings of their own, which are handed on as far as they hold."""

    def __init__(self, ruled: RuledEquilibria, found: Findings, goal: str) -> None:
        self.ruled, self.found, self.goal, self.rules = ruled, found, goal, ruled.rules
        self.needed = False  # whether the search without the rules has come to a forbidden play, or to its end
        self.valued = False  # whether only ties are left to break

    def blank(self) -> Findings:
        return Findings(self.found.scale, self.found.sign, self.found.gap)

    def run(self, search: Callable[[Equilibria, Findings], Search], by_clingo: Search) -> Search:
        ruled, found = self.ruled, self.found

        def free() -> Search:
            try:
                # Profiles that differ only by a renaming of players come once, and the rules may tell them apart.
                if self.goal != "all" or ruled.wanted.anonymous == ruled.free.wanted.anonymous:
                    yield from self.follow(own := self.blank(), search(ruled.free, own), ruled.admit)
            finally:
                self.needed = True

        def screened() -> Search:
            if Bans(ruled.problem).hopeless:
                found.conclude(None)
            elif not ruled.wanted.overtime:
                yield from self.follow(own := self.blank(), search(ruled.screened, own), ruled.admit)

        delay = 0 if ruled.wanted.overtime else 0.1 if ruled.network.size <= FEW else PATIENCE
        searches = [free(), self._once_needed(0, screened()), self._once_needed(delay, by_clingo)]
        yield from take_turns(searches, lambda: found.ended or found.close or (found.met and not self.rules.minimizes))
        if found.met and not found.ended and not self.rules.minimizes:
            found.conclude(found.outcome)

    def _once_needed(self, delay: float, search: Search) -> Search:
        while not self.needed:
            yield WAITING
        for share in after(delay, iter(())):
            yield share
            if self.valued:
                break
        yield from search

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
        found = self.found
        if own.ended and not own.outcome:
            return found.conclude(None)
        if own.bound is not None and self.goal in ("best", "worst"):
            found.limit(own.sign * own.bound)
        outcomes = own.outcomes or list(filter(None, [own.outcome]))
        allowed = list(filter(None, map(admit, outcomes)))
        self.needed |= len(allowed) < len(outcomes)
        complete = own.ended and len(allowed) == len(outcomes)
        if self.goal == "all" and (complete or len(allowed) > len(found.outcomes)):
            found.outcomes[:], found.outcome = allowed, allowed[0]
        elif self.goal != "all" and allowed and not (self.goal == "best" and self.rules.minimizes):
            found.offer(allowed[0])  # clingo's rounds for the best would stop short of its ties
        if complete and not self.rules.minimizes:
            found.conclude(allowed[0])
        self.valued |= complete
        return None


class Screened(Equilibria):
    """The searches outside clingo, with the rules as one more test of each play."""

    def __init__(self, free: Equilibria, rules: Rules, admit: Admit) -> None:
        network, self.rules, self.admit = free.network, rules, admit
        # A pass takes players with one origin, goal and mover as alike. The rules may read what else they differ in.
        shared = Counter((kind.origin, kind.goal, kind.mover) for kind in network.kinds)
        self.apart = {p for k in network.kinds if shared[k.origin, k.goal, k.mover] > 1 for p in k.players}
        problem = replace(free.problem, rules=Rules(named=rules.named))
        vars(problem)["oracle"] = free.oracle
        super().__init__(replace(free.wanted, problem=problem))
        self.ceilings = free.ceilings

    @cached_property
    def proposing(self) -> Proposing:
        return _Absent(self.wanted, self.ceilings, optional=True)

    def admitted(self, play: Play, effort: int = 10 * GLANCE) -> Outcome | None:
        outcome = super().admitted(play, effort)
        return outcome if outcome and self.admit(outcome) else None

    def _climb(self, found: Findings, start: Callable[[], Outcome | None]) -> Search:
        """The climb keeps to its own findings, which go back to the best allowed play after each forbidden one."""
        own = Findings(found.scale, found.sign)
        for share in super()._climb(own, start):
            if own.outcome and own.outcome is not found.outcome and self.admit(own.outcome):
                found.offer(own.outcome)
            own.outcome, own.merit, own.bound = found.outcome, found.merit, found.bound
            yield share

    def _starts(self, outlook: Outlook, tracked: Collection[int]) -> tuple[Starts, Threats, Casting]:
        """Players who swap the ends of their routes make the same loads, but other journeys and other costs."""
        starts, threats, casting = super()._starts(outlook, self.apart.union(tracked))
        starts.cast.merging &= not (self.rules.followed or self.rules.reads("cost"))
        starts.cast.forgetting = self.rules.followed <= {"arrives", "cost"}
        # Only budgets that fall keep a pass from dropping a play that comes back to a state, which rules may need.
        return starts, threats, replace(casting, merging=False)

    def _judge(self, walks: list[Walk], effort: int, take: Callable[[Outcome], None]) -> Verdict:
        stable: list[Outcome] = []
        verdict = super()._judge(walks, effort, stable.append)
        if stable and not self.admit(stable[0]):
            return Verdict.REFUSED
        for outcome in stable:
            take(outcome)
        return verdict


class _Absent(Proposing):
    """In place of clingo's searches, which would know nothing of the rules."""

    def any(self, *_: object) -> Search:
        return iter(())

    all = best = worst = any  # type: ignore[assignment]
