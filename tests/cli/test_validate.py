import json

import pytest

from tngasp.bundled import INSTANCES


@pytest.fixture
def validate(cli):
    return lambda *args, game=None: cli("validate", *args, stdin=json.dumps(game))


def test_warnings_are_status_0(validate):
    assert validate(INSTANCES / "figure-1.toml") == (
        0,
        "Figure 1: 2 players on 1 trip, 8 vertices, 18 edges\n"
        "Players stay on arrival. From date 5 on, every tick offers the same moves.\n"
        "The game is valid, with 1 warning.\n\n"
        'warning: "sink" is a trap: a player who enters it can reach no target\n',
        "",
    )


def test_the_text_shortens_a_long_list_and_json_does_not(validate):
    game = {"vertices": dict.fromkeys(range(26), 1), "edges": [[0, 1]], "players": [[0, 1]]}
    assert validate("-", game=game)[1].endswith(
        '\n\nwarning: 24 vertices cannot be reached. The first: nobody can reach the vertex "2"\n'
        "--json lists every warning.\n"
    )
    assert len(json.loads(validate("-", "--json", game=game)[1])["warnings"]) == 24


def test_an_unreachable_target_is_status_2(validate):
    status, output, errors = validate("-", game={"vertices": {"a": 1, "b": 1}, "players": [["a", "b"]]})
    assert (status, output) == (2, "")
    assert errors.startswith('standard input: player 1 cannot reach its target "b" from "a"')


def test_the_schema_is_printed(validate):
    status, output, _ = validate("--schema")
    assert (status, json.loads(output)["required"]) == (0, ["players"])


@pytest.mark.parametrize("args", [(), ("game.toml", "--schema")])
def test_either_a_game_or_the_schema(validate, args):
    assert validate(*args) == (2, "", "give either a game file to validate, or --schema\n")
