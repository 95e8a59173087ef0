"""The general method: clingo proposes a play, the gate checks it, and cuts go back. It can answer every question.

Each *round* is a ground program whose answer sets hold every wanted play that reaches an aim. A cut rules out only
plays that are no equilibria, or that the gate has seen. So when a round has no answer set left, no other play reaches
its aim. `rounds` says what each goal aims at, and `cuts` why each cut holds. Under a user's model, those are
`model_rounds` and `model_program`.
"""

from collections.abc import Generator, Iterator
from typing import Any, Protocol

from clingo import Symbol

from tngasp import tuning
from tngasp.engine.gate import Candidate, Verdict
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise
from tngasp.limits import NEVER
from tngasp.methods.loop import edited
from tngasp.methods.loop.optimum import OptimumRounds
from tngasp.methods.loop.pace import Pace
from tngasp.methods.loop.rounds import ROUNDS_BY_GOAL


class AnyRounds(Protocol):
    """What `loop` needs of its rounds. A program has a `solver`."""

    pace: Pace

    @property
    def outdated(self) -> bool:
        """Whether news have made another round the better one to go on with."""

    def open(self) -> Generator[Any, None, Any]:
        """The next round's program, or None if no round can tell more."""

    def candidate(self, program: Any, atoms: list[Symbol]) -> Candidate:
        """The play of an answer set."""

    def learn(self, program: Any, play: Any, verdict: Verdict) -> Iterator[None]:
        """Rule out a candidate, and the plays that are no better for the same reason."""

    def close(self) -> None:
        """Take in that a round has no answer set left."""


def loop(task: Task, rounds: AnyRounds) -> Search:
    while program := (yield from rounds.open()):
        for atoms in program.solver.answers(tuning.FIRST_CONFLICTS):
            if atoms is not None:
                play = rounds.candidate(program, atoms)
                verdict = yield from check(task, play)
                yield from rounds.learn(program, play, verdict)
            rounds.pace.set_share()
            yield None
            if rounds.outdated:
                break
        else:  # no answer set is left
            rounds.close()
        yield None


def check(task: Task, play: Candidate) -> Generator[None, None, Verdict]:
    """The gate's verdict, with ever more work until it has one."""
    work = task.store.check_work
    if not task.question.is_optimum:
        task.gate.tallies.candidates += 1
    while (verdict := task.gate.judge(play, task.method, work)) is Verdict.UNDECIDED:
        work = min(work * tuning.WORK_GROWTH, NEVER)
        task.store.raise_effort()
        yield None
    return verdict


def search(task: Task) -> Search:
    if task.question.problem.rules.edited:
        return edited.search(task)
    if task.question.problem.modelled:
        from tngasp.methods.loop.model_rounds import ModelRounds

        return loop(task, ModelRounds(task))
    return loop(task, OptimumRounds(task) if task.question.is_optimum else ROUNDS_BY_GOAL[task.question.goal](task))


LOOP = Method("loop", search, lambda question: True, Premise.NONE)
