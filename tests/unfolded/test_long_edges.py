"""Crossing an edge in one stride changes no answer."""

import random
from functools import lru_cache

import pytest

import tngasp
from tests.exhaustive import Exhaustive
from tests.methods.test_against_exhaustive import compare_lowval, compare_nash, compare_solve, profiles_of
from tests.methods.test_blind_bound import bounds_of
from tests.small_games import draw_wider, game_of, seeds
from tngasp import Edge, Game, Trip
from tngasp.unfolded.assignment import best_responses, low_welfare
from tngasp.unfolded.network import Network
from tngasp.unfolded.windows import window


@lru_cache(maxsize=64)
def long_game(seed):
    """Two players, who can use an edge of four ticks or more."""
    dice = random.Random(f"long {seed}")
    while True:
        t = draw_wider(dice, 2)
        roads = [road._replace(duration=dice.randint(4, 7)) if road.weight else road for road in t.roads]
        truth = Exhaustive(t.weights, t.guards, t.kinds, t.leave, roads, t.junctions, t.tolls)
        if truth.playable() and is_quick_and_uses_a_long_edge(Network(game := game_of(truth))):
            return truth, game


def is_quick_and_uses_a_long_edge(network):
    steps = [step for kind in network.kinds for step in network.solo(kind.errand).walk(kind.origin, 0)]
    for kind in network.kinds:
        slack = network.crowded(kind.errand).at(kind.origin, 0) - network.alone(kind)
        if window(network, network.solo(kind.errand), (kind.origin, 0), slack).end > 18:
            return False
    return any(network.steps[step].edge >= 0 and network.steps[step].tail >= len(network.names) for step in steps)


@pytest.fixture
def strides(monkeypatch):
    monkeypatch.setattr("tngasp.tuning.LONG_EDGE", 2)


def tables_and_plays(network):
    nodes = [(place, stage) for place in range(network.places) for stage in range(network.last + 3)]
    tables = [way(kind.errand) for kind in network.kinds for way in (network.solo, network.crowded)]
    plays = [search(network).flow.values() for search in (low_welfare, best_responses)]
    return [[table.at(*node) for node in nodes] for table in tables], list(map(list, plays))


@pytest.mark.parametrize("seed", seeds(60))
def test_distances_and_cheapest_ways_are_those_of_single_steps(seed, monkeypatch):
    game = long_game(seed)[1]
    by_steps = tables_and_plays(Network(game))
    monkeypatch.setattr("tngasp.tuning.LONG_EDGE", 2)
    network = Network(game)
    assert network.columns < network.places
    assert tables_and_plays(network) == by_steps


@pytest.mark.parametrize("options", [{}, {"methods": "branch-and-bound"}, {"plain": True}], ids=str)
@pytest.mark.parametrize("seed", seeds(25))
def test_equilibria(seed, options, strides):
    truth, game = long_game(seed)
    compare_solve(truth, game, options)
    compare_nash(truth, game, options, profiles_of(truth), blind=False)


@pytest.mark.parametrize("cells", [1 << 24, 0], ids=["linear bounds", "none"])
@pytest.mark.parametrize("seed", seeds(25))
def test_lowval_and_certificates(seed, cells, strides, monkeypatch):
    monkeypatch.setattr("tngasp.tuning.LINEAR_BOUND_CELLS", cells)
    truth, game = long_game(seed)
    compare_lowval(truth, game, random.Random(seed))
    assert tngasp.verify(game, tngasp.certify(tngasp.nash(game, "worst").outcome).profile).holds


@pytest.mark.parametrize("seed", seeds(25))
def test_the_blind_bound(seed, strides):
    truth, game = long_game(seed)
    assert max(map(sum, profiles_of(truth, True)), default=0) <= min(bounds_of(game, seed))


@pytest.mark.parametrize(("weight", "welfares"), [("1", (14_000, 14_000, 14_000)), ("x", (21_000, 21_000, 28_000))])
def test_two_players_on_an_edge_of_7000_ticks(weight, welfares):
    """With a weight of x, one waits until the other is through, or both pay 2 for each tick."""
    game = Game({"s": "x", "t": 1}, [Edge("s", "t", weight=weight, duration=7000)], [Trip("s", "t", 2)], "leave")
    result = tngasp.solve(game, work_limit=15)
    assert result.proved
    assert (result.optimum.welfare, result.best_nash.welfare, result.worst_nash.welfare) == welfares


def test_a_long_wait_beside_open_edges():
    """Until the last tick, one waits in s and one in a."""
    edges = [Edge("s", "a"), Edge("a", "s"), Edge("s", "t", "[7000]")]
    game = Game({"s": "x", "a": "2x", "t": 1}, edges, [Trip("s", "t", 2)], "leave")
    result = tngasp.optimum(game, work_limit=3)
    assert (result.proved, result.outcome.welfare) == (True, 4 + 3 * 6998 + 4)
