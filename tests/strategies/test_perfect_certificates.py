"""Certificates of subgame perfection: each true one is verified, and no damage makes a false one hold."""

import json
import random
import subprocess
import sys
from copy import deepcopy
from itertools import islice

import pytest

import tngasp
from tests.methods.test_perfect import trap
from tests.small_games import routes_of, seeds
from tests.tense_games import finite_game, tense_game
from tngasp.files.certificates import certificate_text
from tngasp.model.play import outcome_of


def stored(outcome):
    return json.loads(certificate_text(tngasp.certify(outcome, perfect=True).profile._certificate))


@pytest.fixture(scope="module")
def figure():
    game = tngasp.generate("figure-2")
    return game, stored(tngasp.nash(game, perfect=True).outcome)


@pytest.mark.parametrize("seed", seeds(36))
def test_a_certificate_holds_for_the_perfect_plays_and_no_other(seed):
    tree, game = tense_game(seed)
    if outcome := tngasp.nash(game, "worst", perfect=True).outcome:
        result = tngasp.verify(game, data := stored(outcome))
        assert (result.holds, result.perfect, result.outcome.costs) == (True, True, outcome.costs)
        for play in islice(tree.truth.equilibria(), 3):
            other = outcome_of(game, [(1, route) for route in routes_of(play)]).to_json()
            assert tngasp.verify(game, data | {"outcome": other}).holds == tree.is_perfect(play)


@pytest.mark.parametrize("seed", seeds(4))
def test_no_damage_makes_an_empty_threat_pass(seed):
    (tree, game), dice = finite_game(2 * seed), random.Random(seed)
    empty = next(play for play in tree.truth.equilibria() if not tree.is_perfect(play))
    if outcome := tngasp.nash(game, perfect=True).outcome:
        data = stored(outcome) | {"outcome": outcome_of(game, [(1, route) for route in routes_of(empty)]).to_json()}
        for _ in range(25):
            damaged = deepcopy(data)
            damaged["nodes"].append(node := deepcopy(dice.choice(data["nodes"])))
            node[2][dice.randrange(len(node[2]))] += dice.choice([-1, 1, 9])
            node[1] = dice.choice([node[1], dice.randrange(len(data["nodes"]) + 1)])
            assert tngasp.verify(game, damaged).holds is False


def test_a_subgame_may_not_be_left_out(figure):
    game, data = figure
    result = tngasp.verify(game, data | {"nodes": data["nodes"][:-1]})
    assert (result.holds, result.perfect) == (False, False)
    assert result.reason.startswith("it has no play from date ")


def test_a_threat_that_hurts_its_maker_is_refused():
    """The added node has a player dawdle, which would make any punishment dearer."""
    game = tngasp.Game({"s": 1, "t": 1}, [("s", "t")], [("s", "t")])
    data = stored(tngasp.nash(game, perfect=True).outcome)
    assert data["nodes"] == [[0, None, [0, 1, 1, 0]]]
    reason = tngasp.verify(game, data | {"nodes": [*data["nodes"], [0, 0, [0, 0, 1, 1]]]}).reason
    assert reason == 'node 1: a player of player 1\'s kind gains 1 by a step from "s" at date 0'
    assert "an earlier node" in tngasp.verify(game, data | {"nodes": [[0, 0, [0, 0, 1, 1]], *data["nodes"]]}).reason


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("nodes", [[0, None]], "node 0: expected [date, follower, moves]"),
        ("nodes", [[0, None, [0, 0, 1]]], "standing, step, count, rest"),
        ("standings", [{"player": 1, "at": "src", "pays": 1}], 'standing 0: "pays" must be true or false'),
    ],
)
def test_a_misshapen_file_is_bad_input(figure, key, value, words):
    with pytest.raises(tngasp.InputError) as caught:
        tngasp.verify(figure[0], figure[1] | {key: value})
    assert words in str(caught.value)


def test_the_order_of_the_edges_does_not_matter(figure):
    game, data = figure
    assert tngasp.verify(game.replace(edges=game.edges[::-1]), data).holds


def test_a_long_wait_takes_no_nodes():
    edges = [("s", "a", "[9000]"), ("s", "b", "[9000,9001]"), ("a", "t"), ("b", "t")]
    game = tngasp.Game(
        {"s": "x", "a": "2x", "b": 3, "t": 1}, edges[:2] + [(*e, "[9002]") for e in edges[2:]], [("s", "t", 2)]
    )
    assert len(stored(tngasp.nash(game, perfect=True).outcome)["nodes"]) < 50


def test_other_plays_are_not_certified():
    with pytest.raises(tngasp.InputError, match="not the outcome of a subgame-perfect"):
        tngasp.certify(tngasp.nash(tngasp.generate("figure-2"), "best").outcome, perfect=True)
    with pytest.raises(tngasp.InputError, match="one of its subgames has none"):
        tngasp.certify(tngasp.nash(trap(1)).outcome, perfect=True)


def test_a_saved_profile_is_verified_without_the_engine(figure, tmp_path):
    (path := tmp_path / "perfect.json").write_text(json.dumps(figure[1]))
    assert tngasp.StrategyProfile.load(path).outcome.welfare == 40
    script = (
        f"import sys, tngasp; print(tngasp.verify(tngasp.generate('figure-2'), {str(path)!r}).perfect, *sys.modules)"
    )
    verdict, *loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert verdict == "True"
    assert not [name for name in loaded if name.startswith(("clingo", "tngasp.oracle", "tngasp.unfolded"))]
