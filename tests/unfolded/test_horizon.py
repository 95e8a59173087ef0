from math import inf

import pytest

import tngasp
from tests.exhaustive import Exhaustive
from tests.small_games import game_of, play_of, seeds, small_game
from tngasp import tuning
from tngasp.unfolded.horizon import brief_network


def assert_solves_like(truth, game):
    assert tngasp.optimum(game).outcome.welfare == truth.optimum()
    for blind in (False, True):
        outcomes = tngasp.nash(game, "all", blind).outcomes
        assert {tuple(sorted(o.costs)) for o in outcomes} == {tuple(sorted(c)) for c in truth.profiles(blind)}
        assert all(truth.is_nash(play_of(truth, outcome)) for outcome in outcomes)


@pytest.mark.parametrize("seed", seeds(12))
def test_guards_that_close_very_late_change_nothing(seed):
    truth, _ = small_game(seed)
    guards = {edge: [(a, 10**6 if b == inf else b) for a, b in spans] for edge, spans in truth.guards.items()}
    assert_solves_like(truth, game_of(Exhaustive(truth.weights, guards, truth.trips, truth.leave)))


@pytest.mark.parametrize("leave", [False, True])
@pytest.mark.parametrize("opens", range(2, 16))
def test_a_late_road_is_kept_while_anyone_could_want_it(opens, leave, monkeypatch):
    monkeypatch.setattr(tuning, "FIRST_HORIZON", 3)
    guards = {("a", "m"): [(1, 1)], ("m", "b"): [(2, 2)], ("a", "b"): [(opens, opens), (60, 60)]}
    truth = Exhaustive({"a": [1], "m": [1, 3], "b": [1]}, guards, [("a", "b")] * 2, leave)
    assert brief_network(game_of(truth)).dates[-1] < 60
    assert_solves_like(truth, game_of(truth))


def test_a_position_at_a_late_date_still_sees_the_late_guards():
    game = tngasp.Game({"a": 1, "b": 1}, [("a", "b", "[1] [5000]")], [("a", "b")])
    assert tngasp.lowval(game, 1, ["a"], 4000).value == 1000


def test_too_many_dates_that_matter_are_refused():
    game = tngasp.Game({"a": 1, "m": 1, "b": 1}, [("a", "m", 10**6), ("m", "b")], [("a", "b")])
    with pytest.raises(tngasp.LimitError, match=r"dates with a move.* is 1,000,001, over the limit of 100,000"):
        tngasp.solve(game)
