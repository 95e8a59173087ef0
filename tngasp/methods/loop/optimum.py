"""The loop's rounds for the optimum, which need no oracle."""

from collections.abc import Generator
from functools import partial

from tngasp import tuning
from tngasp.engine.method import Wait
from tngasp.grounding.answers import walks_of
from tngasp.grounding.costs import add_costs, exact_levels, no_levels
from tngasp.grounding.crowds import counted_facts
from tngasp.grounding.players import add_loads, named_facts
from tngasp.grounding.scope import Scope
from tngasp.grounding.sheet import Facts
from tngasp.methods.loop.program import Program
from tngasp.methods.loop.rounds import LeastRounds, Opening

NO_PLAY_SO_FAR = (
    "The rules allow no play that ends by date {}, and no horizon can be proved for longer ones. "
    "Raise --horizon to search further."
)


class OptimumRounds(LeastRounds):
    """Under a user's rules, wider rounds may never find a play. So once they outgrow a horizon, any play is sought."""

    horizon_tried = False

    def open(self) -> Opening:
        yield self.task.until_multipliers()
        if self.question.problem.selects and self.task.gate.bans.hopeless:
            self.task.rule_out_all()
        while not self.standing.settled:
            scope = yield from self.pace.afford(self._within_welfare, self._size)
            if self._outgrown(scope):
                yield from self._find_any_play()
            elif facts := self._facts(scope):
                return Program(self.task, facts)
            else:
                self.close()
            yield None
        return None

    def close(self) -> None:
        super().close()
        ceiling = self.task.gate.bans.ceiling if self.horizon_tried and not self.standing.incumbent else None
        if ceiling is not None and -self.aim >= ceiling:  # the round held every play that keeps the rules' caps
            self.task.rule_out_all()

    @property
    def _counted(self) -> bool:
        """Whether alike players are counted in crowds. A user's rules need them by name."""
        return self.multipliers is not None and not self.question.problem.selects

    def _size(self, scope: Scope) -> int:
        return sum(len(own.moves) for own in scope.windows.values()) if self._counted else scope.named_size

    def _facts(self, scope: Scope) -> Facts | None:
        """None if no play can reach the aim."""
        if self.multipliers and self._counted:
            return counted_facts(scope, self.multipliers, -self.aim)
        facts = named_facts(scope, self.question.anonymous)
        if not self._add_objective(facts, scope):
            return None
        if self.multipliers or self.question.problem.reads_costs:
            self._add_what_is_read(facts, scope)
        else:
            add_costs(facts, scope, no_levels)
        return facts

    def _add_what_is_read(self, facts: Facts, scope: Scope) -> None:
        if self.question.problem.reads_costs:
            add_costs(facts, scope, exact_levels)
        elif self.question.problem.rules.reads("load", "traffic"):
            add_loads(facts)

    def _horizons(self) -> list[int]:
        """The dates up to which any play is sought, in turn. The user's own is the last, if there is one."""
        problem, deadline = self.question.problem, self.task.gate.bans.horizon
        if deadline is None or (problem.horizon and problem.horizon < deadline):
            return [problem.last_date]
        return sorted({min(problem.last_date, deadline), deadline})

    def _outgrown(self, scope: Scope) -> bool:
        if not self.question.problem.selects or self.standing.incumbent or self.horizon_tried:
            return False
        return scope.end > self._horizons()[0] or scope.complete

    def _find_any_play(self) -> Generator[Wait | None, None, None]:
        """Its welfare then bounds the rounds. If there is none, only the rules' caps on the costs can."""
        task, problem = self.task, self.question.problem
        self.horizon_tried = True
        for date in self._horizons():
            until_then = partial(Scope.until, task.network, task.network.stage(date))
            scope = yield from self.pace.afford(until_then, self._size)
            facts = named_facts(scope, self.question.anonymous)
            self._add_what_is_read(facts, scope)
            for atoms in problem.solver(facts).answers(tuning.FIRST_CONFLICTS):
                if atoms is not None:
                    task.offer(walks_of(facts, atoms))
                    return
                yield None
            if date == task.gate.bans.horizon or scope.complete:
                return task.rule_out_all()
        if task.gate.bans.ceiling is None:
            problem.note(note := NO_PLAY_SO_FAR.format(date))
            yield Wait(lambda: self.standing.incumbent is not None)
            problem.notes.remove(note)
