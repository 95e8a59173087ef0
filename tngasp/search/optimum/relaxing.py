"""What comes before a search for the least welfare: a good play, and good prices."""

from typing import TYPE_CHECKING

from tngasp.bounds.prices import Pricing
from tngasp.bounds.seeds import Draft
from tngasp.kernel.effort import Dice
from tngasp.search.findings import Findings
from tngasp.search.problem import Problem
from tngasp.search.turns import SLICE, Search

if TYPE_CHECKING:
    from tngasp.bounds.relaxation import Relaxation

SMALL_GAP = 400  # moves in the windows; with more, prices are worth the time that HiGHS takes to load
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
        network, dice, effort, share = self.network, Dice(1), SLICE, 0.5
        while seeds.outcome and seeds.upper and not seeds.met:
            before, began = seeds.upper, self.meter.spent
            draft = Draft.of(network, self.meter, network.walks(seeds.outcome))
            welfare, heat = before, 0.02 * before / network.size
            for left in range(40, 0, -1):
                while self.meter.spend(300_000) < began + effort * (41 - left) // 40:
                    welfare += draft.shake(dice, heat * left / 40 * dice.patience())
                    if welfare < min(before, seeds.upper):
                        seeds.offer(network.outcome(draft.walks()))
                        welfare = max(welfare, seeds.upper)
                paused = self.meter.spent
                yield share
                began += self.meter.spent - paused
            effort, share = 2 * effort, 0.5 if seeds.upper < before else max(0.05, 0.6 * share)
