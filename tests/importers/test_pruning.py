"""What an import drops because no trip can use it changes no answer of an exhaustive search."""

from random import Random

import pytest

from tests.small_games import truth_of
from tngasp.importers.gtfs.game import from_gtfs
from tngasp.importers.tntp import from_tntp


def answers(game):
    truth = truth_of(game)
    return truth.optimum(), {truth.costs(play) for play in truth.equilibria()}


@pytest.mark.parametrize("seed", range(8))
def test_walks(feed, seed):
    random = Random(seed)
    stops = "stop_id,stop_lat,stop_lon\nA,47,8\nA2,47.0003,8\nB,48,8\nB2,48.0003,8\nB3,47.9997,8\nC,49,8\nD,50,8\n"
    runs = [("A", 0, "B"), ("B2", 3, "C"), ("B3", 3, "D")]
    runs += [
        (random.choice(["A", "A2", "B", "B2"]), random.randint(0, 3), random.choice(["B3", "C"])) for _ in range(3)
    ]
    rows = "".join(f"{k},7:0{time},{a},1\n{k},7:0{time + 1},{b},2\n" for k, (a, time, b) in enumerate(runs))
    trips = "trip_id,service_id\n" + "".join(f"{k},week\n" for k in range(len(runs)))
    path = feed(stops=stops, trips=trips, stop_times="trip_id,arrival_time,stop_id,stop_sequence\n" + rows)
    options = {"tick": 1, "crowding": "x^3", "on_arrival": random.choice(["leave", "stay"])}
    small, whole = (from_gtfs(path, [("A", "C", 2)], keep_all=keep, **options) for keep in (False, True))
    assert len(small.vertices) < len(whole.vertices)
    assert answers(small) == answers(whole)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("links", [False, True])
def test_roads(tmp_path, seed, links):
    random = Random(seed)
    ends = [(1, 2), (2, 3), (1, 3), (2, 5), (6, 2), random.sample(range(1, 5), 2), random.sample(range(1, 5), 2)]
    (tmp_path / "net").write_text(
        "".join(f"{a} {b} 1 1 {random.randint(1, 2)} {random.randint(0, 2)} 1;\n" for a, b in ends)
    )
    (tmp_path / "trips").write_text("Origin 1\n3 : 1;")
    trips = [(1, 3), random.choice([(1, 3), (1, 2)])]
    options = {"tick": 2, "flow": 1, "links": links, "on_arrival": random.choice(["leave", "stay"])}
    small, whole = (
        from_tntp(tmp_path / "net", tmp_path / "trips", trips, keep_all=keep, **options) for keep in (False, True)
    )
    assert len(small.edges) < len(whole.edges)
    assert answers(small) == answers(whole)
