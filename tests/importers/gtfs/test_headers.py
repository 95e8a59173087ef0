"""Nothing that decides a change is passed over in silence: not for its heading, its file's name, or an empty cell."""

import zipfile

import pytest

import tngasp
from tngasp import InputError

RULES = "from_stop_id,to_stop_id,transfer_type,min_transfer_time"
SLOW = "\nB1,B2,2,600"


@pytest.mark.parametrize(
    "header", [RULES.replace("_", " "), RULES.replace("_", "-"), "FromStopID,ToStopID,TransferType,MinTransferTime"]
)
def test_a_heading_may_have_other_spaces_and_case(line, arrival, header):
    assert arrival(line(transfers=header + SLOW)) == "08:38"


@pytest.mark.parametrize(
    "header",
    [
        "from,to,type,seconds",
        "B2,B1,2,600",
        "origin,destination,transfer_type,min_transfer_time,from_trip_id,to_trip_id",
    ],
)
def test_transfers_without_their_stops_are_refused(line, header):
    with pytest.raises(InputError, match=r"transfers\.txt, line 1: the header has no column from_stop_id"):
        line(transfers=header + SLOW)


def test_the_proper_heading_goes_before_a_similar_one(line, arrival):
    assert arrival(line(transfers="MinTransferTime," + RULES + "\n0,B1,B2,2,600")) == "08:38"


def test_a_rule_without_its_first_stop_brings_no_station_in_reach(line):
    runs = {"t1": "A 8:00, D 8:10", "t2": "B2 8:12, C 8:20"}
    with pytest.raises(InputError, match="no rides lead"):
        line(runs, transfers=RULES + ",from_trip_id,to_trip_id\n,B2,1,,t1,t2")


def test_links_between_trips_need_no_stops(line, arrival):
    slow = "from_stop_id,to_stop_id,traversal_time" + "\nB1,B2,600"
    assert arrival(line(pathways=slow, transfers="from_trip_id,to_trip_id,transfer_type\nt1,t2,4")) == "08:20"


@pytest.mark.parametrize(
    ("header", "warning"),
    [
        (RULES.replace("_time", "_tme"), 'column "min_transfer_tme". If it is min_transfer_time, rename it'),
        (RULES.replace("transfer_type", "kind"), "has no column transfer_type"),
        (RULES.replace("min_transfer_time", "secs"), "has no column min_transfer_time"),
    ],
)
def test_a_column_that_seems_lost_gives_a_warning(line, header, warning):
    assert warning in line(transfers=header + SLOW).origin
    assert "warning" not in line(transfers=RULES + ",min_walk_time,to_route_id" + SLOW).origin


@pytest.mark.parametrize("name", ["transfers.csv", "transfers.txt.txt", "Transfer.txt"])
def test_a_misnamed_table_gives_a_warning(feed, name):
    path = feed(translations="", shapes="", fare_transfer_rules="", route_networks="")
    assert "warning" not in tngasp.from_gtfs(path, 1).origin
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr(name, RULES)
    assert f'passed over the file "{name}". If it is transfers.txt' in tngasp.from_gtfs(path, 1).origin


@pytest.mark.parametrize("row", [",,-,-", ",Nowhere,48,8"])
def test_a_stop_without_an_id_is_nobodys_parent(line, row):
    game = line(more_stops=row, transfers=RULES + SLOW)
    assert tngasp.optimum(game).outcome.welfare == 78
    assert "dropped 1 row with no id, such as stops.txt, line 9" in game.origin


@pytest.mark.parametrize("word", ["NA", "n/a", "NULL", "none", "nan", "\\N", "#N/A"])
def test_a_word_for_an_empty_field_changes_nothing(feed, tables, word):
    tables |= {
        "stops": "stop_id,stop_name,stop_lat,stop_lon,parent_station,location_type\n"
        "N,North,50.1,4,_,_\nM,_,_,_,_,_\nS,South,50,4,_,1\nS1,_,_,_,S,_\nS2,_,_,_,S,0\n",
        "routes": "route_id,route_short_name,route_long_name,agency_id\nR,_,Red,_\n",
        "trips": "route_id,service_id,trip_id,block_id,trip_short_name\nR,week,slow,_,_\n_,week,fast,_,_\n",
        "stop_times": "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,location_id\n"
        "slow,_,7:00,N,1,_,_\nslow,_,_,M,2,_,_\nslow,7:10,_,S1,3,_,_\nfast,7:12,7:12,S2,1,_,_\nfast,7:26,_,N,2,_,_\n",
        "transfers": RULES + ",from_trip_id,to_route_id\nS1,S2,2,600,_,_\nS2,S1,1,_,_,_\n",
    }

    def game(empty):
        bodies = {name: text.partition("\n") for name, text in tables.items()}
        changed = {name: f"{header}\n{rows.replace('_', empty)}" for name, (header, _, rows) in bodies.items()}
        return tngasp.from_gtfs(feed(**changed), [("M", "S")], tick=1)

    assert game(word).replace(origin="") == game("").replace(origin="")
    assert "North" not in game(word).earliest("M")
    assert f'took "{word}" for an empty field in stops.txt' in game(word).origin


def test_the_optimum_with_a_timed_change_from_r(line):
    assert tngasp.optimum(line(transfers=RULES + "\nB1,B2,1,NA\nB2,B1,2,180")).outcome.welfare == 42


@pytest.mark.parametrize("empty", ["", "NA"])
def test_na_may_be_a_true_id(line, arrival, empty):
    stops = f"stop_id,stop_name,parent_station\nA,Ash,{empty}\nNA,North Acton,{empty}\nC,Cedar,{empty}\n"
    runs = {"t1": "A 8:00, NA 8:10", "NA": "NA 8:12, C 8:20", "t3": "NA 8:13, C 8:38"}
    game = line(runs, stops=stops, transfers=RULES + ",to_trip_id\nNA,NA,2,600,NA")
    assert arrival(game) == "08:38"
    assert 'warning: took "NA" in transfers.txt for an id' in game.origin


def test_a_platform_with_the_id_na_is_nobodys_parent(line, arrival):
    stops = "stop_id,stop_name,parent_station\nA,Ash,NA\nB,Birch,NA\nNA,,B\nC,Cedar,NA\n"
    assert arrival(line({"t1": "A 8:00, NA 8:10, C 8:20"}, stops=stops)) == "08:20"


def test_a_row_of_na_defines_no_trip(line, arrival):
    trips = "trip_id,service_id\nt1,week\nNA,NA\nt2,week\nt3,week"
    assert arrival(line(trips=trips, transfers=RULES + ",to_trip_id" + SLOW + ",NA")) == "08:38"


def test_none_may_be_a_town(line):
    game = line({"t1": "A 8:00, N 8:10"}, "N,None,44.9,7.5", ("Ash", "None"))
    assert game.trips == (("Ash", "None"),)


def test_a_rule_for_an_unknown_trip_is_noted(line):
    origin = line(transfers=RULES + ",to_trip_id" + SLOW + ",t9").origin
    assert 'dropped 1 transfer whose stop, trip or route is not in the feed, such as "t9"' in origin
