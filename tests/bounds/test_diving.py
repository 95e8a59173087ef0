import pytest

from tngasp.bounds.diving import dive
from tngasp.bounds.relaxation import Relaxation
from tngasp.bounds.seeds import Draft
from tngasp.generators import generate
from tngasp.kernel.effort import Meter
from tngasp.unfolded.network import Network


def test_dives_beat_plain_rounding_and_leave_the_relaxation_as_it_was():
    saved = 0
    for seed in range(4):
        network = Network(generate("grid", side=3, players=60, seed=seed))
        relaxation = Relaxation(network, Draft(network, Meter(lambda: None)).walks())
        *_, pricing = relaxation.pricings()
        value = relaxation.value
        rounded, dived = (
            network.outcome(Draft(network, Meter(lambda: None), walks).walks()).welfare
            for walks in (relaxation.rounded(), dive(relaxation, 10**6))
        )
        assert dived >= pricing.lower
        assert relaxation.solve()
        assert relaxation.value == pytest.approx(value)
        saved += rounded - dived
    assert saved > 0
