"""Better seeds for the optimum: take out a few players whose walks cross, and send them again in another order."""

from tngasp.bounds.traffic import Traffic
from tngasp.kernel.cells import Ints
from tngasp.kernel.effort import Dice
from tngasp.unfolded.distances import Distances

SHAKEN = 6  # players at once, at most


class Shaking:
    """`change` is that in the welfare so far, which under `stay` is only an estimate. `best` made it least."""

    traffic: Traffic
    dice: Dice
    solos: list[Distances]  # by player
    origins: list[int]
    walks: list[tuple[int, ...]]  # each up to its arrival
    best: list[tuple[int, ...]]
    change: int
    least: int
    marks: Ints  # by resource: the stage at which the first player taken out uses it, plus 2, or 0

    def __init__(
        self, traffic: Traffic, solos: list[Distances], origins: list[int], walks: list[tuple[int, ...]], seed: int
    ) -> None:
        self.traffic, self.solos, self.origins, self.walks, self.best = traffic, solos, origins, walks, walks.copy()
        self.dice, self.marks, self.change, self.least = Dice(seed), Ints(), 0, 0
        traffic.selfish, traffic.joining = False, 1
        for solo, walk in zip(solos, walks):
            traffic.add(walk, solo.target, 1)

    def run(self, effort: int, heat: float) -> None:
        until = self.traffic.meter.spent + effort
        while self.traffic.meter.spend(3000) < until:
            self._shake(self._crossing(), heat * self.dice.patience())
            if self.change < self.least:
                self.least, self.best = self.change, self.walks.copy()

    def _crossing(self) -> list[int]:
        """Some player, and others who use one of its resources at about the same stage."""
        board, out, wanted = self.traffic.board, [self.dice.below(len(self.walks))], 2 + self.dice.below(SHAKEN - 1)
        step: int
        walk: tuple[int, ...] = self.walks[out[0]]
        self.marks.zeros(board.resources)
        for stage in range(len(walk)):
            step = walk[stage]
            self.marks.at[board.resource[step]] = stage + 2
        for _ in range(12 * SHAKEN):
            player = self.dice.below(len(self.walks))
            walk = self.walks[player]
            for stage in range(len(walk) if len(out) < wanted and player not in out else 0):
                step = walk[stage]
                if self.marks.at[board.resource[step]] and abs(self.marks.at[board.resource[step]] - 2 - stage) <= 1:
                    out.insert(self.dice.below(len(out) + 1), player)
                    break
        return out

    def _shake(self, out: list[int], tolerance: float) -> None:
        """A change over the tolerance is taken back."""
        traffic, before = self.traffic, [self.walks[each] for each in out]
        solo: Distances
        change: int = 0
        for player in out:
            solo = self.solos[player]
            traffic.add(self.walks[player], solo.target, -1)
            change -= traffic.price_of(solo.goal, self.walks[player], 0)
        for player in out:
            solo = self.solos[player]
            if self.walks[player]:
                beat = traffic.price_of(solo.goal, self.walks[player], 0) + 1
                change += traffic.cheapest(solo, self.origins[player], 0, beat)
                self.walks[player] = traffic.last_way() if traffic.way.size else self.walks[player]
            traffic.add(self.walks[player], solo.target, 1)
        if change <= tolerance:
            self.change += change
            return
        for player, walk in zip(out, before):
            solo = self.solos[player]
            traffic.add(self.walks[player], solo.target, -1)
            traffic.add(walk, solo.target, 1)
            self.walks[player] = walk
