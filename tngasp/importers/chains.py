"""Roads as chains of vertices, one for each tick: how they are shown, and what rounding does to a trip."""

from collections.abc import Iterable, Mapping, Sequence

from tngasp.errors import counted
from tngasp.importers.origin import Origin
from tngasp.model.degrees import Point, around_antimeridian, eastwards


class Scenery:
    """The positions and legs of a game with chains."""

    def __init__(self, nodes: Mapping[str, Point]) -> None:
        self._nodes = nodes
        self._wraps = around_antimeridian(nodes.values())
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
                self.positions[vertex] = self._between(self._nodes[tail], self._nodes[head], k / (len(chain) + 1))

    def _between(self, start: Point, end: Point, part: float) -> Point:
        if self._wraps:
            start, end = eastwards(start), eastwards(end)
        x, y = (a * (1 - part) + b * part for a, b in zip(start, end))
        if self._wraps and x > 180:
            x -= 360
        return float(f"{x:.9g}"), float(f"{y:.9g}")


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
