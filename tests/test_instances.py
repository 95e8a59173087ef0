"""The paper's numbers, and what the comment in each bundled game claims."""

from fractions import Fraction

import pytest

import tngasp
from tests.backward_induction import Tree
from tests.small_games import truth_of
from tngasp.bundled import INSTANCES
from tngasp.model.play import outcome_of

EARLY = [("src", 0), ("s3", 1), ("tgt", 2)]
WATCHING = [("src", 0), ("s4", 2), ("s5", 4), ("tgt", 5)]
PATHS = {
    1: "src s1 s2 s3 s4 s5 s6 tgt",
    2: "src s7 s8 s9 s10 s11 s12 tgt",
    3: "src s1 s14 s9 s10 s11 s12 tgt",
    4: "src s1 s2 s3 s15 s11 s12 tgt",
}
TABLE = {
    "111": (19, 19, 19),
    "222": (25, 25, 25),
    "333": (22, 22, 22),
    "444": (20, 20, 20),
    "112": (15, 15, 9),
    "113": (17, 17, 12),
    "114": (17, 17, 16),
    "221": (17, 17, 11),
    "223": (21, 21, 16),
    "224": (19, 19, 16),
    "331": (17, 17, 15),
    "332": (19, 19, 17),
    "334": (19, 19, 20),
    "441": (18, 18, 15),
    "442": (18, 18, 13),
    "443": (20, 20, 16),
    "123": (13, 13, 14),
    "124": (13, 11, 16),
    "134": (15, 14, 18),
    "234": (15, 16, 18),
}


def instance(name):
    return tngasp.load(INSTANCES / f"{name}.toml")


def routes(row):
    return [[(vertex, date) for date, vertex in enumerate(PATHS[int(digit)].split())] for digit in row]


def test_in_figure_1_two_ticks_together_in_s3_cost_52_after_the_first_ticks_10():
    result = tngasp.check(instance("figure-1"), [[("src", 0), ("s3", 1), ("tgt", 3)]] * 2)
    assert result.outcome.costs == (10 + 52, 10 + 52)


def test_figure_1_has_the_play_of_28_and_36():
    first, second = [("src", 0), ("s1", 2), ("s2", 4), ("tgt", 5)], [("src", 0), ("s2", 4), ("tgt", 5)]
    result = tngasp.check(instance("figure-1"), [first, second])
    assert (result.outcome.costs, result.nash) == ((28, 36), False)


def test_figure_1_has_an_equilibrium_of_26_and_20_that_is_not_blind():
    result = tngasp.check(instance("figure-1"), [EARLY, WATCHING])
    assert (result.outcome.costs, result.nash, result.blind_nash) == ((26, 20), True, False)


@pytest.mark.parametrize("row", TABLE)
def test_the_welfare_table_of_figure_2(row):
    assert tngasp.check(instance("figure-2"), routes(row)).outcome.costs == TABLE[row]


def test_the_optimum_of_figure_2_is_an_equilibrium_but_not_a_blind_one():
    result = tngasp.check(instance("figure-2"), routes("112"))
    assert (result.nash, result.blind_nash) == (True, False)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(
    ("name", "optimum", "best", "worst", "blind", "anarchy", "lowval"),
    [
        ("figure-1", 46, [20, 26], [25, 25], [25, 25], Fraction(25, 23), 26),
        ("figure-2", 39, [9, 15, 15], [15, 17, 17], [13, 13, 14], Fraction(49, 39), 17),
    ],
)
def test_the_values_of_the_figures(name, optimum, best, worst, blind, anarchy, lowval, plain):
    game = instance(name)
    result = tngasp.solve(game, plain=plain)
    assert result.proved
    assert result.optimum.welfare == optimum
    assert (sorted(result.best_nash.costs), sorted(result.worst_nash.costs)) == (best, worst)
    assert (result.price_of_anarchy, result.price_of_stability) == (anarchy, 1)
    assert [sorted(each.costs) for each in tngasp.nash(game, "all", blind=True, plain=plain).outcomes] == [blind]
    assert {tngasp.lowval(game, player + 1).value for player in range(game.size)} == {lowval}


def test_braess_both_players_pay_less_in_every_equilibrium_without_the_shortcut():
    game = instance("braess")
    without = game.replace(edges=[edge for edge in game.edges if edge.head != "shortcut"])
    before, after = ({each.costs for each in tngasp.nash(g, "all").outcomes} for g in (game, without))
    assert max(map(max, after)) < min(map(min, before))
    assert max(map(max, truth_of(without).profiles())) < min(map(min, truth_of(game).profiles()))


def test_the_unstable_optimum_sends_one_player_round_and_that_player_escapes_to_the_bridge():
    game = instance("unstable-optimum")
    result = tngasp.solve(game)
    ways = [route[1][0] for route in result.optimum.routes]
    assert sorted(ways) == ["bridge", "detour"]
    assert result.optimum.welfare < result.best_nash.welfare
    deviation = tngasp.check(game, result.optimum).deviation
    assert (deviation.player, deviation.to) == (ways.index("detour") + 1, "bridge")


@pytest.mark.parametrize(("name", "nash", "perfect"), [("empty-threat", 80, 97), ("no-perfect-equilibrium", 10, None)])
def test_the_best_equilibrium_is_not_perfect(name, nash, perfect):
    tree = Tree(truth := truth_of(game := instance(name)))
    assert (min(map(sum, truth.profiles())), min(map(sum, tree.profiles(tree.root)), default=None)) == (nash, perfect)
    best = tngasp.nash(game, "best", perfect=True).outcome
    assert (best and best.welfare) == perfect


def test_in_the_way_the_cyclists_cost_depends_on_what_the_van_does_after_it_arrives():
    game = instance("in-the-way")
    van, cyclist = [("yard", 0), ("square", 1)], [("park", 0), ("lane", 1), ("square", 2), ("school", 3)]
    stays, drives_on = (tngasp.check(game, [route, cyclist]) for route in (van, [*van, ("depot", 2)]))
    assert (stays.outcome.costs, drives_on.outcome.costs) == ((1, 10), (1, 5))
    assert stays.nash
    assert drives_on.nash
    assert tngasp.nash(game.replace(on_arrival="leave"), "worst").outcome.costs == (1, 5)


def test_pigou_half_on_each_road_is_best_and_all_on_the_narrow_one_pay_a_third_more():
    game = instance("pigou")
    wide, narrow = ([("s", 0), ("t", 1, name)] for name in ("wide", "narrow"))
    welfares = [outcome_of(game, [(100 - k, wide), (k, narrow)]).welfare for k in range(101)]
    assert (min(welfares), welfares[50], welfares[100]) == (75, 75, 100)


def test_braess_1968_the_shortcut_turns_83_into_92():
    game = instance("braess-1968")
    truth, without = truth_of(game), truth_of(game.replace(edges=[e for e in game.edges if e.name != "shortcut"]))
    assert truth.optimum() == 6 * 83
    assert (truth.profiles(blind=True), without.profiles(blind=True)) == ({(92,) * 6}, {(83,) * 6})


def test_at_the_morning_bottleneck_too_many_come_on_time():
    truth = truth_of(instance("morning-bottleneck"))
    assert (truth.optimum(), set(map(sum, truth.profiles()))) == (7, {Fraction(15, 2)})


def test_the_buses_never_pay_more_than_their_lane_costs():
    profiles = truth_of(instance("bus-lane")).profiles()
    assert profiles and all(max(costs[3:]) <= 3 < 4 <= max(costs[:3]) for costs in profiles)
