"""What every query does around its question: read the inputs, keep to the time limit, and report progress."""

import math
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from numbers import Integral, Real
from typing import Any, Generic, TypedDict

from tngasp import tuning
from tngasp.errors import InputError, quoted
from tngasp.files.rules import Given, RuleTexts, load_rules
from tngasp.files.text import PathLike
from tngasp.limits import DATE, JOBS, NEVER, SearchLimitError, WorkLimitError, require
from tngasp.model.constraint import fraction
from tngasp.model.fields import spelled
from tngasp.model.game import Game
from tngasp.model.results import Stats, VerifyResult
from tngasp.queries.session import NearDeadlineError, R, Session, Settings
from tngasp.workers.interrupts import Interrupts
from tngasp.workers.process import Died, Job, Report, Worker
from tngasp.workers.threads import TimeUp, read_within

TIME_NOTE = "The time limit came before a proof."
WORK_NOTE = "The work limit came before a proof."
MEMORY_NOTE = "The search stopped at the memory limit of the process."
INTERRUPTED_NOTE = "Interrupted before a proof."
ADVICE_AFTER = 1.0  # seconds; a shorter limit mostly goes on starting up


class Options(TypedDict, total=False):
    """The keyword arguments of the queries. docs/reference/library.md describes them."""

    time_limit: float | None
    gap: float | Fraction | str | None
    rules: Given | Iterable[Given]
    consts: Mapping[str, object] | None
    encoding: PathLike | None
    horizon: int | None
    plain: bool
    progress: Callable[[Any, int], None] | None
    work_limit: float | None
    stats: bool
    methods: str | Iterable[str]
    without: str | Iterable[str]
    jobs: int | None
    model: Given | None
    refund_tolls: bool


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a query. `result` is what it had found."""

    def __init__(self, result: Any) -> None:
        super().__init__()
        self.result = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,), vars(self)


def run(
    question: Callable[..., None], blank: R, game: Game, options: Options, read: Callable[[], Iterable[object]] = tuple
) -> R:
    """Call `question(*read(), session)`. `read` is for the arguments that come from files.

    Every input is read here. With a time limit the question is put in another process, so it must be picklable.
    """
    settings, seconds = _settings(options), options.get("time_limit")
    began = time.monotonic()
    if options.get("refund_tolls") and not game.refund_tolls:
        game = game.replace(refund_tolls=True)
    deadline = began + (math.inf if seconds is None else seconds)
    settings = replace(settings, began=began, deadline=deadline)
    blank = replace(blank, stats=Stats()) if settings.stats else blank
    watch = _Watch(options.get("progress"), (blank, 0))

    def prepare() -> Job[R]:
        asked = partial(question, *read())
        rules, consts = options.get("rules") or (), options.get("consts")
        texts = load_rules(rules, consts, options.get("encoding"), options.get("model"))
        return partial(_answer, asked, blank, game, settings, texts)

    try:
        job = read_within(deadline - time.monotonic(), prepare)
        return watch.follow(job, None if seconds is None else deadline)
    except TimeUp:
        return _with_advice(watch.stopped(TIME_NOTE), seconds)
    except KeyboardInterrupt:
        raise Interrupted(watch.stopped(INTERRUPTED_NOTE)) from None


class Phases:
    """The limits of a query that searches, and then works on what it found. The search gets a share of each."""

    def __init__(self, options: Options, share: float) -> None:
        _settings(options)
        self.options, self.share, self.started = options, share, time.monotonic()

    def first(self) -> Options:
        seconds, work = self.options.get("time_limit"), self.options.get("work_limit")
        return {
            **self.options,
            "time_limit": seconds and seconds * self.share,
            "work_limit": work and work * self.share,
        }

    def second(self) -> Options:
        seconds, work = self.options.get("time_limit"), self.options.get("work_limit")
        left = None if seconds is None else max(0, self.started + seconds - time.monotonic())
        return {
            "time_limit": left,
            "work_limit": work and work * (1 - self.share),
            "progress": self.options.get("progress"),
        }


def _with_advice(result: R, seconds: float | None) -> R:
    """An interpreted search can be killed before it has said that it is slow. Verifying has no hot loops."""
    if (seconds or 0) <= ADVICE_AFTER or result.status != "unknown" or isinstance(result, VerifyResult):
        return result
    from tngasp import kernel

    return result if kernel.compiled() else replace(result, notes=(*dict.fromkeys([*result.notes, kernel.SLOW_NOTE]),))


def checked_gap(gap: object) -> Fraction | None:
    """The fraction that 0.25, 1/4 or 25% spells."""
    if gap is None:
        return None
    text = f"{float(gap):.15f}" if isinstance(gap, float) else spelled(gap).strip()
    try:
        value = gap if isinstance(gap, Fraction) else fraction(text.removesuffix("%")) / (100 if "%" in text else 1)
    except InputError:
        value = None
    if value is None or value < 0:
        raise InputError(f"the gap is {quoted(gap)}. It must be a number such as 0.25 or 25%, at least 0.")
    return value


def _settings(options: Options) -> Settings:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    seconds, horizon = options.get("time_limit"), options.get("horizon")
    if seconds is not None and not seconds >= 0:
        raise InputError(f"the time limit is {quoted(seconds)}. It must be a number of seconds, at least 0.")
    if horizon is not None and horizon < 1:
        raise InputError(f"the horizon is {quoted(horizon)}. It must be a date, at least 1.")
    require("the horizon", horizon or 0, DATE)
    methods, without, plain = _names(options.get("methods")), _names(options.get("without")), bool(options.get("plain"))
    if plain and (methods or without):
        raise InputError(
            "plain is the method loop alone, so no other choice of methods goes with it. Give one of them."
        )
    work, jobs = _work_limit(options.get("work_limit")), _jobs(options.get("jobs"))
    gap, stats = checked_gap(options.get("gap")), bool(options.get("stats"))
    return Settings(horizon, gap, plain, methods, without, work, jobs, stats)


def _names(given: str | Iterable[str] | None) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given or ())


def _work_limit(units: float | None) -> int:
    if units is None:
        return NEVER
    if isinstance(units, bool) or not isinstance(units, Real) or not units >= 0:
        raise InputError(f"the work limit is {quoted(units)}. It must be a number, at least 0. One is about a second.")
    return int(float(min(units, NEVER // tuning.WORK_UNIT)) * tuning.WORK_UNIT)


def _jobs(jobs: int | None) -> int:
    if jobs is None:
        return 1
    if isinstance(jobs, bool) or not isinstance(jobs, Integral) or jobs < 1:
        raise InputError(f"the number of jobs is {quoted(jobs)}. It must be a whole number, at least 1.")
    require("the number of jobs", jobs, JOBS)
    return int(jobs)


class _Abandoned(BaseException):
    """Unwinds a search whose progress callback has failed. No handler of ordinary errors may swallow it."""


@dataclass
class _Watch(Generic[R]):
    """The caller's view of a job. What `progress` raises is kept apart, since the engine and clingo reword errors."""

    progress: Callable[[Any, int], None] | None
    latest: tuple[R, int]  # the result so far, and the number of candidates
    failure: BaseException | None = None

    def follow(self, job: Job[R], deadline: float | None) -> R:
        """The job's result, or what it had found when it stopped."""
        try:
            if deadline is None:
                with Interrupts() as interrupts:
                    return job(partial(self._keep_and_tell, interrupts))
            with Worker.at_hand() as worker:
                return worker.run(job, deadline - time.monotonic(), self._keep, self._tell)
        except Died as error:
            return self.stopped(f"The search stopped: {error}.")
        except MemoryError:
            return self.stopped(MEMORY_NOTE)
        finally:
            if self.failure is not None:
                raise self.failure from self.failure.__cause__

    def stopped(self, note: str) -> R:
        """The result so far, with a note on what stopped it, unless it is an answer already."""
        result = self.latest[0]
        return result if result.status != "unknown" else replace(result, notes=(*result.notes, note))

    def _keep(self, report: tuple[R, int]) -> None:
        self.latest = report

    def _tell(self) -> None:
        try:
            if self.progress and self.failure is None:
                self.progress(*self.latest)
        except BaseException as error:
            self.failure = error
        if self.failure is not None:
            raise _Abandoned

    def _keep_and_tell(self, interrupts: Interrupts, report: tuple[R, int]) -> None:
        self._keep(report)
        interrupts.deliver()
        self._tell()


def _answer(
    question: Callable[[Session[R]], None], blank: R, game: Game, settings: Settings, texts: RuleTexts, report: Report
) -> R:
    session: Session[R] = Session(game, settings, texts, report, lambda: blank)
    try:
        question(session)
    except SearchLimitError as error:
        session.notes.append(f"The search stopped: {error}.")
    except WorkLimitError as error:
        if session.so_far().status == "unknown":
            session.notes.append(TIME_NOTE if isinstance(error, NearDeadlineError) else WORK_NOTE)
    except MemoryError:
        session.notes.append(MEMORY_NOTE)
    return session.result()
