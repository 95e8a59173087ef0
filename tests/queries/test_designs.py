import random
from fractions import Fraction
from itertools import combinations
from math import inf

import pytest

import tngasp
from tests.small_games import any_game, seeds, truth_of
from tests.small_rules import View, after, atom, changes_of, constraint, listed, options_for
from tngasp.bundled import INSTANCES

BRAESS = tngasp.load(INSTANCES / "braess.toml")
UNSTABLE = tngasp.load(INSTANCES / "unstable-optimum.toml")
ONE_EDGE = "{ closed(U,V) : edge(U,V) } 1."


@pytest.fixture
def design(tmp_path):
    def ask(game, text, minimize="worst", **options):
        (tmp_path / "rules.lp").write_text(text)
        return tngasp.design(game, minimize, rules=tmp_path / "rules.lp", **options)

    return ask


def values_of(truth, allows=None):
    """A game's four values. With a test on plays, only those of equilibria mean anything."""
    if not truth.playable():
        return {}
    optimum = truth.optimum()
    plays = listed(truth.equilibria(every=True)) if allows else truth.equilibria()
    welfares = sorted(sum(truth.costs(play)) for play in plays if not allows or allows(View(truth, play)))
    anarchy = welfares and (Fraction(welfares[-1], optimum) if optimum else inf if welfares[-1] else 1)
    return {"optimum": optimum, "best": welfares[0], "worst": welfares[-1], "anarchy": anarchy} if welfares else {}


@pytest.mark.parametrize("seed", seeds(11)[2:])  # the first two take the exhaustive solver long
def test_the_winner_is_that_of_solving_every_variant_exhaustively(seed, tmp_path, monkeypatch):
    truth, game = any_game(seed, 2)
    dice = random.Random(seed)
    menu, least = changes_of(truth, dice)[:4], dice.choice([0, 0, 1])
    text, allows = f"{least} {{ {'; '.join(map(atom, menu))} }} 2.\n", None
    if dice.random() < 0.3:
        rule, allows, _ = constraint(truth, View(truth, next(truth.equilibria())), dice)
        text += rule
    options, baseline = options_for(text, seed, tmp_path, monkeypatch), values_of(truth, allows)
    choices = [each for size in range(least, 3) for each in combinations(menu, size)]
    table = {frozenset(map(atom, each)): values_of(after(truth, each), allows) for each in choices}
    reported = []
    for minimize in ("best", "worst") if allows else ("optimum", "best", "worst", "anarchy"):
        reported.clear()
        result = tngasp.design(game, minimize, progress=lambda partial, _: reported.append(partial.bounds), **options)
        ranking = [(values[minimize], len(changes)) for changes, values in table.items() if values]
        assert result.proved
        assert result.baseline == baseline.get(minimize)
        assert (result.value, len(result.changes)) == min(ranking, default=(None, 0)), minimize
        if ranking:
            assert all((b.lower or 0) <= result.value <= (inf if b.upper is None else b.upper) for b in reported)
            assert table[frozenset(result.changes)][minimize] == result.value
            rough = tngasp.design(game, minimize, gap="30%", **options)
            assert rough.status in ("proved", "bounded")
            assert rough.bounds.lower <= result.value <= table[frozenset(rough.changes)][minimize] <= rough.value
            assert rough.value == rough.bounds.upper <= Fraction(13, 10) * rough.bounds.lower
            assert rough.value == result.value or not rough.proved
            assert allows or values_of(truth_of(result.game))[minimize] == result.value


def test_the_braess_edge_is_found_without_solving_every_variant(design):
    result = design(BRAESS, ONE_EDGE)
    assert (result.status, result.value, result.baseline, result.notes) == ("proved", 30, 36, ())
    assert result.changes in [('closed("river","shortcut")',), ('closed("shortcut","market")',)]
    assert len(result.game.edges) == len(BRAESS.edges) - 1
    assert (result.variants, result.solved) == (9, 2)


def test_a_bad_equilibrium_that_still_stands_spares_a_variant_its_search(design):
    # Figure 2's worst equilibrium is no blind one, so no seed is as bad.
    result = design(tngasp.load(INSTANCES / "figure-2.toml"), '{ closed("tgt","tgt"); toll("tgt",1..5) } 1.')
    assert (result.value, result.changes, result.variants, result.solved) == (49, (), 7, 1)


