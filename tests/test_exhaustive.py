"""The exhaustive solver and the drawn games, on which every other comparison rests."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

from tests.small_games import seeds, truth_of, wider_game
from tngasp import Game

CASES = Path(__file__).parents[2] / "shared" / "cases" / "wider.jsonl"


@pytest.mark.skipif(not CASES.exists(), reason="the solved cases are not on this machine")
def test_it_agrees_with_wider_cases_solved_elsewhere():
    cases = [json.loads(line) for line in CASES.read_text().splitlines()]
    for case in cases[:: max(1, 8 // len(seeds(1)))]:
        truth = truth_of(Game.from_json(case["game"]))
        assert truth.playable(), case["id"]
        assert truth.optimum() == Fraction(case["optimum"]), case["id"]
        values = [truth.lowval(i, truth.start, 0) for i in truth.players]
        assert values == list(map(Fraction, case["lowval_at_start"])), case["id"]
        for blind, key in enumerate(("nash_profiles", "blind_profiles")):
            if case.get(key) is not None:
                assert truth.profiles(blind) == {tuple(map(Fraction, costs)) for costs in case[key]}, case["id"]


@pytest.mark.parametrize("seed", seeds(25))
def test_listing_equilibria_agrees_with_judging_each_play(seed):
    truth, _ = wider_game(seed, 2)
    for blind, judge in enumerate((truth.is_nash, truth.is_blind_nash)):
        assert all(map(judge, truth.equilibria(blind)))
        assert {truth.costs(play) for play in truth.plays(4) if judge(play)} <= truth.profiles(blind)


def test_the_wider_games_mix_every_feature_under_both_rules():
    found = Counter()
    for _, game in map(wider_game, range(100)):
        features = {
            "durations": any(edge.duration > 1 for edge in game.edges),
            "parallel edges": len(game.between) < len(game.edges),
            "classes": any(edge.only for edge in game.edges),
            "junctions": game.junctions,
            "starts": any(kind.start for kind in game.kinds),
            "penalties": any(kind.early and kind.late for kind in game.kinds),
            "free ticks": any(not weight(1) for weight in game.weights.values()),
            "fractions": game.scale > 1,
            "tolls": game.tolls,
        }
        found.update((name, game.on_arrival) for name, present in features.items() if present)
    assert len(found) == 2 * len(features)
    assert min(found.values()) >= 5
