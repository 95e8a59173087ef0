import json
import os
import subprocess
import sys

import pytest

from tngasp import nash, price, solve
from tngasp.bundled import INSTANCES
from tngasp.files.games import load, save
from tngasp.views.dot import to_dot
from tngasp.views.nfg import to_nfg

FIGURE = INSTANCES / "figure-2.toml"


def export(*args, stdout=subprocess.PIPE, **options):
    command = [sys.executable, "-m", "tngasp", "export", *map(str, args)]
    run = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, **options)
    return run.returncode, run.stdout, run.stderr


@pytest.mark.parametrize(("kind", "view"), [("dot", to_dot), ("nfg", to_nfg)])
def test_to_standard_output_or_to_a_file(kind, view, tmp_path):
    assert export(kind, FIGURE) == (0, view(load(FIGURE)), "")
    assert export(kind, FIGURE, "-o", tmp_path / "out") == (0, "", "")
    assert (tmp_path / "out").read_text() == view(load(FIGURE))


def test_a_refusal_leaves_the_old_output_whole(tmp_path):
    save(load(FIGURE).replace(players=[("src", "tgt", 100)]), tmp_path / "crowd.toml")
    (tmp_path / "out").write_text("old")
    status, _, errors = export("nfg", "crowd.toml", "-o", "out", cwd=tmp_path)
    assert (status, (tmp_path / "out").read_text()) == (2, "old")
    assert errors.startswith("crowd.toml: the normal form is too large")


def test_the_game_is_never_overwritten(tmp_path):
    save(load(FIGURE), tmp_path / "game.toml")
    assert export("dot", "game.toml", "-o", "./game.toml", cwd=tmp_path)[0] == 2
    assert load(tmp_path / "game.toml") == load(FIGURE)


def test_a_write_that_fails_half_way_leaves_the_old_output_whole(tmp_path):
    resource = pytest.importorskip("resource")
    (tmp_path / "out").write_text("old")
    options = {
        "cwd": tmp_path,
        "env": os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
    }
    assert export("dot", FIGURE, "-o", "out", **options) == (2, "", "out: cannot write it: File too large\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_closed_pipe_gives_no_traceback():
    reader, writer = os.pipe()
    os.close(reader)
    status, _, errors = export("dot", FIGURE, stdout=writer)
    os.close(writer)
    assert status != 0
    assert errors == ""


def test_loads_come_from_a_play_or_from_any_query(tmp_path):
    game = load(FIGURE)
    solved = solve(game)
    sources = {
        "play": (solved.optimum, {"1"}),
        "solve": (solved, {"optimum", "best", "worst"}),
        "price": (price(game, "anarchy"), {"optimum", "equilibrium"}),
        "nash": (nash(game, "best"), {"1"}),
    }
    for result, plays in sources.values():
        status, table, errors = export("loads", FIGURE, "-", input=json.dumps(result.to_json()))
        assert (status, errors) == (0, "")
        starts = {line for line in table.splitlines() if ",src,,,0," in line}
        assert starts == {f"{play},vertex,src,,,0,,3" for play in plays}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"status": "proved", "outcome": null}', "no play in it"),
        ('{"status": "proved", "optimum": {"play": [{"route": [["src", 0]]}]}}', "has routes for 1 players"),
        ("[1]", "play.json"),
    ],
)
def test_loads_of_no_play_are_refused(text, cause, tmp_path):
    (tmp_path / "play.json").write_text(text)
    status, _, errors = export("loads", FIGURE, "play.json", "-o", "out", cwd=tmp_path)
    assert status == 2 and cause in errors and not (tmp_path / "out").exists()
    assert "would replace the input" in export("loads", FIGURE, "play.json", "-o", "play.json", cwd=tmp_path)[2]
