"""A game's journeys are those of its feed: by walks, by the rules of transfers.txt, and by staying seated."""

import datetime
from random import Random

import pytest

from tests.connection_scan import Scan
from tngasp.errors import InputError
from tngasp.importers.gtfs import game as module
from tngasp.importers.gtfs.game import from_gtfs
from tngasp.model.reachability import soonest

START = 8 * 3600
TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"
RULES = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_route_id,to_route_id,from_trip_id,to_trip_id\n"
# B2 is 111 m from B, and B3 as far again.
STOPS = "stop_id,stop_lat,stop_lon\nA,47,8\nB,48,8\nB2,48.001,8\nB3,48.002,8\nC,49,8\n"


@pytest.fixture
def change(feed):
    """From A to B by 08:10, and on to C in ten minutes: from a stop at a given time, or at 08:40."""

    def read(stop="B", time="08:11", rules="", blocks=("", ""), trip=("A", "C"), tick=1, **options):
        rows = [("in", "08:00", "A", 1), ("in", "08:10", "B", 2), ("out", time, stop, 1), ("out", "08:20", "C", 2)]
        rows += [("late", "08:40", stop, 1), ("late", "08:50", "C", 2)]
        trips = f"trip_id,route_id,service_id,block_id\nin,R,week,{blocks[0]}\nout,G,week,{blocks[1]}\nlate,Y,week,\n"
        times = TIMES + "".join(f"{key},{at},{at},{there},{k}\n" for key, at, there, k in rows)
        path = feed(stops=STOPS, trips=trips, stop_times=times, transfers=RULES + rules)
        return from_gtfs(path, [trip], window="08:00-10:00", tick=tick, **options)

    return read


@pytest.mark.parametrize(
    ("arguments", "time"),
    [
        ({}, "08:20"),
        ({"time": "08:10"}, "08:50"),
        ({"stop": "B2", "time": "08:11:33"}, "08:20"),
        ({"stop": "B2", "time": "08:11:32"}, "08:50"),
        ({"stop": "B3", "time": "08:15", "walk": 250}, "08:20"),
        ({"stop": "B3", "rules": "B,B3,2,60"}, "08:20"),
        ({"stop": "B3", "rules": "B,B3,0"}, "08:50"),
        ({"stop": "B2", "time": "08:15", "rules": "B,B2,2,301"}, "08:50"),
        ({"time": "08:15", "rules": "B,B,2,300"}, "08:20"),
        ({"rules": "B,B,2,300"}, "08:50"),
        ({"rules": "B,B,2,60.5"}, "08:50"),
        ({"rules": "B,B,2,300", "trip": ("A", "B")}, "08:10"),
        ({"rules": "B,B,3,,R,G"}, "08:50"),
        ({"rules": "B,B,3\nB,B,0,,,,in,out\nB,B,3,,R,G"}, "08:20"),
        ({"time": "08:10", "rules": "B,B,1"}, "08:20"),
        ({"time": "08:10", "blocks": "kk"}, "08:20"),
        ({"time": "08:10", "blocks": "km"}, "08:50"),
        ({"time": "08:10", "blocks": "kk", "rules": ",,5,,,,in,out"}, "08:50"),
        ({"time": "08:10", "rules": ",,4,,,,in,out"}, "08:20"),
        ({"blocks": "kk", "rules": "B,B,3"}, "08:20"),
        ({"trip": ("A", "B2")}, "08:11"),
        ({"trip": ("B2", "C")}, "08:20"),
        ({"tick": None}, "08:20"),
    ],
    ids=str,
)
def test_changes(change, arrival, arguments, time):
    assert arrival(change(**arguments)) == time


@pytest.mark.parametrize("arguments", [{"stop": "B3"}, {"stop": "B2", "walk": 0}, {"rules": "B,B,3"}], ids=str)
def test_no_change(change, arguments):
    with pytest.raises(InputError, match="no rides lead"):
        change(**arguments)


