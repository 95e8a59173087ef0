"""A sweep's values, drawn against one parameter."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from statistics import fmean
from typing import Any

from tngasp.errors import InputError, missing_extra, quoted, suggestion
from tngasp.experiments import rows
from tngasp.experiments.plan import Job
from tngasp.experiments.rows import Row
from tngasp.experiments.settings import require_writable
from tngasp.files.text import PathLike, label, write_file

_FORMATS = ("png", "svg", "pdf")
_LINES = 10  # more have no colours of their own
_DECIMALS = {"price_of_anarchy": "anarchy", "price_of_stability": "stability"}
_TITLES = {
    "anarchy": "price of anarchy",
    "stability": "price of stability",
    "optimum": "welfare of the optimum",
    "best_nash": "welfare of the best equilibrium",
    "worst_nash": "welfare of the worst equilibrium",
    "seconds": "seconds to solve",
}


@dataclass(frozen=True)
class Plot:
    """Column `y` against column `x`, with a line for each setting of the options in `series`."""

    path: PathLike
    format: str
    x: str
    y: str
    series: tuple[str, ...]
    title: str

    @classmethod
    def of(cls, path: PathLike, x: str | None, y: str | None, jobs: Sequence[Job]) -> "Plot":
        """Refuses what could not be drawn, before any game is solved."""
        format = os.path.splitext(path)[1].lower().removeprefix(".")
        if format not in _FORMATS:
            raise InputError(f"{label(path)}: the name of a plot must end in .png, .svg or .pdf")
        require_writable(path)
        options = jobs[0].options
        varied = [key for key in options if any(job.options[key] != options[key] for job in jobs)]
        if "crowd" in varied and all(job.options["crowd"] == job.options["players"] for job in jobs):
            varied.remove("crowd")
        x = _column("--x", x or next(iter(varied), "players"), rows.parameters(options))
        y = _column("--y", y or "anarchy", rows.VALUES)
        try:
            import matplotlib  # noqa: F401
        except ImportError:
            raise missing_extra("matplotlib", "plot") from None
        series = tuple(key for key in varied if key not in (x, "seed"))
        return cls(path, format, x, _DECIMALS.get(y, y), series, jobs[0].family)

    def figure(self, found: Sequence[Row]) -> Any:
        """A dot for each game with a proved value, a line through the means, and a bar for each open interval."""
        from matplotlib.figure import Figure
        from matplotlib.ticker import MaxNLocator

        # The time of a game that was stopped is the limit, and not the time that it takes.
        shown = [
            row
            for row in found
            if None not in (row[self.x], row[self.y]) and (self.y != "seconds" or row["status"] == "proved")
        ]
        groups: dict[str, dict[Any, list[float]]] = {}
        for row in shown:
            name = ", ".join(f"{key} {row[key]}" for key in self.series)
            groups.setdefault(name, {}).setdefault(row[self.x], []).append(float(Fraction(row[self.y])))
        figure = Figure(figsize=(7, 4.4), layout="constrained")
        axes = figure.subplots()
        for name, points in groups.items():
            xs = sorted(points)
            style = {"color": "C0", "alpha": 0.4} if len(groups) > _LINES else {"label": name}
            (line,) = axes.plot(xs, [fmean(points[x]) for x in xs], marker="o", markersize=4, **style)
            across, up = zip(*((x, y) for x in xs for y in points[x]))
            axes.scatter(across, up, s=12, alpha=0.3, color=line.get_color(), linewidths=0)
        bars = self._intervals(found)
        if bars:
            axes.vlines(*zip(*bars), color="0.4", alpha=0.5, linewidth=3)
        parts = [f"{self.title}: " * bool(self.title) + f"{len(shown)} game{'s' * (len(shown) != 1)}"]
        parts += [f"{len(bars)} more as bars between bounds"] * bool(bars)
        if missing := len(found) - len(shown) - len(bars):
            parts.append(f"{missing} more without a proved value")
        if any(len(ys) > 1 for points in groups.values() for ys in points.values()):
            parts.append("lines join the means")
        axes.set(xlabel=self.x, ylabel=_TITLES[self.y])
        axes.set_title("; ".join(parts), loc="left", fontsize=11, wrap=True)
        if self.x != "on_arrival":
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.ticklabel_format(axis="y", useOffset=False)
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(axis="y", alpha=0.25)
        if self.series and 0 < len(groups) <= _LINES:
            figure.legend(loc="outside right center", frameon=False)
        return figure

    def _intervals(self, found: Sequence[Row]) -> list[tuple[Any, float, float]]:
        """The place and the two bounds of each value that is not proved."""
        key = f"price_of_{self.y}" if self.y in _DECIMALS.values() else self.y
        ends = ((row[self.x], row.get(f"{key}_lower"), row.get(f"{key}_upper")) for row in found if row[self.y] is None)
        finite: list[Any] = [each for each in ends if None not in each and "inf" not in each]
        return [(x, float(Fraction(lower)), float(Fraction(upper))) for x, lower, upper in finite]

    def draw(self, found: Sequence[Row]) -> None:
        image = io.BytesIO()
        self.figure(found).savefig(image, format=self.format, dpi=150)
        write_file(self.path, image.getvalue())


def _column(flag: str, name: str, known: Sequence[str]) -> str:
    key = name.strip().lower().replace("-", "_")
    if key not in known:
        hint = suggestion(key, known) or f" It can be {', '.join(known)}."
        raise InputError(f"{flag} is {quoted(name)}, which this sweep cannot draw on that axis.{hint}")
    return key
