"""From one game to its row."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, partial
from hashlib import sha256
from importlib.metadata import version

from tngasp.errors import InputError, TngaspError, printable
from tngasp.experiments.plan import Job
from tngasp.experiments.rows import CONCEPT, DECIMAL_PLACES, DIGEST_DIGITS, FORMAT, PRICES, WELFARES, Row
from tngasp.files.games import loads
from tngasp.files.rules import RuleTexts
from tngasp.generators import generate
from tngasp.model.concepts import Concept
from tngasp.model.cost import written
from tngasp.model.results import SolveResult
from tngasp.queries.running import TIME_NOTE
from tngasp.workers.process import Died, Report, Worker
from tngasp.workers.threads import TimeUp

# The time limit starts with the search. This much more is for starting a process and reading the game.
GRACE_SECONDS = 60
_NOTE_LENGTH = 500


@dataclass(frozen=True)
class Limits:
    """When the search of one game stops."""

    seconds: float
    mebibytes: int | None = None
    gap: Fraction | None = None


@dataclass(frozen=True)
class Study:
    """What is asked of every game. The rules and the model have been read, so that they can go to other machines."""

    concept: Concept = Concept.NASH
    texts: RuleTexts = field(default_factory=RuleTexts)
    refund_tolls: bool = False


@dataclass(frozen=True)
class Task:
    """A job with all that another machine needs to solve it. `problem` says why its file could not be read."""

    job: Job
    source: str
    problem: str
    study: Study
    limits: Limits

    @classmethod
    def of(cls, job: Job, study: Study, limits: Limits) -> "Task":
        try:
            return cls(job, job.source(), "", study, limits)
        except InputError as error:
            return cls(job, "", str(error), study, limits)

    @property
    def digest(self) -> str:
        """Tells a resumed sweep whether a row is about the same game, rules and model."""
        texts = self.study.texts
        parts = [self.source, *(each.text for each in texts.rules)]
        if texts.model:
            parts += ["--model", texts.model.text]
        return "sha256:" + sha256("\0".join(parts).encode()).hexdigest()[:DIGEST_DIGITS]

    def row(self, found: Row) -> Row:
        """The whole row, from what was found out."""
        note = printable(found.get("note") or "")[:_NOTE_LENGTH] or None
        identity: Row = {"format": FORMAT, "game": self.job.game, "tngasp": _version()}
        identity |= {"time_limit": self.limits.seconds, "gap": _text(self.limits.gap)}
        identity[CONCEPT] = self.study.concept.value
        return {**identity, **self.job.columns, **found, "note": note, "digest": self.digest}


def measure(task: Task, worker: Worker, wanted: Callable[[], bool]) -> Row:
    """The task's row, whatever becomes of the process that solves it."""
    if task.problem:
        return task.row({"status": "error", "note": task.problem})
    start = time.monotonic()
    found: Row = {}  # empty until the search starts

    def keep(row: Row) -> None:
        nonlocal start, found
        start, found = start if found else time.monotonic(), row

    def pulse() -> None:
        if not wanted() or (found and time.monotonic() - start > task.limits.seconds):
            raise TimeUp

    try:
        return task.row(worker.run(partial(_solve, task), task.limits.seconds + GRACE_SECONDS, keep, pulse))
    except Exception as error:
        stopped = isinstance(error, TimeUp) or (found and isinstance(error, Died | MemoryError))
        cause = TIME_NOTE if isinstance(error, TimeUp) else f"The search stopped: {explain(error)}."
        if not stopped:
            found |= {"status": "error", "note": explain(error)}
        elif found.get("status", "unknown") == "unknown":
            found |= {"status": "unknown", "note": f"{found.get('note', '')} {cause}".lstrip()}
        return task.row(found | {"seconds": round(time.monotonic() - start, 3)})


def explain(error: Exception) -> str:
    """One line on why a game was not solved."""
    if isinstance(error, MemoryError):
        return "the solver ran out of memory"
    return str(error) if isinstance(error, TngaspError) else f"the solver failed: {type(error).__name__}: {error}"


def values(result: SolveResult) -> Row:
    """A result's columns. A value is given only if it is proved; its bounds are given either way."""
    row: Row = {"status": result.status, "note": " ".join(result.notes)}
    if result.subgame:
        row["note"] = f"A subgame at date {result.subgame.date} has no equilibrium. {row['note']}".rstrip()
    for key in WELFARES:
        outcome, bounds = getattr(result, key), getattr(result.bounds, key)
        known = outcome is not None and (result.proved or bounds.lower == bounds.upper == outcome.welfare)
        row[key] = written(outcome.welfare) if known else None
        row[f"{key}_revenue"] = written(outcome.revenue) if known else None
        ends = (outcome.welfare,) * 2 if known else (bounds.lower, bounds.upper)
        row[f"{key}_lower"], row[f"{key}_upper"] = map(written, ends)
    for key in PRICES:
        price, bounds = getattr(result, key), getattr(result.bounds, key)
        row[key] = _text(price)
        row[f"{key}_lower"], row[f"{key}_upper"] = map(_text, (bounds.lower, bounds.upper))
        row[key.removeprefix("price_of_")] = None if price in (None, math.inf) else round(float(price), DECIMAL_PLACES)
    return row


def _text(ratio: Fraction | float | None) -> str | None:
    return None if ratio is None else str(ratio)


def _solve(task: Task, report: Report) -> Row:
    from tngasp.queries import solve

    _prepare(task.limits.mebibytes)
    job, study = task.job, task.study
    try:
        game = generate(job.family, **job.options) if job.family else loads(task.source, job.parameters)
    except InputError as error:
        return {"status": "error", "note": str(error)}
    row: Row = {
        "players": game.size,
        "on_arrival": game.on_arrival,
        "vertices": len(game.vertices),
        "edges": len(game.edges),
    }
    report(row)
    start = time.monotonic()
    result = solve(
        game,
        perfect=study.concept is Concept.PERFECT,
        blind=study.concept is Concept.BLIND,
        gap=task.limits.gap,
        rules=study.texts.rules,
        model=study.texts.model,
        consts=job.consts,
        refund_tolls=study.refund_tolls,
        progress=lambda so_far, _: report(row | values(so_far)),
    )
    return row | values(result) | {"seconds": round(time.monotonic() - start, 3)}


def require_memory_limits() -> None:
    """Refuse --memory-limit on a system that would reject such a limit, or not keep to it."""
    if sys.platform != "linux":
        raise InputError("--memory-limit works only where the games are solved on Linux. Leave it out.")


@cache
def _prepare(memory_limit: int | None) -> None:
    """Once in each process: load the solver, so that no game's time includes that, and then limit the memory."""
    from tngasp.queries import solve

    solve(generate("pigou", players=2))
    if memory_limit:
        require_memory_limits()
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        size = memory_limit * 2**20
        resource.setrlimit(resource.RLIMIT_DATA, (size if hard == resource.RLIM_INFINITY else min(size, hard), hard))


@cache
def _version() -> str:
    return f"v{version('tngasp')}"
