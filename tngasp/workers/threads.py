"""Calls in another thread, which the caller can stop waiting for.

The pools of `concurrent.futures` are of no use here: they refuse work once the main script has ended.
"""

import math
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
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


def in_own_thread(call: Callable[[], T]) -> T:
    """What a short call of native code returns. After Ctrl-C, the program waits for it, since it cannot be cut off."""
    ends: SimpleQueue[None] = SimpleQueue()
    thread = Background(call, lambda: ends.put(None), daemon=False)
    next_of(ends)
    return thread.result()


def next_of(queue: "SimpleQueue[T]") -> T:
    """Wait for an item, in a way that Ctrl-C can end on every system."""
    while True:
        with suppress(Empty):
            return queue.get(timeout=PULSE)


class Background(threading.Thread, Generic[T]):
    """A call in a thread, which starts at once. As a `daemon`, it does not keep the program from ending."""

    def __init__(self, call: Callable[[], T], on_end: Callable[[], None] = lambda: None, daemon: bool = True) -> None:
        super().__init__(daemon=daemon)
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
