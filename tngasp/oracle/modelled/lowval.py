"""LowVal under a model, worked out only as far as questions need it.

Each state has a lower and an upper bound. The question "is LowVal at most b?" is a game of reachability, in which the
deviator must arrive before it has paid more than b. A depth-first search decides it, and so improves one of the bounds.

On a cycle that costs nothing, or under an endless budget, the search meets a question that it is still working on. It
assumes the answer no, since the coalition could go round again. From then on, lower bounds are provisional. If each
assumption comes out right, they describe a strategy of the coalition, and are kept. Otherwise the search starts again
without them, knowing more. Upper bounds never rest on an assumption.
"""

from collections import ChainMap
from collections.abc import Generator, Iterator, MutableMapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from tngasp import tuning
from tngasp.grounding.ticks import has_arrived
from tngasp.limits import NEVER
from tngasp.oracle.modelled.prefixes import remaining, secured
from tngasp.states.graph import State, StateGraph, Tick
from tngasp.states.symmetry import SortedPositions, Symmetry

Reply = tuple[int, int, State]
"""A lower bound on what a reply costs in all, what its tick costs, and the state after it."""


class BudgetTest(NamedTuple):
    """Whether LowVal in a state is at most a budget."""

    state: State
    budget: int


class OutOfWorkError(Exception):
    """The allowance for a question is used up. What has been learned is kept."""


class Allowance:
    """How much work the oracle may do before it gives a question back."""

    def __init__(self, graph: StateGraph) -> None:
        self.work, self.until = graph.work, NEVER

    @contextmanager
    def of(self, work: int) -> Iterator[None]:
        self.until = self.work.spent + work
        try:
            yield
        finally:
            self.until = NEVER

    def spend(self, work: int) -> None:
        if self.work.add(work) > self.until:
            raise OutOfWorkError


class _LowerBounds(dict[State, int]):
    """A state that has no entry gets the deviator's estimate."""

    def __init__(self, graph: StateGraph, player: int) -> None:
        self.graph, self.player = graph, player

    def __missing__(self, state: State) -> int:
        self[state] = least = self.graph.least(state, self.player)
        return least


