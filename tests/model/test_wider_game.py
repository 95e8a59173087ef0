"""A game's values beyond the paper's model: edges, kinds, tolls, scenery and the scale."""

import pickle
from fractions import Fraction

import pytest

from tngasp import Edge, Game, InputError, Trip, dumps, loads
from tngasp.model.guard import ALWAYS, Guard
from tngasp.model.play import dearest_first, outcome_of

ROADS = {
    "players": [{"source": "s", "target": "t", "count": 2}],
    "edges": [
        {"from": "s", "to": "t", "name": "wide", "weight": 1, "duration": 2},
        {"from": "s", "to": "t", "name": "narrow", "weight": "x/3"},
    ],
}
TOLL = {"from": "s", "to": "t", "name": "narrow", "date": 0, "amount": 0.5}


def roads(**changes):
    return Game.from_json(ROADS | changes)


def test_an_edge_of_the_paper_is_a_triple_and_a_wider_one_is_more():
    plain, road = Edge("a", "b"), Edge("a", "b", duration=2, only=["bus"])
    assert plain == ("a", "b", ALWAYS) == tuple(road) != road != plain
    assert {("a", "b", ALWAYS): 1}[plain] == 1
    assert (plain.weight, plain.duration, road.weight(5), road.only) == (None, 1, 1, {"bus"})
    closed = road._replace(guard=Guard(()))
    assert closed == Edge("a", "b", Guard(()), 1, 2, None, "bus") == pickle.loads(pickle.dumps(closed))
    with pytest.raises(AttributeError):
        road.duration = 3


def test_plain_edges_unite_only_with_the_same_name_and_classes():
    edges = [Edge("s", "t", 1), Edge("s", "t", 2, name="n"), Edge("s", "t", 3, only="bus"), Edge("s", "t", 5)]
    assert [str(edge.guard) for edge in roads(edges=edges).edges] == ["[1] [5]", "[2]", "[3]"]


def test_players_are_alike_when_all_but_their_counts_agree():
    first, second, third, fourth = roads(players=[("s", "t", 2), Trip("s", "t"), Trip("s", "t", start=1)]).kinds
    assert first == second == third == Trip("s", "t") != fourth


def test_only_alike_players_swap_routes():
    play = [(1, [("s", 0), ("t", 1, "narrow")]), (1, [("s", 0), ("t", 2, "wide")])]
    assert dearest_first(outcome_of(roads(), play)).costs == (2, Fraction(1, 3))
    unlike = roads(players=[("s", "t"), Trip("s", "t", class_="bus")])
    assert dearest_first(outcome_of(unlike, play)).to_json()["play"][0]["cost"] == "1/3"


def test_the_scale_and_its_causes():
    game = roads(players=[Trip("s", "t", due=3, late=0.25)], tolls=[TOLL])
    assert (game.scale, game.settled) == (12, 3)
    assert game.scale_causes() == (
        'the penalty 1/4 of players entry 1 (denominator 4), the weight "x/3" of the edge "narrow" from "s" to "t" '
        "(denominator 3)"
    )


def test_a_toll_follows_its_edge_and_a_junction_stays_one():
    game = roads(tolls=[TOLL], positions={"s": (1, 2)})
    assert game.replace(edges=game.edges[::-1]).tolls == {(0, 0): Fraction(1, 2)}
    assert game.replace(edges=game.edges[:1]).tolls == {}
    changed = game.replace(vertices={"s": 2, "t": {"weight": 1}})
    assert (changed.junctions, changed.positions, changed.tolls) == ({"s"}, {"s": (1, 2)}, game.tolls)
    assert pickle.loads(pickle.dumps(game)) == game == loads(dumps(game))


def test_the_clock():
    clock = roads(clock={"start": "23:58", "tick": 60}).clock
    assert (clock, clock.time(3), clock._replace(tick=45).time(1)) == ((86_280, 60), "24:01", "23:58:45")


