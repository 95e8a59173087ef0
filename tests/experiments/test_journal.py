import csv
import errno
import os
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from tngasp import InputError
from tngasp.experiments.journal import Journal
from tngasp.experiments.rows import FORMAT, Columns, Csv, JsonLines

KEYS = Columns().keys
each_syntax = pytest.mark.parametrize("syntax", [Csv(Columns()), JsonLines(Columns())], ids=["csv", "jsonl"])


def row(game, **more):
    given = {
        "format": FORMAT,
        "game": game,
        "status": "proved",
        "time_limit": 60.0,
        "digest": "sha256:0123456789abcdef",
    }
    return dict.fromkeys(KEYS) | given | more


ROWS = [
    row("'a'.toml", price_of_anarchy="4/3", anarchy=1.333),
    row('é,"}.toml', note="=1+1", optimum=7, best_nash="15/2"),
]


def text(syntax, rows=ROWS):
    return (syntax.header + "".join(map(syntax.write, rows))).encode()


def resume(path, syntax):
    with closing(Journal(path, syntax)) as journal:
        journal.open()
        journal.start(journal.rows)
        added = [new for new in ROWS if new["game"] not in journal.rows]
        for new in added:
            journal.add(new)
    return added


@each_syntax
def test_a_file_cut_at_any_byte_resumes_to_the_same_rows(tmp_path, syntax, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda file: None)
    path, whole = tmp_path / "rows", text(syntax)
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        added = resume(path, syntax)
        assert path.read_bytes() == whole
        assert (ROWS[0] in added) == (size < len(text(syntax, ROWS[:1])) - 1)


@each_syntax
def test_a_file_saved_by_an_editor_resumes(tmp_path, syntax):
    path = tmp_path / "rows"
    path.write_bytes(b"\xef\xbb\xbf" + text(syntax, ROWS[:1]).replace(b"\n", b"\r\n") + b"\r\n")
    assert resume(path, syntax) == ROWS[1:]
    assert resume(path, syntax) == []


@each_syntax
def test_anything_else_is_refused_and_left_alone(tmp_path, syntax):
    path = tmp_path / "rows"
    other = JsonLines(Columns()) if syntax.header else Csv(Columns())
    for content in (
        b"my notes",
        b"a,b\n1,2\n",
        b'{"game": "chess"}',
        b"\x89PNG\0\0",
        text(other),
        text(syntax) + b"my remark",
        text(syntax, [ROWS[0], ROWS[0]]),
        text(syntax, [ROWS[0], ROWS[0]])[:-1],
        text(syntax, [ROWS[0] | {"status": "fine"}]),
        text(syntax, [ROWS[0] | {"optimum": "many"}]),
        text(syntax).replace(FORMAT.encode(), b"sweep-99"),
        text(syntax, ROWS[:1])[:-9] + b"\n" + syntax.write(ROWS[1]).encode(),
        text(type(syntax)(Columns(["side"]))),
    ):
        path.write_bytes(content)
        with pytest.raises(InputError, match="The file is unchanged"):
            resume(path, syntax)
        assert path.read_bytes() == content


def test_two_sweeps_cannot_share_a_file(tmp_path):
    with closing(Journal(tmp_path / "rows", Csv(Columns()))) as first:
        first.open()
        first.start([])
        with pytest.raises(InputError, match="another sweep is writing"):
            resume(tmp_path / "rows", Csv(Columns()))


def test_on_windows_a_byte_past_the_rows_is_locked(tmp_path, monkeypatch):
    locked = set()

    def locking(descriptor, mode, size):
        place = os.fstat(descriptor).st_ino, os.lseek(descriptor, 0, os.SEEK_CUR)
        assert (mode, size) == ("at once", 1) and place[1] > 2**30
        if place in locked:
            raise OSError(errno.EACCES, "Permission denied")
        locked.add(place)

    monkeypatch.setattr("tngasp.experiments.locks.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(locking=locking, LK_NBLCK="at once"))
    monkeypatch.setitem(sys.modules, "fcntl", None)
    path, syntax = tmp_path / "rows", Csv(Columns())
    path.write_text(syntax.header)
    with closing(Journal(path, syntax)) as first:
        first.open()
        first.start([])
        with pytest.raises(InputError, match="another sweep is writing"):
            resume(path, syntax)
        first.add(ROWS[0])
    assert path.read_text() == syntax.header + syntax.write(ROWS[0])


@pytest.mark.parametrize("name", ["=cmd()", "+1", "-1", "@SUM(A1)", " =1", "＝1", "007", "4/3", "'a"])
def test_text_stays_text_in_a_spreadsheet(name):
    line = Csv(Columns()).write(row(name, price_of_anarchy="4/3", price_of_stability="1", optimum=3))
    cells = next(csv.DictReader([line], KEYS))
    assert cells["game"] == "'" + name
    assert (cells["price_of_anarchy"], cells["price_of_stability"], cells["optimum"]) == ("'4/3", "1", "3")
    assert Csv(Columns()).read(line)["game"] == name
