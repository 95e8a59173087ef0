"""Which equilibria a search is after."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from tngasp.model.constraint import Constraint
from tngasp.model.play import Outcome
from tngasp.search.equilibria.concepts import Concept
from tngasp.search.facts.answers import until_last_arrival
from tngasp.search.problem import Problem
from tngasp.unfolded.network import Walk
from tngasp.unfolded.play import Play


@dataclass(frozen=True)
class Wanted:
    problem: Problem
    concept: Concept
    constraints: Sequence[Constraint] = ()

    @cached_property
    def anonymous(self) -> frozenset[int]:
        """The players whom no rule and no constraint tells apart from others of their kind."""
        return self.problem.anonymous - {player for each in self.constraints for player, _ in each.factors}

    @property
    def overtime(self) -> bool:
        """Whether moves after the last arrival can matter."""
        return not (self.concept.memoryless or self.problem.network.leave)

    def play(self, walks: Sequence[Walk]) -> Play:
        network = self.problem.network
        return Play(network, walks if self.overtime else until_last_arrival(network, walks))

    def meets_constraints(self, play: Play) -> bool:
        costs = play.costs if self.constraints else ()
        return all(constraint.holds(costs) for constraint in self.constraints)

    def profile(self, costs: Sequence[int]) -> Hashable:
        """Costs, up to renaming the anonymous players of each kind."""
        kinds = self.problem.network.kind_of
        return tuple(sorted((kinds[p].number, -1 if p in self.anonymous else p, cost) for p, cost in enumerate(costs)))

    def presented(self, outcome: Outcome) -> Outcome:
        return self.problem.presented(outcome) if len(self.anonymous) == self.problem.network.size else outcome
