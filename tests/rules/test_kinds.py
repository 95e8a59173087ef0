import pytest

from tngasp.files.rules import load_rules
from tngasp.rules.user import read_rules


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (':- at(_,"s3",_).', set()),
        (":- arrives(P,T), arrives(Q,T), P != Q.", set()),
        ("#minimize { T,P : arrives(P,T) }. #show P+1 : arrives(P,2).", set()),
        (":- arrives(2,5).", {1}),
        ("vip(1;2). :- vip(P), arrives(P,5).", {0, 1}),
        (":- arrives(P,5), P != 1.", {0}),
        ("#const p = 2. :- arrives(p,5).", {1}),
        ("#const p = 1. [override] #const p = 2. :- arrives(p,5).", {0}),
        ("#minimize { 1,P : arrives(P,5); 1,2 }.", {1}),
        (":- arrives(P,5), P < 2.", None),
        (":- arrives(P,P).", None),
        (":- arrives(1..1,5).", None),
        ("#minimize { P : arrives(P,5) }.", None),
        (":- 1 = #min { P : arrives(P,5) }.", None),
        ("slow(f(P)) :- arrives(P,5). :- slow(f(1)).", None),
        ("#const p = q. #const q = 1. :- arrives(p,5).", None),
        ("last(N) :- N = #count { P : player(P) }. :- last(P), arrives(P,5).", None),
    ],
)
def test_which_players_the_rules_tell_apart(figure, tmp_path, text, named):
    (tmp_path / "a.lp").write_text(text)
    assert read_rules(figure, load_rules([tmp_path / "a.lp"])).named == named
