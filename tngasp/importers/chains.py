"""Roads as chains of vertices, one for each tick: how they are shown, and what rounding does to a trip."""

from collections.abc import Iterable, Mapping, Sequence

from tngasp.errors import counted
from tngasp.importers.origin import Origin

Point = tuple[float, float]


class Scenery:
    """The positions and legs of a game with chains."""

    def __init__(self, nodes: Mapping[str, Point]) -> None:
        self._nodes = nodes
        self.positions: dict[str, Point] = {}
        self.legs: dict[str, dict[str, str]] = {}

    def place(self, vertex: str, node: str) -> None:
        """Put a vertex at a node."""
        if node in self._nodes:
            self.positions[vertex] = self._nodes[node]

    def lay(self, chain: Sequence[str], name: str, tail: str, head: str) -> None:
        """Spread a chain evenly between two nodes."""
        for k, vertex in enumerate(chain, 1):
            self.legs[vertex] = {"name": name, "from": tail, "to": head}
            if tail in self._nodes and head in self._nodes:
                part = k / (len(chain) + 1)
                x, y = (float(f"{a * (1 - part) + b * part:.9g}") for a, b in zip(self._nodes[tail], self._nodes[head]))
                self.positions[vertex] = x, y


def warn_of_rounding(times: Iterable[tuple[str, float, float]], origin: Origin) -> None:
    """Warn if a trip's least time moves by over a tenth. Each is described, with that time in the file and rounded."""
    moved = [(text, true, rounded) for text, true, rounded in times if abs(rounded - true) > true / 10]
    if moved:
        text, true, rounded = max(moved, key=lambda trip: abs(trip[2] - trip[1]) / max(trip[1:]))
        others = f", and moves {counted(len(moved) - 1, 'other trip')} by over a tenth" * (len(moved) > 1)
        origin.note(
            f"warning: rounding makes the trip {text} take {rounded:g} and not {true:g}{others}. "
            "Use --links, or a shorter --tick."
        )
