"""The optimum, where one set of prices may leave too wide a gap: split the plays into parts, and price each anew.

Each play is in one of the open parts, or is known to be no better than the best one found. The part with the lowest
bound goes first. clingo searches it as far over the bound of its prices as is quick, and if that is not far enough,
the part is split.
"""

import heapq
from dataclasses import dataclass, field, replace

from tngasp.bounds.branching import Splitter
from tngasp.bounds.prices import Choice, Prices, Pricing
from tngasp.bounds.seeds import Draft
from tngasp.search.facts.crowds import counted_facts
from tngasp.search.findings import Findings
from tngasp.search.optimum.relaxing import LOST, Relaxing
from tngasp.search.optimum.rounds import outcome_in
from tngasp.search.problem import Problem
from tngasp.search.solver import BY_CORES, Unfinished
from tngasp.search.turns import Search

TRIVIAL, EASY, HARD = 30, 300, 3_000  # conflicts in one search of a part
BRIEFLY = ("--configuration=trendy", "--vsids-acids", f"--solve-limit={HARD}")  # settings that suit short refutations
CLOSE = 0.02  # prices whose bound is this near to the relaxation's value are not worth another round


@dataclass(order=True)
class Part:
    lower: int  # no play of the part that beats the best one found has a lower welfare
    choices: tuple[Choice, ...]
    prices: Prices = field(compare=False)
    scale: int
    reach: float = 1  # how far over the bound of its prices clingo is expected to get quickly
    priced: bool = True  # false while the prices are those of the part that it came from
    final: bool = False  # whether it cannot be split, so that clingo has to finish it


class Parts:
    """One search by parts. It leaves the optimum in `findings`, which must hold some outcome to begin with."""

    def __init__(self, problem: Problem, relaxing: Relaxing, findings: Findings) -> None:
        assert relaxing.relaxation
        self.problem, self.relaxing, self.relaxation, self.findings = problem, relaxing, relaxing.relaxation, findings
        self.splitter = Splitter(self.relaxation)

    @property
    def upper(self) -> int:
        assert self.findings.upper is not None
        return self.findings.upper

    def search(self) -> Search:
        whole = self.relaxing.pricing
        parts = [Part(whole.lower, (), whole.prices, whole.scale)]
        while parts and parts[0].lower < self.upper:
            self.findings.limit(parts[0].lower)
            yield None
            for part in self._advance(heapq.heappop(parts)):
                heapq.heappush(parts, part)
            if self.relaxation.failure and (note := LOST.format(self.relaxation.failure)) not in self.problem.notes:
                self.problem.notes.append(note)
        self.findings.limit(self.upper)

    def _advance(self, part: Part) -> list[Part]:
        """Take one step on a part, and return what is left of it."""
        network = self.problem.network
        pricing = Pricing(network, part.prices, part.scale, part.choices) if part.choices else self.relaxing.pricing
        if not part.priced and pricing.lower < self.upper:
            pricing = self._reprice(part, pricing)
        lower = max(part.lower, pricing.lower)
        part = replace(part, lower=lower, prices=pricing.prices, scale=pricing.scale, priced=True)
        if lower >= self.upper:
            return []
        reached = (pricing.bound + int(part.reach * pricing.scale)) // pricing.scale
        limit = min(self.upper - 1, max(lower, reached) if part.final else reached)
        if limit < lower:
            return self._split(part, pricing)
        gap = pricing.slack(limit) / pricing.scale
        try:
            conflicts = self._search(pricing, limit, part.final)
        except Unfinished:
            return self._split(replace(part, reach=0.8 * gap), pricing)
        reach = 2 * gap + 1 if conflicts < TRIVIAL or part.final else 1.2 * gap + 0.6 if conflicts < EASY else gap
        return [replace(part, lower=limit + 1, reach=max(reach, part.reach))]

    def _search(self, pricing: Pricing, limit: int, final: bool) -> int:
        """Offer the part's best play up to a welfare, if it has one. Return the number of conflicts that this took."""
        if (facts := counted_facts(pricing, limit)) is None:
            return 0
        solver = self.problem.solver(facts, *(BY_CORES if final else BRIEFLY))
        solver.best(facts.allowance, lambda atoms: self.findings.offer(outcome_in(self.problem, facts, atoms)))
        return solver.conflicts

    def _reprice(self, part: Part, best: Pricing) -> Pricing:
        """Find prices for a part, and offer its rounded flow as a seed."""
        relaxation, network = self.relaxation, self.problem.network
        relaxation.enter(part.choices, best)
        for pricing in relaxation.pricings():
            if pricing.bound * best.scale >= best.bound * pricing.scale:
                best = pricing
            if best.lower >= self.upper:
                return best
            if relaxation.value - pricing.bound / pricing.scale < CLOSE:
                break
        self.relaxing.offer(Draft(network, self.relaxing.meter, relaxation.rounded()), self.findings)
        return relaxation.coarsest(best)

    def _split(self, part: Part, pricing: Pricing) -> list[Part]:
        self.relaxation.enter(part.choices, pricing)
        if (choice := self.splitter.choose()) is None:
            return [replace(part, final=True)]
        halves = (choice._replace(uses=uses) for uses in (False, True))
        return [replace(part, choices=(*part.choices, half), priced=False) for half in halves]