def test_a_lost_connection_is_never_silent(change):
    assert "shortened the tick to 1 min" in change(tick=None).origin
    assert "ends at 08:50 at best, and not at 08:20" in change(tick=2).origin
    assert "ends at 08:50 at best, and not at 08:20" in change(time="08:10:30", tick=None).origin
    assert "ticks of 2 min" in change(time="08:12", tick=None).origin
    assert "warning" not in change(time="08:12", tick=None).origin
    with pytest.raises(InputError, match="a change falls within one tick"):
        change(tick=60)


def test_the_clock_positions_and_legs(change):
    game = change(stop="B2", time="08:15")
    assert (game.clock.time(1), game.clock.tick) == ("08:00", 60)
    assert game.positions == {"A": (8, 47), "B": (8, 48), "B2": (8, 48.001), "C": (8, 49)}
    assert game.legs["Red at 08:00"] == {"name": "Red", "from": "A", "to": "B"}
    assert game.legs["walk from B to B2"] == {"name": "walk", "from": "B", "to": "B2"}
    assert game.vertices["walk from B to B2"] == game.vertices["B"]


def test_near_namesakes_join_whatever_the_order_of_stops(feed, arrival):
    rows = ["N,North,47,8", "X,Market,48,8", "M,Market,48.0021,8", "S1,Market,48.0024,8", "S2,End,49,8"]
    times = TIMES + "slow,7:00,7:00,N,1\nslow,7:10,7:10,M,2\nfast,7:11,7:11,S1,1\nfast,7:20,7:20,S2,2\n"
    for order in (rows, rows[::-1]):
        path = feed(stops="\n".join(["stop_id,stop_name,stop_lat,stop_lon", *order]), stop_times=times)
        assert arrival(from_gtfs(path, [("North", "End")], walk=0)) == "07:20"


def test_waiting_in_a_passage_never_gains_a_later_riders_change(feed):
    runs = {"barred": "A 0 B 10", "free": "B3 0 B 12", "tight": "B 13 A 20", "out": "B 15 C 20", "late": "B 40 C 50"}
    calls = [(key, *text.split()[k : k + 2], k) for key, text in runs.items() for k in (0, 2)]
    path = feed(
        stops=STOPS,
        trips="trip_id,service_id\n" + "".join(f"{key},week\n" for key in runs),
        stop_times=TIMES + "".join(f"{key},8:{minute},,{stop},{k}\n" for key, stop, minute, k in calls),
        transfers=RULES + "B,B,2,120\nB,B,3,,,,barred,out\nB,B,3,,,,barred,tight",
    )
    game = from_gtfs(path, [("A", "C"), ("B3", "C")], window="8-9", tick=1, walk=0)
    assert [game.clock.time(game.earliest(source)["C"]) for source in ("A", "B3")] == ["08:50", "08:20"]


STATION = {stop: "P" if stop in "ABXYZ" else stop for stop in "ABCDEFGPXYZ"}


