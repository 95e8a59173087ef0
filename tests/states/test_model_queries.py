"""The gallery, and a model together with each other feature."""

import json
import random
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import clingo
import pytest

import tngasp
from tests.small_games import seeds
from tests.small_models import modelled_game
from tngasp import limits
from tngasp.bundled import INSTANCES
from tngasp.files.certificates import certificate_text
from tngasp.generators import gallery
from tngasp.queries.report import report
from tngasp.views.checks import check_text
from tngasp.views.numbers import cost_text
from tngasp.views.report.page import report_html
from tngasp.views.results import nash_text

FIGURE = tngasp.generate("figure-1")
STORED = Path(__file__).parents[1] / "stored"
ONE_BY_ONE = "blocked(P) :- tries(P,U,V), tries(Q,U,V), Q < P. charge(P,1,honking) :- blocked(P)."
CASES = Path(__file__).parents[3] / "shared" / "cases" / "models.jsonl"


def shipped(name):
    entry = gallery.entry(name)
    return tngasp.loads(entry.game), entry.model


def welfares(result):
    return [outcome and outcome.welfare for outcome in (result.optimum, result.best_nash, result.worst_nash)]


@pytest.mark.parametrize("name", gallery.names())
def test_a_shipped_model_has_its_stated_values(name):
    game, model = shipped(name)
    result = tngasp.solve(game, model=model)
    assert (result.status, result.notes) == ("proved", ())
    assert tuple(map(cost_text, welfares(result))) == gallery.entry(name).values
    assert welfares(result) != welfares(tngasp.solve(game))


@pytest.mark.parametrize("name", ["sharing", "marginal-toll"])
def test_a_shipped_model_that_reads_weights_is_exact_with_fractions(name):
    thirds = FIGURE.replace(vertices={v: weight.scaled(Fraction(1, 3)) for v, weight in FIGURE.vertices.items()})
    whole, parts = (tngasp.solve(game, model=gallery.entry(name).model) for game in (FIGURE, thirds))
    assert (welfares(whole), parts.notes) == ([3 * each for each in welfares(parts)], ())


@pytest.mark.skipif(not CASES.exists(), reason="the solved cases are not at hand")
def test_some_solved_cases():
    for case in map(json.loads, CASES.read_text().splitlines()[::8]):
        result = tngasp.solve(tngasp.Game.from_json(case["game"]), model=case["model"])
        assert welfares(result) == [case["optimum"], case["best_nash"], case["worst_nash"]], case["id"]


def test_only_methods_that_need_no_premise_take_part():
    stats = tngasp.solve(FIGURE, model=ONE_BY_ONE, stats=True).stats
    assert {each.name for each in stats.methods} == {"loop", "best-first"} and stats.candidates
    result = tngasp.solve(FIGURE, model=ONE_BY_ONE, methods="branch-and-bound")
    assert (result.status, result.optimum) == ("unknown", None)


def test_a_stopped_run_has_true_bounds_and_repeats():
    game, model = tngasp.generate("layered", width=3, depth=3, players=3), gallery.entry("queue").model
    values, open_ones = welfares(tngasp.solve(game, model=model)), 0
    for limit in (0.02, 0.15, 0.25, 0.35, 0.5):
        result = tngasp.solve(game, model=model, work_limit=limit)
        open_ones += not result.proved and result.optimum is not None
        for value, key in zip(values, ("optimum", "best_nash", "worst_nash")):
            bounds = getattr(result.bounds, key)
            assert (bounds.lower or 0) <= value <= (bounds.upper or value)
    assert open_ones and result == tngasp.solve(game, model=model, work_limit=limit)


def test_too_many_joint_moves_leave_the_optimum_to_the_loop(monkeypatch):
    monkeypatch.setattr(limits, "JOINT_MOVES", 5)
    monkeypatch.setattr("tngasp.tuning.FEW_JOINT_MOVES", 5)
    game, model = shipped("queue")
    best = tngasp.optimum(game, model=model)
    assert (best.status, best.outcome.welfare) == ("proved", 9)
    assert tngasp.check(game, best.outcome.to_json(), model=model).outcome == best.outcome
    worst = tngasp.nash(game, "worst", model=model)
    assert worst.status == "unknown" and "more joint moves than the limit of 5" in worst.notes[0]


def test_constants_and_names_of_rules_and_model_stay_apart():
    model = "#const fee = 1. own(P) :- player(P). charge(P,fee*times,x) :- own(P), arrived(_)."
    rules = "#const fee = 9. #const times = 2. own(fee). :- own(X), X != 9. :- arrives(_,T), T > 9."
    assert tngasp.optimum(FIGURE, model=model, rules=rules).outcome.welfare == 50
    assert tngasp.optimum(FIGURE, model=model, rules=rules, consts={"times": 0}).outcome.welfare == 46
    tolled = tngasp.optimum(FIGURE, model="charge(P,9,x) :- at(P,place).", consts={"place": "s3"})
    assert (tolled.outcome.welfare, tolled.notes) == (50, ())


