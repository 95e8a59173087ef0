"""Annealing, shaking and the ascent get no turn on a small game, so they are run alone here."""

from itertools import islice

import pytest

from tests.small_games import any_game, play_of, seeds
from tngasp.queries.welfares import equilibria_of
from tngasp.rules.user import Rules
from tngasp.search.equilibria import climbing
from tngasp.search.findings import GREATEST, LEAST, Findings
from tngasp.search.optimum import relaxing
from tngasp.search.problem import Problem
from tngasp.unfolded.network import Network


@pytest.fixture(autouse=True)
def short_turns(monkeypatch):
    for module in (climbing, relaxing):
        monkeypatch.setattr(module, "SLICE", 100_000)


@pytest.mark.parametrize("sign", [GREATEST, LEAST])
def test_a_climb_offers_only_equilibria(sign):
    offered = 0
    for seed in seeds(40):
        truth, game = any_game(seed)
        equilibria, found = equilibria_of(Problem(Network(game), Rules())), Findings(game.scale, sign)
        if any(walks := list(equilibria._draft.walks)):
            list(islice(climbing.Climbing(equilibria.wanted, found, walks).search(), 6))
        if found.outcome:
            offered += 1
            assert truth.is_nash(play_of(truth, found.outcome)), seed
    assert offered > len(seeds(40)) // 2


@pytest.mark.parametrize("seed", seeds(30))
def test_shaken_seeds_and_an_ascent_enclose_the_optimum(seed):
    truth, game = any_game(seed)
    search, found = relaxing.Relaxing(Problem(network := Network(game), Rules())), Findings(game.scale)
    search.seed(found)
    list(islice(search.shake(found), 4))
    list(islice(search._ascend(found, network.walks(found.outcome)), relaxing.ASCENT))
    assert found.bounds.lower <= truth.optimum() <= sum(truth.costs(play_of(truth, found.outcome)))
