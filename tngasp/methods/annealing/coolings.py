"""Cool, check, correct and repair, again and again and for ever longer."""

from collections.abc import Generator
from itertools import cycle

from tngasp import tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Search, Task
from tngasp.engine.persistence import Persistence
from tngasp.limits import COST, NEVER
from tngasp.methods.annealing.annealer import Annealer
from tngasp.methods.annealing.estimate import Estimate
from tngasp.oracle.deviations import needs
from tngasp.oracle.lowval import State
from tngasp.unfolded.counted import counted, herd, room_for, walks_of
from tngasp.unfolded.play import Play
from tngasp.unfolded.routes import Routes


class Coolings:
    def __init__(self, task: Task) -> None:
        self.task, self.network, self.standing, self.lowval = task, task.network, task.standing, task.store.lowval
        network = task.network
        self.herd = herd(network)
        self.accepted = counted(network, task.store.best_responses.walks())  # the last play that the gate took
        stages = room_for(network, [*self.herd, *self.accepted])
        bounds = [self.lowval.linear_bounds(errand) for errand in range(len(network.errands))]
        self.estimate = Estimate(Routes(network, stages), bounds, task.host.seed)
        self.annealer = Annealer(self.estimate, task.host.seed)

    def search(self) -> Search:
        """Every other cooling starts from the herd, in which all take their solo routes."""
        work, persistence = tuning.FIRST_COOLING_WORK, Persistence(self.task)
        for start, reheated in cycle([(self.herd, 0.0), (None, tuning.REHEATED_FROM)]):
            self.annealer.start(start or self.accepted)
            yield from self._cool(work, reheated, 1.0)
            yield from self._repair(work // tuning.REPAIR_PARTS)
            work = int(work * tuning.COOLING_GROWTH)
            persistence.end_round()
            yield None

    def _repair(self, work: int) -> Search:
        """The number of plays that the oracle refutes shows whether the guesses are too timid, or too bold."""
        refuted, further = 0, 0.0
        for _ in range(tuning.MOST_REPAIRS):
            seemed_stable = bool(self.annealer.found)
            if settled := (yield from self._settle()):
                break
            if seemed_stable:
                refuted += 1
            else:
                further += tuning.REPAIR_FURTHER
            yield from self._cool(work, tuning.REPAIR_FROM + further, tuning.REPAIR_TO + further)
        if refuted < tuning.FEW_REFUTED:
            self.estimate.trust_more()
        elif not settled:
            self.estimate.trust_less()

    def _cool(self, work: int, first: float, last: float) -> Search:
        """Go through a part of the schedule, which runs from 0 to 1."""
        standing, slices = self.standing, -(-work // tuning.SLICE)
        heat = tuning.FIRST_HEAT * (standing.merit or standing.bound) / self.network.size
        self.annealer.best = -NEVER if standing.merit is None else standing.merit
        self.annealer.found = []
        for done in range(slices):
            start, end = (first + (last - first) * k / slices for k in (done, done + 1))
            self.annealer.run(work // slices, heat, start, end)
            yield None

    def _settle(self) -> Generator[None, None, bool]:
        """Check the best play that has seemed stable. Return whether there is nothing to repair."""
        if not (found := self.annealer.found):
            return not self.standing.could_use(self.estimate.routes.welfare())
        play = self.task.question.play(walks_of(self.network, found))
        if not (yield from self._threats_hold(play)):
            self.annealer.start(found)
            return False
        if self.task.gate.judge(play, self.task.method, tuning.QUICK_WORK) is Verdict.ACCEPTED:
            self.accepted = found
        return True

    def _threats_hold(self, play: Play) -> Generator[None, None, bool]:
        """Try the most doubtful threats first. Where one fails, correct the guess."""
        lowval, work, questions = self.lowval, self.network.work, []
        for state, need in needs(play).items():
            low, high = lowval.quick_bounds(state)
            questions.append(((need - low) / max(1, high - low), state, need, low, high))
        failures, paused = 0, work.spent
        for needed_share, state, need, low, high in sorted(questions, reverse=True):
            if not self._deters(state, need):
                reached_share = (lowval.by_policy(state, min(need, COST)) - low + 0.5) / max(1, high - low)
                self.estimate.correct(*state[:3], min(reached_share, needed_share) - tuning.CORRECTION_MARGIN)
                if (failures := failures + 1) == tuning.MOST_FAILURES:
                    break
            if work.spent > paused + tuning.SLICE:
                yield None
                paused = work.spent
        return failures == 0

    def _deters(self, state: State, need: int) -> bool:
        """In a crowd, minimax may hold a threat whose proof is far too large for a certificate. A policy's never is."""
        if need > COST:
            return False
        if self.network.size > tuning.POLICY_ONLY_CROWD:
            return self.lowval.by_policy(state, need) >= need
        return (self.lowval.compare(state, need - 1, tuning.CHECK_WORK) or 0) >= need
