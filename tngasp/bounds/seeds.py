"""Good plays found quickly, by sending players one after another along their cheapest way. They prove nothing."""

from collections import Counter
from collections.abc import Mapping

from tngasp.bounds.traffic import Traffic
from tngasp.kernel.effort import Meter
from tngasp.unfolded.network import Kind, Network, Walk

BATCHES = 32  # alike players are sent in at most this many batches, and in fewer if there are many kinds
ROUNDS = 30


class Draft:
    """A play under construction: how many players of each kind take each walk. Arrived players stay put."""

    def __init__(self, network: Network, meter: Meter, start: Mapping[Kind, Counter[Walk]] | None = None) -> None:
        self.network, self.traffic = network, Traffic(network.board, meter)
        self.taken: dict[Kind, Counter[Walk]] = {kind: Counter() for kind in network.kinds}
        self.alone = {kind: network.solo(kind.goal).walk(kind.origin, 0) for kind in network.kinds}
        for kind, walks in (start or {}).items():
            for walk, count in walks.items():
                self._add(kind, walk, count)
        self.traffic.selfish = False
        for kind in network.kinds:
            missing = len(kind.players) - self.taken[kind].total()
            batch = -(-missing // min(BATCHES, 4 + 4 * BATCHES // len(network.kinds)))
            while missing:
                batch = min(batch, missing)
                self._send(kind, self.alone[kind], batch)
                missing -= batch

    def walks(self) -> list[Walk]:
        """Each player's walk."""
        found: list[Walk] = [()] * self.network.size
        for kind, walks in self.taken.items():
            for player, walk in zip(kind.players, sorted(walks.elements())):
                found[player] = walk
        return found

    def improve(self, selfish: bool) -> bool:
        """Let players switch walks, for their own good or for the welfare. Return whether that came to rest."""
        self.traffic.selfish = selfish
        for _ in range(ROUNDS):
            moved = False
            for kind, walks in self.taken.items():
                for walk in list(walks):
                    batch = 1
                    while batch := min(batch, walks[walk]):  # a switch that pays is tried again with twice as many
                        self._add(kind, walk, -batch)
                        switched = self._send(kind, walk, batch) != walk
                        batch, moved = 2 * batch if switched else batch // 4, moved or switched
            if not moved:
                return True
        return False

    def _send(self, kind: Kind, usual: Walk, count: int) -> Walk:
        """Add some players on their cheapest walk. The usual one wins ties."""
        traffic = self.traffic
        traffic.joining = count
        beat = traffic.price_of(kind.goal, usual, 0)
        cheaper = usual and traffic.cheapest(self.network.solo(kind.goal), kind.origin, 0, beat) < beat
        self._add(kind, walk := traffic.last_way() if cheaper else usual, count)
        return walk

    def _add(self, kind: Kind, walk: Walk, count: int) -> None:
        self.taken[kind][walk] += count
        if not self.taken[kind][walk]:
            del self.taken[kind][walk]
        self.traffic.add(walk, kind.target, count)
