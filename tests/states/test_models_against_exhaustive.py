"""Every query under a model, against a solver that has the model in Python."""

from math import inf

import pytest

import tngasp
from tests.small_games import any_game, seeds
from tests.small_models import modelled_game
from tngasp.methods.best_first.search import EVER_DEARER

KEYS = ("optimum", "best_nash", "worst_nash")


def drawn(seed):
    """One game in five has three players. A model may make a cycle free, which is refused."""
    truth, game = modelled_game(seed, 3 if seed % 5 == 0 else 2)
    try:
        tngasp.lowval(game, 1, model=truth.text)
    except tngasp.InputError as error:
        assert "for ever at no cost" in str(error)
        pytest.skip("a free cycle")
    return truth, game


def welfares(result):
    return [outcome and outcome.welfare for outcome in (getattr(result, key) for key in KEYS)]


def ends(equilibria):
    return [pick((each[-1] for each in equilibria), default=None) for pick in (min, max)]


def assert_lists(result, equilibria):
    """Up to renaming, which a model may or may not allow."""
    assert result.proved
    assert {(*outcome.costs, outcome.welfare) for outcome in result.outcomes} <= equilibria
    assert {tuple(sorted(o.costs)) for o in result.outcomes} == {tuple(sorted(each[:-1])) for each in equilibria}


@pytest.mark.parametrize("method", ["loop", "best-first"])
@pytest.mark.parametrize("seed", seeds(24))
def test_values(seed, method):
    truth, game = drawn(seed)
    result = tngasp.solve(game, model=truth.text, methods=method, horizon=12)
    assert (result.optimum and result.optimum.welfare) == truth.optimum()
    if (equilibria := truth.equilibria()) is None:
        return
    if result.proved:
        assert welfares(result)[1:] == ends(equilibria)
        assert_lists(tngasp.nash(game, "all", model=truth.text, methods=method), equilibria)
    else:  # the loop alone needs a horizon, which it cannot prove where a player may be stuck for ever
        assert method == "loop" and any(inf in truth.lowval[state] for state in truth.states)
        assert "no horizon can be proved" in " ".join(result.notes)


@pytest.mark.parametrize("seed", seeds(20))
def test_lowval_and_constraints(seed):
    truth, game = drawn(seed + 1000)
    found = [tngasp.lowval(game, player + 1, model=truth.text).value for player in truth.players]
    assert found == [None if value == inf else value for value in truth.lowval[truth.start]]
    if equilibria := truth.equilibria():
        least, most = min(each[0] for each in equilibria), ends(equilibria)[1]
        tests = {f"c1 <= {least}": lambda e: e[0] <= least, f"c1 != {least}": lambda e: e[0] != least}
        tests[f"welfare - c1 < {most - least}"] = lambda e: e[-1] - e[0] < most - least
        for (where, test), goal, plain in zip(tests.items(), ("worst", "best", "worst"), (seed % 2, 1, 0)):
            result = tngasp.nash(game, goal, where=where, model=truth.text, plain=bool(plain))
            assert result.proved or plain
            if result.proved:
                assert (result.outcome and result.outcome.welfare) == ends(list(filter(test, equilibria)))[
                    goal == "worst"
                ]


@pytest.mark.parametrize("seed", seeds(20))
def test_check_explain_and_certify(seed):
    truth, game = drawn(seed + 2000)
    result = tngasp.solve(game, model=truth.text)
    for outcome in filter(None, {result.optimum, result.best_nash, result.worst_nash}):
        checked = tngasp.check(game, outcome.to_json(), explain=True, model=truth.text)
        assert checked.outcome == outcome
        assert checked.nash or outcome not in (result.best_nash, result.worst_nash)
        assert checked.nash or checked.deviation.deviation_cost < checked.deviation.cost
        for each in checked.explanation:
            assert not checked.nash or each.best_cost is None or each.best_cost >= each.cost
            if each.punished and each.best_cost is not None:
                replayed = tngasp.check(game, each.punished, model=truth.text).outcome
                assert replayed.costs[each.player - 1] == each.best_cost
        if checked.nash:
            assert tngasp.verify(game, tngasp.certify(outcome).profile).outcome == outcome
        else:
            with pytest.raises(tngasp.InputError, match="not the outcome of a Nash equilibrium"):
                tngasp.certify(outcome)
    if result.best_nash and result.best_nash.welfare > result.optimum.welfare:
        assert not tngasp.check(game, result.optimum, model=truth.text).nash


