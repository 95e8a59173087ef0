"""The kinds of equilibrium, behind one interface. Each is a Nash equilibrium, so LowVal bounds them all."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from tngasp.oracle.deviations import escapes, is_stable
from tngasp.oracle.lowval import Oracle
from tngasp.search.equilibria.atoms import Atoms, Nogood
from tngasp.search.equilibria.cuts import blind_cut, escape_cut
from tngasp.unfolded.play import Play


class Concept(Protocol):
    @property
    def memoryless(self) -> bool:
        """Whether players in one state can swap the rest of their routes, and moves after all arrivals do not count."""

    def holds(self, play: Play, effort: int) -> bool | None:
        """Whether a play is the outcome of such an equilibrium, or None if that cannot be told with this effort."""

    def cuts(self, atoms: Atoms, play: Play) -> list[Nogood]:
        """Some cuts against a play, or none if it is such an outcome."""


@dataclass(frozen=True)
class Nash:
    oracle: Oracle
    memoryless = True

    def holds(self, play: Play, effort: int) -> bool | None:
        return is_stable(self.oracle, play, effort)

    def cuts(self, atoms: Atoms, play: Play) -> list[Nogood]:
        return [escape_cut(atoms, play, escape) for escape in escapes(self.oracle, play)]


@dataclass(frozen=True)
class Blind:
    oracle: Oracle
    memoryless = False

    def holds(self, play: Play, effort: int) -> bool | None:
        """Under `stay`, a better way that outlasts the play might be spoilt by moves that are not in it."""
        network, end, verdict = play.network, max(map(len, play.walks)), True
        for way in filter(None, map(play.blind_escape, play.distinct)):
            if network.leave or not any(network.board.rises(network.steps[step].resource) for step in way[end:]):
                return False
            verdict = False
        return verdict or None

    def cuts(self, atoms: Atoms, play: Play) -> list[Nogood]:
        return [blind_cut(atoms, play, p, way) for p in play.distinct if (way := play.blind_escape(p))]


CONCEPTS: dict[str, Callable[[Oracle], Concept]] = {"nash": Nash, "blind": Blind}
