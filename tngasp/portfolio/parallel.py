"""More cores: other processes anneal too, each with random numbers of its own.

Each reports its incumbent after every *epoch* of its counted work. The main run reads the n-th report after n epochs of
its own, and waits for it if need be. So the result does not depend on which process is quicker.
"""

from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from itertools import count

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task, Wait
from tngasp.engine.question import Question
from tngasp.grounding.problem import Problem
from tngasp.limits import NEVER
from tngasp.methods.annealing import ANNEALING
from tngasp.methods.best_response import BEST_RESPONSE
from tngasp.methods.lowval_bound import LOWVAL_BOUND
from tngasp.model.concepts import Concept, Goal
from tngasp.model.constraint import Constraint
from tngasp.model.game import Game
from tngasp.portfolio.portfolio import Portfolio, Setup
from tngasp.workers.process import Report
from tngasp.workers.stream import Stream

LOST = "The search on another core stopped, so this run may not repeat exactly."


def on_cores(methods: list[Method], jobs: int) -> list[Method]:
    """The methods as they run if a query may use several cores."""
    if ANNEALING not in methods:
        return methods
    return [*methods, replace(ANNEALING, search=partial(_follow, jobs - 1))]


def _follow(processes: int, task: Task) -> Search:
    problem, constraints = task.question.problem, task.question.constraints
    if problem.selects:  # a user's rules cannot cross to another process
        return
    yield task.after(tuning.ANNEALING_DELAY)
    with ExitStack() as stack:
        seeds = (task.host.seed + 1 + number for number in range(processes))
        jobs = (partial(_anneal, problem.game, problem.brief, constraints, seed) for seed in seeds)
        streams = [stack.enter_context(closing(Stream(job))) for job in jobs]
        for moment in count(task.host.spent + tuning.PARALLEL_LAG, tuning.PARALLEL_EPOCH):
            yield task.after(moment)
            problem.work.add(max(0, moment - task.host.spent))  # if nothing else could go on meanwhile
            for outcome in filter(None, map(Stream.next, streams)):
                task.gate.admit(outcome, task.method)  # the gate of the other process has asked the oracle
            if any(stream.failed for stream in streams):
                return problem.note(LOST)


def _anneal(game: Game, brief: bool, constraints: tuple[Constraint, ...], seed: int, report: Report) -> None:
    """What another process does. The annealing needs a warm start there too, and trained linear bounds."""

    def report_epochs(task: Task) -> Search:
        for moment in count(0, tuning.PARALLEL_EPOCH):
            yield Wait(lambda: task.host.spent >= moment)  # noqa: B023
            report(task.standing.incumbent and task.standing.incumbent.outcome)

    problem = Problem(game, brief=brief)
    methods = Method("", report_epochs, lambda question: True), BEST_RESPONSE, ANNEALING, LOWVAL_BOUND
    portfolio = Portfolio(Setup(problem.work, methods=methods, relaxing=False, seed=seed, patience=NEVER))
    standing = portfolio.ask(Question(problem, Concept.NASH, Goal.WORST, constraints))
    portfolio.run()
    report(standing.incumbent and standing.incumbent.outcome)
