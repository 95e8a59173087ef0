import json
import shlex
import signal

import pytest

import tngasp
from tngasp.bundled import INSTANCES
from tngasp.generators import instances
from tngasp.generators.families import FAMILIES
from tngasp.queries import price, solve


@pytest.mark.parametrize("family", sorted(FAMILIES))
def test_the_origin_is_a_command_that_writes_the_same_solvable_file(cli, family):
    text = cli("generate", family, "--seed", -5).output
    game = tngasp.loads(text)
    assert cli(*shlex.split(game.origin)[1:]).output == text
    assert solve(game).price_of_anarchy >= 1


def test_a_bundled_game_keeps_its_credit(cli, tmp_path):
    assert cli("generate", "figure-1").output == (INSTANCES / "figure-1.toml").read_text()
    cli("generate", "figure-1", "-o", tmp_path / "game.json")
    assert "Goeminne" in json.loads((tmp_path / "game.json").read_text())["origin"]


def test_every_bundled_game_has_a_name_that_no_family_hides(cli):
    written = {cli("generate", name).output for name in instances.names()}
    assert written == {path.read_text() for path in INSTANCES.glob("*.toml")}


def test_a_bad_option_leaves_the_file_alone(cli, tmp_path):
    path = tmp_path / "game.toml"
    path.write_text("mine")
    assert cli("generate", "grid", "--side", 0, "-o", path) == (2, "", "--side is 0. It must be at least 2.\n")
    assert path.read_text() == "mine"


def test_a_hunt_writes_a_game_with_the_price_that_it_reports(cli):
    result = cli("hunt", "layered", "--players", 2, "--width", 2, "--depth", 1, "--for", "anarchy", "--games", 2)
    game = tngasp.loads(result.output)
    assert f"has price of anarchy {price(game, 'anarchy').price}:" in result.errors
    assert cli(*shlex.split(game.origin)[1:]).output == result.output


def test_a_hunt_that_finds_nothing_writes_nothing(cli, tmp_path):
    result = cli("hunt", "pigou", "--for", "blind-gap", "--games", 1, "-o", tmp_path / "game.toml")
    assert result.status == 3
    assert "Found no game with a gap over 0 among the 1 examined" in result.errors
    assert not list(tmp_path.iterdir())


def test_a_hunt_checks_where_it_writes_before_it_starts(cli, tmp_path):
    status, _, errors = cli("hunt", "grid", "--for", "anarchy", "-o", tmp_path / "no" / "game.toml")
    assert status == 2 and "its folder is missing" in errors


def test_an_interrupted_hunt_writes_its_best_game(start, tmp_path):
    hunt = start("tngasp", "hunt", "pigou", "--for", "anarchy", "--time-limit", 600, "-o", tmp_path / "game.toml")
    assert hunt.stderr.readline().startswith("game 1: price of anarchy")
    hunt.send_signal(signal.SIGINT)
    assert hunt.wait(120) == 130
    assert f"has price of anarchy {price(tngasp.load(tmp_path / 'game.toml'), 'anarchy').price}:" in hunt.stderr.read()