def test_design_solves_each_variant_under_the_model():
    game, model = shipped("sharing")
    result = tngasp.design(game, "worst", model=model, rules="{ closed(E) : edge(_,_,E) } 1.")
    assert (result.status, result.baseline, result.value, result.changes) == ("proved", 180, 60, ('closed("coach")',))


BLOCKED = {"play": [{"route": [["yard", 0], ["field", 1, "gate"]]}, {"route": [["yard", 0], ["field", 1, "long way"]]}]}
THIRD = {"route": [["yard", 0], ["field", 2, "gate"]], "blocked": [["field", 1, "gate"]]}


def test_blocked_tries_survive_printing(tmp_path):
    game, model = shipped("queue")
    outcome = tngasp.check(game, {"play": [*BLOCKED["play"], THIRD]}, model=model).outcome
    assert (outcome.costs, outcome.play[2].blocked) == ((1, 5, 3), (("field", 1, "gate"),))
    (tmp_path / "play.txt").write_text(nash_text(game, tngasp.NashResult(outcome=outcome)))
    assert tngasp.check(game, tmp_path / "play.txt", model=model).outcome == outcome
    with pytest.raises(tngasp.InputError, match="Give its --model"):
        tngasp.check(game, outcome)


@pytest.mark.parametrize(
    ("third", "cause"),
    [
        ({"route": [["yard", 0], ["field", 1, "gate"]]}, 'the model blocks its try along the edge "gate"'),
        ({"route": THIRD["route"]}, 'it waits in the junction "yard" at date 0'),
        (
            {"route": [["yard", 0], ["field", 3, "gate"]], "blocked": [["field", k, "gate"] for k in (1, 2)]},
            "not block",
        ),
        ({**THIRD, "blocked": [["yard", 1]]}, "is along no edge"),
    ],
)
def test_a_play_that_the_model_contradicts_is_refused(third, cause):
    game, model = shipped("queue")
    with pytest.raises(tngasp.InputError, match=f"^the play: the route of player 3: .*{cause}"):
        tngasp.check(game, {"play": [*BLOCKED["play"], third]}, model=model)


def test_an_explanation_plays_out_a_block_and_its_charge():
    """Player 2 would take the short cut, but player 1, who has arrived, can keep it out for a tick."""
    edges = [("s", "cut", 1), ("s", "long", 1), ("cut", "mid"), ("mid", "t"), ("long", "t"), ("depot", "mid", 2)]
    weights = {"s": 1, "cut": 1, "mid": 1, "long": 5, "t": 1, "depot": 1}
    game = tngasp.Game(weights, edges, [("depot", "depot"), ("s", "t")], junctions=["cut"])
    model = "blocked(P) :- tries(P,_,V), tries(Q,_,V), Q < P. charge(P,4,honking) :- blocked(P)."
    result = tngasp.check(game, [[("depot", 0)], [("s", 0), ("long", 1), ("t", 2)]], explain=True, model=model)
    second = result.explanation[1]
    assert (result.nash, result.blind_nash, second.unpunished_cost, second.best_cost) == (True, False, 3, 9)
    assert second.punished.play[1].to_json() == {
        "count": 1,
        "cost": 9,
        "route": [["s", 0], ["cut", 1], ["mid", 3], ["t", 5]],
        "blocked": [["mid", 2]],
        "charges": {"honking": 4},
    }
    text, page = check_text(game, result, True), report_html(game, report(game, model=model), model="mine.lp")
    for shown in (text, page):
        assert "blocked: mid @2" in shown and "charged: 4 for honking" in shown
    assert "player 1 goes from depot to mid at date 2" in text
    assert "Player 1 reacts by going to mid at date 2" in page and "Q &lt; P" in page


def plain_clingo(program):
    control, costs = clingo.Control(logger=lambda _, message: pytest.fail(message)), []
    control.add("base", [], program)
    control.ground([("base", [])])
    control.solve(on_model=lambda answer: costs.append(answer.cost[0]))
    return costs[-1] if costs else None


@pytest.mark.parametrize("seed", seeds(8))
def test_a_standalone_program_gives_the_optimum(seed):
    truth, game = modelled_game(seed + 7000)
    rules = random.Random(seed).choice([[], ":- arrives(1,T), T = 2.", 'toll("a","1/2"). :- cost(1,C), C = 3.'])
    for options in ({"model": truth.text}, {}):
        best = tngasp.optimum(game, rules=rules, **options).outcome
        program = tngasp.facts(game, standalone=True, rules=rules, **options).facts
        scale = int(program.partition("\nscale(")[2].partition(")")[0])
        assert plain_clingo(program) == (best and best.welfare * scale)


def test_facts_say_what_they_leave_out():
    rules = {"rules": INSTANCES / "rules" / "fairness-gap.lp", "consts": {"gap": 0}}
    assert plain_clingo(tngasp.facts(FIGURE, standalone=True, **rules).facts) == 50
    result = tngasp.facts(FIGURE, model="size(1,2).", **rules)
    assert "leave out your model and what your rules say of the play" in result.notes[0]
    assert f"% {result.notes[0]}" in result.facts
    assert tngasp.facts(FIGURE, rules='toll("s3",1).').notes == ()


