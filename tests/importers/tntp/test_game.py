from random import Random

import pytest

from tngasp.errors import InputError, LimitError
from tngasp.files.games import dumps, loads
from tngasp.importers import tntp as module
from tngasp.importers.tntp import from_tntp

HEAD = "<NUMBER OF ZONES> 2\n<FIRST THRU NODE> 1\n<END OF METADATA>\n\n~ from to capacity length time B power\n"
TRIPS = "<TOTAL OD FLOW> 3\n<END OF METADATA>\n\nOrigin 1\n  1 : 0.0;  2 : 3.0;\n"


def rows(*links):
    """Links as "tail head capacity time B power", in which _ is an empty field."""
    cells = [link.replace("_", "").split(" ") for link in links]
    return "".join("\t" + "\t".join([*c[:3], "7", *c[3:], "0", "0", "1", ";"]) + "\n" for c in cells)


NET = HEAD + rows("1 3 1 0.000000001 20000000000 1", "3 2 2 30 0.5 2", "1 2 1 10 0.3 1")


@pytest.fixture
def roads(tmp_path):
    def read(net=NET, trips=TRIPS, players=3, encoding="utf-8", **options):
        (tmp_path / "town_net.tntp").write_bytes(net.encode(encoding))
        (tmp_path / "town_trips.tntp").write_bytes(trips.encode(encoding))
        return from_tntp(tmp_path / "town_net.tntp", tmp_path / "town_trips.tntp", players, **options)

    return read


def chain(game, link):
    return [weight for name, weight in game.vertices.items() if name.startswith(f"{link}/")]


def costs(game, link):
    return [sum(weight(load) for weight in chain(game, link)) for load in range(1, game.size + 1)]


def test_a_chain_costs_the_links_delay_rounded_once(roads):
    game = roads()
    assert [len(chain(game, link)) for link in ("1-3", "3-2", "1-2")] == [1, 3, 1]
    assert costs(game, "1-3") == [20, 40, 60]
    assert costs(game, "3-2") == [34, 45, 64]
    assert costs(game, "1-2") == [13, 16, 19]
    assert game.trips == (("from 1", "to 2"),) * 3
    assert game.name == "town, 3 players"
    assert "a tick is 10 " in game.origin


def test_tick_and_flow(roads):
    game = roads(tick=5, flow=2)
    assert (len(chain(game, "3-2")), costs(game, "1-2")) == (6, [32, 44, 56])
    assert costs(roads(flow=1e25), "3-2") == [3000] * 3
    assert "capped the weights of 3 links" in roads(flow=1e25).origin


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
def test_the_usual_tick_suits_the_files_scale(roads, scale):
    game = roads(HEAD + rows(f"1 3 9 {scale} 0 1", f"3 2 9 {3 * scale} 0 1"))
    assert (costs(game, "1-3"), costs(game, "3-2")) == ([10] * 3, [30] * 3)


def test_the_usual_flow_is_raised_until_it_is_felt(roads):
    others = "Origin 2\n" + "".join(f"{k} : 2;" for k in range(10, 2000))
    assert costs(roads(HEAD + rows("1 2 100 10 1 4"), TRIPS + others), "1-2")[2] in (11, 12, 13)
    assert costs(roads(HEAD + rows("1 2 100 10 1 4")), "1-2") == [10] * 3


@pytest.mark.parametrize("time", [0, 1])
def test_zones_are_never_crossed(roads, time):
    links = rows(f"1 3 9 {time} 0 1", f"3 2 9 {time} 0 1", "1 4 9 5 0 1", "4 2 9 5 0 1")
    trips = [(1, 2), (1, 3), (3, 2)]
    closed = roads(HEAD.replace("NODE> 1", "NODE> 4") + links, players=trips, tick=1)
    assert closed.earliest("from 1")["to 2"] == 11
    assert roads(links, players=trips, tick=1).earliest("from 1")["to 2"] == 1 + 2 * time


