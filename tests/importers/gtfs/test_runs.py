import pytest

from tngasp.errors import InputError, LimitError
from tngasp.importers.gtfs.cells import clock, day
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.game import from_gtfs
from tngasp.importers.gtfs.runs import read_runs
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import open_feed
from tngasp.importers.gtfs.trips import FeedTrips
from tngasp.importers.origin import Origin

TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled\n"
HEADWAYS = "trip_id,start_time,end_time,headway_secs\n"


def departures(path):
    origin = Origin("")
    with open_feed(path) as feed:
        _, runs = read_runs(
            feed, Stations(feed, Flaws(), origin), FeedTrips(feed, Flaws()), day("20240102"), Flaws(), origin
        )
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


@pytest.mark.parametrize("days", [2, 3, 4, 9])
def test_a_run_of_several_days_is_found_on_its_last(feed, days):
    rows = f"slow,10:00,10:00,N,1\nslow,{24 * days + 5}:10,,M,2\nslow,{24 * days + 5}:40,,S,3\n"
    once = "service_id,date,exception_type\nweek,20240501,1\n"
    path = feed(stop_times=TIMES + rows, calendar=None, calendar_dates=once)
    game = from_gtfs(path, [("Middle", "South")], date=f"202405{1 + days:02}", window="05:00-07:00", tick=1)
    assert game.earliest("Middle")["Söuth"] == 41


def test_a_clock_may_wrap_more_than_once(feed):
    rows = "".join(f"slow,{time},,N,{k}\n" for k, time in enumerate(["22:00", "06:00", "23:00", "05:00"]))
    assert departures(feed(stop_times=TIMES + rows))[0] == [["22:00", "30:00", "47:00", "53:00"]]


def test_a_stop_at_0_0_has_no_position(feed, tables):
    path = feed(
        stops=tables["stops"].replace("50.09,4.0", "0,0"),
        stop_times=TIMES + "slow,7:00,,N,1\nslow,,,M,2\nslow,7:30,,S,3",
    )
    assert departures(path)[0] == [["07:00", "07:15", "07:30"]]


def test_a_service_in_no_calendar_is_noted(feed, tables):
    found, origin = departures(feed(trips=tables["trips"].replace("week,fast", "WEEK,fast")))
    assert len(found) == 1
    assert 'dropped 1 trip whose service is in no calendar, such as "WEEK". Did you mean "week"?' in origin


def test_a_window_on_demand_is_no_call_and_one_column_of_times_is_enough(feed):
    header = "trip_id,arrival_time,stop_id,stop_sequence,start_pickup_drop_off_window,location_id\n"
    found, origin = departures(
        feed(stop_times=header + "slow,7:00,N,1\nslow,,M,2,7:00\nslow,8:00,S,3\nfast,,,1,7:00,z")
    )
    assert found == [["07:00", "08:00"]]
    assert "dropped 2 stop times on demand" in origin
    with pytest.raises(InputError, match="all its service is on demand"):
        departures(feed(stop_times=header + "fast,,,1,7:00,z"))
