"""More cores. Once a run has lasted a while, the methods that only look for plays move to other processes.

Each helper has its own random numbers, and reports its incumbents after every *epoch* of its counted work. The main run
reads the n-th report after n epochs of its own, and waits for it if need be. So the result does not depend on which
process is quicker.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from queue import SimpleQueue
from typing import NamedTuple

from tngasp import tuning
from tngasp.engine.question import Premise, Question
from tngasp.engine.standing import Entry, Standing
from tngasp.grounding.problem import Problem
from tngasp.kernel.work import WorkCounter
from tngasp.limits import NEVER
from tngasp.methods.annealing import ANNEALING
from tngasp.methods.local_search import LOCAL_SEARCH
from tngasp.methods.lowval_bound import LOWVAL_BOUND
from tngasp.model.concepts import Concept, Goal
from tngasp.model.constraint import Constraint
from tngasp.model.game import Game
from tngasp.model.play import Outcome
from tngasp.portfolio.portfolio import Portfolio, Setup
from tngasp.portfolio.table import chosen
from tngasp.workers.process import Died, Report, Worker
from tngasp.workers.threads import Background

MOVED = (ANNEALING.name, LOCAL_SEARCH.name)
COPIED = (LOWVAL_BOUND.name,)  # it trains the bounds that the annealing reads
LOST = "A helper on another core stopped, so this run may not repeat exactly."

Incumbents = list[Entry | None]


class Errand(NamedTuple):
    """A question as it crosses to a helper, with how it stands."""

    concept: Concept
    goal: Goal
    constraints: tuple[Constraint, ...]
    incumbent: Entry | None
    bound: int


class Helpers:
    def __init__(self, portfolio: Portfolio, count: int) -> None:
        self.portfolio, self.count, self.next_epoch = portfolio, count, tuning.HELPER_DELAY
        self.standings: list[Standing] = []
        self.helpers: list[_Helper] | None = None

    def keep_pace(self) -> None:
        while self.portfolio.spent >= self.next_epoch:
            self.next_epoch += tuning.HELPER_EPOCH
            if self.helpers is None:
                self.helpers, self.next_epoch = self._start(), self.next_epoch + tuning.HELPER_LAG
                continue
            for helper in self.helpers:
                for standing, entry in zip(self.standings, helper.next_report()):
                    if entry:  # the helper's gate has asked the oracle
                        self.portfolio.gates[standing.question].admit(entry.outcome, entry.method)

    def _start(self) -> list["_Helper"]:
        """Users' rules cannot cross to another process, so the questions under them stay."""
        portfolio, free = self.portfolio, Premise.BUILT_IN | Premise.EVERY_PLAY_ALLOWED
        slots = [s for s in portfolio.scheduler.slots if s.task.method in MOVED and free in s.task.question.premises]
        slots = [slot for slot in slots if slot.task.question.problem is slots[0].task.question.problem]
        if not slots:
            return []
        portfolio.scheduler.drop(lambda slot: slot in slots)
        self.standings, problem = [slot.task.standing for slot in slots], slots[0].task.question.problem
        errands = [
            Errand(s.question.concept, s.question.goal, s.question.constraints, s.incumbent, s.bound)
            for s in self.standings
        ]
        names = [method.name for method in portfolio.setup.methods if method.name in MOVED + COPIED]
        job = _Job(problem.game, problem.brief, errands, portfolio.store(problem.network).lowest, names, 0)
        return [_Helper(replace(job, seed=portfolio.seed + 1 + k), problem) for k in range(self.count)]

    def close(self) -> None:
        for helper in self.helpers or ():
            helper.stopping = True
        for helper in self.helpers or ():
            helper.thread.join()


class _Helper:
    """The main run's end of one helper."""

    def __init__(self, job: "_Job", problem: Problem) -> None:
        self.problem, self.stopping, self.ended = problem, False, False
        self.reports: SimpleQueue[Incumbents | None] = SimpleQueue()
        self.thread = Background(lambda: self._follow(job), lambda: self.reports.put(None))

    def _follow(self, job: "_Job") -> None:
        worker = Worker()
        try:
            worker.run(job, math.inf, self.reports.put, self._stop_if_asked)
        finally:
            worker.close()

    def _stop_if_asked(self) -> None:
        if self.stopping:
            raise InterruptedError

    def next_report(self) -> Incumbents:
        if not self.ended and (report := self.reports.get()) is not None:
            return report
        if not self.ended:
            self.ended = True
            try:
                self.thread.result()
            except (MemoryError, Died):
                self.problem.note(LOST)
        return []


@dataclass
class _Job:
    """What a helper's process does. As a companion of its own portfolio, it sends the reports."""

    game: Game
    brief: bool
    errands: Sequence[Errand]
    lowest: Outcome | None
    methods: Sequence[str]
    seed: int

    def __call__(self, report: Report) -> None:
        work = WorkCounter()
        problem = Problem(self.game, brief=self.brief, work=work)
        setup = Setup(work, methods=tuple(chosen(self.methods, ())), relaxing=False, seed=self.seed, patience=NEVER)
        self.portfolio, self.report, self.next_epoch = Portfolio(setup), report, tuning.HELPER_EPOCH
        self.portfolio.store(problem.network).lowest = self.lowest
        for concept, goal, constraints, incumbent, bound in self.errands:
            standing = self.portfolio.ask(Question(problem, concept, goal, constraints))
            standing.tighten(bound, "")
            if incumbent:
                standing.add(incumbent)
        self.portfolio.companions.append(self)
        self.portfolio.run()

    def keep_pace(self) -> None:
        while self.portfolio.spent >= self.next_epoch:
            self.next_epoch += tuning.HELPER_EPOCH
            self.report([standing.incumbent for standing in self.portfolio.asked])

    def close(self) -> None:
        self.report([standing.incumbent for standing in self.portfolio.asked])