def test_odd_links(roads):
    big = 2146237932
    closed = ["1 2 0 0 0.15 4", "1 2 9 inf 0.15 4", "1 2 9 _ 0.15 4"]
    net = rows(*closed, f"1 {big} 0 0 0 4", f"{big} 2 inf 1 0.15 4", f"{big} 2 1 1 1 1", f"{big} 2 _ 2 1 1")
    game = roads("<NUMBER OF LINKS> 9\n" + net, flow=1)
    assert [costs(game, f"{big}-2{k}") for k in ("", " #2", " #3")] == [[10] * 3, [20, 30, 40], [20] * 3]
    assert len(game.exits["from 1"]) == 3
    for note in ("2 links as closed", "1 link with an empty free", "1 link of zero time", "promises 9 links"):
        assert note in game.origin


def test_players_follow_the_demand_that_can_travel(roads):
    game = roads(trips="Origin 2\n1 : 99; 2 : 99;\nOrigin 1\n2 : 7.5; 3 : 0;\nOrigin 3\n2 : 2.5;", players=8)
    assert {(trip.source, trip.count) for trip in game.players} == {("from 1", 6), ("from 3", 2)}
    assert "1 busy pair that no route joins" in game.origin


def test_a_large_network_keeps_the_shortest_detours(roads, monkeypatch):
    monkeypatch.setattr(module, "USUAL_VERTICES", 5)
    net = rows("1 2 9 1 0 1", "1 3 9 1 0 1", "3 2 9 1 0 1", "1 4 9 9 0 1", "4 2 9 9 0 1", "2 5 9 1 0 1")
    assert set(roads(net, tick=1).vertices) == {"from 1", "to 2", "1-2/1", "1-3/1", "3-2/1"}
    assert len(roads(net, tick=1, keep_all=True).vertices) == 24


@pytest.mark.parametrize(
    "change",
    [
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("\t", "  "),
        lambda text: text.replace("\t", " \t\t"),
        lambda text: text.replace(";", ""),
        lambda text: text.replace(";\n", "; ~ a remark; 3\n~ another\n"),
        lambda text: text.partition("<END OF METADATA>")[2].lower(),
        lambda text: text.replace(" : ", ","),
        lambda text: text.replace("\t0\t0\t1\t;", ";"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_files_as_people_save_them(roads, change, encoding):
    assert roads(change(NET), change(TRIPS), encoding=encoding) == roads()


def test_named_columns_may_come_in_any_order(roads):
    game = roads("~ term_node init_node free_flow_time b power capacity ;\n2 1 10 0.3 1 1 ;")
    assert costs(game, "1-2") == [13, 16, 19]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"net": TRIPS}, "Give the network file first"),
        ({"net": HEAD}, "it has no links"),
        ({"net": NET + "4 5 6 ;"}, 'town_net.tntp: line 9: "4 5 6" is not a link'),
        ({"net": NET.replace("0.5", "0,5")}, 'line 7: b is "0,5"'),
        ({"net": NET.replace("30", "-30")}, "must not be negative"),
        ({"trips": NET}, "town_trips.tntp: line 6: cannot read"),
        ({"trips": TRIPS + "2 : 4;"}, "from 1 to 2 is given twice"),
        ({"trips": "Origin 1\n2 : 3,5;"}, "cannot read"),
        ({"trips": "Origin 1\n2 : 0;"}, "no demand"),
        ({"players": [(2, 1)]}, "no route leads from node 2 to node 1"),
        ({"players": [(1, 8)]}, "at node 8"),
        ({"flow": float("nan")}, "positive"),
    ],
)
def test_refusals(roads, arguments, message):
    with pytest.raises(InputError, match=message):
        roads(**arguments)


def test_a_tiny_tick_is_refused(roads):
    with pytest.raises(LimitError, match="the tick is too short"):
        roads(tick=1e-9)


def test_any_slip_gives_a_game_or_our_own_error(roads, mangled):
    random = Random(2)
    games = 0
    for k in range(500):
        try:
            game = roads(mangled(random, NET), TRIPS, links=k % 2) if k % 3 else roads(NET, mangled(random, TRIPS))
        except InputError:
            continue
        games += 1
        assert loads(dumps(game)) == game
    assert 0 < games < 500


def test_usual_trips_are_long_but_have_few_enough_links(roads):
    line = rows(*(f"{k} {k + 1} 9 1 0 1" for k in range(1, 99)))
    assert roads(line, "Origin 1\n2 : 9; 30 : 8; 99 : 9;", players=2).trips == (("from 1", "to 30"),) * 2


