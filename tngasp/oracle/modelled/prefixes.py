"""The equilibrium condition, read forwards. It is the same for the hardest threats and for credible ones.

A *prefix* is the start of a play, reduced to what bears on its rest: its last state, and each traveller's *budget*, the
most that it may still pay. A budget falls by what the player pays, and in each tick to what it could secure by any try.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from tngasp import tuning
from tngasp.grounding.ticks import has_arrived
from tngasp.limits import NEVER
from tngasp.states.graph import State, StateGraph, Tick

ENDLESS = NEVER - 1  # as a budget or a cost: finite, but with no bound


class Prefix(NamedTuple):
    state: State
    budgets: tuple[int, ...]


class Threats(Protocol):
    graph: StateGraph

    def capped(self, state: State, player: int, cap: int) -> int:
        """What the others can make a player pay from a state, or a cap if that is less."""


def plus(paid: int, rest: int) -> int:
    """An endless or an infinite amount stays what it is."""
    return rest if rest >= ENDLESS else paid + rest


def remaining(budget: int, paid: int) -> int:
    return plus(-paid, budget)


def secured(threats: Threats, state: State, replies: Sequence[Tick], player: int, cap: int) -> int:
    """The least that a player can hold its cost to by one of some ticks, or a cap if that is less."""
    graph = threats.graph
    options = [(tick.costs[player], graph.after(state, tick)) for tick in replies]
    for least, paid, after in sorted((paid + graph.least(after, player), paid, after) for paid, after in options):
        if least >= cap:
            break
        cap = plus(paid, threats.capped(after, player, remaining(cap, paid)))
    return cap


def extensions(threats: Threats, prefix: Prefix) -> Iterator[tuple[Tick, Prefix]]:
    """Each tick after which every traveller's budget still covers its estimate, with the longer prefix."""
    graph, (state, budgets) = threats.graph, prefix
    moves, later, travellers = graph.moves(state), graph.later(state.date), graph.travellers(state)
    estimates = [table[later] for table in graph.estimates.costs]
    caps: dict[tuple[int, int], int] = {}  # by player, and by the first tick with the same moves of the others
    graph.work.add(tuning.STATE_VISIT_WORK + tuning.TICK_SCAN_WORK * len(moves.ticks))
    for index, tick in enumerate(moves.ticks):
        spots, left = graph.positions[tick.after].spots, [0] * graph.size
        if any(remaining(budgets[p], tick.costs[p]) < estimates[p][spots[p]] for p in travellers):
            continue
        for player in travellers:
            if (key := (player, moves.first_reply(index, player))) not in caps:
                caps[key] = secured(threats, state, moves.replies_to(index, player), player, budgets[player])
            graph.work.add(tuning.TICK_LOOKUP_WORK)
            if (budget := remaining(caps[key], tick.costs[player])) < estimates[player][spots[player]]:
                break
            left[player] = 0 if has_arrived(spots[player]) else budget
        else:
            yield tick, Prefix(graph.after(state, tick), tuple(left))
