"""Every kind of query on tiny random games with extreme weights, dates and counts: `python -m benchmarks.easy [GAMES]`.

Prints the share of each kind that is proved within a second, and the slowest runs with the seeds that make them.
"""

import random
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import tngasp

QUICK, LIMIT = 1.0, 3.0  # seconds of processor time


def tiny_game(seed: int) -> tngasp.Game:
    """A few players on up to six vertices, or a crowd on a few parallel roads. One dimension is extreme."""
    dice = random.Random(seed)
    extreme = dice.choice(["none", "weights", "dates", "counts"])
    while True:
        with suppress(tngasp.InputError):
            game = _roads(dice) if extreme == "counts" else _network(dice, extreme)
            game.require_reachable()
            return game


def _weight(dice: random.Random, factor: int) -> object:
    a, b = dice.randint(1, 4) * factor, dice.randint(1, 9)
    return dice.choice([b, f"{a}x", f"{a}x + {b}", f"{a}x^2", [b, b, b + a], [b, b + 3 * a]])


def _network(dice: random.Random, extreme: str) -> tngasp.Game:
    names = "sabcd"[: dice.randint(2, 5)] + "t"
    late = dice.choice([30, 300, 3000]) if extreme == "dates" else 0

    def guard() -> str | None:
        first = dice.randint(1, 4) + late * (dice.random() < 0.3)
        return dice.choice([None, None, f"[{first},inf)", f"[{first}]", f"[{first},{first + dice.randint(1, 3)}]"])

    pairs = [
        (u, v) for k, u in enumerate(names) for j, v in enumerate(names) if dice.random() < (0.55 if j > k else 0.1)
    ]
    factors = [1, 1, 100, 10_000] if extreme == "weights" else [1]
    trips = [("s" if dice.random() < 0.8 else dice.choice(names), "t") for _ in range(dice.randint(2, 4))]
    weights = {v: _weight(dice, dice.choice(factors)) for v in names}
    return tngasp.Game(weights, [(u, v, guard()) for u, v in pairs if u != v], trips, dice.choice(["stay", "leave"]))


def _roads(dice: random.Random) -> tngasp.Game:
    count, roads = dice.choice([10, 40, 400, 4000]), dice.choice([2, 2, 3])
    weights = [dice.choice([dice.randint(1, count), "x", f"2x + {dice.randint(1, count)}"]) for _ in range(roads)]
    edges = [{"from": "s", "to": "t", "name": f"road {k}", "weight": weight} for k, weight in enumerate(weights)]
    return tngasp.Game(None, edges, [("s", "t", count)], dice.choice(["stay", "leave"]))


def queries(game: tngasp.Game) -> dict[str, Callable[..., Any]]:
    found: dict[str, Callable[..., Any]] = {"optimum": partial(tngasp.optimum, game)}
    found |= {f"nash --{goal}": partial(tngasp.nash, game, goal) for goal in ("best", "worst", "all")}
    found |= {f"nash --blind --{goal}": partial(tngasp.nash, game, goal, True) for goal in ("best", "worst")}
    found["nash --worst --where"] = partial(tngasp.nash, game, "worst", where="c1 < c2")
    return found | {"lowval": partial(tngasp.lowval, game, 1)}


class _Overdue(Exception):
    pass


def seconds(query: Callable[..., Any]) -> float:
    """The time to a proof, or infinity."""
    began = time.process_time()

    def watch(*_: object) -> None:
        if time.process_time() - began > LIMIT:
            raise _Overdue

    with suppress(_Overdue, tngasp.LimitError):
        if query(progress=watch).proved:
            return time.process_time() - began
    return float("inf")


def main(games: int = 250, first: int = 0) -> None:
    times: dict[str, list[tuple[float, int]]] = defaultdict(list)
    for seed in range(first, first + games):
        for name, query in queries(tiny_game(seed)).items():
            times[name].append((seconds(query), seed))
    print(f"| Query | Proved in {QUICK:g} s | In {LIMIT:g} s | Seeds of the slowest |\n|---|---|---|---|")
    for name, runs in [*times.items(), ("all", [run for each in times.values() for run in each])]:
        shares = (f"{sum(spent <= most for spent, _ in runs) / len(runs):.1%}" for most in (QUICK, LIMIT))
        slowest = [str(seed) for spent, seed in sorted(runs, reverse=True)[:6] if spent > QUICK and name != "all"]
        print(f"| {name} | {' | '.join(shares)} | {', '.join(slowest)} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
