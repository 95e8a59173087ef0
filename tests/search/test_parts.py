import random

import pytest

import tngasp
from tests.small_games import any_game, play_of, seeds
from tngasp.bounds.branching import Splitter
from tngasp.bounds.prices import Choice
from tngasp.bounds.relaxation import Relaxation
from tngasp.bounds.seeds import Draft
from tngasp.generators import generate
from tngasp.search.optimum import parts, search
from tngasp.search.optimum.relaxing import Relaxing
from tngasp.search.problem import Problem
from tngasp.search.solver import Unfinished


@pytest.fixture
def splits(monkeypatch):
    """Make clingo give up on every part that can be split, and weaken the seeds. The list grows with each split."""
    made, searched, split = [], parts.Parts._search, parts.Parts._split

    def impatient(self, pricing, limit, final):
        if not final:
            raise Unfinished
        return searched(self, pricing, limit, final)

    monkeypatch.setattr(parts.Parts, "_search", impatient)
    monkeypatch.setattr(parts.Parts, "_split", lambda *arguments: made.append(split(*arguments)) or made[-1])
    monkeypatch.setattr(Problem, "small", False)
    monkeypatch.setattr(Draft, "improve", lambda self, selfish: False)
    monkeypatch.setattr(Relaxation, "rounded", lambda self: {})
    monkeypatch.setattr(Relaxing, "shake", lambda *_: iter(()))
    monkeypatch.setattr(search, "FEW_POSITIONS", -1)
    return made


def test_any_splits_keep_the_optimum(splits, monkeypatch):
    dice = random.Random(0)

    def arbitrary(splitter):
        relaxation = splitter.relaxation
        kind = dice.choice([kind for kind in relaxation.network.kinds if len(kind.players) == 1])
        if len(relaxation.choices) < 3 and relaxation.flows[kind]:
            step, stage = dice.choice(list(relaxation.flows[kind]))
            return Choice(kind.number, relaxation.network.steps[step].resource, stage, True)
        return None

    monkeypatch.setattr(Splitter, "choose", arbitrary)
    for seed in seeds(200):
        truth, game = any_game(seed)
        if min(map(game.kinds.count, game.kinds)) == 1:
            assert sum(truth.costs(play_of(truth, tngasp.optimum(game).outcome))) == truth.optimum(), seed
    assert sum(len(halves) == 2 for halves in splits) > 10


def test_chosen_splits_agree_with_the_search_that_never_splits(splits, monkeypatch):
    games = [generate("grid", side=5, players=15, seed=seed) for seed in seeds(5)]
    found = [tngasp.optimum(game).outcome.welfare for game in games]
    assert sum(len(halves) == 2 for halves in splits) > 3
    monkeypatch.setattr(Relaxing, "relaxation", property(lambda _: None, lambda *_: None), raising=False)
    assert found == [tngasp.optimum(game).outcome.welfare for game in games]


def test_a_search_that_runs_out_of_conflicts_proves_nothing(monkeypatch):
    games = [generate("grid", side=5, players=15, seed=seed) for seed in range(3)]
    expected = [tngasp.optimum(game).outcome.welfare for game in games]
    monkeypatch.setattr(parts, "BRIEFLY", ("--solve-limit=0",))
    assert [tngasp.optimum(game).outcome.welfare for game in games] == expected
