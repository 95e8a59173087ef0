from pathlib import Path

import pytest

import tngasp
from tngasp.files.rules import File, Text, load_rules

FIGURE = tngasp.generate("figure-1")
CLOSED = 'closed("src","s3").'


@pytest.mark.parametrize(
    "text", [CLOSED, f"{CLOSED} % why", "{ closed(U,V) : edge(U,V) } 1.", ":- a.", "a.\nb.", "#const n=3.", "% none"]
)
def test_what_reads_as_rules_is_text(text):
    assert load_rules(text).rules == (Text("rules", text),)


@pytest.mark.parametrize(
    "path",
    ["mine.lp", "mine", "mine.lp.", "rules (1).lp", r"C:\rules\a.lp", "#mine.lp#", Path(CLOSED), File(CLOSED)],
)
def test_a_mistyped_path_is_an_error(path):
    with pytest.raises(tngasp.InputError, match="cannot read it"):
        load_rules(path)


def test_a_file_that_exists_wins(tmp_path):
    (path := tmp_path / "old (1). copy").write_text(CLOSED)
    assert load_rules(str(path)).rules[0].text == CLOSED


@pytest.mark.parametrize("time_limit", [None, 600])
def test_text_and_files_mix(tmp_path, time_limit):
    (tmp_path / "mine.lp").write_text("shut(X) :- wanted(X).")
    rules = ['wanted("s3").', tmp_path / "mine.lp", 'closed("src",X) :- shut(X).']
    found = tngasp.optimum(FIGURE, rules=rules, time_limit=time_limit).outcome
    closed = FIGURE.replace(edges=[edge for edge in FIGURE.edges if (edge.tail, edge.head) != ("src", "s3")])
    assert found.welfare == tngasp.optimum(closed).outcome.welfare > 46


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (CLOSED[:-1], "end it with a full stop"),
        ([CLOSED, "a.\nb :- ,."], r"^rules\[1\]:2:.*syntax error"),
        ('#include "other.lp".', "^rules:1: #include is refused"),
        ("a(1).\n\0", "^rules: line 2 holds a NUL"),
        ('a("\ud800").', "^rules: line 1 is not UTF-8"),
    ],
)
def test_bad_text_names_its_place(rules, message):
    with pytest.raises(tngasp.InputError, match=message):
        tngasp.optimum(FIGURE, rules=rules)
