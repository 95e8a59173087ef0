import pytest

from tngasp import Game
from tngasp.files.documents import parse_document
from tngasp.strategies.differences import differences

GAME = Game({"a": 1, "b": "2x", "z": 1}, [("a", "b", "[1,3]"), ("b", "z")], [("a", "z", 2)], name="One")


def test_spelling_and_order_make_no_difference():
    edges = [("b", "z", "[1,inf)"), ("a", "b", "[1] [2,3]"), ("a", "a"), ("z", "a", "{}")]
    assert list(differences(GAME, Game({"z": 1, "b": [2, 4, 99], "a": 1}, edges, [("a", "z")] * 2))) == []


@pytest.mark.parametrize(
    ("changes", "text", "change"),
    [
        ({"players": [("a", "z", 3)]}, "the number of players is 3, not 2", False),
        ({"players": [("a", "z"), ("b", "z")]}, 'player 2 travels from "b" to "z"', False),
        ({"on_arrival": "leave"}, "players leave on arrival", False),
        ({"vertices": {"a": 1, "b": "2x", "z": 1, "c": 1}}, 'there is a vertex "c"', False),
        ({"vertices": {"a": 1, "b": 2, "z": 1}}, '"b" weighs 2, not "2x"', False),
        ({"vertices": {"a": 1, "b": "2x + 3", "z": 1}}, '"b" has a toll of 3', True),
        ({"edges": [("a", "b", "[1,3]")]}, 'the edge from "b" to "z" is closed', True),
        ({"edges": [("a", "b", "[1] [3]"), ("b", "z")]}, 'the edge from "a" to "b" has the guard "[1] [3]"', True),
        ({"edges": [("a", "b", "[1,4]"), ("b", "z")]}, 'the edge from "a" to "b" has the guard "[1,4]"', False),
        ({"edges": [*GAME.edges, ("a", "z", 2)]}, 'the edge from "a" to "z" has the guard "[2]"', False),
    ],
)
def test_each_difference_is_named(changes, text, change):
    assert list(differences(GAME, GAME.replace(**changes))) == [(text, change)]


WIDER = """
players = [{ source = "a", target = "z", start = 1, due = 4, late = 1 }, { source = "a", target = "z", class = "bus" }]
edges = [
  { from = "a", to = "z", name = "wide", weight = "x/2", duration = 2 },
  { from = "a", to = "z", name = "lane", weight = 1, only = ["bus"] },
]
tolls = [{ vertex = "a", date = 2, amount = 1 }]
vertices = { a = { weight = 1, wait = false }, z = 1 }
"""
WIDE, LANE = 'the edge "wide" from "a" to "z"', 'the edge "lane" from "a" to "z"'


def altered(*pairs):
    text = WIDER
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return list(differences(*(Game.from_json(parse_document(each)) for each in (WIDER, text))))


def test_scenery_and_the_names_of_classes_make_no_difference():
    scenery = 'positions = { a = [0, 1] }\nclock = { start = "07:00", tick = 60 }\nvertices'
    assert altered(('"bus"', '"tram"'), ("vertices", scenery), ('class = "tram"', 'class = "tram", due = 9')) == []


@pytest.mark.parametrize(
    ("old", "new", "text", "change"),
    [
        ("start = 1", "start = 2", "player 1 starts at date 2", False),
        ("due = 4", "due = 5", "player 1 is due at date 5", False),
        ("late = 1", "late = 1, early = 0.5", "player 1 has the penalties 1/2 for early and 1 for late", False),
        ("late = 1", 'late = 1, class = "bus"', f'{LANE} has the guard "[1,inf)" for player 1', False),
        (", wait = false", "", '"a" is no junction', False),
        ("duration = 2", "duration = 3", f"{WIDE} has the duration 3, not 2", False),
        ('"x/2"', '"x/3"', f'{WIDE} weighs "x/3", not "0.5x"', False),
        ('"x/2"', '"x/2 + 1/3"', f"{WIDE} has a toll of 1/3", True),
        ("amount = 1", "amount = 3", '"a" has a toll of 2 at date 2', True),
        (
            "1 }]\nv",
            '1 }, { from = "a", to = "z", name = "lane", date = 1, amount = 2 }]\nv',
            f"{LANE} has a toll of 2 at date 1",
            True,
        ),
        ("duration = 2", 'duration = 2, guard = "{}"', f"{WIDE} is closed", True),
        ("duration = 2", 'duration = 2, only = ["bus"]', f"{WIDE} is closed for player 1", True),
        ('class = "bus"', 'class = "bus 2"', f"{LANE} is closed for player 2", True),
        ("edges = [", 'edges = [{ from = "a", to = "a" },', 'the edge from "a" to "a" has the guard "[1,inf)"', False),
    ],
)
def test_each_difference_of_a_wider_game_is_named(old, new, text, change):
    assert altered((old, new)) == [(text, change)]