@pytest.mark.parametrize(
    "header",
    [
        "init_node term_node capacity length(km) free_flow_time b power speed toll link_type",
        "init_node term_node capacity [veh/h] length km free_flow_time min b power speed km/h toll link_type",
        "Init node\tTerm node\tCapacity (veh/h)\tLength (ft)\tFree Flow Time (min)\tB\tPower\tSpeed limit\tToll\tType",
        "init_node term_node capacity length in furlongs free_flow_time b power speed toll link_type",
        "a remark with no columns",
    ],
)
def test_units_in_the_header_shift_nothing(roads, header):
    game = roads(f"~ {header} ;\n" + NET.removeprefix(HEAD))
    assert game.vertices == roads().vertices


def test_units_in_a_header_of_another_order(roads):
    game = roads("~ Head\tTail\tFree flow time (min)\tB\tPower\tCapacity veh/h ;\n2 1 10 0.3 1 1 ;")
    assert costs(game, "1-2") == [13, 16, 19]


@pytest.mark.parametrize(
    "header", ["", HEAD, "~ init_node term_node capacity length free_flow_time b power speed toll type\n"]
)
@pytest.mark.parametrize(
    "row", ["1 2 1 500 7 10 0.3 1 0 0 1 ;", "1 2 7 10 0.3 1 0 0 1 ;", "\t1\t2\t7\t10\t0.3\t1\t0\t0\t1\t;"]
)
def test_a_field_too_many_or_too_few_is_refused(roads, header, row):
    with pytest.raises(InputError, match=f"line {header.count(chr(10)) + 1}: it has (9|11) fields"):
        roads(f"{header}{row}\n{NET.removeprefix(HEAD)}")


@pytest.mark.parametrize(
    ("capacity", "b", "power"), [(1, 1e-40, 10), (1e-36, 1e-40, 1), (1e44, 1e40, 1), (1, 1e-312, 78)]
)
def test_extreme_factors_of_a_delay_are_kept(roads, capacity, b, power):
    assert costs(roads(rows(f"1 2 {capacity} 1 {b} {power}"), players=1, tick=1, flow=10_000), "1-2") == [20]


def test_a_table_for_other_zones_is_refused_if_it_is_used(roads):
    other = "<NUMBER OF ZONES> 24\n" + TRIPS
    with pytest.raises(InputError, match=r"town_trips\.tntp: it is for 24 zones, and the network has 2"):
        roads(trips=other)
    assert "which this game does not use" in roads(trips=other, players=[(1, 2)], flow=1).origin
    assert "promises a demand of 30," in roads(trips=TRIPS.replace("> 3", "> 30")).origin


def test_links_that_no_trip_can_use_are_dropped(roads):
    net = NET + rows("4 1 9 10 0 1", "3 5 9 10 0 1")
    assert roads(net, tick=10).vertices == roads().vertices
    assert {"4-1/1", "3-5/1"} < set(roads(net, keep_all=True).vertices)


def test_chains_warn_when_rounding_moves_a_trip(roads):
    net = rows("1 2 9 14 0 1")
    assert "from 1 to 2 take 10 and not 14" in roads(net, tick=10).origin
    assert "warning" not in roads(net, tick=5).origin + roads(net, tick=10, links=True).origin


def test_positions_come_from_the_node_file(roads, tmp_path):
    (tmp_path / "town_node.tntp").write_text("Node\tX\tY\t;\n1\t0\t0\t;\n2\t8\t4\t;\n3\t0\t4\t;\n")
    assert roads(links=True).positions == {"1": (0, 0), "2": (8, 4), "3": (0, 4)}
    game = roads()
    assert [game.positions[vertex] for vertex in ("from 1", "3-2/1", "3-2/3")] == [(0, 0), (2, 4), (6, 4)]
    assert game.legs["3-2/2"] == {"name": "3-2", "from": "3", "to": "2"}
    (tmp_path / "town_node.tntp").write_text("1 east north")
    assert "passed over the node file" in roads().origin
    with pytest.raises(InputError, match=r"town_node\.tntp: line 1"):
        roads(nodes=tmp_path / "town_node.tntp")
