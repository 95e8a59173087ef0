import datetime
from random import Random

import pytest

from tngasp.errors import InputError
from tngasp.files.games import dumps, loads
from tngasp.importers.gtfs import game as module
from tngasp.importers.gtfs.cells import clock
from tngasp.importers.gtfs.game import from_gtfs

TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type\n"


def guards(game):
    return {(tail, head): str(guard) for tail, head, guard in game.edges}


def test_stations_and_rides_are_vertices_and_calls_are_guards(feed):
    game = from_gtfs(feed(), 2)
    assert guards(game) == {
        ("North", "Red at 07:00"): "[1]",
        ("Red at 07:00", "Middle"): "[6]",
        ("Middle", "Red at 07:00"): "[7]",
        ("Red at 07:00", "Söuth"): "[16]",
        ("North", "Red at 07:10"): "[6]",
        ("Red at 07:10", "Söuth"): "[14]",
    }
    assert game.trips == (("North", "Söuth"),) * 2
    assert (game.vertices["North"].spec, game.vertices["Red at 07:10"].spec) == (2, "x + 1")
    assert game.on_arrival == "leave"
    for fact in ("feed.zip", "2024-01-01", "07:00-09:00", "ticks of 2 min", "merged 2 stops into a parent"):
        assert fact in game.origin
    assert loads(dumps(game)) == game


def test_options(feed):
    game = from_gtfs(
        feed(), [("nor", "S2", 3)], date=datetime.date(2024, 3, 1), window="7:05-8", tick=5, crowding="2x^2 + 1"
    )
    assert guards(game) == {
        ("North", "Red at 07:10"): "[2]",
        ("Red at 07:10", "Söuth"): "[5]",
        ("Middle", "Red at 07:00"): "[2]",
        ("Red at 07:00", "Söuth"): "[6]",
    }
    assert (game.size, game.vertices["North"](3), game.vertices["Red at 07:10"](3)) == (3, 3, 19)


def test_bans_on_pickup_and_drop_off(feed, tables):
    for bans, lost in (("1,0", ("Middle", "Red at 07:00")), ("3,1", ("Red at 07:00", "Middle"))):
        whole = guards(from_gtfs(feed(), 1))
        del whole[lost]
        assert guards(from_gtfs(feed(stop_times=tables["stop_times"].replace("M,2,,", f"M,2,{bans}")), 1)) == whole


def test_a_journey_within_one_tick_goes_forward_only(feed):
    rows = "slow,7:00:00,7:00:00,N,1\nslow,7:00:30,7:00:30,M,2\nslow,7:10:00,7:10:00,S,3\n"
    game = from_gtfs(feed(stop_times=TIMES + rows), 1)
    assert game.earliest("North")["Middle"] == 1
    assert "North" not in game.earliest("Middle")


def test_a_name_shared_by_distant_stops_finds_them_all_and_carries_nobody(feed):
    stops = "stop_id,stop_name,stop_lat,stop_lon\nN,High St,50.1,4\nM,High St,50.09,4\nS1,End,50,4\nS2,End,50.001,4\n"
    game = from_gtfs(feed(stops=stops), [("High St", "End")])
    assert game.trips == (("from High St", "End"),)
    assert guards(game)["from High St", "Red at 07:00"] == "[1] [7]"
    assert "High St (N)" not in game.earliest("High St (M)")
    game = from_gtfs(feed(stops=stops.replace("S2,End,50.001", "S2,End,50.1")), [("N", "end")], walk=0)
    assert game.earliest("High St (N)")["to End"] == 14


def test_the_usual_window_moves_and_grows_to_serve_named_trips(feed):
    rows = "slow,7:00,7:00,N,1\nslow,7:10,7:10,M,2\nfast,13:00,13:00,M,1\nfast,13:30,13:30,S,2\n"
    path = feed(stop_times=TIMES + rows)
    assert "13:00-15:00" in from_gtfs(path, [("Middle", "South")]).origin
    assert "07:00-15:00" in from_gtfs(path, [("North", "South")]).origin


