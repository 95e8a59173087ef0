import pytest

import tngasp

TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
# Birch is a station with two platforms, 111 m apart.
STOPS = """stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station
A,Ash,47.9,8
B,Birch,48,8,1
B1,Platform 1,48,8,0,B
B2,Platform 2,48.001,8,0,B
C,Cedar,48.1,8
D,Dell,48.1,8.1
E,Elm,47.9,8.1
"""
# A change of platforms in two minutes arrives at 08:20, and a slower one at 08:38.
RUNS = {"t1": "A 8:00, B1 8:10", "t2": "B2 8:12, C 8:20", "t3": "B2 8:30, C 8:38"}


@pytest.fixture
def line(feed):
    """Imports some runs, each as "stop time, stop time", on a Monday. `more_stops` are rows for stops.txt."""

    def read(runs=RUNS, more_stops="", trip=("Ash", "Cedar"), options=(), **tables):
        calls = [(key, *call.split(), k) for key, text in runs.items() for k, call in enumerate(text.split(","))]
        usual = {
            "stops": STOPS + more_stops,
            "trips": "trip_id,route_id,service_id\n" + "".join(f"{key},R,week\n" for key in runs),
            "stop_times": TIMES + "".join(f"{key},{time},{time},{stop},{k}\n" for key, stop, time, k in calls),
        }
        settings = {"date": "2024-05-06", "window": "08:00-09:00", "tick": 1, **dict(options)}
        return tngasp.from_gtfs(feed(**usual | tables), [trip], **settings)

    return read


@pytest.fixture
def arrival():
    """Gives the time at which a game's one trip can end."""

    def earliest(game):
        [(source, target)] = game.trips
        return game.clock.time(game.earliest(source)[target])

    return earliest
