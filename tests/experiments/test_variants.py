from functools import partial

from tngasp import Game
from tngasp.experiments import variants
from tngasp.generators.dice import Dice

ROADS = Game(
    {"s": {"weight": "x/2", "wait": False}, "t": 0},
    [
        {"from": "s", "to": "t", "name": "wide", "weight": "3/2", "guard": "[1,4]"},
        {"from": "s", "to": "t", "name": "narrow", "weight": "x/3", "duration": 2},
    ],
    [("s", "t", 3)],
)


def test_a_climb_changes_fractional_weights_on_edges_and_keeps_the_edges():
    step = partial(variants.mutated, dice=Dice(0, "test"), ceiling=30, rewire=False)
    games = [variants.taken(step, ROADS) for _ in range(100)]
    assert {tuple((edge.name, edge.duration) for edge in game.edges) for game in games} == {
        (("wide", 1), ("narrow", 2))
    }
    assert len({game.edges[1].weight for game in games}) > 3


def test_shrinking_tells_parallel_edges_apart():
    assert [[edge.name for edge in step(ROADS).edges] for step in variants.removals(ROADS)] == [["narrow"], ["wide"]]
    simpler = [step(ROADS) for step in variants.simplifications(ROADS)]
    assert {game.edges[1] for game in simpler} == {ROADS.edges[1]} and len({game.edges[0] for game in simpler}) > 1