class PlayerLowVal:
    """The LowVal of one deviator, in the states whose positions are `sorted`."""

    def __init__(self, symmetry: Symmetry, player: int, allowance: Allowance) -> None:
        self.graph, self.player, self.allowance = symmetry.graph, player, allowance
        self.sorted = SortedPositions(symmetry, player)
        self.low = _LowerBounds(self.graph, player)
        self._high: dict[State, int] = {}

    def high(self, state: State) -> int:
        return 0 if has_arrived(self.graph.spots(state)[self.player]) else self._high.get(state, NEVER)

    def lower_high(self, state: State, value: int) -> None:
        self._high[state] = min(value, self.high(state))

    def capped(self, state: State, cap: int) -> int:
        """LowVal, or a cap if that is less. This is bisection, from the cap down."""
        if self.low[state] < cap <= self.high(state):
            self.decide(state, cap - 1)
        while (low := self.low[state]) < min(cap, high := self.high(state)):
            self.decide(state, (low + high - 1) // 2)
        return min(low, cap)

    def decide(self, state: State, budget: int) -> None:
        """Bring the upper bound down to a budget, or the lower bound over it."""
        while self.low[state] <= budget < self.high(state):
            _Search(self).run(BudgetTest(state, budget))


class _Search:
    def __init__(self, lowval: PlayerLowVal) -> None:
        self.lowval, self.graph, self.player = lowval, lowval.graph, lowval.player
        self.low: MutableMapping[State, int] = lowval.low
        self.provisional: dict[State, int] = {}
        self.open: set[BudgetTest] = set()
        self.assumed: set[BudgetTest] = set()

    def run(self, root: BudgetTest) -> None:
        calls = [(root, self._visit(*root))]
        self.open.add(root)
        while calls:
            test, visit = calls[-1]
            if (asked := next(visit, None)) is None:
                calls.pop()
                self.open.remove(test)
                if test in self.assumed and self.lowval.high(test.state) <= test.budget:
                    return  # the assumption was wrong
            elif asked not in self.open:
                self.open.add(asked)
                calls.append((asked, self._visit(*asked)))
            else:
                self.assumed.add(asked)
                self.low = ChainMap(self.provisional, self.lowval.low)
                self.low[asked.state] = max(self.low[asked.state], asked.budget + 1)
        self.lowval.low.update(self.provisional)

    def _visit(self, state: State, budget: int) -> Generator[BudgetTest, None, None]:
        """Try the coalition's moves, the hardest by the lower bounds first. It yields the tests that it needs."""
        most = 0
        for replies in self._ranked(state):
            if (secured := (yield from self._reply(replies, budget))) is None:
                least = min(paid + self.low[after] for _, paid, after in replies)
                self.low[state] = max(self.low[state], min(least, NEVER))
                return
            most = max(most, secured)
        self.lowval.lower_high(state, most)

    def _ranked(self, state: State) -> list[list[Reply]]:
        """For each move of the coalition, the replies from the most hopeful on. Equal lists of replies count once."""
        moves, player, later = self.graph.moves(state), self.player, self.graph.later(state.date)
        self.lowval.allowance.spend(tuning.STATE_VISIT_WORK + tuning.TICK_SCAN_WORK * len(moves.ticks))
        in_order, ranked = self.lowval.sorted, []
        by_move = (tuple([(t.costs[player], in_order[t.after]) for t in ticks]) for ticks in moves.replies(player))
        for results in dict.fromkeys(by_move):
            afters = [(paid, State(later, position)) for paid, position in results]
            ranked.append(sorted([(paid + self.low[after], paid, after) for paid, after in afters]))
        return sorted(ranked, key=lambda replies: -replies[0][0])

    def _reply(self, replies: Sequence[Reply], budget: int) -> Generator[BudgetTest, None, int | None]:
        """The most that some reply costs in all, if there is one within the budget."""
        high = self.lowval.high
        if (known := min(paid + high(after) for _, paid, after in replies)) <= budget:
            return known
        for _, paid, after in replies:
            if paid + self.low[after] <= budget:
                yield BudgetTest(after, remaining(budget, paid))
                if paid + high(after) <= budget:
                    return paid + high(after)
        return None


class HardestThreats:
    """LowVal, for each player. Those who can be exchanged share the work of the first of them."""

    def __init__(self, graph: StateGraph) -> None:
        self.graph, self.allowance, self.symmetry = graph, Allowance(graph), Symmetry(graph)
        firsts = list(map(self.symmetry.first_like, range(graph.size)))
        shared = {first: PlayerLowVal(self.symmetry, first, self.allowance) for first in set(firsts)}
        self._by_player = [shared[first] for first in firsts]

    def _as_first(self, state: State, player: int) -> tuple[PlayerLowVal, State]:
        lowval = self._by_player[player]
        return lowval, State(state.date, lowval.sorted[self.symmetry.swapped(state.position, player, lowval.player)])

    def bounds(self, state: State, player: int) -> tuple[int, int]:
        """What is known so far."""
        lowval, state = self._as_first(state, player)
        return lowval.low[state], lowval.high(state)

    def capped(self, state: State, player: int, cap: int) -> int:
        lowval, state = self._as_first(state, player)
        return lowval.capped(state, cap)

    def hardest(self, state: State, player: int, need: int) -> Sequence[Tick] | None:
        """The player's replies to the first move of the others that makes it pay at least some amount, if one does."""

        def known(replies: Sequence[Tick]) -> int:
            lows = (tick.costs[player] + self.bounds(self.graph.after(state, tick), player)[0] for tick in replies)
            return min(need, *lows)

        for replies in sorted(self.graph.moves(state).replies(player), key=known, reverse=True):
            if secured(self, state, replies, player, need) >= need:
                return replies
        return None
