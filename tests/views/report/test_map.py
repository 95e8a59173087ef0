"""The map, in Chromium and in Firefox."""

import math
import re
from functools import cache
from pathlib import Path

import pytest

from tests.views.report.reading import (
    BOTH_BROWSERS,
    BOTH_WINDOWS,
    DESKTOP,
    PHONE,
    labels,
    overlapping,
    pick,
    points,
    texts,
)
from tests.views.report.results import railway, town
from tests.views.samples import RAILWAY
from tngasp import from_tntp, optimum
from tngasp.queries.report import ReportResult

pytestmark = BOTH_BROWSERS
SIOUX_FALLS = Path(__file__).parents[4] / "shared/data/tntp/SiouxFalls_net.tntp"
MAP = "#maps .picked .map"
WIDTHS = """(all) => Object.fromEntries(
    all.map((mark) => [mark.textContent, parseFloat(getComputedStyle(mark).strokeWidth)]))"""


def test_the_maps_show_the_optimum_beside_an_equilibrium_as_time_runs(visit):
    page = visit(RAILWAY, railway())
    assert texts(page, "#maps .title") == ["Social optimum", "Worst equilibrium so far"]
    assert not page.locator(".network").count()

    def widths(side):
        return page.eval_on_selector_all(f"#maps .{side} .load:not(.waiting)", WIDTHS)

    page.fill("#date", "8")
    assert texts(page, "#clock") == ["07:14 (date 8)"]
    drawn = widths("beside") | widths("picked")
    assert sorted(widths("picked")) == ["Fast: North → South, load 21", "Slow: Middle → South, load 5"]
    assert sorted(widths("beside")) == ["Fast: North → South, load 13", "Slow: Middle → South, load 13"]
    assert (
        drawn["Fast: North → South, load 21"]
        > drawn["Fast: North → South, load 13"]
        > drawn["Slow: Middle → South, load 5"]
    )
    assert texts(page, "#busiest tbody tr:first-child > *") == ["Fast: North → South", "13", "21"]
    page.fill("#date", "16")
    assert list(widths("picked")) == ["walk: South → Harbour, load 1"]
    assert texts(page, "#watched .leg.now") == ["07:26–07:32 South → Harbour on foot"]
    page.select_option("#play", "optimum")
    assert page.locator(".map:visible").count() == page.locator(".chart:visible").count() == 1


def nearest_on(segment, point):
    start, end, point = (complex(*each) for each in (*segment, point))
    part = min(1, max(0, ((point - start) / (end - start)).real))
    return abs(start + part * (end - start) - point), ((point - start) / (end - start)).imag > 0


def read_map(page):
    """The loads that a reader finds for the links: the figure nearest to its right, or at the end of a leader line."""
    links = {title.split(",")[0]: ends for title, ends in points(page, f"{MAP} .peak", 0, 1)}
    links |= {" → ".join(name.split(" → ")[::-1]): ends[::-1] for name, ends in links.items()}
    leaders = [ends for _, ends in points(page, f"{MAP} .leader", 0, 1)]
    found = {}
    for figure in labels(page, f"{MAP} .figures text"):
        at = figure["x"], figure["y"]
        half = (figure["right"] - figure["left"]) / 2 + 3, 11
        feet = [foot for foot, tip in leaders if all(abs(tip[k] - at[k]) <= half[k] for k in (0, 1))]
        if feet:
            away, on_its_right = nearest_on(links[figure["of"]], feet[0])
            assert away < 7 and on_its_right, figure
            found[figure["of"]] = figure["text"]
        else:
            sides = {name: nearest_on(ends, at) for name, ends in links.items()}
            found[min(sides, key=lambda name: (round(sides[name][0], 3), not sides[name][1]))] = figure["text"]
    assert not overlapping(labels(page, f"{MAP} text"))
    return found


