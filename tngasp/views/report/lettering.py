"""Labels that fit their place, and that do not cover each other."""

import unicodedata
from typing import NamedTuple

from tngasp.errors import printable

SIZE = 11  # of the labels on a map or a chart, as in pictures.css
BOLD = 1.12  # how much wider a bold text is


class Label(NamedTuple):
    """A text that starts at x, or ends there if it runs `leftwards`. Its middle is at height y."""

    text: str
    x: float
    y: float
    strong: bool = False
    leftwards: bool = False


class Sheet:
    """The labels of a picture. One that would cover an earlier one, or leave the picture, is turned down."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.labels: list[Label] = []
        self._taken: list[tuple[float, float, float]] = []

    def add(self, text: str, x: float, y: float, strong: bool = False, leftwards: bool = False) -> bool:
        width = text_width(text, SIZE) * (BOLD if strong else 1)
        left, right = (x - width, x) if leftwards else (x, x + width)
        if left < 0 or right > self.width or not SIZE / 2 <= y <= self.height - SIZE / 2:
            return False
        if any(abs(y - level) < SIZE + 2 and left < end + 3 and start < right + 3 for start, end, level in self._taken):
            return False
        self.labels.append(Label(text, round(x, 1), round(y, 1), strong, leftwards))
        self._taken.append((left, right, y))
        return True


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
