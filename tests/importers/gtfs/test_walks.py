"""Changes on foot. There are 120 seconds from Platform 1 to Platform 2."""

import pytest

import tngasp
from tngasp import InputError

PATHWAYS = "from_stop_id,to_stop_id,is_bidirectional,traversal_time,length,stair_count,pathway_mode\n"
RULES = "from_stop_id,to_stop_id,transfer_type,min_transfer_time\n"
INSIDE = "N,,,,3,B\nX1,West,48,8,2,B\nX2,East,48.001,8,2,B\nF1,Front,48,8,4,B1\nR1,Rear,48,8,4,B1\nF2,Front,,,4,B2\n"


@pytest.mark.parametrize(
    ("pathways", "time"),
    [
        ("", "08:20"),
        ("B1,B2,1,120", "08:20"),
        ("B1,B2,1,121", "08:38"),
        ("B2,B1,1,420", "08:38"),
        ("B1,B2,1,420\nB1,B2,0,60", "08:20"),
        ("B1,B2,1,420\nB2,B1,0,60", "08:38"),
        ("B1,N,1,60\nN,B2,1,60", "08:20"),
        ("B1,N,1,60\nN,B2,1,61", "08:38"),
        ("B1,N,1,,44\nN,B2,1,,100", "08:20"),
        ("B1,B2,1,0,145", "08:38"),
        ("B1,B2,1", "08:20"),
        ("B1,B2,1,,,-30", "08:38"),
        ("B1,B2,,420\nB2,B1,,60,,,7", "08:38"),
        ("F1,F2,1,420\nR1,F2,1,100", "08:20"),
        ("F1,F2,1,420\nR1,F1,1,10", "08:38"),
        ("B1,X1,1,10\nB2,X2,1,10", "08:20"),  # and 93 s along the street
        ("B1,X1,1,20\nB2,X2,1,20", "08:38"),
        ("B1,X1,1,60", "08:38"),
    ],
)
def test_a_change_follows_the_pathways(line, arrival, pathways, time):
    assert arrival(line(more_stops=INSIDE, pathways=PATHWAYS + pathways)) == time


def test_the_optimum_with_one_long_pathway(line):
    game = line(pathways=PATHWAYS + "B1,B2,1,420\nB1,Z,1,5")
    assert tngasp.optimum(game).outcome.welfare == 78
    assert "along 1 pathway" in game.origin
    assert 'dropped 1 pathway whose stop is not in the feed, such as "Z"' in game.origin


def test_a_station_with_pathways_has_no_other_ways(line):
    with pytest.raises(InputError, match="no rides lead"):
        line(pathways=PATHWAYS + "B2,B1,0,60")


@pytest.mark.parametrize(("rule", "time"), [("B1,B2,2,60", "08:20"), ("B,B,1", "08:20"), ("B1,B2,0", "08:38")])
def test_a_rule_with_a_time_overrides_the_pathways(line, arrival, rule, time):
    assert arrival(line(pathways=PATHWAYS + "B1,B2,1,420", transfers=RULES + rule)) == time


def test_a_pathway_joins_stations_however_far_apart(line, arrival):
    runs = {"t1": "A 8:00, B1 8:10", "t2": "D 8:12, C 8:20", "t3": "D 8:30, C 8:38"}
    assert arrival(line(runs, pathways=PATHWAYS + "B1,D,0,300", options={"walk": 0})) == "08:38"


def test_a_flawed_pathway_is_refused_only_in_a_station_of_the_game(line):
    assert "passed over 1 flaw" in line(pathways=PATHWAYS + "D,E,1,soon").origin
    with pytest.raises(InputError, match=r"pathways\.txt, line 2: traversal_time"):
        line(pathways=PATHWAYS + "B1,B2,1,-5")


@pytest.mark.parametrize(("station", "time"), [("South", "08:38"), ("Birch", "08:20")])
def test_only_the_names_of_stations_make_a_change_instant(line, arrival, station, time):
    stops = f"S,{station},48.0021,8,1\nS1,Platform 1,48.0021,8,0,S\nX,Exit,48,8,2,B\nY,Exit,48.0021,8,2,S\n"
    runs = {"t1": "A 8:00, B1 8:10", "t2": "S1 8:12, C 8:20", "t3": "S1 8:30, C 8:38"}
    assert arrival(line(runs, stops, options={"walk": 300})) == time


FAR_EXIT = "X,Exit,48.005,8,2,B\nS,Bus,48.0052,8\n"  # 22 m apart, and over 400 m from the platforms


def test_a_stop_beside_a_distant_exit_is_in_reach(line, arrival):
    runs = {"t1": "A 8:00, B2 8:10", "t2": "S 8:17, C 8:20", "t3": "S 8:18, C 8:38"}
    assert arrival(line(runs, FAR_EXIT, pathways=PATHWAYS + "B2,X,1,420")) == "08:38"


def test_nobody_enters_by_an_exit_gate(line, arrival):
    runs = {"t1": "A 8:00, S 8:10", "t2": "B2 8:12, C 8:20", "t3": "B2 8:30, C 8:38"}
    assert arrival(line(runs, FAR_EXIT, pathways=PATHWAYS + "B2,X,1,420")) == "08:38"
    with pytest.raises(InputError, match="no rides lead"):
        line(runs, FAR_EXIT, pathways=PATHWAYS + "B2,X,0,420")
