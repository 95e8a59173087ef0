"""What comes before a search for the least welfare: a good play, and good prices."""

from itertools import count
from typing import TYPE_CHECKING

from tngasp.bounds.ascent import Ascent
from tngasp.bounds.prices import Pricing
from tngasp.bounds.seeds import Draft
from tngasp.bounds.shaking import Shaking
from tngasp.bounds.traffic import Traffic
from tngasp.search.findings import Findings
from tngasp.search.problem import Problem
from tngasp.search.turns import SLICE, Search
from tngasp.unfolded.network import Walk

if TYPE_CHECKING:
    from tngasp.bounds.relaxation import Relaxation

SMALL_GAP = 400  # moves in the windows; with more, prices are worth the time that HiGHS takes to load
MANY_GOALS = 50  # with as many, the linear program takes minutes, and an ascent comes close to it in seconds
ASCENT = 50  # rounds, after which the bound is worked out exactly
SHAKEN_PLAYERS = 2_000
HEAT = 0.032  # at the start of a cooling, as a share of the mean cost
LOST = "HiGHS gave no answer ({}), so the lower bounds are weaker and the search may be slow."


class Relaxing:
    """Offers seeds, which may break a user's rules, and finds prices. `relaxation` is the one that they came from."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.network, self.meter = problem, problem.network, problem.oracle.meter
        self.pricing = Pricing(self.network)
        self.relaxation: Relaxation | None = None

    def seed(self, seeds: Findings) -> None:
        seeds.limit(self.pricing.lower)
        self.offer(Draft(self.network, self.meter), seeds)

    def price(self, seeds: Findings) -> Search:
        """Find prices, starting from the best seed."""
        yield None
        assert seeds.outcome
        if seeds.met or (self.problem.small and self._narrow(seeds)):
            return

        if len(self.network.goals) >= MANY_GOALS:
            yield from self._ascend(seeds, self.network.walks(seeds.outcome))
            yield 0.1

        from tngasp.bounds.diving import dive
        from tngasp.bounds.relaxation import Relaxation

        relaxation, best = Relaxation(self.network, self.network.walks(seeds.outcome)), self.pricing
        for pricing in relaxation.pricings():
            best = pricing if pricing.bound * best.scale >= best.bound * pricing.scale else best
            seeds.limit(best.lower)
            yield None
        if relaxation.failure:
            self.problem.notes.append(LOST.format(relaxation.failure))
        if best is self.pricing:
            return
        self.pricing, self.relaxation = relaxation.coarsest(best), relaxation
        self.offer(Draft(self.network, self.meter, relaxation.rounded()), seeds)
        yield None
        if not seeds.met and seeds.upper and self.network.size >= 2 * len(self.network.kinds):
            self.offer(Draft(self.network, self.meter, dive(relaxation, seeds.upper - 1)), seeds)

    def _ascend(self, seeds: Findings, walks: list[Walk]) -> Search:
        network, before = self.network, 0.0
        kinds = [(kind.goal, kind.origin, len(kind.players)) for kind in network.kinds]
        ascent = Ascent(network.board, self.meter, kinds, len(network.goals), max(map(len, walks)) + 2)
        for number in count(1):
            bound = ascent.climb(seeds.upper or 0)
            if number % ASCENT == 0:
                self.pricing = Pricing(network, *ascent.prices())
                seeds.limit(self.pricing.lower)
                if bound - before < bound * 1e-4:
                    return
                before = bound
            yield None

    def offer(self, draft: Draft, seeds: Findings) -> None:
        draft.improve(selfish=False)
        seeds.offer(self.network.outcome(draft.walks()))

    def _narrow(self, seeds: Findings) -> bool:
        """Whether the present prices already leave few moves to the plays that could be better."""
        if seeds.upper is None or seeds.upper - self.pricing.lower >= SMALL_GAP:
            return False
        return sum(len(window.moves) for window in self.pricing.windows(seeds.upper - 1).values()) < SMALL_GAP

    def shake(self, seeds: Findings) -> Search:
        """Anneal the best seed, again and again and for ever longer. Its share of the time falls while that fails."""
        network, turns, share = self.network, 4, 1.0
        solos, origins = [network.solo(k.goal) for k in network.kind_of], [k.origin for k in network.kind_of]
        while seeds.outcome and (before := seeds.upper) and network.size <= SHAKEN_PLAYERS and not self.problem.long:
            walks = [w[: network.arrival(k, w)] for k, w in zip(network.kind_of, network.walks(seeds.outcome))]
            shaking, offered = Shaking(Traffic(network.board, self.meter), solos, origins, walks, turns), 0
            for left in reversed(range(turns)):
                shaking.run(SLICE, HEAT * before / network.size * (0.15 + 0.85 * left / turns))
                if shaking.least < offered and (left % 8 == 0 or before + shaking.least <= (seeds.lower or 0)):
                    seeds.offer(network.outcome(shaking.best))
                    offered = shaking.least
                yield share
            turns, share = 3 * turns, 1.0 if seeds.upper != before else max(0.05, 0.3 * share)
