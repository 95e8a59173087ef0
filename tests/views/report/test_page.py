"""The report as a reader meets it, in headless Chromium."""

from dataclasses import replace
from functools import cache
from itertools import combinations, pairwise
from pathlib import Path

import pytest

from tests.views.report.reading import overlapping, pick, texts
from tngasp import Bounds, Game, load
from tngasp.bundled import INSTANCES
from tngasp.model.play import outcome_of, place
from tngasp.model.results import SolveBounds
from tngasp.queries.report import ReportResult, report

FIGURE = load(INSTANCES / "figure-2.toml")
CALTRAIN = Path(__file__).parents[4] / "shared/ladder/caltrain-6.json"

# Where the tokens are is read from the screen, and not from the page's data.
PLACES = """() => [...document.querySelectorAll(".network .token")].map((token) => {
    const t = token.getBoundingClientRect();
    const under = [...document.querySelectorAll(".network .resource")].find((vertex) => {
        const v = vertex.querySelector(".box").getBoundingClientRect();
        return v.left <= t.left && t.right <= v.right && v.top <= t.top && t.bottom <= v.bottom;
    });
    return getComputedStyle(token).opacity === "0" ? null : under.querySelector(".name").textContent;
})"""
LABELS = """() => [...document.querySelectorAll(".network text")].filter((text) => text.textContent).map((text) => {
    const [own, frame] = [text, text.parentNode.querySelector("rect")].map((each) => each.getBoundingClientRect());
    return { ...own.toJSON(), fits: frame.left <= own.left && own.right <= frame.right, text: text.textContent };
})"""


@cache
def figure():
    return report(FIGURE)


def test_the_three_plays_stand_side_by_side(visit):
    page = visit(FIGURE, figure())
    assert texts(page, ".card .value") == ["39", "39", "49"]
    assert texts(page, ".price strong") == ["1", "49/39"]
    assert sorted(texts(page, "#card-worst .cost")) == ["15", "17", "17"]
    assert len({card.bounding_box()["y"] for card in page.locator(".card").all()}) == 1


def test_the_slider_moves_the_players_and_shows_loads_and_open_edges(visit):
    result = figure()
    page = visit(FIGURE, result)
    for key, outcome, dates in (("best", result.best_nash, (0, 1, 4, 7)), ("worst", result.worst_nash, (2, 7))):
        page.select_option("#play", key)
        for date in dates:
            page.fill("#date", str(date))
            places = [place(route, date) for route in outcome.routes]
            assert page.evaluate(PLACES) == places == texts(page, "#watched .stay.now span")
            loads = dict(zip(texts(page, ".occupied .name"), texts(page, ".occupied .load")))
            assert loads == {vertex: f"×{places.count(vertex)}" for vertex in places}
            opened = {f"{u} → {v}, guard {guard}" for u, v, guard in FIGURE.edges if u != v and date + 1 in guard}
            assert set(texts(page, ".network .edge.open title")) == opened
        assert texts(page, "#watched .paid") == list(map(str, outcome.costs))


def test_tokens_glide_between_boxes_but_not_in_from_a_corner(visit):
    page = visit(FIGURE, figure())
    page.emulate_media(reduced_motion="no-preference")
    try:
        page.add_init_script("window.glides = 0; addEventListener('transitionrun', () => window.glides++)")
        page.reload()
        page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        assert page.evaluate("window.glides") == 0 and page.evaluate(PLACES) == ["src"] * 3
        page.click("#forth")
        assert page.evaluate("document.getAnimations().length + window.glides") > 0
    finally:
        page.emulate_media(reduced_motion="reduce")


def test_a_cost_grows_tick_by_tick_through_a_long_wait(visit):
    page = visit(Game({"a": "7x", "b": 1}, [("a", "b", 1000)], [("a", "b", 2)], "leave"))
    page.fill("#date", "300")
    assert texts(page, "#watched .paid") == ["4200", "4200"]
    page.click("#forth")
    assert texts(page, "#clock") == ["Date 999 of 1000"] and page.locator(".network .edge.open").count() == 1
    page.click("#forth")
    assert page.evaluate(PLACES) == ["b", "b"] and not page.locator(".occupied").count()


def test_a_wide_timeline_scrolls_along_with_the_date(visit):
    names = [f"station-{k}" for k in range(50)]
    game = Game(dict.fromkeys(names, 1), pairwise(names), [(names[0], names[-1])])
    page = visit(game, ReportResult(optimum=outcome_of(game, [(1, [(name, k) for k, name in enumerate(names)])])))
    for date in (45, 3):
        page.fill("#date", str(date))
        assert 0 < page.locator("#watched .stay.now").bounding_box()["x"] < 1100


