import json
import random
from functools import cache
from itertools import product
from pathlib import Path

import pytest

import tngasp
from tests.small_games import routes_of, seeds, small_game
from tngasp.files.certificates import OldCertificate, Position
from tngasp.model.play import outcome_of
from tngasp.queries.certificates import verify
from tngasp.strategies.old_verifier import OldStrategies, best_response
from tngasp.strategies.profile import StrategyProfile

STORED = Path(__file__).parents[1] / "stored" / "certificate-1.json"


def changed(path, value):
    """The stored certificate, with one value replaced, or removed by `...`."""
    data = node = json.loads(STORED.read_text())
    *steps, last = [int(step) if step.lstrip("-").isdigit() else step for step in path.split()]
    for step in steps:
        node = node[step]
    if value is ...:
        del node[last]
    else:
        node[last] = value
    return data


MOVES = "punishments 0 moves"


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (
            "punishments",
            ...,
            'player 1 pays 26 in the play, but only 25 against the stored strategies by "src" -> "s1"',
        ),
        (f"{MOVES} 0", ..., "but only 25"),
        (f"{MOVES} 1", ..., 'but only 25 against the stored strategies by "src" -> "s1" @2 -> "s2" @4 -> "tgt" @5'),
        (f"{MOVES} 2", ..., 'but only 25 against the stored strategies by "src" -> "s4" @2'),
        (f"{MOVES} 1 to", {"2": "s5"}, "but only 25"),
        (f"{MOVES} 1 away", {"2": "s2"}, "but only 25"),
        (f"{MOVES} 1 at", "sink", "but only 25"),
        (f"{MOVES} 1 to", {"2": "tgt"}, 'move 2: player 2 cannot go from "src" to "tgt" at date 4'),
        (f"{MOVES} 1 date", 2, 'player 2 cannot go from "src" to "s2" at date 3'),
        (f"{MOVES} 1 date", 6, 'its date 6 is not between 0 and "settled"'),
        (f"{MOVES} 1 date", -1, "its date -1 is not"),
        (f"{MOVES} 1 to", {"1": "s2"}, "player 1 is not one of the punishers"),
        (f"{MOVES} 1 away", {"3": "src"}, "player 3 is not one of the punishers"),
        (f"{MOVES} 1 to", {"0": "s2"}, "player 0 is not one of the punishers"),
        (f"{MOVES} 1 at", "moon", '"moon" is not a vertex'),
        ("punishments 0 player", 7, "the punishment of player 7: that is not the first player"),
        ("punishments 0 player", 2, "player 2 is not one of the punishers"),
        ("outcome play 0 cost", 25, "it says that player 1 pays 25, but it pays 26"),
        ("outcome play 1 cost", 21, "it says that player 2 pays 21, but it pays 20"),
        ("outcome play 1 cost", ..., "player 2 pays infinity"),
        ("outcome welfare", 45, "the welfare is 45, but it is 46"),
        ("outcome play 0 count", 2, "the play has routes for 3 players"),
        ("outcome play 1", ..., "the play has routes for 1 players"),
        ("outcome play 0 route 1", ["s3", 3], "is closed at date 3"),
        ("outcome play 0 route 0", ["s3", 0], "it must start with"),
        ("outcome play 0 route -1", ..., "player 1 pays 26, but it pays infinity"),
        ("settled", 4, '"settled" is 4, but the guards or the play go on until 5'),
        ("game vertices s2", "4x", 'a different game, in which "s2" weighs "4x", not "3x"'),
        ("game on_arrival", "leave", "in which players leave on arrival"),
    ],
)
def test_an_altered_certificate_is_refused(path, value, reason):
    game = StrategyProfile.load(STORED).game
    result = verify(game, changed(path, value))
    assert (result.status, result.holds, result.outcome) == ("proved", False, None)
    assert reason in result.reason


def test_another_play_with_true_costs_is_refused():
    game, (fast, slow) = StrategyProfile.load(STORED).game, json.loads(STORED.read_text())["outcome"]["play"]
    swapped = verify(game, changed("outcome play", [slow, fast]))
    assert 'player 2 cannot go from "s3" to "src"' in swapped.reason
    crowded = changed("outcome", {"welfare": 72, "play": [fast | {"count": 2, "cost": 36}]}) | {"punishments": []}
    assert "player 1 pays 36 in the play, but only 20" in verify(game, crowded).reason


def test_a_certificate_is_refused_in_a_game_where_its_threat_is_gone():
    data = changed("game vertices s2", 3)
    assert "but only 25" in verify(tngasp.Game.from_json(data["game"]), data).reason


