"""Results for the tests of the report, made by hand so that no solver has to run."""

import random
from fractions import Fraction

from tests.views.samples import FAST, JOINING, RAILWAY, SLOW, WALKING, commute
from tngasp import Bounds, Game
from tngasp.model.play import outcome_of
from tngasp.model.results import Choices, Punishment, SolveBounds
from tngasp.queries.report import ReportResult


def railway():
    """The best equilibrium is proved, with one deviation, and the worst is open."""
    optimum, best, worst = commute(8), commute(7), commute(0)
    punished = outcome_of(RAILWAY, [(8, SLOW), (11, FAST), (1, SLOW), (5, JOINING), (1, WALKING)])
    exact = [Bounds(play.welfare, play.welfare) for play in (optimum, best)]
    return ReportResult(
        status="bounded",
        optimum=optimum,
        best_nash=best,
        worst_nash=worst,
        bounds=SolveBounds(*exact, Bounds(worst.welfare, 6000), Bounds(Fraction("1.379"), Fraction("1.611"))),
        choices=((best, (Choices(8, 1, 0, (Punishment(1, "slow", 182, punished, Bounds(197, 197)),)),)),),
        certified=(worst,),
        finished=True,
    )


def town(seed):
    """Two-way streets on a grid whose blocks shrink towards the centre. Each player takes one street, at date 0."""
    dice, lines = random.Random(seed), (0, 30, 40, 43, 53, 100)
    corners = {f"{i}{j}": (i, j) for i in range(1, 7) for j in range(1, 7)}
    positions = {name: tuple(1000 * lines[k - 1] + dice.randint(0, 900) for k in at) for name, at in corners.items()}
    streets = [(a, b) for a, (i, j) in corners.items() for b, (k, m) in corners.items() if abs(i - k) + abs(j - m) == 1]
    trips = [(a, b, dice.randint(1, 30)) for a, b in dice.sample(streets, 50)]
    game = Game(None, [{"from": a, "to": b, "weight": "x"} for a, b in streets], trips, "leave", positions=positions)
    play = outcome_of(game, [(count, [(a, 0), (b, 1)]) for a, b, count in trips])
    return game, ReportResult(optimum=play, worst_nash=play)
