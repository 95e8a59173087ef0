"""Ever better, or ever worse, equilibria: anneal on a guess of the threats, check with the oracle, and correct."""

import os
from collections import Counter
from collections.abc import Generator

from tngasp.bounds.annealing import Annealing, Sketch
from tngasp.oracle.deviations import state_after, tempted
from tngasp.oracle.lowval import GLANCE
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import Findings
from tngasp.search.turns import SLICE, Search
from tngasp.unfolded.network import Walk
from tngasp.unfolded.play import Play

TRACE = os.environ.get("TRACE")

Routes = list[tuple[int, int, Walk]]


class Climbing:
    def __init__(self, wanted: Wanted, found: Findings, walks: list[Walk]) -> None:
        self.wanted, self.found, self.oracle, self.network = (
            wanted,
            found,
            wanted.problem.oracle,
            wanted.problem.network,
        )
        network, longest = self.network, max(map(len, walks))
        stages = max(2 * longest + 10, min(network.last + longest, 4 * longest + 200))
        planes, movers = (
            [self.oracle.planes(kind.goal) for kind in network.kinds],
            [kind.mover for kind in network.kinds],
        )
        self.sketch = Sketch(network.board, self.oracle.meter, planes, movers, stages)
        self.annealing, self.routes = Annealing(self.sketch, found.sign), self._routes(walks)

    def _routes(self, walks: list[Walk]) -> Routes:
        """Under `stay`, a player who starts in its target begins by waiting."""
        network = self.network
        counts = Counter(zip(network.kind_of, walks))
        return [(k.number, n, walk or (k.target,)) for (k, walk), n in counts.items() if walk or not network.leave]

    def _play(self, routes: Routes) -> Play:
        walks: list[Walk] = [()] * self.network.size
        players = [iter(kind.players) for kind in self.network.kinds]
        for kind, count, walk in routes:
            for _ in range(count):
                walks[next(players[kind])] = walk
        return self.wanted.play(walks)

    def search(self) -> Search:
        found, annealing, sketch = self.found, self.annealing, self.sketch
        effort, sketch.trust = SLICE, 0.6
        cost = max(1, self._play(self.routes).welfare / self.network.size)
        annealing.start(self.routes)
        failures = 0
        while not found.met:
            heat = float(os.environ.get("HEAT", 0.02)) * cost * (0.1 if failures else 1)
            if not annealing.run(
                effort // (4 if failures else 1), heat, -(1 << 60) if found.merit is None else found.merit
            ):
                sketch.trust, effort, failures = min(1.0, sketch.trust + 0.05), effort + effort // 8, 0
                sketch.relax(0.03)
                annealing.start(self.routes)
                yield None
                continue
            play = self._play(annealing.found)
            failed = yield from self._check(play)
            if TRACE:
                print(
                    f"{self.oracle.meter.spent / 1e9:.2f} r{self.oracle.round} trust {sketch.trust:.2f} effort {effort / 1e9:.2f} w {play.welfare} best {found.merit} failed {failed} fine {annealing.fine:.2f} routes {len(annealing.found)}"
                )
            failures = failures + 1 if failed else 0
            if not failed and self.wanted.meets_constraints(play) and self.wanted.concept.holds(play, GLANCE):
                self.routes = annealing.found
                found.offer(self.network.outcome(play.walks))
                sketch.trust = min(1.0, sketch.trust + 0.03)
            elif failures > 3:
                sketch.trust -= 0.02
            annealing.start(annealing.found)
            yield None

    def _check(self, play: Play) -> Generator[None, None, int]:
        failed = 0
        for player, departures in tempted(play).items():
            for departure in departures:
                state, need = state_after(play, departure), play.cost(player) - departure.paid
                low, high = self.oracle.span(state)
                held = self.oracle.floor(state, need)
                if held < need and (self.oracle.exact(state, need - 1, 3 * GLANCE) or 0) < need:
                    failed += 1
                    share = min((held - low) / max(1, high - low), self.sketch.share(*state[:3]) - 0.02)
                    self.sketch.correct(*state[:3], max(0.0, share))
            yield None
        return failed
