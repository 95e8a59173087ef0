"""The loop's rounds under a model. Each holds the plays that end by a horizon, and the cuts carry over.

No horizon can be worked out beforehand for every model. So after a round, a second program lists the starts of the
longer plays that could still be wanted, and the oracle cuts those too. Once none is left, the horizon was enough.
"""

from collections.abc import Generator, Iterator
from itertools import chain

from clingo import Symbol

from tngasp import tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Task
from tngasp.engine.question import Premise
from tngasp.errors import FaultError
from tngasp.limits import NEVER
from tngasp.methods.loop.model_program import Cut, ModelProgram
from tngasp.methods.loop.pace import Pace
from tngasp.methods.loop.rounds import EVERY_PRIORITY
from tngasp.model.concepts import Goal
from tngasp.oracle.modelled.checks import BetterRoute, Escape
from tngasp.oracle.modelled.prefixes import ENDLESS
from tngasp.states.play import ModelPlay

NO_HORIZON = (
    "Plays that last beyond date {} may matter, and no horizon can be proved for them under this model. "
    "Raise --horizon to search further."
)


class ModelRounds:
    outdated = False

    def __init__(self, task: Task) -> None:
        self.task, self.question, self.standing, self.graph = task, task.question, task.standing, task.store.states
        self.oracle = task.store.model_oracles.of(self.question.concept)
        self.pace = Pace(task, share=tuning.MODEL_LOOP_SHARE)
        self.budgets = [NEVER] * self.graph.size
        self.cuts: list[Cut] = []
        self.program: ModelProgram | None = None
        self.may_be_spoilt = False  # whether a later move might spoil a better route that this round has relied on
        self.profile_to_cut: list[int] | None = None  # once its best play by the user's objective is known

    def open(self) -> Generator[None, None, ModelProgram | None]:
        if self.program is None:
            horizon = self._first_horizon() if (yield from self._find_budgets()) else None
        elif self.profile_to_cut:  # the same program goes on with the other profiles
            self.program.cut_profile(self.profile_to_cut)
            self.program.solver.forget_best()
            self.profile_to_cut = None
            return self.program
        else:
            horizon = yield from self._next_horizon(self.program.horizon)
        if horizon is None:
            return None
        self.program, self.may_be_spoilt = self._program(horizon, unfinished=False), False
        return self.program

    def close(self) -> None:
        """A round proves nothing until `open` has found its horizon to be enough."""

    def _find_budgets(self) -> Generator[None, None, bool]:
        """Return whether there can be a wanted play."""
        budgets: list[int] | None = self.budgets
        if not self.question.is_optimum:
            for _ in chain(self.oracle.prepare(), self.oracle.patiently(self.oracle.budgets)):
                self.pace.set_share()
                yield None
            budgets = self.oracle.budgets()
        if budgets is None or self.graph.least_welfare(self.graph.start) >= NEVER:
            self.task.rule_out_all()
            return False
        self.budgets = budgets
        if self.question.goal is Goal.WORST and Premise.WELFARE_IS_SUM in self.question.premises:
            self.task.tighten(sum(budgets))
        return True

    def _first_horizon(self) -> int:
        graph = self.graph
        return max(graph.estimates.soonest(player, spot) for player, spot in enumerate(graph.spots(graph.start)))

    def _program(self, horizon: int, unfinished: bool) -> ModelProgram:
        program = ModelProgram(self.question, self.graph, horizon, unfinished)
        for player, budget in enumerate(self.budgets):
            if budget < ENDLESS:
                program.forbid_over(program.cost(player), budget)
        for cut in self.cuts:
            program.add(cut)
        self._aim(program, unfinished)
        return program

    def _aim(self, program: ModelProgram, unfinished: bool) -> None:
        """Leave out what the standing has no use for. The welfare of an unfinished play can only rise."""
        standing, goal = self.standing, self.question.goal
        least = standing.floor
        if standing.merit is not None:
            least = standing.merit if self.question.needs_ties else standing.merit + 1
        if goal is Goal.BEST and standing.merit is not None:
            program.forbid_over(program.adds, -least)
        if goal is Goal.WORST and not unfinished:
            program.forbid_under(program.adds, least)
        if standing.bound < NEVER and goal is Goal.WORST:
            program.forbid_over(program.adds, standing.bound)
        if goal is Goal.ALL and not unfinished and not self.question.problem.rules.minimizes:
            for entry in standing.incumbents.values():
                program.cut_profile([self.graph.network.units(cost or 0) for cost in entry.outcome.costs])

    def candidate(self, program: ModelProgram, atoms: list[Symbol]) -> ModelPlay:
        """Moves after the last arrival are dropped if the play holds without them."""
        play = program.play(atoms)
        if program.overtime and not self.question.problem.selects:
            shorter = play.until_last_arrival()
            return shorter if self.oracle.holds(shorter, NEVER) else play
        return play

    def learn(self, program: ModelProgram, play: ModelPlay, verdict: Verdict) -> Iterator[None]:
        if verdict is Verdict.REFUTED:
            yield from self._cut(program, play, play.costs)
        elif not verdict.is_covered:
            raise FaultError("the constraints or the user's rules allow a play in a search, and forbid it by itself")
        elif self.question.goal is Goal.ALL and not self.question.problem.rules.minimizes:
            program.cut_profile(play.costs)
        else:
            self.profile_to_cut = play.costs if self.question.goal is Goal.ALL else None
            program.solver.demand_better(EVERY_PRIORITY)

    def _cut(self, program: ModelProgram, play: ModelPlay, costs: list[int]) -> Generator[None, None, bool]:
        """Cut by each way in which a player can pay less than some costs, and return whether there is one."""
        found = yield from self.oracle.patiently(lambda: list(self.oracle.guarantees(play, costs)))
        lasting = [each for each in found if not self._may_be_spoilt(program, each)]
        self.cuts += [Cut(play, each) for each in lasting]
        self.may_be_spoilt |= bool(found) and not lasting
        for each in lasting or found:
            program.add(Cut(play, each))
        return bool(found)

    @staticmethod
    def _may_be_spoilt(program: ModelProgram, guarantee: Escape | BetterRoute) -> bool:
        return program.overtime and isinstance(guarantee, BetterRoute) and guarantee.reply.rests_on > program.horizon

    def _next_horizon(self, horizon: int) -> Generator[None, None, int | None]:
        """None if the last one was enough, or if there is no sign that any will be."""
        problem = self.question.problem
        if not self._needs_later_moves(horizon) and not (yield from self._has_longer_play(horizon)):
            self.task.finish()
            return None
        bounded = max(self.budgets) < ENDLESS or (self.question.goal is Goal.BEST and self.standing.incumbent)
        if horizon >= problem.last_date and (self.may_be_spoilt or not bounded):
            self.standing.why_open = self.standing.why_open or NO_HORIZON.format(horizon)
            return None
        longer = horizon + 1 + horizon // tuning.HORIZON_STEP_PARTS
        return min(longer, problem.last_date) if horizon < problem.last_date else longer

    def _needs_later_moves(self, horizon: int) -> bool:
        """In a blind equilibrium, arrived players may move on for as long as that could spoil a better route."""
        if self.may_be_spoilt:
            return True
        if Premise.ENDS_AT_LAST_ARRIVAL in self.question.premises or not self.question.problem.selects:
            return False
        # A user's rules may ask for such moves, though no candidate has needed them.
        starts = enumerate(self.graph.spots(self.graph.start))
        return any(self.graph.estimates.may_travel(p, spot, horizon, self.budgets[p]) for p, spot in starts)

    def _has_longer_play(self, horizon: int) -> Generator[None, None, bool]:
        """Whether the start of some longer play stands up to the oracle."""
        deadline = self.task.gate.bans.horizon if self.question.problem.selects else None
        if deadline is not None and deadline <= horizon:
            return False
        program, graph = self._program(horizon, unfinished=True), self.graph
        for atoms in program.solver.answers(tuning.FIRST_CONFLICTS):
            if atoms is not None:
                play = program.play(atoms)
                costs = [play.paid(player) + graph.least(play.states[-1], player) for player in range(graph.size)]
                if self.question.is_optimum or not (yield from self._cut(program, play, costs)):
                    return True
            self.pace.set_share()
            yield None
        return False
