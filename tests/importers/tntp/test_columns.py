import pytest

from tngasp import InputError

TURNED = "term_node init_node free_flow_time b power capacity"
PER_LANE = "~ init_node term_node {} length free_flow_time b power {} ;"
# At a flow of 100 this takes 2 * (1 + 100 / capacity): 6 with one lane, and 4 with two.
TWO_LANES = "1 3 50 1 2 1 1 2 ;"


@pytest.mark.parametrize(
    "label", ["~ Columns:", "~ Fields =", "~ Links from A to B:", "~ link data", "~ Links to use -", "Columns:"]
)
def test_a_header_may_start_with_a_label(town, optimum, label):
    usual = "init_node term_node capacity length free_flow_time b power speed toll link_type"
    assert optimum(town(header=f"{label} {usual} ;", rows="1 3 100 9 2 0 4 0 0 1 ;")) == 2
    assert optimum(town(header=f"{label} {TURNED} ;", rows="3 1 2 1 1 50 ;")) == 6


@pytest.mark.parametrize("first", ["link_id", "street", "Columns: id"])
def test_a_first_column_is_no_label(town, optimum, first):
    assert optimum(town(header=f"~ {first} {TURNED} ;", rows="7 3 1 2 1 1 50 ;")) == 6


def test_rows_that_lack_a_field_do_not_make_an_id_a_label(town):
    with pytest.raises(InputError, match="it has 7 fields, and the header on line 3 has 8"):
        town(header=f"~ link_id {TURNED} toll ;", rows="7 3 1 2 1 1 50 ;")


@pytest.mark.parametrize(
    "capacity",
    [
        "capacity (veh/h/lane)",
        "capacity[pcu/hr/ln]",
        "capacity veh/h/lane",
        "capacity_per_lane",
        "Capacity per lane",
        "capacity (vphpl)",
        "capacity [veh/(h*lane)]",
        "capacity (veh/h lane)",
        "lane_capacity",
        "lanecap",
        "cap_lane",
    ],
)
def test_a_capacity_per_lane_is_multiplied_by_the_lanes(town, optimum, capacity):
    assert optimum(town(header=PER_LANE.format(capacity, "lanes"), rows=TWO_LANES)) == 4
    game = town(header=PER_LANE.format(capacity, "speed"), rows=TWO_LANES)
    assert optimum(game) == 6
    assert "warning: capacity is per lane, but no column is named lanes" in game.origin


@pytest.mark.parametrize(
    ("before", "cost", "warned"),
    [
        ("<ORIGINAL HEADER>~ From To Capacity (veh/h/lane) Length", 4, False),
        ("<CAPACITY UNITS> veh/h/lane", 4, False),
        ("~ Capacities are in vehicles per hour per lane", 4, False),
        ("~ capacity values are per lane", 4, False),
        ("~ Capacity (veh/h), jam density (veh/km/lane)", 6, True),
        ("~ capacity is not per lane", 6, True),
        ("~ capacity = lanes * capacity per lane", 6, True),
        ("~ Total link capacity, from a lane capacity of 25 veh/h", 6, True),
        ("", 6, False),
    ],
)
def test_lanes_count_only_where_the_file_says_so(town, optimum, before, cost, warned):
    game = town(before, PER_LANE.format("capacity", "Number of lanes"), TWO_LANES)
    assert (optimum(game), "warning" in game.origin) == (cost, warned)


@pytest.mark.parametrize("other", ["lane_capacity", "capacity_per_lane"])
def test_a_links_own_capacity_goes_before_a_lanes(town, optimum, other):
    assert optimum(town(header=f"~ {TURNED} lanes {other} ;", rows="3 1 2 1 1 100 4 10 ;")) == 4


def test_a_header_that_cannot_be_used_gives_a_warning(town):
    assert "line 3 names the column free_flow_time twice" in town(header=f"~ {TURNED} time ;").origin


def test_a_link_without_lanes_gets_one(town, optimum):
    game = town(header=PER_LANE.format("capacity/lane", "lanes"), rows="1 3 50 1 2 1 1 0 ;")
    assert optimum(game) == 6
    assert "took one lane for 1 link with none" in game.origin
