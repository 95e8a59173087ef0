import json
from random import Random

import pytest

from tngasp import InputError

POSITIONS = {"1": (8.41, 49.02), "2": (8.45, -49.075), "3": (8, 49)}
ROWS = [("1", "8,41", "49,02"), ("2", "8,45", "-49,075"), ("3", "8", "49")]


def table(pattern, header="", mark=","):
    return header + "".join(pattern.format(*(cell.replace(",", mark) for cell in row)) + "\n" for row in ROWS)


def geojson(feature):
    points = [feature(int(node)) | {"geometry": {"type": "Point", "coordinates": at}} for node, at in POSITIONS.items()]
    road = {"properties": {"id": 1}, "geometry": {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}}
    return json.dumps({"type": "FeatureCollection", "features": [*points, road, {"geometry": None}]})


FILES = [
    table("{}\t{}\t{}\t;", "Node\tX\tY\t;\n"),
    table("{} {} {}"),
    table("{};{};{}", "node;x;y\n"),
    table('{},"{}","{}"', "node,x,y\n"),
    table("{0},0;{2};{1}", "node;lat;lng\n"),
    table("{},{},{}", "node,x,y\n", "."),
    table("{}, {}, {}, Main Street", "", "."),
    table("{},{},{},0,1", "node,x,y,z,zone\n", "."),
    table("{} {},{}", "", "."),
    table("{1},{2},{0}", "X,Y,id\n", "."),
    table("{0},7,{2},{1}", "node_id,zone_id,y_coord,x_coord\n", "."),
    table("{0};{2};{1}", "node;Lat (deg);Lon (deg)\n"),
    table("{0} {2} {1} ;", "~ Columns: Node number Y coordinate X coordinate ;\n", "."),
    table("{} \t {}\t \t{} \t;", "~ Nodes\n", "."),
    geojson(lambda node: {"id": node - 1, "properties": {"Node No": node}}),
    geojson(lambda node: {"properties": {"id": node}}),
    geojson(lambda node: {"id": node, "properties": None}),
    geojson(lambda node: {"id": 7, "properties": {"id": 8, "NODE_ID": f"{node}.0"}}),
]


@pytest.fixture
def positions(town, tmp_path):
    def read(content):
        (tmp_path / "nodes").write_text(content)
        return town(nodes=tmp_path / "nodes").positions

    return read


@pytest.mark.parametrize("content", FILES, ids=range(len(FILES)))
def test_node_files_as_people_save_them(positions, content):
    assert positions(content) == POSITIONS


@pytest.mark.parametrize(
    ("content", "position"),
    [
        ("1 8,410 49,020", (8.41, 49.02)),
        ("1 690,309 1,976,022", (690_309, 1_976_022)),
        ("1;3 456 789,5;5 432 100,25", (3_456_789.5, 5_432_100.25)),
        ("1 690.309 1.976.022,5", (690_309, 1_976_022.5)),
    ],
)
def test_other_cells_tell_a_decimal_mark_from_one_between_thousands(positions, content, position):
    assert positions(content) == {"1": position}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "gives no node a position"),
        ("Node X Y ;\n", "gives no node a position"),
        ("<kml></kml>\nN1 8 49", "gives no node a position"),
        ('{"features": 3}', "gives no node a position"),
        ("7 8 49", "none of its nodes, such as 7, is in the network"),
        ("1,8,41,49,02", "line 1: .* Write decimals with a point"),
        ("node,x coord,y coord\n1,8,41,49", "line 2: .* Write decimals with a point"),
        ("1,,49.02,7", "line 1: .* is not a node with its two coordinates"),
        ("1 8 49\n1 8 49\n1 8 50", "line 3: the node 1 is given twice"),
        ("1 8,41 49,02\n2 8,45", 'line 2: "2 8,45" is not a node with its two coordinates'),
        (geojson(lambda node: {}), "feature 1: it has no node id"),
        (FILES[-1].replace("49.02", "null"), "feature 1: its coordinates are"),
    ],
)
def test_a_named_file_that_places_nothing_is_refused(positions, content, message):
    with pytest.raises(InputError, match=f"nodes: .*{message}"):
        positions(content)


def test_missing_positions_are_noted(town, tmp_path):
    (tmp_path / "x_node.tntp").write_text("Node X Y ;\n")
    assert "it gives no node a position" in town().origin
    (tmp_path / "x_node.tntp").write_text("1 8 49")
    assert "found no position for 2 nodes, such as 2" in town().origin


def test_any_slip_gives_positions_or_our_own_error(positions, mangled):
    random, read = Random(3), 0
    for _ in range(300):
        try:
            read += bool(positions(mangled(random, random.choice(FILES))))
        except InputError:
            continue
    assert 0 < read < 300
