import pytest

from tests.small_games import truth_of
from tngasp.generators import generate


@pytest.mark.parametrize("seed", range(5))
def test_at_the_bottleneck_one_player_is_on_time_and_a_crowd_spreads_out(seed):
    alone = generate("bottleneck", seed=seed, players=1)
    assert truth_of(alone).optimum() == alone.weight(0)(1)
    truth = truth_of(generate("bottleneck", seed=seed, players=3))
    assert truth.optimum() < 3 * alone.weight(0)(3)
    assert all(len({truth.arrival(i, play) for i in truth.players}) > 1 for play in truth.equilibria())
