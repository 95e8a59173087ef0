import json
import random
from pathlib import Path

import pytest

import tngasp
from tests.small_games import seeds
from tngasp.files.certificates import certificate_from_json, certificate_text
from tngasp.model.play import outcome_of
from tngasp.model.steps import step_cost
from tngasp.strategies.certifying import certificate_of
from tngasp.strategies.profile import StrategyProfile

STORED = Path(__file__).parents[1] / "stored"
FIGURE, WIDER = "certificate-2.json", "certificate-2-wider.json"


def forged(name, *changes):
    """A stored certificate, with the value at each path replaced, or removed by `...`."""
    data = json.loads((STORED / name).read_text())
    for path, value in changes:
        node, (*steps, last) = data, [int(step) if step.lstrip("-").isdigit() else step for step in path.split()]
        for step in steps:
            node = node[step]
        if value is ...:
            del node[last]
        else:
            node[last] = value
    return data


def verdict(data):
    """The verdict in the certificate's own game."""
    return tngasp.verify(tngasp.Game.from_json(data["game"]), data)


ABSENT = "gives orders to punishers who are not there"


@pytest.mark.parametrize(
    ("name", "path", "value", "reason"),
    [
        (FIGURE, "punishments", ..., "player 1 pays 26 in the play, but the stored strategies hold it only to 25"),
        (FIGURE, "labels 1 1", [], 'only to 25 if it goes "src" -> "s1" @2 -> "s2" @4, after which nobody need'),
        (FIGURE, "labels 4 2", [5, 3], '"src" -> "s4" @2, after which nobody need be in its way'),
        (FIGURE, "labels 3 2", [], '"src" -> "s1" @2 and waits until date 3, after which'),
        (FIGURE, "labels 3 2", [6, 0], f"label 3: label 0 {ABSENT}"),
        (FIGURE, "labels 4 1 2", 2, f"label 4 {ABSENT}"),
        (FIGURE, "labels 1 1 2", 2, f"label 3: label 1 {ABSENT}"),
        (FIGURE, "labels 1 1", [1, 2, 1, 2, 2, 1], f"label 1 {ABSENT}"),
        (FIGURE, "labels 4 1", [], ABSENT),
        (FIGURE, "labels 1 1", [1, 2, 2, 1, 6, -1], "label 1: it has the count -1"),
        (FIGURE, "labels 1 1 0", 3, "there is no player 3 to name a sort"),
        (FIGURE, "labels 1 1 0", 0, "there is no player 0"),
        (FIGURE, "labels 1 1 1", -1, "there is no step -1"),
        (FIGURE, "labels 1 0", 2, "label 1: the sort of player 1 cannot take step 2 at date 2"),
        (FIGURE, "labels 4 0", 0, "label 2 has the date 2, so it cannot take over at date 1"),
        (FIGURE, "labels 4 0", 2, "label 2 has the date 2, so it cannot take over at date 3"),
        (FIGURE, "labels 4 0", 6, 'its date 6 is not between 0 and "settled"'),
        (FIGURE, "labels 4 2 1", -1, "there is no label -1"),
        (FIGURE, "labels 4 2", [5, 3, 5, 2], "two links for one step"),
        (FIGURE, "steps 2 to", "tgt", "cannot take step 2 at date 3"),
        (FIGURE, "steps 2 to", "moon", 'step 2: it leads to "moon", which is not a vertex'),
        (FIGURE, "steps 2 tick", 1, "step 2: no such weighted edge"),
        (FIGURE, "steps 2 start", 4, ABSENT),
        (FIGURE, "punishments 0 player", 2, "the departure by step 0 at date 0: that is no way to leave the play"),
        (FIGURE, "punishments 0 player", 7, "that is not the first player"),
        (FIGURE, "punishments 0 departures 0 0", 1, "no way to leave the play"),
        (FIGURE, "punishments 0 departures 0 0", 99, "no way to leave the play"),
        (FIGURE, "punishments 0 departures 0 2", 3, "label 3 has the date 2, so it cannot take over at date 1"),
        (FIGURE, "punishments 0 departures 0 2", 5, "there is no label 5"),
        (FIGURE, "outcome play 0 cost", 25, "it says that player 1 pays 25, but it pays 26"),
        (FIGURE, "outcome welfare", "91/2", "the welfare is 91/2, but it is 46"),
        (FIGURE, "outcome play 0 route 1", ["s3", 3], "is closed at date 3"),
        (FIGURE, "settled", 4, '"settled" is 4, but the game changes until 5'),
        (FIGURE, "game vertices s2", 2, "only to 25"),
        (WIDER, "labels 0 1", [], 'only to 9/2 if it goes "home" -> "fork" @1 -> "gate" @2 -> "work" @4 by "tunnel"'),
        (WIDER, "labels 1 1 0", 1, "the sort of player 1 cannot take step 2 at date 1"),
        (WIDER, "labels 0 1 0", 1, ABSENT),
        (WIDER, "steps 1 tick", 2, ABSENT),
        (WIDER, "steps 1 tick", 3, "no such weighted edge"),
        (WIDER, "steps 1 name", "ring", "no such weighted edge"),
        (WIDER, "steps 2 to", "depot", "cannot take step 2"),
        (WIDER, "game edges 4 only", ["car"], "the sort of player 2 cannot take step 2"),
        (WIDER, "game edges 3 weight", ["1/2", 3], "only to 7 "),
        (WIDER, "outcome play 0 route 1 2", "tunnel", 'no edge named "tunnel"'),
    ],
)
def test_a_forged_certificate_is_refused(name, path, value, reason):
    result = verdict(forged(name, (path, value)))
    assert (result.status, result.holds, result.outcome) == ("proved", False, None)
    assert reason in result.reason