def test_a_notebook_picture_is_legible_in_a_dark_theme(tab):
    theme = "<style>.cell table { color: #fff } .cell tbody tr { background: #111 }</style>"
    tab.set_content(f'{theme}<div class="cell">{FIGURE._repr_html_()}{figure().optimum._repr_html_()}</div>')
    styles = "(all) => all.map(getComputedStyle).map((style) => `${style.color} on ${style.backgroundColor}`)"
    assert set(tab.eval_on_selector_all("tbody tr", styles)) == {"rgb(27, 36, 48) on rgba(0, 0, 0, 0)"}


def test_a_punishment_plays_out(visit):
    page = visit(FIGURE, figure())
    page.clock.install()
    pick(page, "go to s14, 14 unpunished, 16 punished (tempting)")
    assert texts(page, "#clock") == ["Date 1 of 7"]
    assert "reacts by going to s15 at date 4" in page.inner_text("#story")
    assert "pays 16, and loses 1" in page.inner_text("#story")
    assert texts(page, "#watched .deviates .cost") == ["16"]
    page.click("#run")
    page.clock.run_for(60_000)
    assert texts(page, "#run, #clock") == ["Run", "Date 7 of 7"]
    page.fill("#date", "4")
    assert sorted(page.evaluate(PLACES)) == ["s10", "s10", "s15"]
    pick(page, "keep to the play")
    assert sorted(page.evaluate(PLACES)) == ["s10", "s4", "s4"]


def test_an_optimum_that_is_no_equilibrium_says_so(visit):
    page = visit(load(INSTANCES / "unstable-optimum.toml"))
    page.select_option("#play", "optimum")
    for player in texts(page, "#player option"):
        page.select_option("#player", player)
        if "(gains)" in page.inner_text("#deviation"):
            pick(page, "(gains)")
            break
    assert "this play is no equilibrium" in page.inner_text("#story")


def test_everything_works_by_keyboard(visit):
    page = visit(FIGURE, figure())

    def press(control, *keys):
        for _ in range(20):
            if page.evaluate("document.activeElement.id") != control:
                page.keyboard.press("Tab")
        assert page.evaluate("document.activeElement.id") == control
        for key in keys:
            page.keyboard.press(key)

    press("play", "ArrowDown")
    press("player", "End")
    press("deviation", "ArrowDown")
    assert page.input_value("#play") == "worst" and texts(page, "#watched .deviates .badge") == ["3"]
    press("run", "Enter")
    assert texts(page, "#run") == ["Pause"]
    press("date", "End", "Home")
    assert texts(page, "#run") == ["Run"] and page.evaluate(PLACES) == ["src"] * 3
    assert page.get_attribute("#date", "aria-valuetext") == "Date 0, 3 in src"
    press("date", "ArrowRight", "ArrowRight", "Shift+Tab", "Space")
    assert texts(page, "#clock") == ["Date 3 of 7"]


def test_nothing_rests_on_colour_alone(visit):
    page = visit(FIGURE, figure())
    pick(page, "tempting")

    def style(selector, name):
        return page.eval_on_selector_all(selector, f"(all) => all.map((each) => getComputedStyle(each).{name})")

    assert set(style(".network .open .line", "strokeDasharray")) == {"none"}
    assert "none" not in style(".network .closed .line", "strokeDasharray")
    assert texts(page, ".token") == ["1", "2", "3"]
    assert sorted(style(".token rect", "rx")) == ["0px", "8px", "8px"]
    assert sorted(texts(page, "#watched .role")) == ["deviates", "reacts"]


def test_names_stay_text(visit):
    names = ["</script><b id=x>", "<img id=x src=x>", "</template><!--", "\"'&amp;{{ 1 }}", "__proto__"]
    source, *ways, target = names
    edges = [pair for way in ways for pair in ((source, way), (way, target))]
    title = "</title><b id=x>"
    game = Game(dict.fromkeys(names, "x"), edges, [(source, target, 2)], name=title, origin=source)
    page = visit(game, replace(report(game), notes=(source,)))
    assert texts(page, "h1") == [title] and page.title().startswith(title)
    assert texts(page, ".network .name") == names and texts(page, ".notice p") == [source]
    for way in (source, *(way for way in ways if way in page.inner_text("#deviation"))):
        pick(page, way)
        assert way in page.inner_text("#story") and not page.locator("#x, img").count()


