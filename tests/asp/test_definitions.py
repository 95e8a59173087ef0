"""The rule files that define the game, run by plain clingo on hand-written facts."""

from math import inf

import clingo
import pytest

from tests.exhaustive import Exhaustive
from tngasp.bundled import ASP

FILES = ("steps", "horizon", "moves", "loads", "costs", "welfare", "equilibrium")
LINE = """
vertex(a;b;c). edge(1,a,b). guard(1,1,9). edge(2,b,c). guard(2,1,9). tick(0,1). tick(1,2). tick(2,3).
weight(a,1,1). weight(a,2,3). weight(b,1,2). weight(b,2,7). weight(c,1..2,1).
"""
ONE = "player(1). source(1,a). target(1,c)."
TWO = "player(1..2). source(1..2,a). target(1..2,c)."
PARKED = "player(2). source(2,b). target(2,b)."
COST = "#show cost(P,C) : player(P), C = #sum { N,V,K,T : pays(P,N,V,K,T) }."


def models(program, upto, *parts, files=FILES):
    """The shown atoms and the objective of each answer set, with the rule files up to one of them."""
    messages = []
    control = clingo.Control(["0", "--opt-mode=enum"], logger=lambda _, message: messages.append(message))
    for name in files[: files.index(upto) + 1]:
        control.load(str(ASP / f"{name}.lp"))
    control.add("base", [], program)
    control.ground([("base", []), *parts])
    for name, arguments in parts:
        control.assign_external(clingo.Function(name, arguments), True)
    assert not messages
    with control.solve(yield_=True) as handle:
        return [(sorted(model.symbols(shown=True)), sum(model.cost)) for model in handle]


def rows(atoms, name):
    return [tuple(map(str, atom.arguments)) for atom in atoms if atom.name == name]


def walks(atoms):
    """Each player's vertices by date, as one word each."""
    places = sorted((player, int(date), vertex) for player, vertex, date in rows(atoms, "at"))
    return tuple("".join(v for p, _, v in places if p == player) for player in sorted({p for p, *_ in places}))


def plays(program, files=FILES):
    return sorted(walks(atoms) for atoms, _ in models(program, "moves", files=files))


def pinned(*words):
    return "".join(f":- not at({p},{v},{t})." for p, word in enumerate(words, 1) for t, v in enumerate(word))


def costs(atoms):
    return tuple(int(cost) for _, cost in rows(atoms, "cost"))


def profiles(program, *parts):
    return {costs(atoms) for atoms, _ in models(LINE + TWO + COST + program, "equilibrium", *parts)}


def test_a_player_waits_or_takes_an_edge_and_must_arrive():
    assert plays(LINE + ONE) == [("aabc",), ("abbc",), ("abc",)]


def test_a_guard_holds_the_date_at_which_the_move_ends():
    assert plays(LINE.replace("guard(1,1,9)", "guard(1,2,2)") + ONE) == [("aabc",)]
    assert plays(LINE.replace("guard(2,1,9)", "guard(2,1,1)") + ONE) == []


def test_a_window_limits_the_steps_and_cannot_open_a_closed_edge():
    windows = "window(1,a,1,b,1). window(1,b,0,b,2). window(1,b,2,c,3). window(1,a,2,c,1)."
    assert plays(LINE + ONE + windows, ("steps", "speed/windows", "moves")) == [("abbc",)]


def test_under_stay_an_arrived_player_still_moves():
    game = LINE + ONE + PARKED + "stay." + pinned("abc")
    assert [second for _, second in plays(game)] == ["bbbb", "bbbc", "bbcc", "bccc"]


def test_load_counts_the_players_in_a_vertex():
    [(atoms, _)] = models(LINE + TWO + pinned("abc", "aabc") + "#show load/3.", "loads")
    assert rows(atoms, "load") == [tuple(row) for row in ("a10", "a11", "a20", "b11", "b12")]


