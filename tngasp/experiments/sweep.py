"""Solving many games, with one row for each."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass

from tngasp.errors import InputError, located
from tngasp.experiments import cluster, local, resuming, rows
from tngasp.experiments.journal import Journal
from tngasp.experiments.measure import Limits, Study, Task, require_memory_limits
from tngasp.experiments.plan import Job, plan
from tngasp.experiments.plot import Plot
from tngasp.experiments.rows import Row
from tngasp.experiments.settings import ignore, positive, seconds
from tngasp.files.rules import Given, load_rules
from tngasp.files.text import PathLike, label, require_writable
from tngasp.limits import JOBS
from tngasp.model.game import Game
from tngasp.queries import concept_of
from tngasp.queries.running import checked_gap

MOST_MEBIBYTES = 2**30


def sweep(
    source: Game | PathLike,
    output: PathLike = os.devnull,
    *,
    time_limit: float = 60,
    memory_limit: int | None = None,
    gap: object = None,
    perfect: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    json: bool = False,
    retry: bool = False,
    plot: PathLike | None = None,
    x: str | None = None,
    y: str | None = None,
    progress: Callable[[int, int], None] | None = None,
    tell: Callable[[str], None] | None = None,
    blind: bool = False,
    parameters: Mapping[str, object] | None = None,
    rules: Given | Iterable[Given] = (),
    model: Given | None = None,
    consts: Mapping[str, object] | None = None,
    refund_tolls: bool = False,
    **options: object,
) -> list[Row]:
    """Solve a game, a folder or a family over lists or ranges of `parameters`, `consts` or `options`.

    Rows go to `output` as they come. If it already holds some of this sweep's rows, only the others are solved.
    """
    limits = Limits(seconds(time_limit), positive("--memory-limit", memory_limit, MOST_MEBIBYTES), checked_gap(gap))
    runner = _Runner(positive("--jobs", jobs, JOBS), scheduler, retry, progress or ignore, tell or ignore)
    if limits.mebibytes and scheduler is None:
        require_memory_limits()
    if not os.path.exists(output):  # a file with every row is only read
        require_writable(output)
    planned = plan(source, options, output, parameters or {}, consts or {})
    study = Study(concept_of(perfect, blind), load_rules(rules, model=model), refund_tolls or planned[0].refund_tolls)
    if consts and not (study.texts.rules or study.texts.model):
        raise InputError("--const is for --rules or --model, and neither is given. For a game's parameter, use --set.")
    columns = rows.Columns(planned[0].options, planned[0].settings, study.concept, study.refund_tolls)
    picture = Plot.asked_for(plot, output, x, y, planned, columns)
    json = json or os.fspath(output).lower().endswith((".jsonl", ".ndjson", ".json"))
    table = runner.run(planned, study, limits, Journal(output, rows.JsonLines(columns) if json else rows.Csv(columns)))
    if picture:
        picture.draw(table)
    return table


@dataclass(frozen=True)
class _Runner:
    """Where the games are solved, and who is told of it."""

    jobs: int | None
    scheduler: str | None
    retry: bool
    progress: Callable[[int, int], None]
    tell: Callable[[str], None]

    def __post_init__(self) -> None:
        if self.jobs and self.scheduler is not None:
            raise InputError("--jobs is for local processes. With --scheduler, the workers' threads decide.")

    def run(self, planned: Sequence[Job], study: Study, limits: Limits, journal: Journal) -> list[Row]:
        with ExitStack() as stack:
            client = None if self.scheduler is None else stack.enter_context(cluster.connect(self.scheduler))
            stack.enter_context(closing(journal))
            self._resume(journal, planned, study, limits)
            missing = [job for job in planned if job.game not in journal.rows]
            tasks = (Task.of(job, study, limits) for job in missing)
            if client is None:
                found = local.run(tasks, self.jobs or local.cores())
            else:
                found = cluster.run(tasks, client, self.tell)
            self.progress(len(journal.rows), len(planned))
            for row in stack.enter_context(closing(found)):
                journal.add(journal.syntax.columns.filled(row))
                self.progress(len(journal.rows), len(planned))
            journal.finish([job.game for job in planned])
        return [journal.rows[job.game] for job in planned]

    def _resume(self, journal: Journal, planned: Sequence[Job], study: Study, limits: Limits) -> None:
        journal.open()
        with located(label(journal.path)):
            kept = resuming.kept(journal.rows, planned, study, limits, self.retry)
        journal.start(kept)
        if journal.rows:
            self.tell(f"Resuming: {label(journal.path)} has {len(journal.rows):,} of {len(planned):,} rows.")
