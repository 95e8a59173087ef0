"""With one weighted edge for each link, a lone player pays what a shortest path in the file takes."""

from random import Random

import networkx as nx
import pytest

from tngasp.files.games import dumps, loads
from tngasp.importers.graph import from_networkx
from tngasp.importers.tntp import from_tntp


def cheapest(game, player=0, load=1):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(game.vertices)
    graph.add_weighted_edges_from((edge.tail, edge.head, edge.weight(load) * edge.duration) for edge in game.edges)
    return nx.shortest_path_length(graph, *game.trips[player], weight="weight")


def test_short_links_are_not_inflated():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from([(0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 3, 20), *((k, k + 1, 10) for k in range(3, 8))])
    game = from_networkx(graph, [(0, 3, 3)], length="weight", links=True)
    assert [cheapest(game, load=load) for load in (1, 2, 3)] == [3, 4.5, 6]
    assert game.junctions == set(game.vertices)
    assert {weight(3) for weight in game.vertices.values()} == {0}
    assert cheapest(from_networkx(graph, [(0, 3, 3)], length="weight", crowding="x^2", links=True), load=3) == 27
    assert "take 20 and not 3" in from_networkx(graph, [(0, 3)], length="weight").origin


def test_parallel_edges_stay_apart_and_keep_their_guards():
    game = from_networkx(nx.MultiDiGraph([("a", "b"), ("a", "b"), ("a", "b", {"guard": 2})]), 2, links=True)
    assert [(edge.name, str(edge.guard)) for edge in game.edges] == [
        ("a-b", "[0,inf)"),
        ("a-b #2", "[0,inf)"),
        ("a-b #3", "[2]"),
    ]


def random_links(random):
    scale = 10 ** random.randint(-4, 4)
    ends = [(k, k % 8 + 1) for k in range(1, 9)] + [random.sample(range(1, 9), 2) for _ in range(14)]
    return [(tail, head, scale * random.choice([0, 0.01, 1, 7, random.uniform(0.1, 30)])) for tail, head in ends]


@pytest.mark.parametrize("seed", range(30))
def test_a_graphs_costs_are_its_lengths(seed):
    random = Random(seed)
    graph = nx.MultiDiGraph() if seed % 2 else nx.MultiGraph()
    graph.add_weighted_edges_from(random_links(random))
    trips = [random.sample(range(1, 9), 2) for _ in range(3)]
    game = from_networkx(graph, trips, length="weight", links=True)
    for player, trip in enumerate(trips):
        assert cheapest(game, player) == pytest.approx(nx.shortest_path_length(graph, *trip, weight="weight"), rel=2e-3)
    assert loads(dumps(game)) == game


@pytest.mark.parametrize("seed", range(30))
def test_a_road_networks_costs_are_its_delays_and_no_route_crosses_a_zone(tmp_path, seed):
    random = Random(seed)
    links, first_thru = [(*link, random.randint(50, 200)) for link in random_links(random)], random.choice([1, 3])
    rows = "".join(f"{tail} {head} {capacity} 1 {time} 0.15 4 ;\n" for tail, head, time, capacity in links)
    (tmp_path / "net").write_text(f"<FIRST THRU NODE> {first_thru}\n{rows}")
    (tmp_path / "trips").write_text("Origin 1\n2 : 1;")

    def delays(source, load):
        graph = nx.MultiDiGraph()
        graph.add_weighted_edges_from(
            (tail, head, time * (1 + 0.15 * (40 * load / capacity) ** 4))
            for tail, head, time, capacity in links
            if tail >= first_thru or tail == source
        )
        return nx.shortest_path_length(graph, source, weight="weight")

    trips = [(source, random.choice(sorted(set(delays(source, 1)) - {source}))) for source in (1, 2, 5)]
    game = from_tntp(tmp_path / "net", tmp_path / "trips", trips, flow=40, links=True, keep_all=seed % 4 == 0)
    for player, (source, target) in enumerate(trips):
        for load in (1, 3):
            assert cheapest(game, player, load) == pytest.approx(delays(source, load)[target], rel=2e-3)
    assert loads(dumps(game)) == game
