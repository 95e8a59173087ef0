import pytest

from tests.views.samples import commute, random_outcome
from tngasp import load, optimum
from tngasp.bundled import INSTANCES
from tngasp.model.play import outcome_of
from tngasp.views.report.shares import shares
from tngasp.views.report.timeline import timeline
from tngasp.views.stretches import Stretches


def shares_of(outcome):
    return shares(outcome, timeline(outcome, Stretches(outcome.game)))


def test_a_ride_is_paid_section_by_section():
    paid = {stretch.label: cost for stretch, cost in shares_of(commute(8)).stretches.items()}
    assert (paid["Slow: North → Middle"], paid["Slow: Middle → South"]) == (8 * 9 * 5, 13 * 14 * 9)
    assert paid["Middle"] == 5 * 2 * 7


@pytest.mark.parametrize("seed", range(80))
def test_the_shares_add_up_to_the_costs_of_those_who_arrive(seed):
    paid, penalties = shares_of(outcome := random_outcome(seed))
    if not outcome.game.refund_tolls:
        assert sum(paid.values()) + penalties == sum(cost or 0 for cost in outcome.costs)


def test_a_refunded_toll_is_no_share():
    game = commute().game.replace(tolls=[{"vertex": "slow", "amount": 3}], refund_tolls=True)
    outcome = outcome_of(game, [(group.count, group.route) for group in commute().play])
    assert outcome.revenue and shares_of(outcome) == shares_of(commute())


@pytest.mark.parametrize("model", sorted(path.stem for path in (INSTANCES / "models").glob("*.lp")))
def test_under_a_model_the_shares_add_up_to_the_costs(model):
    folder = INSTANCES / "models"
    outcome = optimum(load(folder / f"{model}.toml"), model=(folder / f"{model}.lp").read_text()).outcome
    paid, penalties = shares_of(outcome)
    assert sum(paid.values()) + penalties == sum(outcome.costs) and timeline(outcome, Stretches(outcome.game)).adds_up
