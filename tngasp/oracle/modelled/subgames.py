"""Credible threats under a model: for each state and player, the dearest perfect equilibrium from there.

Every threat starts out infinite. Each is lowered to the player's dearest *consistent* play, which is a path through the
graph of prefixes, until none changes. The threats of a date depend only on later ones, so only the last date repeats.

In a subgame, a consistent play may go round a cycle for ever, if no traveller on it has a finite budget. They then pay
infinity. If plays can only be made ever dearer, the threat is ENDLESS, which deters from any finite cost.
"""

from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from tngasp.errors import FaultError
from tngasp.grounding.ticks import has_arrived
from tngasp.limits import NEVER
from tngasp.model.graphs import components
from tngasp.oracle.modelled.prefixes import ENDLESS, Prefix, extensions, plus
from tngasp.states.graph import State, StateGraph, Tick


class Worth(NamedTuple):
    """Each player's dearest consistent play from a prefix, and whether such a play can circle there for ever."""

    dearest: tuple[int, ...]
    circles: bool


class CredibleThreats:
    """`void` is a state with no equilibrium, once one is found. `way_to` gives the ticks that lead to a state."""

    def __init__(self, graph: StateGraph, root: State) -> None:
        self.graph, self.root, self.solved = graph, root, False
        self.void: State | None = None
        self.entered: dict[State, tuple[State, Tick] | None] = {root: None}
        self._threats: dict[State, tuple[int, ...]] = {}
        self._worths: dict[Prefix, Worth | None] = {}  # None where no play is consistent
        self._solving = self._solve()

    def solve(self) -> Iterator[None]:
        """Go on, a little at a time. Several callers may take turns."""
        while not self.solved:
            self._step()
            yield None

    def _step(self) -> None:
        try:
            next(self._solving, None)
        except BaseException:  # a limit has ended the generator, and the next caller must meet that limit too
            self._solving = self._solve()
            raise

    def finish(self) -> "CredibleThreats":
        for _ in self.solve():
            pass
        return self

    def capped(self, state: State, player: int, cap: int) -> int:
        if has_arrived(self.graph.spots(state)[player]):
            return min(0, cap)
        return min(self._threats[state][player], cap) if state in self._threats else cap

    def unbound(self, state: State) -> Prefix:
        """The start of a subgame."""
        return Prefix(state, tuple(0 if has_arrived(spot) else NEVER for spot in self.graph.spots(state)))

    def _solve(self) -> Iterator[None]:
        graph, states, by_date = self.graph, [self.root], dict[int, list[State]]()
        self.entered, self._threats, self._worths = {self.root: None}, {}, {}
        for state in states:
            if not graph.is_over(state):
                by_date.setdefault(state.date, []).append(state)
                for tick in graph.moves(state).ticks:
                    if (after := graph.after(state, tick)) not in self.entered:
                        self.entered[after] = state, tick
                        states.append(after)
                yield None
        for date in sorted(by_date, reverse=True):
            while self.void is None and (yield from self._lower(by_date[date])) and date == graph.last:
                self._worths.clear()
        self.solved = True

    def _lower(self, states: Sequence[State]) -> Generator[None, None, bool]:
        """Lower the threats of some states at once, and return whether any has changed."""
        found = {}
        for state in states:
            if (worth := self.worth(self.unbound(state))) is None:
                self.void = state
                return False
            found[state] = worth.dearest
            yield None
        changed = any(self._threats.get(state) != dearest for state, dearest in found.items())
        self._threats |= found
        return changed

    def worth(self, root: Prefix) -> Worth | None:
        arcs: dict[Prefix, list[tuple[Tick, Prefix]]] = {}

        def unknown_after(prefix: Prefix) -> list[Prefix]:
            arcs[prefix] = [] if self.graph.is_over(prefix.state) else list(extensions(self, prefix))
            return [child for _, child in arcs[prefix] if child not in self._worths]

        for component in components([] if root in self._worths else [root], unknown_after):
            worth = self._of_component(component, [arc for prefix in component for arc in arcs.pop(prefix)])
            self._worths |= dict.fromkeys(component, worth)
        return self._worths[root]

    def _of_component(self, component: Sequence[Prefix], arcs: Sequence[tuple[Tick, Prefix]]) -> Worth | None:
        """All prefixes of a component have the same budgets, and each can reach every other."""
        state, budgets = component[0]
        inner = [tick for tick, child in arcs if child not in self._worths]
        circles = bool(inner) and all(budgets[player] == NEVER for player in self.graph.travellers(state))
        if circles or self.graph.is_over(state):
            return Worth(self.unbound(state).budgets, circles)
        exits = [(tick, worth) for tick, child in arcs if (worth := self._worths.get(child))]
        if not exits:
            return None
        dearest = []
        for player in range(self.graph.size):
            most = max(plus(tick.costs[player], worth.dearest[player]) for tick, worth in exits)
            dearest.append(max(most, ENDLESS) if any(tick.costs[player] for tick in inner) else most)
        return Worth(tuple(dearest), False)

    def way_to(self, state: State) -> list[Tick]:
        found = []
        while entry := self.entered[state]:
            state, tick = entry
            found.append(tick)
        return found[::-1]

    def dearest_play(self, root: Prefix, player: int) -> Iterator[tuple[Tick, Prefix]]:
        """The ticks of a player's dearest consistent play, each with the prefix after it. They may go on for ever.

        Under an ENDLESS threat no play is the dearest, and this is a shortest one.
        """
        yield from (way := self._way_to_an_end(root, player))
        last = way[-1][1] if way else root
        while not self.graph.is_over(last.state):
            tick, last = next(arc for arc in extensions(self, last) if (worth := self.worth(arc[1])) and worth.circles)
            yield tick, last

    def _way_to_an_end(self, root: Prefix, player: int) -> list[tuple[Tick, Prefix]]:
        """Breadth first, along ticks that lose nothing of the dearest cost."""
        ways: dict[Prefix, list[tuple[Tick, Prefix]]] = {root: []}
        for prefix in (pending := [root]):
            worth = self.worth(prefix)
            assert worth
            if self.graph.is_over(prefix.state) or worth.circles:
                return ways[prefix]
            for tick, child in extensions(self, prefix):
                rest, most = self.worth(child), worth.dearest[player]
                if rest and child not in ways and most in (ENDLESS, plus(tick.costs[player], rest.dearest[player])):
                    ways[child] = [*ways[prefix], (tick, child)]
                    pending.append(child)
        raise FaultError("a subgame has no play that is as dear as its threat")
