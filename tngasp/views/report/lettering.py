"""Names that fit their place, and that can still be told apart."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise, takewhile

from tngasp.errors import printable

SIZE = 11  # of the labels on a map or a chart, as in pictures.css
BOLD = 1.12  # how much wider a bold text is
OWN_SHARE = 0.75  # of a width, for the part of a name that no other begins with


def text_width(text: str, size: float) -> float:
    """A generous guess at a text's width, since the reader's font is not known."""

    def ems(letter: str) -> float:
        if letter in " ijlftr.,:;'|!/()[]":
            return 0.36
        if letter in "mwMW@%&" or (ord(letter) > 0x2FF and unicodedata.category(letter) != "Ll"):
            return 1.3 if ord(letter) > 0xFFFF else 1.05
        return 0.8 if letter.isupper() or ord(letter) > 0x2FF else 0.63

    return size * sum(map(ems, text))


def shortened(text: str, width: float, size: float) -> str:
    """A text that fits. It loses its middle, since names that are alike often differ at their end."""
    text = printable(text if len(text) < 200 else text[:100] + text[-100:])
    short, keep = text, min(len(text), 60)
    while text_width(short, size) > width:
        keep -= 1
        short = f"{text[: keep - keep // 3]}…{text[len(text) - keep // 3 :]}"
    return short


def short_names(names: Iterable[str], width: float, size: float) -> dict[str, str]:
    """For each name, a text that fits and that no other name gets.

    A name that is too long first loses words that another also begins with, such as the town of a bus stop.
    """
    ordered = sorted(set(names))
    shared = dict.fromkeys(ordered, "")
    for pair in pairwise(ordered):
        words = _shared_words(*pair)
        for name in pair:
            shared[name] = max(shared[name], words, key=len)
    texts = {name: _shortened_from_start(name, shared[name], width, size) for name in ordered}
    given, numbers = set(texts.values()), Counter[str]()
    alike = {text for text, count in Counter(texts.values()).items() if count > 1}
    for name in ordered:
        if (text := texts[name]) in alike:
            while texts[name] in given:
                numbers[text] += 1
                number = f" #{numbers[text]}"
                texts[name] = _shortened_from_start(name, shared[name], width - text_width(number, size), size) + number
            given.add(texts[name])
    return texts


def _shared_words(name: str, other: str) -> str:
    """The start of both names, up to its last space or punctuation. A script without either can be cut anywhere."""
    start = "".join(letter for letter, _ in takewhile(lambda pair: pair[0] == pair[1], zip(name, other)))
    words = re.match(r".*[\W_]", start, re.DOTALL)
    return words[0] if words else start


def _shortened_from_start(name: str, shared: str, width: float, size: float) -> str:
    if text_width(shared, size) <= width / 2 or shortened(name, width, size) == printable(name):
        return shortened(name, width, size)
    own = "…" + shortened(name.removeprefix(shared), OWN_SHARE * width, size)
    start = printable(shared[:60])
    while start and text_width(start + own, size) > width:
        start = start[:-1]
    return start.rstrip() + own
