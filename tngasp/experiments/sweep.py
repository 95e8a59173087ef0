"""Solving many games, with one row for each."""

import os
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from fractions import Fraction

from tngasp.errors import InputError, located, quoted
from tngasp.experiments import cluster, local, rows
from tngasp.experiments.journal import Journal
from tngasp.experiments.measure import Limits, Task
from tngasp.experiments.plan import Job, digest, plan
from tngasp.experiments.plot import Plot
from tngasp.experiments.rows import Row
from tngasp.experiments.settings import positive, seconds
from tngasp.files.text import PathLike, label
from tngasp.limits import JOBS
from tngasp.queries.running import checked_gap

MEBIBYTES = 2**30


def sweep(
    source: PathLike,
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
    progress: Callable[[int, int], None] = lambda done, total: None,
    tell: Callable[[str], None] = lambda note: None,
    **options: object,
) -> list[Row]:
    """Solve a folder of games, or a family over ranges of its options and `seed`, and return every row.

    Rows go to `output` as they come. If it already holds some of this sweep's rows, only the others are solved.
    """
    limits = Limits(seconds(time_limit), positive("--memory-limit", memory_limit, MEBIBYTES), checked_gap(gap), perfect)
    jobs = positive("--jobs", jobs, JOBS)
    if jobs and scheduler is not None:
        raise InputError("--jobs is for local processes. With --scheduler, the workers' threads decide.")
    if plot is None and (x or y):
        raise InputError("--x and --y choose what to plot. Add --plot FILE.")
    if plot is not None and os.path.realpath(plot) == os.path.realpath(output):
        raise InputError(f"{label(plot)} is given for both the rows and the plot. Choose two files.")
    planned = plan(source, options, output)
    picture = None if plot is None else Plot.of(plot, x, y, planned)
    keys = rows.columns(planned[0].options, perfect)
    json = json or os.fspath(output).lower().endswith((".jsonl", ".ndjson", ".json"))

    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(cluster.connect(scheduler))
        journal = stack.enter_context(closing(Journal(output, rows.JsonLines(keys) if json else rows.Csv(keys))))
        journal.open()
        with located(label(output)):
            kept = _kept(journal.rows, planned, limits, retry)
        journal.start(kept)
        if journal.rows:
            tell(f"Resuming: {label(output)} has {len(journal.rows):,} of {len(planned):,} rows.")
        missing = [job for job in planned if job.game not in journal.rows]
        tasks = (Task.of(job, limits) for job in missing)
        found = local.run(tasks, jobs or local.cores()) if client is None else cluster.run(tasks, client, tell)
        progress(len(journal.rows), len(planned))
        for row in stack.enter_context(closing(found)):
            journal.add({key: row.get(key) for key in keys})
            progress(len(journal.rows), len(planned))
        journal.finish([job.game for job in planned])
    table = [journal.rows[job.game] for job in planned]
    if picture:
        picture.draw(table)
    return table


def _kept(stored: dict[str, Row], planned: Sequence[Job], limits: Limits, retry: bool) -> list[str]:
    """The games whose stored rows stand. Refuses a file with any row that this sweep could not have written."""
    jobs = {job.game: job for job in planned}
    kept, time_limit = [], limits.seconds
    for game, row in stored.items():
        gap = None if row["gap"] is None else Fraction(row["gap"])
        close = gap is not None and limits.gap is not None and gap <= limits.gap
        answered = row["status"] == "proved" or (row["status"] == "bounded" and close)
        cure = "Choose another file with -o" + ("." if answered else ", or solve such games again with --retry.")
        if game not in jobs:
            raise InputError(
                f'it has a row for "{str(game)[:200]}", which is not in this sweep. '
                "Choose another file with -o, or sweep over those games too."
            )
        if retry and not answered:
            continue
        if row["digest"] != digest(Task.of(jobs[game], limits).source):
            raise InputError(f"{quoted(game)} has changed since its row was written. {cure}")
        # What was answered within a shorter limit is answered within this one.
        if row["time_limit"] > time_limit or (row["time_limit"] < time_limit and not answered):
            if row["time_limit"] > time_limit:
                cure = "Give that limit again, or choose another file with -o."
            raise InputError(f"it has rows made with --time-limit {row['time_limit']:g}, not {time_limit:g}. {cure}")
        if gap != limits.gap and not answered:
            made, asked = ("no --gap" if each is None else f"--gap {each}" for each in (gap, limits.gap))
            raise InputError(f"it has rows made with {made}, and this sweep has {asked}. {cure}")
        kept.append(game)
    return kept
