import json
from pathlib import Path

import pytest

import tngasp
from tests.small_games import seeds
from tngasp.bundled import INSTANCES
from tngasp.files.certificates import certificate_text
from tngasp.oracle.lowval import LowVal
from tngasp.strategies.certifying import certificate_of

CASES = Path(__file__).parents[3] / "shared/cases"


def labels(outcome):
    """The number of labels in a certificate that verifies once it has been written and read."""
    certificate = certificate_of(outcome)
    assert tngasp.verify(outcome.game, json.loads(certificate_text(certificate))).outcome.costs == outcome.costs
    return len(certificate.labels)


@pytest.mark.parametrize("policies", [True, False])
def test_exactly_the_equilibria_get_certificates(plays, policies, monkeypatch):
    if not policies:
        monkeypatch.setattr(LowVal, "by_policy", lambda *_: 0)
    found = []
    for truth, play, outcome in plays(seeds(60)):
        if truth.is_nash(play):
            found.append(labels(outcome) > 0)
            assert found[-1] != truth.is_blind_nash(play)
        else:
            with pytest.raises(tngasp.InputError, match="the play is not an equilibrium: player"):
                certificate_of(outcome)
    assert set(found) == {True, False}


def test_late_dates_share_their_labels():
    """The guard must shadow the deviator for as long as the toll road would cost, and the file does not grow."""

    def size(toll):
        edges = [("a", "toll"), ("toll", "z"), ("a", "b"), ("b", "a"), ("a", "c"), ("b", "north"), ("c", "south")]
        edges += [("north", "z"), ("south", "z"), ("post", "north"), ("post", "south")]
        edges += [("north", "post"), ("south", "post")]
        weights = {"a": 1, "b": 1, "c": 1, "toll": toll, "north": [1, toll], "south": [1, toll], "post": 1, "z": 1}
        game = tngasp.Game(weights, edges, [("a", "z"), ("post", "post")])
        return labels(tngasp.check(game, [[("a", 0), ("toll", 1), ("z", 2)], [("post", 0)]]).outcome)

    assert 0 < size(20) == size(60) < 20


def test_a_label_gives_orders_only_to_those_who_are_needed():
    edges = [("a", "slow", 1), ("slow", "z", 2), ("a", "b", 1), ("b", "cut", 2), ("cut", "z", 3), ("post", "cut", 2)]
    weights = {"a": 1, "b": 1, "slow": 40, "cut": "x", "post": 1, "z": 1}
    game = tngasp.Game(weights, edges, [("a", "z"), ("post", "post", 5000)])
    play = {"play": [{"route": [["a", 0], ["slow", 1], ["z", 2]]}, {"count": 5000, "route": [["post", 0]]}]}
    outcome = tngasp.check(game, play).outcome
    assert labels(outcome) == 2
    assert [label.orders[2::3] for label in certificate_of(outcome).labels] == [(38,), (38,)]


def test_alike_players_share_one_punishment():
    game = tngasp.load(INSTANCES / "figure-2.toml")
    outcome = tngasp.nash(game, "best").outcome
    assert (sorted(outcome.costs), len(certificate_of(outcome).punishments)) == ([9, 15, 15], 1)


def test_alike_players_who_are_not_neighbours_are_both_punished():
    edges = [("a", "slow", 1), ("slow", "z", 2), ("a", "b", 1), ("b", "cut", 2), ("cut", "z", 3), ("post", "cut", 2)]
    weights = {"a": 1, "b": 1, "slow": 5, "cut": [1, 9], "post": 1, "z": 1}
    game, slow = (
        tngasp.Game(weights, edges, [("a", "z"), ("post", "post"), ("a", "z")]),
        [("a", 0), ("slow", 1), ("z", 2)],
    )
    outcome = tngasp.check(game, [slow, [("post", 0)], slow]).outcome
    assert (labels(outcome), list(certificate_of(outcome).punishments)) == (2, [1, 3])


@pytest.mark.skipif(not CASES.exists(), reason="the solved cases are not on this machine")
@pytest.mark.parametrize("name", ["small", "wider"])
def test_every_equilibrium_of_some_solved_cases_gets_a_certificate(name):
    threats = 0
    for case in map(json.loads, (CASES / f"{name}.jsonl").read_text().splitlines()[::20]):
        result = tngasp.nash(tngasp.Game.from_json(case["game"]), "all")
        assert result.proved, case["id"]
        threats += sum(labels(outcome) > 0 for outcome in result.outcomes)
    assert threats > 0
