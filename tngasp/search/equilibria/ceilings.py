"""The most that each player pays in any equilibrium: an upper bound on its LowVal at the start."""

from tngasp import limits
from tngasp.oracle.lowval import GLANCE, PASSES, Oracle
from tngasp.search.findings import Findings
from tngasp.search.turns import SLICE, Search
from tngasp.unfolded.network import Kind

WORTH = 0.003  # the planes are trained further while a round lowers their bound by this share
CHEAP = 100_000_000  # or while a round takes less effort than this


class Ceilings:
    def __init__(self, oracle: Oracle) -> None:
        self.oracle = oracle
        self.states = {kind: oracle.start(kind.players[0]) for kind in oracle.network.kinds}
        self.spans = {kind: oracle.span(state) for kind, state in self.states.items()}
        self.trainer = self._train()  # any search may give it a turn

    @property
    def exact(self) -> bool:
        return all(low >= high for low, high in self.spans.values())

    def total(self) -> int:
        return sum(len(kind.players) * high for kind, (_, high) in self.spans.items())

    def bound(self, worst: Findings) -> None:
        """Record their total, unless one is so high that the hot loops may have cut a charge off."""
        if max(high for _, high in self.spans.values()) < limits.HEAVY:
            worst.limit(self.total())

    def into_range(self) -> Search:
        """Lower every ceiling into clingo's range. A LowVal that is itself past it is a LimitError."""
        effort = SLICE
        while dear := [kind for kind, (_, high) in self.spans.items() if high >= limits.COST]:
            limits.require_cost(self.spans[dear[0]][0])
            self.narrow(dear[0], effort)
            effort = min(2 * effort, limits.NEVER >> 8)
            yield None

    def budgets(self) -> dict[Kind, int]:
        """The ceilings, which must be within clingo's range."""
        for _, high in self.spans.values():
            limits.require_cost(high)
        return {kind: high for kind, (_, high) in self.spans.items()}

    def narrow(self, kind: Kind, effort: int) -> None:
        self.spans[kind] = self.oracle.narrow(self.states[kind], *self.spans[kind], effort)

    def glance(self) -> Search:
        """Enough for a small game's exact values, and for a large one's first planes."""
        for effort in (GLANCE, 10 * GLANCE):
            for kind in self.spans:
                self.narrow(kind, effort)
                yield None
            if self.exact and max(high for _, high in self.spans.values()) < limits.COST:
                return
            self.oracle.round = max(self.oracle.round, 1)

    def _train(self) -> Search:
        """Train the planes while that pays."""
        oracle, pays = self.oracle, True
        while pays and oracle.round + 1 < len(PASSES):
            before, spent, oracle.round = self._by_planes(), 0, oracle.round + 1
            for kind, state in self.states.items():
                began = oracle.meter.spent
                self.spans[kind] = self.spans[kind][0], min(self.spans[kind][1], oracle.span(state)[1])
                spent += oracle.meter.spent - began
                yield None
            pays = spent < CHEAP or (spent < 5 * CHEAP and self._by_planes() < (1 - WORTH) * before)

    def lower(self, found: Findings) -> Search:
        """Train the planes, and then give minimax ever more effort."""
        for _ in self.trainer:
            self.bound(found)
            yield None
        effort = SLICE // 10
        self.bound(found)
        while not self.exact:
            before = self.total()
            for kind in self.spans:
                self.narrow(kind, effort)
                self.bound(found)
                yield None
            effort *= 3
            yield 1.0 if self.total() < before else 0.3

    def _by_planes(self) -> int:
        return sum(len(kind.players) * self.oracle.span(state)[1] for kind, state in self.states.items())
