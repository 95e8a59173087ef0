import re

import pytest

import tngasp
from tests.small_games import seeds, small_game
from tngasp.bundled import INSTANCES
from tngasp.files.rules import NO_ORACLE
from tngasp.queries.report import report
from tngasp.rules.encoding import copy_to

FIGURE = tngasp.load(INSTANCES / "figure-1.toml")
HARMLESS = "mine."


@pytest.fixture
def edit(tmp_path):
    """The options for a copy of the encoding with one more file, a replacement in one file, and some rules."""

    def edit(added=HARMLESS, file="costs.lp", pattern="^", replacement="", rules=""):
        folder = tmp_path / "mine"
        copy_to(folder)
        (folder / "added.lp").write_text(added)
        text, count = re.subn(pattern, replacement, (folder / file).read_text())
        assert count
        (folder / file).write_text(text)
        (tmp_path / "rules.lp").write_text(rules)
        return {"encoding": folder, "rules": [tmp_path / "rules.lp"] * bool(rules)}

    return edit


@pytest.mark.parametrize("seed", seeds(5))
def test_a_harmless_edit_keeps_the_optimum(edit, seed):
    truth, game = small_game(seed, 2)
    result = tngasp.optimum(game, **edit())
    assert (result.status, result.outcome.welfare) == ("proved", truth.optimum())


def test_a_move_that_the_built_in_bounds_would_prune_is_found(edit):
    result = tngasp.optimum(FIGURE, **edit('step("src",0,"tgt",1).'))
    assert (result.status, result.outcome.routes) == ("proved", ((("src", 0), ("tgt", 1)),) * 2)
    assert "the outside bounds are off" in result.notes[0] and "costs at least 1" in result.notes[0]


def test_costs_are_the_encodings_and_the_horizon_grows_with_them(edit):
    result = tngasp.optimum(FIGURE, **edit('pays(P,7,"fee",1,0) :- player(P).'))
    assert (result.status, sorted(result.outcome.costs)) == ("proved", [27, 33])
    assert "The horizon, date 60," in result.notes[0]


def test_a_tick_below_the_lightest_weight_lengthens_the_horizon(edit):
    # Waiting costs 1 a tick, and arriving before date 20 costs 100 more.
    game = tngasp.Game({"a": 50, "b": 50}, [("a", "b")], [("a", "b")])
    added = 'pays(P,-49,"rebate",1,T) :- travels(P,_,T), tick(T,_). pays(P,100,"fee",1,0) :- arrives(P,T), T < 20.'
    result = tngasp.optimum(game, horizon=5, **edit(added))
    assert (result.status, result.outcome.welfare) == ("proved", 20)


def test_a_free_tick_leaves_no_horizon(edit):
    result = tngasp.optimum(FIGURE, **edit('pays(P,-N,"rebate",K,T) :- pays(P,N,"src",K,T).'))
    assert (result.status, result.outcome.welfare, result.bounds) == ("unknown", 6, tngasp.Bounds(None, 6))
    assert "a tick before an arrival can cost less than 1, so no horizon can be proved" in result.notes[0]


@pytest.mark.parametrize(
    ("change", "costs"),
    [
        ({"added": "#minimize { T@1,P : arrives(P,T) }."}, (36, 36)),
        ({"file": "welfare.lp", "pattern": r"\{ N,", "replacement": "{ N*P,"}, (26, 20)),
    ],
)
def test_the_best_play_by_another_objective_is_not_called_the_optimum(edit, change, costs):
    result = tngasp.optimum(FIGURE, **edit(**change))
    assert (result.status, result.bounds) == ("unknown", tngasp.Bounds())
    assert result.outcome.costs == costs
    assert "its objective is no longer the welfare" in result.notes[0]


@pytest.mark.parametrize("rules", ['closed("src","s3").', 'toll("s3",9).', ":- cost(_,C), C > 25."])
def test_a_users_rules_apply_too(edit, rules):
    result = tngasp.optimum(FIGURE, **edit(rules=rules))
    assert (result.status, result.outcome.welfare) == ("proved", 50)


def test_nothing_is_shown_of_the_built_in_games_equilibria(edit):
    options, play = edit(':- at(_,"s3",_).'), tngasp.nash(FIGURE).outcome
    solved = tngasp.solve(FIGURE, **options)
    assert (solved.status, solved.optimum.welfare, solved.best_nash, solved.worst_nash) == ("unknown", 50, None, None)
    price = tngasp.price(FIGURE, "anarchy", 2, **options)
    assert (price.status, price.holds, price.price, price.equilibrium) == ("unknown", None, None, None)
    assert "--model" in NO_ORACLE
    for perfect in (False, True):
        unknown = {"notes": (NO_ORACLE,)}
        assert tngasp.nash(FIGURE, "best", perfect=perfect, **options) == tngasp.NashResult(
            bounds=tngasp.Bounds(), **unknown
        )
        assert tngasp.lowval(FIGURE, 1, perfect=perfect, **options) == tngasp.LowValResult(**unknown)
        assert tngasp.check(FIGURE, play, perfect=perfect, **options) == tngasp.CheckResult(**unknown)
    assert report(FIGURE, **options).choices == ()


def test_a_design_is_proved_only_for_the_optimum(edit):
    options = edit(rules='{ toll("s3",-1) }.')
    optimum, anarchy = (tngasp.design(FIGURE, minimize, **options) for minimize in ("optimum", "anarchy"))
    assert (optimum.status, optimum.value, optimum.baseline) == ("proved", 45, 46)
    assert (anarchy.status, anarchy.bounds) == ("unknown", tngasp.Bounds())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"added": "\na :- b c."}, r"added\.lp:2:8: error: syntax error"),
        ({"added": "a(X) :- not b(X)."}, r"added\.lp:1:3: error: the variable X is unsafe"),
        ({"added": "#script (python) #end."}, r"added\.lp:1: #script is refused"),
        ({"added": "at(1,home,2)."}, r"the encoding gives at\(1,home,2\)\. It must hold a player, a vertex and a date"),
        ({"added": 'at(1,"sink",0).'}, "the encoding puts player 1 in two vertices at date 0"),
        ({"added": "pays(3,1,0,0,0)."}, "It must start with a player and a number"),
        ({"file": "horizon.lp", "pattern": "#show at/3.", "replacement": ""}, "the encoding must show at/3"),
    ],
)
def test_a_broken_encoding_is_refused(edit, change, message):
    with pytest.raises(tngasp.InputError, match=message):
        tngasp.optimum(FIGURE, **edit(**change))
