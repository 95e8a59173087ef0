import io
from fractions import Fraction
from itertools import permutations
from urllib.parse import unquote

import pytest

import tngasp
from tests.views.samples import pigou
from tngasp.bundled import INSTANCES
from tngasp.model.game import Game
from tngasp.views.nfg import to_nfg


def read(game):
    return pytest.importorskip("pygambit").read_nfg(io.BytesIO(to_nfg(game).encode()))


def gambit_profiles(game):
    form = read(game)
    found = pytest.importorskip("pygambit").nash.enumpure_solve(form).equilibria
    return {tuple(-Fraction(profile.payoff(player)) for player in form.players) for profile in found}


def test_payoffs_are_negated_costs_and_the_first_player_changes_fastest():
    edges = [("a", "c", "[1,2]"), ("b", "a", 1)]
    game = Game({"a": [1, 5], "b": 1, "c": 1}, edges, [("a", "c"), ("b", "c"), ("c", "c")], "leave", "Three")
    assert to_nfg(game).splitlines() == [
        'NFG 1 R "Three" { "Player 1" "Player 2" "Player 3" }',
        "{",
        '{ "a@0, c@1" "a@0, c@2" }',
        '{ "b@0, a@1, c@2" }',
        '{ "c@0" }',
        "}",
        '"Strategies are routes, written as vertex@date. Payoffs are negated costs."',
        "",
        "-1 -2 0",
        "-6 -6 0",
    ]


def test_gambit_finds_the_blind_equilibria_of_the_paper():
    assert gambit_profiles(tngasp.load(INSTANCES / "figure-1.toml")) == {(25, 25)}
    assert gambit_profiles(tngasp.load(INSTANCES / "figure-2.toml")) == {(13, 13, 14), (13, 14, 13), (14, 13, 13)}


@pytest.mark.parametrize("on_arrival", ["stay", "leave"])
@pytest.mark.parametrize("name", ["figure-1", "figure-2", "braess", "in-the-way", "unstable-optimum"])
def test_gambit_and_the_solver_find_the_same_blind_equilibria(name, on_arrival):
    def renamed(profiles):
        return {tuple(sorted(zip(game.trips, costs))) for costs in profiles}

    game = tngasp.load(INSTANCES / f"{name}.toml").replace(on_arrival=on_arrival)
    expected = renamed(gambit_profiles(game))
    result = tngasp.nash(game, goal="all", blind=True)
    assert result.proved
    assert renamed(outcome.costs for outcome in result.outcomes) == expected != set()


def test_gambit_reads_any_name():
    names = ['say "hi"', "back\\", " two  spaces ", "Zürich 東京", "a\nb", "a@1, b", "%41", "{ }", ""]
    game = Game(dict.fromkeys([*names, "t"], 1), [(name, "t") for name in names], [(name, "t") for name in names])
    form = read(game.replace(name='"Zürich\\'))
    assert unquote(form.title) == '"Zürich\\'
    assert [unquote(strategy.label) for strategy in form.strategies] == [f"{name}@0, t@1" for name in names]


def test_gambit_reads_large_costs_exactly():
    assert gambit_profiles(Game({"a": 10**18 - 1, "b": 1}, [("a", "b", 30)], [("a", "b")])) == {(30 * 10**18 - 30,)}


def test_gambit_reads_fractions_and_tells_parallel_edges_apart():
    game = pigou(3)
    assert to_nfg(game).splitlines()[2] == '{ "s@0, t@1 (narrow)" "s@0, t@1 (wide)" }'
    two_thirds = Fraction(2, 3)
    assert gambit_profiles(game) == {(1, 1, 1), *permutations((1, two_thirds, two_thirds))}