def loads_in_sight(page):
    return {name: f"×{load}" for name, load in (text.split(", load ") for text in texts(page, f"{MAP} .load"))}


def check_figures(page):
    """Each figure is read as its own link's, and the page owns up to those that it leaves out."""
    found, loads = read_map(page), loads_in_sight(page)
    left_out = re.findall(r"\d+", page.inner_text("#maps .picked .readout")) or [0]
    frame = page.locator(MAP).bounding_box()
    middles = {title.split(",")[0]: at for title, (at,) in points(page, f"{MAP} .load", 0.5)}
    inside = {
        name
        for name, (x, y) in middles.items()
        if 20 < x - frame["x"] < frame["width"] - 20 and 20 < y - frame["y"] < frame["height"] - 20
    }
    assert found.items() <= loads.items()
    assert len(inside - found.keys()) <= int(left_out[0]) <= len(loads) - len(found)
    return found, loads, int(left_out[0])


@BOTH_WINDOWS
def test_each_figure_is_at_its_own_link_and_zooming_shows_the_rest(visit, window):
    game, result = town(1)
    page = visit(game, result, window)
    found, loads, left_out = check_figures(page)
    assert loads == {f"{trip.source} → {trip.target}": f"×{trip.count}" for trip in game.players}
    assert 10 <= len(found) == len(loads) - left_out < len(loads)
    (x, y), _ = min((ends for _, ends in points(page, f"{MAP} .load", 0, 1)), key=lambda ends: math.dist(*ends))
    page.locator(MAP).dispatch_event("wheel", {"ctrlKey": True, "deltaY": -700, "clientX": x, "clientY": y})
    closer, _, left_out = check_figures(page)
    assert closer.keys() - found.keys() and not left_out


@cache
def sioux_falls():
    game = from_tntp(SIOUX_FALLS, str(SIOUX_FALLS).replace("_net", "_trips"), 100, links=True)
    return game, ReportResult(optimum=(play := optimum(game, gap="1%").outcome), worst_nash=play)


@pytest.mark.skipif(not SIOUX_FALLS.exists(), reason="needs the Sioux Falls network")
def test_the_shortest_link_of_sioux_falls_has_its_load_and_every_node_its_name(visit):
    page = visit(*sioux_falls())
    page.fill("#date", "0")
    found, loads, _ = check_figures(page)
    assert found["10 → 9"] == loads["10 → 9"] and len(found) >= 0.8 * len(loads)
    assert sorted(map(int, texts(page, f"{MAP} .place-name"))) == list(range(1, 25))


def ends_of_a_link(page, side=".picked"):
    """On the map, and not on the screen."""
    frame = page.locator(f"#maps {side} .map").bounding_box()
    _, ends = next(each for each in points(page, f"#maps {side} .peak", 0, 1) if each[0].startswith("Fast"))
    return [complex(x - frame["x"], y - frame["y"]) for x, y in ends]


def test_both_maps_zoom_and_pan_together_by_buttons_keys_and_dragging(visit):
    page = visit(RAILWAY, railway())
    start, end = first = ends_of_a_link(page)
    page.click("#maps .beside [aria-label='Zoom in']")
    a, b = ends_of_a_link(page)
    assert b - a == pytest.approx(1.6 * (end - start), abs=1)
    page.locator(MAP).press("ArrowRight")
    assert ends_of_a_link(page) == pytest.approx([a - 60, b - 60], abs=1)
    page.locator(MAP).scroll_into_view_if_needed()
    frame = page.locator(MAP).bounding_box()
    x, y = round(frame["x"] + 100), round(frame["y"] + 300)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 70, y + 20, steps=2)
    page.mouse.up()
    assert ends_of_a_link(page) == pytest.approx([a + 10 + 20j, b + 10 + 20j], abs=1)
    assert ends_of_a_link(page, ".beside") == pytest.approx(ends_of_a_link(page), abs=1)
    assert {label["size"] for label in labels(page, f"{MAP} .place-name")} == {11}
    page.click("#maps .picked .zoom :text('Fit')")
    assert ends_of_a_link(page) == pytest.approx(first, abs=1)


