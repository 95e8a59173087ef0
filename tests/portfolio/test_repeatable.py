"""Runs that repeat, and the options that choose the methods and report on them."""

import json
import os
import subprocess
import sys

import pytest

import tngasp
from tests.methods.test_against_exhaustive import profiles_of
from tests.small_games import small_game

HARD = tngasp.generate("layered", width=4, depth=6, players=30)


def without_seconds(text):
    result = json.loads(text)
    for method in result["stats"]["methods"]:
        del method["seconds"]
    return result


@pytest.mark.parametrize("limit", ["--work-limit 0.8", "--gap 150%", "--work-limit 1.6 --jobs 2"])
def test_runs_that_compete_for_the_cores_print_the_same(limit, tmp_path):
    tngasp.save(HARD, game := tmp_path / "game.json")
    command = [sys.executable, "-m", "tngasp", "solve", game, "--json", "--stats", *limit.split()]
    environments = [os.environ | {"PYTHONHASHSEED": str(seed)} for seed in range(3)]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=e) for e in environments]
    first, *others = [without_seconds(run.communicate()[0]) for run in runs]
    assert others == [first, first]
    assert first["status"] == ("bounded" if "gap" in limit else "unknown")
    assert first["worst_nash"]["welfare"] == first["bounds"]["worst_nash"]["lower"]


def test_a_work_limit_stops_with_true_bounds_and_more_work_narrows_them():
    little, more = (tngasp.nash(HARD, "worst", work_limit=limit, stats=True) for limit in (0.1, 1.5))
    assert little.notes == more.notes == ("The work limit came before a proof.",)
    assert little.bounds.lower <= more.bounds.lower <= more.bounds.upper < little.bounds.upper
    assert 1.5 <= more.stats.work < 2


def test_a_work_limit_may_be_one_of_numpys_short_integers():
    import numpy

    assert tngasp.solve(tngasp.generate("figure-1"), work_limit=numpy.int32(100)).proved


def test_the_plays_of_another_core_are_equilibria():
    options = {"work_limit": 2, "methods": ["annealing", "best-response"]}
    alone, result = (tngasp.nash(HARD, "worst", jobs=jobs, **options) for jobs in (1, 2))
    assert result.outcome.welfare > alone.outcome.welfare
    assert tngasp.check(HARD, result.outcome).nash


def test_the_loop_checks_a_candidate_of_nearly_every_small_game():
    games = [game for truth, game in map(small_game, range(150)) if len(set(map(sum, profiles_of(truth)))) > 1]
    for query in (tngasp.solve, lambda game, stats: tngasp.nash(game, "worst", stats=stats)):
        checked = [query(game, stats=True).stats.candidates > 0 for game in games]
        assert sum(checked) >= 0.9 * len(games) > 0


def test_stats_say_who_did_what_and_only_when_asked():
    game = tngasp.generate("figure-2")
    assert "stats" not in tngasp.solve(game).to_json()
    stats = tngasp.nash(game, "worst", plain=True, stats=True).to_json()["stats"]
    [loop] = stats["methods"]
    assert (loop["name"], list(loop)) == ("loop", ["name", "work", "seconds", "plays", "bounds"])
    assert min(loop["work"], loop["plays"], loop["bounds"], stats["candidates"]) > 0
    names = [method.name for method in tngasp.solve(game, without=["loop"], stats=True).stats.methods]
    assert "loop" not in names and "branch-and-bound" in names


def test_the_best_equilibrium_of_a_crowd_is_proved():
    assert tngasp.nash(tngasp.generate("layered", players=100), "best", work_limit=30).proved


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"methods": ["brnach-and-bound"]}, 'Did you mean "branch-and-bound"'),
        ({"without": "x"}, "Choose from loop, "),
        ({"methods": "loop", "without": "loop"}, "every method is left out"),
        ({"plain": True, "methods": "annealing"}, "plain is the method loop alone"),
        ({"work_limit": -1}, "the work limit is -1"),
        ({"work_limit": float("nan")}, "the work limit is nan"),
        ({"jobs": 0}, "the number of jobs is 0"),
        ({"jobs": 1.5}, "the number of jobs is 1.5"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(tngasp.InputError, match=message):
        tngasp.solve(tngasp.generate("figure-1"), **options)
