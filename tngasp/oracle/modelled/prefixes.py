"""The equilibrium condition, read forwards. It is the same for the hardest threats and for credible ones.

A *prefix* is the start of a play, reduced to what bears on its rest: its last state, and each traveller's *budget*, the
most that it may still pay. A budget falls by what the player pays, and in each tick to what it could secure by any try.
"""

from collections.abc import Iterator, Sequence
from typing import Protocol

from tngasp import tuning
from tngasp.limits import NEVER
from tngasp.states.graph import State, StateGraph, Tick

ENDLESS = NEVER - 1  # as a budget or a cost: finite, but with no bound

Prefix = tuple[State, tuple[int, ...]]


class Threats(Protocol):
    graph: StateGraph

    def capped(self, state: State, player: int, cap: int) -> int:
        """What the others can make a player pay from a state, or a cap if that is less."""


def plus(paid: int, rest: int) -> int:
    """An endless or an infinite amount stays what it is."""
    return rest if rest >= ENDLESS else paid + rest


def secured(threats: Threats, state: State, replies: Sequence[Tick], player: int, cap: int) -> int:
    """The least that a player can hold its cost to by one of some ticks, or a cap if that is less."""
    graph, later = threats.graph, threats.graph.later(state[0])
    options = [(tick.costs[player], (later, tick.after)) for tick in replies]
    for least, paid, after in sorted((paid + graph.least(after, player), paid, after) for paid, after in options):
        if least >= cap:
            break
        cap = plus(paid, threats.capped(after, player, plus(-paid, cap)))
    return cap


def extensions(threats: Threats, prefix: Prefix) -> Iterator[tuple[Tick, Prefix]]:
    """Each tick after which every traveller's budget still covers its estimate, with the longer prefix."""
    graph, (state, budgets) = threats.graph, prefix
    moves, later, travellers = graph.moves(state), graph.later(state[0]), graph.travellers(state)
    estimates = [table[later] for table in graph.estimates.costs]
    caps: dict[tuple[int, int], int] = {}  # by player, and by the first tick with the same moves of the others
    graph.work.add(tuning.PYTHON_WORK * (20 + 3 * len(moves.ticks)))
    for index, tick in enumerate(moves.ticks):
        spots, left = graph.positions[tick.after].spots, [0] * graph.size
        if any(plus(-tick.costs[p], budgets[p]) < estimates[p][spots[p]] for p in travellers):
            continue
        for player in travellers:
            replies = moves.replies_to(index, player)
            if (key := (player, id(replies[0]))) not in caps:
                caps[key] = secured(threats, state, replies, player, budgets[player])
            graph.work.add(tuning.PYTHON_WORK * 10)
            if (budget := plus(-tick.costs[player], caps[key])) < estimates[player][spots[player]]:
                break
            left[player] = 0 if spots[player] % 2 else budget
        else:
            yield tick, ((later, tick.after), tuple(left))
