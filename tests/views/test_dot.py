import shutil
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from tngasp.model.game import Game
from tngasp.views.dot import to_dot

ROADS = Game({"home": 1, "work": "3x"}, [("home", "work", "2..3"), ("work", "home")], [("home", "work", 2)], name="A")


def drawn(game):
    """The lines of text in each node and each edge that Graphviz draws."""
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    run = subprocess.run(["dot", "-Tsvg"], input=to_dot(game).encode(), capture_output=True, check=True)
    groups = ElementTree.fromstring(run.stdout).findall(".//{*}g")
    return [
        sorted([text.text for text in group.findall("{*}text")] for group in groups if group.get("class") == kind)
        for kind in ("node", "edge")
    ]


def test_edges_lead_from_tail_to_head():
    assert '  v1 -> v2 [label="[2,3]"];\n  v2 -> v1;\n' in to_dot(ROADS)


def test_graphviz_draws_weights_guards_and_trips():
    assert drawn(ROADS) == [
        [["home", "weight 1", "source of 2"], ["work", "weight 3x", "target of 2"]],
        [[], ["[2,3]"]],
    ]


def test_names_stay_text():
    names = ['a"];b[x="', "back\\", "\\N\\l", "</script><b>", "&lt;", "node", "a:n", "a -> b", "{x|y}", "Zürich 東京"]
    game = Game(dict.fromkeys([*names, "two\nlines"], 1), pairwise(names), [names[:2]], name='"\\')
    nodes, edges = drawn(game)
    assert sorted(lines[0] for lines in nodes) == sorted([*names, "two\\nlines"])
    assert len(edges) == len(names) - 1


def test_a_label_longer_than_graphviz_reads_is_wrapped_whole():
    name = 'é"\\&' * 5000
    (lines,), _ = drawn(Game({name: 1}, [], [(name, name)]))
    assert "".join(lines[:-3]) == name


def test_graphviz_draws_each_parallel_edge_with_all_that_it_has():
    lane = {"name": '"lane"', "weight": "2x", "duration": 3, "guard": 2, "only": ["taxi", "bus"]}
    edges = [{"from": "s", "to": "t"} | more for more in (lane, {"name": "road", "weight": 5})]
    assert drawn(Game(None, edges, [("s", "t")])) == [
        [["s", "source of 1"], ["t", "target of 1"]],
        [['"lane"', "weight 2x", "3 ticks", "[2]", "only bus, taxi"], ["road", "weight 5"]],
    ]
