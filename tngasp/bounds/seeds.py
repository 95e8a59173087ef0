"""Good plays found quickly, by sending players one after another along their cheapest way. They prove nothing."""

from collections import Counter
from collections.abc import Mapping, Sequence

from tngasp.bounds.traffic import Traffic
from tngasp.kernel.effort import Dice, Meter
from tngasp.unfolded.network import Kind, Network, Walk

BATCHES = 32  # alike players are sent in at most this many batches, and in fewer if there are many kinds
ROUNDS = 30
SHAKEN = 6  # players taken out at once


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

    @classmethod
    def of(cls, network: Network, meter: Meter, walks: Sequence[Walk]) -> "Draft":
        """A play's walks, each up to its arrival."""
        start = {
            kind: Counter(walks[p][: network.arrival(kind, walks[p])] for p in kind.players) for kind in network.kinds
        }
        return cls(network, meter, start)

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
                        switched = self._send(kind, walk, batch)[0] != walk
                        batch, moved = 2 * batch if switched else batch // 4, moved or switched
            if not moved:
                return True
        return False

    def shake(self, dice: Dice, tolerance: float) -> int:
        """Take out a few players whose walks cross, and send them again in another order.

        Return the change in the welfare. One over the tolerance is taken back. Under `stay`, it is only an estimate.
        """
        self.traffic.selfish, self.traffic.joining = False, 1
        groups = [(kind, walk) for kind, walks in self.taken.items() for walk in walks]
        crossed = self._crossing(groups[dice.below(len(groups))][1])
        drawn = [groups[dice.below(len(groups))] for _ in range(8 * SHAKEN)]
        out = list(dict.fromkeys(group for group in drawn if not crossed.isdisjoint(self._crossing(group[1]))))[:SHAKEN]
        change, sent = 0, []
        for kind, walk in out:
            self._add(kind, walk, -1)
            change -= self.traffic.price_of(kind.goal, walk, 0)
        for kind, walk in sorted(out, key=lambda _: dice.share()):
            other, price = self._send(kind, walk, 1, 1)
            change += price
            sent.append((kind, other))
        if change <= tolerance:
            return change
        for count, taken in ((-1, sent), (1, out)):
            for kind, walk in taken:
                self._add(kind, walk, count)
        return 0

    def _crossing(self, walk: Walk) -> set[int]:
        return {self.network.steps[step].resource for step in walk}

    def _send(self, kind: Kind, usual: Walk, count: int, margin: int = 0) -> tuple[Walk, int]:
        """Add some players on their cheapest walk, with its price. The usual one wins ties, unless there is a margin."""
        traffic = self.traffic
        traffic.joining = count
        beat = traffic.price_of(kind.goal, usual, 0) + margin
        price = traffic.cheapest(self.network.solo(kind.goal), kind.origin, 0, beat) if usual else beat
        walk = traffic.last_way() if price < beat else usual
        self._add(kind, walk, count)
        return walk, min(price, beat - margin)

    def _add(self, kind: Kind, walk: Walk, count: int) -> None:
        self.taken[kind][walk] += count
        if not self.taken[kind][walk]:
            del self.taken[kind][walk]
        self.traffic.add(walk, kind.target, count)
