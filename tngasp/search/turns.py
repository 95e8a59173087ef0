"""Searches that take turns, so that each value's bounds close in for as long as there is time."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from tngasp.errors import LimitError
from tngasp.kernel import compiled

SLICE = 50_000_000 if compiled() else 5_000_000  # the effort of one turn
GRAIN = 0.1  # seconds. Searches that have used about the same time go in a fixed order, so small games repeat exactly
WAITING = -1.0  # in place of a share: pass, and come again after the others

Search = Iterator[float | None]
"""Works a little between two yields. It may yield its share of the time from now on, which starts as 1."""


@dataclass
class _Turns:
    search: Search
    share: float = 1.0
    used: float = 0.0


def take_turns(searches: list[Search], done: Callable[[], bool], aids: Sequence[Search] = ()) -> Search:
    """Run searches until `done`, or until all have ended. A limit ends only the search that meets it.

    `aids` could go on for ever, and so run only as long as some search does.
    """
    running, failure = [_Turns(search) for search in (*searches, *aids)], None
    while any(each.search not in aids for each in running) and not done():
        turn, began, share = min(running, key=lambda each: each.used // GRAIN), time.perf_counter(), None
        try:
            share = next(turn.search)
        except StopIteration:
            running.remove(turn)
        except LimitError as error:
            running.remove(turn)
            failure = failure or error
        turn.share = share if share and share != WAITING else turn.share
        turn.used += GRAIN if share == WAITING else (time.perf_counter() - began) / turn.share
        yield None
    if failure and not done():
        raise failure


def after(seconds: float, search: Search) -> Search:
    """A search that lets the others go first for a while, since they mostly end without it."""
    began = time.perf_counter()
    while time.perf_counter() - began < seconds:
        yield WAITING
    yield 1.0
    for share in search:  # noqa: UP028 - `yield from` would close a search that others share
        yield share


def finish(searches: list[Search], done: Callable[[], bool] = lambda: False) -> None:
    for _ in take_turns(searches, done):
        pass
