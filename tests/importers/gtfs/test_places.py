import pytest

import tngasp
from tngasp import InputError

# From Ash it takes 40 minutes, and from Birch 10.
RUNS = {"t1": "A 8:00, C 8:40", "t2": "B1 8:00, C 8:10"}


@pytest.mark.parametrize("kind", "0234")
@pytest.mark.parametrize(("name", "typed"), [("A", "A"), ("Ash", "Ash"), ("ASH", "ash"), ("Ashford Road", "as")])
def test_a_station_goes_before_a_part_of_another(line, kind, name, typed):
    game = line(RUNS, f"X,{name},48,8,{kind},B\n", (typed, "Cedar"))
    assert (game.trips[0][0], tngasp.optimum(game).outcome.welfare) == ("Ash", 82)


@pytest.mark.parametrize("typed", ["X", "Platform 1", "form 2", "North Exit"])
def test_a_part_of_a_station_finds_it_if_nothing_else_fits(line, typed):
    assert line(RUNS, "X,North Exit,48,8,2,B\n", (typed, "Cedar")).trips[0][0] == "Birch"


@pytest.mark.parametrize("name", ["Platform 1", "Exit"])
def test_a_name_that_parts_of_two_stations_have_is_refused(line, name):
    stops = "D1,Platform 1,48.1,8.1,0,D\nX,Exit,48,8,2,B\nY,Exit,48.1,8.1,2,D\n"
    with pytest.raises(InputError, match='names a part of several stations: "Birch", "Dell"'):
        line(RUNS, stops, (name, "Cedar"))


def test_an_entrance_without_a_station_hides_no_id(line):
    assert line(RUNS, "X,A,48,8,2\n", ("A", "Cedar")).trips[0][0] == "Ash"


def test_an_entrance_without_a_station_joins_no_namesakes(line):
    stops = "X,Market,49,8,2\nM1,Market,49.002,8\nM2,Market,48.998,8\n"
    with pytest.raises(InputError, match="no rides lead"):
        line({"t1": "A 8:00, M1 8:10", "t2": "M2 8:12, C 8:20"}, stops)
