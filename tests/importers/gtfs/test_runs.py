import pytest

from tngasp.errors import InputError, LimitError
from tngasp.importers.gtfs.cells import clock, day
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.game import from_gtfs
from tngasp.importers.gtfs.runs import read_runs
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import open_feed
from tngasp.importers.origin import Origin

TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n"
HEADWAYS = "trip_id,start_time,end_time,headway_secs\n"


def departures(path):
    origin = Origin("")
    with open_feed(path) as feed:
        _, runs = read_runs(feed, Stations(feed, Flaws(), origin), day("20240102"), Flaws(), origin)
    return [[clock(time + run.shift) for time in run.calls.departures] for run in runs if run.day == 0], str(origin)


@pytest.mark.parametrize(
    ("rows", "times", "note"),
    [
        ("7:00:00,7:00:00,N,1|,,M,2|7:30:00,,S,10", "07:00 07:03 07:30", "interpolated 1 blank"),
        ("7:00:00,7:00:00,N,1,0|,,M,2,2|7:30:00,7:30:00,S,3,3", "07:00 07:20 07:30", "interpolated 1 blank"),
        ("7:00:00,7:00:00,S,1|,,S1,2|7:30:00,7:30:00,S2,3", "07:00 07:15 07:30", "interpolated 1 blank"),
        ("23:50:00,23:50:00,N,1|,,M,2|00:20:00,00:20:00,S,3", "23:50 23:53 24:20", "1 trip wrap at midnight"),
        ("7:05:00,7:05:00,N,1|7:04:00,7:06:00,M,2", "07:05 07:06", "moved 1 time"),
        (",,N,1|7:00:00,7:00:00,M,2|7:09:00,7:09:00,S,3", "07:00 07:09", "dropped 1 stop time before"),
        ("7:00,7:00,N,1|7:01,7:01,nowhere,2|7:09,7:09,S,3|7:09,7:09,S,3", "07:00 07:09", 'such as stop_id "nowhere"'),
    ],
)
def test_times_are_completed(feed, rows, times, note):
    found, origin = departures(feed(stop_times=TIMES + "".join(f"slow,{row}\n" for row in rows.split("|"))))
    assert found == [times.split()]
    assert note in origin


def test_headways_replace_the_trips_own_start_and_stop_before_the_end(feed):
    found, origin = departures(feed(frequencies=HEADWAYS + "fast,6:00:00,6:40:00,1200\nfast,6:40:00,6:41:00,600\n"))
    assert found[1:] == [["06:00", "06:16"], ["06:20", "06:36"], ["06:40", "06:56"]]
    assert "3 departures" in origin


def test_a_night_train_is_found_from_either_day(feed):
    path = feed(stop_times=TIMES + "slow,24:30:00,24:30:00,N,1\nslow,25:00:00,25:00:00,S,2\n")
    friday = from_gtfs(path, 1, date="20240105", window="24:00-26:00")
    saturday = from_gtfs(path, 1, date="20240106", window="00:00-02:00")
    assert friday.earliest("North")["Söuth"] == saturday.earliest("North")["Söuth"] == 31
    with pytest.raises(InputError, match="no vehicle"):
        from_gtfs(path, 1, date="20240108", window="00:00-02:00")


def test_a_window_past_midnight_has_the_next_days_trains(feed):
    assert from_gtfs(feed(), 1, date="20240102", window="31:00-33:00").earliest("North")["Söuth"] == 14


def test_a_repeated_key_never_wins(feed, tables):
    for table, row in (("stop_times", "slow,8:00,8:00,M,2"), ("trips", "R,other,slow"), ("stops", "N,Other,1,1,")):
        with pytest.raises(InputError, match=f"{table}.txt.* twice"):
            from_gtfs(feed(**{table: tables[table] + row}), 1)


def test_endless_headways_are_refused(feed):
    with pytest.raises(LimitError, match="the number of runs"):
        from_gtfs(feed(frequencies=HEADWAYS + "fast,0:00:00,999:00:00,1\n"), 1)