def random_feed(random):
    """Seven stops within a few walks of each other, and rules of every kind.

    The station P has two of them, the entrances X and Y, the node Z, and often pathways.
    """
    stops, keys = list("ABCDEFG"), [f"t{k}" for k in range(12)]
    kinds = {"X": 2, "Y": 2, "Z": 3}
    places = [f"{s},{s},{48 + random.random() / 100},8,{'P' * (s in 'ABXYZ')},{kinds.get(s, 0)}\n" for s in STATION]
    trips = [f"{key},{random.choice('RG')},week,{random.choice(['', 'k', 'm'])}\n" for key in keys]
    times, visits = [], {key: random.choices(stops, k=random.randint(2, 4)) for key in keys}
    for key in keys:
        time = START + random.randrange(-4, 40) * 30
        for k, stop in enumerate(visits[key]):
            arrives = time + random.choice([0, 30, 60, 150])
            time = arrives + random.choice([0, 0, 90])
            clocks = ",".join(str(datetime.timedelta(seconds=at)) for at in (arrives, time))
            times.append(f"{key},{clocks},{stop},{k},{int(random.random() < 0.1)},{int(random.random() < 0.1)}\n")
    rules = {}
    for _ in range(random.choice([0, 8, 25])):
        tail = random.choice([*stops, "P"])
        ends = f"{tail},{random.choice([tail, random.choice([*stops, 'P'])])}"
        sides = [
            random.choice([("", ""), ("", ""), (random.choice("RG"), ""), ("", random.choice(keys))]) for _ in "ab"
        ]
        kind = random.choice(["0,", "1,", "2,0", "2,60", "2,150", "2,400", "3,", "3,"])
        rules[ends, *sides] = f"{ends},{kind},{sides[0][0]},{sides[1][0]},{sides[0][1]},{sides[1][1]}\n"
    for _ in range(random.choice([0, 4, 40])):
        one, other = random.sample(keys, 2)
        kind, ends = random.choice("34445"), (random.choice(visits[one]), random.choice(visits[other]))
        ends = [random.choice(["", stop]) for stop in ends]
        rules[one, other, kind] = f"{','.join(ends)},{kind},,,,{one},{other}\n"
    pathways = [
        f"{','.join(random.sample('ABCXYZ', 2))},{random.randint(0, 1)},{random.choice([10, 45, 200])}\n"
        for _ in range(random.choice([0, 2, 5]))
    ]
    return {
        "stops": "stop_id,stop_name,stop_lat,stop_lon,parent_station,location_type\n" + "".join(places),
        "pathways": "from_stop_id,to_stop_id,is_bidirectional,traversal_time\n" + "".join(pathways),
        "trips": "trip_id,route_id,service_id,block_id\n" + "".join(trips),
        "stop_times": TIMES + "".join(times),
        "transfers": RULES + "".join(rules.values()),
        "calendar": None,
        "calendar_dates": "service_id,date,exception_type\nweek,20240506,1\n",
    }


@pytest.mark.parametrize("seed", range(40))
def test_arrivals_agree_with_a_scan_of_the_rows(feed, monkeypatch, seed):
    random = Random(seed)
    path, tick, walk = feed(**random_feed(random)), random.choice([0.5, 1, 2]), random.choice([0, 200, 400])
    scan = Scan(path, datetime.date(2024, 5, 6), START, START + 1500, int(60 * tick), STATION, walk)
    expected = {(source, target): date for source in "CDEFGP" for target, date in scan.arrivals(source).items()}

    def arrivals(trips, **options):
        game = from_gtfs(path, trips, window="08:00-08:25", tick=tick, walk=walk, **options)
        return {trip: game.earliest(source)[target] for trip, (source, target) in zip(trips, game.trips)}

    assert arrivals(list(expected)) == arrivals(list(expected), keep_all=True) == expected
    monkeypatch.setattr(module, "USUAL_HOPS", 2)
    for _ in range(4):
        if (trip := tuple(random.sample("CDEFGP", 2))) in expected:
            assert arrivals([trip]) == {trip: expected[trip]}
        else:
            with pytest.raises(InputError, match="no rides lead"):
                arrivals([trip])


@pytest.mark.parametrize("seed", range(25))
def test_late_starts_agree_with_a_scan_from_each_start(feed, demand, monkeypatch, seed):
    """All rows share one game, so this also shows that no rider gains by the walks of those who start later."""
    random = Random(seed)
    path, tick, walk = feed(**random_feed(random)), random.choice([30, 60, 120]), random.choice([0, 200, 400])
    expected = {}
    for date in (0, *random.sample(range(1, 8), 3)):
        scan = Scan(path, datetime.date(2024, 5, 6), START + date * tick, START + 1500, tick, STATION, walk)
        start = datetime.timedelta(seconds=max(START, scan.start - random.randrange(tick)))
        for source in "CDEFGP":
            expected |= {f"{source},{target},{start}": date + k for target, k in scan.arrivals(source).items()}

    def arrivals(rows):
        table = demand("\n".join(["origin,destination,start", *rows]))
        game = from_gtfs(path, table, window="08:00-08:25", tick=tick / 60, walk=walk)
        return [soonest(game.edges, game.out, [(trip.source, trip.start)])[trip.target] for trip in game.players]

    assert arrivals(expected) == list(expected.values())
    monkeypatch.setattr(module, "USUAL_HOPS", 2)
    some = random.sample(list(expected), 3)
    assert arrivals(some) == [expected[row] for row in some]
