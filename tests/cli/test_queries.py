import json
import os
import re
import sys
from pathlib import Path

import pytest

import tngasp

INSTANCES = Path(__file__).parents[2] / "instances"
ONE, TWO = INSTANCES / "figure-1.toml", INSTANCES / "figure-2.toml"


@pytest.mark.parametrize(
    ("arguments", "status", "line"),
    [
        (("optimum", ONE), 0, "social optimum: 46"),
        (("optimum", ONE, "--at-most", 46), 0, "yes: the social optimum is at most 46"),
        (("optimum", ONE, "--at-most", 45), 1, "no: the social optimum is not at most 45"),
        (("nash", TWO, "--best"), 0, "best equilibrium: welfare 39, costs 15, 15, 9"),
        (("nash", TWO, "--worst", "--plain"), 0, "worst equilibrium: welfare 49, costs 17, 17, 15"),
        (("nash", TWO, "--blind"), 0, "blind equilibrium: welfare 40, costs 14, 13, 13"),
        (("nash", ONE, "--where", "c1 < 26", "--best"), 0, "best equilibrium: welfare 46, costs 20, 26"),
        (("nash", ONE, "--where", "welfare < 46"), 1, "no equilibrium meets the conditions"),
        (("nash", ONE, "--all", "--blind"), 0, "1 cost profile of blind equilibria"),
        (("price", "anarchy", TWO), 0, "price of anarchy: 49/39 (1.256)"),
        (("price", "anarchy", TWO, "--at-most", "5/4"), 1, "no: the price of anarchy is not at most 5/4"),
        (("price", "stability", TWO, "--at-most", 1), 0, "yes: the price of stability is at most 1"),
        (("lowval", ONE, "--player", 1), 0, "LowVal of player 1 at date 0: 26"),
        (("lowval", ONE, "--player", 1, "--date", 9), 0, "LowVal of player 1 at date 9: infinite: it cannot reach"),
    ],
)
def test_the_answer_and_its_status(cli, arguments, status, line):
    ended = cli(*arguments)
    assert (ended.status, ended.errors) == (status, "")
    assert any(each.startswith(line) for each in ended.output.splitlines()), ended.output
    as_json = cli(*arguments, "--json")
    assert (as_json.status, json.loads(as_json.output)["status"]) == (status, "proved")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("nash", ONE, "--best", "--worst"), "--best and --worst exclude each other"),
        (("nash", ONE, "--where", "c3 <= 1"), "c3"),
        (("price", "anarchie", ONE), 'Did you mean "anarchy"?'),
        (("optimum", ONE, "--at-most", "1/0"), "the threshold"),
        (("lowval", ONE, "--player", 3), "Players are numbered from 1 to 2"),
        (("lowval", ONE, "--player", 1, "--at", "src"), "Give one for each of the 2 players"),
        (("solve", ONE, "--time-limit", "nan"), "--time-limit is nan"),
        (("solve", ONE, "--const", "x"), "Write NAME=VALUE"),
    ],
)
def test_bad_arguments(cli, arguments, cause):
    ended = cli(*arguments)
    assert (ended.status, ended.output) == (2, "")
    assert cause in ended.errors


def test_names_stay_text_on_their_way_through_clingo(cli):
    names = ['a",1). b("', "back\\", "12,34", "line\nbreak é 東", "%*", "-5"]
    plain = tngasp.load(ONE).to_json()
    text = json.dumps(plain)
    for old, new in zip(("src", "s1", "s2", "s3", "s4", "tgt"), names):
        text = text.replace(f'"{old}"', json.dumps(new))
    result = json.loads(cli("solve", "-", "--json", stdin=text).output)
    assert [result[key]["welfare"] for key in ("optimum", "best_nash", "worst_nash")] == [46, 46, 50]
    assert result["optimum"]["play"][0]["route"] == [[names[0], 0], [names[3], 1], [names[5], 2]]


def test_many_players_get_a_short_table(cli):
    game = tngasp.Game({"a": 2, "b": 1}, [("a", "b")], [tngasp.Trip("a", "b", 5000)], "leave")
    output = cli("solve", "-", stdin=tngasp.dumps(game)).output
    assert re.search(r"social optimum +10000 +2 \(x5000\)", output)
    assert "players 1-5000   pay 2 each   a -> b @1" in output


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_then_clears_it(start, tmp_path):
    tngasp.save(tngasp.generate("grid", side=7, players=30), tmp_path / "hard.toml")
    ours, theirs = os.openpty()
    process = start("tngasp", "solve", tmp_path / "hard.toml", stderr=theirs)
    os.close(theirs)
    shown = ""
    while not re.search(r"\d s \| .*optimum ", shown):
        shown += os.read(ours, 4096).decode()
    process.send_signal(2)
    while "Interrupted" not in shown:
        shown += os.read(ours, 4096).decode()
    os.close(ours)
    assert re.search(r"\r +\rInterrupted", shown)
    assert "Not proved" in process.communicate()[0]
