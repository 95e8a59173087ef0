"""Each method alone, against the exhaustive solver: its plays are what they are said to be, and its bounds hold."""

from collections import Counter
from math import inf

import pytest

import tngasp
from tests.methods.test_against_exhaustive import costs_of, encloses, profiles_of
from tests.small_games import any_game, heavy_game, play_of, seeds, truth_of
from tngasp.portfolio.table import METHODS

# What each is asked, and what it must then give for at least a quarter of the games
DUTIES = {
    "loop": {"optimum": "proof", "best": "proof", "worst": "proof", "blind worst": "proof"},
    "branch-and-bound": {"optimum": "proof", "best": "proof", "worst": "proof", "blind worst": "proof"},
    "best-response": {"optimum": "play", "best": "play", "blind worst": "play"},
    "local-search": {"optimum": "play", "best": "play", "blind worst": "play"},
    "annealing": {"worst": "play"},
    "rolling-horizon": {"worst": "play"},
    "lowval-bound": {"worst": "bound", "blind worst": "bound"},
    "blind-bound": {"blind worst": "bound"},
    "column-generation": {"optimum": "proof", "best": "bound"},
}
TESTED_ELSEWHERE = {"penalty", "backward-induction", "best-first"}  # below, in test_perfect.py, and in tests/states
# These go on for long, and this much work is enough
WORK = {"annealing": 0.15, "rolling-horizon": 0.15, "local-search": 0.01, "blind-bound": 0.01}


def test_every_method_has_its_test():
    assert {method.name for method in METHODS} == DUTIES.keys() | TESTED_ELSEWHERE


def greatest_lowval(truth):
    return max(truth.lowval(player, truth.start, 0) for player in truth.players)


def welfares_of(truth, blind=False):
    """Those of all equilibria, or none if a player could afford to wait for longer than a search can follow."""
    return sorted(map(sum, profiles_of(truth, blind))) if greatest_lowval(truth) < 1000 else []


def ask(truth, game, question, method):
    """What a method gave, once that is seen to be true."""
    blind, goal = question.startswith("blind"), question.split()[-1]
    options = {"methods": [method], "work_limit": WORK.get(method, 0.5), "stats": True}
    if goal == "optimum":
        result, value = tngasp.optimum(game, **options), truth.optimum()
        assert not result.outcome or sum(truth.costs(play_of(truth, result.outcome))) == result.bounds.upper
    else:
        result = tngasp.nash(game, goal, blind, **options)
        value = (min if goal == "best" else max)(welfares_of(truth, blind), default=None)
        assert not result.outcome or costs_of(truth, result.outcome, blind)
    assert {each.name for each in result.stats.methods} <= {method}
    assert value is None or encloses(result.bounds, value)
    assert value is None or not result.proved or result.outcome.welfare == value
    bound = result.bounds.upper if goal == "worst" else result.bounds.lower
    return {"proof": result.proved, "play": result.outcome is not None, "bound": bound == value}


@pytest.mark.parametrize("draw", [any_game, heavy_game])
@pytest.mark.parametrize(("method", "question"), [(m, q) for m, duties in DUTIES.items() for q in duties])
def test_a_method_alone(method, question, draw, monkeypatch):
    monkeypatch.setattr("tngasp.tuning.FEW_KINDS", 0)
    given, games = Counter(), seeds(15 if method in WORK else 45)
    for seed in games:
        try:
            given.update(ask(*draw(seed), question, method))
        except tngasp.LimitError:
            assert draw is heavy_game, seed
    assert given[DUTIES[method][question]] >= len(games) // 4


def test_the_games_have_every_feature_that_a_method_could_get_wrong():
    for draw in (any_game, heavy_game):
        truths = [draw(seed)[0] for seed in range(45)]
        assert {truth.leave for truth in truths} == {True, False}
        assert {amount > 0 for truth in truths for amount in truth.tolls.values()} == {True, False}
    assert any(max(table) >= 10**17 for truth in truths for table in truth.weights.values())


@pytest.mark.parametrize("seed", seeds(60))
def test_a_heavy_game_gets_the_right_answer_or_a_refusal(seed):
    truth, game = heavy_game(seed)
    try:
        result = tngasp.solve(game, work_limit=1)
    except tngasp.LimitError:
        assert greatest_lowval(truth) >= 10**8
        return
    assert encloses(result.bounds.optimum, truth.optimum())
    if welfares := welfares_of(truth):
        assert (result.proved, result.best_nash.welfare, result.worst_nash.welfare) == (True, welfares[0], welfares[-1])


@pytest.mark.parametrize("seed", seeds(30))
def test_penalties_prove_an_optimum_under_a_capacity(seed, tmp_path):
    """The other two methods cannot work under rules, so they only solve the games with penalties."""
    truth, game = any_game(seed)
    sources = {trip.source for trip in game.players} | {trip.target for trip in game.players}
    inner = [vertex for vertex in game.vertices if vertex not in sources and vertex not in game.junctions]
    (rules := tmp_path / "seats.lp").write_text("".join(f':- load("{vertex}",2,_).' for vertex in inner) or "a.")
    weights = {v: [table[0], 10**6] if v in inner else table for v, table in truth.weights.items()}
    value = truth_of(game.replace(vertices=weights)).optimum() if game.on_arrival == "leave" else inf
    result = tngasp.optimum(game, rules=rules, methods=["penalty", "best-response", "branch-and-bound"])
    if value < 10**6:
        assert (result.proved, result.outcome.welfare) == (True, value)
    elif game.on_arrival == "leave":
        assert result.outcome is None
    else:
        outcome = tngasp.optimum(game, rules=rules, plain=True).outcome
        assert encloses(result.bounds, outcome.welfare if outcome else inf)


def test_methods_that_cannot_prove_say_so():
    result = tngasp.nash(tngasp.generate("figure-2"), "worst", methods="lowval-bound")
    assert (result.status, result.outcome) == ("unknown", None)
    assert "loop can answer every question" in result.notes[-1]
