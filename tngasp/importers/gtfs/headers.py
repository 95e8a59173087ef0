"""The first line of a table: which of its headings is which column."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from tngasp.errors import InputError, quoted, suggestion

MISSPELT = 0.85  # the likeness from which an unknown name is reported. The format's own names differ by more.


class Header:
    """Case, spaces and punctuation do not matter, so "From Stop ID" is the column from_stop_id."""

    def __init__(self, headings: Sequence[str]) -> None:
        self.headings = [heading.strip() for heading in headings]
        self._letters = [_letters(heading) for heading in headings]

    def __contains__(self, column: str) -> bool:
        return _letters(column) in self._letters

    def index(self, column: str) -> int:
        """A column's place, or the one after the last if it is absent."""
        return next(iter(self._places(column)), len(self.headings))

    def _places(self, column: str) -> list[int]:
        """Where a column is named. If it has its proper heading, a similar one is some other column's."""
        proper = [k for k, heading in enumerate(self.headings) if heading.lower() == column]
        return proper or [k for k, letters in enumerate(self._letters) if letters == _letters(column)]

    def check(self, needed: Sequence[str], optional: Sequence[str]) -> None:
        """Refuse a column that is given twice, or that is needed and absent."""
        for column in (*needed, *optional):
            if len(self._places(column)) > 1:
                raise InputError(f"the column {column} is given twice")
            if column in needed and column not in self:
                close = suggestion(column, self._others([*needed, *optional])).replace("Did you mean", "Is it")
                cure = close or " The first line must name the columns."
                raise InputError(f"the header has no column {column}.{cure}")

    def misspelt(self, columns: Sequence[str]) -> dict[str, str]:
        """Each heading that is none of the columns but resembles an absent one, and that column."""
        return lookalikes(self._others(columns), [column for column in columns if column not in self])

    def _others(self, columns: Sequence[str]) -> list[str]:
        known = set(map(_letters, columns))
        return [heading for heading, letters in zip(self.headings, self._letters) if letters not in known]


def lookalikes(names: Iterable[str], absent: Iterable[str]) -> dict[str, str]:
    """The names that could be misspellings of absent ones, each with the one that it resembles."""
    wanted = {_letters(name): name for name in absent}
    found = {}
    for name in names:
        if close := get_close_matches(_letters(name), wanted, n=1, cutoff=MISSPELT):
            found[name] = wanted[close[0]]
    return found


def misspelling_warning(what: str, given: str, meant: str) -> str:
    """The warning for a column or a file that was not read, and may be one that matters."""
    return f"warning: passed over the {what} {quoted(given)}. If it is {meant}, rename it."


def _letters(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())
