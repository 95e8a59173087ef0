import pytest

import tngasp
from tngasp.queries.welfares import ONLY_TIES

UNSAFE = "error: the variable X is unsafe: nothing gives it a value. Put it in a positive atom of the body."


def test_a_syntax_error_names_its_own_file_and_line(refusal):
    assert refusal("a.\nb.\n", "%* two\nlines *%\n:- a b.").startswith("b.lp:3:6: error: syntax error, unexpected")


def test_a_missing_full_stop_is_placed_on_the_last_line(refusal):
    message = refusal('a.\n:- at(_,"s3",_)\n\n', "b.")
    assert message == "a.lp:2:1: error: syntax error: the last rule does not end. Add a full stop."


@pytest.mark.parametrize(
    ("text", "column"),
    [(":- at(_,_,T), X > T.", 15), ('closed(X,"s3").', 8), ("#minimize { X : at(_,_,_) }.", 13), ("#show X.", 7)],
)
def test_an_unsafe_variable_is_named_without_the_rewritten_rule(refusal, text, column):
    assert refusal("", f"\n{text}") == f"b.lp:2:{column}: {UNSAFE}"


def test_a_query_that_searches_no_play_checks_the_rules_too(refusal):
    assert refusal(":- at(_,_,T), X > T.", query=tngasp.lowval, player=1) == f"a.lp:1:15: {UNSAFE}"


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (":- arrives(_,T), T > d+1.", "a.lp:1:22: warning: (d+1) is undefined for some values, and the rule skips"),
        (':- arrives(_,T), T > "user_1"*2.', 'a.lp:1:22: warning: ("user_1"*2) is undefined'),
        ("#minimize { V : at(_,V,_) }.", "a.lp:1:13: warning: a weight or a priority here is not a number"),
        (":- arrives(_,1..d).", "a.lp:1:14: warning: the ends of 1..d are not numbers"),
    ],
)
def test_what_clingo_skips_gets_one_warning(ask, text, note):
    (given,) = set(ask(text).notes) - {ONLY_TIES}
    assert given.startswith(note)


def test_repeats_of_one_message_do_not_hide_another(ask):
    rules = """n(0..30).
        part(N,60/(N/25)) :- n(N).
        slack("s3","1").
        late(V,T+S) :- at(_,V,T), slack(V,S), part(30,_).
        :- late("s3",_)."""
    undefined = [note for note in ask(rules).notes if "is undefined" in note]
    assert [note.split(":")[1] for note in undefined] == ["2", "4"]


def test_an_objective_that_only_breaks_ties_says_so(ask):
    rules = "#minimize { T,P : arrives(P,T) }."
    assert "social(N,Why)" in ONLY_TIES
    assert ask(rules).notes == ask(rules, query=tngasp.nash, goal="worst").notes == (ONLY_TIES,)
    assert ask(rules, query=tngasp.nash).notes == ()  # there it is the objective


@pytest.mark.parametrize(
    ("rules", "warning"),
    [
        ('toll("bridge",3/2).', "a.lp:1: warning: 3/2 is 1 in clingo"),
        ('#const n = 7. fee(n/2). toll("bridge",A) :- fee(A).', "a.lp:1: warning: 7/2 is 3 in clingo"),
        ('toll("s",1).', 'nobody can ever pay the toll on the vertex "s": it is a junction'),
        ('toll("t",1).', "players pay nothing once they are in their target"),
        ('toll("late",0,1).', "no player can be there before date 1"),
        ('toll("late",1). closed("late").', "it is never open to them"),
        ('toll("bridge",4/2).', None),
        ('toll("bridge","3/2").', None),
        ('toll("m",1).', None),  # players wait in that junction until the edge opens
        ("toll(E,1) :- edge(_,_,E).", None),
    ],
)
def test_a_toll_that_is_not_what_it_seems_gets_a_warning(ask, rules, warning):
    edges = [("s", "t", None, "x", 1, "bridge"), ("s", "m", None, 1, 1, "ring"), ("m", "t", "[3,inf)", 1, 1, "late")]
    notes = ask(rules, game=tngasp.Game(None, [tngasp.Edge(*edge) for edge in edges], [("s", "t", 3)], "leave")).notes
    assert [warning in note for note in notes] == [True] if warning else notes == ()


def test_a_repeated_constant_never_wins_silently(refusal):
    message = refusal("#const n = 1.", "\n#const n = 2.")
    assert message.startswith("b.lp:2:1: error: redefinition of constant") and "\na.lp:1:1: note" in message
