import math
from itertools import combinations, pairwise

import pytest

from tests.views.samples import RAILWAY, commute, pigou, split
from tngasp import Game, from_tntp
from tngasp.model.play import outcome_of
from tngasp.queries.report import ReportResult
from tngasp.views.figure import figure
from tngasp.views.report.chart import STRIPS
from tngasp.views.report.drawing import drawn
from tngasp.views.report.geography import Tracks, places, strays
from tngasp.views.report.maps import SIDE
from tngasp.views.report.page import report_html
from tngasp.views.report.scene import Scene
from tngasp.views.report.stills import StillChart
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
    assert shown.map is None and len(shown.chart.stations) == 3


def test_a_map_has_north_at_the_top_and_the_same_scale_both_ways():
    spots = {"a": (10.5, 60.0), "b": (10.7, 60.0), "c": (10.5, 60.1)}
    game = Game(dict.fromkeys(spots, 1), [("a", "b"), ("a", "c")], [("a", "b")], positions=spots)
    (a, b), (_, c) = Scene(Stretches(game), []).map.lines
    assert b[0] - a[0] == pytest.approx(a[1] - c[1], rel=0.01) and b[0] > a[0]


@pytest.mark.parametrize("far", [1e-300, 1e308])
def test_any_finite_positions_fit_the_map_and_parallel_roads_lie_apart(far):
    shown = scene(split(pigou(4, positions={"s": (-far, 0), "t": (far, 0)}), 2)).map
    narrow, wide = shown.marks.values()
    assert (narrow[0], wide[-1]) == ((-SIDE / 2, 0), (SIDE / 2, 0))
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
    still = StillChart(chart, timeline(outcome, Stretches(game)).stretch_loads)
    rides = [band for band in still.bands if band.dates[0]]
    assert chart.omitted == 1 and sorted(band.load for band in rides) == list(range(3, len(ends) + 1))
    assert [label.text for label in still.names].count("hub") == STRIPS


def bus_line(stops):
    """A play of one rider who takes a bus past some stops, given by name with their positions."""
    names = list(stops)
    edges = [(names[0], "bus", 1), *(("bus", name, 1 + 5 * k) for k, name in enumerate(names) if k)]
    legs = {"bus": {"name": "7", "from": names[0], "to": names[-1]}}
    game = Game(dict.fromkeys([*names, "bus"], 1), edges, [(names[0], names[-1])], "leave", legs=legs, positions=stops)
    return outcome_of(game, [(1, [(names[0], 0), ("bus", 1), (names[-1], 5 * len(names) - 4)])])


def least_gaps(shown, names):
    """Between some places on the map, and on the chart."""
    points = [place.point for place in shown.map.places if place.label in names]
    heights = sorted(station.heights[0] for station in shown.chart.stations if station.label in names)
    assert len(points) == len(heights) == len(names)
    assert all(2 * abs(x) <= shown.map.width + 0.1 and 2 * abs(y) <= shown.map.height + 0.1 for x, y in points)
    return min(math.dist(*pair) for pair in combinations(points, 2)), min(b - a for a, b in pairwise(heights))


def test_a_line_across_the_antimeridian_runs_from_west_to_east():
    stops = {"Ash": (179.92, -16.85), "Birch": (179.98, -16.8), "Dell": (-179.97, -16.76), "Cedar": (-179.9, -16.7)}
    shown = scene(bus_line(stops))
    assert [place.label for place in sorted(shown.map.places, key=lambda place: place.point)] == list(stops)
    assert min(least_gaps(shown, stops)) > 80 and not shown.map.strays


@pytest.mark.parametrize("wrong", [(48.03, 8.01), (0, 0), (-8.01, 48.03)])
def test_a_stray_stop_is_named_and_spoils_neither_picture(wrong):
    stops = {"Ash": (8, 48), "Birch": (8.005, 48.01), "Elm": (8, 48.02), "Dell": wrong, "Cedar": (8.02, 48.04)}
    shown = scene(outcome := bus_line(stops))
    assert shown.map.strays == ["Dell"] and min(least_gaps(shown, stops.keys() - {"Dell"})) > 80
    assert "outside the frame: Dell." in (page := report_html(outcome.game, ReportResult(optimum=outcome)))
    assert "spaced by travel time" in page


def test_a_sketch_that_happens_to_lie_in_the_range_of_degrees_keeps_its_left_and_right():
    stops = {"s": (-150, 0), "a": (-140.5, 30), "b": (140, -30), "t": (150, 0)}
    assert [place.label for place in sorted(scene(bus_line(stops)).map.places, key=lambda at: at.point)] == list(stops)


def test_what_has_no_position_is_said_to_be_missing_from_the_map():
    game = RAILWAY.replace(positions={name: at for name, at in RAILWAY.positions.items() if name != "Harbour"})
    page = report_html(game, ReportResult(optimum=outcome_of(game, [(g.count, g.route) for g in commute().play])))
    assert "for lack of a position: walk: South → Harbour." in " ".join(page.split())


def test_suburbs_and_a_second_town_are_no_strays():
    assert not strays({str(k): (2.0**k, 0) for k in range(20)})
    assert not strays({str(k): (k + 1000 * (k > 6), 0) for k in range(10)})
    assert not strays({"a": (0, 0), "b": (1, 0), "c": (1000, 0)}) and not strays({"a": (0, 0)})


def test_stops_whose_names_begin_alike_are_told_apart_in_every_picture():
    streets = ["Ahornstraße", "Birkenstraße", "Lindenstraße", "Eichenstraße"]
    outcome = bus_line({f"Oberwaldhausen (Tal), {street}": (8, 48 + k / 100) for k, street in enumerate(streets)})
    shown, boxes = scene(outcome), drawn(outcome.game).boxes[:-1]
    for names in (
        [p.label for p in shown.map.places],
        [s.label for s in shown.chart.stations],
        [b.name for b in boxes],
    ):
        assert sorted(name.split("…")[1] for name in names) == sorted(streets)
    assert all(f"…{street}<" in figure(outcome) for street in (streets[0], streets[-1]))


def test_the_chart_has_a_track_that_only_a_punishment_uses():
    edges = [("a", "bus", 1), ("bus", "b", 4), ("a", "tram", 1), ("tram", "c", 3), ("c", "ferry", 6), ("ferry", "b", 9)]
    legs = {
        name: {"name": name, "from": a, "to": b} for name, a, b in (("bus", *"ab"), ("tram", *"ac"), ("ferry", *"cb"))
    }
    game = Game(dict.fromkeys([*"abc", *legs], 1), edges, [("a", "b")], "leave", legs=legs)
    routes = ([(head, date) for _, head, date in way] for way in (edges[:2], edges[2:]))
    play, detour = (timeline(outcome_of(game, [(1, [("a", 0), *route])]), Stretches(game)) for route in routes)
    chart = Scene(Stretches(game), [play], [detour]).chart
    assert [vehicle[0].stretch.name for vehicle in chart.vehicles] == ["bus", "tram", "ferry"] and chart.end == 4


def test_the_page_opens_where_the_crowding_differs():
    assert scene(commute(8), commute(0)).telling_date == 6
    assert scene(commute(8), commute(20)).telling_date == 14
