"""A model that defines no game is refused with its place and its cause, and a likely slip gets a note."""

import pytest

import tngasp
from tngasp import limits

FIGURE = tngasp.generate("figure-1")
RING = tngasp.Game({"a": 1, "b": 1, "c": 1}, [("a", "b"), ("b", "a"), ("b", "c")], [("a", "c", 2)], "leave")
WEAR = """initially(n(P,0)) :- player(P). charge(P,N,wear) :- holds(n(P,N)).
    next(n(P,N+1)) :- holds(n(P,N)), move(P,_,_). next(n(P,N)) :- holds(n(P,N)), not move(P,_,_)."""


@pytest.fixture(autouse=True)
def small_memory(monkeypatch):
    monkeypatch.setattr(limits, "MEMORY_TERMS", 20)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("{ blocked(P) } :- tries(P,_,_).", 'model:2: the tick has several answer sets in the state at date 0.*"s3"'),
        (
            ':- tries(1,_,"s3"), tries(2,_,"s3").',
            'model:2: the tick has no answer set.*1 is in "src" and tries for "s3"',
        ),
        (':- at(1,"tgt"), at(1,"src").\np :- not p, at(1,"s2").', 'model:3: the tick has no answer set.*1 is in "s2"'),
        ('1 { barred(1,"src","s3"); barred(1,"src","s1") } 1.', "model:2: the tick has several answer sets"),
        ('q :- at(1,"s1"). -q :- at(2,"s1").', "model:2: the tick has no answer set"),
        (":- arrived(1), arrived(2).", "model:2: the tick has no answer set.*1 has arrived.*2 has arrived"),
        ("{ x } :- arrived(1), arrived(2).", "model:2: the tick has several answer sets"),
        (":- player(1).", "model:2: the model has no answer set on this game"),
        ("{ a }.", "model:2: the model has several answer sets on this game"),
        ("barred(P,U,V) :- tries(P,U,V).", "model:2: barred/3 depends on tries/3, which comes later"),
        ("x(P) :- move(P,_,_).\nblocked(P) :- x(P).", "model:3: blocked/1 depends on move/3, through x/1"),
        ("size(P,2) :- arrived(P).", "model:2: size/2 depends on arrived/1.*only from the game"),
        ('at(1,"s1").', "model:2: at/2 can only be read"),
        (
            'charge(P,1,fee) :- player(P).\ncharge(P,-50,bonus) :- move(P,_,"s2").',
            r'model:3: a tick costs player \d -\d+, with a charge of -50 for bonus, in the state at date 3.*"s2"',
        ),
        ("social(-1,a).", "model:2: social/2 adds up to -1 in the state at date 0"),
        ("initially(c(0)).\nnext(c(N+1)) :- holds(c(N)).", r"model:3: the memory grows without end.*remembers c\("),
        ("initially(z). next(f(X)) :- holds(X).", "model:2: the memory grows without end"),
        ("charge(P,1,x) :- date(T), player(P).", "model:2: the model reads date/1, so it must give settled"),
        ("settled(1;2). exempt(1) :- date(1).", "model:2: .*one date from 0. It gives 1 and 2"),
        ('charge(P,"3/2",x) :- player(P).', 'model:2: the amount of a charge/3 is "3/2"'),
        ("charge(P,2000000000,x) :- player(P).", "model: the sum of all that might be paid in one tick is 4,000"),
        ("size(1,0).", "model:2: the size of player 1 is 0"),
        ("size(1,2..3).", "model:2: player 1 has two sizes, 2 and 3"),
        ("charge(P,X,a) :- player(P).", "model:2:10: error: the variable X is unsafe"),
        ("#minimize { 1 : a }.", "model:2: a model has no objective.*social"),
        ("#external a.", "model:2: #external is refused"),
        ("#script (python) #end.", "model:2: #script is refused"),
        ("charge(1,@terms(),a).", "model:2: a call with @ is refused"),
        ("#const k = k. charge(1,k,a).", "model:2: the constant k is defined by itself"),
    ],
)
def test_a_bad_model_is_refused(model, message):
    with pytest.raises(tngasp.InputError, match=f"^{message}"):
        tngasp.optimum(FIGURE, model=f"% A model\n{model}")