@pytest.mark.parametrize(("mode", "loaded"), [("stay.", True), ("", False)])
def test_an_arrived_player_adds_load_only_under_stay(mode, loaded):
    game = LINE + ONE + PARKED + mode + pinned("abc") + ":- at(2,c,_). #show load/3."
    [(atoms, _)] = models(game + COST, "costs")
    assert (("b", "2", "1") in rows(atoms, "load")) == loaded
    assert costs(atoms) == (1 + (7 if loaded else 2), 0)


def test_a_tick_is_paid_at_the_vertex_and_the_load_of_its_start():
    [(atoms, _)] = models(LINE + TWO + pinned("abbc", "aabc") + COST, "costs")
    assert costs(atoms) == (3 + 2 + 7, 3 + 1 + 7)


def test_a_long_tick_is_paid_for_each_of_its_dates():
    game = LINE.replace("tick(0,1). tick(1,2). tick(2,3).", "tick(0,5). tick(5,8).")
    assert [costs(atoms) for atoms, _ in models(game + ONE + COST, "costs")] == [(5 * 1 + 3 * 2,)]


@pytest.mark.parametrize("leave", [True, False])
def test_the_costs_and_their_welfare_are_those_of_the_definition(leave):
    weights, guards = {"a": [1, 3], "b": [2, 7], "c": [1]}, {("a", "b"): [(1, inf)], ("b", "c"): [(1, inf)]}
    truth = Exhaustive(weights, guards, [("a", "c"), ("a", "b")], leave)
    game = LINE + ONE + "player(2). source(2,a). target(2,b)." + ("" if leave else "stay.")
    found = {(costs(atoms), welfare) for atoms, welfare in models(game + COST, "welfare")}
    assert found == {(truth.costs(play), sum(truth.costs(play))) for play in truth.plays(3)}


def test_no_player_pays_more_than_its_budget():
    every = profiles("")
    assert profiles("budget(1,3,6).") == {each for each in every if each[0] <= 6} != every


def test_a_clause_of_the_oracle_caps_a_cost():
    levels = "budget(1,3,20). level(1,5,6). level(1,6,20)."
    assert profiles(levels) == profiles("")
    assert {first for first, _ in profiles(levels + ":- not within(1,6).")} == {5, 6}


def test_with_exact_levels_within_says_what_is_true_of_the_play():
    levels = "budget(1,3,20). level(1,C,C+1) :- C = 3..19. exact(1). #show within/2."
    found = models(LINE + TWO + COST + levels, "equilibrium")
    assert len(found) == 9
    for atoms, _ in found:
        assert [int(level) for _, level in rows(atoms, "within")] == list(range(costs(atoms)[0], 20))


def test_conditions_bound_or_exclude_a_weighted_sum_of_costs():
    every, factors = profiles(""), "factor(1,1,2). factor(1,2,-1)."
    assert profiles(factors + 'condition(1,"<=",7).') == {c for c in every if 2 * c[0] - c[1] <= 7} != every
    assert profiles(factors + 'condition(1,"!=",7).') == {c for c in every if 2 * c[0] - c[1] != 7} != every


def test_an_aim_admits_only_plays_of_at_least_that_welfare():
    every = profiles("")
    found = profiles("budget(1..2,3,20).", ("aim", [clingo.Number(23)]))
    assert found == {each for each in every if sum(each) >= 23} != set()


def test_a_relaxed_aim_admits_the_plays_that_the_cuts_leave_at_least_that_welfare():
    every, aim = profiles(""), ("relaxed_aim", [clingo.Number(23)])
    rules = (ASP / "speed" / "relaxed-aim.lp").read_text()
    levels = rules + "#program base. budget(1..2,3,20). level(1..2,C,C+1) :- C = 3..19."
    assert profiles(levels, aim) == every
    assert profiles(levels + ":- not within(1..2,11).", aim) == set()
    found = profiles(levels + "exact(1..2).", aim)
    assert found == {each for each in every if sum(each) >= 23} != set()
