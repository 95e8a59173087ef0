"""Games that have led the engine astray, each with its right answer."""

import subprocess
import sys
from pathlib import Path

import pytest

import tngasp
import tngasp.tuning
from tests.methods.test_against_exhaustive import OPTIONS
from tests.small_games import truth_of

FAULTS = Path(__file__).parent / "faults"
EVERY_WAY = pytest.mark.parametrize("options", [{}, {"plain": True}, {"without": "branch-and-bound"}], ids=str)


@EVERY_WAY
def test_arrived_players_in_one_vertex_cannot_swap_in_a_blind_play(options):
    game = tngasp.load(FAULTS / "blind-swap.toml")
    worst, every = (tngasp.nash(game, goal, blind=True, **options) for goal in ("worst", "all"))
    assert (worst.proved, worst.outcome.welfare) == (True, 26)
    assert max(outcome.welfare for outcome in every.outcomes) == 26


def test_branch_and_bound_alone_keeps_the_blind_swap_within_its_bounds():
    result = tngasp.nash(tngasp.load(FAULTS / "blind-swap.toml"), "worst", blind=True, **OPTIONS["branching"])
    assert result.bounds.lower <= 26 <= result.bounds.upper


@EVERY_WAY
def test_a_rebate_does_not_hide_a_cost_past_the_limit(options):
    with pytest.raises(tngasp.LimitError, match="999,999,999,998"):
        tngasp.nash(tngasp.load(FAULTS / "heavy-toll.toml"), "worst", **options)


@EVERY_WAY
@pytest.mark.parametrize("at_most", [2, 333_333_333_332])
def test_no_threshold_is_decided_by_a_cost_that_was_cut_off(at_most, options):
    try:
        result = tngasp.price(tngasp.load(FAULTS / "heavy-toll-price.toml"), "anarchy", at_most, **options)
    except tngasp.LimitError:
        return
    assert result.holds is False


@pytest.mark.parametrize("query", [tngasp.optimum, tngasp.solve, tngasp.nash, lambda g: tngasp.price(g, "stability")])
def test_every_query_refuses_a_cost_past_the_limit_and_quotes_it(query):
    with pytest.raises(tngasp.LimitError, match="1,000,000,000,001"):
        query(tngasp.load(FAULTS / "heavy-endless.toml"))


@EVERY_WAY
@pytest.mark.parametrize("query", [tngasp.optimum, lambda game, **options: tngasp.nash(game, "best", **options)])
@pytest.mark.parametrize(
    "objective",
    [
        '#maximize { 1,P : takes(P,"ring",_) }.',
        '#maximize { 1 : takes(3,"ring",0) }.',
        '#minimize { -5@2,P : takes(P,"ring",_); 3@1,P : takes(P,"bridge",_) }.',
    ],
)
def test_an_objective_with_negative_weights_forbids_nothing(objective, query, options, tmp_path):
    edges = [tngasp.Edge("s", "t", weight="x", name="bridge"), tngasp.Edge("s", "t", weight=4, name="ring")]
    game = tngasp.Game({"s": 0, "t": 0}, edges, [("s", "t", 3)], "leave", junctions=["s", "t"])
    (rules := tmp_path / "rules.lp").write_text(objective)
    result, expected = query(game, rules=rules, **options), query(game)
    assert (result.proved, result.outcome.welfare) == (True, expected.outcome.welfare)
    assert query is not tngasp.optimum or sorted(result.outcome.costs) == [2, 2, 4]


def test_a_lowval_past_the_limit_is_refused_and_no_false_bound_is_reported():
    game = tngasp.Game({"s": 1, "m": [1, 10**15], "t": 1}, [("s", "m"), ("m", "t")], [("s", "t", 2)], "leave")
    seen = []
    with pytest.raises(tngasp.LimitError):
        tngasp.nash(game, "worst", progress=lambda so_far, _: seen.append(so_far.bounds.upper))
    assert all(upper is None or upper >= 10**15 for upper in seen)


