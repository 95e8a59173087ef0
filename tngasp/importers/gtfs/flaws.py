"""Flaws in a feed. Whether one matters is known only once the window is chosen, so they are judged last."""

import math
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager

from tngasp.errors import InputError, LimitError
from tngasp.importers.gtfs.cells import LATEST
from tngasp.importers.origin import Origin

Span = tuple[int, int]  # seconds of the service day
ALWAYS: Span = (0, LATEST)


@contextmanager
def caught(record: Callable[[str], None]) -> Iterator[None]:
    """Record why a table that an import can do without could not be read. A limit still ends the import."""
    try:
        yield
    except LimitError:
        raise
    except InputError as error:
        record(str(error))


class Flaws:
    """The messages of the flaws found so far, and the times and stations that each puts in doubt."""

    def __init__(self) -> None:
        self._found: dict[str, tuple[list[Span], set[int]]] = {}

    def add(self, message: str, spans: Iterable[Span] = (), stations: Iterable[int] = ()) -> None:
        """Record a flaw, or more that a recorded one puts in doubt."""
        known = self._found.setdefault(message, ([], set()))
        known[0].extend(spans)
        known[1].update(stations)

    def refuse(self, start: float = 0, end: float = math.inf, used: Collection[int] = ()) -> None:
        """Raise the first flaw that could touch these times or stations."""
        for message, (spans, stations) in self._found.items():
            if any(first <= end and start <= last for first, last in spans) or any(s in used for s in stations):
                raise InputError(message)

    def judge(self, start: int, end: int, used: Collection[int], origin: Origin) -> None:
        """Refuse a flaw that could touch the game, and note the others."""
        self.refuse(start, end, used)
        example = next(iter(self._found), "")
        origin.count(len(self._found), "flaw", f"passed over {{}} that cannot touch this game, such as {example}")
