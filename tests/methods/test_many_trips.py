"""What bounds the equilibria of many trips, on small games against the exhaustive solver, and on one large game."""

import pytest

import tngasp
from tests.methods.test_against_exhaustive import compare_nash, compare_solve, costs_of, encloses, profiles_of
from tests.methods.test_blind_bound import layers
from tests.small_games import any_game, seeds
from tngasp.views.results import TRY_BLIND, nash_text, price_text, solve_text

HEURISTICS_AND_BOUNDS = ["local-search", "rolling-horizon", "lowval-bound", "blind-bound", "column-generation"]


@pytest.mark.parametrize("blind", [False, True])
@pytest.mark.parametrize("draw", [any_game, layers])
@pytest.mark.parametrize("seed", seeds(10))
def test_every_interval_holds_the_value_and_every_play_is_an_equilibrium(seed, draw, blind, monkeypatch):
    for name in ("FEW_KINDS", "LOCAL_SEARCH_DELAY", "ROLLING_DELAY", "BLIND_BOUND_DELAY", "HIGHS_DELAY"):
        monkeypatch.setattr(f"tngasp.tuning.{name}", 0)
    monkeypatch.setattr("tngasp.tuning.CONFIRMATION_WORK", 0)
    (truth, game), seen = draw(seed), []
    options = {"blind": blind, "methods": HEURISTICS_AND_BOUNDS, "work_limit": 0.2 if blind else 0.4}
    seen.append(tngasp.solve(game, progress=lambda result, _: seen.append(result), **options))
    welfares = list(map(sum, profiles_of(truth, blind)))
    for result in seen:
        assert not welfares or encloses(result.bounds.best_nash, min(welfares))
        assert not welfares or encloses(result.bounds.worst_nash, max(welfares))
    for outcome in {outcome for result in seen for outcome in (result.best_nash, result.worst_nash) if outcome}:
        assert costs_of(truth, outcome, blind)
    assert seen[-1].bounds.worst_nash.upper is not None


@pytest.mark.parametrize("patience", [0, 20_000, 10**12])
@pytest.mark.parametrize("draw", [any_game, layers])
@pytest.mark.parametrize("seed", seeds(25))
def test_no_equilibrium_is_lost_whenever_minimax_reviews_a_move(seed, draw, patience, monkeypatch):
    monkeypatch.setattr("tngasp.tuning.FIRST_REVIEW_WORK", patience)
    monkeypatch.setattr("tngasp.tuning.LINEAR_BOUND_CELLS", -1)  # so that it is minimax which lowers the budgets
    truth, game = draw(seed)
    compare_solve(truth, game, {"methods": "branch-and-bound"})
    compare_nash(truth, game, {"methods": "branch-and-bound"}, profiles_of(truth), blind=False)


def test_a_wide_interval_points_to_blind_equilibria():
    game = tngasp.generate("grid", seed=1, side=6, players=20)
    watching, blind = (tngasp.nash(game, "worst", blind, work_limit=1) for blind in (False, True))
    assert watching.bounds.upper > 2 * watching.bounds.lower and TRY_BLIND in nash_text(game, watching, "worst")
    assert blind.bounds.upper < 1.5 * blind.bounds.lower and TRY_BLIND not in nash_text(game, blind, "worst", "blind")
    assert TRY_BLIND in solve_text(game, tngasp.solve(game, work_limit=0.5))
    assert TRY_BLIND in price_text(game, tngasp.price(game, "anarchy", work_limit=0.5), "anarchy")
    small = tngasp.generate("figure-2")
    assert TRY_BLIND not in solve_text(small, tngasp.solve(small))


def test_a_rolling_horizon_finds_a_far_dearer_equilibrium_than_best_responses():
    game = tngasp.generate("timetable", seed=1, stops=12, players=30)
    first = tngasp.nash(game, "worst", methods="best-response").outcome
    dearer = tngasp.nash(game, "worst", methods="rolling-horizon", work_limit=1.5).outcome
    assert dearer.welfare > 1.25 * first.welfare
    assert tngasp.check(game, dearer).nash
