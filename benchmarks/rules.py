"""What a capacity and a deadline that bind cost on 300 riders: `python -m benchmarks.rules [GAME]...`."""

import sys
import time
from collections.abc import Iterator, Sequence

import tngasp
from tngasp.model.game import Game
from tngasp.model.play import Outcome
from tngasp.model.results import OptimumResult

RIDERS, RUNS = 300, 3


def timed(game: Game, rules: str) -> tuple[OptimumResult, float]:
    """The optimum, and the least processor time of a few runs."""
    seconds = []
    for _ in range(RUNS):
        began = time.process_time()
        result = tngasp.optimum(game, rules=[rules] if rules else [])
        seconds.append(time.process_time() - began)
    return result, min(seconds)


def binding(game: Game, free: Outcome) -> Iterator[tuple[str, str]]:
    """Rules that the free optimum breaks: fewer seats than on its fullest train, and a deadline before its end."""
    stops = {end for trip in game.players for end in (trip.source, trip.target)}
    end = max(group.route[-1][1] for group in free.play)
    shown = tngasp.optimum(game, rules="#show load/3.").outcome
    assert shown
    loads = (atom.removeprefix('load("').rsplit(",", 2) for atom in shown.shown)
    seats = max(int(load) for vertex, load, _ in loads if vertex[:-1] not in stops) * 9 // 10
    capacity = f":- load(V,{seats + 1},_), not source(_,V), not target(_,V)."
    deadline = f":- arrives(_,T), T > {end - 1}."
    yield "#show cost/2", "#show cost/2."
    yield f"{seats} seats", capacity
    yield f"deadline {end - 1}", deadline
    yield "both", f"{capacity} {deadline}"


def main(paths: Sequence[str], riders: int = RIDERS) -> None:
    games = [tngasp.load(path) for path in paths]
    print("| Game | Rules | Optimum | Seconds | Ratio |\n|---|---|--:|--:|--:|")
    for game in games or [tngasp.generate("timetable", players=riders, stops=8, lines=4, departures=8)]:
        free, base = timed(game, "")
        assert free.outcome
        for name, rules in [("none", ""), *binding(game, free.outcome)]:
            result, seconds = timed(game, rules) if rules else (free, base)
            welfare = result.status if not result.proved else result.outcome.welfare if result.outcome else "none"
            print(f"| {game.name} | {name} | {welfare} | {seconds:.2f} | {seconds / base:.1f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
