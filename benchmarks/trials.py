"""One command on one game, run with different flags, and how two such runs compare."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import tngasp
from benchmarks.processes import Failure, python

VALUES = ("optimum", "best_nash", "worst_nash")
LONGEST_RUN = 600  # seconds


@dataclass(frozen=True)
class Trial:
    suite: str
    game: Path
    command: tuple[str, ...]


@dataclass(frozen=True)
class Run:
    """`bounds` has the lower and the upper bound of each value that was asked for."""

    proved: bool
    seconds: float
    work: float
    bounds: Sequence[tuple[float, float]]
    methods: Sequence[str]  # those that did some work

    @property
    def spreads(self) -> list[float]:
        """Each upper bound over its lower one."""
        return [upper / lower if lower else math.inf for lower, upper in self.bounds]


def generated(folder: Path, command: str, family: str, **options: Any) -> Trial:
    """A trial on a generated game, which is saved in a folder."""
    path = folder / f"{'-'.join([family, *map(str, options.values())])}.json"
    tngasp.save(tngasp.generate(family, seed=1, **options), path)
    return Trial("generated", path, tuple(command.split()))


def listed(index: Path) -> Iterator[Trial]:
    """Each line of an index is JSON, with the `game` as a path from its folder, and a `command` or else `solve`."""
    suite = index.resolve().parent.name if index.stem == "index" else index.stem
    for line in index.read_text(encoding="utf-8").splitlines():
        entry = json.loads(line)
        yield Trial(suite, index.resolve().parent / entry["game"], tuple(entry.get("command", "solve").split()))


def run(trial: Trial, *flags: object) -> Run:
    process = python(["-m", "tngasp", *trial.command, trial.game, "--json", "--stats", *flags], LONGEST_RUN, (0, 3))
    if not process.output:
        raise Failure(f"{trial.game} took over {LONGEST_RUN} s with {flags}")
    result = json.loads(process.output)
    ends = [result["bounds"][value] for value in VALUES] if "optimum" in result["bounds"] else [result["bounds"]]
    bounds = [(_number(each["lower"], 0), _number(each["upper"], math.inf)) for each in ends]
    methods = [method["name"] for method in result["stats"]["methods"]]
    return Run(result["status"] == "proved", process.seconds, result["stats"]["work"], bounds, methods)


def require_agreement(trial: Trial, first: Run, second: Run) -> None:
    for (lower, upper), (other_lower, other_upper) in zip(first.bounds, second.bounds):
        if max(lower, other_lower) > min(upper, other_upper):
            raise Failure(f"two runs on {trial.game} give bounds that exclude each other")


def _number(cost: int | str | None, otherwise: float) -> float:
    return otherwise if cost is None else float(Fraction(cost))
