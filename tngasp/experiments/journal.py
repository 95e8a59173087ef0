"""The file that a sweep appends its rows to, and resumes from."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from tngasp.errors import InputError, located, quoted
from tngasp.experiments.locks import take_lock
from tngasp.experiments.rows import FORMAT, Csv, JsonLines, Row, upgraded
from tngasp.files.text import PathLike, label, write_file

_LINE_BYTES = 2**20


class Journal:
    """`rows` holds the file's rows by game. Opening changes nothing in an existing file; `start` does.

    A row is one line, appended and synced on its own, so a kill leaves at worst the start of one last line.
    Standard output, a pipe and a device are only written to. A file of an earlier format is
    rewritten in today's before it gets another row.
    """

    def __init__(self, path: PathLike, syntax: Csv | JsonLines) -> None:
        self.path, self.syntax = path, syntax
        self.rows: dict[str, Row] = {}
        self._file: BinaryIO | None = None
        self._resumable = os.fspath(path) != "-" and (os.path.isfile(path) or not os.path.exists(path))
        self._tidy = self._outdated = False

    def open(self) -> None:
        if os.fspath(self.path) != "-":
            with self._writing():
                self._file = open(self.path, "a+b" if self._resumable else "ab", buffering=0)  # noqa: SIM115
        if self._file and self._resumable:
            if not take_lock(self._file, self.path):
                raise InputError(f"{label(self.path)}: another sweep is writing to it. Wait, or choose another file.")
            with located(label(self.path)), open(self.path, "rb") as file:
                try:
                    self._read(file)
                except InputError as error:
                    raise InputError(f"{error}. The file is unchanged. Choose another file with -o.") from None

    def _read(self, file: BinaryIO) -> None:
        header = self.syntax.header
        for number, data in enumerate(iter(lambda: file.readline(_LINE_BYTES), b""), 1):
            line = data.decode("utf-8-sig", "replace").rstrip("\r\n")
            self._tidy = data.endswith(b"\n")
            unfinished = not self._tidy and len(data) < _LINE_BYTES
            if header and number == 1:
                names, headers = line.replace('"', "") + "\n", (header, self.syntax.first_header)
                self._outdated = names != header
                if names not in headers and not (unfinished and any(each.startswith(line) for each in headers)):
                    ours = line.startswith("format,game,")
                    raise InputError(
                        "it has other columns than this sweep's, so it was made with other flags"
                        if ours
                        else "it is not a sweep's CSV"
                    )
            elif line.strip() and not (unfinished and self.syntax.cut_short(line)):
                with located(f"line {number}"):
                    row = self.syntax.read(line)
                    if row["game"] in self.rows:
                        raise InputError(f"it is a second row for {quoted(row['game'])}")
                self._outdated |= row["format"] != FORMAT
                self.rows[row["game"]] = upgraded(row, self.syntax.keys)

    def start(self, kept: Iterable[str]) -> None:
        """Get ready to add rows after those of the `kept` games. Any other row goes, as does a line cut short."""
        games = list(kept)
        if not self._resumable:
            self._append(self.syntax.header)
        elif not self._tidy or len(games) < len(self.rows):
            self._reopen(games)

    def add(self, row: Row) -> None:
        if self._outdated:
            self._reopen(list(self.rows))
        self._append(self.syntax.write(row))
        self.rows[row["game"]] = row

    def finish(self, games: list[str]) -> None:
        """Put the rows in this order."""
        if self._resumable and games != list(self.rows):
            self._rewrite(games)

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _reopen(self, games: list[str]) -> None:
        self._rewrite(games)
        self.close()
        self.rows, self._outdated = {}, False
        self.open()

    def _rewrite(self, games: list[str]) -> None:
        if sys.platform == "win32":
            self.close()  # an open file cannot be replaced there
        write_file(self.path, self.syntax.header + "".join(self.syntax.write(self.rows[game]) for game in games))

    def _append(self, text: str) -> None:
        if not self._file:
            write_file("-", text)
            return
        data = text.encode()
        with self._writing():
            while data:
                data = data[self._file.write(data) :]
            if self._resumable:
                os.fsync(self._file.fileno())

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"{label(self.path)}: cannot write it: {error.strerror or error}") from None
