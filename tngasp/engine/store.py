"""What the methods share on one network, besides plays and bounds. Each thing is made when it is first needed."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from tngasp import tuning
from tngasp.lagrangian.bound import LagrangianBound
from tngasp.model.concepts import Concept
from tngasp.model.play import Outcome
from tngasp.oracle.budgets import Budgets
from tngasp.oracle.checks import BlindOracle, NashOracle, Oracle
from tngasp.oracle.lowval import LowVal
from tngasp.unfolded.assignment import Flow, best_responses, low_welfare
from tngasp.unfolded.network import Network, Walk

if TYPE_CHECKING:
    from tngasp.lagrangian.master import Master
    from tngasp.oracle.credible.subgames import Subgames


class Store:
    """All of it holds whatever a user's rules on the play, or a question's constraints, may say."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.multipliers: LagrangianBound | None = None  # the best so far, once a method has finished with some
        self.lowest: Outcome | None = None  # a play of low welfare

    def offer_multipliers(self, bound: LagrangianBound) -> None:
        if self.multipliers is None or bound.lower >= self.multipliers.lower:
            self.multipliers = bound

    @cached_property
    def check_work(self) -> int:
        """What the oracle gets for one deviation, at first. A long route needs some for each stage."""
        return tuning.CHECK_WORK + tuning.CHECK_WORK_PER_STAGE * self.network.longest_solo

    @cached_property
    def lowval(self) -> LowVal:
        return LowVal(self.network)

    @cached_property
    def budgets(self) -> Budgets:
        return Budgets(self.lowval)

    @cached_property
    def subgames(self) -> "Subgames":
        from tngasp.oracle.credible.subgames import Subgames

        return Subgames(self.network)

    def oracle(self, concept: Concept) -> Oracle:
        if concept is Concept.PERFECT:
            from tngasp.oracle.credible.check import PerfectOracle

            return PerfectOracle(self.subgames, NashOracle(self.budgets))
        return BlindOracle(self.budgets) if concept is Concept.BLIND else NashOracle(self.budgets)

    @cached_property
    def greedy_flow(self) -> Flow:
        return low_welfare(self.network).flow

    @cached_property
    def best_responses(self) -> list[Walk]:
        return best_responses(self.network).walks()

    @cached_property
    def master(self) -> "Master":
        from tngasp.lagrangian.master import Master

        self.network.work.add(tuning.HIGHS_LOADING_WORK)
        return Master(self.network, self.greedy_flow)

    def solve_master(self) -> Iterator[int]:
        """Yield ever better lower bounds on the welfare, and keep the last multipliers. Methods may share the work."""
        master = self.master
        while not master.root_solved:
            master.improve_root()
            if master.root_solved:
                self.offer_multipliers(master.root)
            yield master.root.lower
        yield master.root.lower
