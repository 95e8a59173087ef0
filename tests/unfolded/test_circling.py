"""A play in which someone circles for ever is followed only until it repeats."""

import random
from fractions import Fraction
from pathlib import Path

import tngasp
from tests.methods.test_blind_bound import random_walk
from tests.small_games import seeds
from tngasp import Edge, Game, Trip
from tngasp.limits import NEVER
from tngasp.unfolded.network import Network
from tngasp.unfolded.play import Play


def roundabouts(dice):
    """One player has arrived, and must circle. The other can wait almost for free, and let it pass."""
    ring = [f"r{k}" for k in range(dice.randint(2, 4))]
    edges = [Edge(u, v, weight="9x", duration=dice.randint(1, 3)) for u, v in zip(ring, [*ring[1:], ring[0]])]
    edges += [Edge("home", ring[0]), Edge("s", dice.choice(ring)), Edge(dice.choice(ring), "t")]
    vertices = {"home": 1, "s": Fraction(1, 20), "t": 1} | dict.fromkeys(ring, "9x")
    return Game(vertices, edges, [Trip("home", "home"), Trip("s", "t")], "stay", junctions=ring)


def test_best_responses_are_those_of_the_whole_play():
    cut_short = 0
    for seed in (games := seeds(60, at_least=20)):
        dice = random.Random(seed)
        network, whole = Network(game := roundabouts(dice)), Network(game)
        whole.idle_period = NEVER
        onto_the_ring = network.open(0, network.index["home"], 0)[1]
        walks = [(onto_the_ring,), random_walk(network, network.kinds[1], dice)]
        play, truth = Play(network, walks), Play(whole, walks)
        assert [play.unpunished(each) for each in play.temptations(1)] == [
            truth.unpunished(each) for each in truth.temptations(1)
        ]
        assert play.blind_escape(1) == truth.blind_escape(1)
        cut_short += play.end < truth.end
    assert cut_short > len(games) // 4


def test_a_tiny_weight_on_a_cycle_makes_a_game_no_harder():
    game = Path(__file__).with_name("tiny-weight.json")
    result = tngasp.nash(game, "all", work_limit=1)
    assert (result.proved, len(result.outcomes)) == (True, 26)