def test_a_function_is_read_for_every_load_that_can_occur():
    game = Game({"s": lambda x: x / 3, "t": 1}, [Edge("s", "t", weight=lambda x: [1, 5, 9][x - 1])], [("s", "t", 2)])
    assert (game.weight("s").table, game.weight(0).table) == ((Fraction(1, 3), Fraction(2, 3)), (1, 5))
    more = game.replace(players=[("s", "t", 3)])
    assert (more.weight("s")(3), more.weight(0)(3)) == (1, 9)
    assert pickle.loads(pickle.dumps(more)) == more == loads(dumps(more))


def test_arrays_are_lists():
    numpy = pytest.importorskip("numpy")
    weights = {"s": numpy.array([0.1, 0.2], "float32"), "t": numpy.array(2), "u": numpy.poly1d([3, 0])}
    game = Game(weights, [("s", "t", numpy.array([[1, 2], [4, 5]])), ("s", "u", numpy.arange(3))], [("s", "t", 2)])
    assert game == Game({"s": [0.1, 0.2], "t": 2, "u": [3, 6]}, [("s", "t", "1-2 4-5"), ("s", "u", "<3")], game.players)


def test_a_long_wait_with_a_toll_in_it_is_costed_exactly():
    game = Game({"s": "x/7", "t": 0}, [("s", "t")], [Trip("s", "t", 2, 5, 9, 0, 1)], tolls={("s", 500): 3, ("s", 1): 9})
    assert outcome_of(game, [(2, [("s", 5), ("t", 700_005)])]).costs == (200_000 + 3 + 699_996,) * 2


def test_a_junction_moves_a_player_on_after_its_last_move():
    assert outcome_of(roads(), [(2, [("s", 0)])]).routes == ((("s", 0), ("t", 2, "wide")),) * 2


@pytest.mark.parametrize(
    ("move", "message"),
    [
        (("t", 1), 'several edges lead from "s" to "t". Add the name of one'),
        (("t", 1, "narow"), 'Did you mean "narrow"'),
        (("t", 1, "wide"), "takes 2 ticks, so it ends at 2 or later"),
        (("t", 3, "wide"), 'it waits in the junction "s" at date 0'),
    ],
)
def test_an_illegal_move_names_its_cause(move, message):
    with pytest.raises(InputError, match=message):
        outcome_of(roads(), [(2, [("s", 0), move])])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"edges": [("s", "t"), Edge("s", "t", weight=1)]}, "edge 2 is weighted, and another edge also leads"),
        ({"edges": ROADS["edges"][:1] * 2}, "Give it a name of its own"),
        ({"edges": [{"from": "s", "to": "t", "duration": 0}]}, "edge 1: duration is 0. It must be at least 1."),
        ({"edges": [{"from": "s", "to": "t", "weight": "3 - x"}]}, "edge 1: the weight .* decreases"),
        ({"edges": [{"from": "s", "to": "t", "cost": 1}]}, 'Did you mean "weight"'),
        ({"edges": [{"source": "s", "target": "t"}]}, 'edge 1: unknown key "source". Did you mean "from"'),
        ({"edges": [{"from": "s", "to": [1]}]}, "edge 1 leads to.*not a name"),
        ({"nodes": {}}, 'Did you mean "vertices"'),
        ({"codes": {}}, "The keys are"),
        ({"players": [Trip("s", "t", late=1)]}, "needs the key due"),
        ({"players": [Trip("s", "t", due=2, early=-1)]}, "early is -1"),
        ({"players": [Trip("s", "t", start=1.5)]}, "start: 1.5 is not a whole number"),
        ({"vertices": {"s": {"wait": "no"}, "t": 1}}, "true or false"),
        ({"tolls": [TOLL | {"amount": -1}]}, "Together they must be at least 0"),
        ({"tolls": [TOLL | {"name": None}]}, "toll 1: several weighted edges"),
        ({"tolls": [TOLL | {"name": "other"}]}, "is not a weighted edge"),
        ({"tolls": {(7, 0): 1}}, "neither a vertex nor the index of an edge"),
        ({"clock": {"start": "6am", "tick": 60}}, "clock: start is"),
        ({"positions": {"s": [1]}}, 'the position of "s"'),
        ({"legs": {"x": {}}}, 'legs has "x", which is not a vertex'),
    ],
)
def test_an_error_names_the_place_and_the_cause(changes, message):
    with pytest.raises(InputError, match=message):
        roads(**changes)