def test_a_threat_that_is_just_hard_enough_holds():
    assert verdict(forged(WIDER, ("game edges 3 weight", ["1/2", "7/2"]))).holds
    assert not verdict(forged(WIDER, ("game edges 3 weight", ["1/2", "3499/1000"]))).holds


def test_a_punisher_must_have_started_and_must_not_have_left():
    late = ("game players 1 start", 2), ("outcome play 1 route", [["depot", 2], ["work", 3]])
    assert ABSENT in verdict(forged(WIDER, *late)).reason
    gone = ("game players 1 target", "gate"), ("outcome play 1", {"cost": 0, "route": [["depot", 1], ["gate", 2]]})
    assert "cannot take step 1" in verdict(forged(WIDER, *gone, ("outcome welfare", "15/2"))).reason


def blind(game, routes):
    """A certificate with no punishments."""
    outcome = outcome_of(game, [(1, route) for route in routes])
    top = {"format": "tngasp-certificate", "version": 2, "settled": game.settled}
    return top | {"game": game.to_json(), "outcome": outcome.to_json()}


def test_a_long_wait_is_priced_whole_with_its_tolls_and_penalties(monkeypatch):
    calls = []
    monkeypatch.setattr("tngasp.strategies.traveller.step_cost", lambda *given: calls.append(0) or step_cost(*given))
    edges = [("a", "a"), ("a", "b", 1), ("b", "z", 2), ("a", "z", 999_999)]
    trip, tolls = {"source": "a", "target": "z", "due": 500_000, "late": 2}, {("a", 77): 5}
    waiting = 999_999 + 2 * 499_999 + 5
    for weight, holds in ((waiting - 1, True), (waiting, False)):
        game = tngasp.Game({"a": 1, "b": weight, "z": 1}, edges, [trip], tolls=tolls)
        assert verdict(blind(game, [[("a", 0), ("b", 1), ("z", 2)]])).holds == holds
    assert len(calls) < 100


def test_a_deviator_can_wait_out_a_player_who_is_forced_round_in_circles():
    """Player 2 has arrived, and the junctions then send it round three edges for ever, one of which player 1 needs."""
    ring = [{"from": u, "to": v, "weight": [0, 50] if u == "p" else 0} for u, v in ("pq", "qr", "rp")]
    edges = [*ring, ("a", "p"), ("q", "z"), {"from": "a", "to": "z", "weight": 9}, ("home", "p", 1)]
    for weight, holds in ((4, False), (5, True)):
        vertices = {"a": weight, "z": 1, "home": {"wait": False}} | {v: {"wait": False} for v in "pqr"}
        game = tngasp.Game(vertices, edges, [("a", "z"), ("home", "home")])
        data = blind(game, [[("a", 0), ("z", 1)], [("home", 0), ("p", 1)]])
        assert verdict(data).holds == holds


def test_free_cycles_end_the_search_and_never_arriving_is_stable_only_without_a_way():
    loop = [("a", "b"), ("b", "a")]
    for edges, route, holds in (
        (loop, [("a", 0)], True),
        ([*loop, ("b", "z", "[7,inf)")], [("a", 0)], False),
        ([*loop, {"from": "a", "to": "z", "weight": 3}], [("a", 0), ("z", 1)], True),
    ):
        assert verdict(blind(tngasp.Game({"a": 0, "b": 0, "z": 1}, edges, [("a", "z")]), [route])).holds == holds


def test_with_no_punishments_exactly_the_blind_equilibria_hold(plays):
    found = [(verdict(blind(o.game, o.routes)).holds, truth.is_blind_nash(play)) for truth, play, o in plays(seeds(80))]
    assert set(found) == {(True, True), (False, False)}


def damaged(dice, data):
    data = json.loads(json.dumps(data))
    label = dice.choice(data["labels"])
    if (part := dice.randrange(5)) == 0:
        label[0] += dice.choice([-1, 1])
    elif part == 1:
        del dice.choice(data["punishments"])["departures"][:1]
    elif part == 2:
        label[dice.choice([1, 2])] = []
    elif numbers := label[part - 2]:
        numbers[dice.randrange(len(numbers))] = dice.randrange(1 + max(len(data["steps"]), len(data["labels"])))
    return data


def test_whatever_passes_after_damage_holds_against_every_route(plays, rival_routes):
    dice, verdicts = random.Random(1), set()
    for truth, play, outcome in plays(seeds(60)):
        if not truth.is_nash(play) or truth.is_blind_nash(play):
            continue
        data = json.loads(certificate_text(certificate_of(outcome)))
        rivals = [(p, route) for p, cost in enumerate(outcome.costs) for route in rival_routes(truth, p, cost)]
        for each in (damaged(dice, data) for _ in range(12)):
            verdicts.add(holds := verdict(each).holds)
            profile = StrategyProfile(certificate_from_json(each))
            for player, route in rivals if holds and each != data else ():
                assert profile.against(player + 1, route).costs[player] >= outcome.costs[player]
    assert verdicts == {True, False}
