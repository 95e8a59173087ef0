import re
import struct
import zipfile

import pytest

from tngasp.errors import InputError, LimitError
from tngasp.importers.gtfs.game import from_gtfs

SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "semicolons": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "quotes": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text).encode("utf-8-sig"),
    "empty rows": lambda text: ("\n" + text.replace("\n", "\n,,\n\n")).encode(),
    "short rows": lambda text: re.sub(r",+\n", "\n", text).encode(),
    "capitals": lambda text: re.sub(r"^.*", lambda header: header[0].upper(), text).encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_tables_as_people_save_them(feed, way):
    assert from_gtfs(feed(), 2) == from_gtfs(feed(change=SAVED[way]), 2)


def test_a_folder_and_a_folder_in_an_archive(feed, tmp_path):
    clean = from_gtfs(feed(), 2)
    path = feed(folder="export/gtfs/")
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("__MACOSX/export/gtfs/._stop_times.txt", b"\0\5")
        archive.extractall(tmp_path / "out")
    for place in (path, tmp_path / "out", tmp_path / "out/export", tmp_path / "out/export/gtfs"):
        game = from_gtfs(place, 2)
        assert (game.vertices, game.edges, game.players) == (clean.vertices, clean.edges, clean.players)


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("stop_times", "07:12:00", "7h12", r'feed.zip: stop_times.txt, line 3: "7h12" is not a time'),
        ("stop_times", "stop_sequence", "sequence", "line 1: the header has no column stop_sequence"),
        ("stops", "Middle", "Middle, East,x", "line 3: it has 7 cells"),
        ("stops", "Middle", '"Middle', "line 3: .* closing quote"),
        ("stops", "stop_lat", "stop_name", "stop_name is given twice"),
        ("stops", "Middle", "M" * 200_000, "line 3: the line is longer than the limit"),
    ],
    ids=range(6),
)
def test_a_fault_is_named_with_its_place(feed, tables, table, old, new, message):
    with pytest.raises(InputError, match=message):
        from_gtfs(feed(**{table: tables[table].replace(old, new)}), 1)


def test_what_is_not_a_feed(feed, tmp_path):
    with pytest.raises(InputError, match=r"stops\.txt, line 4: it is not UTF-8"):
        from_gtfs(feed(change=lambda text: text.encode("latin-1")), 1)
    with pytest.raises(InputError, match=r"no trips\.txt"):
        from_gtfs(feed(trips=None), 1)
    with pytest.raises(InputError, match="not a GTFS feed"):
        from_gtfs(feed(stop_times=None), 1)
    with pytest.raises(InputError, match="cannot read it"):
        from_gtfs(tmp_path / "absent.zip", 1)
    path = feed()
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(InputError, match="not a whole zip archive"):
        from_gtfs(path, 1)


def declare_size(path, member, size):
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.rindex(member) - 22, size)
    path.write_bytes(data)
    return path


def test_archives_that_unpack_to_too_much(feed, tables):
    with pytest.raises(LimitError, match=r"unpacked size .* over the limit"):
        from_gtfs(declare_size(feed(), b"stop_times.txt", 4 * 10**9), 1)
    padded = tables["stops"] + "\n" * 10**7
    with pytest.raises(LimitError, match="200 times its packed size"):
        from_gtfs(feed(stops=padded), 1)
    with pytest.raises(InputError, match=r"stops\.txt: cannot read it"):
        from_gtfs(declare_size(feed(stops=padded), b"stops.txt", 1000), 1)
    assert from_gtfs(declare_size(feed(shapes="unread"), b"shapes.txt", 4 * 10**9), 1) == from_gtfs(feed(), 1)
