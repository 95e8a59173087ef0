"""Exchanging alike players under a model that cannot tell them apart.

If every place for a player in the model's rules holds a variable that stands nowhere else, renaming alike players maps
each tick to a tick. Players whom a rule names by number stay put. A memory may name players inside its terms, so a
model that reads one gets no symmetry here.
"""

from tngasp.states.graph import StateGraph


class Symmetry:
    def __init__(self, graph: StateGraph) -> None:
        self.graph, model = graph, graph.modelled.model
        named = range(graph.size) if model.named is None or ("holds", 1) in model.uses else model.named
        self.classes = [[player for player in kind.players if player not in named] for kind in graph.network.kinds]

    def first_like(self, player: int) -> int:
        return next((alike[0] for alike in self.classes if player in alike), player)

    def swapped(self, position: int, one: int, other: int) -> int:
        spots, memory = self.graph.positions[position]
        listed = list(spots)
        listed[one], listed[other] = spots[other], spots[one]
        return self.graph.position(tuple(listed), memory)


class SortedPositions(dict[int, int]):
    """For each position, the one in which alike players other than a deviator are in the order of their spots."""

    def __init__(self, symmetry: Symmetry, deviator: int) -> None:
        self.graph = symmetry.graph
        others = ([player for player in alike if player != deviator] for alike in symmetry.classes)
        self.classes = [alike for alike in others if len(alike) > 1]

    def __missing__(self, position: int) -> int:
        spots, memory = self.graph.positions[position]
        listed = list(spots)
        for alike in self.classes:
            for player, spot in zip(alike, sorted(spots[player] for player in alike)):
                listed[player] = spot
        return self.setdefault(position, self.graph.position(tuple(listed), memory))
