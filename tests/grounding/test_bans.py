"""What follows from a user's rules about single loads, dates and costs, and the searches that rest on it."""

import pytest

import tngasp
from tngasp.files.rules import load_rules
from tngasp.grounding.bans import Bans
from tngasp.grounding.problem import Problem
from tngasp.rules.user import read_rules

ROADS = [("s", "a"), ("s", "b"), ("a", "t"), ("b", "t")]
ENDLESS = tngasp.Game({"s": 1, "a": "x", "b": "3x", "t": 1}, ROADS, [("s", "t", 3)], "leave")


def bans(text, game=ENDLESS):
    return Bans(Problem(game, read_rules(game, load_rules(text))))


@pytest.mark.parametrize(
    ("text", "horizon"),
    [
        (":- arrives(_,T), T > 9.", 9),
        (":- arrives(P,T), 123456 <= T.", 123455),
        ("came(P,T) :- arrives(P,T). late(P) :- came(P,T), T > 4 + 3. :- late(_).", 7),
        (":- arrives(1,T), T > 9. :- arrives(P,T), P != 1, T > 5.", 9),
        (":- player(P), not arrives(P,6).", 6),
        (':- player(P), not at(P,"t",6).', 6),
        ("soon(P) :- arrives(P,T), T < 6. :- player(P), not soon(P).", 5),
        ("soon(P,D) :- arrives(P,T), T <= D, D = 1..9. :- player(P), not soon(P,4).", None),
        (":- arrives(1,T), T > 9.", None),
        (":- arrives(_,T), T > 9, T != 500.", None),
        (":- arrives(_,T), T > 9, T < 2000000.", None),
        (":- arrives(_,T), 9 < T < 2000000.", None),
        ("came(T) :- arrives(_,T). :- came(T), T > 9, T \\ 2 = 1.", None),
        ("{ spared(P) : player(P) } = 1. :- arrives(P,T), T > 9, not spared(P).", None),
        ("late :- arrives(_,T), T > 9. :- late, arrives(_,2).", None),
        (':- player(P), not at(P,"a",6).', None),
        (":- player(P), not arrives(P,_).", None),
        ("soon :- arrives(_,T), T < 6. :- not soon.", None),
        ("soon(P) :- arrives(P,T), T < 6. soon(P) :- arrives(P,9). :- player(P), not soon(P).", None),
    ],
)
def test_the_date_by_which_everyone_must_arrive(text, horizon):
    assert bans(text).horizon == horizon


@pytest.mark.parametrize(
    ("text", "overloads"),
    [
        (':- load("a",2,_). :- load(V,3,T), T > 0.', {"a": 2, "b": 3, "t": 3}),
        (':- at(_,"b",_).', {"b": 1}),
        (':- at(1,"b",_).', {}),
        (':- load("a",2,1).', {}),
        (':- load("a",2,T), T < 5.', {}),
        (':- load("a",2,T), T > 5.', {}),
        (':- load("a",K,K).', {}),
        (':- load("a",2,T), not load("b",1,T).', {}),
    ],
)
def test_the_loads_that_are_banned_at_every_date(text, overloads):
    assert bans(text).overloads == overloads


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        ":- arrives(_,T), T > 1.",
        ':- not at(1,"t",1).',
        "soon(P) :- arrives(P,T), T < 2. :- player(P), not soon(P).",
        ":- cost(2,C), C > 1.",
        ':- load("s",3,_).',
        ":- arrives(_,T), T > 2. :- load(V,2,T), T > 0.",
        ":- cost(_,C), C > 2.",
    ],
)
def test_rules_that_nobody_can_meet_are_proved_so_although_plays_can_go_on_for_ever(text, plain):
    game = ENDLESS.replace(players=[("s", "t", 4)], vertices={**ENDLESS.vertices, "s": "x"})
    result = tngasp.solve(game, rules=text, plain=plain)
    assert (result.status, result.optimum, result.best_nash, result.worst_nash) == ("proved", None, None, None)


@pytest.mark.parametrize("on_arrival", ["stay", "leave"])
def test_the_play_without_a_move_can_be_forbidden(on_arrival):
    game = ENDLESS.replace(players=[("t", "t", 2)], on_arrival=on_arrival)
    for goal in ("any", "all", "best", "worst"):
        result = tngasp.nash(game, goal, rules=":- arrives(_,T), T < 1.")
        assert (result.status, result.outcome) == ("proved", None)


@pytest.fixture
def crowd():
    """400 players on two roads that open at dates 1 and 2. Naming them all would be far too much for clingo."""
    edges = [("s", "a", "[1,2]"), ("s", "b", 1), ("a", "t"), ("b", "t")]
    return ENDLESS.replace(edges=edges, players=[("s", "t", 400)])


def least(allows):
    """Each player pays 1 to set off. Those who take the road a at date 2 pay 1 more."""
    splits = ((first, second, 400 - first - second) for first in range(401) for second in range(401 - first))
    return min(400 + a * a + c * (c + 1) + 3 * b * b for a, c, b in splits if allows(a, c, b))


@pytest.mark.parametrize(
    ("text", "allows"),
    [
        ("#show cost/2.", lambda *_: True),
        (':- load("a",141,_).', lambda a, c, _: max(a, c) <= 140),
        (':- arrives(_,T), T > 2. :- load("b",81,_).', lambda _, c, b: not c and b <= 80),
    ],
)
def test_a_crowd_stays_a_crowd(crowd, text, allows):
    result = tngasp.optimum(crowd, rules=text, work_limit=5)
    assert (result.status, result.outcome.welfare) == ("proved", least(allows))


def test_a_capacity_that_a_crowd_cannot_keep_is_proved_so(crowd):
    result = tngasp.optimum(
        crowd, rules=":- load(V,121,T), T > 0, not source(_,V). :- arrives(_,T), T > 3.", work_limit=5
    )
    assert (result.status, result.outcome) == ("proved", None)
