import random
from itertools import pairwise

import pytest

from tests.views.samples import wander
from tngasp import Game, from_gtfs, from_tntp
from tngasp.bundled import INSTANCES
from tngasp.model.routes import Itinerary
from tngasp.views.journeys import journey
from tngasp.views.loads import travellers
from tngasp.views.stretches import Stretches


def told(game, *route):
    legs = journey(Itinerary(game, game.kinds[0], route), Stretches(game))
    return [f"{leg.times(game)} {leg.text()}" for leg in legs]


def timetable(edges, legs, trip, **more):
    vertices = dict.fromkeys((end for edge in edges for end in edge[:2]), 1)
    legs = {vertex: dict(zip(("name", "from", "to"), leg)) for vertex, leg in legs.items()}
    return Game(vertices, edges, [trip], clock=("08:00", 60), legs=legs, **more)


def test_links_without_a_stop_are_one_leg():
    edges = [{"from": a, "to": b, "duration": 2} for a, b in ("ab", "cd")] + [
        {"from": "b", "to": "c", "name": "High St"}
    ]
    game = Game(dict.fromkeys("abcd", 1), edges, [("a", "d")], clock=("23:58", 60))
    assert told(game, ("a", 0), ("b", 2), ("c", 3), ("d", 9)) == [
        "23:58-24:01 a -> b -> c by High St",
        "24:05-24:07 c -> d",
    ]


def test_a_road_of_several_vertices_is_named_by_its_ends(tmp_path):
    (tmp_path / "net.tntp").write_text("1 2 100 1 4 0.15 4 ;\n2 3 100 1 6 0.15 4 ;\n")
    (tmp_path / "trips.tntp").write_text("Origin 1\n3 : 10;\n")
    game = from_tntp(tmp_path / "net.tntp", tmp_path / "trips.tntp", 1, tick=2)
    chain = ["from 1", "1-2/1", "1-2/2", "2-3/1", "2-3/2", "2-3/3", "to 3"]
    assert told(game, *zip(chain, range(7))) == ["0-6 1 -> 2 -> 3"]


def test_a_change_is_no_leg_and_a_rider_may_stay_seated():
    edges = [("A", "red", 1), ("red", "hall", 4), ("hall", "blue", 7), ("B", "blue", 7), ("blue", "green", 9)]
    legs = {"red": ("Red", "A", "B"), "hall": ("change", "B", "B"), "blue": ("Blue", "B", "C")}
    game = timetable([*edges, ("C", "green", 9), ("green", "D", 12)], legs | {"green": ("Green", "C", "D")}, ("A", "D"))
    route = [("A", 0), ("red", 1), ("hall", 4), ("blue", 7), ("green", 9), ("D", 12)]
    assert told(game, *route) == [
        "08:01-08:04 A -> B by Red",
        "08:07-08:09 B -> C by Blue",
        "08:09-08:12 C -> D by Green",
    ]


def test_a_vertex_that_stands_in_for_stations_is_not_one():
    edges = [
        ("A", "red", 1),
        ("red", "B", 3),
        ("red", "to B", 3),
        ("B", "red", 3),
        ("red", "C", 5),
        ("from A", "red", 1),
    ]
    game = timetable(edges, {"red": ("Red", "A", "C")}, ("from A", "to B"))
    assert Stretches(game).calls == {"red": [(1, "A"), (3, "B"), (5, "C")]}
    assert told(game, ("from A", 0), ("red", 1), ("to B", 3)) == ["08:01-08:03 A -> B by Red"]


def test_a_ride_may_call_at_one_station_in_two_ticks_and_at_two_in_one():
    edges = [("A", "red", 1), ("red", "B", "[2,3]"), ("B", "red", "[2,3]"), ("B", "C", 3), ("red", "C", 3)]
    game = timetable(edges, {"red": ("Red", "A", "C")}, ("A", "C"))
    assert told(game, ("A", 0), ("red", 1), ("B", 3)) == ["08:01-08:03 A -> B by Red"]
    assert told(game, ("A", 0), ("red", 1), ("B", 2), ("C", 3))[1:] == ["08:03-08:03 B -> C by a short ride"]
    assert told(game, ("A", 0), ("red", 1)) == ["08:01- A -> C by Red"]


@pytest.mark.parametrize("tick", [1, 7])
def test_each_leg_on_a_feed_starts_where_the_last_one_ended(tick):
    game = from_gtfs(INSTANCES / "valley-line", 6, tick=tick)
    stretches, changes = Stretches(game), 0
    for seed in range(10):
        for _, itinerary in travellers(wander(game, random.Random(seed), 120 // tick)):
            legs = journey(itinerary, stretches)
            assert not legs or legs[0].start == itinerary.kind.source
            for leg, following in pairwise(legs):
                assert leg.hops[-1][0] == following.start and leg.since <= leg.until <= following.since
                changes += 1
    assert changes > 10
