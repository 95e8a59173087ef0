import sys

import pytest

from tngasp.errors import InputError, LimitError
from tngasp.files.documents import parse_document


@pytest.mark.parametrize("text", ['\n {"a": [{"b": 1}]}', "a = [{ b = 1 }]", "[[a]]\nb = 1", '[["a"]]\nb = 1'])
def test_the_contents_tell_the_format(text):
    assert parse_document(text) == {"a": [{"b": 1}]}


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (" \n", ["the file is empty"]),
        ('{"a": 1, "a": 2}', ['the key "a" is repeated, with 1 and then 2']),
        ("a = 1\na = 2\n", ["line 2", "A key is repeated"]),
        ("e = [{ a = 1, a = 2 }]", ["A key is repeated"]),
        ("[v]\n[v]\n", ["line 2", "A key is repeated"]),
        ("a = 1\nb = 3x\n", ["line 2", 'in "b = 3x"', "needs quotes"]),
        ("# a game\nplayers:\n  - source: a\n", ["looks like YAML"]),
        ('---\nname: "a = b"', ["looks like YAML"]),
        ("e = [{ a: 1 }]", ["not a colon"]),
        ("e = [{ a = 3x }]", ["a polynomial"]),
        ("e = { wait = False }", ["lower case"]),
        ("e = 1,5", ["with a point"]),
        ('e = "a\nb = 1', ["closing quote"]),
        ("ring road = 1", ["with spaces"]),
        ("a = “x”", ["curly quotes"]),
        ("é = 1", ["needs quotes"]),
        ("e = [\n{ a = 1 }\n{ a = 2 }\n]", ["line 3", "A comma or a closing bracket is missing"]),
        ('["line 99"]\n["line 99"]\n', ["at line 2"]),
        ('{"a": 1,\n}', ["not valid JSON at line"]),
        ("{'a': 1}", ["line 1, column 2", "plain double quotes"]),
        ('// a game\n{"a": 1}', ["JSON has no comments"]),
        ('{"a": [1', ["ends too early"]),
        ('{"a": 1}\n{"a": 2}', ["line 2", "one object only"]),
        ('[{"a": 1}]', ["a JSON list"]),
        ('[["src", 0]]', ["a JSON list"]),
        ("```toml\na = 1\n```", ["Markdown fence"]),
    ],
)
def test_an_error_names_the_line_and_the_cure(text, parts):
    with pytest.raises(InputError) as error:
        parse_document(text)
    assert [part for part in parts if part not in str(error.value)] == []


DEEP = {
    "arrays": "a = " + "[" * 100_000,
    "objects": '{"a":' * 100_000,
    "keys": "a." * 100_000 + "a = 1",
    "quoted keys": "[" + '"a".' * 100_000 + "a]",
    "keys in tables": "a = " + ("{" + "a." * 31 + "a = ") * 31 + "1" + "}" * 31,
}


@pytest.mark.parametrize("kind", DEEP)
def test_deep_nesting_names_the_limit(kind):
    with pytest.raises(LimitError, match="the nesting is deeper than the limit of 32 levels"):
        parse_document(DEEP[kind])


@pytest.mark.parametrize("form", ["a = 1%s", "a = [0x%s]", '{"a": -1%s}'])
def test_a_long_number_names_the_limit(form):
    with pytest.raises(LimitError, match="a number is longer than the limit of 500 digits"):
        parse_document(form % ("1" * 10_000))


@pytest.mark.parametrize("form", ['a = "%s"', "a = '%s'", 'a = """%s"""', "a = '''%s'''", '{"a": "%s"}'])
def test_text_does_not_count_towards_the_limits(form):
    text = "[{" * 50 + "." * 50 + "1" * 1000
    assert parse_document(form % text) == {"a": text}
    assert parse_document(f"a = 1 # {text}") == {"a": 1}


@pytest.mark.parametrize(
    ("text", "cure"),
    [
        ('e = [{ a = "}", b = 2, }]', "no comma before }"),
        ('e = [\n{ a = "}", # b\n b = 2 }]', "line 2.* no line break"),
    ],
)
def test_braces_follow_the_toml_that_python_reads(text, cure):
    if sys.version_info >= (3, 15):
        assert parse_document(text) == {"e": [{"a": "}", "b": 2}]}
        with pytest.raises(InputError, match="needs quotes"):
            parse_document(text.replace('"}"', "x"))
    else:
        with pytest.raises(InputError, match=cure):
            parse_document(text)
