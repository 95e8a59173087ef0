"""The general method: clingo proposes a play, the gate checks it, and cuts go back. It can answer every question.

Each *round* is a ground program whose answer sets hold every wanted play that reaches an aim. A cut rules out only
plays that are no equilibria, or that the gate has seen. So when a round has no answer set left, no other play reaches
its aim. `rounds` says what each goal aims at, and `cuts` why each cut holds.
"""

from collections.abc import Generator

from tngasp import tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise
from tngasp.grounding.answers import walks_of
from tngasp.limits import NEVER
from tngasp.methods.loop import edited
from tngasp.methods.loop.optimum import OptimumRounds
from tngasp.methods.loop.rounds import ROUNDS_BY_GOAL, Rounds
from tngasp.unfolded.play import Play


def loop(task: Task, rounds: Rounds) -> Search:
    while program := (yield from rounds.open()):
        for atoms in program.solver.answers(tuning.FIRST_CONFLICTS):
            if atoms is not None:
                play = task.question.play(walks_of(program.facts, atoms))
                verdict = yield from check(task, play)
                yield from program.cut(play, verdict)
                rounds.take(program, play, verdict)
            rounds.pace.set_share()
            yield None
            if rounds.outdated:
                break
        else:  # no answer set is left
            rounds.close()
        yield None


def check(task: Task, play: Play) -> Generator[None, None, Verdict]:
    """The gate's verdict, with ever more work until it has one."""
    work = task.store.check_work
    if not task.question.is_optimum:
        task.gate.tallies.candidates += 1
    while (verdict := task.gate.judge(play, task.method, work)) is Verdict.UNDECIDED:
        work = min(work * tuning.WORK_GROWTH, NEVER)
        task.store.lowval.effort += 1
        yield None
    return verdict


def search(task: Task) -> Search:
    if task.question.problem.rules.edited:
        return edited.search(task, loop)
    return loop(task, OptimumRounds(task) if task.question.is_optimum else ROUNDS_BY_GOAL[task.question.goal](task))


LOOP = Method("loop", search, lambda question: True, Premise.NONE)
