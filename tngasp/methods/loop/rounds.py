"""What the loop's rounds aim at, for each goal. A round starts from the best bound and the best play at hand."""

import math
from collections.abc import Callable, Generator

from tngasp import tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Task, Wait
from tngasp.engine.question import Premise
from tngasp.grounding.costs import Levels, add_costs, add_spots, exact_levels, spaced_levels
from tngasp.grounding.excess import add_excess
from tngasp.grounding.players import named_facts
from tngasp.grounding.scope import Scope
from tngasp.grounding.sheet import Facts
from tngasp.lagrangian.bound import LagrangianBound
from tngasp.limits import NEVER
from tngasp.methods.loop.program import EquilibriumProgram, Program
from tngasp.model.concepts import Concept, Goal
from tngasp.unfolded.play import Play
from tngasp.unfolded.windows import TooWideError

Opening = Generator[Wait | None, None, Program | None]

EVERY_PRIORITY = NEVER
WANTED = (Verdict.ACCEPTED, Verdict.NO_BETTER)


class Rounds:
    """The first round aims at the bound, and each later one further from it, down to just over the incumbent.

    Once those two meet, one more round at that merit ranks the ties.
    """

    def __init__(self, task: Task) -> None:
        self.task, self.question, self.standing = task, task.question, task.standing
        self.multipliers: LagrangianBound | None = None  # those of this round
        self.aim = -NEVER  # the least merit in this round
        self.width = 0  # from the bound to the next aim
        self.reached = -NEVER  # the greatest merit of a candidate that was not turned down
        self.among_ties = False
        self.small = True  # whether one small program may hold every equilibrium
        self.set_share()

    def open(self) -> Opening:
        """The next round's program, or None if no round can tell more."""
        raise NotImplementedError

    def take(self, program: Program, play: Play, verdict: Verdict) -> None:
        """Go on after a candidate. Among ties, the next must rank higher by the user's objective."""
        if verdict in WANTED:
            self.reached = max(self.reached, merit := self.question.sign * play.welfare)
            if self.among_ties and merit >= self.aim:
                program.solver.demand_better(EVERY_PRIORITY)

    @property
    def outdated(self) -> bool:
        """Whether news have made another round the better one to go on with."""
        standing = self.standing
        return not standing.aim <= self.aim <= standing.bound or standing.met != self.among_ties

    def close(self) -> None:
        """Draw the conclusion from a round that has no answer set left."""
        self.task.tighten(max(self.aim - 1, self.reached))
        if self.among_ties:
            self.standing.ties_seen = True
        self.width = 2 * self.width + 1

    def set_share(self) -> None:
        self.task.share = math.inf if self.leads else tuning.LOOP_SHARE

    @property
    def leads(self) -> bool:
        """On a small game the loop goes before every other method, until the query has had its first candidate."""
        return self.small and not self.task.gate.tallies.candidates and self.task.spent < tuning.LOOP_HEAD_START

    def _set_aim(self) -> None:
        self.aim = max(self.standing.aim, self.standing.bound - self.width)
        self.among_ties = self.standing.met

    def _size(self, scope: Scope) -> int:
        return scope.named_size

    def _afford(self, make: Callable[[int], Scope]) -> Generator[Wait | None, None, Scope]:
        """A scope, once the other methods have done several times the work of grounding it, which cannot take turns."""
        room = tuning.SMALL_PROGRAM
        while True:
            if not self.leads:
                yield self._until_affordable(room)
            try:
                if (size := self._size(scope := make(room))) <= room:
                    return scope
                room = size
            except TooWideError:
                room *= 2

    def _until_affordable(self, size: int) -> Wait:
        self.set_share()
        if size > tuning.LARGE_PROGRAM:
            return self.task.after(NEVER)
        return self.task.after(tuning.LOOP_DELAY + size * tuning.PATIENCE_PER_MOVE)

    def _prepare(self) -> Generator[Wait | None, None, bool]:
        """Have the oracle find the budgets. Return whether there can be an equilibrium."""
        network = self.task.network
        if (least_size := network.size * network.longest_solo) > tuning.SMALL_PROGRAM:
            self.small = False
            yield self._until_affordable(least_size)
        for _ in self.task.gate.oracle.prepare():
            self.set_share()
            yield None
        if not (yield from self.task.budgets()):
            return False
        try:
            self.small = self.leads and self._within_budgets(tuning.SMALL_PROGRAM).named_size <= tuning.SMALL_PROGRAM
        except TooWideError:
            self.small = False
        return True

    def _within_budgets(self, room: int) -> Scope:
        return Scope.within_budgets(self.task.network, self.task.gate.oracle.budgets() or {}, room)

    def _program(self, facts: Facts, scope: Scope, levels: Levels = spaced_levels) -> EquilibriumProgram:
        question = self.question
        add_costs(facts, scope, exact_levels if question.problem.reads_costs else levels, question.constraints)
        if question.concept is not Concept.BLIND:
            add_spots(facts, scope)
        if Premise.ENDS_AT_LAST_ARRIVAL not in question.premises:
            facts.extras.append("overtime")
        return EquilibriumProgram(self.task, facts, scope.budgets)