def certificate(game, routes, settled, punishments):
    outcome = tngasp.check(game, routes).outcome
    profile = StrategyProfile(OldCertificate(game, outcome.welfare, outcome.play, settled, punishments))
    assert profile.outcome == outcome
    return profile


def chase(on_arrival="stay"):
    """The roads are cheap unless the guard is on them, and it can cross from one to the other at any date."""
    edges = [("a", "toll"), ("toll", "z"), ("a", "b"), ("b", "road"), ("road", "z"), ("post", "road"), ("road", "post")]
    weights = {"a": 1, "b": 1, "toll": 30, "road": [1, 50], "post": 1, "z": 1}
    game = tngasp.Game(weights, edges, [("a", "z"), ("post", "post")], on_arrival)
    return game, [[("a", 0), ("toll", 1), ("z", 2)], [("post", 0)]]


def test_a_move_at_the_settled_date_holds_at_every_later_date():
    game, routes = chase()
    block = {Position(date, "b", ()): ((2, "road"),) for date in (1, 2)}
    profile = certificate(game, routes, 2, {1: block})
    assert verify(game, profile).holds
    assert profile.against(1, [("a", 0), ("b", 6), ("road", 7), ("z", 8)]).costs == (6 + 1 + 50, 0)
    late = verify(game, certificate(game, routes, 9, {1: block}))
    assert 'only 5 against the stored strategies by "a" -> "b" @3 -> "road" @4' in late.reason


def test_a_deviator_can_wait_out_a_punisher_who_goes_round_in_circles():
    game, routes = chase()
    moves = {Position(date, "b", ()): ((2, "road"),) for date in (1, 2)}
    moves[Position(2, "b", ((2, "road"),))] = ((2, "post"),)
    profile = certificate(game, routes, 2, {1: moves})
    assert "but only 4" in verify(game, profile).reason
    assert profile.against(1, [("a", 0), ("b", 1)]).costs == (None, 0)


def test_a_player_who_has_left_cannot_punish():
    game, routes = chase("leave")
    with pytest.raises(tngasp.InputError, match='player 2 cannot go from "post" to "road"'):
        certificate(game, routes, 2, {1: {Position(1, "b", ()): ((2, "road"),)}})


def test_a_punisher_who_enters_its_own_target_adds_load_only_if_it_stays():
    block = {Position(date, "b", ()): ((2, "road"),) for date in (1, 2, 3)}
    for on_arrival, cost in (("stay", 31), ("leave", 3)):
        game, (route, _) = chase(on_arrival)
        game = game.replace(players=[("a", "z"), ("post", "road")])
        profile = certificate(game, [route, [("post", 0), ("road", 3)]], 3, {1: block})
        assert best_response(profile._strategies, 1)[0] == cost


def test_a_threat_cannot_come_before_the_deviation():
    """The moves stored at the fork answer a player who came by the back way, and not one who kept to the play."""
    edges = [("a", "front", 1), ("a", "back", 1), ("front", "fork", 2), ("back", "fork", 2)]
    edges += [
        (u, v, date) for way in ("slow", "fast") for u, v, date in (("fork", way, 3), ("post", way, 3), (way, "z", 4))
    ]
    weights = {"a": 1, "front": 2, "back": 1, "fork": 1, "slow": [5, 50], "fast": [1, 50], "post": 1, "z": 1}
    game = tngasp.Game(weights, edges, [("a", "z"), ("post", "post", 2)])
    routes = [[("a", 0), ("front", 1), ("fork", 2), ("slow", 3), ("z", 4)], [("post", 0)], [("post", 0)]]
    profile = certificate(game, routes, 4, {1: {Position(2, "fork", ()): ((2, "slow"), (3, "fast"))}})
    assert 'only 5 against the stored strategies by "a" -> "front" @1' in verify(game, profile).reason


def test_a_move_is_looked_up_at_the_end_of_a_long_wait():
    edges = [
        ("a", "toll", 1),
        ("toll", "z", 2),
        ("a", "b", 1),
        ("b", "road", 9),
        ("post", "road", 9),
        ("road", "z", 10),
    ]
    game, routes = chase()
    game = game.replace(edges=edges)
    assert verify(game, certificate(game, routes, 10, {1: {Position(8, "b", ()): ((2, "road"),)}})).holds
    assert "but only 10" in verify(game, certificate(game, routes, 10, {})).reason


