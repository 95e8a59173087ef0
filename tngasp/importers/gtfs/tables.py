"""The tables of a feed, in a zip archive or a folder, read as streams so that size costs no memory."""

import codecs
import csv
import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO

from tngasp.errors import InputError, LimitError, printable, quoted, suggestion
from tngasp.files.text import PathLike
from tngasp.importers import limits
from tngasp.limits import require

_READ = ("stops", "routes", "trips", "stop_times", "calendar", "calendar_dates", "frequencies", "transfers")
_FREE_TEXT = re.compile("name|desc|headsign|url")
_UNDECODED = re.compile("[\udc80-\udcff]")
_NOT_UTF_8 = "it is not UTF-8 text, as GTFS requires. Save the file as UTF-8."
_BROKEN = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, ValueError)


@contextmanager
def open_feed(path: PathLike) -> Iterator["Feed"]:
    """The feed in an archive or a folder, or in a folder inside either."""
    if os.path.isdir(path):
        yield Feed(Path(path), [file.relative_to(path).as_posix() for file in _shallowest(Path(path))])
        return
    try:
        archive = zipfile.ZipFile(path)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror or error}") from None
    except _BROKEN:
        raise InputError("it is not a whole zip archive. Give the feed's zip file, or its folder.") from None
    with archive:
        yield Feed(archive, archive.namelist())


def _shallowest(top: Path) -> list[Path]:
    """The files in a folder and below it, down to the first level that has a feed."""
    files: list[Path] = []
    for depth in range(limits.FOLDER_DEPTH):
        files += [file for file in top.glob("*/" * depth + "*") if os.path.isfile(file)]
        if any(file.name.lower() == "stop_times.txt" for file in files):
            break
    return files


class Feed:
    """The tables of one feed, by name without ".txt"."""

    def __init__(self, home: Path | zipfile.ZipFile, files: Sequence[str]) -> None:
        self._home = home
        self._line = 0
        self._damage = ""  # what is wrong with the row in hand
        paths = [(PurePosixPath(file.replace("\\", "/")), file) for file in files]
        homes = {path.parent for path, _ in paths if path.name.lower() == "stop_times.txt"}
        if not homes:
            inner = any(path.suffix.lower() == ".zip" for path, _ in paths)
            raise InputError(
                "it has no stop_times.txt, so it is not a GTFS feed." + " Try a zip file inside it." * inner
            )
        depth = min(len(folder.parts) for folder in homes)
        folders = sorted(folder for folder in homes if len(folder.parts) == depth)
        if len(folders) > 1:
            raise InputError(f"it holds several feeds, in {quoted(str(folders[0]))} and others. Give one folder.")
        self._files: dict[str, str] = {}
        for path, file in paths:
            if path.parent == folders[0] and path.suffix.lower() == ".txt":
                if path.stem.lower() in self._files:
                    raise InputError(f"it holds {printable(path.name)} twice. Keep one.")
                self._files[path.stem.lower()] = file
        size = sum(self._size(table) for table in _READ if table in self)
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

    def read(
        self,
        table: str,
        needed: Sequence[str],
        optional: Sequence[str],
        take: Callable[..., object],
        spoilt: Callable[[list[str], str], object],
    ) -> None:
        """Call `take` with the named cells of each row, trimmed, and empty where absent.

        A row that is damaged, or that `take` refuses, goes to `spoilt` with a message that has the row's place.
        """
        if table not in self:
            raise InputError(f"it has no {table}.txt, which a GTFS feed needs")
        self._line, self._damage = 0, ""
        most = limits.STOP_TIMES if table == "stop_times" else limits.TABLE_ROWS
        try:
            with self._open(table) as file:
                for cells in self._cells(file, needed, optional, most):
                    try:
                        if self._damage:
                            raise InputError(self._damage)
                        take(*cells)
                    except InputError as error:
                        self._damage = ""
                        spoilt(cells, f"{table}.txt, line {self._line}: {error}")
        except InputError as error:
            raise type(error)(f"{table}.txt, line {self._line or 1}: {error}") from None
        except csv.Error as error:
            raise InputError(f"{table}.txt, line {self._line}: {error}. Is a closing quote missing?") from None
        except _BROKEN as error:
            raise InputError(f"{table}.txt: cannot read it: {printable(str(error))}") from None

    def _open(self, table: str) -> IO[bytes]:
        if isinstance(self._home, Path):
            return (self._home / self._files[table]).open("rb")
        return self._home.open(self._files[table])

    def _cells(self, file: IO[bytes], needed: Sequence[str], optional: Sequence[str], most: int) -> Iterator[list[str]]:
        lines = self._lines(file, most)
        first = next((line for line in lines if line.strip(" ,;\t\r\n") and not line.startswith("sep=")), None)
        if first is None:
            return
        reader = csv.reader(chain([first], lines), delimiter=max(",;\t", key=first.count), skipinitialspace=True)
        header = [cell.strip().lower() for cell in next(reader)]
        if _UNDECODED.search(first):
            raise InputError(_NOT_UTF_8)
        _check_header(header, needed, optional)
        # A stray comma is in free text, so the keys before the first such column are still in their places.
        keyed = not any(map(_FREE_TEXT.search, header[: header.index(needed[0]) if needed else 0]))
        width = len(header)
        pick = itemgetter(*(header.index(column) if column in header else width for column in (*needed, *optional)))
        padding = [""] * (width + 1)
        before = self._line
        for row in reader:
            if self._line > before + 1 and any(cell.count(",") > width for cell in row):
                self._line = before + 1
                raise InputError("a quoted cell runs on over the next rows. Is a closing quote missing?")
            before = self._line
            if len(row) > width and "".join(row[width:]).strip():
                self._damage = f"it has {len(row)} cells, and the header {width}. Put text with commas in quotes."
                if not keyed:
                    raise InputError(self._damage)
            cells = [cell.strip() for cell in pick(row[:width] + padding)]
            if not (text := "".join(cells)).isascii() and _UNDECODED.search(text):  # other columns do no harm
                self._damage = _NOT_UTF_8
            if text or self._damage:
                yield cells

    def _lines(self, file: IO[bytes], most: int) -> Iterator[str]:
        encoding = _encoding(file.read(4))
        file.seek(0)
        errors = "surrogateescape" if encoding == "utf-8-sig" else "strict"
        with io.TextIOWrapper(file, encoding, errors) as text:
            while line := text.readline(limits.LINE_LENGTH + 1):
                self._line += 1
                if len(line) > limits.LINE_LENGTH or self._line > most:
                    require("the number of rows", self._line, most)
                    raise LimitError(f"the line is longer than the limit of {limits.LINE_LENGTH:,} characters")
                yield line


def _check_header(header: list[str], needed: Sequence[str], optional: Sequence[str]) -> None:
    for column in (*needed, *optional):
        if header.count(column) > 1:
            raise InputError(f"the column {column} is given twice")
        if column in needed and column not in header:
            close = suggestion(column, set(header) - {*needed, *optional}).replace("Did you mean", "Is it")
            raise InputError(f"the header has no column {column}.{close or ' The first line must name the columns.'}")


def _encoding(start: bytes) -> str:
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return "utf-32"
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if len(start) > 1 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"
