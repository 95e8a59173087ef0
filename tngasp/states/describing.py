"""A state in words, for the message that refuses a model."""

from collections.abc import Sequence

from tngasp.errors import quoted
from tngasp.grounding.ticks import has_arrived
from tngasp.model.steps import Inside
from tngasp.states.graph import State, StateGraph

TERMS_SHOWN = 8


def described(graph: StateGraph, state: State, tries: Sequence[int] | None = None) -> str:
    """A state, and perhaps a joint move."""
    players = (_player_text(graph, state, player, edge) for player, edge in enumerate(tries or [0] * graph.size))
    date = f"date {state.date} or later" if state.date == graph.last else f"date {state.date}"
    text = f"in the state at {date}, where {', '.join(players)}"
    if terms := graph.terms(state):
        more = " ..." if len(terms) > TERMS_SHOWN else ""
        text += f", and the model remembers {' '.join(map(quoted, terms[:TERMS_SHOWN]))}{more}"
    return text


def _player_text(graph: StateGraph, state: State, player: int, edge: int) -> str:
    who, place, arrived = f"player {player + 1}", graph.place(state, player), has_arrived(graph.spots(state)[player])
    if arrived and graph.network.leave:
        return f"{who} has left"
    if place is None:
        return f"{who} has not started"
    if isinstance(place, Inside):
        return f"{who} is on {graph.game.edges[place.edge].label}"
    text = f"{who} has arrived and is in {quoted(place)}" if arrived else f"{who} is in {quoted(place)}"
    if not edge:
        return text
    tried = graph.game.edges[edge - 1]
    return (
        f"{text} and tries for {quoted(tried.head)}" if tried.name is None else f"{text} and tries {quoted(tried.name)}"
    )
