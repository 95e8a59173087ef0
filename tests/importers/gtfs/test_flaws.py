import pytest

from tngasp.errors import InputError
from tngasp.importers.gtfs.game import from_gtfs

DATES = "service_id,date,exception_type\n"
HEADWAYS = "trip_id,start_time,end_time,headway_secs\n"
NIGHT = {
    "trips": "R,week,night\n",
    "stop_times": "night,22:00,22:00,N,1\nnight,22:30,22:30,X,3\n",
    "stops": "X,Far,51,4,\n",
}


@pytest.fixture
def read(feed, tables):
    """The small feed with a night train to Far, and some more rows, on a Monday or the day given."""

    def game(rows, date="20240506", window="07:00-09:00"):
        changed = {name: tables.get(name, "") + NIGHT.get(name, "") + rows.get(name, "") for name in {*rows, *NIGHT}}
        return from_gtfs(
            feed(change=lambda text: text.encode(errors="surrogateescape"), **changed), 2, date=date, window=window
        )

    return game


@pytest.mark.parametrize(
    ("rows", "touched", "message"),
    [
        ({"calendar_dates": DATES + "week,20241225,1\nweek,20241225,2"}, {"date": "20241225"}, "line 3: .* twice"),
        ({"calendar_dates": DATES + "week,20241225,7"}, {"date": "20241225"}, "exception_type"),
        (
            {
                "calendar": "sun,0,0,0,0,0,0,1,20240101,soon",
                "trips": "R,sun,s\n",
                "stop_times": "s,7:00,7:00,N,1\ns,7:10,7:10,M,2",
            },
            {"date": "20240505"},
            '"soon" is not a day',
        ),
        ({"stop_times": "night,22h10,,M,2"}, {"window": "22-23"}, '"22h10" is not a time'),
        ({"stop_times": "night,22:10,22:10,M,3"}, {"window": "22-23"}, "stop_sequence 3 twice"),
        ({"stop_times": "night,22:10,22:10,M,2,9"}, {"window": "22-23"}, "pickup_type"),
        ({"trips": "G,week,night"}, {"window": "22-23"}, '"night" is given twice'),
        ({"stops": "X,Other,51,4,"}, {"window": "22-23"}, '"X" is given twice'),
        ({"stops": "Y,Yon,north,4,", "stop_times": "night,22:10,,Y,2"}, {"window": "22-23"}, "stop_lat"),
        ({"stops": "Y,Yon, East,51,4,x", "stop_times": "night,22:10,,Y,2"}, {"window": "22-23"}, "6 cells"),
        ({"stops": "Y,Y\udcf6n,51,4,", "stop_times": "night,22:10,,Y,2"}, {"window": "22-23"}, "not UTF-8"),
        ({"transfers": "from_stop_id,to_stop_id,transfer_type\nX,X,9"}, {"window": "22-23"}, "transfer_type"),
    ],
    ids=range(12),
)
def test_a_flaw_is_refused_only_where_it_can_touch_the_game(read, rows, touched, message):
    game = read(rows)
    assert game.replace(origin="") == read({}).replace(origin="")
    assert "passed over 1 flaw" in game.origin
    with pytest.raises(InputError, match=message):
        read(rows, **touched)


@pytest.mark.parametrize(
    "rows",
    [
        {"calendar_dates": DATES + "week,someday,2"},
        {"frequencies": HEADWAYS + "night,6:00,8:00,0"},
        {"stop_times": "night,early,,M,0"},
    ],
    ids=range(3),
)
def test_a_flaw_of_unknown_time_is_refused(read, rows):
    with pytest.raises(InputError, match=next(iter(rows))):
        read(rows)


def test_a_flaw_in_the_names_of_routes_never_matters(read):
    assert "passed over 1 flaw" in read({"routes": "G,Green, fast"}).origin


def test_flaws_in_cells_that_are_not_needed(feed, tables):
    trips = tables["trips"].replace("trip_id", "trip_id,trip_headsign").replace("slow", "slow,S\udcf6uth")
    times = tables["stop_times"].replace("drop_off_type", "shape_dist_traveled").replace("M,2,,", "M,2,,far")
    game = from_gtfs(feed(change=lambda text: text.encode(errors="surrogateescape"), trips=trips, stop_times=times), 2)
    assert game.edges == from_gtfs(feed(), 2).edges
    assert "dropped the shape_dist_traveled of 1 stop time" in game.origin
