import shutil
import sys
from fractions import Fraction
from pathlib import Path
from queue import SimpleQueue
from types import SimpleNamespace

import pytest

from tests.processes import descendants
from tngasp import InputError, save
from tngasp.bundled import INSTANCES
from tngasp.experiments.measure import values
from tngasp.experiments.sweep import sweep
from tngasp.generators import generate
from tngasp.model.play import Group, Outcome
from tngasp.model.results import Bounds, SolveBounds, SolveResult

STORED = Path(__file__).parents[1] / "stored"
NAMES = ["sweep-1.csv", "sweep-1.jsonl", "sweep-2.csv", "sweep-2.jsonl"]
STORED_SWEEP = {"players": "2..3", "seed": "1..2"}


def test_a_folder_gets_one_row_per_file_and_resumes_only_unchanged_games(tmp_path):
    path = tmp_path / "rows.csv"
    shutil.copy(INSTANCES / "figure-1.toml", tmp_path)
    (tmp_path / "=broken.toml").write_text("players = [")
    save(generate("grid", side=9, players=40), tmp_path / "hard.json")
    broken, figure, hard = rows = sweep(tmp_path, path, time_limit=2, jobs=2)
    assert (broken["status"], figure["status"], hard["status"]) == ("error", "proved", "unknown")
    assert "not valid TOML" in broken["note"]
    found = [figure[key] for key in ("optimum", "best_nash", "worst_nash", "price_of_anarchy", "price_of_stability")]
    assert found == [46, 46, 50, "25/23", "1"]
    assert (hard["players"], hard["worst_nash"], hard["anarchy"]) == (40, None, None)
    assert sweep(tmp_path, path, time_limit=2) == rows

    before = path.read_bytes()
    with pytest.raises(InputError, match=r"made with --time-limit 2, not 30\..*--retry"):
        sweep(tmp_path, path, time_limit=30)
    for name in ("=broken.toml", "hard.json"):
        shutil.copy(INSTANCES / "figure-2.toml", tmp_path / name)
    with pytest.raises(InputError, match=r'"=broken\.toml" has changed.*--retry'):
        sweep(tmp_path, path, time_limit=2)
    assert path.read_bytes() == before
    again = sweep(tmp_path, path, time_limit=30, retry=True, jobs=1)
    assert [row["price_of_anarchy"] for row in again] == ["49/39", "25/23", "49/39"]
    assert again[1] == figure


@pytest.mark.parametrize("name", NAMES)
def test_a_stored_sweep_resumes(tmp_path, name):
    path = Path(shutil.copy(STORED / name, tmp_path))
    stored = sweep("layered", path, **STORED_SWEEP)
    assert path.read_bytes() == (STORED / name).read_bytes()
    rows = sweep("layered", path, players="2..3", seed="1..3", jobs=1)
    assert [(row["players"], row["seed"]) for row in rows] == [(n, seed) for n in (2, 3) for seed in (1, 2, 3)]
    assert [row for row in rows if row["seed"] < 3] == stored and "sweep-1" not in path.read_text()
    assert sweep("layered", path, players="2..3", seed="1..3") == rows
    assert len(path.read_text().splitlines()) == 6 + name.endswith(".csv")


def test_stored_rows_hold_what_this_release_finds(tmp_path):
    def answers(*output):
        rows = sweep("layered", *output, jobs=1, **STORED_SWEEP)
        return [{key: row[key] for key in row if key not in ("seconds", "tngasp", "note")} for row in rows]

    fresh = answers()
    for name in NAMES:
        assert answers(shutil.copy(STORED / name, tmp_path)) == fresh


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    ("family", "changes", "message"),
    [
        ("layered", {"width": 4}, "not in this sweep"),
        ("layered", {"players": 2, "retry": True}, "not in this sweep"),
        ("layered", {"time_limit": 5}, "made with --time-limit 60, not 5"),
        ("grid", {}, "other columns"),
    ],
)
def test_other_settings_leave_the_file_alone(tmp_path, name, family, changes, message):
    path = Path(shutil.copy(STORED / name, tmp_path))
    with pytest.raises(InputError, match=message):
        sweep(family, path, **STORED_SWEEP | changes)
    assert path.read_bytes() == (STORED / name).read_bytes()


