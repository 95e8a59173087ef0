"""Plays of low welfare: a greedy start, a descent, and then an iterated local search. It proves nothing.

An iteration takes out a few players whose walks cross, and sends them again in a random order. A worse play is kept
at times, as in simulated annealing.
"""

from collections import Counter

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise
from tngasp.kernel.randomness import Random
from tngasp.unfolded.assignment import Assignment
from tngasp.unfolded.network import Network, Walk
from tngasp.unfolded.traffic import MarginalTraffic


def search(task: Task) -> Search:
    network, standing = task.network, task.standing
    task.offer(Assignment(network, MarginalTraffic(network.board), task.store.greedy_flow).walks())
    yield task.after(tuning.LOCAL_SEARCH_DELAY)
    random, slices = Random(task.host.seed), tuning.LOCAL_SEARCH_SLICES
    while (start := standing.incumbent) and network.longest_solo <= tuning.LONG_ROUTE:
        play = _Perturbed(network, network.walks(start.outcome), random)
        heat, cooling = tuning.LOCAL_SEARCH_HEAT * start.welfare / network.size, tuning.LOCAL_SEARCH_COOLING
        for done in range(slices):
            until, least = network.work.spent + tuning.SLICE, play.least
            while network.work.spent < until:
                play.iterate(heat * (1 - cooling * done / slices))
            if play.least < least and task.question.sign * (start.welfare + play.least) >= standing.aim:
                task.offer(play.best)
            yield None
        improved = standing.incumbent is not start
        task.share = 1.0 if improved else max(tuning.LEAST_SHARE, tuning.IDLE_SHARE * task.share)
        slices *= tuning.LOCAL_SEARCH_GROWTH


class _Perturbed:
    """`change` is that in the welfare so far, which under `stay` is only an estimate. `best` made it `least`."""

    def __init__(self, network: Network, walks: list[Walk], random: Random) -> None:
        self.network, self.random, self.traffic = network, random, MarginalTraffic(network.board)
        self.walks = [walk[: network.arrival(kind, walk)] for kind, walk in zip(network.kind_of, walks)]
        self.best, self.change, self.least = self.walks.copy(), 0, 0
        for (kind, walk), count in Counter(zip(network.kind_of, self.walks)).items():
            self.traffic.add(walk, kind.target, count)

    def iterate(self, heat: float) -> None:
        before = {player: self.walks[player] for player in self._crossing()}
        change = -sum(map(self._take_out, before)) + sum(map(self._send, before))
        self.network.count_work(10 * len(before))
        if change > heat * self.random.exponential():
            for player, walk in before.items():
                self._take_out(player)
                self.traffic.add(walk, self.network.kind_of[player].target, 1)
                self.walks[player] = walk
            return
        self.change += change
        if self.change < self.least:
            self.least, self.best = self.change, self.walks.copy()

    def _crossing(self) -> list[int]:
        """Some player, and others who use one of its resources at about the same stage, in a random order."""
        random, steps = self.random, self.network.steps
        found, wanted = [random.below(len(self.walks))], 2 + random.below(tuning.PERTURBED_PLAYERS - 1)
        near = {(steps[s].resource, stage + d) for stage, s in enumerate(self.walks[found[0]]) for d in (-1, 0, 1)}
        for _ in range(tuning.CROSSING_TRIES):
            walk = self.walks[player := random.below(len(self.walks))]
            self.network.count_work(1 + len(walk) // 4)
            if player not in found and any((steps[s].resource, stage) in near for stage, s in enumerate(walk)):
                found.insert(random.below(len(found) + 1), player)
                if len(found) == wanted:
                    break
        return found

    def _take_out(self, player: int) -> int:
        """Return what that saves."""
        kind, walk = self.network.kind_of[player], self.walks[player]
        self.traffic.add(walk, kind.target, -1)
        return self.traffic.walk_cost(kind.goal, walk)

    def _send(self, player: int) -> int:
        """Return what that adds. A new walk wins a tie with the old one."""
        kind, traffic, added = self.network.kind_of[player], self.traffic, 0
        if self.walks[player]:
            beat = traffic.walk_cost(kind.goal, self.walks[player]) + 1
            added = traffic.cheapest(self.network.solo(kind.goal), kind.origin, 0, beat)
            self.walks[player] = traffic.last_way()
        traffic.add(self.walks[player], kind.target, 1)
        return added


LOCAL_SEARCH = Method(
    "local-search",
    search,
    lambda question: question.is_optimum,
    Premise.BUILT_IN | Premise.EVERY_PLAY_ALLOWED,
    open_ended=True,
)
