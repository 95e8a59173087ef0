"""The bound on the worst blind equilibrium, in every round and from any start, against the exhaustive solver."""

import random
from collections import Counter
from itertools import islice

import pytest

import tngasp
from tests.small_games import any_game, heavy_game, seeds
from tests.small_tolls import tolled_game
from tests.tense_games import finite_game
from tngasp.engine.store import Store
from tngasp.limits import NEVER
from tngasp.methods.blind_bound import dearest_charge, parts_that_fit
from tngasp.methods.blind_bound.bound import BlindBound
from tngasp.methods.blind_bound.descent import Descent
from tngasp.unfolded.network import Network

ROUNDS = 60


def random_walk(network, kind, dice):
    """A few steps at random, and then the cheapest way."""
    solo, place, walk = network.solo(kind.errand), kind.origin, []
    while place != kind.target and dice.random() < 0.7:
        steps = network.open(kind.layout, place, len(walk))
        walk.append(dice.choice([step for step in steps if solo.through(step, len(walk)) < NEVER]))
        place = network.steps[walk[-1]].head
    return (*walk, *solo.walk(place, len(walk)))


def bounds_of(game, seed):
    """Those of each round, from random routes, with as few parts and as short a horizon as may come."""
    network, dice = Network(game), random.Random(seed)
    flow = {kind: Counter(random_walk(network, kind, dice) for _ in kind.players) for kind in network.kinds}
    horizon = max(len(walk) for walks in flow.values() for walk in walks) + dice.choice([0, 1, 5])
    dearest = dearest_charge(network)
    parts = min(dice.choice([8, 100, NEVER]), parts_that_fit(network, horizon, dearest))
    descent, store = Descent(BlindBound(network, flow, horizon, parts), dearest), Store(network)
    return [network.cost(store.most_welfare(descent.round())) for _ in range(ROUNDS)]


def layers(seed):
    tree, game = finite_game(2 * seed + 1)
    return tree.truth, game


@pytest.mark.parametrize("draw", [any_game, layers])
def test_every_round_bounds_every_blind_equilibrium_and_many_come_close(draw):
    close, games = 0, seeds(150, at_least=20)
    for seed in games:
        truth, game = draw(seed)
        worst = max(map(sum, truth.profiles(blind=True)), default=0)
        least = min(bounds_of(game, seed))
        assert worst <= least, seed
        close += least <= 1.1 * worst
    assert close > len(games) // 5


@pytest.mark.parametrize("seed", seeds(60))
def test_refunded_tolls_and_subsidies(seed):
    truth, game = tolled_game(seed)
    welfares = map(truth.welfare, islice(truth.equilibria(True, every=True), 2000))
    assert max(welfares, default=0) <= min(bounds_of(game.replace(refund_tolls=True), seed))


@pytest.mark.parametrize("seed", seeds(40))
def test_weights_that_the_board_cuts_off(seed):
    truth, game = heavy_game(seed)
    if max(truth.lowval(player, truth.start, 0) for player in truth.players) < 1000:
        assert max(map(sum, truth.profiles(blind=True)), default=0) <= min(bounds_of(game, seed))


def test_a_crowd_on_many_trips_is_bounded_closely():
    game = tngasp.generate("timetable", seed=1, stops=8, players=100)
    result = tngasp.nash(game, "worst", blind=True, methods=["best-response", "blind-bound"], gap="25%", work_limit=2)
    assert result.status == "bounded"
    assert tngasp.check(game, result.outcome).blind_nash
