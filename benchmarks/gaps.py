"""How quickly the bounds on the worst equilibrium close, on generated games. Prints a table, and draws a plot.

Each game is run once, and its bounds are read from the progress callback. A shorter run asks for the worst blind one.
"""

import argparse
import io
import math
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

import tngasp
from benchmarks import tables
from benchmarks.processes import ROOT
from benchmarks.series import Series
from tngasp import kernel
from tngasp.files.text import write_file

FULL = (
    Series("worst", "timetable", {"stops": 12, "lines": 4, "departures": 8}, (30, 100, 300)),
    Series("worst", "layered", {"width": 6, "depth": 10}, (30, 100, 300)),
    Series("worst", "grid", {"side": 7}, (10, 20, 40)),
)
QUICK = (Series("worst", "timetable", {"stops": 4}, (2, 3)), Series("worst", "layered", {"width": 2}, (2, 3)))
SEED = 1
LIMIT = 25  # seconds for each game
MOMENTS = (1, 3, 10, LIMIT)
BLIND_LIMIT = 10
HIGHEST_DRAWN = 11  # of the ratios
IMAGE = "gap-against-time.png"


@dataclass(frozen=True)
class Trace:
    """One run. Each point is the seconds since its start, and the upper over the lower bound from then on."""

    series: Series
    players: int
    points: Sequence[tuple[float, float]]
    blind: float = math.inf  # that ratio for the worst blind equilibrium, at the end of its own run

    def ratio_at(self, seconds: float) -> float:
        return min((ratio for moment, ratio in self.points if moment <= seconds), default=math.inf)


def ratio_of(result: tngasp.NashResult) -> float:
    """As for --gap, the lower bound counts only once an equilibrium attains it."""
    if result.outcome and result.outcome.welfare and result.bounds.upper is not None:
        return float(result.bounds.upper / result.outcome.welfare)
    return math.inf


def trace(series: Series, players: int, limit: float) -> Trace:
    game = tngasp.generate(series.family, seed=SEED, players=players, **series.options)
    points: list[tuple[float, float]] = []
    began = time.monotonic()

    def note(result: tngasp.NashResult, _: int = 0) -> None:
        if (ratio := ratio_of(result)) != (points[-1][1] if points else math.inf):
            points.append((min(limit, time.monotonic() - began), ratio))

    note(tngasp.nash(game, "worst", time_limit=limit, progress=note))
    blind = tngasp.nash(game, "worst", blind=True, time_limit=min(limit, BLIND_LIMIT))
    return Trace(series, players, points, ratio_of(blind))


def markdown(traces: Sequence[Trace]) -> str:
    rows = []
    for each in traces:
        game = [f"`{each.series.name}`" if each.players == each.series.players[0] else "", f"{each.players:,}"]
        reached = [*map(each.ratio_at, MOMENTS), each.blind]
        rows.append([*game, *(f"{ratio:.3f}" if ratio < math.inf else "no bounds" for ratio in reached)])
    moments = [*(f"After {moment} s" for moment in MOMENTS), f"Blind, after {BLIND_LIMIT} s"]
    table = tables.table(["Game", "Players", *moments], rows)
    return f"{tables.machine(['tngasp', 'clingo'])} Seed: {SEED}.\n\n{table}\n"


def png(traces: Sequence[Trace]) -> bytes:
    from matplotlib.figure import Figure

    columns = [list(run) for _, run in groupby(traces, lambda each: each.series)]
    figure = Figure(figsize=(3.9 * len(columns), 3.2), layout="constrained")
    for column, axes in zip(columns, figure.subplots(1, len(columns), squeeze=False)[0]):
        for each, colour in zip(column, ("#56b4e9", "#0072b2", "#000000")):
            points = [*each.points, (LIMIT, each.points[-1][1])] if each.points else [(math.nan, math.nan)]
            axes.step(*zip(*points), where="post", color=colour, label=f"{each.players:,} players")
        axes.set(xscale="log", xlim=(0.1, LIMIT), xlabel="seconds", ylabel="upper over lower bound")
        axes.set_ylim(1, min(HIGHEST_DRAWN, axes.get_ylim()[1]))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.set_title(column[0].series.name, loc="left", fontsize=9)
        axes.legend(frameon=False, fontsize=8)
        axes.spines[["top", "right"]].set_visible(False)
    image = io.BytesIO()
    figure.savefig(image, format="png", dpi=110)
    return image.getvalue()


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.gaps", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="only a few tiny games")
    parser.add_argument(
        "--docs", type=Path, metavar="FOLDER", help=f"write images/{IMAGE} here (default: docs, after a full run)"
    )
    asked = parser.parse_args(arguments)
    if not kernel.compiled():
        print(kernel.SLOW_NOTE, file=sys.stderr)
    traces = []
    for series in QUICK if asked.quick else FULL:
        for players in series.players:
            print(f"{series.name}, {players:,} players", file=sys.stderr, flush=True)
            traces.append(trace(series, players, LIMIT))
    print(markdown(traces), end="")
    if not find_spec("matplotlib"):
        print("The plot is skipped. Install matplotlib with: pip install matplotlib", file=sys.stderr)
    elif asked.docs or not asked.quick:
        image = (asked.docs or ROOT / "docs") / "images" / IMAGE
        image.parent.mkdir(parents=True, exist_ok=True)
        write_file(image, png(traces))
        print(f"Wrote {image}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
