"""What each method is worth: the most that leaving it out costs on some game. Prints a table."""

import argparse
import math
import sys
import tempfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import tngasp
from benchmarks import tables
from benchmarks.rules import binding
from benchmarks.trials import Run, Trial, generated, listed, require_agreement, run
from tngasp.portfolio.table import METHODS

WORK = 15
START_UP = 0.3  # added to each run's work, for the imports that count none
NOTICEABLE = 1.1  # the factor from which a method pays


class Loss(NamedTuple):
    """What a method's absence costs on one game. The text says what the factor is of."""

    factor: float
    text: str


def generated_trials(folder: Path) -> list[Trial]:
    riders = generated(folder, "optimum", "timetable", stops=8, lines=4, departures=8, players=300)
    free = tngasp.optimum(riders.game).outcome
    assert free
    seats = next(text for name, text in binding(free.game, free) if name.endswith("seats"))
    (rules := folder / "seats.lp").write_text(seats, encoding="utf-8")
    return [
        generated(folder, "solve", "layered", width=4, depth=6, players=8),
        generated(folder, "solve", "layered", width=6, depth=10, players=100),
        generated(folder, "solve", "timetable", stops=12, lines=4, departures=8, players=30),
        generated(folder, "solve", "timetable", stops=12, lines=4, departures=8, players=300),
        generated(folder, "solve --blind", "grid", side=7, players=40),
        generated(folder, "optimum", "grid", side=7, players=25),
        generated(folder, "solve --perfect", "layered", width=3, depth=4, players=16),
        Trial(riders.suite, riders.game, ("optimum", "--rules", str(rules))),
    ]


def loss(whole: Run, without: Run) -> Loss:
    """Work where both runs end with a proof, and otherwise the widest growth of an upper over a lower bound."""
    if whole.proved and without.proved:
        factor = (START_UP + without.work) / (START_UP + whole.work)
        return Loss(factor, f"{factor:.1f}× the work")
    if whole.proved:
        return Loss(math.inf, "no proof")
    factor = max(1 if after == before else after / before for before, after in zip(whole.spreads, without.spreads))
    return Loss(factor, f"{factor:.2f}× the spread" if factor < math.inf else "no interval")


def losses(trial: Trial, work: float) -> dict[str, Loss]:
    """By method, for those that take part."""
    whole, found = run(trial, "--work-limit", work), {}
    for name in whole.methods:
        without = run(trial, "--work-limit", work, "--without", name)
        require_agreement(trial, whole, without)
        found[name] = loss(whole, without)
        print(f"{trial.game.stem} without {name}: {found[name].text}", file=sys.stderr, flush=True)
    return found


def cell(by_game: Sequence[tuple[Loss, str]]) -> str:
    if not by_game:
        return ""
    noticed = [each for each in by_game if each[0].factor >= NOTICEABLE]
    if not noticed:
        return f"0 of {len(by_game)}"
    greatest, game = max(noticed)
    return f"{len(noticed)} of {len(by_game)}: {greatest.text} on {game}"


def markdown(trials: Sequence[Trial], work: float) -> str:
    found: dict[tuple[str, str], list[tuple[Loss, str]]] = defaultdict(list)
    for trial in trials:
        for name, each in losses(trial, work).items():
            found[name, trial.suite].append((each, trial.game.stem))
    suites = list(dict.fromkeys(trial.suite for trial in trials))
    rows = [[f"`{method.name}`", *(cell(found[method.name, suite]) for suite in suites)] for method in METHODS]
    setting = f"{tables.machine(['tngasp', 'clingo', 'highspy'])} Work limit: {work:g}."
    return f"{setting}\n\n{tables.table(['Without', *suites], rows)}"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.methods", description=__doc__)
    parser.add_argument("index", nargs="*", type=Path, help=f"in place of the generated games. {listed.__doc__}")
    parser.add_argument("--work", type=float, default=WORK, help="the work limit of each run")
    asked = parser.parse_args(arguments)
    with tempfile.TemporaryDirectory() as folder:
        trials = [trial for index in asked.index for trial in listed(index)] or generated_trials(Path(folder))
        print(markdown(trials, asked.work))


if __name__ == "__main__":
    main()
