"""The measurements as Markdown."""

import math
import os
import platform
import re
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

from benchmarks.scaling import Point
from benchmarks.series import Bench, Row
from benchmarks.solvers import COMMANDS, PEERS, SOLVERS, TNGASP

BEGIN, END = "<!-- begin: written by python -m benchmarks -->", "<!-- end: written by python -m benchmarks -->"
TITLES = {"optimum": "The optimum", "solve": "The optimum and both equilibria", "blind": "All blind equilibria"}


def markdown(bench: Bench, rows: Sequence[Row], scaling: Mapping[str, Sequence[Point]]) -> str:
    parts = [_setting(bench)]
    for question, title in TITLES.items():
        if asked := [row for row in rows if row.series.question == question]:
            parts += [f"### {title}: `tngasp {' '.join(COMMANDS[question])}`", _comparison(bench, asked)]
    for title, points in scaling.items():
        parts += [f"### {title}", _growth(points)]
    return "\n\n".join([*parts, "### Where another solver was faster", _losses(rows)]) + "\n"


def spliced(page: str, tables: str) -> str:
    """The page with new tables between its markers, or at its end if it has none."""
    before, _, rest = page.partition(BEGIN)
    return f"{before}{BEGIN}\n\n{tables}\n{END}" + (rest.partition(END)[2] or "\n")


def machine(packages: Iterable[str]) -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return (
        f"Measured on {model[1] if model else platform.machine()} ({os.cpu_count()} cores, {platform.system()}), "
        f"with Python {platform.python_version()}, {', '.join(f'{name} {version(name)}' for name in packages)}."
    )


def _setting(bench: Bench) -> str:
    packages = ["tngasp", "clingo", *(package for name, (_, package) in PEERS.items() if name not in bench.absent)]
    return f"{machine(packages)} Seeds: {', '.join(map(str, bench.seeds))}. Limit: {bench.limit:g} s for each process."


def _comparison(bench: Bench, rows: Sequence[Row]) -> str:
    others = [name for name in SOLVERS[rows[0].series.question][1:] if name not in bench.absent]
    header = ["Game", "Players", "tngasp", "Fastest and slowest seed"]
    for name in others:
        header += [name, "Building + solving"] if name in PEERS else [f"`{name.split()[-1]}`"]
    lines = []
    for before, row in zip([None, *rows], rows):
        times = sorted(run.seconds for run in row.runs[TNGASP])
        spread = " to ".join(_seconds(time) if time < math.inf else "no proof" for time in (times[0], times[-1]))
        game = "" if before and before.series == row.series else f"`{row.series.name}`"
        line = [game, f"{row.players:,}", _cell(row, TNGASP, bench.limit), spread if times[0] < math.inf else ""]
        for name in others:
            line.append(_cell(row, name, bench.limit))
            if name in PEERS:
                timed = name in row.runs and row.median(name) < math.inf
                line.append(
                    f"{row.median(name, 'building'):.2f} + {_seconds(row.median(name, 'solving'))}" if timed else ""
                )
        lines.append(line)
    return table(header, lines)


def _cell(row: Row, name: str, limit: float) -> str:
    if name not in row.runs:
        return "not run"
    seconds, ours = row.median(name), row.median(TNGASP)
    if seconds == math.inf:
        if all(run.refused for run in row.runs[name] if run.value is None):
            return "too large"
        return "no proof" + (f", over {limit / ours:.1f}×" if ours < math.inf else "")
    time = _seconds(seconds) if name == TNGASP or ours == math.inf else f"{seconds / ours:.2f}×"
    return f"{time}, {row.median(name, 'mebibytes'):.0f} MiB"


def _growth(points: Sequence[Point]) -> str:
    def ratio(value: float, base: float) -> str:
        return f"{value / base:.2f}×" if 0 < base < math.inf and value < math.inf else ""

    lines = []
    for before, point in zip([None, *points], points):
        time, memory = (before.seconds, before.mebibytes) if before else (0, 0)
        cells = (
            [_seconds(point.seconds), f"{point.mebibytes:.0f} MiB"] if point.seconds < math.inf else ["no proof", ""]
        )
        lines.append([point.name, cells[0], ratio(point.seconds, time), cells[1], ratio(point.mebibytes, memory)])
    return table(["", "Time", "To the row above", "Memory", "To the row above"], lines)


def _losses(rows: Sequence[Row]) -> str:
    lost: dict[tuple[str, ...], list[str]] = {}
    for row in rows:
        for name in row.runs:
            if row.median(name) < row.median(TNGASP):
                key = TITLES[row.series.question], f"`{row.series.name}`", name
                lost.setdefault(key, []).append(f"{row.players:,}")
    lines = [[*key, "; ".join(sizes)] for key, sizes in lost.items()]
    return table(["Question", "Game", "Solver", "Players"], lines) if lines else "On none of these games."


def _seconds(value: float) -> str:
    return f"{value:.2f} s"


def table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    return "\n".join("| " + " | ".join(line) + " |" for line in [header, ["---"] * len(header), *lines])
