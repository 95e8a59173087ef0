import sys
from random import Random

import pytest

from tngasp.errors import InputError
from tngasp.files.games import dumps, loads
from tngasp.importers.graph import from_graph_file

GML = """Creator "a tool" # a 5" remark
graph [
  comment "two
  lines, with a [ and a #"
  node [ id 1 label "Hub" ]
  node [ id 20 label "Hub" ]
  node [ id 3 label "Liège" weight 4 ]
  node [ id 4 ]
  edge [ source 1 target 20 key 0 km 1e1 ]
  edge [ source 20 target 1 key 0 km 1e1 ]
  edge [ source 20 target 3 km 30.0 ]
]
"""
GRAPHML = """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="l" for="node" attr.name="label" attr.type="string"/><key id="weight" for="node"/>
<key id="k" for="edge" attr.name="km" attr.type="double"><default>10</default></key>
<graph edgedefault="undirected">
<node id="1"><data key="l">Hub</data></node><node id="20"><data key="l">Hub</data></node>
<node id="3"><data key="l">Liège</data><data key="weight">4</data></node><node id="4"/>
<edge id="e" source="1" target="20"/><edge id="e" source="20" target="1"><data key="k"> 10 </data></edge>
<edge source="20" target="3"><data key="k">30</data></edge>
</graph></graphml>
"""


@pytest.fixture
def read(tmp_path):
    def game(text, players=2, encoding="utf-8", **options):
        (tmp_path / "NET.XML").write_bytes(text.encode(encoding))
        return from_graph_file(tmp_path / "NET.XML", players, **options)

    return game


def pairs(game):
    return {(tail, head) for tail, head, _ in game.edges}


def test_both_formats_with_repeated_labels_and_undeclared_parallel_edges(read):
    game = read(GML)
    weights = {"Hub (1)": "x + 1", "Hub (20)": "x + 1", "Liège": 4, "4": "x + 1"}
    assert {name: weight.spec for name, weight in game.vertices.items()} == weights
    assert len(game.edges) == 4
    assert "merged 1 parallel edge" in game.origin
    assert read(GRAPHML) == game
    assert read(GRAPHML, length="km") == read(GML, length="km")
    assert read(GML, length="km", tick=5).earliest("Hub (1)")["Liège"] == 8


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_encodings_and_line_ends(read, encoding):
    for text in (GML, GRAPHML.replace("UTF-8", encoding.removesuffix("-sig"))):
        assert read(text.replace("\n", "\r\n"), encoding=encoding) == read(GML)


def test_directions(read):
    forward = {("Hub (1)", "Hub (20)"), ("Hub (20)", "Hub (1)"), ("Hub (20)", "Liège")}
    assert pairs(read(GML.replace("graph [", "graph\n[ directed 1 multigraph 0"))) == forward
    assert pairs(read(GRAPHML.replace('"undirected"', '"directed"'))) == forward
    assert pairs(read(GRAPHML.replace('target="3"', 'target="3" directed="true"'))) == forward


def test_nested_graphs_are_flattened_and_the_namespace_is_optional(read):
    text = """<graphml><graph edgedefault="directed"><node id="a"/>
    <node id="g"><graph edgedefault="undirected"><node id="b"/><node id="c"/><edge source="b" target="c"/></graph>
    </node><edge source="a" target="b"/></graph></graphml>"""
    assert pairs(read(text)) == {("a", "b"), ("b", "c"), ("c", "b")}


