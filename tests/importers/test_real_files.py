"""Published networks, where a copy lies beside the project."""

import datetime
from pathlib import Path
from random import Random

import pytest

from tests.connection_scan import Scan
from tngasp.errors import InputError
from tngasp.importers.graph import from_graph_file
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.game import from_gtfs
from tngasp.importers.gtfs.places import Places
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import open_feed
from tngasp.importers.origin import Origin
from tngasp.importers.tntp import from_tntp
from tngasp.importers.tntp.network import NetworkFile
from tngasp.importers.tntp.trip_table import read_trip_table
from tngasp.model.validation import validate

DATA = Path(__file__).parents[3] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the published networks are not here")


def roads(name, players, **options):
    return from_tntp(DATA / f"tntp/{name}_net.tntp", DATA / f"tntp/{name}_trips.tntp", players, **options)


@pytest.mark.parametrize("name", ["Anaheim", "Braess", "EMA", "SiouxFalls", "friedrichshain-center"])
def test_routes_take_some_ticks_but_not_many(name):
    game = roads(name, 4)
    assert all(3 <= game.earliest(source)[target] <= 60 for source, target in game.trips)


def test_braess_keeps_ten_times_the_flow():
    assert roads("Braess", 6).vertices["1-3/1"].spec == [10, 20, 30, 40, 50, 60]


def test_anaheim_has_no_edge_across_a_zone():
    links = [(tail.split("/")[0], head.split("/")[0]) for tail, head, _ in roads("Anaheim", 4).edges]
    crossed = {int(tail.split("-")[1]) for tail, head in links if tail != head and "-" in tail and "-" in head}
    assert min(crossed) == 39


def test_caltrain_runs_after_midnight_between_named_stations():
    game = from_gtfs(DATA / "gtfs/caltrain-2017-07-24.zip", [("San Francisco", "Palo Alto")], window="24:00-26:00")
    assert game.trips == (("San Francisco Caltrain", "Palo Alto Caltrain"),)
    assert any(name.endswith("at 24:05") for name in game.vertices)


def test_porto_alegre_crosses_midnight():
    game = from_gtfs(DATA / "gtfs/poa_gtfs.zip", 2, window="23:30-25:00")
    assert any(guard.settled > 20 for _, guard in game.exits["T2 at 23:57"].items())


def test_the_sample_feeds_headways():
    game = from_gtfs(DATA / "gtfs/sample-feed-1.zip", 2, window="06:00-08:00")
    assert {f"30 at {time}" for time in ("06:00", "06:30", "07:00", "07:30")} <= set(game.vertices)


def test_easynet_from_either_format():
    gml, graphml = (from_graph_file(DATA / f"graphs/Easynet.{kind}", 4) for kind in ("gml", "graphml"))
    assert len(gml.vertices) == 19
    assert (gml.vertices, set(gml.edges), gml.players) == (graphml.vertices, set(graphml.edges), graphml.players)


@pytest.mark.parametrize(
    ("name", "day"),
    [("caltrain-2017-07-24", "2017-07-25"), ("poa_gtfs", "2019-01-18"), ("sample-feed-1", "2007-06-05")],
)
def test_random_journeys_agree_with_a_scan_of_the_rows(name, day):
    path, random = DATA / f"gtfs/{name}.zip", Random(name)
    with open_feed(path) as feed:
        stations = Stations(feed, Flaws(), Origin(""))
    scan = Scan(path, datetime.date.fromisoformat(day), 7 * 3600, 9 * 3600, 60, stations.of)
    # A name that distant stops share means them all, so such a station goes by the id of one of its stops.
    places = Places(stations)
    place = {station: stop for stop, station in stations.of.items() if places.find(stop).stations == {station}}
    reached = {source: scan.arrivals(source) for source in random.sample(sorted(place), 6)}
    pairs = [(source, target) for source in reached for target in place if target != source]
    possible = [(a, b) for a, b in random.sample(pairs, 40) if b in reached[a]]
    options = {"date": day, "window": "07:00-09:00", "tick": 1}
    game = from_gtfs(path, [(place[a], place[b]) for a, b in possible], **options)
    assert [game.earliest(source)[target] for source, target in game.trips] == [reached[a][b] for a, b in possible]
    for source, target in [(a, b) for a, b in pairs if b not in reached[a]][::7][:3]:
        with pytest.raises(InputError, match="no rides lead"):
            from_gtfs(path, [(place[source], place[target])], **options)


def test_the_usual_caltrain_game_is_small():
    game = from_gtfs(DATA / "gtfs/caltrain-2017-07-24.zip", 4)
    assert (len(game.vertices), len(game.edges), game.clock.tick) == (50, 392, 120)


@pytest.mark.parametrize("links", [False, True])
def test_anaheim_is_clean(links):
    assert validate(roads("Anaheim", 4, links=links)).warnings == ()


def test_sioux_falls_has_an_edge_for_each_link_and_a_place_for_each_node():
    game = roads("SiouxFalls", 10, links=True)
    assert (len(game.edges), len(game.positions), game.positions["1"]) == (76, 24, (-96.77041974, 43.61282792))


@pytest.mark.parametrize("links", [False, True])
@pytest.mark.parametrize("players", [None, 528, 700])
def test_every_pair_of_sioux_falls_gets_players(links, players):
    game = roads("SiouxFalls", players, pairs="all", links=links)
    assert (len(set(game.trips)), game.size) == (528, players or 528)


def test_sioux_falls_from_a_table_is_sioux_falls_by_pairs(tmp_path):
    network = NetworkFile(DATA / "tntp/SiouxFalls_net.tntp", Origin(""))
    demand, _ = read_trip_table(DATA / "tntp/SiouxFalls_trips.tntp", network, True, Origin(""))
    rows = "".join(f"{source},{target},{flow / 100}\n" for (source, target), flow in demand.items())
    (tmp_path / "demand.csv").write_text("origin,destination,count\n" + rows)
    by_rows, by_pairs = roads("SiouxFalls", tmp_path / "demand.csv"), roads("SiouxFalls", 3606, pairs="all")
    assert len(by_rows.players) == 528
    assert (set(by_rows.players), by_rows.vertices) == (set(by_pairs.players), by_pairs.vertices)
