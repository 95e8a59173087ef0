"""Reading a user's rules, model and encoding into text. Each is read once, since it may be a pipe."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from tngasp import limits
from tngasp.errors import InputError, located, quoted
from tngasp.files.text import PathLike, decode, label, read_text
from tngasp.model.fields import spelled

TEMPLATE = "facts.lp.j2"
NO_ORACLE = (
    "The encoding is changed, and no oracle can play the game that it defines, so nothing is known of its equilibria "
    "or of LowVal. Write the change as a --model to get them. `tngasp models` lists examples."
)

_STANDARD_INPUT = ("-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0")
# A full stop alone is no sign of rules: the slip "mine.lp." would pass for two facts.
_SIGNS_OF_RULES = r"(?m):[-~]|\n|^%|^#\w+ |^[^({]*+[({].*\.(\s|$)"


@dataclass(frozen=True)
class Text:
    """ASP text, and what messages call it."""

    name: str
    text: str


@dataclass(frozen=True)
class File:
    """A path that is never taken for the text of rules."""

    path: str

    def __fspath__(self) -> str:
        return self.path


@dataclass(frozen=True)
class RuleTexts:
    """All that a user adds to the built-in rules, not yet parsed. The default is nothing."""

    rules: tuple[Text, ...] = ()
    constants: Mapping[str, str] = field(default_factory=dict)
    encoding: tuple[Text, ...] = ()  # the files of an edited copy
    template: str | None = None  # that copy's own template, if it has one
    model: Text | None = None


Given = PathLike | Text
"""Rules or a model: a path, the text itself, or what has been read already."""


def load_rules(
    rules: Given | Iterable[Given] = (),
    constants: Mapping[str, object] | None = None,
    encoding: PathLike | None = None,
    model: Given | None = None,
) -> RuleTexts:
    """Read rules and a model, each given as a path or as text, and the folder of an encoding."""
    given = [rules] if isinstance(rules, str | os.PathLike | Text) else list(rules)
    texts = tuple(_text(each, f"rules[{index}]" if len(given) > 1 else "rules") for index, each in enumerate(given))
    values = {_plain_name(name): spelled(value) for name, value in (constants or {}).items()}
    if encoding is None:
        return RuleTexts(texts, values, model=None if model is None else load_model(model))
    if model is not None:
        raise InputError("a model extends the built-in rules, so it cannot go with an encoding. Give one of them.")
    return RuleTexts(texts, values, *_copy(encoding))


def _plain_name(name: str) -> str:
    """What is not text stays as it is, and is refused where the constants are checked."""
    return spelled(name) if isinstance(name, str) else name


def load_model(model: Given) -> Text:
    """A model's file, or its text. The empty text is the built-in game."""
    if not isinstance(model, str | os.PathLike | Text):
        raise InputError(f"the model must be one path or one text, not {quoted(model)}")
    return Text("model", "") if model == "" else _text(model, "model")


def load_file(path: PathLike) -> Text:
    """One file of rules."""
    text = read_text(path)
    if not text and os.fspath(path) in _STANDARD_INPUT:
        raise InputError("standard input holds no rules. It can be read only once: give the others as files.")
    return Text(label(path), text)


def _text(given: Given, name: str) -> Text:
    if isinstance(given, Text):
        return given
    if not isinstance(given, str) or given == "-" or os.path.lexists(given):
        return load_file(given)
    if re.search(_SIGNS_OF_RULES, given.strip()):
        with located(name):
            limits.require("the size in bytes", len(data := given.encode(errors="surrogatepass")), limits.FILE_BYTES)
            return Text(name, decode(data))
    try:
        return load_file(given)
    except InputError as error:
        cure = ". If this is a rule and no path, end it with a full stop." * given.rstrip().endswith((")", "}"))
        raise InputError(f"{error}{cure}") from None


def _copy(folder: PathLike) -> tuple[tuple[Text, ...], str | None]:
    if not Path(folder).is_dir():
        raise InputError(f"{label(folder)}: it is not a folder. Make one with: tngasp rules --copy DIR")
    # Editors and archivers leave hidden files, such as .#moves.lp, beside the real ones.
    files = sorted(path for path in Path(folder).glob("[!.]*") if path.suffix.lower() == ".lp")
    if not files:
        raise InputError(f"{label(folder)}: it holds no .lp file. Make a copy with: tngasp rules --copy DIR")
    template = Path(folder, TEMPLATE)
    return tuple(map(load_file, files)), read_text(template) if template.exists() else None
