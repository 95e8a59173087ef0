import pytest

import tngasp
from tngasp import limits
from tngasp.bundled import INSTANCES
from tngasp.queries.certificates import certify, verify
from tngasp.strategies import certifying
from tngasp.strategies.profile import StrategyProfile

GAME = tngasp.load(INSTANCES / "figure-1.toml")
PLAY = [[("src", 0), ("s3", 1), ("tgt", 2)], [("src", 0), ("s4", 2), ("s5", 4), ("tgt", 5)]]


@pytest.fixture
def outcome():
    return tngasp.check(GAME, PLAY).outcome


@pytest.mark.parametrize("time_limit", [None, 60])
def test_a_profile_verifies_before_and_after_saving(outcome, tmp_path, time_limit):
    result = certify(outcome, time_limit=time_limit)
    assert result.to_json() == {"status": "proved", "notes": []}
    result.profile.save(tmp_path / "c.json")
    for certificate in (result.profile, tmp_path / "c.json", StrategyProfile.load(tmp_path / "c.json")):
        assert verify(GAME, certificate, time_limit=time_limit).outcome == outcome


def test_a_time_limit_leaves_no_profile_and_no_verdict(outcome):
    result = certify(outcome, time_limit=0)
    assert (result.proved, result.profile) == (False, None) and "time limit" in result.notes[0]
    verdict = verify(GAME, certify(outcome).profile, time_limit=0)
    assert (verdict.proved, verdict.holds) == (False, None)


@pytest.mark.parametrize(("module", "limit"), [(certifying, "LABELS"), (limits, "FILE_BYTES")])
def test_a_certificate_that_is_too_large_is_not_made(outcome, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1)
    result = certify(outcome)
    assert (result.proved, result.profile) == (False, None) and "over the limit" in result.notes[0]


def test_only_an_equilibrium_is_certified():
    with pytest.raises(tngasp.InputError, match="the play is not an equilibrium: player 1 gains"):
        certify(tngasp.check(GAME, [PLAY[0], PLAY[0]]).outcome)
    with pytest.raises(tngasp.InputError, match="certify needs an outcome"):
        certify(None)


def test_changes_must_be_allowed_and_are_listed():
    tolled = GAME.replace(vertices={**GAME.vertices, "s3": "10x + 9"})
    profile = certify(tngasp.nash(tolled, "best").outcome).profile
    assert verify(tolled, profile).holds
    assert 'different game, in which "s3" has a toll of 3' in verify(GAME, profile).reason
    result = verify(GAME, profile, allow_changes=True)
    assert (result.holds, result.changes, result.outcome.game) == (True, ('"s3" has a toll of 3',), tolled)
    assert not verify(GAME.replace(on_arrival="leave"), profile, allow_changes=True).holds


def test_names_stay_text(tmp_path):
    names = ['</script>"\\', " é\n", "3"]
    game = tngasp.Game(dict.fromkeys(names, "x"), [names[:2], names[1:]], [(names[0], names[2], 2)])
    certify(tngasp.nash(game).outcome).profile.save(tmp_path / "c.json")
    assert verify(game, tmp_path / "c.json").holds
