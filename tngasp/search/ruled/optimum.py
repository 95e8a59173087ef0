"""The optimum among the plays that a user's rules allow."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property

from tngasp.bounds.horizon import brief_network
from tngasp.errors import InputError, LimitError
from tngasp.limits import NEVER
from tngasp.model.cost import Cost
from tngasp.model.play import Outcome, outcome_of
from tngasp.rules.user import Rules
from tngasp.search.facts.players import named_facts
from tngasp.search.facts.scope import Scope
from tngasp.search.findings import Findings
from tngasp.search.optimum.edited import horizon_note, horizon_of
from tngasp.search.optimum.rounds import add_what_is_read, outcome_in, widen
from tngasp.search.optimum.search import Optimum
from tngasp.search.problem import Problem
from tngasp.search.ruled.admission import Admission
from tngasp.search.ruled.bans import Bans
from tngasp.search.turns import WAITING, Search, after, take_turns
from tngasp.unfolded.network import Network

PATIENCE = 3.0  # seconds for which a relaxed search with forbidden plays goes on alone: grounding cannot take turns
MOSTLY = Fraction(4, 5)
FINES = (4, 64, 1024, 16384)  # as multiples of the dearest player's cost


class RuledOptimum(Optimum):
    """`free` is the optimum without the rules, and `freely` its one search, which any caller may take further."""

    def __init__(self, problem: Problem, found: Findings) -> None:
        super().__init__(problem, found)
        self.bans, self.admit = Bans(problem), Admission(problem).admit
        self.refused: Outcome | None = None  # the best play of the relaxed search, if the rules forbid it
        self.relaxed = problem.plain  # whether that search is over

    @cached_property
    def free(self) -> Optimum:
        return Optimum(self.problem.free, Findings(self.network.scale, gap=self.found.gap))

    @cached_property
    def freely(self) -> Search:
        return self.free.search()

    def search(self) -> Search:
        found = self.found
        searches = [self._by_clingo()] if self.problem.plain else [self._relax(), self._by_clingo()]
        yield from take_turns(searches, lambda: found.met or found.close)
        if found.met and not found.ended:
            if self.problem.rules.minimizes and found.upper is not None:
                yield from self.price()
                found.outcome = yield from self._round()(found.upper)
            found.conclude(found.outcome)

    def _relax(self) -> Search:
        """Each allowed play is one of the game without the rules, and one of the game with fines, at the same cost."""
        try:
            for share in self._follow(self.free.found, self.freely):
                if self.refused and self.bans.hopeless:
                    return self.found.conclude(None)
                if self.refused and self._fined(self.refused, 1):
                    break
                yield share
            if self.refused and not self.found.met:
                with suppress(LimitError):  # the fines have outgrown clingo's numbers
                    yield from self._with_fines(self.refused)
        finally:
            self.relaxed = True
        return None

    def _fined(self, refused: Outcome, fine: int) -> Problem | None:
        """The game with fines, if it has any."""
        near = 4 * max(group.route[-1][1] for group in refused.play) + 50
        if (game := self.bans.fined(fine, near)) == self.network.game:
            return None
        try:
            game.require_reachable()
        except InputError:
            return None
        return Problem(brief_network(game), Rules(), on_work=self.problem.on_work)

    def _with_fines(self, refused: Outcome) -> Search:
        """Raise the fines until the best play pays none."""
        dearest = math.ceil(max(1, *(group.cost or 0 for group in refused.play)))
        for factor in FINES:
            if (problem := self._fined(refused, factor * dearest)) is None:
                break
            relaxed = Optimum(problem, Findings(problem.network.scale, gap=self.found.gap))
            for share in self._follow(relaxed.found, relaxed.search()):
                if not self.found.outcome and factor != FINES[0] and (self.found.lower or 0) > self._ceiling:
                    return self.found.conclude(None)
                priced = relaxed.relaxing.relaxation and factor != FINES[-1]
                if priced and self._pays((relaxed.found.bounds.lower or 0) * MOSTLY):
                    break  # even the flow pays fines, so this optimum is not worth proving
                yield share
            if not self._pays(relaxed.found.bounds.upper):
                break
        return None

    def _pays(self, welfare: Cost | None) -> bool:
        """Whether a welfare in the game with fines is over the true one of the latest forbidden play."""
        return self.refused is not None and (welfare or 0) > (self.refused.welfare or 0)

    @cached_property
    def _ceiling(self) -> int:
        """The most that an allowed play can cost. With fines of 0, no weight rises past its first banned load."""
        network = Network(self.bans.fined(0, -1), every_date=True)
        scope = Scope.until(network, horizon_of(self.problem) if self.bans.horizon is None else self.bans.horizon)
        if self.bans.horizon is None and not scope.complete:
            return NEVER
        return self.network.units(network.cost(_dearest(scope)))

    def _follow(self, relaxed: Findings, search: Search) -> Iterator[float | None]:
        """Take over the bound of a relaxed search, and each of its plays that the rules allow."""
        seen, going = None, True
        while going:
            going = (share := next(search, NEVER)) != NEVER
            self.found.limit(math.ceil((relaxed.bounds.lower or 0) * self.network.scale))
            if relaxed.outcome and relaxed.outcome is not seen:
                self._judge(seen := relaxed.outcome)
            yield share if going else None

    def _judge(self, outcome: Outcome) -> None:
        try:
            if outcome.game is not self.network.game:
                outcome = outcome_of(self.network.game, [(group.count, group.route) for group in outcome.play])
        except InputError:  # it waits in a junction whose edges a deadline has closed
            return
        if admitted := self.admit(outcome):
            self.found.offer(admitted)
        self.refused = None if admitted else outcome

    def _by_clingo(self) -> Search:
        """No horizon is known until the rules have allowed some play, unless they have a deadline or cap the costs."""
        found, bans, patience = self.found, self.bans, after(PATIENCE, iter(()))
        while not self.relaxed and not (self.refused and next(patience, None) is None):
            yield WAITING
        if bans.hopeless:
            return found.conclude(None)
        yield from self.price()
        horizon = min(horizon_of(self.problem), NEVER if bans.horizon is None else bans.horizon)

        def outgrown(limit: int) -> bool:
            """Whether wider rounds are pointless: the windows hold every route, or routes past the horizon."""
            scope = Scope.within_welfare(self.relaxing.pricing, limit)
            return scope.end > horizon or scope.complete

        if found.outcome or (found.lower or 0) <= _dearest(Scope.until(self.network, horizon)):
            yield from widen(found, NEVER, self._round(), outgrown)
        covered = found.met or self._try_until(horizon)
        if not covered and bans.horizon is not None and not self.problem.horizon:
            covered = self._try_until(bans.horizon)
        if not found.met and (found.outcome or (not covered and bans.ceiling is not None)):
            yield from widen(found, NEVER if bans.ceiling is None else bans.ceiling, self._round())
        elif not covered:
            return self.problem.notes.append(horizon_note(horizon))
        return None if found.met else found.conclude(None)

    def _try_until(self, date: int) -> bool:
        """Offer an allowed play that ends by a date. Return whether one is now known, or none can end later."""
        problem, found = self.problem, self.found
        if found.outcome:
            return True
        facts = named_facts(scope := Scope.until(self.network, date), problem.anonymous)
        add_what_is_read(facts, problem, scope)
        if (atoms := problem.solver(facts).first()) is not None:
            found.offer(outcome_in(problem, facts, atoms))
        return atoms is not None or date == self.bans.horizon or scope.complete


def _dearest(scope: Scope) -> int:
    return sum(len(kind.players) * budget for kind, budget in scope.budgets.items())


def optimum_of(problem: Problem, found: Findings) -> Optimum:
    return (RuledOptimum if problem.rules.selects and not problem.rules.edited else Optimum)(problem, found)
