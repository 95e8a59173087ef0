"""Ever better, or ever worse, equilibria: anneal on a guess of the threats, check with the oracle, and correct."""

from collections import Counter
from collections.abc import Generator

from tngasp.bounds.annealing import Annealing
from tngasp.bounds.sketch import Sketch
from tngasp.limits import NEVER
from tngasp.oracle.deviations import state_after, tempted
from tngasp.oracle.lowval import GLANCE, State
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import GREATEST, Findings
from tngasp.search.turns import SLICE, Search
from tngasp.unfolded.network import Walk
from tngasp.unfolded.play import Play

FEW = 12  # players
REPAIRS = 12  # after one cooling
FAILURES = 10  # after which a check is not worth going on with

Routes = list[tuple[int, int, Walk]]


class Climbing:
    """Offers the findings each equilibrium that it comes to. `walks` is some play to start from."""

    def __init__(self, wanted: Wanted, found: Findings, walks: list[Walk]) -> None:
        self.wanted, self.found, self.oracle, self.network = (
            wanted,
            found,
            wanted.problem.oracle,
            wanted.problem.network,
        )
        network = self.network
        alone = {kind: network.solo(kind.goal).walk(kind.origin, 0) for kind in network.kinds}
        self.together = self._routes([alone[kind] for kind in network.kind_of])
        longest = max(map(len, [*walks, *alone.values()]))
        stages = max(2 * longest + 10, min(network.last + longest, 4 * longest + 200))
        planes, movers = (
            [self.oracle.planes(kind.goal) for kind in network.kinds],
            [kind.mover for kind in network.kinds],
        )
        self.sketch = Sketch(network.board, self.oracle.meter, planes, movers, stages)
        self.annealing, self.routes = Annealing(self.sketch, found.sign), self._routes(walks)
        self.annealing.coarse = 0.15 * network.size * (found.sign == GREATEST)
        # Minimax may hold a threat whose proof is far too large for a certificate. A chase's never is.
        self.chased_only = network.size > FEW and found.sign == GREATEST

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
        """Cool again and again, for ever longer. Trust the planes more after a success, and less after many repairs."""
        found, sketch, effort, cooling, idle = self.found, self.sketch, SLICE, 0, 0
        sketch.trust = self._first_trust() if found.sign == GREATEST else 1.0
        while not found.met:
            before, cooling = found.merit, cooling + 1
            afresh = cooling % 2 and found.sign == GREATEST
            self.annealing.start(self.together if afresh else self.routes)
            yield from self._cool(effort, 0.0 if afresh else 0.4, 1.0)
            repairs = 0
            while repairs < REPAIRS and not (yield from self._settle(effort)):
                repairs += 1
            sketch.trust = min(1.0, max(0.1, sketch.trust + (0.04 if repairs < 4 else -0.04 * (repairs == REPAIRS))))
            sketch.relax(0.01)
            effort, idle = effort + effort // 3, 0 if found.merit != before else idle + 1
            yield max(0.1, 2.0 * 0.6**idle, 3 * found.openness * (not self.wanted.constraints))

    def _first_trust(self) -> float:
        """Somewhat less than the share that chases reach from the start."""
        reached = room = 0
        for kind in self.network.kinds[:6]:
            low, high = self.oracle.span(state := self.oracle.start(kind.players[0]))
            reached, room = reached + self.oracle.floor(state, high) - low, room + high - low
        return 0.9 * reached / room if room else 1.0

    def _cool(self, effort: int, first: float, last: float) -> Search:
        found, parts = self.found, -(-effort // SLICE)
        if found.sign == GREATEST:
            heat = 0.15 * (found.lower or 1) / self.network.size
        else:
            heat = 0.1 * ((found.upper or 0) - (found.lower or 0)) + 0.5 * self.network.scale
        self.annealing.best, self.annealing.found = -NEVER if found.merit is None else found.merit, []
        for part in range(parts):
            start, end = (first + (last - first) * k / parts for k in (part, part + 1))
            self.annealing.run(effort // parts, max(heat, 0.1), start, end)
            yield None

    def _settle(self, effort: int) -> Generator[float | None, None, bool]:
        """Check the best play that has seemed stable, or else repair it. Return whether that is the end of it."""
        if routes := self.annealing.found:
            play = self._play(routes)
            if (yield from self._holds(play)):
                if self.wanted.meets_constraints(play) and self.wanted.concept.holds(play, GLANCE):
                    self.routes = routes
                    self.found.offer(self.network.outcome(play.walks))
                return True
            self.annealing.start(routes)
        elif not self.found.beats(self.sketch.welfare()):
            return True
        yield from self._cool(effort // 8, 0.85, 1.2)
        return False

    def _holds(self, play: Play) -> Generator[None, None, bool]:
        """Whether the threats hold a play, the most doubtful first. Where one does not, correct the guess."""
        questions: list[tuple[float, State, int, int, int]] = []
        for player, departures in tempted(play).items():
            for departure in departures:
                state, need = state_after(play, departure), play.cost(player) - departure.paid
                low, high = self.oracle.span(state)
                questions.append(((need - low) / max(1, high - low), state, need, low, high))
        failures, paused = 0, self.oracle.meter.spent
        for share, state, need, low, high in sorted(questions, reverse=True):
            held = (
                self.oracle.floor(state, need) if self.chased_only else self.oracle.bound(state, need - 1, 10 * GLANCE)
            )
            if (held or 0) < need:
                reached = (self.oracle.floor(state, need) - low + 0.5) / max(1, high - low)
                self.sketch.correct(*state[:3], max(0.0, min(reached, share - 0.005) - 0.01))
                if (failures := failures + 1) == FAILURES:
                    break
            if self.oracle.meter.spent > paused + SLICE:
                yield None
                paused = self.oracle.meter.spent
        return not failures
