"""`tngasp sweep`."""

from collections import Counter
from typing import Annotated

import typer

from tngasp.cli import generate as family
from tngasp.cli.common import UNKNOWN, YES, Gap, Output, Perfect, example, say


def sweep(
    context: typer.Context,
    source: Annotated[str, typer.Argument(metavar="FOLDER|FAMILY", help="A folder of game files, or a family.")],
    output: Output = "-",
    json: Annotated[bool, typer.Option("--json", help="Write JSON Lines, as for a FILE that ends in .jsonl.")] = False,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="The limit for each game.")] = 60,
    memory_limit: Annotated[int | None, typer.Option(metavar="MIB", help="The limit for each game, on Linux.")] = None,
    gap: Gap = None,
    perfect: Perfect = False,
    jobs: Annotated[
        int | None, typer.Option("--jobs", "-j", metavar="N", help="Games at a time.  [default: one per core]")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")] = None,
    retry: Annotated[bool, typer.Option("--retry", help="Solve again the games whose rows are not proved.")] = False,
    plot: Annotated[str | None, typer.Option(metavar="FILE", help="Draw a plot, as .png, .svg or .pdf.")] = None,
    x: Annotated[
        str | None, typer.Option("--x", metavar="COLUMN", help="The parameter to plot.  [default: the first to vary]")
    ] = None,
    y: Annotated[
        str | None, typer.Option("--y", metavar="COLUMN", help="The value to plot.  [default: price_of_anarchy]")
    ] = None,
    seed: Annotated[str | None, typer.Option("--seed", "--seeds", metavar="N", help="The seeds.  [default: 0]")] = None,
    players: family.Players = None,
    on_arrival: family.OnArrival = None,
    vertices: family.Vertices = None,
    dates: family.Dates = None,
    width: family.Width = None,
    depth: family.Depth = None,
    side: family.Side = None,
    stops: family.Stops = None,
    lines: family.Lines = None,
    departures: family.Departures = None,
    crowd: family.Crowd = None,
    degree: family.Degree = None,
) -> None:
    """Solve many games in parallel, and write one row for each as CSV or JSON Lines.

    Each option of a family, and the seed, takes a value, a list such as 2,4,8, or a range such as 2..8 or 10..50:10.
    To resume a sweep, run the same command again. The status is 3 unless every row is proved, or within --gap.
    """
    import sys

    from rich import progress as bars
    from rich.console import Console

    from tngasp.experiments import sweep as experiment

    # Rows that go to the same terminal show the progress themselves.
    hidden = not sys.stderr.isatty() or (output == "-" and sys.stdout.isatty())
    columns = bars.BarColumn(), bars.MofNCompleteColumn(), "games", bars.TimeElapsedColumn(), bars.TimeRemainingColumn()
    bar = bars.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task("", total=None)

    def progress(done: int, total: int) -> None:
        if not hidden:
            bar.update(task, completed=done, total=total)
            bar.start()
        elif not sys.stderr.isatty() and 0 < done < total and done * 10 // total > (done - 1) * 10 // total:
            say(f"{done:,} of {total:,} games")

    try:
        rows = experiment.sweep(
            source,
            output,
            time_limit=time_limit,
            memory_limit=memory_limit,
            gap=gap,
            perfect=perfect,
            jobs=jobs,
            scheduler=scheduler,
            json=json,
            retry=retry,
            plot=plot,
            x=x,
            y=y,
            progress=progress,
            tell=say,
            seed=seed,
            **family.family_options(context),
        )
    except KeyboardInterrupt:
        if output != "-":
            say("Interrupted. The same command resumes the sweep.")
        raise
    finally:
        if not hidden:
            bar.stop()
    for row in [row for row in rows if row["status"] == "error"][:5]:
        say(f"{row['game']}: {row['note']}")
    counts = Counter(row["status"] for row in rows)
    statuses = ", ".join(f"{count:,} {status}" for status, count in counts.most_common())
    say(f"{len(rows):,} game{'s' * (len(rows) != 1)}: {statuses}")
    raise typer.Exit(YES if counts["proved"] + counts["bounded"] == len(rows) else UNKNOWN)


def register(app: typer.Typer) -> None:
    app.command(
        epilog=example(
            "tngasp sweep layered --players 2..5 --seed 1..10 -o layered.csv --plot layered.png",
            "tngasp sweep instances -o instances.jsonl",
        )
    )(sweep)
