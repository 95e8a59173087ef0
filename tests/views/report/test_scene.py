import math

import pytest

from tests.views.samples import RAILWAY, commute, pigou, split
from tngasp import Game, from_tntp
from tngasp.model.play import outcome_of
from tngasp.views.report.chart import STRIPS
from tngasp.views.report.geography import Tracks, places
from tngasp.views.report.scene import Scene
from tngasp.views.report.timeline import timeline
from tngasp.views.stretches import Stretches


def scene(*outcomes):
    stretches = Stretches(outcomes[0].game)
    return Scene(stretches, [timeline(outcome, stretches) for outcome in outcomes])


@pytest.mark.parametrize("positions", [RAILWAY.positions, None])
def test_a_fast_train_passes_the_stations_that_it_skips(positions):
    stretches = Stretches(RAILWAY.replace(positions=positions))
    assert Tracks(stretches, places(stretches)).way("North", "South") == ["North", "Middle", "South"]


def test_without_positions_a_timetable_has_a_chart_and_no_map():
    game = RAILWAY.replace(positions=None)
    shown = scene(outcome_of(game, [(group.count, group.route) for group in commute().play]))
    assert shown.map is None and len(shown.chart.levels) == 3


def test_a_map_has_north_at_the_top_and_the_same_scale_both_ways():
    spots = {"a": (10.5, 60.0), "b": (10.7, 60.0), "c": (10.5, 60.1)}
    game = Game(dict.fromkeys(spots, 1), [("a", "b"), ("a", "c")], [("a", "b")], positions=spots)
    (a, b), (_, c) = Scene(Stretches(game), []).map.lines
    assert b[0] - a[0] == pytest.approx(a[1] - c[1], rel=0.01) and b[0] > a[0]


@pytest.mark.parametrize("far", [1e-300, 1e308])
def test_any_finite_positions_fit_the_map_and_parallel_roads_lie_apart(far):
    drawn = scene(split(pigou(4, positions={"s": (-far, 0), "t": (far, 0)}), 2)).map
    narrow, wide = (mark.points for mark in drawn.marks)
    assert all(0 < x < drawn.width and 0 < y < drawn.height for x, y in narrow + wide)
    assert math.dist(narrow[len(narrow) // 2], middle(wide)) > 20


def middle(line):
    return [(a + b) / 2 for a, b in zip(line[0], line[-1])]


def test_the_ends_of_roads_are_found_from_their_chains(tmp_path):
    nodes = {"1": (0, 0), "2": (600, 0), "3": (600, 200), "4": (400, 300)}
    links = ((1, 2, 6), (2, 3, 2), (3, 4, 2))
    (tmp_path / "a_net.tntp").write_text("".join(f"{a} {b} 100 1 {time} 0.15 4 ;\n" for a, b, time in links))
    (tmp_path / "a_node.tntp").write_text("node x y\n" + "".join(f"{n} {x} {y} ;\n" for n, (x, y) in nodes.items()))
    (tmp_path / "a_trips.tntp").write_text("Origin 1\n4 : 10;\n")
    found = places(Stretches(from_tntp(tmp_path / "a_net.tntp", tmp_path / "a_trips.tntp", 1, tick=2)))
    for node, point in nodes.items():
        assert [600 * value for value in found[node]] == pytest.approx(point, abs=1e-3)


def test_branches_are_stacked_and_the_least_used_are_left_out():
    ends = [f"end {k}" for k in range(2 * STRIPS + 2)]
    edges = [edge for end in ends for edge in ((end, f"from {end}", 1), (f"from {end}", "hub", 4))]
    legs = {f"from {end}": {"name": "Bus", "from": end, "to": "hub"} for end in ends}
    trips = [(end, "hub", 1 + k) for k, end in enumerate(ends)]
    game = Game(dict.fromkeys([*ends, *legs, "hub"], "x"), edges, trips, "leave", legs=legs)
    outcome = outcome_of(game, [(count, [(end, 0), (f"from {end}", 1), ("hub", 4)]) for end, _, count in trips])
    chart = scene(outcome).chart
    rides = [band for band in chart.traffic(timeline(outcome, Stretches(game)).stretch_loads).bands if band.since]
    assert chart.omitted == 1 and sorted(band.load for band in rides) == list(range(3, len(ends) + 1))
    assert [label.text for label in chart.labels].count("hub") == STRIPS


def test_the_page_opens_where_the_crowding_differs():
    assert scene(commute(8), commute(0)).telling_date == 6
    assert scene(commute(8), commute(20)).telling_date == 14