def test_two_fingers_zoom_and_one_scrolls_the_page_until_then(visit, browser):
    if browser.browser_type.name != "chromium":
        pytest.skip("only Chromium can be given two fingers")
    page = visit(RAILWAY, railway(), PHONE)
    page.eval_on_selector(MAP, "(map) => map.scrollIntoView({ block: 'center' })")
    screen, (start, end) = page.context.new_cdp_session(page), ends_of_a_link(page)

    def touch(*steps):
        for kind, fingers in zip(["touchStart", *["touchMove"] * (len(steps) - 1), "touchEnd"], [*steps, []]):
            touches = [{"x": x, "y": y, "id": k} for k, (x, y) in enumerate(fingers)]
            screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
            page.evaluate("new Promise(requestAnimationFrame)")

    for key in "++--":
        page.locator(MAP).press(key)
    touch(*([(x, 400)] for x in (60, 100, 140, 170)))
    assert texts(page, "#maps .picked .readout") == [""]
    top = page.evaluate("scrollY")
    touch(*([(180, y)] for y in (400, 420, 440, 440, 440, 440)))
    assert page.evaluate("scrollY") < top and ends_of_a_link(page) == pytest.approx([start, end], abs=1)
    touch(*([(180 - apart, 450), (180 + apart, 450)] for apart in (30, 45, 60)))
    a, b = ends_of_a_link(page)
    assert abs(b - a) == pytest.approx(2 * abs(end - start), rel=0.02)
    touch(*([(180, y)] for y in (400, 420, 440)))
    assert ends_of_a_link(page) == pytest.approx([a + 40j, b + 40j], abs=1)


def test_each_direction_keeps_to_its_right_in_a_colour_of_its_load_and_a_tap_names_it(visit):
    page = visit(*town(0), DESKTOP)
    page.eval_on_selector(MAP, "(map) => map.scrollIntoView({ block: 'center' })")
    drawn = """(all) => all.map((mark) => {
        const { x, y, width, height } = mark.getBoundingClientRect();
        const { strokeWidth, stroke } = getComputedStyle(mark);
        return [x + width / 2, y + height / 2, parseFloat(strokeWidth), stroke];
    })"""
    marks = list(zip(points(page, f"{MAP} .load", 0, 1), page.eval_on_selector_all(f"{MAP} .load", drawn)))
    for (_, ends), (x, y, width, _) in marks:
        assert nearest_on(ends, (x, y)) == (pytest.approx(width / 2, abs=0.6), True)
    assert len({colour for _, (*_, colour) in marks}) == len({width for _, (_, _, width, _) in marks}) > 10
    (title, _), (x, y, *_) = max(marks, key=lambda mark: math.dist(*mark[0][1]))
    page.mouse.click(x, y)
    named, remark = page.inner_text("#maps .picked .readout").split(". ")
    assert named == f"{title} now, at most {title.split()[-1]} at date 0" and remark.startswith("Zoom in for")
    page.keyboard.press("Escape")
    assert page.inner_text("#maps .picked .readout") == remark
    top = page.evaluate("scrollY")
    page.mouse.wheel(0, 100)
    page.wait_for_function(f"() => scrollY > {top}")


def test_the_deviator_is_followed_on_the_map(visit):
    page = visit(RAILWAY, railway())
    page.select_option("#play", "best")
    pick(page, "board Slow")
    page.fill("#date", "3")
    token = page.locator(f"{MAP} .deviator").bounding_box()
    middle = dict(points(page, f"{MAP} .load", 0.5))["Slow: North → Middle, load 9"][0]
    assert (token["x"] + token["width"] / 2, token["y"] + token["height"] / 2) == pytest.approx(middle, abs=1)
