import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from tngasp import queries
from tngasp.bundled import INSTANCES
from tngasp.cli.app import build
from tngasp.errors import InputError

GAME = INSTANCES / "figure-1.toml"
CERTIFICATE = Path(__file__).parents[1] / "stored" / "certificate-1.json"
PLAY = json.dumps(json.loads(CERTIFICATE.read_text())["outcome"])


def tngasp(*args, given=""):
    run = CliRunner().invoke(build(args[0]), list(map(str, args)), input=given, catch_exceptions=False)
    return run.exit_code, run.stdout, run.stderr


def process(*args, given="", before=""):
    command = [sys.executable, "-c", f"{before}\nfrom tngasp.cli import main; main()", *map(str, args)]
    run = subprocess.run(command, input=given, capture_output=True, text=True)
    return run.returncode, run.stdout, run.stderr


def test_check_explains_figure_1():
    assert tngasp("check", GAME, "-", "--explain", given=PLAY) == (
        0,
        """Figure 1: 2 players, 8 vertices

a Nash equilibrium, but not a blind one: it holds because the others can react

play: welfare 46
  player 1   pays 26   src -> s3 @1 -> tgt @2
  player 2   pays 20   src -> s4 @2 -> s5 @4 -> tgt @5

player 1 pays 26, and keeps to the play because of a threat
  most tempting      it is still in src at date 1
  if nobody reacts   it pays 25 by src -> s1 @2 -> s2 @4 -> tgt @5
  reaction           player 2 is still in src at date 2: src -> s1 @3 -> s2 @4 -> tgt @5
  after that         it pays 29 by the same route

player 2 pays 20, and gains nothing by deviating
  most tempting      it goes from src to s1 at date 2
  if nobody reacts   it pays 20 by src -> s1 @2 -> s2 @4 -> tgt @5
""",
        "",
    )


def test_check_reads_a_result_and_names_who_gains():
    game = INSTANCES / "unstable-optimum.toml"
    status, output, _ = tngasp("check", game, "-", "--json", given=tngasp("optimum", game, "--json")[1])
    result = json.loads(output)
    assert (status, result["nash"], result["blind_nash"], result["outcome"]["welfare"]) == (1, False, False, 9)
    assert result["deviation"].items() >= {"date": 1, "to": "bridge", "cost": 6, "deviation_cost": 5}.items()


def test_check_explains_players_who_never_arrive():
    status, output, _ = tngasp("check", GAME, "-", "--explain", given='{"play": [{"count": 2, "route": [["src", 0]]}]}')
    assert status == 1 and "instead of never arriving" in output and "play: welfare infinite" in output
    assert "player 1 never arrives (and likewise player 2), and gains by deviating" in output


@pytest.mark.parametrize("command", ["check", "verify"])
def test_only_one_file_is_standard_input(command):
    with pytest.raises(InputError, match="standard input can be read only once"):
        tngasp(command, "-", "-")


@pytest.mark.parametrize("version", [1, 2])
def test_verify_needs_neither_clingo_nor_the_oracle(tmp_path, monkeypatch, version):
    blocked = ["clingo", "highspy", "tngasp.oracle", "tngasp.search", "tngasp.unfolded", "tngasp.kernel"]
    before = f"""
import sys
class Blocker:
    def find_spec(name, *_):
        if name in {blocked}:
            raise ImportError("blocked on purpose")
sys.meta_path.insert(0, Blocker)
"""
    (tmp_path / "sitecustomize.py").write_text(before)  # for the worker's process
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    status, output, errors = process("verify", GAME, CERTIFICATE.with_stem(f"certificate-{version}"), before=before)
    assert (status, errors) == (0, "")
    assert "verified: a Nash equilibrium" in output and "not that it is the best or the worst" in output
    assert "blocked on purpose" in process("check", GAME, "-", given=PLAY, before=before)[2]


def test_a_wrong_certificate_is_status_1_and_an_unreadable_one_status_2(tmp_path):
    text = CERTIFICATE.read_text()
    status, output, _ = tngasp("verify", GAME, "-", "--json", given=text.replace('"cost": 26', '"cost": 24'))
    reason = "it says that player 1 pays 24, but it pays 26"
    assert status == 1 and json.loads(output).items() >= {"status": "proved", "holds": False, "reason": reason}.items()
    status, output, _ = tngasp("verify", INSTANCES / "figure-2.toml", CERTIFICATE)
    assert status == 1 and "the certificate is refused: it is for a different game" in output
    for path, given, cause in (
        ("-", text[:200], "not valid JSON"),
        ("-", "", "empty"),
        (tmp_path / "no", "", "cannot"),
    ):
        status, output, errors = process("verify", GAME, path, given=given)
        assert (status, output) == (2, "") and cause in errors


def test_a_certificate_under_rules_is_for_the_changed_game(tmp_path):
    (tmp_path / "works.lp").write_text('closed("src","s3").')
    file = tmp_path / "c.json"
    assert tngasp("nash", GAME, "--rules", tmp_path / "works.lp", "--certificate", file)[0] == 0
    status, output, _ = tngasp("verify", GAME, file)
    assert status == 1 and "--allow-changes" in output
    status, output, _ = tngasp("verify", GAME, file, "--allow-changes")
    assert status == 0 and 'changes to the game\n  the edge from "src" to "s3" is closed\n' in output


@pytest.mark.parametrize("form", [["--json"], []])
@pytest.mark.parametrize(("outcome", "welfare"), [("optimum", 46), ("best", 46), ("worst", 50)])
def test_check_reads_what_solve_prints(cli, form, outcome, welfare):
    game = INSTANCES / "figure-1.toml"
    checked = cli("check", game, "-", "--outcome", outcome, "--json", stdin=cli("solve", game, *form).output)
    assert json.loads(checked.output)["outcome"]["welfare"] == welfare


def test_the_library_takes_a_path_for_the_game_and_a_result_for_the_play():
    game = INSTANCES / "figure-1.toml"
    assert queries.check(game, queries.solve(str(game)), outcome="worst").outcome.costs == (25, 25)
