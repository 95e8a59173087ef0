"""The oracle of subgame-perfect equilibria: the equilibrium condition, with credible threats in LowVal's place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tngasp.oracle.checks import CredibleEscape, Guarantee, NashOracle
from tngasp.oracle.credible.plays import CrediblePlay
from tngasp.oracle.credible.subgames import Subgames
from tngasp.unfolded.network import Kind
from tngasp.unfolded.play import Play


@dataclass(frozen=True)
class PerfectOracle:
    subgames: Subgames
    nash: NashOracle

    def prepare(self) -> Iterator[None]:
        return self.subgames.solve()

    def budgets(self) -> dict[Kind, int] | None:
        if self.subgames.void:
            return None
        return {kind: self.subgames.threat(kind.players[0]) for kind in self.subgames.network.kinds}

    def holds(self, play: Play, work: int) -> bool | None:
        """No play is perfect before every subgame is known to have an equilibrium."""
        if not self.subgames.solved:
            return None
        return not self.subgames.void and not any(CrediblePlay(self.subgames, play).escapes())

    def guarantees(self, play: Play, costs: Sequence[int], work: int) -> Iterator[Guarantee]:
        """Those against every threat come first, since each of them holds in more plays."""
        yield from self.nash.guarantees(play, costs, work)
        for escape in CrediblePlay(self.subgames, play).escapes():
            yield CredibleEscape(*escape)
