"""Reports of wider games, of real networks and of intervals, in headless Chromium."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.views.report.reading import pick, texts
from tests.views.report.results import railway
from tests.views.samples import RAILWAY, pigou, random_outcome, split
from tngasp import Bounds, Game, Trip, load
from tngasp.bundled import INSTANCES
from tngasp.model.play import outcome_of
from tngasp.model.results import Choices, Punishment
from tngasp.queries.report import ReportResult, report
from tngasp.views.numbers import cost_text


def test_an_interval_is_an_answer_and_only_a_certified_play_is_called_so(visit):
    page = visit(RAILWAY, result := railway())
    assert texts(page, "h1, #status") == ["Coast line", "Within the gap"]
    assert texts(page, "#card-worst :is(.value, .price strong)") == [
        f"{result.worst_nash.welfare} to 6000",
        "1.37 to 1.62",
    ]
    assert texts(page, ".certified") == texts(page, "#card-worst .certified") == ["✓ Certified equilibrium"]


def test_a_proved_play_can_be_explored_while_another_is_open(visit):
    page = visit(RAILWAY, railway())
    assert not page.is_visible("#deviation")
    page.select_option("#play", "best")
    pick(page, "07:00: board Slow in North, 182 unpunished, 197 punished")
    assert "Player 20 reacts by boarding Slow in North at 07:00." in page.inner_text("#story")
    assert texts(page, "#watched .deviates .leg") == ["07:00–07:30 North → South by Slow"]
    page.click("#forth")
    assert "Slow: North → Middle, load 9" in texts(page, "#maps .picked .load")


def test_parallel_roads_are_boxes_with_their_loads_and_a_deviation_names_one(visit):
    game = pigou(3)
    punishment = Punishment(1, "t", 1, split(game, 3), Bounds(1, 1))
    choices = ((split(game, 2), (Choices(3, 1, 0, (punishment,)),)),)
    page = visit(game, ReportResult(status="proved", optimum=split(game, 2), choices=choices))
    assert texts(page, "#card-optimum .value") == ["7/3"]
    assert texts(page, ".link :is(.name, .load)") == ["wide", "×1", "narrow", "×2"]
    pick(page, "date 0: take narrow from s to t, 1 unpunished, 1 punished")
    assert texts(page, ".link .load") == ["", "×3"]


def test_a_cost_so_far_is_exact_from_a_late_start_to_a_penalty(visit):
    edges = [{"from": "s", "to": "t", "weight": "1/6", "duration": 6}]
    game = Game(None, edges, [Trip("s", "t", start=2, due=5, late=Fraction(1, 4))], "leave")
    page = visit(game, ReportResult(optimum=outcome_of(game, [(1, [("s", 2), ("t", 8)])])))
    paid = []
    for date in range(9):
        page.fill("#date", str(date))
        paid += texts(page, "#watched .paid")
        assert page.locator(".token:not(.unseated)").count() == (date >= 2)
    assert paid == ["0", "0", "0", "1/6", "1/3", "0.5", "2/3", "5/6", "1.75"]
    assert texts(page, "#watched .stay small") == ["+1", "✓ +0.75 late"]


@pytest.mark.parametrize("seed", range(8))
def test_any_wider_play_runs_to_its_costs_with_any_scenery(visit, seed):
    outcome = random_outcome(seed)
    positions = {vertex: (k % 3, k * k % 5) for k, vertex in enumerate(outcome.game.vertices)}
    game = outcome.game.replace(positions=positions, clock=("23:59:30", "15/2") if seed % 2 else None)
    page = visit(game, ReportResult(optimum=replace(outcome, game=game)))
    page.fill("#date", last := page.get_attribute("#date", "max"))
    for paid, cost in zip(texts(page, "#watched .paid"), outcome.costs, strict=True):
        assert cost is None or paid == cost_text(cost)
    assert page.inner_text("#clock").startswith(game.clock.time(int(last)) if game.clock else f"Date {last}")


def test_names_of_rides_and_places_stay_text(visit):
    odd = "</script><img id=x src=x>"
    game = Game(
        dict.fromkeys([odd, "b", "ride"], "x"),
        [(odd, "ride", 1), ("ride", "b", 3)],
        [(odd, "b")],
        clock=("06:00", 60),
        positions={odd: (0, 0), "b": (1, 1)},
        legs={"ride": {"name": odd, "from": odd, "to": "b"}},
    )
    page = visit(game, ReportResult(optimum=outcome_of(game, [(1, [(odd, 0), ("ride", 1), ("b", 3)])])))
    assert texts(page, "#watched .leg") == [f"06:01–06:03 {odd} → b by {odd}"]
    assert page.is_visible("#charts .picked .chart") and not page.locator("#x, img").count()


def test_a_play_under_a_model_runs_to_its_costs_with_its_blocks(visit):
    game = load(INSTANCES / "models" / "queue.toml")
    result = report(game, model="size(1,2). " + (INSTANCES / "models" / "queue.lp").read_text())
    page = visit(game, result)
    page.select_option("#player", "3")
    page.select_option("#deviation", index=1)
    page.locator("#date").evaluate("slider => { slider.value = slider.max; slider.dispatchEvent(new Event('input')) }")
    assert page.locator("#watched .paid").all_inner_texts() == page.locator("#watched .cost").all_inner_texts()
    assert "blocked: field @1 by gate" in page.locator("#watched").inner_text()
