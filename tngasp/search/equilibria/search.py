"""The searches for any, all, the best and the worst equilibrium: which methods take turns on each."""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from tngasp import limits
from tngasp.bounds.outlooks import Dearest
from tngasp.bounds.seeds import Draft
from tngasp.bounds.start import Outlook
from tngasp.bounds.starts import Starts, Threats
from tngasp.limits import COST, NEVER
from tngasp.model.play import Outcome
from tngasp.model.results import Subgame
from tngasp.oracle.deviations import weak_nodes
from tngasp.oracle.lowval import GLANCE
from tngasp.search.closing import Casting, Verdict, cheapest_outlook, close_in, one_pass
from tngasp.search.equilibria.ceilings import Ceilings
from tngasp.search.equilibria.listing import Listing
from tngasp.search.equilibria.proposing import Proposing
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import LEAST, Findings
from tngasp.search.optimum.search import Optimum
from tngasp.search.turns import WAITING, Search, after, finish, take_turns
from tngasp.unfolded.network import Walk
from tngasp.unfolded.play import Play

FEW = 6  # players. With more, clingo's search for the worst is no match for the bounds
MANY = 12


class Equilibria:
    """The wanted equilibria of one game. Their searches share a seed, the ceilings and the oracle."""

    def __init__(self, wanted: Wanted) -> None:
        self.wanted, self.problem, self.network = wanted, wanted.problem, wanted.problem.network
        self.oracle = self.problem.oracle

    @property
    def subgame(self) -> Subgame | None:
        """One that has no equilibrium, where the concept asks for one in each."""
        return None

    def finish(self, searches: list[Search], done: Callable[[], bool] = lambda: False) -> None:
        """Run all the searches of a query about these equilibria."""
        finish(searches, done)

    @cached_property
    def ceilings(self) -> Ceilings:
        return Ceilings(self.oracle)

    @cached_property
    def proposing(self) -> Proposing:
        return Proposing(self.wanted, self.ceilings, optional=self.problem.seeded and not self.wanted.overtime)

    @cached_property
    def _draft(self) -> Play:
        """Best responses. They need not converge, so this may be no equilibrium."""
        draft = Draft(self.network, self.oracle.meter)
        draft.improve(selfish=True)
        play = self.wanted.play(draft.walks())
        limits.require_cost(max(map(play.cost, play.distinct)))
        return play

    @cached_property
    def seed(self) -> Outcome | None:
        return self.admitted(self._draft) if self.problem.seeded else None

    def admitted(self, play: Play, effort: int = 10 * GLANCE) -> Outcome | None:
        """A play's outcome, if it is quickly seen to be one of the wanted equilibria."""
        admits = self.wanted.meets_constraints(play) and self.wanted.concept.holds(play, effort)
        return self.network.outcome(play.walks) if admits else None

    def _offer_if_admitted(self, found: Findings, outcome: Outcome) -> None:
        if self.admitted(self.wanted.play(self.network.walks(outcome))):
            found.offer(outcome)

    def any(self, found: Findings) -> Search:
        if self.seed:
            self.problem.confirm(self.seed)
            return found.conclude(self.seed)
        yield from self.ceilings.glance()
        searches = [
            self._unless_quick(self.proposing.any(found)),
            *self._if_seeded(self._sweep, found.conclude, lambda: found.conclude(None), ()),
        ]
        yield from self._turns(found, searches)
        return None

    def all(self, found: Findings) -> Search:
        listing = Listing(self.wanted, found)
        yield from self.ceilings.glance()
        swept = self._if_seeded(self._sweep, listing.add, listing.end, range(self.network.size))
        yield from self._turns(found, [self._unless_quick(self.proposing.all(listing)), *swept])

    def best(self, found: Findings, optimum: Optimum) -> Search:
        """The optimum's own search must be among those that take turns with this one, if there are seeds."""
        if self.seed:
            found.offer(self.seed)
        found.limit(optimum.found.lower or 0)
        if not self.problem.seeded:
            yield from optimum.price()
        following = self._follow(found, optimum)
        for share in following:
            if optimum.priced or found.met or found.close:
                break
            yield share
        found.limit(optimum.found.lower or 0)
        if not (found.met or found.close):
            yield from optimum.price_after_all()
            found.limit(optimum.relaxing.pricing.lower if self.problem.seeded else 0)
            yield from self.ceilings.glance()
        pricing = optimum.relaxing.pricing
        searches = [self._unless_quick(self.proposing.best(found, pricing))]
        searches[:0] = self._if_seeded(self._close_in, found, lambda: cheapest_outlook(pricing))
        aids = [following, after(0.1, self.ceilings.trainer), self._climb(found, lambda: optimum.found.outcome)]
        yield from self._turns(found, searches, aids * self.problem.seeded)

    def _follow(self, found: Findings, optimum: Optimum) -> Search:
        """No equilibrium is better than the optimum, and the optimum's plays are often equilibria."""
        tried, ended = None, not self.problem.seeded
        while not ended:
            outcome, ended = optimum.found.outcome, optimum.found.ended
            found.limit(optimum.found.lower or 0)
            if outcome and outcome is not tried and found.beats(found.welfare(tried := outcome)):
                self._offer_if_admitted(found, outcome)
            yield WAITING

    def worst(self, found: Findings) -> Search:
        if self.seed:
            found.offer(self.seed)
        self.ceilings.bound(found)
        for _ in self.ceilings.glance() if not (found.met or found.close) else ():
            self.ceilings.bound(found)
            yield None
        crowded = [self.network.crowded(goal) for goal in range(len(self.network.goals))]
        searches = self._if_seeded(self._close_in, found, lambda: Dearest(crowded))
        if not self.proposing.optional or self.network.size <= FEW:
            searches.append(after(0.5 * bool(searches), self.proposing.worst(found)))
        aids = [self.ceilings.lower(found), self._climb(found, lambda: None)]
        yield from self._turns(found, searches, aids * self.problem.seeded)

    def _unless_quick(self, search: Search) -> Search:
        """Grounding cannot take turns, so on a game that is not small the bounds have a moment to close first."""
        return after(0.5 * (self.problem.seeded and not self.problem.small), search)

    def _if_seeded(self, search: Callable[..., Search], *arguments: object) -> list[Search]:
        return [search(*arguments)] if self.problem.seeded else []

    def _turns(self, found: Findings, searches: list[Search], aids: Sequence[Search] = ()) -> Search:
        """Where a seed is the answer, clingo confirms it."""
        seeded = self.problem.seeded
        yield from take_turns(searches, lambda: found.ended or (seeded and found.met) or found.close, aids)
        for outcome in found.outcomes or filter(None, [found.outcome]) if seeded else ():
            self.problem.confirm(outcome)
        if found.met:
            found.conclude(found.outcome)

    def _climb(self, found: Findings, start: Callable[[], Outcome | None]) -> Search:
        def search() -> Search:
            from tngasp.search.equilibria.climbing import Climbing

            outcome = start()
            yield from Climbing(
                self.wanted, found, self.network.walks(outcome) if outcome else list(self._draft.walks)
            ).search()

        return after(0.2, search() if self.wanted.concept.memoryless and not self.problem.long else iter(()))

    def _starts(self, outlook: Outlook, tracked: Collection[int]) -> tuple[Starts, Threats, Casting]:
        wanted, oracle = self.wanted, self.oracle
        named = frozenset(range(self.network.size)) - wanted.anonymous
        casting = Casting(self.network, named, named.union(tracked), wanted.concept.memoryless)
        threats = Threats([oracle.planes(goal) for goal in range(len(self.network.goals))], oracle.minimax)
        threats.effort, cast = 10 * GLANCE * (1 + 1000 * self.problem.long), casting.cast()
        cast.planes = threats.planes
        starts = Starts(cast, outlook, threats, oracle.meter, bool(wanted.constraints or tracked))
        starts.conditions = casting.conditions(wanted.constraints)
        return starts, threats, casting

    def _judge(self, walks: list[Walk], effort: int, take: Callable[[Outcome], None]) -> Verdict:
        self.problem.on_work()
        if not self.wanted.meets_constraints(play := Play(self.network, walks)):
            return Verdict.SETTLED
        if holds := self.wanted.concept.holds(play, effort):
            take(self.network.outcome(walks))
        # Where budgets were loose, players may have been merged who are not alike, and could swap to make it hold.
        refuted = holds is False and not self.wanted.concept.memoryless
        return Verdict.SETTLED if holds else Verdict.REFUSED if refuted else Verdict.OPEN

    def _close_in(self, found: Findings, outlook: Callable[[], Outlook]) -> Search:
        """Near a crowd's optimum few budgets bind, and each parts the crowd. So only those seen to bind are kept."""
        starts, threats, casting = self._starts(outlook(), ())
        watched: set[int] | None = None
        if found.sign == LEAST and self.network.size > MANY and casting.merging:
            threats.watched, threats.effort, starts.cast.planes = (watched := set()), 0, []
        known = 0

        def groups() -> dict[tuple[int, ...], list[int]]:
            nonlocal known
            if starts.doubts and known == len(watched or ()):
                threats.effort = min(max(GLANCE // 4, 4 * threats.effort), NEVER >> 8)
            elif watched is None:
                threats.effort = max(threats.effort, starts.spent // 20)
            known = len(watched or ())
            return casting.groups(
                self.ceilings.budgets() if watched is None else dict.fromkeys(self.ceilings.budgets(), COST)
            )

        def judge(walks: list[Walk]) -> Verdict:
            verdict = self._judge(walks, effort := 10 * max(threats.effort, GLANCE), found.offer)
            if verdict == Verdict.OPEN and watched is not None:
                watched.update(weak_nodes(self.oracle, Play(self.network, walks), effort))
            return verdict

        yield from self.ceilings.into_range()
        if found.sign != LEAST:
            self.ceilings.bound(found)
        yield from close_in(starts, groups, found, judge)

    def _sweep(self, take: Callable[[Outcome], None], end: Callable[[], None], tracked: Collection[int]) -> Search:
        """Passes with no aim, until one has decided all its plays."""
        crowded = [self.network.crowded(goal) for goal in range(len(self.network.goals))]
        starts, threats, casting = self._starts(Dearest(crowded), tracked)
        yield from self.ceilings.into_range()
        while True:
            groups = casting.groups(self.ceilings.budgets())
            yield from one_pass(starts, groups, lambda: 0, lambda walks: self._judge(walks, 10 * threats.effort, take))
            if starts.outlook.nearest == -NEVER:
                return end()
            threats.effort = min(4 * threats.effort, NEVER >> 8)
            yield 0.3
