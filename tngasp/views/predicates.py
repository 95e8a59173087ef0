"""The predicate reference, built from the doc blocks in the rule files."""

import re
from collections.abc import Iterable

from tngasp.bundled import ASP
from tngasp.files.text import read_text
from tngasp.rules.encoding import ALL, MODEL_VOCABULARY, VOCABULARY
from tngasp.rules.vocabulary import CHANGES, GAME, MODEL_DEFINES, MODEL_READS, PLAY, ROW_NAMES

_BLOCK = re.compile(r"^%\*! (.+?)\n\n(.*?)\n\*%$", re.DOTALL | re.MULTILINE)
_OPENING = """\
# Predicates

<!-- Built from the doc blocks in asp/ by: tngasp rules --reference > docs/reference/predicates.md -->

## Stable: the vocabulary

A file given with `--rules` can use these predicates, and they stay as they are from release to release. A vertex is
the string of its name, and a player is its number, from 1. An edge is the string of its name, or the pair
`(U,V)` if it has none. Every other name is yours, and [some of these](../how-to/write-rules.md#your-own-names) can be.
[Write your own rules](../how-to/write-rules.md) has examples."""
_CHANGES = """\
Changes to the game, to state

They bind everyone, deviators and punishers too.

- For an edge E, a name stands for every edge that has it, and a pair for every edge with those ends. The name of a leg,
  such as a train, stands for the edges by which it is boarded or entered.
- R is a vertex, or else a weighted edge, or else the name of a leg, which stands for all its vertices.
- Amount is a whole number, or a string such as `"3/2"`, and is not scaled. Different amounts of one toll add up."""
_KINDS = (
    ("The game, to read", GAME),
    (_CHANGES, CHANGES),
    ("The play, to read\n\nConstraints on these select among outcomes. Deviations and punishments remain free.", PLAY),
)
_MODELS = """\
## Stable: models

A file given with `--model` can read [the game](#the-game-to-read) as above, and has these predicates in place of the
other two tables. They too stay as they are. [Models](models.md) says which may be defined from which."""
_INTERNAL = """\
## Internal: inside the encoding

The built-in files use the predicates below. They are **not stable**: any release may change them.
A file given with `--rules` cannot see them. They matter only in a copy made with `tngasp rules --copy DIR`."""


def predicate_reference() -> str:
    """The page docs/reference/predicates.md."""
    vocabulary, of_models = _by_signature(VOCABULARY), _by_signature(MODEL_VOCABULARY)
    stable = (_table(title, map(vocabulary.__getitem__, signatures)) for title, signatures in _KINDS)
    rows = [_MODELS]
    for name, reads, defines in zip(ROW_NAMES, MODEL_READS, MODEL_DEFINES):
        parts = [("To read", reads)] if reads is not GAME else []
        rows += (
            _table(f"{use}: {name}", map(of_models.__getitem__, each)) for use, each in [*parts, ("To define", defines)]
        )
    others = (name for name in ALL if name not in (VOCABULARY, MODEL_VOCABULARY))
    internal = (_table(name, blocks) for name in others if (blocks := _blocks(name)))
    return "\n\n".join([_OPENING, *stable, *rows, _INTERNAL, *internal]) + "\n"


def _by_signature(name: str) -> dict[tuple[str, int], tuple[str, str]]:
    return {(atom.split("(")[0], atom.count(",") + 1): (atom, text) for atom, text in _blocks(name)}


def _blocks(name: str) -> list[tuple[str, str]]:
    return _BLOCK.findall(read_text(ASP / name))


def _table(title: str, blocks: Iterable[tuple[str, str]]) -> str:
    rows = (f"| `{atom}` | {' '.join(text.split())} |" for atom, text in blocks)
    return "\n".join([f"### {title}\n", "| Predicate | Meaning |", "|---|---|", *rows])
