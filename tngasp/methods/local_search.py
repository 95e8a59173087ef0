"""Iterated local search among the plays at which best responses come to rest. It proves nothing.

A *kick* moves some players as if they cared for the others, or wished them harm, and with noise on the costs. Best
responses then take over. The play at which they rest is kept unless it is clearly worse. For the optimum, a response
minds the welfare. Otherwise such a play is a blind equilibrium, and so a Nash equilibrium.
"""

from collections import Counter
from collections.abc import Generator

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Question
from tngasp.kernel.randomness import Random
from tngasp.model.concepts import Concept, Goal
from tngasp.unfolded.assignment import Assignment, Flow
from tngasp.unfolded.network import Kind, Walk
from tngasp.unfolded.traffic import TiltedTraffic


def search(task: Task) -> Search:
    yield task.after(tuning.LOCAL_SEARCH_DELAY)
    if not 0 < task.network.longest_solo <= tuning.LONG_ROUTE:
        return
    walker, work = LocalSearch(task), task.network.work
    record, offer_due, gained_at = walker.merit, 0, 0
    unoffered = walker.assignment.walks()
    while True:
        yield from walker.try_a_kick()
        if walker.merit > record:
            record, unoffered = walker.merit, walker.assignment.walks()
        if unoffered and task.spent >= offer_due:
            began = work.spent
            if task.standing.could_use(abs(record)) and task.offer(unoffered).is_covered:
                gained_at = task.spent
            unoffered, offer_due = [], task.spent + tuning.OFFER_PATIENCE * (work.spent - began)
        fruitless = task.spent > 2 * gained_at + tuning.LOCAL_SEARCH_PATIENCE
        task.share = tuning.LEAST_SHARE if fruitless else 1.0


class LocalSearch:
    def __init__(self, task: Task) -> None:
        is_optimum, store = task.question.is_optimum, task.store
        self.network = task.network.social if is_optimum else task.network
        self.sign, self.random = task.question.sign, Random(task.host.seed)
        self.altruism = 1.0 if is_optimum else 0.0  # at rest
        self.traffic = TiltedTraffic(self.network.board, self.altruism)
        start = store.local_optimum if is_optimum else store.best_responses
        self.assignment = Assignment(self.network, self.traffic, start.flow)
        self.merit = self._merit()

    def try_a_kick(self) -> Search:
        before = {kind: Counter(walks) for kind, walks in self.assignment.flow.items()}
        self._tilt()
        if self.random.chance(tuning.WIDE_KICK_CHANCE):
            yield from self._kick_everyone()
        else:
            self._kick_neighbours()
        self.traffic.altruism, self.traffic.noise = self.altruism, 0.0
        at_rest = yield from self._descend()
        tolerated = tuning.KICK_TOLERANCE * self.random.uniform() * abs(self.merit) / self.network.size
        if at_rest and (merit := self._merit()) >= self.merit - tolerated:
            self.merit = merit
        else:
            self._restore(before)

    def _tilt(self) -> None:
        traffic, random = self.traffic, self.random
        traffic.altruism = random.uniform() * (-tuning.KICK_SPITE if self.sign > 0 else tuning.KICK_ALTRUISM)
        traffic.noise, traffic.salt = random.uniform() * tuning.KICK_NOISE, random.below(1 << 30)

    def _kick_everyone(self) -> Search:
        for _ in range(tuning.WIDE_KICK_FADES + 1):
            self.assignment.switch_all()
            self.traffic.altruism = (self.traffic.altruism + self.altruism) / 2
            self.traffic.noise /= 2
            yield None

    def _kick_neighbours(self) -> None:
        """Take players off some routes that meet one route, and then send them again in turn."""
        assignment, random = self.assignment, self.random
        near, lifted = self._neighbours(), []
        for _ in range(min(len(near), 2 + random.below(tuning.KICKED_ROUTES - 1))):
            kind, walk = near.pop(random.below(len(near)))
            lifted.append((kind, walk, 1 + random.below(assignment.flow[kind][walk])))
        for kind, walk, count in lifted:
            assignment.add(kind, walk, -count)
        for kind, walk, count in lifted:
            assignment.send(kind, walk, count)

    def _neighbours(self) -> list[tuple[Kind, Walk]]:
        """The routes that share a slot with one that is drawn."""
        routes, steps = self.assignment.routes(), self.network.steps
        used = [steps[step].resource for step in routes[self.random.below(len(routes))][1]]
        self.network.count_work(len(routes) * (2 + len(used) // 4))
        return [each for each in routes if any(steps[step].resource == own for step, own in zip(each[1], used))]

    def _descend(self) -> Generator[None, None, bool]:
        """Return whether the best responses come to rest."""
        for _ in range(tuning.DESCENT_ROUNDS):
            yield None
            if not self.assignment.switch_all():
                return True
        return False

    def _merit(self) -> int:
        social, flow = self.network.social.board, self.assignment.flow
        self.network.count_work(2 * len(self.assignment.routes()))
        paid = (n * self.traffic.paid(social, kind.errand, walk) for kind in flow for walk, n in flow[kind].items())
        return self.sign * sum(paid)

    def _restore(self, flow: Flow) -> None:
        for kind, walks in flow.items():
            now = self.assignment.flow[kind]
            if now != walks:
                for walk in [*now, *walks]:
                    self.assignment.add(kind, walk, walks[walk] - now[walk])
        self.network.count_work(4 * len(flow))


def _suits(question: Question) -> bool:
    """Threats allow far dearer equilibria than any blind one."""
    if question.goal is Goal.WORST:
        return question.concept is Concept.BLIND
    return question.goal is Goal.BEST and question.concept is not Concept.PERFECT


LOCAL_SEARCH = Method("local-search", search, _suits, open_ended=True)
