"""The lock that keeps two sweeps from writing to one file. It ends when the file is closed, or its process killed."""

import os
import sys
from typing import BinaryIO

from tngasp.files.text import PathLike

# On Windows, nobody else can read a locked byte. This one lies past the rows, and within every file system's reach.
LOCKED_BYTE = 2**31 - 2


def take_lock(file: BinaryIO, path: PathLike) -> bool:
    """Lock a file that is open for appending. This is false if another has it, or has put a new one in its place."""
    try:
        _lock(file)
        return os.path.samestat(os.fstat(file.fileno()), os.stat(path))
    except BlockingIOError:
        return False
    except OSError:
        return True  # some network file systems have no locks


def _lock(file: BinaryIO) -> None:
    if sys.platform == "win32":
        import msvcrt

        file.seek(LOCKED_BYTE)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        except PermissionError as error:  # how Windows says that another has the lock
            raise BlockingIOError from error
        finally:
            file.seek(0, os.SEEK_END)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