@pytest.mark.parametrize("seed", seeds(16))
def test_perfect(seed):
    truth, game = drawn(5 * seed + 3001)
    result = tngasp.solve(game, perfect=True, model=truth.text, plain=seed % 3 == 0, horizon=12)
    if (equilibria := truth.perfect_equilibria()) is not None and (result.proved or seed % 3):
        assert (result.status, welfares(result)[1:]) == ("proved", ends(equilibria))
        assert_lists(tngasp.nash(game, "all", perfect=True, model=truth.text), equilibria)
    if outcome := result.worst_nash:
        assert tngasp.check(game, outcome, explain=True, perfect=True, model=truth.text).perfect
        made = tngasp.certify(outcome, perfect=True)
        assert tngasp.verify(game, made.profile).perfect if made.profile else equilibria is None


@pytest.mark.parametrize("seed", seeds(20))
def test_blind(seed):
    truth, game = drawn(5 * seed + 4001)
    if truth.truth.leave and truth.equilibria() is not None:
        result = tngasp.nash(game, "all", blind=True, model=truth.text)
        if result.proved or not any(inf in truth.lowval[state] for state in truth.states):
            assert_lists(result, truth.blind_equilibria())


@pytest.mark.parametrize("seed", seeds(24))
def test_the_empty_model_is_the_built_in_game(seed):
    """So the compiled oracle agrees with the rules."""
    _, game = any_game(seed + 5000, 3 if seed % 4 == 0 else 2)
    player = 1 + seed % game.size
    assert tngasp.lowval(game, player, model="").value == tngasp.lowval(game, player).value
    for options in ({}, {"blind": True}, {"perfect": True})[: 3 if game.size < 3 else 1]:
        ours, usual = (tngasp.nash(game, "all", **options, **model) for model in ({"model": ""}, {}))
        assert ours.proved
        assert sorted(sorted(o.costs) for o in ours.outcomes) == sorted(sorted(o.costs) for o in usual.outcomes)
        for outcome in ours.outcomes[:3]:
            assert tngasp.check(game, outcome.to_json()).outcome.costs == outcome.costs


RULES = [
    ":- arrives(1,T), T < 3.",
    ":- load(V,2,T), T > 0, not target(_,V).",
    ":- cost(1,C), cost(2,D), C > D.",
    "#minimize { T,P : arrives(P,T) }. #show done(S) : S = #sum { T,P : arrives(P,T) }.",
    'toll("b","1/2"). barred(1,"a","c").',
]


@pytest.mark.parametrize("seed", seeds(15))
def test_rules_mean_the_same_with_the_empty_model(seed):
    _, game = any_game(seed + 6000, 2)
    options = {"rules": RULES[seed % len(RULES)], "horizon": 12}
    try:
        usual = tngasp.solve(game, **options)
    except tngasp.InputError:
        pytest.skip("the rules cut a player off")
    ours = tngasp.solve(game, model="", **options)
    for key in KEYS:
        one, other = getattr(ours, key), getattr(usual, key)
        assert (one and (one.welfare, one.shown)) == (other and (other.welfare, other.shown))
    assert ours.proved or not usual.optimum


def test_where_a_player_can_be_held_up_for_ever_the_worst_is_unknown():
    game = tngasp.Game({"a": 1, "b": 1}, [("a", "b"), ("b", "a")], [("a", "a"), ("a", "b")])
    model = 'barred(2,"a","b") :- at(1,"b").'
    game = game.replace(players=[("b", "b"), ("a", "b")])
    result = tngasp.solve(game, model=model)
    assert (result.status, result.notes) == ("unknown", (EVER_DEARER,))
    assert (result.bounds.best_nash, result.bounds.worst_nash.upper) == (tngasp.Bounds(2, 2), None)
    assert tngasp.lowval(game, 2, model=model).to_json()["value"] is None
    capped = tngasp.nash(game, "worst", where="c2 <= 40", model=model)
    assert (capped.status, capped.outcome.welfare) == ("proved", 40)
    listed = tngasp.nash(game, "all", model=model, horizon=5)
    assert listed.status == "unknown" and [each.welfare for each in listed.outcomes][:4] == [2, 3, 4, 5]
    assert tngasp.nash(game, "worst", perfect=True, model=model).notes == (EVER_DEARER,)
