"""Anneal a play, freeze it from its first stage to its last, and hand it in. Again and again, and for ever longer."""

from collections.abc import Generator

from tngasp import tuning
from tngasp.engine.method import Search, Task, Wait
from tngasp.engine.persistence import Persistence
from tngasp.limits import NEVER
from tngasp.methods.rolling_horizon.rerouter import Rerouter
from tngasp.methods.rolling_horizon.threats import ThreatTable
from tngasp.unfolded.counted import Counted, walks_of
from tngasp.unfolded.routes import Route, Routes

Attempt = Generator[Wait | None, None, bool]
"""A search that returns whether it has succeeded."""


class Sweeps:
    """Each sweep goes on from the play at which the last one ended."""

    def __init__(self, task: Task, start: Counted, stages: int) -> None:
        self.task, self.network = task, task.network
        self.routes = Routes(task.network, stages)
        self.threats = ThreatTable(self.routes, task.store.lowval.lower_bounds, len(task.network.errands))
        self.rerouter = Rerouter(self.threats, task.host.seed)
        self.rerouter.start(start)
        self.work = min(tuning.FIRST_SWEEP_WORK, tuning.SWEEP_WORK_PER_KIND * len(task.network.kinds))  # of a cooling

    def search(self) -> Search:
        task, persistence = self.task, Persistence(self.task)
        while True:
            self.threats.frozen, self.threats.trust = 0, tuning.THREAT_TRUST
            yield from self._cool()
            if (yield from self._freeze()) and task.standing.could_use(self.rerouter.welfare):
                play = task.question.play(walks_of(self.network, self.routes.describe()))
                task.gate.judge(play, task.method, tuning.QUICK_WORK)
            self.work = int(self.work * tuning.SWEEP_GROWTH)
            persistence.end_round()
            yield None

    @property
    def _mean_cost(self) -> float:
        return self.rerouter.welfare / self.network.size

    def _travelling(self, stage: int) -> list[Route]:
        return [route for route in self.routes.routes[: self.routes.size] if stage < route.arrival]

    def _cool(self) -> Search:
        """The heat falls, and the penalty rises. With each step of that, all threats become stale."""
        rerouter, rise = self.rerouter, tuning.SWEEP_LAST_PENALTY / tuning.SWEEP_FIRST_PENALTY
        rerouter.weigh_alike()
        for step in range(tuning.SWEEP_HEATS):
            done = step / (tuning.SWEEP_HEATS - 1)
            self.threats.now += 1
            end = self.task.spent + self.work // tuning.SWEEP_HEATS
            while self.task.spent < end:
                rerouter.refresh()
                rerouter.heat = tuning.SWEEP_HEAT * self._mean_cost * (1 - done)
                rerouter.penalty = tuning.SWEEP_FIRST_PENALTY * rise**done
                rerouter.anneal(tuning.SLICE)
                yield None

    def _freeze(self) -> Attempt:
        """Return whether the play has been frozen to its end. Where it cannot be mended, ever more stages thaw."""
        threats, furthest, failures, failures_here = self.threats, 0, 0, 0
        while failures < tuning.MOST_THAWS:
            if not (yield from self._mend(tuning.MENDING_PATIENCE)):
                furthest = max(furthest, threats.frozen)
                threats.frozen = max(0, threats.frozen - 1 - failures_here // 2)
                threats.trust *= tuning.TRUST_DECAY
                failures, failures_here = failures + 1, failures_here + 1
            elif not self._travelling(threats.frozen):
                return True
            else:
                yield from self._freeze_a_stage()
                if threats.frozen > furthest:
                    failures_here, threats.trust = 0, tuning.THREAT_TRUST
        return False

    def _freeze_a_stage(self) -> Search:
        """If its threats are too weak for a quick mend, the play is mended with it thawed, and it is tried again."""
        threats = self.threats
        for _ in range(tuning.FREEZING_TRIES):
            yield from self._measure(threats.frozen)
            threats.frozen += 1
            if (yield from self._mend(tuning.QUICK_MENDING_PATIENCE)):
                return
            threats.frozen -= 1
            if not (yield from self._mend(tuning.MENDING_PATIENCE)):
                break
        yield from self._measure(threats.frozen)
        threats.frozen += 1

    def _measure(self, stage: int) -> Search:
        work = self.network.work
        self.threats.now += 1
        paused = work.spent
        for route in self._travelling(stage):
            self.threats.look(route, stage, NEVER)
            if work.spent > paused + tuning.SLICE:
                yield None
                paused = work.spent

    def _mend(self, patience: int) -> Attempt:
        """Return whether nobody is overpaid, before some rounds in a row have brought no fewer who are."""
        rerouter, fewest, fruitless = self.rerouter, NEVER, 0
        rerouter.weigh_alike()
        rerouter.refresh()
        rerouter.heat = tuning.MENDING_HEAT * self._mean_cost
        while rerouter.overpaid and fruitless < patience:
            rerouter.mend(tuning.MENDING_WORK)
            yield None
            rerouter.weigh_the_overpaid()
            rerouter.refresh()
            overpaid = sum(route.count for route in self._travelling(0) if route.overpaid)
            fruitless = 0 if overpaid < fewest else fruitless + 1
            fewest = min(fewest, overpaid)
        return rerouter.overpaid == 0
