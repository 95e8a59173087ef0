"""The time and distance chart, in Chromium and in Firefox."""

import pytest

from tests.views.report.reading import BOTH_BROWSERS, BOTH_WINDOWS, in_sight, labels, overlapping, pick, points, texts
from tests.views.report.results import railway
from tests.views.samples import RAILWAY

pytestmark = BOTH_BROWSERS
CHART, READOUT = "#charts .picked .chart", "#charts .picked .readout"


def test_the_chart_draws_a_ride_between_its_stations_and_its_times(visit):
    page = visit(RAILWAY, railway())
    page.fill("#date", "6")
    at = {label["text"]: label for label in labels(page, f"{CHART} text")}
    start, end = dict(points(page, f"{CHART} .load", 0, 1))["Fast: North → South, 07:10–07:26, load 21"]
    minute = (at["07:20"]["x"] - at["07:10"]["x"]) / 10
    assert start == pytest.approx([at["07:10"]["x"], at["North"]["y"]], abs=2)
    assert end == pytest.approx([at["07:10"]["x"] + 16 * minute, at["South"]["y"]], abs=2)
    assert points(page, f"{CHART} .cursor", 0)[0][1][0][0] == pytest.approx(start[0], abs=1)
    assert at["North"]["y"] < at["Middle"]["y"] < at["South"]["y"]
    assert "North (waiting), 06:58–07:10, load 21" in texts(page, f"{CHART} .waiting")


@BOTH_WINDOWS
def test_a_finger_near_a_train_names_it(visit, browser, window):
    page = visit(RAILWAY, railway(), window)
    tap = page.touchscreen.tap if browser.browser_type.name == "chromium" else page.mouse.click  # Firefox gets no touch
    page.eval_on_selector(CHART, "(chart) => chart.scrollIntoView({ block: 'end' })")
    title = "Fast: North → South, 07:10–07:26, load 21"
    x, y = dict(points(page, f"{CHART} .load", 0.2))[title][0]
    tap(round(x + 15), round(y))
    assert texts(page, READOUT) == [title] and in_sight(page, READOUT)
    assert texts(page, "#charts .beside .readout") == [title.replace("21", "13")]
    middle = next(label for label in labels(page, f"{CHART} text") if label["text"] == "Middle")
    tap(round(middle["x"]), round(middle["y"]))
    assert texts(page, READOUT) == ["Middle (waiting), load 5 now, at most 5 at 06:58"]


def test_the_arrow_keys_name_every_train_and_each_of_its_sections(visit):
    page = visit(RAILWAY, railway())
    page.focus("#date")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    heard = []
    for key in ("ArrowRight", "ArrowUp", "ArrowUp", "ArrowRight", "ArrowRight", "Escape"):
        page.keyboard.press(key)
        heard += texts(page, f"{READOUT}[aria-live=polite]")
    assert heard == [
        "Slow: Middle → South, 07:12–07:30, load 5",
        "Slow: Middle, 07:10–07:12, load 0",
        "Slow: North → Middle, 07:00–07:10, load 0",
        "Fast: North → South, 07:10–07:26, load 21",
        "Slow: Middle → South, 07:12–07:30, load 5",
        "",
    ]


@BOTH_WINDOWS
def test_a_punishment_is_seen_on_the_chart_beside_the_play_that_it_leaves(visit, window):
    page = visit(RAILWAY, railway(), window)
    page.select_option("#play", "best")
    pick(page, "board Slow")
    assert texts(page, "#charts figcaption") == ["Best equilibrium", "Best equilibrium, after player 8 deviates"]
    assert "Slow: North → Middle, 07:00–07:10, load 7" in texts(page, "#charts .beside .load")
    assert "Slow: North → Middle, 07:00–07:10, load 9" in texts(page, f"{CHART} .load")
    assert texts(page, f"{CHART} .figure") == ["14 (+2)", "12 (−2)"] and not overlapping(labels(page, f"{CHART} text"))
    page.click("#run")
    assert in_sight(page, CHART)
    for side, ride in ((".picked", "Slow: Middle → South"), (".beside", "Fast: North → South")):
        page.fill("#date", "16" if side == ".picked" else "14")
        token = page.locator(f"#charts {side} .deviator").bounding_box()
        (end,) = next(at for title, at in points(page, f"#charts {side} .load", 1) if title.startswith(ride))
        assert [token["x"] + token["width"] / 2, token["y"] + token["height"] / 2] == pytest.approx(end, abs=1)
