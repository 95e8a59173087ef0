import json

from tngasp.bundled import INSTANCES

GAME, MODEL = (INSTANCES / "models" / f"queue.{suffix}" for suffix in ("toml", "lp"))


def test_the_gallery_prints_and_copies_and_overwrites_nothing(cli, tmp_path):
    assert cli("models", "queue").output == MODEL.read_text()
    assert cli("models", "queue", "--copy", tmp_path).status == 0
    assert (tmp_path / "queue.toml").read_text() == GAME.read_text()
    (tmp_path / "queue.lp").write_text("mine.")
    assert cli("models", "queue", "--copy", tmp_path).status == 2
    assert (tmp_path / "queue.lp").read_text() == "mine."
    assert 'Did you mean "queue"?' in cli("models", "qeue").errors
    assert "needs the name of a model" in cli("models", "--copy", tmp_path).errors


def test_no_output_replaces_the_model(cli, tmp_path):
    (mine := tmp_path / "mine.lp").write_text("size(1,2).")
    for words in (["nash", GAME, "--certificate", mine], ["report", GAME, "-o", mine]):
        assert cli(*words, "--model", mine).status == 2
    assert mine.read_text() == "size(1,2)."


def test_a_model_under_which_nobody_arrives_has_no_equilibrium(cli):
    ended = cli("nash", GAME, "--model", "-", "--json", stdin="blocked(P) :- tries(P,_).")
    assert (ended.status, json.loads(ended.output)["status"], json.loads(ended.output)["outcome"]) == (
        1,
        "proved",
        None,
    )
