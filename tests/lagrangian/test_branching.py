"""Branch and price, against the exhaustive solver."""

import random
from collections import Counter
from itertools import accumulate
from pathlib import Path

import pytest

import tngasp
from tests.exhaustive import Exhaustive
from tests.small_games import any_game, game_of, play_of, seeds
from tngasp.engine.store import Store
from tngasp.lagrangian.branching import Branching
from tngasp.unfolded.network import Network


def stepped_game(seed):
    """Weights that leap and then level off."""
    dice, (t, _) = random.Random(seed), any_game(seed, 4)

    def stepped(table):
        return table and list(accumulate([table[0], *(dice.choice([0, 0, 9, 20]) for _ in table[1:])]))

    weights = {vertex: stepped(table) for vertex, table in t.weights.items()}
    roads = [road._replace(weight=stepped(road.weight)) for road in t.roads]
    truth = Exhaustive(weights, t.guards, t.kinds, t.leave, roads, t.junctions, t.tolls)
    return truth, game_of(truth)


def finished(search):
    try:
        while True:
            next(search)
    except StopIteration as stop:
        return stop.value


def solved_master(network):
    master = Store(network).master
    list(master.rounds)
    return master


def test_the_bound_after_every_split_holds_the_optimum_and_some_rise_to_it():
    closed = 0
    for seed in seeds(80, at_least=80):
        truth, game = stepped_game(seed)
        network = Network(game)
        master, optimum = solved_master(network), network.units(truth.optimum())
        branching = Branching(master, lambda: optimum + seed % 3 - 1)  # noqa: B023
        while branching.can_gain:
            finished(branching.step())
            assert master.best.lower <= branching.lower <= optimum, seed
        closed += master.best.lower < branching.lower == optimum
    assert closed >= 3


@pytest.mark.parametrize("seed", seeds(40))
def test_a_part_s_bound_holds_for_a_play_in_it(seed):
    """The part pins every slot that the relaxation knows near to the play's payers."""
    (truth, game), dice = stepped_game(seed), random.Random(seed)
    network, outcome = Network(game), tngasp.nash(game, "worst").outcome
    walks = [walk[: network.arrival(kind, walk)] for kind, walk in zip(network.kind_of, network.walks(outcome))]
    payers = Counter((network.steps[step].resource, stage) for walk in walks for stage, step in enumerate(walk))
    master = solved_master(network)
    ranges = {slot: range(max(0, payers[slot] - dice.randint(0, 1)), payers[slot] + 1) for slot in master.mixes}
    welfare = network.units(sum(truth.costs(play_of(truth, outcome))))
    assert finished(master.bound_within(ranges, welfare)) <= welfare


def test_sixteen_players_on_weights_that_level_off():
    game = tngasp.load(Path(__file__).with_name("non-convex.json"))
    result = tngasp.optimum(game, work_limit=1, methods="column-generation")
    assert (result.proved, result.outcome.welfare) == (True, 1244)
