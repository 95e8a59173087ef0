"""Whether a second core pays: `nash --worst` with one job and with two. `python -m benchmarks.cores [SECONDS]`."""

import sys
import tempfile
from pathlib import Path

from benchmarks import tables
from benchmarks.trials import Run, Trial, generated, require_agreement, run

WORST = "nash --worst"


def trials(folder: Path) -> list[Trial]:
    return [
        generated(folder, WORST, "layered", width=4, depth=6, players=9),
        generated(folder, WORST, "grid", side=4, players=7),
        generated(folder, WORST, "layered", width=6, depth=10, players=100),
        generated(folder, WORST, "grid", side=7, players=10),
        generated(folder, WORST, "timetable", stops=12, lines=4, departures=8, players=30),
    ]


def cell(found: Run) -> str:
    return f"proved in {found.seconds:.1f} s" if found.proved else f"spread {found.spreads[0]:.2f}"


def row(trial: Trial, seconds: float) -> list[str]:
    one, two = (run(trial, "--time-limit", seconds, "--jobs", jobs) for jobs in (1, 2))
    require_agreement(trial, one, two)
    return [trial.game.stem, cell(one), cell(two)]


def main(seconds: float = 20) -> None:
    with tempfile.TemporaryDirectory() as folder:
        print(tables.table(["Game", "`--jobs 1`", "`--jobs 2`"], [row(each, seconds) for each in trials(Path(folder))]))


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