def test_trips_by_label_or_id(read):
    assert read(GML, [("1", "Liège"), ("Hub (20)", 3)]).trips == (("Hub (1)", "Liège"), ("Hub (20)", "Liège"))
    with pytest.raises(InputError, match=r'2 nodes have the label "Hub". Name one, such as "Hub \(1\)"'):
        read(GML, [("Hub", "Liège")])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "neither GML"),
        (GML.replace("id 4", "id 3"), "NET.XML: not valid GML: node id 3 is duplicated"),
        (GML.replace("target 3", "target 9"), "undefined target 9"),
        ("graph [" + " a [" * 99, "nesting"),
        (GRAPHML[:-30], "not valid GraphML: .* line 9"),
        (GRAPHML.replace('id="4"', 'id="3"'), '"3" is given twice'),
        (GRAPHML.replace('target="3"', 'target="9"'), '"9", which is not the id of a node'),
        (GRAPHML.replace('<node id="4"/>', "<hyperedge/>"), "hyperedges"),
        ('<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("<a>" * 99 + "</a>" * 99, "nesting"),
    ],
    ids=range(10),
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_without_networkx_the_install_command_is_given(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(InputError, match=r'pip install "\.\[graph\]"'):
        read(GML)


@pytest.mark.parametrize("text", [GML, GRAPHML], ids=["gml", "graphml"])
def test_any_slip_gives_a_game_or_our_own_error(read, mangled, text):
    random = Random(3)
    games = 0
    for k in range(300):
        try:
            game = read(mangled(random, text), length="km" if k % 2 else None, links=k % 3 == 0)
        except InputError:
            continue
        games += 1
        assert loads(dumps(game)) == game
    assert 0 < games < 300


@pytest.mark.parametrize("usual", ["", "directed 0", "directed 1"])
def test_a_gml_edge_has_its_own_direction(read, usual):
    edges = "edge [ source 2 target 1 directed 1 ] edge [ source 3 target 2 directed 0 ] edge [ source 3 target 1 ]"
    game = read(f"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] {edges} {usual} ]")
    assert pairs(game) == {("2", "1"), ("3", "2"), ("2", "3"), ("3", "1"), *[("1", "3")] * (usual != "directed 1")}


@pytest.mark.parametrize("key", ["travel-time", "osm:time", "t.min", "_time", "länge", "2way", "key", "hex_zz"])
def test_any_gml_key_can_hold_the_length(read, key):
    plain = GML.replace("key 0", "")
    assert read(plain.replace("km", key), length=key).edges == read(plain, length="km").edges


def test_a_length_of_nan_is_absent(read):
    assert read(GML.replace("30.0", "NaN"), length="km") == read(GML.replace("km 30.0", ""), length="km")


@pytest.mark.parametrize("domain", ['for="all"', ""])
def test_a_graphml_default_for_all(read, domain):
    text = GRAPHML.replace('for="edge"', domain).replace("<default>10", "<desc>7</desc><default>10")
    assert read(text, length="km", tick=5) == read(GRAPHML, length="km", tick=5)


def test_an_undeclared_graphml_key_is_its_own_name(read):
    assert read(GRAPHML.replace('<key id="weight" for="node"/>', "")) == read(GRAPHML)


def test_a_label_in_another_case(read):
    assert read(GML, [("1", "LIÈGE")]).trips == (("Hub (1)", "Liège"),)


@pytest.mark.parametrize(
    "place", ["Longitude 4 Latitude 50.5", "x 4 y 50.5", "graphics [ x 4 y 50.5 ]", 'pos "4,50.5!"']
)
def test_positions(read, place):
    assert read(GML.replace("id 4", f"id 4 {place}")).positions == {"4": (4, 50.5)}


def test_a_drawing_from_yed_is_turned_over_since_its_y_grows_downwards(read):
    gml = GML.replace("a tool", "yFiles").replace("id 4", "id 4 graphics [ x 4 y 50.5 ]")
    corner = '<y:Geometry x="-1" y="40.5" width="10" height="20"/>'
    shape = f'<y:ShapeNode xmlns:y="http://www.yworks.com/xml/graphml">{corner}</y:ShapeNode>'
    graphml = GRAPHML.replace('<node id="4"/>', f'<node id="4"><data key="shape">{shape}</data></node>')
    assert read(gml).positions == read(graphml).positions == {"4": (4, -50.5)}
    assert read(gml.replace("y 50.5", 'y "high"')).positions == {}
    assert read(gml.replace("graphics [ x 4 y 50.5 ]", "lon 4 lat 50.5")).positions == {"4": (4, 50.5)}


@pytest.mark.parametrize(("west", "east", "middle"), [(179.5, -178.5, -179.5), (-150.5, 150.5, 0), (-2.5, 1.5, -0.5)])
def test_a_chain_takes_the_short_way_across_the_antimeridian(read, west, east, middle):
    nodes = f"node [ id 1 lon {west} lat 10 ] node [ id 2 lon {east} lat 12 ]"
    game = read(f"graph [ directed 1 {nodes} edge [ source 1 target 2 km 2 ] ]", [("1", "2")], length="km", tick=1)
    assert [game.positions[vertex] for vertex in game.legs] == [(middle, 11)]
