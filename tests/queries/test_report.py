from dataclasses import replace

import pytest

from tests.small_games import seeds, small_game, wider_game
from tngasp import load, solve
from tngasp.bundled import INSTANCES
from tngasp.limits import SearchLimitError
from tngasp.queries import report as question

FIGURE = load(INSTANCES / "figure-2.toml")


def punishments(result):
    return [each for _, players in result.choices for choices in players for each in choices.punishments]


@pytest.mark.parametrize("draw", [small_game, wider_game])
@pytest.mark.parametrize("seed", seeds(5))
def test_each_play_has_its_deviations_and_each_equilibrium_a_certificate(draw, seed):
    _, game = draw(seed)
    result = question.report(game)
    assert result.proved and result.finished
    assert set(result.certified) == {result.best_nash, result.worst_nash}
    assert {outcome for outcome, _ in result.choices} == {result.optimum, *result.certified}
    for _, players in result.choices:
        assert [choices.player for choices in players] == list(range(1, game.size + 1))
        assert all(len(choices.punishments) >= min(choices.viable, 20) for choices in players)


def test_plays_are_certified_and_explored_while_a_value_is_open(monkeypatch):
    solved = replace(solve(FIGURE), status="unknown", best_nash=None)

    def stopping(concept, session):
        session.so_far = lambda: solved
        raise SearchLimitError("it is too large")

    monkeypatch.setattr("tngasp.queries.welfares.ask_solve", stopping)
    result = question.report(FIGURE)
    assert (result.proved, result.finished, result.certified) == (False, True, (solved.worst_nash,))
    assert {outcome for outcome, _ in result.choices} == {solved.optimum, solved.worst_nash}
    assert result.notes == ("The search stopped: it is too large.",)


def test_a_play_is_called_certified_only_if_it_is(monkeypatch):
    game = load(INSTANCES / "unstable-optimum.toml")
    solved = replace(solve(game), best_nash=solve(game).optimum)
    monkeypatch.setattr(
        "tngasp.queries.welfares.ask_solve", lambda _, session: setattr(session, "so_far", lambda: solved)
    )
    result = question.report(game)
    assert result.certified == (solved.worst_nash,) and "has no certificate" in result.notes[0]


def test_the_json_is_that_of_solve():
    assert question.report(FIGURE, time_limit=60).to_json() == solve(FIGURE).to_json()


def test_past_the_bound_the_most_tempting_deviations_are_kept(monkeypatch):
    whole = dict(question.report(FIGURE).choices)
    monkeypatch.setattr("tngasp.strategies.choices.PUNISHMENTS", 3)
    cut = dict(question.report(FIGURE).choices)
    assert cut != whole
    for outcome, players in cut.items():
        for choices, every in zip(players, whole[outcome], strict=True):
            assert choices.viable == len(every.punishments)
            least = min(each.unpunished_cost for each in every.punishments)
            assert [each.unpunished_cost for each in choices.punishments] == [least]


def test_with_no_effort_a_punishment_is_hard_enough_and_has_bounds(monkeypatch):
    best = {
        outcome: [p.best.lower for c in players for p in c.punishments]
        for outcome, players in question.report(FIGURE).choices
    }
    monkeypatch.setattr("tngasp.strategies.choices.WORK", 0)
    result = question.report(FIGURE)
    assert any(each.best.lower < each.best.upper for each in punishments(result))
    for outcome, players in result.choices:
        found = [(choices.player - 1, each) for choices in players for each in choices.punishments]
        for (player, each), value in zip(found, best[outcome], strict=True):
            assert outcome.costs[player] <= each.best.lower <= value <= each.best.upper
            assert outcome.costs[player] <= each.outcome.costs[player]


def test_a_limit_in_a_punishment_leaves_the_values_proved(monkeypatch):
    def refuse(*_):
        raise SearchLimitError("it is too deep")

    monkeypatch.setattr("tngasp.strategies.choices.hardest", refuse)
    result = question.report(FIGURE)
    assert (result.proved, result.finished, result.worst_nash.welfare) == (True, False, 49)
    assert result.notes == ("The work on deviations stopped: it is too deep",)


def test_changes_bind_the_punishers_too(tmp_path):
    (tmp_path / "works.lp").write_text('closed("s3","s15").')
    result = question.report(FIGURE, rules=tmp_path / "works.lp")
    assert not result.game.exits["s3"]["s15"].spans
    assert {vertex for each in punishments(result) for route in each.outcome.routes for vertex, _ in route} == (
        FIGURE.vertices.keys() - {"s15"}
    )
