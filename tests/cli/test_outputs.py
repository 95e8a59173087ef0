"""Every command looks at its outputs before it does any work, and a file that still fails costs no result."""

import errno
import json
import os
from pathlib import Path
from types import SimpleNamespace

import pytest
import typer

from tngasp.cli.app import build

INSTANCES = Path(__file__).parents[2] / "instances"
GAME, RULES = INSTANCES / "braess.toml", INSTANCES / "rules/close-one-edge.lp"
# The inputs do not exist, so a command that began with them would give another error.
WRITERS = [
    *(f"{command} absent --certificate" for command in ("solve", "nash")),
    *(f"{command} absent -o" for command in ("design", "report", "generate", "hunt --for anarchy")),
    *(f"import {kind} absent -o" for kind in ("gtfs", "graph", "tntp --from 1 --to 2")),
    *(f"export {kind} absent -o" for kind in ("dot", "nfg", "loads", "resources", "trips")),
    *(f"export {kind} --outcome best absent -o" for kind in ("svg", "tikz")),
    "sweep absent -o",
]


def test_the_list_has_every_command_that_writes_a_file():
    def writers(command, name=""):
        if any({"-o", "--certificate"} & set(each.opts) for each in command.params):
            yield name.strip()
        for word, inner in getattr(command, "commands", {}).items():
            yield from writers(inner, f"{name} {word}")

    listed = {line.replace(" absent", " -").partition(" -")[0] for line in WRITERS}
    assert set(writers(typer.main.get_command(build()))) == listed


@pytest.mark.parametrize("line", WRITERS)
def test_a_missing_folder_is_noticed_first(cli, tmp_path, line):
    status, output, errors = cli(*line.split(), tmp_path / "missing" / "out.json")
    assert (status, output) == (2, "")
    assert errors.endswith(".json: cannot write it: its folder is missing\n")


@pytest.mark.parametrize("path", ["new/", "file/out.json", "x" * 300, "/proc/out.json", "loop"], ids=range(5))
def test_other_outputs_that_cannot_be_written(cli, tmp_path, monkeypatch, path):
    monkeypatch.chdir(tmp_path)
    Path("file").touch()
    Path("loop").symlink_to("loop")
    assert "cannot write it" in cli("design", "absent", "-o", path).errors
    assert sorted(os.listdir()) == ["file", "loop"]


@pytest.mark.parametrize(
    "line", [("nash", GAME, "--certificate"), ("design", GAME, "--rules", RULES, "-o")], ids=range(2)
)
def test_a_full_disk_costs_no_result(cli, tmp_path, monkeypatch, line):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    whole = cli(*line, tmp_path / "first.json", "--json").output
    monkeypatch.setattr(os, "fsync", full)
    status, output, errors = cli(*line, tmp_path / "second.json", "--json")
    assert (status, json.loads(output)) == (2, json.loads(whole))
    assert errors.endswith("second.json: cannot write it: No space left on device\n")
    assert os.listdir(tmp_path) == ["first.json"]


@pytest.mark.parametrize(("platform", "status"), [("win32", 141), ("linux", 2)])
def test_windows_calls_a_closed_pipe_an_invalid_argument(cli, monkeypatch, platform, status):
    def closed(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("tngasp.files.text._write_output", closed)
    monkeypatch.setattr("tngasp.cli.streams.abandon_output", lambda: None)
    monkeypatch.setattr("tngasp.cli.streams.prepare", lambda: None)
    monkeypatch.setattr("tngasp.cli.streams.sys", SimpleNamespace(platform=platform))
    ended = cli("generate", "figure-1")
    assert (ended.status, bool(ended.errors)) == (status, status == 2)


def test_standard_output_may_not_be_the_input(start, tmp_path):
    game = tmp_path / "game.toml"
    game.write_text(GAME.read_text())
    with game.open("a") as appended:
        command = start("tngasp", "export", "dot", game, "-o", "/dev/stdout", stdout=appended)
        assert "would replace the input" in command.communicate()[1]
    assert game.read_text() == GAME.read_text()
