"""The search for the social optimum."""

from functools import partial
from itertools import islice

from tngasp.bounds.starts import Budgets, Starts
from tngasp.limits import COST, NEVER
from tngasp.search.closing import Casting, Verdict, cheapest_outlook, close_in, positions
from tngasp.search.findings import Findings
from tngasp.search.optimum.edited import find_edited_optimum
from tngasp.search.optimum.relaxing import Relaxing
from tngasp.search.optimum.rounds import Round, optimum_round, widen
from tngasp.search.problem import Problem
from tngasp.search.turns import Search, after, take_turns
from tngasp.unfolded.network import Walk

FEW_POSITIONS = 25  # as a logarithm; with more, following the starts of plays is hopeless


class Optimum:
    """Its prices, once it is `priced`, also serve the search for the best equilibrium."""

    def __init__(self, problem: Problem, found: Findings) -> None:
        self.problem, self.network, self.found = problem, problem.network, found
        self.relaxing, self.priced = Relaxing(problem), problem.plain
        if not problem.rules.edited:
            found.limit(self.relaxing.pricing.lower)

    def search(self) -> Search:
        problem, found = self.problem, self.found
        if problem.rules.edited:
            find_edited_optimum(problem, found)
            return
        if not problem.seeded:
            yield from self.price()
            yield from widen(found, NEVER, self._round())
            return
        try:
            shaking = after(0.5, self.relaxing.shake(found))
            yield from take_turns([self._prove()], lambda: found.met or found.close, [shaking])
        finally:
            self.priced = True
        if found.outcome and not found.ended:
            problem.confirm(found.outcome)
        if found.met:
            found.conclude(found.outcome)

    def price(self) -> Search:
        """Find prices, which hold under any rules, without taking their seeds as outcomes."""
        if not self.priced:
            seeds = Findings(self.network.scale)
            self.relaxing.seed(seeds)
            for _ in self.relaxing.price(seeds):
                self.found.limit(seeds.lower or 0)
                yield None
        self.priced = True

    def price_after_all(self) -> Search:
        """The optimum may have ended without prices, which the best equilibrium still needs."""
        if self.problem.seeded and not (self.relaxing.pricing.prices or self.problem.small or self.problem.long):
            self.priced = False
            yield from self.price()

    def _round(self) -> Round:
        return partial(optimum_round, self.problem, self.relaxing.pricing, self.found)

    def _prove(self) -> Search:
        found = self.found
        few = positions(self.network) < FEW_POSITIONS
        self.relaxing.seed(found)
        if few and (found.upper or 0) < COST:
            # Without prices, the starts may well be done before HiGHS is loaded.
            yield from islice(self._by_starts(), 100 if self.problem.long else 6)
        yield from self.relaxing.price(found)
        self.priced, relaxation = True, self.relaxing.relaxation
        searches = [self._by_starts()] if few and (found.upper or 0) < COST else []
        if relaxation and min(len(kind.players) for kind in self.network.kinds) == 1:
            from tngasp.search.optimum.parts import Parts

            searches.append(Parts(self.problem, self.relaxing, found).search())
        else:
            searches.append(widen(found, NEVER, self._round()))
        yield from take_turns(searches, lambda: found.met)

    def _by_starts(self) -> Search:
        network, casting = self.network, Casting(self.network)
        starts = Starts(
            casting.cast(), cheapest_outlook(self.relaxing.pricing), Budgets(), self.problem.oracle.meter, False
        )

        def judge(walks: list[Walk]) -> Verdict:
            self.found.offer(network.outcome(walks))
            return Verdict.SETTLED

        return close_in(starts, lambda: casting.groups(dict.fromkeys(network.kinds, COST)), self.found, judge)