def test_bounds_come_before_the_unchanged_game_is_solved(design):
    reported = []
    design(BRAESS, ONE_EDGE, "best", progress=lambda partial, _: reported.append(partial))
    assert any(each.baseline is None and each.bounds.upper == 36 and 25 <= each.bounds.lower <= 30 for each in reported)


def test_fewer_changes_win_ties(design):
    assert len(design(BRAESS, "{ closed(U,V) : edge(U,V) } 2.").changes) == 1
    assert design(BRAESS, ONE_EDGE, "optimum").changes == ()


@pytest.mark.parametrize(("objective", "amount"), [("#minimize", 2), ("#maximize", 9)])
def test_the_users_objective_breaks_the_ties_that_are_left(design, objective, amount):
    text = f'{{ toll("bridge",2..9) }} 1. {objective} {{ A : toll(_,A) }}.'
    assert design(UNSTABLE, text, "anarchy").changes == (f'toll("bridge",{amount})',)


def test_variants_that_cut_a_player_off_are_skipped(design):
    text = '1 { closed("home",V) : edge("home",V) }.'
    assert design(UNSTABLE, text, "optimum").changes == ('closed("home","detour")',)
    result = design(UNSTABLE, 'closed("home",V) :- edge("home",V).')
    assert (result.status, result.value, result.baseline, result.game) == ("proved", None, 10, None)


def test_a_discount_can_beat_the_unchanged_optimum(design):
    result = design(UNSTABLE, "{ toll(V,-4) : vertex(V) } 1.", "optimum")
    assert (result.value, result.baseline, result.changes) == (4, 9, ('toll("detour",-4)',))
    assert len(result.notes) == 1
    assert result.notes[0].startswith("warning: some variants are skipped: a toll of -4 makes the weight of")


def test_a_rule_on_the_play_can_bind_only_some_variants(design):
    text = '{ closed("home","detour") }. :- not closed("home","detour"), at(_,"bridge",_).'
    result = design(UNSTABLE, text, "optimum")
    assert (result.status, result.value, result.baseline) == ("proved", 10, 12)


def test_what_is_shown_costs_no_search(design):
    result = design(BRAESS, f"{ONE_EDGE} #show closed/2. #show cost/2.")
    assert (result.solved, result.outcome.shown) == (2, (*result.changes, "cost(1,15)", "cost(2,15)"))


def test_a_fractional_value_is_written_as_a_cost_is(design):
    pigou = tngasp.load(INSTANCES / "pigou.toml")
    data = design(pigou, 'toll("narrow","1/2").', "optimum").to_json()
    assert (data["value"], data["baseline"], data["bounds"]["lower"]) == ("375/4", 75, "375/4")


def test_to_close_a_way_out_of_a_junction_can_beat_the_unchanged_optimum(design):
    edges = [tngasp.Edge("s", "t", 1, 9, name="early"), tngasp.Edge("s", "t", 2, 1, name="late")]
    result = design(tngasp.Game(None, edges, [("s", "t")]), '{ closed("early") }.', "optimum")
    assert (result.status, result.value, result.baseline) == ("proved", 1, 9)


def test_a_variant_without_a_proved_horizon_leaves_the_winner_unproved(design):
    text = '{ toll("home",200) }. :- not toll("home",200), arrives(_,T), T < 30.'
    short, long = (design(UNSTABLE, text, "optimum", horizon=horizon) for horizon in (5, 30))
    assert (short.status, short.value, short.baseline) == ("unknown", 409, None)
    assert "Raise --horizon" in short.notes[-1]
    assert (long.status, long.value, long.changes) == ("proved", long.baseline, ())
    assert short.bounds.lower <= long.value == 2 + 29 * (2 + 5)


def test_rules_that_allow_no_variant_are_refused(design):
    with pytest.raises(tngasp.InputError, match="they allow no variant"):
        design(BRAESS, "9 { closed(U,V) : edge(U,V) }.")
    with pytest.raises(tngasp.InputError, match="design needs rules"):
        tngasp.design(BRAESS)


@pytest.mark.parametrize("gap", [None, "10%"])
def test_an_incumbent_that_the_methods_cannot_prove_is_no_value(design, gap):
    result = design(tngasp.generate("figure-2"), '{ toll("src",1) }.', methods="best-response", gap=gap)
    assert (result.status, result.value, result.baseline) == ("unknown", None, None)
    assert result.bounds.upper is None or result.bounds.upper >= 49
    assert "loop can answer every question" in " ".join(result.notes)
