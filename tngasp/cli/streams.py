"""The standard streams of the command, made safe against being closed, full or in a narrow encoding."""

import errno
import io
import os
import sys
from typing import Any


class _Messages(io.FileIO):
    """Standard error. A message that cannot be written is dropped, since it must not change the result or status."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def prepare() -> None:
    """Call this before any file is opened."""
    for number in (0, 1, 2):
        try:
            os.fstat(number)
        except OSError:
            # The next file to be opened would get this number, and with it whatever native code prints.
            # Read-only, so that a result which is written there still fails.
            os.set_inheritable(os.open(os.devnull, os.O_RDONLY), True)
    if sys.stdout is None:
        sys.stdout = open(1, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # A Windows console has its own kind of stream, which is never full.
    if sys.stderr is sys.__stderr__ and not (sys.platform == "win32" and os.isatty(2)):
        raw, encoding = _Messages(2, "w", closefd=False), sys.stderr.encoding if sys.stderr else "utf-8"
        sys.stderr = io.TextIOWrapper(io.BufferedWriter(raw), encoding, "backslashreplace", line_buffering=True)


def is_closed_pipe(error: OSError) -> bool:
    """Whether an error says that nobody reads standard output any more. Windows calls that an invalid argument."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def abandon_output() -> None:
    """Drop what standard output still holds. Python flushes it as it exits, and would report the failure again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
