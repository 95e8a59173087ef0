"""Every query, compared with the exhaustive solver on generated games. tests/small_games.py says how to run more."""

import json
import operator
import random
from fractions import Fraction
from functools import lru_cache
from math import inf
from pathlib import Path

import pytest

import tngasp
from tests.exhaustive import put
from tests.small_games import any_game, play_of, routes_of, seeds, small_game, truth_of

CASES = Path(__file__).parents[3] / "shared" / "cases" / "small.jsonl"
RELATIONS = {
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


OPTIONS = {
    "default": {},
    "plain": {"plain": True},
    "no branching": {"without": ["branch-and-bound", "best-response"]},
    "branching": {"methods": "branch-and-bound"},
}


@pytest.fixture(params=OPTIONS)
def options(request):
    """A small game is mostly solved by the first method to get a turn. So each exact one is also run on its own."""
    return OPTIONS[request.param]


@lru_cache(maxsize=64)
def profiles_of(truth, blind=False):
    return truth.profiles(blind)


def costs_of(truth, outcome, blind=False):
    """The costs of an outcome that must be an equilibrium's."""
    play = play_of(truth, outcome)
    assert truth.is_blind_nash(play) if blind else truth.is_nash(play)
    return outcome.costs


def encloses(bounds, value):
    return (bounds.lower or 0) <= value <= (inf if bounds.upper is None else bounds.upper)


def price_of(welfare, optimum):
    return Fraction(welfare) / optimum if optimum else inf if welfare else Fraction(1)


def compare_solve(truth, game, options):
    optimum, welfares = truth.optimum(), sorted(map(sum, profiles_of(truth)))
    seen = []
    result = tngasp.solve(game, progress=lambda so_far, _: seen.append(so_far.bounds), **options)
    assert result.proved
    values = {"optimum": optimum, "best_nash": welfares[0], "worst_nash": welfares[-1]}
    values |= {
        "price_of_stability": price_of(welfares[0], optimum),
        "price_of_anarchy": price_of(welfares[-1], optimum),
    }
    for key, value in values.items():
        for bounds in (getattr(each, key) for each in seen):
            assert encloses(bounds, value), key
    assert sum(truth.costs(play_of(truth, result.optimum))) == optimum
    assert sum(costs_of(truth, result.best_nash)) == welfares[0]
    assert sum(costs_of(truth, result.worst_nash)) == welfares[-1]
    assert result.price_of_stability == price_of(welfares[0], optimum)
    assert result.price_of_anarchy == price_of(welfares[-1], optimum)


def compare_nash(truth, game, options, profiles, blind, where=(), named=()):
    def renamed(costs):
        return sorted((str(k), i if i in named else -1, cost) for i, (k, cost) in enumerate(zip(truth.kinds, costs)))

    for goal in ("any", "best", "worst", "all"):
        result = tngasp.nash(game, goal, blind, where, **options)
        found = [costs_of(truth, outcome, blind) for outcome in result.outcomes]
        assert set(found) <= profiles, goal
        if not result.proved and blind and not truth.leave and options == OPTIONS["branching"]:
            # Its plays end with the last arrival, so it can only bound those that go on.
            extreme = [(min if goal == "best" else max)(map(sum, profiles))] if profiles else []
            assert all(encloses(result.bounds, value) for value in extreme), goal
            continue
        assert result.proved, goal
        assert bool(found) == bool(profiles) == bool(result.outcome), goal
        if goal == "all":
            assert sorted(map(renamed, found)) == sorted(map(list, {tuple(renamed(costs)) for costs in profiles}))
        elif profiles and goal != "any":
            assert result.outcome.welfare == (min if goal == "best" else max)(map(sum, profiles)), goal


def compare_lowval(truth, game, dice):
    for player in truth.players:
        assert tngasp.lowval(game, player + 1).value == truth.lowval(player, truth.start, 0)
    for _ in range(8):
        player, date = dice.choice(truth.players), dice.randint(0, truth.steady + 2)
        position = tuple(dice.choice(list(truth.weights)) for _ in truth.players)
        result = tngasp.lowval(game, player + 1, position, date)
        position = tuple(truth.start[i] if date < truth.kinds[i].start else position[i] for i in truth.players)
        assert result.proved
        value = inf if result.value is None else result.value
        assert value == truth.lowval(player, position, date), (player, position, date)


@pytest.mark.parametrize("seed", seeds(60))
def test_solve(seed, options):
    compare_solve(*any_game(seed), options)


@pytest.mark.parametrize("seed", seeds(8))
def test_optimum_of_four_players(seed, options):
    truth, game = any_game(seed, 4)
    result = tngasp.optimum(game, **options)
    assert result.proved
    assert sum(truth.costs(play_of(truth, result.outcome))) == truth.optimum()


@pytest.mark.parametrize("blind", [False, True])
@pytest.mark.parametrize("seed", seeds(25))
def test_nash(seed, blind, options):
    truth, game = any_game(seed)
    compare_nash(truth, game, options, profiles_of(truth, blind), blind)


@pytest.mark.parametrize("seed", seeds(25))
def test_where(seed, options):
    truth, game = any_game(seed)
    dice = random.Random(seed)
    blind = dice.random() < 0.25
    profiles, where, named = profiles_of(truth, blind), [], set()
    samples = sorted(profiles_of(truth))
    for _ in range(dice.choice([1, 1, 2])):
        factors = {i: dice.choice([1, 1, 2, -1, Fraction(1, 2)]) for i in truth.players if dice.random() < 0.5}
        shared = dice.choice([0, 0, 0, 1, -2]) if factors else 1

        def total(costs, factors=factors, shared=shared):
            return shared * sum(costs) + sum(factor * costs[i] for i, factor in factors.items())

        relation, bound = dice.choice(list(RELATIONS)), total(dice.choice(samples)) + dice.choice([0, 0, 0, 1, -1])
        terms = [f"{factor}*c{i + 1}" for i, factor in factors.items()] + [f"{shared}*welfare"] * bool(shared)
        where.append(f"{' + '.join(terms)} {relation} {bound}")
        profiles = {costs for costs in profiles if RELATIONS[relation](total(costs), bound)}
        named |= factors.keys()
    compare_nash(truth, game, options, profiles, blind, where, named)


@pytest.mark.parametrize("seed", seeds(15))
def test_thresholds(seed, options):
    truth, game = any_game(seed)
    optimum, welfares = truth.optimum(), sorted(map(sum, profiles_of(truth)))
    for shift in (-5, -1, 0, 5):
        result = tngasp.optimum(game, optimum + shift, **options)
        assert (result.proved, result.holds) == (True, shift >= 0)
        assert result.bounds.lower <= optimum <= (inf if result.bounds.upper is None else result.bounds.upper)
        assert shift < 0 or sum(truth.costs(play_of(truth, result.outcome))) <= optimum + shift
    for kind, welfare in (("stability", welfares[0]), ("anarchy", welfares[-1])):
        price = price_of(welfare, optimum)
        for shift in (Fraction(-1, 1000), 0, Fraction(1, 3)) if price < inf else ():
            result = tngasp.price(game, kind, price + shift, **options)
            assert (result.proved, result.holds) == (True, shift >= 0), (kind, shift)
            assert result.price in (None, price)
            assert result.bounds.lower <= price <= (result.bounds.upper or inf)


@pytest.mark.parametrize("seed", seeds(60))
def test_lowval(seed):
    compare_lowval(*any_game(seed), random.Random(seed))


@pytest.mark.parametrize("seed", seeds(60))
def test_check(seed):
    truth, game = small_game(seed)
    dice = random.Random(seed)
    stable = [*truth.equilibria(), *truth.equilibria(blind=True)]
    for play in dice.choices(stable, k=12):
        if dice.random() < 0.6:
            play = _wander(truth, play[: dice.randint(1, len(play))], dice)
        result = tngasp.check(game, routes_of(play))
        assert result.proved
        play_of(truth, result.outcome)
        assert (result.nash, result.blind_nash) == (truth.is_nash(play), truth.is_blind_nash(play)), play
        assert (result.deviation is None) == result.nash
        if move := result.deviation:
            player, play = move.player - 1, play + (play[-1],) * move.date
            assert move.at == play[move.date - 1][player]
            assert move.to in truth.steps(player, move.at, move.date - 1)
            paid = sum(truth.rate(player, position) for position in play[: move.date])
            paid += truth.lowval(player, put(play[move.date], player, move.to), move.date)
            assert paid <= move.deviation_cost < truth.costs(play)[player]


def _wander(truth, play, dice):
    """Go on from the start of a play by random moves that mostly let everyone arrive."""
    while len(play) < truth.steady + 8 and (inf in truth.costs(play) or dice.random() < 0.3):
        date = len(play) - 1
        options = list(truth.successors(play[-1], date))
        safe = [after for after in options if all(truth.lowval(i, after, date + 1) < inf for i in truth.players)]
        play += (dice.choice(safe if safe and dice.random() < 0.97 else options),)
    return play


@pytest.mark.parametrize("gap", ["5%", "40%"])
@pytest.mark.parametrize("seed", seeds(15))
def test_a_gap_stops_with_an_outcome_and_true_bounds(seed, gap, options):
    truth, game = any_game(seed)
    welfares, result = sorted(map(sum, profiles_of(truth))), tngasp.solve(game, gap=gap, **options)
    assert result.status in ("proved", "bounded")
    for key, value in (("optimum", truth.optimum()), ("best_nash", welfares[0]), ("worst_nash", welfares[-1])):
        bounds = getattr(result.bounds, key)
        assert bounds.lower <= value <= bounds.upper <= (1 + Fraction(gap[:-1]) / 100) * bounds.lower
        assert getattr(result, key).welfare == (bounds.lower if key == "worst_nash" else bounds.upper)
    assert costs_of(truth, result.best_nash) and costs_of(truth, result.worst_nash)


@pytest.mark.skipif(not CASES.exists(), reason="the solved cases are not on this machine")
def test_the_exhaustive_solver_agrees_with_cases_solved_elsewhere():
    cases = [json.loads(line) for line in CASES.read_text().splitlines()]
    for case in cases[:: max(1, 144 // (1 + len(seeds(11))))]:
        truth = truth_of(tngasp.Game.from_json(case["game"]))
        assert truth.optimum() == case["optimum"], case["id"]
        assert truth.profiles() == set(map(tuple, case["nash_profiles"])), case["id"]
        if case.get("blind_profiles") is not None:
            assert truth.profiles(blind=True) == set(map(tuple, case["blind_profiles"])), case["id"]
