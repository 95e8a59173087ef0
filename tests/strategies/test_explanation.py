from math import inf

import tngasp
from tests.exhaustive import put
from tests.small_games import play_of, seeds
from tngasp.bundled import INSTANCES
from tngasp.limits import SearchLimitError
from tngasp.model.play import outcome_of
from tngasp.model.results import Bounds, Reaction

PLAY = [(("src", 0), ("s3", 1), ("tgt", 2)), (("src", 0), ("s4", 2), ("s5", 4), ("tgt", 5))]


def test_figure_1_is_an_equilibrium_only_because_player_2_can_react():
    result = tngasp.check(tngasp.load(INSTANCES / "figure-1.toml"), PLAY, explain=True)
    first, second = result.explanation
    assert (result.nash, result.blind_nash) == (True, False)
    assert (first.cost, first.date, first.unpunished_cost, first.punished_cost, first.best_cost) == (26, 1, 25, 29, 29)
    assert first.reactions == (Reaction(2, 2, (("src", 0), ("s1", 3), ("s2", 4), ("tgt", 5))),)
    assert (second.cost, second.unpunished_cost, second.reactions, second.punished) == (20, 20, (), None)


def test_a_threat_is_shown_even_if_the_deviator_would_avoid_it():
    edges = [("a", "slow", 1), ("slow", "z", 2), ("a", "b", 1), ("b", "c", 2), ("c", "fast", 3), ("fast", "z", 4)]
    edges += [("b", "safe", 2), ("safe", "z", 3), ("post", "fast", 3)]
    weights = {"a": 1, "b": 1, "c": 1, "slow": 5, "safe": 6, "fast": [1, 20], "post": 1, "z": 1}
    game = tngasp.Game(weights, edges, [("a", "z"), ("post", "post")])
    result = tngasp.check(game, [[("a", 0), ("slow", 1), ("z", 2)], [("post", 0)]], explain=True)
    tempted, guard = result.explanation
    assert (tempted.cost, tempted.unpunished_cost, tempted.punished_cost, tempted.best_cost) == (6, 4, 23, 8)
    assert tempted.reactions == (Reaction(2, 3, (("post", 0), ("fast", 3))),)
    assert tempted.best_route == (("a", 0), ("b", 1), ("safe", 2), ("z", 3))
    assert (guard.cost, guard.route) == (0, None)


def test_a_limit_keeps_the_players_explained_before_it(monkeypatch):
    def refuse(*_):
        last.append(reported[-1])  # all that a time limit would leave
        raise SearchLimitError("it is too deep")

    monkeypatch.setattr("tngasp.strategies.explanation.hardest", refuse)
    game, reported, last = tngasp.load(INSTANCES / "figure-1.toml"), [], []
    result = tngasp.check(game, PLAY[::-1], explain=True, progress=lambda so_far, _: reported.append(so_far))
    assert (result.proved, result.nash, [each.player for each in result.explanation]) == (False, True, [1])
    assert last[0].explanation == result.explanation


def test_explanations_are_true_and_agree_with_the_verdict(plays):
    threats = 0
    for truth, play, outcome in plays(seeds(60)):
        result = tngasp.check(outcome.game, outcome, explain=True)
        assert (result.nash, result.blind_nash) == (truth.is_nash(play), truth.is_blind_nash(play))
        assert [(each.player, each.cost) for each in result.explanation] == list(enumerate(outcome.costs, 1))
        tempted = gaining = False
        for player, each in enumerate(result.explanation):
            if each.route is None:
                continue
            routes, cost = put(outcome.routes, player, each.route), inf if each.cost is None else each.cost
            assert replayed(outcome, routes).costs[player] == each.unpunished_cost
            assert each.unpunished_cost <= each.best_cost <= each.punished_cost
            assert each.best_bounds == Bounds(each.best_cost, each.best_cost) and each.best_route
            if each.unpunished_cost < cost:
                assert each.best_cost == secured(truth, outcome, each.punished, player)
            for reaction in each.reactions:
                routes = put(routes, reaction.player - 1, reaction.route)
            after = replayed(outcome, routes)
            assert after.costs[player] == each.punished_cost and (each.punished or after).costs == after.costs
            threats += bool(each.reactions)
            tempted, gaining = tempted or each.unpunished_cost < cost, gaining or each.best_cost < cost
        assert (result.blind_nash, result.nash) == (not tempted, not gaining)
    assert threats > 3


def replayed(outcome, routes):
    return outcome_of(outcome.game, [(1, route) for route in routes])


def secured(truth, outcome, punished, player):
    """What the deviator can hold its cost to after the first tick in which two plays differ, where only it does."""
    play, punished = play_of(truth, outcome), play_of(truth, punished)
    while len(play) < len(punished):
        play += (truth.idle(play[-1], len(play) - 1),)
    date = next(date for date, position in enumerate(punished) if position != play[date])
    assert punished[date] == put(play[date], player, punished[date][player])
    return truth.paid(player, punished, date) + truth.lowval(player, punished[date], date)


def test_with_too_little_effort_the_threat_still_deters_and_the_bounds_hold(plays, monkeypatch):
    monkeypatch.setattr("tngasp.strategies.explanation.WORK", 0)
    bounded = 0
    for truth, _, outcome in plays(seeds(60)):
        result = tngasp.check(outcome.game, outcome, explain=True)
        for player, each in enumerate(result.explanation):
            if each.punished:
                best, bounds = secured(truth, outcome, each.punished, player), each.best_bounds
                assert bounds.lower <= best <= bounds.upper and each.best_cost in (None, best)
                assert not result.nash or each.cost <= min(bounds.lower, each.punished_cost)
                bounded += each.best_cost is None
    assert bounded


def test_alike_players_trade_roles_and_a_crowd_shares_one_punished_play():
    def explained(count):
        edges = [("a", "slow", 1), ("slow", "z", 2), ("a", "b", 1), ("b", "cut", 2), ("cut", "z", 3)]
        weights = {"a": 1, "b": 1, "slow": 5, "cut": [1, 9], "z": 1}
        game = tngasp.Game(weights, [*edges, ("slow", "cut", 2)], [("a", "z", count)])
        return tngasp.check(game, [[("a", 0), ("slow", 1), ("z", 2)]] * count, explain=True).explanation

    assert [[reaction.player for reaction in each.reactions] for each in explained(3)] == [[2], [1], [2]]
    first, *others = explained(500)
    assert (first.punished_cost, len(first.reactions)) == (11, 1)
    assert {(each.punished_cost, each.best_cost, each.reactions, each.punished) for each in others} == {
        (11, 11, (), None)
    }


def test_a_player_who_circles_for_ever_is_still_in_the_way_after_the_last_arrival():
    ring = [{"from": u, "to": v, "weight": [1, 50] if u == "p" else 1} for u, v in ("pq", "qr", "rp")]
    slow = {"from": "a", "to": "p", "weight": 1, "duration": 4, "guard": 1}
    vertices = {"a": 1, "z": 1} | {v: {"wait": False} for v in ("home", *"pqr")}
    game = tngasp.Game(
        vertices, [*ring, slow, ("q", "z"), ("a", "z", 1), ("home", "p", 1)], [("a", "z"), ("home", "home")]
    )
    circling = [("home", 0), ("p", 1)]
    assert tngasp.check(game, [[("a", 0), ("z", 1)], circling], explain=True).explanation[0].unpunished_cost == 54
    lost = tngasp.check(game, [[("a", 0), ("p", 4)], circling], explain=True).explanation[0]
    assert (lost.cost, lost.unpunished_cost) == (None, 1)
