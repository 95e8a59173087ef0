import random
from dataclasses import replace
from itertools import islice, pairwise

import pytest

from tests.views.samples import random_outcome, ticks
from tngasp import Game, optimum
from tngasp.bundled import INSTANCES
from tngasp.model.play import arrival, outcome_of
from tngasp.model.routes import route_steps
from tngasp.model.steps import step_cost
from tngasp.views.loads import load_at
from tngasp.views.report import timeline as timelines
from tngasp.views.report.timeline import COLUMNS, ROWS, parting
from tngasp.views.stretches import Stretches


def timeline(outcome, original=None, deviator=0):
    return timelines.timeline(outcome, Stretches(outcome.game), original, deviator)


@pytest.mark.parametrize("seed", range(80))
def test_loads_and_payments_agree_with_the_steps(seed):
    outcome = random_outcome(seed)
    game, table = outcome.game, timeline(outcome)
    end = max(arrival(route, kind.target) or 0 for route, kind in zip(outcome.routes, game.kinds))
    loads = ticks(outcome, end)
    assert table.adds_up
    shown = {(resource, date): load_at(load, date) for resource, load in table.loads.items() for date in range(end)}
    assert {tick: load for tick, load in shown.items() if load} == loads
    for row, kind, route, cost in zip(table.rows, game.kinds, outcome.routes, outcome.costs, strict=True):
        assert sum(stay.columns for stay in row.stays) == sum(date >= kind.start for date in table.dates)
        assert row.stays[-1].arrived == (cost is not None)
        if cost is not None:
            assert sum(stay.pays or 0 for stay in row.stays) + row.penalty[0] == row.paid[max(row.paid)] == cost
            walk = enumerate(islice(route_steps(game, kind, route), row.itinerary.arrival))
            fees = [step_cost(game, replace(kind, due=None), step, loads[step.resource, t], t) for t, step in walk]
            for date, later in pairwise(sorted(row.paid)):
                assert row.paid[date] == sum(fees[:date]) and len(set(fees[date:later])) <= 1


@pytest.mark.parametrize("seed", range(80))
def test_two_routes_part_at_their_first_different_step(seed):
    dice = random.Random(seed)
    one, other = (timeline(random_outcome(seed, dice)).rows[0].itinerary for _ in range(2))
    walks = zip(*(islice(route_steps(each.game, each.kind, each.moves), 20) for each in (one, other)))
    expected = next(((date, a.edge) for date, (a, b) in enumerate(walks) if a != b), None)
    found = parting(one, other, 20)
    assert (found and found[::2]) == expected


def leaving_at(*groups):
    game = Game({"a": "x", "b": 1}, [("a", "b")], [("a", "b", sum(count for count, _ in groups))])
    return outcome_of(game, [(count, [("a", 0), ("b", date)]) for count, date in groups])


def test_a_crowd_gets_a_row_for_each_route():
    table = timeline(leaving_at((10, 1), (2, 2), (5, 1)))
    assert [(row.who, row.count) for row in table.rows] == [("players 1–10, 13–17", 15), ("players 11, 12", 2)]
    assert table.edges == {0: 17}


def test_the_deviator_and_those_who_react_come_before_busier_routes():
    crowd = [(3, date) for date in range(1, 21)]
    table = timeline(leaving_at(*crowd, (1, 30), (1, 31)), leaving_at(*crowd, (2, 1)), deviator=62)
    assert [row.role for row in table.rows] == [""] * (ROWS - 2) + ["reacts", "deviates"]
    assert sum(row.count for row in table.rows + table.rest) == load_at(table.loads["a"], 0) == 62


def test_a_long_play_is_cut_in_the_table_and_not_in_its_cost():
    game = Game(dict.fromkeys(range(200), 2), [(k, k + 1) for k in range(199)], [(0, 199)])
    (row,) = timeline(outcome_of(game, [(1, [(k, k) for k in range(200)])])).rows
    assert (len(row.stays), row.cost, row.paid[199]) == (COLUMNS, 398, 398)


def test_plain_edges_with_the_same_ends_are_one_step():
    game = Game({"a": 1, "b": 1}, [{"from": "a", "to": "b", "name": name} for name in "pq"], [("a", "b", 2)])
    play, other = (
        outcome_of(game, [(1, [("a", 0), ("b", t)]), (1, [("a", 0), ("b", 1, n)])]) for t, n in zip((1, 2), "pq")
    )
    assert [row.role for row in timeline(other, play, deviator=1).rows] == ["deviates", ""]


@pytest.mark.parametrize("model", ["queue", "marginal-toll", "makespan"])
def test_under_a_model_the_stays_add_up_to_the_costs(model):
    folder = INSTANCES / "models"
    assert timeline(optimum(folder / f"{model}.toml", model=folder / f"{model}.lp").outcome).adds_up
