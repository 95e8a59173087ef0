"""Parsing TOML and JSON, with limits, and with errors that name the line."""

import json
import re
import sys
from decimal import Decimal
from itertools import accumulate
from typing import Any

from tngasp import limits
from tngasp.errors import InputError, LimitError, quoted
from tngasp.model.cost import meant

# An unclosed string runs to the end, so that no text is scanned twice.
_STRINGS_AND_COMMENTS = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+"{0,5}|\'\'\'(?:[^\']++|\'(?!\'\'))*+\'{0,5}'
    r'|"(?:[^"\\\n]++|\\.)*+"?|\'[^\'\n]*+\'?|#[^\n]*+',
    re.DOTALL,
)
_DEEP_KEY = re.compile(rf"(?:\.[\w \t-]*+){{{limits.NESTING}}}")
# Python refuses to read or print numbers not much longer than this, and no limit of a game comes near it.
_DIGITS = 500
_LONG_NUMBER = re.compile(rf"(?<!\w)[0-9]\w{{{_DIGITS}}}")
_YAML = re.compile(r"""---|%YAML|- |[\w"' $-]{1,80}:(?:\s|$)""")
_VALUE = re.compile(r'""|true|false|[+-]?(?:inf|nan|[0-9][0-9_]*(?:\.[0-9_]+)?(?:[eE][+-]?[0-9]+)?)|')
_STRICT_BRACES = sys.version_info < (3, 15)  # later versions read TOML 1.1
_TOO_DEEP = f"the nesting is deeper than the limit of {limits.NESTING} levels"


def parse_document(text: str) -> Any:
    """The value of JSON or TOML text. Its first character tells which, since no TOML starts with a brace."""
    if not text.strip():
        raise InputError("the file is empty")
    if re.match(r"\s*```", text):
        raise InputError("the file starts with a Markdown fence. Remove the lines with ```.")
    if re.match(r'\s*\[\s*(?:\{|\[\s*\[|\[\s*"[^"]*"\s*,|\]\s*$)', text):
        raise InputError("the file is a JSON list. It must be one object, in braces.")
    return parse_json(text) if re.match(r"\s*(?:\{|//|/\*)", text) else _parse_toml(text)


def parse_json(text: str) -> Any:
    """The value of JSON text in which no object repeats a key."""
    _require_limits(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=_decimal)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"not valid JSON at {place}: {error.msg.removesuffix(' at')}.{_json_advice(error)}") from None


def _decimal(text: str) -> float | Decimal:
    """A number with a point or an exponent: a float if that is read as the same number, and otherwise every digit."""
    if re.search(r"[eE][+-]?[0-9_]{5}", text):
        raise LimitError(f"the exponent of {quoted(text)} is over the limit of 4 digits")
    value = float(text)
    return value if Decimal(repr(value)) == Decimal(text) and meant(value) is None else Decimal(text)


def _json_advice(error: json.JSONDecodeError) -> str:
    """The cure for the usual slips."""
    before, found = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos : error.pos + 1]
    if not found:
        return " The file ends too early."
    if found in "/#":
        return " JSON has no comments. TOML has."
    if found in "'“”‘’\xa0":
        return " Use plain double quotes and plain spaces."
    if before == "," and found in "]}":
        return " Remove the comma before it."
    return " The file must hold one object only." if error.msg == "Extra data" else ""


def _parse_toml(text: str) -> Any:
    import tomllib

    _require_limits(text)
    try:
        data = tomllib.loads(text, parse_float=_decimal)
    except tomllib.TOMLDecodeError as error:
        if _YAML.match(re.sub(r"(?m)^[ \t]*#.*", "", text).lstrip()):
            raise InputError('this looks like YAML. Write TOML, as in name = "Two roads", or JSON.') from None
        message = str(error) if len(str(error)) < 200 else f"{str(error)[:100]}...{str(error)[-60:]}"
        raise InputError(f"not valid TOML: {message}{_toml_advice(text, message)}") from None
    # Dotted keys inside brackets nest deeper than either does alone.
    level: list[Any] = [data]
    for _ in range(limits.NESTING):
        inside = (item for value in level for item in (value.values() if isinstance(value, dict) else value))
        level = [item for item in inside if isinstance(item, dict | list)]
    if level:
        raise LimitError(_TOO_DEEP)
    return data


def _toml_advice(text: str, message: str) -> str:
    """The offending line, and the cure for the usual slips."""
    found = re.search(r"at line (\d+), column \d+\)$", message)
    line = (text.split("\n")[int(found[1]) - 1] if found else text.rstrip().rpartition("\n")[2]).strip()
    return f", in {quoted(line)}. {_toml_cure(line, message)}".rstrip()


def _toml_cure(line: str, message: str) -> str:
    """The cure for a slip that the line really has, or nothing."""
    bare = _STRINGS_AND_COMMENTS.sub(lambda found: "" if found[0][0] == "#" else '""', line[:2000]).strip()
    keys = re.findall(r"(?:^|[{,])([^=,{}\[\]]*)=", bare)
    values = [piece.strip() for piece, after in re.findall(r"([^=,{}\[\]]*)(.?)", bare) if after != "="]
    unquoted = "=" in bare and not all(_VALUE.fullmatch(value) or '""' in value for value in values)
    open_brace = bare.count("{") > bare.count("}")
    slips = (
        (re.search("overwrite|twice|Duplicate", message), "A key is repeated."),
        (re.search("[“”‘’\xa0]", bare), "Replace curly quotes and no-break spaces by plain ones."),
        ("Unescaped" in message or "hex value" in message, "Write a backslash twice."),
        (re.search("Illegal character '.n'|Unterminated", message), "A closing quote is missing."),
        (_STRICT_BRACES and re.search(r",\s*\}", bare), "TOML allows no comma before }. Remove it."),
        (_STRICT_BRACES and open_brace, "TOML allows no line break inside { }. Close the brace on the same line."),
        (re.search(r'(?:^|[{,])\s*[\w"]+\s*:', bare), "TOML has = between a key and its value, not a colon."),
        (not all(key.isascii() for key in keys), "A name with accents or in another script needs quotes."),
        ({"True", "False"} & set(values), "Write true and false in lower case."),
        (re.search(r"=\s*[0-9]+,[0-9]+$", bare), "Write decimals with a point, and thousands without a comma."),
        (unquoted, "Text, such as a name, a polynomial, a fraction or a guard, needs quotes."),
        ("Unclosed" in message, "A comma or a closing bracket is missing here or just before."),
        (any(not re.fullmatch(r'[\w".-]*', key.strip()) for key in keys), "A name with spaces or signs needs quotes."),
    )
    return next((cure for present, cure in slips if present), "")


def _require_limits(text: str) -> None:
    """Refuse, before it is parsed, what would overflow the stack or take quadratic time."""
    bare = _STRINGS_AND_COMMENTS.sub("", text)
    depth = max(accumulate(1 if c in "[{" else -1 for c in re.sub(r"[^\[\]{}]+", "", bare)), default=0)
    if depth > limits.NESTING or _DEEP_KEY.search(bare):
        raise LimitError(_TOO_DEEP)
    if _LONG_NUMBER.search(bare):
        raise LimitError(f"a number is longer than the limit of {_DIGITS} digits")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} is repeated, with {quoted(found[key])} and then {quoted(value)}")
        found[key] = value
    return found
