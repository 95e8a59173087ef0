"""clingo's searches for any, all, the best and the worst equilibrium, each on the loop."""

from collections.abc import Generator, Hashable
from dataclasses import dataclass

from tngasp.bounds.prices import Pricing
from tngasp.limits import SearchLimitError
from tngasp.model.play import Outcome
from tngasp.search.equilibria.ceilings import Ceilings
from tngasp.search.equilibria.listing import Listing
from tngasp.search.equilibria.loop import Loop
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.facts.costs import Levels, add_costs, add_spots, exact_levels, spaced_levels
from tngasp.search.facts.players import named_facts
from tngasp.search.facts.scope import Scope
from tngasp.search.facts.sheet import Facts
from tngasp.search.findings import Findings
from tngasp.search.optimum.rounds import add_objective, levels_for, widen
from tngasp.search.turns import Search, after

MODEST = 400_000  # the size of a scope
PER_SECOND = 30_000  # about as much is grounded


@dataclass(frozen=True)
class Proposing:
    """Where bounds can close by themselves, a search is `optional`, and ends rather than ground a large program."""

    wanted: Wanted
    ceilings: Ceilings
    optional: bool

    def _scope(self) -> Scope:
        return Scope.within_budgets(self.wanted.problem.network, self.ceilings.budgets())

    def _afford(self, scope: Scope) -> Generator[float | None, None, None]:
        """Grounding cannot take turns, so the bounds first get about as long as it will take."""
        if self.optional and scope.size > MODEST:
            raise SearchLimitError(f"the size of the named players' program is over {MODEST:,}")
        if self.optional and scope.size > PER_SECOND // 10:
            yield from after(scope.size / PER_SECOND, iter(()))

    def _loop(self, facts: Facts, scope: Scope, levels: Levels, listed: set[Hashable] | None = None) -> Loop:
        add_costs(facts, scope, levels_for(self.wanted.problem, levels), self.wanted.constraints)
        if self.wanted.concept.memoryless:
            add_spots(facts, scope)
        facts.extras += ["overtime"] * self.wanted.overtime
        return Loop(self.wanted, facts, listed)

    def _whole_loop(self, levels: Levels, listed: set[Hashable] | None = None) -> Generator[float | None, None, Loop]:
        yield from self._afford(scope := self._scope())
        return self._loop(named_facts(scope, self.wanted.anonymous), scope, levels, listed)

    def any(self, found: Findings) -> Search:
        loop = yield from self._whole_loop(spaced_levels)
        found.conclude((yield from loop.next()))

    def all(self, listing: Listing) -> Search:
        loop = yield from self._whole_loop(exact_levels, listing.profiles)
        while outcome := (yield from loop.next()):
            listing.add(outcome)
            yield None
        listing.end()

    def best(self, found: Findings, pricing: Pricing) -> Search:
        problem, whole = self.wanted.problem, self._scope()

        def attempt(limit: int) -> Generator[float | None, None, Outcome | None]:
            scope = Scope.within_welfare(pricing, limit).inside(whole)
            # Arrived players can spoil a blind deviation for as long as one can pay off.
            scope = scope.lasting(whole.end * self.wanted.overtime)
            yield from self._afford(scope)
            facts = named_facts(scope, self.wanted.anonymous)
            if not add_objective(facts, problem, scope, pricing, limit):
                return None
            loop = self._loop(facts, scope, spaced_levels)
            atoms = yield from loop.solver.best_in_turns(
                facts.allowance, lambda atoms: found.offer(loop.outcome(atoms))
            )
            return None if atoms is None else loop.outcome(atoms)

        yield from widen(found, self.ceilings.total(), attempt)
        if not found.ended:
            found.conclude(found.outcome)

    def worst(self, found: Findings) -> Search:
        """Aim at the upper bound, then ever lower, and then up from a find."""
        loop, step, rising = (yield from self._whole_loop(spaced_levels)), 1, False
        while not found.met and (upper := found.upper or 0) >= 0:
            least = 0 if found.lower is None else found.lower + 1
            loop.solver.aim(aim := least if rising else max(least, upper - step + 1))
            if (atoms := (yield from loop.solver.first_in_turns())) is None:
                found.limit(aim - 1)
                step += step // 3 + 1
            else:
                rising = True
                found.offer(outcome := loop.outcome(atoms))
                if found.welfare(outcome) < aim:  # only an edited encoding costs a play otherwise
                    break
            yield None
        if found.lower is not None and self.wanted.problem.rules.minimizes:
            loop.solver.aim(found.lower)
            found.outcome = yield from loop.next()
        found.conclude(found.outcome)