def certificate(perfect=False, **options):
    outcome = tngasp.nash(FIGURE, "best", perfect=perfect, model="charge(P,fee,x) :- move(P,_,_).", **options).outcome
    return json.loads(certificate_text(tngasp.certify(outcome, perfect=perfect).profile._certificate))


def test_a_certificate_is_for_its_model_and_its_game():
    stored = certificate(consts={"fee": 0})
    result = tngasp.verify(FIGURE, stored)
    assert (result.holds, result.outcome.welfare) == (True, 46) and "#const fee = 0." in result.model
    assert "with fee=0" in result.notes[0]
    assert tngasp.verify(FIGURE, stored, model=stored["model"]["text"], consts={"fee": 0}).holds
    assert "with fee=0. Give the same" in tngasp.verify(FIGURE, stored, model=stored["model"]["text"]).reason
    assert "another model" in tngasp.verify(FIGURE, stored, model="size(1,2).").reason
    assert "hold it only to 25" in tngasp.verify(FIGURE, stored | {"punishments": []}).reason
    assert "pays" in tngasp.verify(FIGURE, stored | {"model": stored["model"] | {"constants": {"fee": "1"}}}).reason
    assert "different game" in tngasp.verify(FIGURE.replace(on_arrival="leave"), stored).reason
    changed = certificate(consts={"fee": 0}, rules='toll("s3",1).')
    assert [tngasp.verify(FIGURE, changed, allow_changes=each).holds for each in (False, True)] == [False, True]


@pytest.mark.parametrize(("key", "shut", "free"), [("guard", "[2,inf)", "[1]"), ("only", ["bus"], ["car"])])
def test_a_certificate_cannot_swap_plain_edges_that_its_model_tells_apart(key, shut, free):
    def game(**values):
        edges = [{"from": "s", "to": "t", "name": name, key: values[name]} for name in "ab"]
        players = [{"source": "s", "target": "t", "class": "car"}, {"source": "s", "target": "t", "class": "bus"}]
        return {"on_arrival": "leave", "vertices": {"s": 1, "t": 1}, "edges": edges, "players": players}

    true, swapped = game(a=free, b=shut), game(a=shut, b=free)
    outcome = tngasp.nash(tngasp.Game.from_json(swapped), model='charge(1,5,fee) :- takes(1,"a").').outcome
    stored = json.loads(certificate_text(tngasp.certify(outcome).profile._certificate))
    assert tngasp.verify(outcome.game, stored).holds
    forged = stored | {"model": stored["model"] | {"game": true}}
    assert "different game" in tngasp.verify(tngasp.Game.from_json(true), forged, allow_changes=True).reason


def test_a_constant_may_hide_a_player_in_a_remembered_term():
    model = "initially({}). charge(P,10,x) :- initially(f(P))."
    hidden, written = (tngasp.solve(FIGURE, model=f"#const k = f(1). {model.format(term)}") for term in ("k", "f(1)"))
    assert welfares(hidden) == welfares(written) == [66, 66, 66]


def test_a_perfect_certificate_needs_every_threat():
    stored = certificate(perfect=True, consts={"fee": 0})
    assert tngasp.verify(FIGURE, stored).perfect
    assert "no equilibrium that punishes" in tngasp.verify(FIGURE, stored | {"threats": stored["threats"][1:]}).reason
    empty_threat = stored | {"outcome": certificate(consts={"fee": 0})["outcome"]}
    assert "gains by a deviation" in tngasp.verify(FIGURE, empty_threat).reason


@pytest.mark.parametrize("name", ["certificate-3.json", "certificate-3-perfect.json"])
def test_any_damage_to_a_stored_certificate_gives_a_verdict_or_an_input_error(name):
    dice, profile = random.Random(3), tngasp.StrategyProfile.load(STORED / name)
    assert tngasp.verify(profile.game, STORED / name).outcome == profile.outcome
    for _ in seeds(60):
        node = data = json.loads((STORED / name).read_text())
        key = dice.choice([key for key in data if key != "game"])
        while node[key] and isinstance(node[key], list | dict) and dice.random() < 0.9:
            node = node[key]
            key = dice.choice(list(node) if isinstance(node, dict) else range(len(node)))
        node[key] = dice.choice([None, True, -1, 0, 1, 2, 10**30, "", "yard", [], {}, [[]], [1, 1]])
        try:
            result = tngasp.verify(profile.game, data)
        except tngasp.InputError:
            continue
        assert not result.holds or result.outcome.welfare == profile.outcome.welfare


def test_verifying_a_model_loads_no_oracle_and_no_method():
    script = "import sys, tngasp; p = tngasp.StrategyProfile.load(sys.argv[1]); assert tngasp.verify(p.game, p).holds"
    command = [sys.executable, "-c", script + "; print(*sys.modules)", STORED / "certificate-3.json"]
    loaded = {
        name.split(".")[1] for name in subprocess.check_output(command, text=True).split() if name[:7] == "tngasp."
    }
    assert "states" in loaded and not loaded & {"oracle", "engine", "methods", "portfolio", "lagrangian"}
