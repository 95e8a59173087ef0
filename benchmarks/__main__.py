"""Time tngasp beside HiGHS, CP-SAT, Gambit and --plain, and print the tables. The status is 1 if any two disagree."""

import argparse
import sys
import time
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import plot, scaling, solvers, tables
from benchmarks.processes import ROOT, Failure
from benchmarks.series import FULL, QUICK, Bench, Row
from tngasp import kernel
from tngasp.files.text import write_file

FAMILIES = sorted({series.family for series in FULL})
LIMIT = 8  # seconds for each process
SECONDS = 690  # no process starts after this, so a run ends within 12 minutes


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    example = "Example: python -m benchmarks --quick --family grid"
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__, epilog=example)
    parser.add_argument("--quick", action="store_true", help="only the smallest games, with one seed")
    parser.add_argument("--family", action="append", choices=FAMILIES, help="only this family; may be repeated")
    parser.add_argument(
        "--docs",
        type=Path,
        metavar="FOLDER",
        help="write performance.md and images/ here (default: docs, after a full run with every peer)",
    )
    return parser.parse_args(arguments)


def tell(note: str) -> None:
    print(note, file=sys.stderr, flush=True)


def measure(bench: Bench, quick: bool, families: Sequence[str] | None) -> tuple[str, list[Row]]:
    end = time.monotonic() + SECONDS
    points = {}
    if not families:
        tell("Start-up, alike players and reading")
        points = {
            "Start-up": scaling.start_up(bench),
            f"Alike players: `tngasp optimum` on `{scaling.ALIKE.name}`": scaling.alike_players(bench),
            "Reading a layered game from TOML, beyond reading Figure 1": scaling.reading(bench),
        }
    chosen = [series for series in (QUICK if quick else FULL) if not families or series.family in families]
    rows: list[Row] = []
    for done, series in enumerate(chosen):
        # A series may take up to twice its share of the time that is left.
        share = min(1, 2 / (len(chosen) - done + 1))
        rows += bench.climb(series, time.monotonic() + share * (end - time.monotonic()))
    return tables.markdown(bench, rows, points), rows


def publish(folder: Path, text: str, rows: Sequence[Row], limit: float) -> None:
    page, image = folder / "performance.md", folder / "images" / "time-against-players.png"
    image.parent.mkdir(parents=True, exist_ok=True)
    if not find_spec("matplotlib"):
        tell("The plot is skipped. Install matplotlib with: pip install matplotlib")
    elif rows:
        write_file(image, plot.png(rows, limit))
        text = f"![Seconds against players, for each question, family and solver](images/{image.name})\n\n{text}"
    write_file(page, tables.spliced(page.read_text(encoding="utf-8") if page.exists() else "", text))
    tell(f"Wrote {page}")


def main(arguments: Sequence[str] | None = None) -> int:
    asked, absent = parse(arguments), solvers.missing()
    if not kernel.compiled():
        tell(kernel.SLOW_NOTE)
    for name, package in absent.items():
        tell(f"{name} is skipped. Install it with: pip install {package}")
    with TemporaryDirectory() as folder:
        bench = Bench((1,) if asked.quick else (1, 2, 3), LIMIT, Path(folder), absent, tell)
        try:
            text, rows = measure(bench, asked.quick, asked.family)
        except Failure as failure:
            tell(str(failure))
            return 1
        except KeyboardInterrupt:
            return 130
    print(text, end="")
    if asked.docs or not (asked.quick or asked.family or absent):
        publish(asked.docs or ROOT / "docs", text, rows, bench.limit)
    return 0


if __name__ == "__main__":
    sys.exit(main())
