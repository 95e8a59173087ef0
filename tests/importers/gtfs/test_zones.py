import pytest

import tngasp
from tngasp import InputError

AGENCY = "agency_id,agency_name,agency_timezone\n"
ROUTES = "route_id,agency_id\nR,east\nW,west\n"
TWO_ZONES = {
    "runs": {"t1": "A 8:00, B1 8:10", "t2": "B1 7:15, C 7:25", "t3": "B1 8:15, C 8:20"},
    "trips": "trip_id,route_id,service_id\nt1,R,week\nt2,W,week\nt3,W,week\n",
    "agency": AGENCY + "east,East,Europe/Madrid\nwest,West,Europe/Lisbon\n",
    "routes": ROUTES,
}


@pytest.fixture
def night(line):
    """Saturday's last train reaches Birch at 27:40. Sunday's leave it at 03:00, 04:00 and 05:00, for 20 minutes."""

    def read(saturday, sunday, zone="Europe/Paris", **options):
        runs = {"last": "A 27:10, B1 27:40"} | {f"s{k}": f"B1 {k}:00, C {k}:20" for k in (3, 4, 5)}
        return line(
            runs,
            trips="trip_id,service_id\nlast,sat\ns3,sun\ns4,sun\ns5,sun\n",
            calendar=None,
            calendar_dates=f"service_id,date,exception_type\nsat,{saturday},1\nsun,{sunday},1\n",
            agency=f"{AGENCY}a,Toy,{zone}\n",
            options={"date": sunday, "window": "02:00-06:00"} | options,
        )

    return read


@pytest.mark.parametrize(
    ("days", "zone", "time"),
    [
        (("20240323", "20240324"), "Europe/Paris", "04:20"),
        (("20240330", "20240331"), "Europe/Paris", "05:20"),
        (("20240330", "20240331"), "europe/PARIS", "05:20"),
        (("20241026", "20241027"), "Europe/Paris", "03:20"),
        (("20240330", "20240331"), "America/New_York", "04:20"),
        (("20240309", "20240310"), "America/New York", "05:20"),
        (("20241005", "20241006"), "Australia/Lord_Howe", "05:20"),  # by half an hour
        (("00010101", "00010102"), "Asia/Tokyo", "04:20"),
        (("99991230", "99991231"), "America/Lima", "04:20"),
    ],
    ids=str,
)
def test_service_days_lie_as_far_apart_as_their_noons(night, arrival, days, zone, time):
    assert arrival(night(*days, zone)) == time


def test_the_optimum_of_the_night_when_the_clocks_go_forward(night):
    game = night("20240330", "20240331", window="03:00-06:00")
    assert tngasp.optimum(game).outcome.welfare == 282
    assert "times are those of Europe/Paris (UTC+02:00)" in game.origin
    assert "warning" not in game.origin


def test_the_next_days_runs_move_too_and_the_wall_clock_is_given(night, arrival):
    game = night("20240330", "20240331", date="20240330", window="27:00-30:00")
    assert arrival(game) == "28:20"
    assert "times are those of Europe/Paris (UTC+01:00)" in game.origin
    assert "27:00 is 04:00 on the wall (UTC+02:00)" in game.origin


@pytest.mark.parametrize("zone", ["Paris", "Europe", "../../etc/passwd", "GMT+1:00", "zone.tab", "a\0b", "x" * 999])
def test_an_unknown_zone_is_named(night, arrival, zone):
    game = night("20240330", "20240331", zone)
    assert arrival(game) == "04:20"
    assert "is not a known time zone" in game.origin


def test_a_feed_without_a_zone_says_so(line):
    assert "the feed names no time zone" in line().origin
    assert "could not be read: agency.txt, line 1" in line(agency="Our agencies\n" + AGENCY).origin
    assert "could not be read: agency.txt, line 2" in line(agency=AGENCY + "a,Toy, Inc,Europe/Paris\n").origin


def test_each_agency_keeps_its_own_zone(line):
    game = line(**TWO_ZONES)
    assert tngasp.optimum(game).outcome.welfare == 52
    assert "times are those of Europe/Madrid" in game.origin
    assert "the agencies also have Europe/Lisbon" in game.origin


def test_a_zone_ahead_brings_runs_of_the_day_after_next_into_a_window(line, arrival):
    changes = {
        "runs": {"t1": "A 8:00, D 8:10", "t2": "A 0:10, C 0:30"},
        "agency": AGENCY + "east,East,Europe/Madrid\nwest,West,Europe/Athens\n",
        "options": {"window": "47:00-48:00"},
    }
    assert arrival(line(**TWO_ZONES | changes)) == "47:30"


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"agency": AGENCY + "east,East,Europe/Madrid\nwest,West,Lisboa\n"}, '"Lisboa" is not the name of one'),
        ({"routes": ROUTES + "X,west,extra\n"}, r"routes\.txt, line 4"),
    ],
)
def test_with_two_zones_nothing_is_guessed(line, changes, message):
    with pytest.raises(InputError, match=message):
        line(**TWO_ZONES | changes)
