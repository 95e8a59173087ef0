"""A portfolio: the methods at work on some questions and on their relaxations."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

from tngasp import tuning
from tngasp.engine.gate import Gate
from tngasp.engine.method import Method, Task
from tngasp.engine.question import Question
from tngasp.engine.standing import Answer, Entry, Standing
from tngasp.engine.store import Store
from tngasp.engine.tallies import Tallies
from tngasp.errors import LimitError
from tngasp.grounding.bans import Bans
from tngasp.kernel.work import WorkCounter
from tngasp.limits import NEVER, WorkLimitError
from tngasp.portfolio.relaxations import Relay, relaxations, share_play
from tngasp.portfolio.reporting import Reporting, refuse_if_too_dear
from tngasp.portfolio.scheduler import QueueEntry, Scheduler
from tngasp.portfolio.table import METHODS

RELAY = ""  # in place of a method's name


@dataclass(frozen=True)
class Setup:
    """How a query's portfolios work. Without `relaxing`, only the questions that are asked are solved."""

    work: WorkCounter = field(default_factory=WorkCounter)
    tallies: Tallies = field(default_factory=Tallies)
    methods: tuple[Method, ...] = METHODS
    relaxing: bool = True
    seed: int = 1
    patience: int = tuning.PATIENCE


class Portfolio:
    """`ask` some questions, `run`, and read each `answer`. `on_change` is called when one may have changed."""

    def __init__(self, setup: Setup, gap: Fraction | None = None, on_change: Callable[[], None] = lambda: None) -> None:
        self.setup, self.gap, self.on_change = setup, gap, on_change
        self.work, self.seed = setup.work, setup.seed
        self.gates: dict[Question, Gate] = {}
        self.asked: list[Standing] = []
        self.relays: list[Relay] = []
        self.failures: dict[Standing, tuple[LimitError, int]] = {}  # the first limit that was met, and the last moment
        self.scheduler = Scheduler(self.work, self._on_limit)
        self.reporting = Reporting(self.work)
        self.bans, self.store = cache(Bans), cache(Store)  # by problem, and by network
        self.has_news, self.last_news = True, 0  # a better play or bound, and the work at which the last came

    @property
    def spent(self) -> int:
        return self.scheduler.spent

    def ask(self, question: Question) -> Standing:
        """Ask a relaxation before the questions that it relaxes."""
        standing = self._add(question, 1.0).standing
        standing.gap = self.gap
        self.asked.append(standing)
        self.reporting.follow(standing)
        return standing

    def answer(self, standing: Standing) -> Answer:
        return standing.answer(self.reporting.reported[standing])

    def relax(self, question: Question, relaxation: Question) -> Standing:
        relay = Relay(self._add(relaxation, 1.0).standing, self.gates[question])
        self.relays.append(relay)
        task = Task(RELAY, relay.gate, self)
        self.scheduler.add(QueueEntry(task, relay.pass_plays(task), 1.0, open_ended=True))
        return relay.relaxed

    def withdraw(self, relaxation: Question) -> None:
        self.relays = [relay for relay in self.relays if relay.relaxed.question is not relaxation]
        self.has_news = True

    def _add(self, question: Question, weight: float) -> Gate:
        if question in self.gates:
            return self.gates[question]
        standing, store = Standing(question), self.store(question.network, question.problem.modelled)
        gate = self.gates[question] = Gate(standing, store, self.bans(question.problem), self.setup.tallies)
        standing.on_play.append(lambda entry: self._on_play(question, entry))
        standing.on_bound.append(lambda: self._on_bound(standing))
        relaxed = list(relaxations(question)) if self.setup.relaxing else []
        for relaxation, share in relaxed:
            if share:
                self._add(relaxation, weight * share)
        for method in self.setup.methods:
            if method.needs in question.premises and method.suits(question):
                task = Task(method.name, gate, self)
                self.scheduler.add(QueueEntry(task, method.search(task), weight, method.open_ended))
        for relaxation, _ in relaxed:
            if relaxation in self.gates:
                self.relax(question, relaxation)
        return gate

    def _on_play(self, question: Question, entry: Entry) -> None:
        self.setup.tallies.by_method[entry.method].plays += 1
        self.has_news = True
        if self.setup.relaxing:
            for gate in list(self.gates.values()):
                share_play(entry, question, gate)

    def _on_bound(self, standing: Standing) -> None:
        self.setup.tallies.by_method[standing.bound_method].bounds += 1
        self.has_news = True

    def _on_limit(self, task: Task, error: LimitError) -> None:
        self.failures[task.standing] = self.failures.get(task.standing, (error,))[0], self.spent

    def run(self, done: Callable[[], bool] = lambda: False) -> None:
        """Work until each question is settled or within the gap, or until `done`, or until nothing more can come of it.

        If a limit has kept a question open, that is then raised.
        """
        try:
            self._take_turns(done)
        except WorkLimitError:
            self._finish()
            raise
        finally:
            self.scheduler.drop(lambda _: True)
        self._finish()
        for standing in self.asked:
            if standing in self.failures and self._is_open(standing) and not done():
                raise self.failures[standing][0]

    def _finish(self) -> None:
        """The last plays are confirmed even past a limit on the work."""
        limit, self.work.limit = self.work.limit, NEVER
        self.reporting.finish()
        self.work.limit = limit
        for standing in self.asked:
            if standing.why_open and not standing.settled:
                standing.question.problem.note(standing.why_open)
        self.on_change()

    def _take_turns(self, done: Callable[[], bool]) -> None:
        while True:
            if self.has_news:
                self.has_news, self.last_news = False, self.spent
                for standing in self.asked:
                    refuse_if_too_dear(standing)
                wanted = self._wanted()
                self.scheduler.drop(lambda queued: queued.task.standing not in wanted)  # noqa: B023
                if not wanted or done():
                    return
                self._favour_wide_intervals(wanted)
                self.on_change()
            if self.reporting.is_due():
                self.reporting.update()
                self.on_change()
            if (queued := self.scheduler.next_entry()) is None or self._is_hopeless():
                return
            self.scheduler.give_turn(queued)
            self.has_news |= queued.task.standing.settled or queued.task.standing.endless

    def _favour_wide_intervals(self, wanted: list[Standing]) -> None:
        """The last percent of one equilibrium matters less than a factor in another. An optimum is mostly proved."""
        is_wide = any(each.incumbent and each.openness > tuning.FAR_APART for each in wanted)
        for queued in self.scheduler.queue:
            can_wait = queued.task.standing.openness < tuning.NEARLY_CLOSED and not queued.task.question.is_optimum
            queued.urgency = tuning.NEARLY_CLOSED_SHARE if is_wide and can_wait else 1.0

    def _is_open(self, standing: Standing) -> bool:
        close = standing.gap is not None and standing.answer().close
        return not (standing.settled or standing.endless or close)

    def _wanted(self) -> list[Standing]:
        """The open questions that were asked, and the unsettled ones that relax a wanted one."""
        wanted = list(filter(self._is_open, self.asked))
        for standing in wanted:
            relaxed = (relay.relaxed for relay in self.relays if relay.gate.standing is standing)
            wanted += [each for each in relaxed if not (each.settled or each.endless) and each not in wanted]
        return wanted

    def _is_hopeless(self) -> bool:
        """Whether to give up: no task that could prove is at work, and the run has doubled since a limit or news."""
        proving = {queued.task.standing for queued in self.scheduler.queue if not queued.open_ended}
        for standing, (_, moment) in self.failures.items():
            if standing in self.asked and standing not in proving and self._is_open(standing):
                return not proving or self.spent > moment + max(moment, self.setup.patience)
        busy = any(not queued.open_ended and not queued.wait for queued in self.scheduler.queue)
        return not busy and self.spent - self.last_news > max(self.last_news, self.setup.patience)
