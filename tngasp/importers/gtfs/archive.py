"""The files of a feed, in a zip archive or a folder."""

import os
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from tngasp.errors import InputError, LimitError, printable, quoted
from tngasp.files.text import PathLike
from tngasp.importers import limits
from tngasp.importers.gtfs.headers import lookalikes
from tngasp.limits import require

BROKEN = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, ValueError)

_REQUIRED = ("stops", "trips", "stop_times")
_OPTIONAL = ("agency", "routes", "calendar", "calendar_dates", "frequencies", "transfers", "pathways")


@contextmanager
def open_archive(path: PathLike) -> Iterator["Archive"]:
    """The feed in an archive or a folder, or in a folder inside either."""
    if os.path.isdir(path):
        yield Archive(Path(path), [file.relative_to(path).as_posix() for file in _shallowest(Path(path))])
        return
    try:
        archive = zipfile.ZipFile(path)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
    except BROKEN:
        raise InputError("it is not a whole zip archive. Give the feed's zip file, or its folder.") from None
    with archive:
        yield Archive(archive, archive.namelist())


def _shallowest(top: Path) -> list[Path]:
    """The files in a folder and below it, down to the first level that has a feed."""
    files: list[Path] = []
    for depth in range(limits.FOLDER_DEPTH):
        files += [file for file in top.glob("*/" * depth + "*") if os.path.isfile(file)]
        if any(file.name.lower() == "stop_times.txt" for file in files):
            break
    return files


class Archive:
    """The tables that an import reads, by name without ".txt"."""

    def __init__(self, home: Path | zipfile.ZipFile, files: Sequence[str]) -> None:
        self._home = home
        self._files: dict[str, str] = {}
        self._others: list[str] = []  # the names of the files beside the tables that are read
        paths = [PurePosixPath(file.replace("\\", "/")) for file in files]
        folder = _top_folder(paths)
        for path, file in zip(paths, files):
            if path.parent != folder:
                continue
            table = path.stem.lower()
            if path.suffix.lower() != ".txt" or table not in (*_REQUIRED, *_OPTIONAL):
                self._others.append(path.name)
            elif table in self._files:
                raise InputError(f"it holds {printable(path.name)} twice. Keep one.")
            else:
                self._files[table] = file
        size = sum(map(self._size, self._files))
        require("the unpacked size of the feed's tables in bytes", size, limits.FEED_BYTES)

    def __contains__(self, table: str) -> bool:
        return table in self._files

    def _size(self, table: str) -> int:
        if isinstance(self._home, Path):
            return (self._home / self._files[table]).stat().st_size
        # zipfile stops a deflated member at its declared size, but unpacks other methods' blocks without any bound.
        member = self._home.getinfo(self._files[table])
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) or member.flag_bits & 1:
            raise InputError(f"{table}.txt is encrypted or not packed with deflate. Unpack it, and give the folder.")
        packed = min(member.compress_size, os.path.getsize(self._home.filename or ""))
        if 2**23 < member.file_size <= limits.FEED_BYTES and member.file_size > limits.PACKING_RATIO * packed:
            raise LimitError(
                f"{table}.txt unpacks from {packed:,} bytes to {member.file_size:,}, over the limit of "
                f"{limits.PACKING_RATIO} times its packed size. If it is a real table, unpack it and give the folder."
            )
        return member.file_size

    def open(self, table: str) -> IO[bytes]:
        """The bytes of a table."""
        if isinstance(self._home, Path):
            return (self._home / self._files[table]).open("rb")
        return self._home.open(self._files[table])

    def misnamed(self) -> dict[str, str]:
        """The files, such as transfers.csv, that resemble an absent table, each with that table."""
        stems = {name: name.partition(".")[0] for name in self._others}
        alike = lookalikes(stems.values(), [table for table in _OPTIONAL if table not in self])
        return {name: alike[stem] for name, stem in stems.items() if stem in alike}


def _top_folder(paths: Sequence[PurePosixPath]) -> PurePosixPath:
    """The shallowest folder that has a feed."""
    homes = {path.parent for path in paths if path.name.lower() == "stop_times.txt"}
    if not homes:
        inner = any(path.suffix.lower() == ".zip" for path in paths)
        raise InputError("it has no stop_times.txt, so it is not a GTFS feed." + " Try a zip file inside it." * inner)
    depth = min(len(folder.parts) for folder in homes)
    folders = sorted(folder for folder in homes if len(folder.parts) == depth)
    if len(folders) > 1:
        raise InputError(f"it holds several feeds, in {quoted(str(folders[0]))} and others. Give one folder.")
    return folders[0]
