import pytest

import tngasp
from tngasp.bundled import INSTANCES
from tngasp.files.rules import load_rules
from tngasp.grounding.variants import variants
from tngasp.kernel.work import WorkCounter
from tngasp.rules.changes import changed
from tngasp.rules.user import read_rules

FIGURE = tngasp.load(INSTANCES / "figure-1.toml")


@pytest.fixture
def path(tmp_path):
    def path(text):
        (tmp_path / "rules.lp").write_text(text)
        return tmp_path / "rules.lp"

    return path


def listed(path):
    return list(variants(read_rules(FIGURE, load_rules(path)), WorkCounter()))


def test_each_set_of_changes_comes_once_fewest_first_then_by_the_objective(path):
    text = '{ toll("s1",1..3) } 2. { other }. #maximize { A@2 : toll(_,A); 1@1 : other }.'
    amounts = [[change.arguments[1].number for change in changes] for changes in listed(path(text))]
    assert amounts == [[], [3], [2], [1], [2, 3], [1, 3], [1, 2]]


def test_changes_make_a_game(path):
    (changes,) = listed(path('closed("src","s3"). closed("src","s1",2). closed("s1","sink",7). toll("s3",(5;-2)).'))
    game = changed(FIGURE, changes, warnings := [])
    guards = {(u, v): guard.spans for u, v, guard in game.edges}
    assert (guards["src", "s3"], guards["src", "s1"], guards["s1", "sink"]) == ((), ((3, 3),), ((6, 6), (8, None)))
    assert ([game.vertices["s3"](load) for load in (1, 2)], len(warnings)) == ([19, 29], 1)
    assert "nobody can ever pay" in warnings[0]  # the only edge into s3 is closed


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('closed("s3","src").', 'closed("s3","src") changes nothing: there is no such edge.'),
        ('closed("src","src").', 'closed("src","src") changes nothing: waiting needs no edge, and is always allowed.'),
        ('toll("s33",1).', 'toll("s33",1) changes nothing: "s33" is not a vertex. Did you mean "s3"?'),
        ('closed("src","s3",0).', "closed/3 changes nothing: its edges are not open at its dates, when a move ends."),
    ],
)
def test_a_change_that_does_nothing_gets_a_warning(path, text, warning):
    result = tngasp.optimum(FIGURE, rules=path(text))
    assert (result.outcome.welfare, result.notes[-1]) == (46, f"warning: {warning}")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('toll("s3",-16).', 'a toll of -16 makes the weight of "s3" 0. It must stay at least 1.'),
        ('toll("s3",high).', 'the change toll("s3",high) needs a whole number as its last argument'),
        ('closed(U,"tgt") :- edge(U,"tgt").', "after the rules' changes: player 1 cannot reach its target"),
        ('{ closed("src","s3") }.', "the rules leave a choice of changes. Fix them, or let `tngasp design` choose."),
        (":- player(2).", "the rules contradict themselves or the game, whatever the play"),
    ],
)
def test_changes_that_make_no_single_game_are_refused(path, text, message):
    with pytest.raises(tngasp.InputError) as caught:
        tngasp.optimum(FIGURE, rules=path(text))
    assert str(caught.value).startswith(message)