class LeastRounds(Rounds):
    """Each round grounds the plays up to a welfare, and each find makes clingo look for a better one."""

    def take(self, program: Program, play: Play, verdict: Verdict) -> None:
        super().take(program, play, verdict)
        if verdict in WANTED and not self.among_ties:
            program.solver.demand_better(1)

    @property
    def outdated(self) -> bool:
        return self.aim > self.standing.bound or self.multipliers is not self.task.store.multipliers

    def _within_welfare(self, room: int) -> Scope:
        self._set_aim()
        self.multipliers = self.task.store.multipliers
        return Scope.within_welfare(self.multipliers or LagrangianBound(self.task.network), -self.aim, room)

    def _add_objective(self, facts: Facts, scope: Scope) -> bool:
        """The welfare itself, or its excess over a Lagrangian bound. Return whether any play may reach the aim."""
        if self.multipliers:
            return add_excess(facts, scope, self.multipliers, -self.aim) is not None
        facts.allowance = -self.aim
        facts.files.append("welfare.lp")
        return True


class BestRounds(LeastRounds):
    """Past the sum of the budgets there is no equilibrium."""

    def open(self) -> Opening:
        if not (yield from self._prepare()):
            return None
        if self.leads:  # narrower rounds would mostly hold no candidate
            self.width = self._within_budgets(NEVER).dearest
        while True:
            scope = yield from self._afford(self._scope)
            facts = named_facts(scope, self.question.anonymous)
            if self._add_objective(facts, scope):
                return self._program(facts, scope)
            self.close()
            yield None

    def _scope(self, room: int) -> Scope:
        scope = self._within_welfare(room)
        whole = self._within_budgets(tuning.WIDER_BUDGETS * room)
        self.dearest = whole.dearest
        # Arrived players can spoil a blind deviation for as long as one can pay off.
        return scope.inside(whole).lasting(0 if Premise.ENDS_AT_LAST_ARRIVAL in self.question.premises else whole.end)

    def close(self) -> None:
        super().close()
        if -self.aim >= self.dearest and self.reached == -NEVER:
            self.task.rule_out_all()


class WholeRounds(Rounds):
    """All rounds share one program, of every play within the budgets."""

    levels: Levels = staticmethod(spaced_levels)
    program: EquilibriumProgram | None = None

    def open(self) -> Opening:
        if not (yield from self._prepare()):
            return None
        if self.program is None:
            scope = yield from self._afford(self._within_budgets)
            self.program = self._program(named_facts(scope, self.question.anonymous), scope, self.levels)
        self.program.lower_budgets(self.task.gate.oracle.budgets() or {})
        self._set_aim()
        return self.program


class WorstRounds(WholeRounds):
    """Nothing but the aim changes, so what clingo has learned carries over. After a find, the aim is just over it."""

    def open(self) -> Opening:
        if program := (yield from super().open()):
            program.solver.aim(self.aim)
        return program

    def take(self, program: Program, play: Play, verdict: Verdict) -> None:
        super().take(program, play, verdict)
        if verdict is Verdict.ACCEPTED and play.welfare >= self.aim:
            self.width = NEVER


class AllRounds(WholeRounds):
    """Each profile is cut once it has its outcome. Under a user's objective, a round finds the best that is left."""

    levels = staticmethod(exact_levels)
    best: Play | None = None
    outdated = False

    def take(self, program: Program, play: Play, verdict: Verdict) -> None:
        assert self.program
        if verdict in WANTED and self.question.problem.rules.minimizes:
            self.best = play
            program.solver.demand_better(EVERY_PRIORITY)
        elif verdict in WANTED:
            self.program.cut_profile(play)

    def close(self) -> None:
        assert self.program
        if self.best:
            self.program.cut_profile(self.best)
            self.best, self.program.solver.bound = None, []
        else:
            self.task.finish()


ROUNDS_BY_GOAL: dict[Goal, type[Rounds]] = {
    Goal.ANY: WholeRounds,
    Goal.BEST: BestRounds,
    Goal.WORST: WorstRounds,
    Goal.ALL: AllRounds,
}