@pytest.mark.parametrize("ways", [("cheap", "dear"), ("dear", "cheap")])
def test_a_play_that_fails_under_loose_budgets_does_not_refute_those_merged_with_it(ways, monkeypatch):
    """Two players meet, and part for a cheap and a dear way. The one from a would sooner go by x than the dear way.

    Until a play is whole, minimax gets no work. So x looks punishable and the two seem alike, but only one play holds.
    """
    loose = {"CHECK_WORK": 1, "CHECK_WORK_PER_STAGE": 0, "QUICK_WORK": 1, "TRIALS": (0,), "LEAF_WORK_FACTOR": 10**8}
    for name, value in loose.items():
        monkeypatch.setattr(tngasp.tuning, name, value)
    weights = dict.fromkeys("abmxpt", 1) | {"cheap": [1, 30], "dear": [10, 30], "y": [4, 100], "z": [4, 100]}
    edges = [("a", "m", 1), ("b", "m", 1), ("a", "x", 1), *(("m", way, 2) for way in ways)]
    edges += [(tail, head, 2) for tail in "xp" for head in "yz"] + [(v, "t", 3) for v in (*ways, "y", "z")]
    game = tngasp.Game(weights, edges, [("a", "t"), ("b", "t"), ("p", "p")])
    assert max(map(sum, truth_of(game).profiles())) == 15
    result = tngasp.nash(game, "worst", **OPTIONS["branching"])
    assert (result.proved, result.outcome.welfare) == (True, 15)


@EVERY_WAY
def test_cuts_that_are_too_coarse_for_the_relaxed_aim_do_not_list_every_play(options):
    result = tngasp.nash(tngasp.load(FAULTS / "coarse-cuts.toml"), "worst", blind=True, work_limit=2, **options)
    assert (result.proved, result.outcome.welfare) == (True, 32019)


def test_a_blind_crowd_that_stays_where_it_arrives_is_proved():
    roads = [tngasp.Edge("s", "t", name="narrow", weight="x"), tngasp.Edge("s", "t", name="wide", weight=300)]
    result = tngasp.nash(tngasp.Game(None, roads, [("s", "t", 400)], "stay"), "best", blind=True, work_limit=5)
    assert (result.proved, result.outcome.welfare) == (True, 299 * 299 + 101 * 300)


INTERRUPTED = """
import signal, sys, threading, tngasp

game, plain = tngasp.generate("layered", width=4, depth=6, players=10), sys.argv[1] == "plain"
tngasp.nash(tngasp.generate("figure-1"))  # an interrupt of the first imports is not one of a query
for delay in (0.05, 0.2, 0.4, 0.7, 1.1):
    threading.Timer(delay, signal.raise_signal, [signal.SIGINT]).start()
    try:
        tngasp.nash(game, "worst", **({"plain": True} if plain else {"without": "branch-and-bound"}))
    except tngasp.Interrupted as interruption:
        print(interruption.result.status)
"""


@pytest.mark.parametrize("how", ["plain", "with others"])
def test_ctrl_c_while_clingo_works_is_an_interruption(how):
    run = subprocess.run([sys.executable, "-c", INTERRUPTED, how], capture_output=True, text=True, timeout=120)
    assert (run.returncode, run.stdout.split(), run.stderr) == (0, ["unknown"] * 5, "")


def test_a_long_wait_is_proved_before_a_huge_linear_program_is_begun():
    game = tngasp.Game({"s": 1, "m": "x", "t": 1}, [("s", "m"), ("m", "t", "[20000,inf)")], [("s", "t", 2)], "leave")
    assert tngasp.optimum(game, work_limit=5).bounds == tngasp.Bounds(40001, 40001)
    assert tngasp.optimum(game, work_limit=1, methods="column-generation", stats=True).stats.work < 3
