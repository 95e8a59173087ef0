"""The predicate reference, built from the doc blocks in the rule files."""

import re
from collections.abc import Iterable

from tngasp.bundled import ASP
from tngasp.files.text import read_text
from tngasp.rules.encoding import ALL, VOCABULARY
from tngasp.rules.vocabulary import CHANGES, GAME, PLAY

_BLOCK = re.compile(r"^%\*! (.+?)\n\n(.*?)\n\*%$", re.DOTALL | re.MULTILINE)
_OPENING = """\
# Predicates

<!-- Built from the doc blocks in asp/ by: tngasp rules --reference > docs/reference/predicates.md -->

## Stable: the vocabulary

A file given with `--rules` can use these predicates, and they stay as they are from release to release. A vertex is
the string of its name, and a player is its number, from 1. An edge is the string of its name, or the pair
`(U,V)` if it has none. Every other name is yours, and [some of these](../how-to/write-rules.md#your-own-names) can be.
[Write your own rules](../how-to/write-rules.md) has examples."""
_KINDS = (
    ("The game, to read", GAME),
    ("Changes to the game, to state\n\nThey bind everyone, deviators and punishers too.", CHANGES),
    ("The play, to read\n\nConstraints on these select among outcomes. Deviations and punishments remain free.", PLAY),
)
_INTERNAL = """\
## Internal: inside the encoding

The built-in files use the predicates below. They are **not stable**: any release may change them.
A file given with `--rules` cannot see them. They matter only in a copy made with `tngasp rules --copy DIR`."""


def predicate_reference() -> str:
    """The page docs/reference/predicates.md."""
    vocabulary = {(atom.split("(")[0], atom.count(",") + 1): (atom, text) for atom, text in _blocks(VOCABULARY)}
    stable = (_table(title, map(vocabulary.__getitem__, signatures)) for title, signatures in _KINDS)
    internal = (_table(name, blocks) for name in ALL if name != VOCABULARY and (blocks := _blocks(name)))
    return "\n\n".join([_OPENING, *stable, _INTERNAL, *internal]) + "\n"


def _blocks(name: str) -> list[tuple[str, str]]:
    return _BLOCK.findall(read_text(ASP / name))


def _table(title: str, blocks: Iterable[tuple[str, str]]) -> str:
    rows = (f"| `{atom}` | {' '.join(text.split())} |" for atom, text in blocks)
    return "\n".join([f"### {title}\n", "| Predicate | Meaning |", "|---|---|", *rows])
