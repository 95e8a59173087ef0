from html.parser import HTMLParser

import pytest

from tests.views.samples import RAILWAY, commute, pigou, random_outcome, split
from tngasp import Game, load
from tngasp.bundled import INSTANCES
from tngasp.model.play import outcome_of
from tngasp.views.numbers import cost_text


class Picture(HTMLParser):
    def __init__(self, shown):
        super().__init__()
        self.tags, self.classes, self.texts = set(), [], []
        self.feed(shown._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.classes += dict(attributes).get("class", "").split()

    def handle_data(self, text):
        self.texts.append(" ".join(text.split()))


def test_a_game_shows_its_vertices_weights_and_guards():
    picture = Picture(load(INSTANCES / "figure-1.toml"))
    assert (picture.classes.count("vertex"), picture.classes.count("edge")) == (8, 15)
    assert {"Figure 1", "s3", "10x + 6", "[2,3]", "[6,∞)"} <= set(picture.texts)


def test_an_outcome_shows_its_edges_and_costs():
    routes = [[("src", 0), ("s3", 1), ("tgt", 2)], [("src", 0), ("s4", 2), ("s5", 4), ("tgt", 5)]]
    picture = Picture(outcome_of(load(INSTANCES / "figure-1.toml"), [(1, route) for route in routes]))
    assert picture.classes.count("taken") == 5
    assert {"Welfare 46", "26", "20", "+16"} <= set(picture.texts)


def test_a_player_who_never_arrives():
    picture = Picture(outcome_of(Game({"a": 1, "b": 1}, [], [("a", "b")]), [(1, [("a", 0)])]))
    assert {"Welfare ∞", "stuck"} <= set(picture.texts)


def test_names_stay_text():
    name = "</script><b>"
    game = Game({name: 1, "<img src=x>": 1}, [(name, "<img src=x>")], [(name, "<img src=x>")], name="<b>")
    for shown in (game, outcome_of(game, [(1, [(name, 0), ("<img src=x>", 1)])])):
        picture = Picture(shown)
        assert name in picture.texts and not picture.tags & {"b", "img", "script"}


def test_a_large_game_is_summarised_and_its_outcome_is_drawn_alone():
    game = Game(dict.fromkeys(range(1000), 1), [(k, k + 1) for k in range(999)], [(0, 2)])
    assert "The network is too large to draw." in Picture(game).texts
    assert Picture(outcome_of(game, [(1, [(0, 0), (1, 1), (2, 2)])])).classes.count("vertex") == 3


def test_a_wider_outcome_shows_its_roads_and_exact_costs():
    picture = Picture(split(pigou(3), 2))
    assert picture.classes.count("link") == 2
    assert {"Welfare 7/3", "narrow", "wide", "+2/3"} <= set(picture.texts)


def test_a_timetable_is_a_map_and_its_outcome_a_chart():
    assert {"map", "ground"} <= set(Picture(RAILWAY).classes)
    picture = Picture(commute())
    assert "chart" in picture.classes and {"North", "07:10–07:26", "North → South by Fast"} <= set(picture.texts)


@pytest.mark.parametrize("seed", range(40))
def test_any_wider_outcome_shows_each_cost(seed):
    outcome = random_outcome(seed)
    assert {"∞" if cost is None else cost_text(cost) for cost in outcome.costs} <= set(Picture(outcome).texts)
