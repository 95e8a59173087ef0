"""The rows of a feed's tables, read as streams so that size costs no memory."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from operator import itemgetter
from typing import IO

from tngasp.errors import InputError, LimitError, printable, quoted
from tngasp.files.text import PathLike
from tngasp.importers import limits
from tngasp.importers.gtfs.archive import BROKEN, Archive, open_archive
from tngasp.importers.gtfs.cells import NO_VALUE, TRUE_NAMES
from tngasp.importers.gtfs.headers import Header, misspelling_warning
from tngasp.importers.origin import Origin
from tngasp.limits import require

_DEFINING = ("stops", "routes", "trips")  # other tables refer to their rows by the first needed column
# The columns in which NA may be a true id. `cells.reference` decides that.
_IDS = frozenset(
    [f"{side}{thing}_id" for side in ("", "from_", "to_") for thing in ("stop", "route", "trip", "service", "agency")]
    + ["parent_station"]
)
_FREE_TEXT = re.compile("name|desc|headsign|url", re.IGNORECASE)
_UNDECODED = re.compile("[\udc80-\udcff]")
_NOT_UTF_8 = "it is not UTF-8 text, as GTFS requires. Save the file as UTF-8."


@contextmanager
def open_feed(path: PathLike) -> Iterator["Feed"]:
    """The feed in an archive or a folder, or in a folder inside either."""
    with open_archive(path) as archive:
        yield Feed(archive)


class Feed:
    """The tables of one feed, by name without ".txt"."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._line = 0
        self._damage = ""  # what is wrong with the row in hand
        self._warnings = {
            misspelling_warning("file", name, f"{table}.txt"): None for name, table in archive.misnamed().items()
        }
        self._no_values: dict[str, str] = {}  # for a table, a word that it has in place of an empty field
        self._without_id: list[str] = []

    def __contains__(self, table: str) -> bool:
        return table in self._archive

    def header(self, table: str) -> Header:
        """A table's first line."""
        with self._rows(table) as rows:
            return Header(next(rows, []))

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
        with self._rows(table) as rows:
            for cells in self._cells(table, rows, needed, optional):
                damage, self._damage = self._damage, ""
                if not cells[0] and table in _DEFINING:  # or every empty reference would lead to this row
                    self._without_id.append(f"{table}.txt, line {self._line}")
                    continue
                try:
                    if damage:
                        raise InputError(damage)
                    take(*cells)
                except InputError as error:
                    spoilt(cells, f"{table}.txt, line {self._line}: {error}")

    def note(self, origin: Origin) -> None:
        """Say what the reading has passed over, or taken for empty."""
        for line in self._warnings:
            origin.note(line)
        origin.dropped(self._without_id, "row", "with no id")
        if self._no_values:
            tables = ", ".join(f"{table}.txt" for table in self._no_values)
            origin.note(f"took {quoted(next(iter(self._no_values.values())))} for an empty field in {tables}")

    @contextmanager
    def _rows(self, table: str) -> Iterator[Iterator[list[str]]]:
        """A table's rows, from its header on. An error inside the block gets the place of the row in hand."""
        if table not in self:
            raise InputError(f"it has no {table}.txt, which a GTFS feed needs")
        self._line, self._damage = 0, ""
        try:
            with self._archive.open(table) as file:
                yield _split(self._lines(file, limits.STOP_TIMES if table == "stop_times" else limits.TABLE_ROWS))
        except InputError as error:
            raise type(error)(f"{table}.txt, line {self._line or 1}: {error}") from None
        except csv.Error as error:
            raise InputError(f"{table}.txt, line {self._line}: {error}. Is a closing quote missing?") from None
        except BROKEN as error:
            raise InputError(f"{table}.txt: cannot read it: {printable(str(error))}") from None

    def _cells(
        self, table: str, rows: Iterator[list[str]], needed: Sequence[str], optional: Sequence[str]
    ) -> Iterator[list[str]]:
        header, columns = Header(next(rows, [])), (*needed, *optional)
        if not header.headings:
            return
        header.check(needed, optional)
        for heading, column in header.misspelt(columns).items():
            self._warnings[misspelling_warning(f"{table}.txt column", heading, column)] = None
        # A stray comma is in free text, so the keys before the first such column are still in their places.
        keyed = not needed or not any(map(_FREE_TEXT.search, header.headings[: header.index(needed[0])]))
        width = len(header.headings)
        pick, padding = itemgetter(*map(header.index, columns)), [""] * (width + 1)
        before = self._line
        for row in rows:
            if self._line > before + 1 and any(cell.count(",") > width for cell in row):
                self._line = before + 1
                raise InputError("a quoted cell runs on over the next rows. Is a closing quote missing?")
            before = self._line
            if len(row) > width and "".join(row[width:]).strip():
                self._damage = f"it has {len(row)} cells, and the header {width}. Put text with commas in quotes."
                if not keyed:
                    raise InputError(self._damage)
            cells = [cell.strip() for cell in pick(row[:width] + padding)]
            if not NO_VALUE.isdisjoint(cells):
                self._empty_no_values(table, cells, columns)
            if not (text := "".join(cells)).isascii() and _UNDECODED.search(text):  # other columns do no harm
                self._damage = _NOT_UTF_8
            if text or self._damage:
                yield cells

    def _empty_no_values(self, table: str, cells: list[str], columns: Sequence[str]) -> None:
        """Empty the cells that have a word for no value. It may be a true id, unless the row has nothing else."""
        filled = [cell for cell in cells if cell]
        blank_row = len(filled) > 1 and NO_VALUE.issuperset(filled)
        for k, (column, cell) in enumerate(zip(columns, cells)):
            meant = column in _IDS or (cell in TRUE_NAMES and column.endswith("name"))
            if cell in NO_VALUE and (blank_row or not meant):
                self._no_values.setdefault(table, cell)
                cells[k] = ""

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


def _split(lines: Iterator[str]) -> Iterator[list[str]]:
    """The cells of each row, by the separator that the header has."""
    first = next((line for line in lines if line.strip(" ,;\t\r\n") and not line.startswith("sep=")), None)
    if first is None:
        return iter(())
    if _UNDECODED.search(first):
        raise InputError(_NOT_UTF_8)
    return csv.reader(chain([first], lines), delimiter=max(",;\t", key=first.count), skipinitialspace=True)


def _encoding(start: bytes) -> str:
    if start in (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE):
        return "utf-32"
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    if len(start) > 1 and (start[0] == 0) != (start[1] == 0):
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"
