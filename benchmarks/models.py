"""`solve --model` on growing games, as whole processes: `python -m benchmarks.models`."""

import argparse
import json
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import tngasp
from benchmarks.processes import Failure, Process, python
from tngasp.generators import gallery

KEYS = ("optimum", "best_nash", "worst_nash")
MODELS = ("sharing", "marginal-toll", "queue", "battery")
SERIES: dict[str, list[dict[str, Any]]] = {
    "layered 3x4": [{"family": "layered", "width": 3, "depth": 4, "players": n} for n in range(2, 9)],
    "grid 4x4": [{"family": "grid", "side": 4, "players": n} for n in range(2, 7)],
    "grid, 3 players": [{"family": "grid", "side": side, "players": 3} for side in range(3, 9)],
}


def measure(game: Any, model: str, limit: float, against: Path | None = None) -> tuple[list[Any] | None, Process]:
    """The three values, or None with no proof. `against` is a script to run in tngasp's place."""
    with tempfile.TemporaryDirectory() as folder:
        (game_path := Path(folder, "game.json")).write_text(json.dumps(game), encoding="utf-8")
        (model_path := Path(folder, "model.lp")).write_text(model, encoding="utf-8")
        if against:
            run = python(["-B", against, game_path, model_path], limit)
            found = json.JSONDecoder().raw_decode(run.output)[0] if run.output else None
            return found and [found[key] for key in KEYS], run
        command = ["-m", "tngasp", "solve", game_path, "--model", model_path, "--json", "--time-limit", limit]
        run = python(command, limit + 9, (0, 1, 3))
    result = json.loads(run.output or "{}")
    values = [result[key] and result[key]["welfare"] for key in KEYS] if result.get("status") == "proved" else None
    return values, run


def largest(limit: float, models: Sequence[str] = MODELS, most: int | None = None) -> Iterator[str]:
    """For each model and series, the largest game that is proved, among the first `most`."""
    yield f"| Model | {' | '.join(SERIES)} |\n|---|{'---|' * len(SERIES)}"
    for name in models:
        cells = []
        for series in SERIES.values():
            cells.append("none")
            for options in series[:most]:
                values, run = measure(tngasp.generate(**options).to_json(), gallery.entry(name).model, limit)
                if values is None:
                    break
                varied = "side" if series[0].get("side") != series[-1].get("side") else "players"
                size = f"side {options['side']}" if varied == "side" else f"{options['players']} players"
                cells[-1] = f"{size}: {run.seconds:.1f} s, {run.mebibytes:,.0f} MiB"
        yield f"| `{name}` | {' | '.join(cells)} |"


def compared(cases: Path, limit: float, against: Path) -> Iterator[str]:
    yield "| Game and model | Values | Seconds | MiB | The other's seconds | Ratio |\n|---|---|--:|--:|--:|--:|"
    for case in map(json.loads, cases.read_text(encoding="utf-8").splitlines()):
        values, ours = measure(case["game"], case["model"], limit)
        theirs, other = measure(case["game"], case["model"], 10 * limit, against)
        if values and theirs and values != theirs:
            raise Failure(f"{case['id']}: tngasp gives {values}, and the other {theirs}")
        shown = ", ".join(map(str, values)) if values else "stopped"
        effort = f"{ours.seconds:.1f} | {ours.mebibytes:,.0f} | {other.seconds:.1f}"
        yield f"| {case['id']} | {shown} | {effort} | {other.seconds / ours.seconds:.0f} |"


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.models", description=__doc__)
    parser.add_argument("--limit", type=float, default=30, help="seconds for one game")
    parser.add_argument(
        "--compare",
        nargs=2,
        type=Path,
        metavar=("CASES", "SCRIPT"),
        help="time another solver too. CASES has a line of JSON for each game, with id, game and model. "
        "SCRIPT GAME MODEL must print JSON with optimum, best_nash and worst_nash",
    )
    asked = parser.parse_args(arguments)
    paths = [path.resolve() for path in asked.compare or ()]
    for line in compared(paths[0], asked.limit, paths[1]) if paths else largest(asked.limit):
        print(line, flush=True)


if __name__ == "__main__":
    main()
