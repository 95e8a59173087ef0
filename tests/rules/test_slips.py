import pytest

import tngasp


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (':- att(_,"s3",_).', "nothing defines att/3, so it never holds. Did you mean at/3?"),
        (':- at(_,"s3").', "nothing defines at/2, so it never holds. Did you mean at/3?"),
        ("#show arives/2.", "nothing defines arives/2, so it never holds. Did you mean arrives/2?"),
        (':- window(_,_,"s3",_,_).', "nothing defines window/5, so it never holds."),
        ('close("src","s3").', "nothing reads close/2, so it has no effect. Did you mean closed/2?"),
        (':- at(_,"s33",_).', '"s33" is not a vertex. Did you mean "s3"?'),
        (':- at(_,V,_), V = "S3".', '"S3" is not a vertex. Did you mean "s3"?'),
        ('shun("snk"). :- shun(V), load(V,1,_).', '"snk" is not a vertex. Did you mean "sink"?'),
        (":- at(_,s3,_).", 's3 is not a vertex: vertices are strings. Did you mean "s3"?'),
        (":- at(0,_,_).", "0 is not a player. Players are the numbers 1 to 2."),
        (':- cost("1",_).', '"1" is not a player. Players are the numbers 1 to 2.'),
        (":- arrives(_,T), T > last.", "last has no value. Give it one with --const last=VALUE."),
        (':- arrives(_,"2").', '"2" is a string. Write the number without quotes.'),
    ],
)
def test_a_rule_that_would_do_nothing_gets_a_warning(ask, text, warning):
    result = ask("#const unread = 1.", f"\n{text}")
    assert (result.outcome.welfare, result.notes) == (46, (f"b.lp:2: warning: {warning}",))


def test_a_vertex_with_a_capital_and_no_quotes_gets_a_warning(ask):
    game = tngasp.Game({"U": 1, "V": 1}, [("U", "V", 1)], [("U", "V")])
    assert ask(":- at(_,V,0).", game=game).notes == (
        'a.lp:1: warning: V is a variable, and matches every vertex. Did you mean "V"?',
    )
    assert ask(":- at(_,V,0), target(_,V).", game=game).notes == ()


def test_a_table_that_mixes_vertices_and_numbers_is_left_alone(ask):
    game = tngasp.Game({"1": 1, "2": 1}, [("1", "2", 2)], [("1", "2")])
    text = 'has(goal,"2"). has(date,n). :- has(goal,V), at(_,V,0). :- has(date,D), arrives(_,T), T > D.'
    result = ask(text, game=game, consts={"n": 1})
    assert (result.status, result.outcome, result.notes) == ("proved", None, ())


def test_constants_are_checked_where_they_are_used(ask):
    text = "#const last = 9. :- at(_,place,_). :- arrives(_,T), T > last."
    assert ask(text, consts={"place": "s33", "last": "soon", "lest": 1}).notes == (
        'a.lp:1: warning: "s33" is not a vertex. Did you mean "s3"?',
        "a.lp:1: warning: last is soon, which is not a number.",
        'warning: no rule uses the constant "lest". Did you mean "last"?',
    )


def test_many_warnings_are_cut_short(ask):
    notes = ask("".join(f':- at(_,"x{k}",_).\n' for k in range(25))).notes
    assert (len(notes), notes[-1]) == (21, "warning: 5 more are left out")


@pytest.mark.parametrize("text", ["", "% Only a comment\n"])
def test_an_empty_file_gets_a_warning(ask, text):
    assert ask(text).notes == ("a.lp: warning: this file holds no rules.",)


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        (':- not at(1,"t",9).', "at/3 holds for date 9"),
        (':- load("t",2,T), T >= 9.', "load/3 holds for date 9"),
        (":- load(V,3,T), 9 < T.", "load/3 holds for date 10"),
        (':- at(1,"s",9).', None),
        (":- load(V,3,T), T > 1.", None),
        (':- at(1,"t",T), T < 9, T > 99, T = -1.', "at/3 holds for date 100"),
    ],
)
def test_a_rule_about_a_date_that_a_play_may_not_last_to_gets_a_warning(ask, text, warned):
    game = tngasp.Game({"s": 1, "m": 1, "t": 1}, [("s", "m"), ("m", "t")], [("s", "t", 2)])
    notes = ask(text, game=game).notes
    assert [warned in note and note.endswith("use arrives/2.") for note in notes] == [True] * bool(warned)
