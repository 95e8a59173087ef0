"""Ctrl-C during a query that runs in the caller's own process.

Python raises it in whichever Python code runs next. In one of clingo's callbacks that kills the process, and in a
finalizer it is lost. So it waits while clingo is at work, and is raised again until it has ended the query.
"""

import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, Self


class Interrupts:
    """Handles Ctrl-C inside a `with` block, which must call `deliver` now and then."""

    def __init__(self) -> None:
        self._handler: Callable[[int, FrameType | None], Any] | None = None  # the caller's own
        self._pending = False

    def __enter__(self) -> Self:
        handler = signal.getsignal(signal.SIGINT)
        if callable(handler) and threading.current_thread() is threading.main_thread():
            self._handler = handler
            signal.signal(signal.SIGINT, self._on_signal)
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if self._handler:
            signal.signal(signal.SIGINT, self._handler)
        if error is None or isinstance(error, Exception):  # or else the query is being given up already
            self.deliver()

    def deliver(self) -> None:
        """Act on a Ctrl-C that has waited, or that was lost."""
        if self._pending and self._handler:
            self._handler(signal.SIGINT, None)
            self._pending = False

    def _on_signal(self, _: int, frame: FrameType | None) -> None:
        self._pending = True
        if not _is_inside_clingo(frame):
            self.deliver()


def _is_inside_clingo(frame: FrameType | None) -> bool:
    while frame:
        if str(frame.f_globals.get("__name__")).partition(".")[0] == "clingo":
            return True
        frame = frame.f_back
    return False
