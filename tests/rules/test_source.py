import io
import random
import re
import sys
import unicodedata

import pytest

import tngasp
from tests.small_games import seeds

ACCENTS = tngasp.Game(
    {"home": 1, "café": 1, '橋 "%*\\': 2, "7": 3, "far": 9, "work": 1},
    [edge for v in ("café", '橋 "%*\\', "7", "far") for edge in (("home", v, 1), (v, "work", 2))],
    [("home", "work")],
)
CLEAN = '% Fermé\n:- at(_,"café",_).\n%* 橋\n*%\nclosed("home","橋 \\"%*\\\\").\n'


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        "\ufeff" + CLEAN,
        CLEAN.encode("utf-16"),
        CLEAN.encode("utf-16-be"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        unicodedata.normalize("NFD", CLEAN),
        CLEAN.replace(":- ", "\t\u200b:-\u00a0").replace('"café"', ' " café "'),
        CLEAN + "% no line end",
    ],
    ids=range(10),
)
def test_files_as_people_write_them(ask, content):
    result = ask(content, game=ACCENTS)
    assert (result.outcome.welfare, result.notes) == (4, ())


def test_the_extension_does_not_matter(figure, tmp_path):
    (tmp_path / "MY RULES.LP").write_text(':- at(_,"s3",_).')
    assert tngasp.optimum(figure, rules=str(tmp_path / "MY RULES.LP")).outcome.welfare == 50


@pytest.mark.parametrize("value", ["7", 7, '"7"', " 7.0 "])
def test_a_constant_can_name_a_vertex_that_is_a_number(ask, value):
    assert ask(CLEAN, ":- at(_,place,_).", game=ACCENTS, consts={"place": value}).outcome.welfare == 10


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("#script (python)\nopen('ran', 'w')\n#end.", "b.lp:2: #script is refused: a rule file cannot run code"),
        ('#include "a.lp".', "b.lp:2: #include is refused. Give each file with a --rules of its own."),
        (":- at(_,“s3”,_).", 'b.lp:2: the character "“" cannot stand outside a string or a comment.'),
        ("fermé.", 'b.lp:2: the character "é" cannot stand outside a string or a comment.'),
        (':- at(_,"s3,_).', "b.lp:2: this string does not end on its line"),
        ("%** title", "b.lp:2: this comment opens with %* and never closes with *%"),
        ('toll("s3",4294967297).', 'b.lp:2: "4294967297" is over the limit of 2,147,483,647'),
        ("a(" * 40 + "1" + ")" * 40 + ".", "b.lp:2: the nesting is over the limit of 32 levels"),
        ("a(" + "1+" * 2000 + "1).", "b.lp:2: this term is over the limit of 1,000 operators"),
    ],
    ids=range(9),
)
def test_what_must_not_reach_clingo_is_refused_with_its_line(refusal, text, message):
    assert refusal("% one\n% two\n", f"% a comment\n{text}").startswith(message)


def test_a_comment_or_a_string_may_hold_anything(ask):
    result = ask('% #script “\n%* #include %* nested *% " *%\n#show "#script 99999999999".')
    assert result.outcome.shown == ('"#script 99999999999"',)


@pytest.mark.parametrize("comment", ["%* a % hides *% #show 2.\n*%", "%* a % hides %*\n*%", "%* 50% of them *%"])
def test_a_line_comment_inside_a_block_hides_its_marks_unless_that_leaves_the_block_open(ask, comment):
    assert ask(f"{comment} #show 1.").outcome.shown == ("1",)


def test_a_file_that_cannot_be_read_says_why(figure, refusal):
    assert refusal('%\n:- at(_,"café",_).'.encode("latin-1")).startswith("a.lp: line 2 is not UTF-8 text")
    with pytest.raises(tngasp.InputError, match=r"^none\.lp: cannot read it"):
        tngasp.optimum(figure, rules="none.lp")


def test_standard_input_gives_rules_once(figure, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b':- at(_,"s3",_).')))
    assert tngasp.optimum(figure, rules="-").outcome.welfare == 50
    with pytest.raises(tngasp.InputError, match="standard input holds no rules"):
        tngasp.optimum(figure, rules="-")


SAMPLES = """\
:- at(P,"7",T), not target(P,"work"), T > 1.
closed(U,"far",1..2) :- edge(U,"far").
toll("café",n+1). #const n = 2.
{ a(P) : player(P) } = 1 :- load(_,1,0).
#minimize { C@1,P : cost(P,C), -a(P) }.
:~ arrives(P,T). [T,P]
#show a/1. #show (V,T) : at(1,V,T).
a(1;2) ; b :- 1 < #sum { K,V : load(V,K,_) }.
#external b. [true]
#edge (U,V) : edge(U,V), b.
1 #count { V : toll(V,1) : vertex(V) } 1 :- not not b.
#program base. #defined a/1. #heuristic b. [1,true]
""".splitlines()
TOKEN = re.compile(r'"[^"]*"|#?\w+|:-|\.\.|\S')
STRAY = ['"', "%", "%*", "*%", "\\", "\n", "é", "\u2028", "\x1b", "&", "@", "|", "_", "'", "#inf", "0x", "-", "#script"]


def any_text(dice):
    """Good statements with a few tokens swapped, dropped or added: most noise would stop at the first token."""
    tokens = TOKEN.findall(" ".join(dice.sample(SAMPLES, 2)))
    pool = TOKEN.findall(" ".join(SAMPLES)) + STRAY
    for _ in range(dice.choice([0, 1, 1, 1, 2, 5])):
        k = dice.randrange(len(tokens) + 1)
        alike = [token for token in pool if tokens[k:] and token[-1].isalnum() == tokens[k][-1].isalnum()]
        tokens[k : k + dice.choice([0, 1, 1, 1])] = [dice.choice(alike or pool)] * dice.choice([0, 1, 1, 1, 1])
    return " ".join(tokens)


@pytest.mark.parametrize("seed", seeds(2))
def test_any_text_gives_a_value_or_our_own_error(ask, seed):
    dice, endings = random.Random(seed), set()
    for _ in range(50):
        text, constant = any_text(dice), "".join(dice.choices([*STRAY, *"a1(),. "], k=dice.randint(1, 3)))
        print(ascii(text), ascii(constant))
        try:
            result = ask(text, game=ACCENTS, consts={"n": constant} if dice.random() < 0.2 else {})
            assert result.proved
            endings.add("value")
            said = "\n".join(result.notes)
        except tngasp.InputError as error:
            endings.add("error")
            said = str(error)
            assert said
        assert not re.search(r"user_|<string>|#inc_|\x1b", said)
    assert endings == {"value", "error"}
