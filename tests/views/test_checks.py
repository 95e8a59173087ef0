from dataclasses import replace

import tngasp
from tngasp.bundled import INSTANCES
from tngasp.views.checks import check_text

# It takes both guards to make the short cut dearer than the slow road.
EDGES = [("a", "slow", 1), ("slow", "z", 2), ("a", "b", 1), ("b", "cut", 2), ("cut", "z", 3), ("post", "cut", 2)]
WEIGHTS = {"a": 1, "b": 1, "slow": 5, "cut": [1, 2, 9], "post": 1, "z": 1}
GAME = tngasp.Game(WEIGHTS, EDGES, [("a", "z"), ("post", "post", 2)])
PLAY = [[("a", 0), ("slow", 1), ("z", 2)], [("post", 0)], [("post", 0)]]


def test_players_who_react_alike_share_a_line():
    text = check_text(GAME, tngasp.check(GAME, PLAY, explain=True), True)
    assert "reaction           each of players 2-3 goes from post to cut at date 2: post -> cut @2\n" in text
    assert text.endswith("player 2 pays 0 (and likewise player 3), and starts at its target")


def test_an_explanation_that_was_cut_short_says_who_is_missing():
    result = tngasp.check(GAME, PLAY, explain=True)
    for kept, missing in ((0, "players 1-3"), (1, "players 2-3")):
        cut = replace(result, status="unknown", explanation=result.explanation[:kept])
        assert check_text(GAME, cut, True).endswith(f"\n\nnot explained so far: {missing}")
    assert "not explained" not in check_text(GAME, replace(result, explanation=()), False)


def test_an_open_best_cost_is_shown_as_bounds():
    result = tngasp.check(GAME, PLAY, explain=True)
    for lower, verdict in ((6, "keeps to the play because of a threat"), (5, "may or may not gain")):
        first = replace(result.explanation[0], best_cost=None, best_route=None, best_bounds=tngasp.Bounds(lower, 14))
        text = check_text(GAME, replace(result, explanation=(first, *result.explanation[1:])), True)
        assert verdict in text and f"at its best        it pays {lower} to 14, against the hardest reaction" in text


def test_many_routes_are_summed_up_and_only_the_most_tempted_are_explained():
    game = tngasp.Game({"a": "x", "z": 1}, [("a", "z")], [("a", "z", 40)])
    text = check_text(game, tngasp.check(game, [[("a", 0), ("z", date)] for date in range(1, 41)], explain=True), True)
    assert "gaining, whatever the others do   39 players\n  not tempted                         1 player\n" in text
    assert [line.split(" pays")[0] for line in text.splitlines() if ", and gains" in line] == [
        "player 40",
        "player 39",
        "player 38",
    ]


def test_a_named_edge_and_fractions_are_shown():
    game = tngasp.load(INSTANCES / "pigou.toml")
    text = check_text(game, tngasp.check(game, [[("s", 0), ("t", 1, "wide")]] * game.size, explain=True), True)
    assert "gains if it goes from s to t by narrow at date 1" in text and "it pays 0.01 by s -> t @1 by narrow" in text