@pytest.mark.skipif(sys.platform != "linux", reason="the memory limit needs Linux")
def test_running_out_of_memory_costs_one_row(tmp_path):
    (tmp_path / "a.json").write_text('{"edges": [' + "{}," * 4_000_000 + "{}]}")
    shutil.copy(INSTANCES / "figure-1.toml", tmp_path)
    large, figure = sweep(tmp_path, memory_limit=250, jobs=1)
    assert (large["status"], figure["optimum"]) == ("error", 46)
    assert "memory" in large["note"]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_intervals_and_fractions_are_stored_and_stand_for_any_wider_gap(tmp_path, monkeypatch, name):
    half = Fraction(7, 2)
    bounds = SolveBounds(Bounds(half, half), Bounds(half, 4), Bounds(4, 5), Bounds(4 / half, 5 / half))
    optimum = Outcome(generate("pigou", players=1), (Group(1, half, ()),))
    found = values(SolveResult(status="bounded", optimum=optimum, bounds=bounds))
    with monkeypatch.context() as patch:
        patch.setattr("tngasp.experiments.local.measure", lambda task, *_: task.row(found))
        (row,) = sweep("pigou", tmp_path / name, gap="25%")
    assert (row["optimum"], row["best_nash_lower"], row["best_nash_upper"], row["gap"]) == ("7/2", "7/2", 4, "1/4")
    assert [row[f"price_of_anarchy{end}"] for end in ("", "_lower", "_upper")] == [None, "8/7", "10/7"]
    assert sweep("pigou", tmp_path / name, gap=0.5, retry=True) == [row]
    for gap, asked in ((None, "no --gap"), (0.1, "--gap 1/10")):
        with pytest.raises(InputError, match=f"made with --gap 1/4, and this sweep has {asked}.*--retry"):
            sweep("pigou", tmp_path / name, gap=gap)
    assert sweep("pigou", tmp_path / name, retry=True)[0]["price_of_anarchy_upper"] == "130/99"


def test_only_proved_welfares_are_values():
    def outcome(welfare):
        return Outcome(generate("pigou", players=1), (Group(1, welfare, ()),))

    bounds = SolveBounds(optimum=Bounds(5, 5), best_nash=Bounds(5, 7), worst_nash=Bounds(9, 9))
    row = values(SolveResult(optimum=outcome(5), best_nash=outcome(7), bounds=bounds))
    assert (row["optimum"], row["best_nash"], row["worst_nash"]) == (5, None, None)
    assert (row["status"], row["best_nash_lower"], row["best_nash_upper"]) == ("unknown", 5, 7)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"time_limit": 0}, "must be over 0"),
        ({"time_limit": float("nan")}, "must be over 0"),
        ({"gap": "-1"}, "the gap is"),
        ({"jobs": 0}, "at least 1"),
        ({"x": "players"}, "Add --plot"),
        ({"plot": "plot.gif"}, "must end in"),
        ({"scheduler": "tcp://127.0.0.1:8786"}, r'pip install "\.\[cluster\]"'),
    ],
)
def test_bad_settings_are_refused_before_a_file_is_made(tmp_path, monkeypatch, settings, message):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=message):
        sweep("pigou", tmp_path / "rows.csv", **settings)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("platform", ["darwin", "win32"])
def test_a_memory_limit_is_refused_where_it_cannot_work(tmp_path, monkeypatch, platform):
    monkeypatch.setattr("tngasp.experiments.measure.sys", SimpleNamespace(platform=platform))
    with pytest.raises(InputError, match="--memory-limit works only where the games are solved on Linux"):
        sweep("pigou", tmp_path / "rows.csv", memory_limit=500)
    assert not list(tmp_path.iterdir())


def test_no_wait_for_a_row_is_endless(monkeypatch):
    """On Windows, Ctrl-C is noticed only when a wait ends."""

    class Interrupted(SimpleQueue):
        def get(self, timeout=None):
            assert timeout and timeout < 1
            raise KeyboardInterrupt

    monkeypatch.setattr("tngasp.experiments.local.SimpleQueue", Interrupted)
    before = descendants()
    with pytest.raises(KeyboardInterrupt):
        sweep("grid", side=7, players=40, jobs=1)
    assert descendants() == before