@pytest.mark.parametrize(
    ("players", "options", "message"),
    [
        ([("South", "North")], {}, 'no rides lead from "Söuth" to "North"'),
        ([("Nroth", "South")], {}, 'Did you mean "North"'),
        ([("th", "Middle")], {}, "fits several stops"),
        ([("S1", "S2")], {}, "the same station"),
        (1, {"date": "2024-01-07"}, "no trip runs on 2024-01-07. The feed's busiest day is 2024-01-01"),
        (1, {"date": "01/02/2024"}, "is not a day"),
        (1, {"window": "12:00-13:00"}, "service is from 07:00 to 07:30"),
        (1, {"window": "noon"}, "should look like"),
        (1, {"tick": 0}, "positive"),
        (1, {"crowding": "-1"}, "the crowding cost"),
        (0, {}, "at least 1"),
    ],
)
def test_refusals(feed, players, options, message):
    with pytest.raises(InputError, match=message):
        from_gtfs(feed(), players, **options)


def random_feed(random):
    runs = []
    for _ in range(8):
        time, calls = 7 * 3600 + random.randrange(40) * 60, []
        for stop in random.choices("ABCDEF", k=random.randint(2, 5)):
            arrival = time + random.choice([0, 0, 60, 300])
            time = arrival + random.choice([0, 0, 120])
            calls.append((stop, arrival, time, random.random() < 0.85, random.random() < 0.85))
        runs.append(calls)
    rows = [
        f"{n},{clock(arrival)},{clock(departure)},{stop},{k},{1 - on},{1 - off}\n"
        for n, calls in enumerate(runs)
        for k, (stop, arrival, departure, on, off) in enumerate(calls)
    ]
    random.shuffle(rows)
    trips = "service_id,trip_id\n" + "".join(f"week,{n}\n" for n in range(len(runs)))
    return runs, {"stops": "stop_id\n" + "\n".join("ABCDEF"), "trips": trips, "stop_times": TIMES + "".join(rows)}


@pytest.mark.parametrize("seed", range(40))
def test_riders_reach_exactly_what_the_timetable_allows(feed, monkeypatch, seed):
    random = Random(seed)
    runs, tables = random_feed(random)
    tick = random.choice([1, 2, 5])
    game = from_gtfs(feed(**tables), 4, window="07:00-09:00", tick=tick)

    def date(time):
        return (time - 7 * 3600) // (60 * tick) + 1

    for source in set("ABCDEF") & set(game.vertices):
        best = {source: 0}
        for calls in runs * len(runs):
            for k, (tail, _, departure, on, _) in enumerate(calls):
                for head, arrival, _, _, off in calls[k + 1 :]:
                    if on and off and best.get(tail, 999) < date(departure):
                        best[head] = min(best.get(head, 999), date(arrival))
        assert {stop: first for stop, first in game.earliest(source).items() if len(stop) == 1} == best

    monkeypatch.setattr(module, "USUAL_HOPS", 2)
    small = from_gtfs(feed(**tables), 4, window="07:00-09:00", tick=tick)
    assert len(small.edges) < len(game.edges)
    assert all(small.earliest(source)[target] == game.earliest(source)[target] for source, target in game.trips)
    assert from_gtfs(feed(**tables), 4, window="07:00-09:00", tick=tick, keep_all=True) == game


def test_any_slip_gives_a_solvable_game_or_our_own_error(feed, tables, mangled):
    random = Random(1)
    tables["frequencies"] = "trip_id,start_time,end_time,headway_secs\nfast,7:00:00,8:00:00,1200\n"
    tables["calendar_dates"] = "service_id,date,exception_type\nweek,20240101,2\n"
    games = 0
    for _ in range(400):
        name = random.choice(sorted(tables))
        try:
            game = from_gtfs(feed(**tables | {name: mangled(random, tables[name])}), 3)
        except InputError:
            continue
        games += 1
        assert loads(dumps(game)) == game
    assert 0 < games < 400


@pytest.mark.parametrize("typed", ["High St", "HIGH ST", "high st"])
def test_a_places_case_and_accents_never_matter(feed, typed):
    stops = "stop_id,stop_name,stop_lat,stop_lon\nN,High St,50.1,4\nM,HÍGH ST,50.09,4\nS1,End,50,4\nS2,End,50,4\n"
    game = from_gtfs(feed(stops=stops), [(typed, "End")])
    assert str(game.exits[game.trips[0][0]]["Red at 07:00"]) == "[1] [7]"


def test_a_window_from_midnight_has_a_clock(feed):
    game = from_gtfs(feed(stop_times=TIMES + "slow,0:00,0:00,N,1\nslow,0:10,0:10,S,2\n"), 1)
    assert [game.clock.time(date) for date in (0, game.earliest("North")["Söuth"])] == ["23:58", "24:10"]
