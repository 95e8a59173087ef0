"""Anneal a play, freeze it from its first stage to its last, and hand it in. Again and again, and for ever longer."""

from collections.abc import Generator

from tngasp import tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Search, Task
from tngasp.methods.rolling_horizon.rerouter import Rerouter
from tngasp.methods.rolling_horizon.threats import ThreatTable
from tngasp.unfolded.counted import counted, herd, room_for, walks_of
from tngasp.unfolded.routes import Route, Routes
from tngasp.limits import NEVER
import os,time
V=os.environ.get("V")
T0=time.time()
def log(*a):
    if V: print(f"{time.time()-T0:.1f}",*a,flush=True)


class Sweeps:
    def __init__(self, task: Task) -> None:
        self.task, self.network, self.lowval = task, task.network, task.store.lowval
        network = task.network
        self.first = counted(network, task.store.best_responses.walks())
        self.routes = Routes(network, room_for(network, [*self.first, *herd(network)]))
        self.threats = ThreatTable(self.routes, self.lowval.lower_bounds, len(network.errands))
        self.rerouter = Rerouter(self.threats, task.host.seed)
        self.work = tuning.FIRST_SWEEP_WORK

    def search(self) -> Search:
        task = self.task
        task.share = tuning.ROLLING_SHARE
        self.rerouter.start(herd(self.network) if tuning.HERD else self.first)
        while True:
            self.threats.frozen, self.threats.trust = 0, tuning.ROLLING_TRUST
            self.rerouter.look_share = tuning.LOOK_SHARE
            yield from self._cool()
            log("cooled", self.rerouter.welfare, self.rerouter.overpaid, self.routes.size, task.spent/1e9)
            if (yield from self._freeze()):
                play = task.question.play(walks_of(self.network, self.routes.describe()))
                log("FROZEN", self.rerouter.welfare, task.spent/1e9)
                verdict = task.gate.judge(play, task.method, tuning.QUICK_WORK)
            self.work = int(self.work * tuning.SWEEP_GROWTH)

    @property
    def _mean_cost(self) -> float:
        return self.rerouter.welfare / self.network.size

    def _travelling(self, stage: int) -> list[Route]:
        return [route for route in self.routes.routes[: self.routes.size] if stage < route.arrival]

    def _cool(self) -> Search:
        self.rerouter.weigh_alike()
        for part in range(tuning.COOLING_PARTS):
            done = part / (tuning.COOLING_PARTS - 1)
            self.threats.now += 1
            self.rerouter.refresh()
            heat = tuning.ROLLING_HEAT * self._mean_cost * (1 - done)
            penalty = tuning.ROLLING_FIRST_PENALTY * (tuning.ROLLING_LAST_PENALTY / tuning.ROLLING_FIRST_PENALTY) ** done
            yield from self._run(self.work // tuning.COOLING_PARTS, heat, penalty)

    def _run(self, work: int, heat: float, penalty: float, until_stable: bool = False) -> Search:
        end = self.task.spent + work
        while self.task.spent < end and not (until_stable and self.rerouter.overpaid == 0):
            self.rerouter.run(min(work, tuning.SLICE), heat, penalty, until_stable)
            yield None
            self.rerouter.refresh()

    def _freeze(self) -> Generator[None, None, bool]:
        """Return whether the play has been frozen to its end. Where it cannot be mended, ever more stages thaw."""
        threats, thaw, failures, furthest = self.threats, 1, 0, 0
        self.rerouter.look_share = tuning.MEND_LOOK
        tries = 0
        while True:
            if not (yield from self._mend(tuning.MENDING_ROUNDS)):
                log("fail", threats.frozen, self.rerouter.welfare, self.rerouter.overpaid, self.task.spent/1e9, [(r.count,r.cost,r.overpaid,r.arrival,int(r.selfish)) for r in self._travelling(0) if r.overpaid][:4])
                if (failures := failures + 1) > tuning.MOST_THAWS:
                    return False
                furthest = max(furthest, threats.frozen)
                threats.frozen, thaw = max(0, threats.frozen - int(thaw)), thaw + tuning.THAW_STEP
                threats.trust *= tuning.TRUST_DECAY
                continue
            if threats.frozen > furthest:
                thaw, threats.trust = 1, tuning.ROLLING_TRUST
            if not (travelling := self._travelling(threats.frozen)):
                return True
            threats.now += 1
            paused = self.network.work.spent
            for route in travelling:
                threats.look(route, threats.frozen, NEVER)
                if self.network.work.spent > paused + tuning.SLICE:
                    yield None
                    paused = self.network.work.spent
            threats.frozen += 1
            if tries < tuning.TRIES and not (yield from self._mend(tuning.QUICK_ROUNDS)):
                threats.frozen -= 1
                tries += 1
                log("again", threats.frozen)
            else:
                tries = 0
            if V=="2": log(threats.frozen, self.rerouter.welfare, self.routes.size, self.task.spent/1e9)

    def _mend(self, rounds: int) -> Generator[None, None, bool]:
        """Return whether nobody is overpaid in the end."""
        rerouter = self.rerouter
        rerouter.weigh_alike()
        rerouter.refresh()
        heat, penalty = tuning.MENDING_HEAT * self._mean_cost, tuning.ROLLING_LAST_PENALTY
        if tuning.POLISH: yield from self._run(int(self.work * tuning.POLISH), heat, penalty)
        fewest, fruitless = NEVER, 0
        while rerouter.overpaid and fruitless < rounds:
            rerouter.run(tuning.MENDING_WORK, heat, penalty, True)
            yield None
            rerouter.weigh_the_overpaid()
            rerouter.refresh()
            overpaid = sum(route.count for route in self._travelling(0) if route.overpaid)
            fewest, fruitless = min(fewest, overpaid), 0 if overpaid < fewest else fruitless + 1
        return rerouter.overpaid == 0
