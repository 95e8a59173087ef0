"""What the hot loops are made of. Like them, these modules are typed Python that setup.py compiles where it can."""

import json
import zlib
from pathlib import Path

from tngasp.errors import TngaspError

SLOW_NOTE = (
    "The hot loops of this installation are interpreted, which is about 50 times slower on a hard game. "
    "Install a C compiler and Python's headers, and then install tngasp again."
)


def compiled() -> bool:
    """Whether the hot loops run as machine code."""
    from tngasp.kernel import buffers

    return not buffers.__file__.endswith(".py")


def _refuse_stale_binaries() -> None:
    """In a checkout, a compiled module would hide the edits to its source. setup.py records what it compiled there."""
    record = Path(__file__).with_name("sources.crc")
    if record.exists() and compiled():
        root = record.parents[2]
        for name, checksum in json.loads(record.read_bytes()).items():
            if not (root / name).exists() or zlib.crc32((root / name).read_bytes()) != checksum:
                raise TngaspError(f"{name} has changed since it was compiled. Run `pip install -e .` again in {root}.")


_refuse_stale_binaries()
