"""One ground program of the loop, and the cuts that it takes."""

from collections.abc import Iterator, Mapping

from tngasp.engine.gate import Verdict
from tngasp.engine.method import Task
from tngasp.errors import FaultError
from tngasp.grounding.sheet import Facts
from tngasp.methods.loop.atoms import Atoms
from tngasp.methods.loop.cuts import guarantee_cut, pays_over, play_cut, profile_cut
from tngasp.model.concepts import Goal
from tngasp.unfolded.network import Kind
from tngasp.unfolded.play import Play


class Program:
    """For the optimum. Every answer set is a wanted play, so nothing is cut."""

    def __init__(self, task: Task, facts: Facts) -> None:
        self.task, self.facts, self.solver = task, facts, task.question.problem.solver(facts)
        if facts.allowance is not None:
            self.solver.bound = [facts.allowance]

    def cut(self, play: Play, verdict: Verdict) -> Iterator[None]:
        if verdict is Verdict.FORBIDDEN:
            raise FaultError("the user's rules allow a play in a search, and forbid it by itself")
        yield None


class EquilibriumProgram(Program):
    """`budgets` are the most that the program lets each kind pay."""

    def __init__(self, task: Task, facts: Facts, budgets: Mapping[Kind, int]) -> None:
        super().__init__(task, facts)
        self.atoms, self.budgets = Atoms(facts, self.solver), dict(budgets)

    def cut(self, play: Play, verdict: Verdict) -> Iterator[None]:
        """Rule out a candidate, and the plays that fail as it does: by a deviation, or by falling short of the aim."""
        short = self.task.question.goal is Goal.WORST and play.welfare < self.solver.least
        if short or verdict is Verdict.REFUTED:
            yield from self._cut_by_guarantees(play)
        self.solver.forbid(play_cut(self.atoms, play))  # a cut that is rounded to a level may miss this very play

    def _cut_by_guarantees(self, play: Play) -> Iterator[None]:
        """Hold each player to what it can guarantee, from the first stage until that rules the play out.

        For the worst equilibrium, even a guarantee that the play keeps lowers the welfare that is left to aim at.
        """
        task, kinds = self.task, self.task.network.kind_of
        caps = [self.budgets[kind] for kind in kinds] if task.question.goal is Goal.WORST else list(play.costs)
        for guarantee in task.gate.oracle.guarantees(play, caps.copy(), task.store.check_work):
            kind, walk = kinds[guarantee.player], play.walks[guarantee.player]
            for player in (player for player in kind.players if play.walks[player] == walk):
                caps[player] = min(caps[player], guarantee.total)
                self.solver.forbid(guarantee_cut(self.atoms, play, guarantee, player))
            if guarantee.total < play.cost(guarantee.player) or sum(caps) < self.solver.least:
                return
            yield None

    def cut_profile(self, play: Play) -> None:
        self.solver.forbid(profile_cut(self.atoms, play.costs))

    def lower_budgets(self, budgets: Mapping[Kind, int]) -> None:
        for kind in (kind for kind, budget in budgets.items() if budget < self.budgets[kind]):
            self.budgets[kind] = budgets[kind]
            for player in kind.players:
                self.solver.forbid(pays_over(self.atoms, player, budgets[kind]))
