"""The errors that tngasp raises on purpose, and the pieces that their messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class TngaspError(Exception):
    """Any error whose message is meant for the user."""


class InputError(TngaspError, ValueError):
    """A file or an argument is wrong. The message names the place and the cause."""


class LimitError(InputError):
    """The input is past one of the stated limits. The message names that limit."""


class FaultError(AssertionError):
    """tngasp has contradicted itself. It stops, since no answer could be trusted."""


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` in front of the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(value: object) -> str:
    """A user's value as a message shows it: short, printable, and in quotes if it is text."""
    if isinstance(value, int) and value.bit_length() > 200:
        return "a number of over 60 digits"
    text = str(value)
    text = printable(text if len(text) <= 60 else text[:57] + "...")
    return f'"{text}"' if isinstance(value, str) else text


def suggestion(word: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """The sentence ' Did you mean "..."?', or nothing if no known word is close."""
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold()[:100], folded, n=1, cutoff=likeness)
    return f" Did you mean {quoted(folded[close[0]])}?" if close else ""


def missing_extra(package: str, extra: str) -> InputError:
    """The error for a feature whose optional package is not installed."""
    return InputError(f'this needs {package}. Install it from a clone of tngasp with: pip install ".[{extra}]"')


def counted(number: int, one: str, many: str = "") -> str:
    """A number with its noun."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"
