"""Calls in another thread, which the caller can stop waiting for."""

import math
import sys
import threading
import time
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")

PULSE = 0.1  # seconds; on Windows, a wait does not notice Ctrl-C
LEAST_READING = 0.2  # seconds; a limit that is already up still leaves a moment to refuse a bad file


class TimeUp(Exception):
    """The time limit came first."""


def read_within(seconds: float, read: Callable[[], T]) -> T:
    """What `read` returns, or TimeUp. Inputs are read in this process, since no other has its pipes."""
    if seconds == math.inf:
        return read()
    deadline, reading = time.monotonic() + max(seconds, LEAST_READING), Background(read)
    while reading.is_alive():
        if time.monotonic() > deadline:
            raise TimeUp
        reading.join(PULSE)
    return reading.result()


class Background(threading.Thread, Generic[T]):
    """A call in a thread that does not keep the program from ending, as one of `concurrent.futures` would."""

    def __init__(self, call: Callable[[], T], on_end: Callable[[], None] = lambda: None) -> None:
        super().__init__(daemon=True)
        self._call, self._on_end, self.ended = call, on_end, False
        self._error: BaseException | None = None
        self._stdin = sys.stdin  # if Python, as it exits, could close this during a read, it would abort
        self.start()

    def run(self) -> None:
        try:
            self._value = self._call()
        except BaseException as error:
            self._error = error
        self.ended = True
        self._on_end()

    def result(self) -> T:
        error, self._error = self._error, None  # its frames may hold much memory
        if error:
            raise error
        return self._value