def scripts():
    names = ["東京駅八重洲口", "WWWMMMWWW", "Шереметьево", "محطة القطار", "🚂🚂🚂", "a very long name " * 9 + "indeed"]
    return Game(dict.fromkeys(names, "12x^2 + 100"), combinations(names, 2), [(names[0], names[-1], 4)])


@pytest.mark.parametrize("name", ["figure-1", "figure-2", "scripts", "caltrain"])
def test_labels_are_legible_and_never_overlap(visit, name):
    if name == "caltrain" and not CALTRAIN.exists():
        pytest.skip("needs the Caltrain game")
    game = scripts() if name == "scripts" else load(CALTRAIN if name == "caltrain" else INSTANCES / f"{name}.toml")
    page = visit(game)
    assert page.locator(".network .vertex").count() == len(game.vertices)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280
    for date in (0, int(page.get_attribute("#date", "max")) // 2):
        page.fill("#date", str(date))
        labels = page.evaluate(LABELS)
        assert [label["text"] for label in labels if not label["fits"] or label["height"] < 10] == []
        assert not overlapping(labels)


def star(ways, players):
    edges = [pair for way in range(ways) for pair in (("s", way), (way, "t"))]
    return Game(dict.fromkeys(["s", "t", *range(ways)], "x"), edges, [("s", "t", players)], "leave")


def spread(game, counts):
    outcome = outcome_of(game, [(count, [("s", 0), (way, 1), ("t", 2)]) for way, count in enumerate(counts)])
    return ReportResult(optimum=outcome, bounds=SolveBounds(Bounds(7, outcome.welfare)), notes=("Out of time.",))


def test_a_large_unsolved_game_gets_a_summary_that_is_marked(visit):
    game = star(100, 208)
    page = visit(game, result := spread(game, [2] * 99 + [10]))
    assert texts(page, "#status") == ["! Not proved"] and "Out of time." in page.inner_text(".notice")
    assert texts(page, ".card .value") == [f"7 to {result.optimum.welfare}", "unknown", "unknown"]
    assert not page.locator(".network").count() and "too large to draw" in page.inner_text("#summary")
    assert "Not listed: 88 more routes, with 176 players." in texts(page, "#watched .aside")
    assert not page.is_visible("#deviation")
    page.fill("#date", "1")
    assert texts(page, "#busiest tbody tr:is(:first-child, :last-child) > *") == ["99", "10", "Elsewhere", "184"]


def test_a_large_network_is_drawn_where_the_plays_go(visit, monkeypatch):
    monkeypatch.setattr("tngasp.strategies.choices.PUNISHMENTS", 4)
    page = visit(game := star(100, 2), result := report(game))
    plays = (result.optimum, result.best_nash, result.worst_nash)
    used = len({move[0] for play in plays for route in play.routes for move in route})
    assert used <= page.locator(".network .vertex").count() < 20
    assert f"the {used} vertices and {2 * used - 4} edges that the plays use" in page.inner_text("#summary")
    assert "Only 2 of player 1’s 101 deviations" in page.inner_text("#story")


def test_the_first_deviations_are_drawn_and_others_may_lead_beyond_the_drawing(visit):
    game = star(100, 1)
    page = visit(game, report(game, without="loop"))  # so that all three plays take one way
    drawn = page.locator(".network .vertex").count()
    caption = f"the 3 vertices and 2 edges that the plays use, with {2 * (drawn - 3)} more edges that deviations take."
    assert drawn < 60 and caption in page.inner_text("#summary")
    page.select_option("#deviation", index=2)
    page.click("#forth")
    assert page.evaluate(PLACES) == texts(page, "#watched .stay.now span")
    page.select_option("#deviation", index=40)
    page.click("#forth")
    assert page.evaluate(PLACES) == [None] and len(texts(page, "#watched .stay.now")) == 1


def test_with_no_play_the_slider_still_shows_the_open_edges(visit):
    page = visit(FIGURE, ReportResult())
    assert texts(page, ".card .value") == ["unknown"] * 3 and not page.is_visible("#play")
    page.click("#forth")
    assert set(texts(page, ".guard.open text")) == {"[2]"}


def test_no_equilibrium_is_an_answer(visit):
    solved = figure()
    page = visit(FIGURE, ReportResult(status="proved", optimum=solved.optimum))
    assert texts(page, ".card .value") == ["39", "none", "none"]
    assert "There is no equilibrium." in page.inner_text("#card-best")
    assert texts(page, "#play option") == ["Social optimum"]
