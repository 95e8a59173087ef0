import heapq
import json
import random
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path

import pytest

from tests.small_games import play_of, seeds, wider_game
from tngasp.errors import InputError, LimitError
from tngasp.model.game import Game
from tngasp.model.play import arrival, outcome_of, place, route_of
from tngasp.views.normal_form import NormalForm

CASES = Path(__file__).parents[3] / "shared/cases"


def table(game):
    form = NormalForm(game)
    profiles = [profile[::-1] for profile in product(*reversed(form.routes))]
    return dict(zip(profiles, map(tuple, form.costs()), strict=True))


def pure_equilibria(costs):
    least = {}
    for profile, paid in costs.items():
        for k, cost in enumerate(paid):
            others = (k, profile[:k] + profile[k + 1 :])
            least[others] = min(least.get(others, cost), cost)
    return {
        profile: paid
        for profile, paid in costs.items()
        if all(cost == least[k, profile[:k] + profile[k + 1 :]] for k, cost in enumerate(paid))
    }


def best_response(game, routes, player):
    """The least cost over routes of any length, straight from the definition."""
    others = [(route, trip[1]) for k, (route, trip) in enumerate(zip(routes, game.trips)) if k != player]
    queue, seen = [(0, 0, game.trips[player][0])], set()
    while True:
        cost, date, vertex = heapq.heappop(queue)
        if vertex == game.trips[player][1]:
            return cost
        if (date, vertex) not in seen:
            seen.add((date, vertex))
            load = 1 + sum(place(r, date) == vertex and (game.on_arrival == "stay" or vertex != t) for r, t in others)
            for head in game.moves(vertex, date):
                heapq.heappush(queue, (cost + game.vertices[vertex](load), date + 1, head))


def is_blind_equilibrium(game, routes):
    costs = outcome_of(game, [(1, route) for route in routes]).costs
    return all(cost == best_response(game, routes, k) for k, cost in enumerate(costs))


def random_games(seed, on_arrival):
    rng = random.Random(seed)
    guards = [None, None, None, 1, "[1,2]", "[2,inf)", "[1] [3]"]
    while True:
        weights = {vertex: rng.choice([1, 2, "x", "2x", [1, 3], [2, 2, 5]]) for vertex in "abcd"}
        edges = [(*rng.sample("abcd", 2), rng.choice(guards)) for _ in range(6)]
        game = Game(weights, edges, [rng.choices("abcd", k=2) for _ in range(rng.randint(2, 3))], on_arrival)
        if all(target in game.earliest(source) for source, target in game.trips):
            yield game


@pytest.mark.parametrize("on_arrival", ["stay", "leave"])
def test_the_table_adds_no_equilibrium_and_loses_none(on_arrival):
    def walk(game, source, target):
        steps = [source]
        while len(steps) < 7 and (on_arrival == "stay" or steps[-1] != target):
            steps.append(rng.choice(game.moves(steps[-1], len(steps) - 1)))
        return route_of(steps)

    rng, games, met = random.Random(15), random_games(16, on_arrival), 0
    for _ in range(60):
        game = next(games)
        try:
            if prod(map(len, NormalForm(game).routes)) > 1000:
                continue
        except LimitError:
            continue
        costs = table(game)
        equilibria = pure_equilibria(costs)
        for routes in rng.sample(list(costs), min(len(costs), 20)) + list(equilibria)[:20]:
            assert costs[routes] == outcome_of(game, [(1, route) for route in routes]).costs
            assert (routes in equilibria) == is_blind_equilibrium(game, routes)
        walks = [[r for r in (walk(game, s, t) for _ in range(30)) if arrival(r, t) is not None] for s, t in game.trips]
        for routes in zip(*walks):
            if is_blind_equilibrium(game, routes):
                met += 1
                assert outcome_of(game, [(1, route) for route in routes]).costs in equilibria.values()
    assert met > 50


def test_wider_games_have_the_blind_equilibria_of_the_exhaustive_solver():
    compared = 0
    for truth, game in map(wider_game, seeds(80)):
        try:
            if prod(map(len, NormalForm(game).routes)) > 600:
                continue
        except LimitError:
            continue
        costs = table(game)
        equilibria, compared = pure_equilibria(costs), compared + 1
        assert set(equilibria.values()) == set(truth.profiles(blind=True))
        for routes in list(costs)[:: len(costs) // 10 + 1]:
            outcome = outcome_of(game, [(1, route) for route in routes])
            assert costs[routes] == outcome.costs
            assert (routes in equilibria) == truth.is_blind_nash(play_of(truth, outcome))
    assert compared > len(seeds(80)) // 2


def test_an_arrived_player_can_get_in_the_way_or_keep_out_of_it():
    edges = [("bay", "square"), ("square", "bay"), ("park", "square", 1), ("square", "school", 2)]
    game = Game({"bay": 1, "park": 1, "square": [1, 6], "school": 1}, edges, [("bay", "bay"), ("park", "school")])
    assert set(pure_equilibria(table(game)).values()) == {(0, 2), (0, 7)}
    assert set(pure_equilibria(table(game.replace(on_arrival="leave"))).values()) == {(0, 2)}


@pytest.mark.skipif(not CASES.exists(), reason="the solved cases are not there")
@pytest.mark.parametrize("name", ["small", "wider"])
def test_the_solved_cases(name):
    lines = (CASES / f"{name}.jsonl").read_text("utf-8").splitlines()
    cases = [case for case in map(json.loads, lines) if "blind_profiles" in case]
    assert cases
    for case in cases:
        found = set(pure_equilibria(table(Game.from_json(case["game"]))).values())
        assert found == {tuple(map(Fraction, costs)) for costs in case["blind_profiles"]}, case["id"]


def test_many_players_with_one_route_are_one_profile():
    game = Game({"a": "x", "b": 1}, [("a", "b", 1)], [("a", "b", 5000)])
    assert list(NormalForm(game).costs()) == [[5000] * 5000]


@pytest.mark.parametrize(
    ("weight", "guard", "players", "limit"),
    [
        ("x", "[1,2]", 10**6, "more payoffs .* than the limit of 1,000,000"),
        ([1, 600], None, 2, "over the limit of 50,000,000 ticks"),
        (1, 10**6, 1, "the limit of 500,000 steps"),
    ],
)
def test_a_table_too_large_is_refused_before_it_is_listed(weight, guard, players, limit):
    game = Game({"a": weight, "b": 1}, [("a", "b", guard)], [("a", "b", players)], "leave")
    with pytest.raises(LimitError, match=f"the normal form is too large: .*{limit}.* --all --blind"):
        NormalForm(game)


def test_an_unreachable_target_is_an_error():
    with pytest.raises(InputError, match="cannot reach its target"):
        NormalForm(Game({"a": 1, "b": 1}, [], [("a", "b")]))
