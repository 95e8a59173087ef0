import pytest

import tngasp


def test_a_constraint_selects_among_outcomes_and_a_change_binds_deviators(ask):
    assert ask(':- at(_,"s3",_).', query=tngasp.nash, goal="best").outcome.welfare == 50
    # A deviator may still leave through s3, until the edge is closed.
    assert ask(':- at(_,"s3",_).', query=tngasp.lowval, player=1).value == 26
    assert ask('closed("src","s3").', query=tngasp.lowval, player=1).value == 29


def test_the_game_can_be_read_as_it_was_before_the_changes(ask):
    game = tngasp.Game({"a": 1, "b": 1}, [("a", "b"), ("b", "a")], [("a", "b")])
    text = 'closed("b","a"). #show vertex/1. #show edge/2. #show player/1. #show source/2. #show target/2.'
    assert set(ask(text, game=game).outcome.shown) == {
        *('vertex("a")', 'vertex("b")', 'edge("a","b")', 'edge("b","a")'),
        *("player(1)", 'source(1,"a")', 'target(1,"b")'),
    }


@pytest.mark.parametrize(
    ("on_arrival", "arrived"),
    [("leave", []), ("stay", ['at(1,"b",2)', 'load("b",1,1)', 'load("b",1,2)', 'load("b",2,2)'])],
)
def test_the_play_can_be_read_up_to_its_last_move(ask, on_arrival, arrived):
    game = tngasp.Game({"a": 1, "b": 1, "c": 2}, [("a", "b"), ("c", "b", 2)], [("a", "b"), ("c", "b")], on_arrival)
    shown = ask('toll("c",1). #show at/3. #show load/3. #show arrives/2. #show cost/2.', game=game).outcome.shown
    assert set(shown) == {
        *('at(1,"a",0)', 'at(1,"b",1)', 'at(2,"c",0)', 'at(2,"c",1)', 'at(2,"b",2)'),
        *('load("a",1,0)', 'load("c",1,0)', 'load("c",1,1)'),
        *("arrives(1,1)", "arrives(2,2)", "cost(1,1)", "cost(2,6)", *arrived),
    }


def test_a_users_names_never_meet_the_built_in_ones(ask):
    result = ask("stay. priced. tick(0,9). step(1,2,3). :- not stay, priced, tick(_,_). #show step/3.")
    assert (result.outcome.welfare, result.outcome.shown, result.notes) == (46, ("step(1,2,3)",), ())


@pytest.mark.parametrize("priority", ["", "@7", "@2**30+5", "@P*1000000000"])
def test_an_objective_only_breaks_ties_whatever_its_priority(ask, priority):
    text = f"#maximize {{ C{priority} : cost(P,C), P = 2 }}."
    assert ask(text).outcome.costs == (20, 26)


def test_an_objective_is_the_goal_of_a_nash_that_has_none(ask):
    text = "#minimize { |C-D| : cost(1,C), cost(2,D) }."
    assert ask(text, query=tngasp.nash).outcome.costs == (25, 25)
    assert ask(text, query=tngasp.nash, goal="best").outcome.welfare == 46


@pytest.mark.parametrize(
    ("text", "through"),
    [
        ('closed("src","s3") :- at(1,"s1",2).', "at/3"),
        ('toll("s3",1) :- not busy. busy :- load(_,2,1).', "busy/0"),
        ('{ closed("src","s3",T) : arrives(_,T) }.', "arrives/2"),
        ('toll("s3",S) :- S = #sum { C : cost(_,C) }.', "cost/2"),
        ('closed("src","s3") ; late. late :- arrives(_,5).', "late/0"),
    ],
)
def test_a_change_that_depends_on_the_play_is_refused(refusal, text, through):
    assert refusal(f"\n{text}") == (
        f"a.lp:2: this change depends on the play, through {through}. A change binds deviators and punishers too, "
        "so it must be fixed before anyone moves. To forbid some plays, write a constraint."
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('at(1,"s3",1).', "a.lp:1: at/3 can only be read. Constrain it, or use another name."),
        ('{ edge("src","tgt") }.', "a.lp:1: edge/2 can only be read. Constrain it, or use another name."),
        ("#program step(t).", "a.lp:1: only the part #program base is grounded. Remove this line."),
        (":- &diff { a } <= 1.", "a.lp:1: theory atoms are refused, since nothing here gives them a meaning"),
        (":- at(_,@f(1),_).", "a.lp:1: a call with @ is refused: a rule file cannot run code"),
        (":- at(_,@f,_).", "a.lp:1: a call with @ is refused: a rule file cannot run code"),
        ("#const _least = 1.", 'a.lp:1: the constant\'s name "_least" must be a word that starts with a lower-case'),
        (":~ at(_,_,_). [1@2000000000]", "a.lp:1: the priority is 2,000,000,000, over the limit of 1,073,741,823"),
    ],
)
def test_statements_that_cannot_mean_what_they_say_are_refused(refusal, text, message):
    assert refusal(text).startswith(message)


@pytest.mark.parametrize("value", ["s3", '"s3"', " s3 "])
def test_a_given_constant_replaces_the_files_default(ask, value):
    text = '#const place = "sink". :- at(_,place,_).'
    assert (ask(text).outcome.welfare, ask(text, consts={"place": value}).outcome.welfare) == (46, 50)


@pytest.mark.parametrize(
    ("value", "shown"),
    [(-3, "-3"), ("+007", "7"), (2.0, "2"), ("f(a,-1)", "f(a,-1)"), ("Big Ben", '"Big Ben"'), ("1). a(", '"1). a("')],
)
def test_a_constants_value_is_a_term_or_else_text(ask, value, shown):
    assert ask("#show n.", consts={"n": value}).outcome.shown == (shown,)


@pytest.mark.parametrize(
    ("consts", "message"),
    [
        ({"n": 2.5}, 'the constant n is "2.5". It must be a whole number, a string or a term.'),
        ({"n": ""}, 'the constant n is "". It must be a whole number, a string or a term.'),
        ({"n": 2**32 + 1}, "the constant n is 4,294,967,297, over the limit of 2,147,483,647"),
        ({"N": 1}, 'the constant\'s name "N" must be a word that starts with a lower-case letter'),
        ({1: 1}, "the constant's name 1 must be a word that starts with a lower-case letter"),
    ],
)
def test_a_bad_constant_is_refused(refusal, consts, message):
    assert refusal("#show n.", consts=consts) == message


def test_check_says_whether_a_play_meets_the_constraints(ask, figure):
    play = tngasp.optimum(figure).outcome
    broken, met, shown = (
        ask(text, query=tngasp.check, play=play)
        for text in (':- at(_,"s3",_).', ":- arrives(_,T), T > 5.", "#show cost(C) : cost(_,C).")
    )
    assert (broken.nash, broken.allowed, broken.notes[0]) == (True, False, "This play breaks the constraints.")
    assert (met.allowed, met.notes[0]) == (True, "This play meets the constraints.")
    assert (shown.allowed, shown.notes, shown.outcome.shown) == (None, (), ("cost(20)", "cost(26)"))
