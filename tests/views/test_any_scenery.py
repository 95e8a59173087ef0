"""Scenery is free text, so it may fit the game badly. Every view must still show the play."""

import csv
import io
import random

import pytest

from tests.small_games import seeds, wider_game
from tests.views.samples import ticks, wander
from tngasp.model.play import arrival
from tngasp.model.results import Bounds, Choices, Punishment
from tngasp.queries.report import ReportResult
from tngasp.views.load_table import to_csv
from tngasp.views.numbers import cost_text
from tngasp.views.report.page import report_html
from tngasp.views.report.timeline import timeline
from tngasp.views.results import routes_text
from tngasp.views.stretches import Stretches


def dressed(game, dice):
    names = [*game.vertices, "elsewhere"]
    pieces = [vertex for vertex in game.vertices if dice.random() < 0.4]
    legs = {
        v: {"name": dice.choice(["walk", "7", ""]), "from": dice.choice(names), "to": dice.choice(names)}
        for v in pieces
    }
    positions = {v: (dice.randint(0, 2), dice.choice([0, 0.5])) for v in game.vertices if dice.random() < 0.9}
    edges = [edge._replace(guard=edge.guard - edge.guard.parse("[9,inf)")) for edge in game.edges]
    clock = dice.choice([("06:00", 60), ("00:00:07", "1/3"), ("30:00", 10**6)])
    return game.replace(edges=dice.choice([edges, game.edges])).replace(legs=legs, positions=positions, clock=clock)


@pytest.mark.parametrize("seed", seeds(60))
def test_every_view_shows_the_play(seed):
    dice = random.Random(seed)
    game = dressed(wider_game(seed)[1], dice)
    plays = sorted((wander(game, dice, 10) for _ in range(8)), key=lambda play: play.welfare is None)
    play, other = plays[:2]
    assert all(f" {cost_text(cost)} " in routes_text(play) for cost in play.costs if cost is not None)

    end = max(arrival(route, kind.target) or 0 for route, kind in zip(play.routes, game.kinds))
    rows = csv.DictReader(io.StringIO(to_csv({"1": play})))
    assert sum(int(row["load"]) for row in rows if int(row["date"]) < end) == ticks(play, end).total()

    if other.welfare is not None:
        table = timeline(other, Stretches(game), play)
        deviators = [row.players[0][0] for row in table.rows if row.role]
        choices = tuple(Choices(player, 1, 0, (Punishment(1, "", 0, other, Bounds()),)) for player in deviators)
        page = report_html(game, ReportResult(optimum=play, worst_nash=other, choices=((play, choices),)))
        assert page.count("Suppose it chooses to") == len(deviators)
    assert f"Welfare {'∞' if play.welfare is None else cost_text(play.welfare)}<" in play._repr_html_()