@pytest.mark.parametrize("query", [tngasp.solve, lambda game, **o: tngasp.lowval(game, 1, **o)])
def test_a_cycle_at_no_cost_is_refused(query):
    with pytest.raises(tngasp.InputError, match=r'^model:1: player 1 could go round a cycle for ever at no cost.*"b"'):
        query(RING, model='exempt(1) :- at(1,"b").')


def test_a_model_may_charge_for_a_cycle_that_the_game_leaves_free():
    free = RING.replace(vertices={"a": 0, "b": 0, "c": 0})
    assert tngasp.solve(free, model="charge(P,1,time) :- player(P).").worst_nash.welfare == 4


def test_no_model_is_refused_for_a_state_that_cannot_occur():
    never = 'at(1,"s2"), at(2,"s3")'  # no edge leads to s3 here
    game = FIGURE.replace(edges=[edge for edge in FIGURE.edges if edge.head != "s3"])
    result = tngasp.solve(game, model=f":- {never}. charge(1,-99,bonus) :- {never}.")
    assert (result.status, result.optimum.welfare) == ("proved", 50)


def test_a_count_with_no_greatest_value_is_fine_where_the_network_bounds_it():
    assert tngasp.optimum(FIGURE, model=WEAR).outcome.welfare == 51
    with pytest.raises(tngasp.InputError, match="grows without end"):
        tngasp.optimum(RING, model=WEAR)


def test_sizes_need_weights_that_reach_their_sum():
    for weight, cause in ((lambda load: load, "a function is read only"), ([1, 2, 1], "decreases from 2 to 1")):
        game = RING.replace(vertices={"a": 1, "b": weight, "c": 1})
        with pytest.raises(
            tngasp.InputError, match=f'^model:1: the sizes allow a load of 3 on the vertex "b".*{cause}'
        ):
            tngasp.optimum(game, model="size(1,2).", time_limit=60 if callable(weight) else None)


@pytest.mark.parametrize(
    ("model", "note"),
    [
        ("exempt(P) :- att(P,_).", "model:1: warning: nothing defines att/2, so it never holds. Did you mean at/2?"),
        ("blockd(1).", "model:1: warning: nothing reads blockd/1, so it has no effect. Did you mean blocked/1?"),
        ('exempt(P) :- at(P,"s11").', 'model:1: warning: "s11" is not a vertex. Did you mean "s1"?'),
        ("exempt(P) :- holds(free(P)).", "model:1: warning: nothing defines next/1 or initially/1"),
        ("charge(1,1/2,x).", "model:1: warning: 1/2 is 0 in clingo"),
        ("charge(1,1/(N-1),x) :- player(N), N < 2.", "model:1:10: warning: (1/(N+-1)) is undefined"),
        ("size(3,2).", "model:1: warning: 3 is not a player"),
    ],
)
def test_a_likely_slip_gets_a_note(model, note):
    result = tngasp.optimum(FIGURE, model=model)
    assert (result.outcome.welfare, [each[: len(note)] for each in result.notes]) == (46, [note])


def test_weights_in_a_game_with_fractions_and_shared_names_get_notes():
    game = tngasp.Game(None, [tngasp.Edge(*ends, weight="x/2", name="bus") for ends in ("sm", "mt")], [("s", "t")])
    first, second = tngasp.optimum(game, model="charge(P,W,x) :- uses(P,R), weight(R,1,W).").notes
    assert 'several resources have the name "bus"' in first and "units of 1/2" in second


def test_a_model_excludes_an_encoding(tmp_path):
    with pytest.raises(tngasp.InputError, match="cannot go with an encoding"):
        tngasp.optimum(FIGURE, model="", encoding=tmp_path)
