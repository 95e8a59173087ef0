"""Windows: the moves that a player can make on a route whose cost fits a budget."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from tngasp import limits
from tngasp.limits import NEVER
from tngasp.unfolded.distances import Distances
from tngasp.unfolded.network import Network, Node, Slot

RULES_PER_MOVE = 4  # at least, once grounded

Move = tuple[int, int]
"""A step, and the stage in which it is taken."""


@dataclass(frozen=True)
class Window:
    """Moves in the order of their stages, each with its excess over the cheapest way on."""

    network: Network
    moves: Mapping[Move, int]

    @cached_property
    def end(self) -> int:
        """The last stage at which a move ends."""
        return max((stage + 1 for _, stage in self.moves), default=0)

    @cached_property
    def uses(self) -> set[Slot]:
        """The resources that the moves use, and when."""
        steps, nowhere = self.network.steps, self.network.nowhere
        return {(steps[step].resource, stage) for step, stage in self.moves if steps[step].resource != nowhere}

    @cached_property
    def reached(self) -> set[Node]:
        """Where and when the moves end."""
        return {(self.network.steps[step].head, stage + 1) for step, stage in self.moves}

    def inside(self, other: "Window") -> "Window":
        """The moves that the other window has too."""
        return Window(self.network, {move: excess for move, excess in self.moves.items() if move in other.moves})


class TooWideError(Exception):
    """A window has more moves than there is room for."""


def window(
    network: Network, distances: Distances, start: Node, slack: int, horizon: int = NEVER, room: int = NEVER
) -> Window:
    """The moves of every route from a node that costs at most `slack` over the cheapest, up to stage `horizon`.

    The excesses along a route add up to its cost over the cheapest, and none is negative. So a move is on such a
    route only if the least excess on the way to it, plus its own, fits the slack. No cycle is free, so this ends.
    """
    (place, stage), moves = start, dict[Move, int]()
    layer = {} if place == distances.target else {place: 0}
    while layer and stage < horizon:
        layer, stage = distances.spread(layer, stage, min(slack, NEVER), moves), stage + 1
        network.count_work(len(layer) + 1)
        limits.require_ground(len(moves) * RULES_PER_MOVE)
        if len(moves) > room:
            raise TooWideError
    return Window(network, moves)


def roaming(
    network: Network, layout: int, arrivals: Iterable[Node], end: int, busy: Mapping[int, int] | None = None
) -> Window:
    """The moves open to arrived players under `stay`, up to stage `end`.

    `busy` gives the last stage at which load matters on each resource. In a vertex where it no longer does, and
    where a player may wait for ever, waiting is as good for the welfare as any move, so only waiting is kept.
    """
    starts: dict[int, set[int]] = {}
    for vertex, stage in arrivals:
        starts.setdefault(stage, set()).add(vertex)
    restless = {network.index[name] for name in network.game.junctions} - {network.layouts[layout].haven}
    moves, layer = {}, set[int]()
    for stage in range(end):
        later = set()
        for place in sorted(layer | starts.get(stage, set())):
            steps = network.open(layout, place, stage)
            if busy is not None and busy.get(place, -1) < stage and place not in restless:
                steps = steps[:1]
            for step in steps:
                moves[step, stage] = 0
                later.add(network.steps[step].head)
        layer = later
        limits.require_ground(len(moves) * RULES_PER_MOVE)
    return Window(network, moves)
