"""`--perfect` on each command that has it."""

import csv
import json
import shutil

import pytest

from tests.methods.test_perfect import trap
from tngasp import save
from tngasp.bundled import INSTANCES

FIGURE, NONE = INSTANCES / "figure-2.toml", INSTANCES / "no-perfect-equilibrium.toml"


@pytest.mark.parametrize("words", ["solve", "nash", "nash --all", "price anarchy", "lowval --player 1"])
def test_none_is_an_answer_with_the_way_to_the_subgame(cli, tmp_path, words):
    save(trap(3), path := tmp_path / "trap.toml")
    status, output, _ = cli(*words.split(), path, "--perfect")
    assert status == 1
    assert "none in the subgame at date 3, after these moves\n  players 1-2   travelling   gate -> home @3" in output


def test_the_status_of_check_follows_the_key_perfect(cli):
    for flags, status in ((["--best"], 1), (["--perfect"], 0)):
        play = cli("nash", FIGURE, "--json", *flags).output
        ended = cli("check", FIGURE, "-", "--perfect", "--json", stdin=play)
        result = json.loads(ended.output)
        assert (ended.status, result["nash"], result["perfect"]) == (status, True, not status)


def test_blind_is_refused(cli):
    status, _, errors = cli("nash", FIGURE, "--perfect", "--blind")
    assert status == 2
    assert "exclude each other" in errors


def test_the_report_plays_out_credible_punishments(cli, tmp_path):
    page = tmp_path / "page.html"
    assert cli("report", FIGURE, "--perfect", "-o", page).status == 0
    text = page.read_text(encoding="utf-8")
    assert text.count("Certified perfect equilibrium") == 2
    assert "pays 14, and gains 1 whatever the others can credibly do: this play is no perfect equilibrium" in text
    assert cli("report", NONE, "--perfect", "-o", page).status == 0
    assert "there is none in the subgame at date 0" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_a_sweep_resumes_only_with_the_same_kind_of_equilibrium(cli, tmp_path, name):
    (folder := tmp_path / "games").mkdir()
    for path in (FIGURE, NONE):
        shutil.copy(path, folder)
    command = "sweep", folder, "-j", 1, "-o", (output := tmp_path / name)
    assert [cli(*command, *flags).status for flags in (["--perfect"], [], ["--perfect"])] == [0, 2, 0]
    lines = output.read_text().splitlines()
    rows = csv.DictReader(lines) if name.endswith("csv") else map(json.loads, lines)
    found = [(row["equilibria"], row["status"], int(row["worst_nash"] or 0), bool(row["note"])) for row in rows]
    assert found == [("perfect", "proved", 40, False), ("perfect", "proved", 0, True)]
