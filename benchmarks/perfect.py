"""`solve --perfect` on growing games, with the states per second: `python -m benchmarks.perfect [SECONDS]`.

The seconds and the memory are those of the whole command. The rate is that of solving the subgames alone.
"""

import json
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import tngasp
from benchmarks.processes import python
from tngasp.oracle.credible.subgames import Subgames
from tngasp.unfolded.network import Network

GAMES: list[tuple[str, str, dict[str, Any]]] = [
    ("Figure 2", "figure-2", {}),
    *((f"layered 3x4, {n} players", "layered", {"width": 3, "depth": 4, "players": n}) for n in (8, 16, 24)),
    *((f"layered 4x6, {n} players", "layered", {"width": 4, "depth": 6, "players": n}) for n in (4, 6, 8)),
    *((f"grid 4x4, {n} players", "grid", {"side": 4, "players": n}) for n in (3, 4)),
    ("grid 4x4, 3 players who stay", "grid", {"side": 4, "players": 3, "on_arrival": "stay"}),
    ("grid 6x6, 3 players", "grid", {"side": 6, "players": 3}),
    ("grid 6x6, 12 players", "grid", {"side": 6, "players": 12}),
]
COLUMNS = ("Game", "Best and worst", "Seconds", "MiB", "States", "States per second")


def row(name: str, game: tngasp.Game, limit: float) -> tuple[str, ...]:
    with tempfile.TemporaryDirectory() as folder:
        tngasp.save(game, path := Path(folder, "game.json"))
        run = python(
            ["-m", "tngasp", "solve", path, "--perfect", "--json", "--time-limit", limit], limit + 9, (0, 1, 3)
        )
    result, effort = json.loads(run.output or "{}"), (f"{run.seconds:.1f}", f"{run.mebibytes:,.0f}")
    if result.get("status") != "proved":
        return name, "stopped", *effort, "", ""
    began, states = time.process_time(), Subgames(Network(game)).finish().seating.states
    rate = states / (time.process_time() - began)
    values = ", ".join(str(result[key]["welfare"]) for key in ("best_nash", "worst_nash") if result[key])
    # A subgame with no equilibrium ends the work before all states are solved.
    return name, values or "none", *effort, f"{states:,}", f"{rate:,.0f}" if values else ""


def main(limit: float = 60) -> None:
    print(f"| {' | '.join(COLUMNS)} |\n|---|---|--:|--:|--:|--:|")
    for name, family, options in GAMES:
        print(f"| {' | '.join(row(name, tngasp.generate(family, **options), limit))} |", flush=True)


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
