"""What the page offers and explains, its tables of the whole play, its address, and its fit on a phone."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.views.report.reading import BOTH_WINDOWS, PHONE, in_sight, labels, overlapping, pick, rows, texts
from tests.views.report.results import railway, town
from tests.views.samples import RAILWAY, commute
from tngasp import Game, Trip, load
from tngasp.bundled import INSTANCES
from tngasp.model.play import outcome_of
from tngasp.model.results import Choices
from tngasp.queries.report import ReportResult, report

FIGURE = load(INSTANCES / "figure-2.toml")


def two_roads():
    """At date 0, a crowd is on the slip road. The greatest load comes at date 2, on the bridge."""
    roads = (("slip", "a", "s", "1", 2), ("bridge", "s", "t", "x/2", 1), ("ferry", "s", "t", "3", 2))
    edges = [dict(zip(("name", "from", "to", "weight", "duration"), road)) for road in roads]
    trips = [Trip("a", "t", 4), Trip("s", "t", 2, start=2, due=3, late=Fraction(1, 3))]
    game = Game(None, edges, trips, "leave", positions={"a": (0, 1), "s": (0, 0), "t": (2, 0)})
    slip, bridge, ferry = [("a", 0), ("s", 2)], ("t", 3, "bridge"), ("t", 4, "ferry")
    best = outcome_of(game, [(4, [*slip, bridge]), (2, [("s", 2), ferry])])
    worst = outcome_of(game, [(4, [*slip, bridge]), (2, [("s", 2), bridge])])
    return game, ReportResult(status="proved", optimum=best, worst_nash=worst)


@BOTH_WINDOWS
def test_the_greatest_loads_of_the_whole_play_lead_to_their_dates(visit, window):
    page = visit(*two_roads(), window)
    page.fill("#date", "0")
    assert rows(page, "#peaks") == [
        ["bridge: s → t", "4 at date 2", "6 at date 2"],
        ["slip: a → s", "4 at date 0", "4 at date 0"],
        ["ferry: s → t", "2 at date 2", "0"],
    ]
    page.click("#peaks :text('6 at date 2')")
    assert texts(page, "#clock") == ["Date 2 of 4"] and in_sight(page, "#maps .picked .map")
    assert texts(page, "#maps .picked .readout") == ["bridge: s → t, load 6 now, at most 6 at date 2"]


def test_a_pressed_load_stops_a_run_and_hands_the_keyboard_to_its_picture(visit):
    page = visit(RAILWAY, railway())
    page.select_option("#play", "best")
    pick(page, "board Slow")
    page.click("#run")
    page.locator("#peaks button").first.press("Enter")
    assert texts(page, "#run") == ["Run"] and page.input_value("#deviation") == ""
    assert rows(page, "#peaks")[0] == ["Fast: North → South, 07:10", "13 at 07:10", "14 at 07:10"]
    assert texts(page, "#charts .beside :focus + .readout") == ["Fast: North → South, 07:10–07:26, load 13"]


def test_a_short_table_has_the_greatest_load_of_each_play(visit):
    roads = [{"from": "s", "to": "t", "name": f"road {k}", "weight": "x"} for k in range(12)]
    game = Game(None, roads, [("s", "t", 45)], "leave")

    def spread(*counts):
        return outcome_of(game, [(n, [("s", 0), ("t", 1, f"road {k}")]) for k, n in enumerate(counts) if n])

    page = visit(game, ReportResult(optimum=spread(*[4] * 9, 3, 2, 4), best_nash=spread(0, 0, *[5] * 9)))
    assert page.input_value("#play") == "best"
    assert rows(page, "#peaks")[1] == ["road 0: s → t", "4 at date 0", "0"]


def test_players_who_stay_after_the_last_move_make_no_peak(visit):
    game = Game({"a": "x", "b": "x"}, [("a", "b")], [("a", "b", 2)], positions={"a": (0, 0), "b": (1, 0)})
    page = visit(game, ReportResult(optimum=outcome_of(game, [(1, [("a", 0), ("b", k)]) for k in (1, 3)])))
    assert rows(page, "#peaks") == [["a", "2 at date 0"], ["b", "1 at date 1"]]


def test_a_map_with_no_play_has_no_slider(visit):
    page = visit(RAILWAY, ReportResult())
    assert page.is_visible("#maps .picked .ground") and not page.is_visible("#date")


def test_each_link_has_its_cost_against_the_optimum_and_they_add_up_to_the_welfare(visit):
    game, result = two_roads()
    page = visit(game, result)
    assert (result.optimum.welfare, result.worst_nash.welfare) == (Fraction(86, 3), 26)
    assert rows(page, "#costs") == [
        ["ferry: s → t", "12", "0", "−12"],
        ["bridge: s → t", "8", "18", "+10"],
        ["slip: a → s", "8", "8", "0"],
        ["Being early or late", "2/3", "0", "−2/3"],
        ["In all", "86/3", "26", "−8/3"],
    ]
    page.select_option("#play", "optimum")
    assert texts(page, "#costs th:visible")[:2] == ["Social optimum", "ferry: s → t"]
    assert rows(page, "#costs")[-1] == ["In all", "86/3"]


def test_costs_from_an_edited_encoding_are_not_split_by_the_built_in_rules(visit):
    game, result = two_roads()
    doubled = tuple(replace(group, cost=2 * group.cost) for group in result.optimum.play)
    page = visit(game, ReportResult(optimum=replace(result.optimum, play=doubled)))
    assert page.is_visible("#peaks") and not page.is_visible("#costs")
    assert "so they do not add up" in page.inner_text("#watched")


def test_a_long_table_can_show_every_link(visit):
    game, result = town(0)
    page = visit(game, result)
    assert [row[0] for row in rows(page, "#costs")[8:]] == ["Elsewhere", "In all"]
    assert sum(int(row[1]) for row in rows(page, "#costs")[:9]) == result.optimum.welfare
    for box in page.get_by_label("Show all 50").all():
        box.check()
    assert [row[2] for row in rows(page, "#peaks")] == [
        f"{n} at date 0" for n in sorted((t.count for t in game.players), reverse=True)
    ]
    assert {row[0]: row[1] for row in rows(page, "#costs")[:-1]} == {
        f"{t.source} → {t.target}": str(t.count**2) for t in game.players
    }


def test_under_a_limit_no_control_is_dead_and_the_page_says_how_to_get_deviations(visit):
    result = railway()
    (best, (punished,)), untried = result.choices[0], tuple(Choices(player, 3, 0) for player in (1, 21))
    choices = ((best, (*untried, punished)), (result.worst_nash, untried))
    page = visit(RAILWAY, replace(result, status="unknown", finished=False, choices=choices))
    assert page.locator("#controls select:visible").count() == 1
    story = " ".join(texts(page, "#story p"))
    assert "A longer run can find another" in story and "with a longer --time-limit" in story
    assert "You can watch some from the best equilibrium." in story
    page.select_option("#play", "best")
    assert texts(page, "#player option") == ["8"] and page.is_visible("#deviation")
    assert "longer" not in page.inner_text("#story")  # its work was done


@pytest.mark.parametrize(
    ("viable", "words"), [(0, "None of the players that were tried has a deviation"), (2, "tngasp check --explain")]
)
def test_a_finished_report_says_why_it_has_no_deviation(visit, viable, words):
    choices = ((commute(), (Choices(1, viable, 0),)),)
    page = visit(RAILWAY, ReportResult(status="proved", finished=True, optimum=commute(), choices=choices))
    assert words in page.inner_text("#story") and "--time-limit" not in page.inner_text("#story")


@pytest.mark.parametrize(
    ("options", "name", "words"),
    [
        ({}, "Nash equilibria:", "may punish it even at a cost to themselves"),
        ({"blind": True}, "Blind equilibria:", "keeps to a fixed route"),
        ({"perfect": True}, "Subgame-perfect equilibria:", "whatever has happened before"),
    ],
)
def test_the_concept_is_named_and_explained(visit, options, name, words):
    page = visit(FIGURE, report(FIGURE, **options))
    assert texts(page, "#concept strong") == [name] and words in page.inner_text("#concept")
    assert in_sight(page, "#concept") and not page.locator("#model-meaning").count()


def test_a_model_is_named_and_explained_in_its_own_words(visit):
    game = load(INSTANCES / "models" / "queue.toml")
    page = visit(
        game, report(game, model="% One <b>by</b> one.\nblocked(P) :- tries(P,E), tries(Q,E), Q < P."), model="a/b.lp"
    )
    (meaning,) = texts(page, "#model-meaning")
    assert meaning.startswith("Under the model b.lp: its rules change how") and meaning.endswith("“One <b>by</b> one.”")


def state(page):
    return [page.input_value(f"#{name}") for name in ("play", "player", "deviation", "date")], texts(page, "#story")


def test_the_address_keeps_the_play_the_deviation_and_the_date(visit):
    page = visit(FIGURE)
    first = state(page)
    page.select_option("#play", "worst")
    page.select_option("#player", "2")
    page.select_option("#deviation", index=2)
    page.fill("#date", "5")
    picked, (bare, _, picks) = state(page), page.url.partition("#")
    assert picks == "play=worst&player=2&deviation=2&date=5"
    page.reload()
    assert state(page) == picked
    page.goto(bare)
    assert state(page) == first
    page.goto(f"{bare}#{picks}")  # as when it is pasted over the open page
    page.wait_for_selector("#story .told")
    assert state(page) == picked


@pytest.mark.parametrize(
    "picks", ["play=__proto__&player=x&deviation=1&date=-1", "player=9&deviation=1&date=1e9", "deviation=length&%", "x"]
)
def test_an_address_that_does_not_fit_opens_the_usual_page(visit, picks):
    page = visit(FIGURE)
    first = state(page)
    page.goto(f"{page.url}#{picks}")
    page.reload()
    assert state(page) == first


def test_the_address_follows_a_slider_that_is_dragged_to_and_fro(visit):
    page = visit(RAILWAY, railway())
    page.evaluate("for (let k = 0; k < 220; k++) { date.value = k % 17; date.dispatchEvent(new Event('input')) }")
    page.wait_for_url("**/*#play=worst&date=15")


def long_names():
    """The railway, with names that are long and that begin alike."""
    name = {place: f"Saint-Pierre-des-Champs (Gare), {place} Street" for place in RAILWAY.positions}.get

    def renamed(route):
        return [(name(vertex, vertex), date) for vertex, date in route]

    game = Game(
        {name(vertex, vertex): weight for vertex, weight in RAILWAY.vertices.items()},
        [(name(tail, tail), name(head, head), guard) for tail, head, guard in RAILWAY.edges],
        [(name(trip.source), name(trip.target), trip.count) for trip in RAILWAY.players],
        "leave",
        clock=RAILWAY.clock,
        positions={name(place): point for place, point in RAILWAY.positions.items()},
        legs={ride: {**leg, "from": name(leg["from"]), "to": name(leg["to"])} for ride, leg in RAILWAY.legs.items()},
    )
    plays = [outcome_of(game, [(group.count, renamed(group.route)) for group in commute(k).play]) for k in (8, 0)]
    return game, ReportResult(optimum=plays[0], worst_nash=plays[1])


CUT = """(cells) => cells.filter((cell) => cell.checkVisibility())
    .filter((cell) => cell.scrollWidth > cell.clientWidth + 1 || cell.getBoundingClientRect().right > innerWidth)
    .map((cell) => cell.textContent)"""
SIZES = """(controls) => controls.filter((control) => control.checkVisibility())
    .map((control) => Math.min(control.offsetWidth, control.offsetHeight))"""


@pytest.mark.parametrize("sample", [lambda: (RAILWAY, railway()), long_names, lambda: (FIGURE, None)])
def test_a_phone_has_a_wide_slider_legible_labels_whole_names_and_room_for_a_finger(visit, sample):
    page = visit(*sample(), PHONE)
    if "Best equilibrium" in texts(page, "#play option"):
        page.select_option("#play", "best")
        pick(page, " punished")
    page.eval_on_selector_all("details", "(all) => all.forEach((each) => (each.open = true))")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("#date").bounding_box()["width"] >= 320
    assert min(page.eval_on_selector_all("button, select, summary, #date, .more", SIZES)) >= 44
    assert min(label["size"] for label in labels(page, ".panel svg text")) >= 9
    assert not overlapping(labels(page, ".live text"))
    assert page.eval_on_selector_all(".stretches :is(th, td), .journeys :is(th, td)", CUT) == []
