import json
import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from tngasp.bundled import INSTANCES
from tngasp.cli.app import build
from tngasp.errors import InputError
from tngasp.rules.encoding import copy_to

FIGURE = INSTANCES / "figure-1.toml"


@pytest.fixture
def report(tmp_path):
    def run(*arguments, **options):
        command = [sys.executable, "-m", "tngasp", "report", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=tmp_path, **options)
        return done.returncode, done.stdout, done.stderr

    return run


def test_the_same_game_gives_the_same_page_with_no_program_on_the_path(report, tmp_path):
    assert report(FIGURE, env=os.environ | {"PYTHONHASHSEED": "1"}) == (0, "", "Wrote report.html.\n")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "25/23" in page and "✓ Proved" in page
    bare = os.environ | {"PYTHONHASHSEED": "2", "PATH": ""}
    assert report("-", "-o", "-", input=FIGURE.read_text(), env=bare) == (0, page, "")


def test_rules_are_named_and_obeyed(report, tmp_path):
    (tmp_path / "avoid.lp").write_text(':- at(_,"s3",_).')
    status, printed, _ = report(FIGURE, "--rules", "avoid.lp", "--json", "-o", "out.html")
    assert (status, json.loads(printed)["best_nash"]["welfare"]) == (0, 50)
    assert "Rules: avoid.lp." in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_under_an_edited_encoding_the_page_does_not_advise_a_longer_run(report, tmp_path):
    copy_to(tmp_path / "mine")
    with (tmp_path / "mine" / "steps.lp").open("a") as steps:
        steps.write('step("src",0,"s3",3).')
    status, page, _ = report(FIGURE, "--encoding", "mine", "-o", "-")
    assert status == 3 and "since no threat is known to hold" in page and "--time-limit" not in page


def test_a_time_limit_still_gives_a_page(report, tmp_path):
    status, _, said = report(FIGURE, "--time-limit", 0)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert status == 3 and "The time limit came before a proof." in said
    assert "This report is not proved." in page and "✓ Proved" not in page


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["game.toml", "-o", "game.toml"], "would replace the input"),
        (["game.toml", "-o", "nowhere/out.html"], "its folder is missing"),
        (["game.toml", "-o", "."], "it is a folder"),
        (["game.toml", "-o", "-", "--json"], "both write to standard output"),
        (["game.toml", "--rules", "missing.lp"], "missing.lp"),
        (["missing.toml"], "missing.toml"),
    ],
)
def test_a_refusal_changes_no_file(monkeypatch, tmp_path, arguments, cause):
    files = {"game.toml": FIGURE.read_text(), "report.html": "old"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=cause):
        CliRunner().invoke(build("report"), ["report", *arguments], catch_exceptions=False)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files
