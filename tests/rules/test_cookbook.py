"""Each file in instances/rules/, against the exhaustive solver and the numbers in the manual."""

from fractions import Fraction
from functools import cache

import pytest

import tngasp
from tests.small_games import truth_of
from tests.small_rules import View, after
from tngasp.bundled import INSTANCES

RULES = INSTANCES / "rules"


def no_meeting(play):
    return not any((1, v, date) in play.at for player, v, date in play.at if player == 0 and v not in ("src", "tgt"))


def capacity(play):
    return all(load <= 1 for (v, _), load in play.load.items() if v == "s1")


# file: game, constants, changes, test of a play, (optimum, best equilibrium, worst equilibrium)
SOLVED = {
    "capacity": ("figure-2", {}, [], capacity, (45, None, None)),
    "deadline": ("figure-1", {}, [], lambda play: max(play.arrives) <= 3, (57, None, None)),
    "fairness-gap": ("figure-1", {"gap": 0}, [], lambda play: len(set(play.cost)) == 1, (50, 50, 50)),
    "no-meeting": ("figure-2", {}, [], no_meeting, (39, 39, 40)),
    "roadworks": ("figure-1", {}, [("closed", "src", "s4", 2)], bool, (46, 46, 46)),
    "toll": ("unstable-optimum", {}, [("toll", "bridge", 2)], bool, (11, 11, 11)),
}


def load(name):
    return tngasp.load(INSTANCES / f"{name}.toml")


@cache
def solved(name, *changes):
    """A game for the exhaustive solver, and its equilibria."""
    truth = after(truth_of(load(name)), changes)
    return truth, list(truth.equilibria(every=True))


@pytest.mark.parametrize("name", SOLVED)
def test_solve(name):
    game, consts, changes, allows, expected = SOLVED[name]
    result = tngasp.solve(load(game), rules=RULES / f"{name}.lp", consts=consts)
    found = (result.optimum, result.best_nash, result.worst_nash)
    assert (result.status, result.notes) == ("proved", ())
    assert tuple(outcome and outcome.welfare for outcome in found) == expected

    truth, equilibria = solved(game, *changes)
    plays, stable = (
        [sum(view.cost) for play in each if allows(view := View(truth, play))]
        for each in (truth.plays(7, expected[0]), equilibria)
    )
    assert (min(plays), min(stable, default=None), max(stable, default=None)) == expected


def test_least_maximum_cost():
    outcome = tngasp.nash(load("figure-2"), rules=RULES / "least-maximum-cost.lp").outcome
    assert (sorted(outcome.costs), outcome.shown) == ([13, 13, 14], ("highest(14)",))
    truth, equilibria = solved("figure-2")
    assert min(max(truth.costs(play)) for play in equilibria) == 14


def test_close_one_edge():
    result = tngasp.design(load("braess"), "worst", rules=RULES / "close-one-edge.lp")
    assert (result.value, result.baseline, len(result.changes)) == (30, 36, 1)
    assert '"shortcut"' in result.changes[0]


def test_choose_a_toll():
    result = tngasp.design(load("unstable-optimum"), "anarchy", rules=RULES / "choose-a-toll.lp")
    assert (result.value, str(result.baseline), result.changes) == (1, "10/9", ('toll("detour",1)',))


def test_peak_hour_toll():
    result = tngasp.design(load("figure-1"), "worst", rules=RULES / "peak-hour-toll.lp")
    assert (result.value, result.baseline, result.changes, result.notes) == (46, 50, ('toll("s1",2,2)',), ())
    truth, equilibria = solved("figure-1", ("toll", "s1", 2, 2))
    assert {sum(truth.costs(play)) for play in equilibria} == {46}
    assert not any("s1" in play[2] for play in equilibria)


def halved(game):
    """The same game in a unit twice as large."""
    return game.replace(vertices={name: weight.scaled(Fraction(1, 2)) for name, weight in game.vertices.items()})


@pytest.mark.parametrize("name", SOLVED)
def test_each_rule_means_the_same_on_a_game_with_fractions(name):
    game, _, _, _, expected = SOLVED[name]
    consts = {"fairness-gap": {"gap": 2}, "toll": {"amount": 1}}.get(name, {})  # half of a gap of 4, and of a toll of 2
    result = tngasp.solve(halved(load(game)), rules=RULES / f"{name}.lp", consts=consts)
    found = (result.optimum, result.best_nash, result.worst_nash)
    assert (result.optimum.game.scale, result.notes) == (2, ())
    assert tuple(outcome and 2 * outcome.welfare for outcome in found) == expected


def test_the_fairness_gap_is_in_the_games_unit():
    costs = tngasp.optimum(load("bus-lane"), rules=RULES / "fairness-gap.lp", consts={"gap": 3}).outcome.costs
    assert sorted(costs) == [3, 3, 4, 4, 6]
    gaps = (
        tngasp.optimum(halved(load("figure-1")), rules=RULES / "fairness-gap.lp", consts={"gap": g}) for g in (2, 3)
    )
    assert [result.outcome.welfare for result in gaps] == [25, 23]


def test_the_other_rules_on_a_game_with_fractions():
    outcome = tngasp.nash(halved(load("figure-2")), rules=RULES / "least-maximum-cost.lp").outcome
    assert (max(outcome.costs), outcome.shown) == (7, ("highest(14,2)",))
    closed = tngasp.design(halved(load("braess")), "worst", rules=RULES / "close-one-edge.lp")
    assert (closed.value, closed.baseline) == (15, 18)
    tolled = tngasp.design(halved(load("unstable-optimum")), "anarchy", rules=RULES / "choose-a-toll.lp")
    assert (tolled.value, len(tolled.changes)) == (1, 1)
    peak = tngasp.design(halved(load("figure-1")), "worst", rules=RULES / "peak-hour-toll.lp", consts={"last": 3})
    assert (peak.value, peak.changes) == (23, ('toll("s1",2,1)',))


def test_the_files_can_be_combined():
    files = [RULES / f"{name}.lp" for name in SOLVED if name != "toll"]
    result = tngasp.optimum(load("figure-1"), rules=files, consts={"deadline": 5, "gap": 6})
    assert (result.outcome.welfare, result.notes) == (46, ())


def test_every_file_is_tested_and_in_the_manual():
    names = {path.stem for path in RULES.iterdir()}
    assert names == {*SOLVED, "least-maximum-cost", "close-one-edge", "choose-a-toll", "peak-hour-toll"}
    pages = (INSTANCES.parent / "docs" / "how-to" / f"{page}.md" for page in ("write-rules", "search-designs"))
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    assert [name for name in names if (RULES / f"{name}.lp").read_text() not in manual] == []
