"""The engine's steps, by the names and dates of the game."""

from typing import NamedTuple

from tngasp.files.certificates import NamedStep
from tngasp.unfolded.network import NONE, Network


class Move(NamedTuple):
    """A player who was in `at` is in `to` at `date`. `edge` is the edge's name, or "" for a loop that has none."""

    date: int
    at: str
    to: str
    edge: str | None


def move_of(network: Network, number: int, stage: int) -> Move:
    """The wait or the move that starts with a step from a vertex."""
    step = network.steps[number]
    if step.tail == step.resource == step.head:
        return Move(network.date(stage + 1), network.names[step.tail], network.names[step.tail], None)
    edge = network.game.edges[step.edge]
    name = "" if edge.name is None and edge.tail == edge.head else edge.name
    return Move(network.date(stage + 1) + edge.duration - 1, edge.tail, edge.head, name)


def named_step(network: Network, number: int) -> NamedStep:
    """A step as a certificate holds it."""
    step = network.steps[number]
    if step.edge != NONE:
        edge, tick = network.game.edges[step.edge], number - network.entries[step.edge] + 1
        return NamedStep(edge.tail, edge.head, edge.name, tick) if edge.weight else NamedStep(edge.tail, edge.head)
    if step.resource != network.nowhere:
        return NamedStep(network.names[step.tail], network.names[step.tail])
    source, start = next(key for key, first in network.befores.items() if number in (first, first + 1))
    return NamedStep(network.names[source], network.names[source], start=start)
