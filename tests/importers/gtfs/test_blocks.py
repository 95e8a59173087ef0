"""Staying seated. Every ordinary change at Birch takes ten minutes, and so misses t2."""

import pytest

import tngasp

RULES = "from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id\nB,B,2,600\n"
LATE = {"t3": "B1 8:30, C 8:38"}
SPLIT = {"t1": "A 8:00, B1 8:10, D 8:30", "t2": "B1 8:13, C 8:20"} | LATE
JOIN = {"t1": "A 8:00, B1 8:10", "t2": "D 8:02, E 8:12, B1 8:15, C 8:20"} | LATE
CROSS = {"t1": "A 8:00, B1 8:10, D 8:11, A 8:14", "t2": "E 8:05, B2 8:15, C 8:20"} | LATE
BLOCK = {
    "runs": {"t1": "A 8:00, B1 8:10", "t2": "B1 8:12, C 8:20"} | LATE,
    "trips": "trip_id,route_id,service_id,block_id\nt1,R,week,k\nt2,R,week,k\nt3,R,week,\n",
}


@pytest.mark.parametrize(
    ("runs", "rules", "time"),
    [
        (SPLIT, "", "08:38"),
        (SPLIT, "B1,B1,4,,t1,t2", "08:20"),
        (SPLIT, "B,B,4,,t1,t2", "08:20"),
        (SPLIT, ",,4,,t1,t2", "08:20"),
        (SPLIT, "D,B1,4,,t1,t2", "08:38"),
        (SPLIT, "B1,B1,4,,t1,t2\n,,5,,t1,t2", "08:38"),
        (SPLIT, "B1,B1,4,,t1,t2\nD,C,5,,t1,t2", "08:20"),
        (JOIN, "B1,B1,4,,t1,t2", "08:20"),
        (JOIN, ",,4,,t1,t2", "08:20"),
        (CROSS, "B1,B2,4,,t1,t2", "08:20"),
        (SPLIT | {"t1": "A 8:00, B1 8:10, D 8:25, B1 8:40, E 8:50"}, "B1,B1,4,,t1,t2", "08:20"),
        (JOIN | {"t2": "B1 8:01, D 8:05, B1 8:15, C 8:20"}, "B1,B1,4,,t1,t2", "08:20"),
    ],
)
def test_a_link_holds_at_its_own_stops(line, arrival, runs, rules, time):
    assert arrival(line(runs, transfers=RULES + rules)) == time


def test_the_optimum_with_coaches_that_come_off_in_the_middle(line):
    assert tngasp.optimum(line(SPLIT, transfers=RULES + "B1,B1,4,,t1,t2")).outcome.welfare == 42


def test_a_seat_leads_neither_back_along_a_run_nor_from_further_on(line):
    assert "Elm" not in line(JOIN, transfers=RULES + "B1,B1,4,,t1,t2").earliest("Ash")
    assert "Cedar" not in line(CROSS, transfers=RULES + "B1,B2,4,,t1,t2").earliest("Dell")


@pytest.mark.parametrize(
    ("rules", "time"),
    [
        ("", "08:20"),
        ("B1,B1,3,,t1,t2", "08:38"),
        ("B,B,3,,t1,t2", "08:38"),
        (",,3,,t1,t2", "08:38"),
        ("B1,B1,3,,,t2", "08:38"),
        ("B,B,3,,t1,t2\nB1,B1,2,300,t1,t2", "08:20"),
        ("B,B,3,,t1,t2\n,,4,,t1,t2", "08:20"),
        ("D,D,3,,t1,t2", "08:20"),
        ("B1,B1,3,,t1,t3", "08:20"),
        ("B1,B1,3", "08:20"),
    ],
)
def test_a_block_yields_to_a_ban_that_names_its_trips(line, arrival, rules, time):
    assert arrival(line(**BLOCK, transfers=RULES + rules)) == time


def test_coaches_that_join_a_blocks_vehicle_do_not_end_its_block(line, arrival):
    runs = BLOCK["runs"] | {"t0": "E 8:00, B1 8:09, D 8:30"}
    assert arrival(line(runs, trips=BLOCK["trips"] + "t0,R,week,\n", transfers=RULES + "B1,B1,4,,t0,t2")) == "08:20"


def test_a_ring_goes_on_as_its_own_next_run(line, arrival):
    ring = {"t1": "B1 8:00, C 8:05, A 8:10, B1 8:20"}
    headways = "trip_id,start_time,end_time,headway_secs\nt1,8:00,9:00,1200"
    assert arrival(line(ring, frequencies=headways, transfers=RULES + ",,4,,t1,t1")) == "08:25"