@pytest.mark.parametrize(("guard", "date"), [("[1] [7]", 1), (None, 7)])
def test_settled_must_come_after_both_the_guards_and_the_play(guard, date):
    game = tngasp.Game({"a": 1, "z": 1}, [("a", "z", guard)], [("a", "z")])
    with pytest.raises(tngasp.InputError, match="is 6, but the guards or the play go on until 7"):
        certificate(game, [[("a", 0), ("z", date)]], 6, {})


def test_a_deviation_at_a_far_date_is_found():
    edges = [("a", "b", 1), ("b", "z", 2), ("a", "z", 999_999)]
    for weight, holds in ((999_998, True), (999_999, False)):
        game = tngasp.Game({"a": 1, "b": weight, "z": 1}, edges, [("a", "z")])
        assert verify(game, certificate(game, [[("a", 0), ("b", 1), ("z", 2)]], 999_999, {})).holds == holds


def test_never_arriving_is_stable_only_where_nothing_else_is_possible():
    for edges, holds in (([("a", "b"), ("b", "a")], True), ([("a", "b"), ("b", "a"), ("b", "z", "[7,inf)")], False)):
        game = tngasp.Game({"a": 1, "b": 1, "z": 1}, edges, [("a", "z")])
        profile = StrategyProfile(OldCertificate(game, None, (tngasp.Group(1, None, (("a", 0),)),), 6, {}))
        assert verify(game, profile).holds == holds


def arbitrary_moves(rng, outcome, deviator, settled):
    """Legal moves, chosen blindly, for most positions."""
    game, moves = outcome.game, {}
    blank = OldStrategies(OldCertificate(game, outcome.welfare, outcome.play, settled, {}))
    others = [player for player in range(1, game.size + 1) if player != deviator]
    for date, at, *row in product(range(settled + 1), *[game.vertices] * game.size):
        if rng.random() < 0.7:
            away = tuple((p, v) for p, v in zip(others, row) if v != blank.planned(p, date))
            moves[Position(date, at, away)] = tuple(
                (p, rng.choice(blank.moves(p, v, date))) for p, v in zip(others, row)
            )
    return moves


def least_cost(profile, player, budget):
    """The least cost within a budget, by trying every move at every date against `next_move`."""
    game, histories = profile.game, {}
    target = game.trips[player][1]

    @cache
    def onward(date, row, off, left):
        if row[player] == target:
            return 0
        load = sum(
            v == row[player] and not (game.on_arrival == "leave" and v == t) for v, (_, t) in zip(row, game.trips)
        )
        rate, history, costs = game.vertices[row[player]](load), histories[date, row, off], [float("inf")]
        advised = profile.next_move(history)
        for vertex in game.moves(row[player], date) if rate <= left else ():
            state = date + 1, (*advised[:player], vertex, *advised[player + 1 :]), off or vertex != advised[player]
            histories.setdefault(state, [*history, state[1]])
            costs.append(rate + onward(*state, left - rate))
        return min(costs)

    start = 0, tuple(source for source, _ in game.trips), False
    histories[start] = [start[1]]
    return onward(*start, budget)


def test_best_responses_are_those_of_a_search_through_histories():
    rng, swayed = random.Random(3), 0
    for truth, game in map(small_game, seeds(40, at_least=40)):
        outcome = outcome_of(game, [(1, route) for route in routes_of(next(truth.equilibria()))])
        settled = max(game.settled, *(route[-1][1] for route in outcome.routes))
        blank = OldStrategies(OldCertificate(game, outcome.welfare, outcome.play, settled, {}))
        punishments = {first: arbitrary_moves(rng, outcome, first, settled) for first in blank.firsts}
        stored = OldCertificate(game, outcome.welfare, outcome.play, settled, punishments)
        profile, strategies = StrategyProfile(stored), OldStrategies(stored)
        for first, group in zip(strategies.firsts, outcome.play):
            cost, route = best_response(strategies, first)
            swayed += cost != best_response(blank, first)[0]
            for player in range(first, first + group.count):
                assert least_cost(profile, player - 1, cost) == cost
                assert profile.against(player, route).costs[player - 1] == cost
    assert swayed


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("game players 0 start", 1),
        ("game edges 0 weight", 0),
        ("game edges 0 only", ["bus"]),
        ("game vertices s1", {"wait": False}),
    ],
)
def test_version_1_cannot_vouch_for_a_wider_game(path, value):
    data = changed(path, value)
    assert "only for games of the paper's model" in verify(tngasp.Game.from_json(data["game"]), data).reason
