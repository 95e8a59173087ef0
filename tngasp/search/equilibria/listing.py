"""One equilibrium for each profile of costs."""

from bisect import insort
from collections.abc import Hashable

from tngasp.model.play import Outcome
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import Findings


class Listing:
    def __init__(self, wanted: Wanted, found: Findings) -> None:
        self.wanted, self.found = wanted, found
        self.profiles: set[Hashable] = set()

    def add(self, outcome: Outcome) -> None:
        network, found = self.wanted.problem.network, self.found
        if (profile := self.wanted.profile([network.units(cost or 0) for cost in outcome.costs])) not in self.profiles:
            self.profiles.add(profile)
            insort(found.outcomes, self.wanted.presented(outcome), key=lambda each: (found.welfare(each), each.costs))
            found.outcome = found.outcomes[0]
            self.wanted.problem.on_work()

    def end(self) -> None:
        self.found.conclude(self.found.outcome)
