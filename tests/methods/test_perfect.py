"""Every query about subgame-perfect equilibria, compared with backward induction from the definition."""

import random
from itertools import islice
from math import inf
from pathlib import Path

import pytest

import tngasp
from tests.backward_induction import Graph
from tests.exhaustive import spot
from tests.small_games import play_of, routes_of, seeds, truth_of
from tests.tense_games import finite_game, tense_game
from tngasp import Edge, Game, Trip, limits
from tngasp.model.play import outcome_of

INSTANCES = Path(__file__).parents[2] / "instances"


def renamed(game, profiles):
    return sorted({tuple(sorted(zip(map(repr, game.kinds), costs))) for costs in profiles})


def is_void(truth, game, subgame):
    """Whether a subgame is where its routes lead, and has no equilibrium."""
    play = play_of(truth, outcome_of(game, [(1, route) for route in subgame.routes]))
    while len(play) <= subgame.date:
        play += (truth.idle(play[-1], len(play) - 1),)
    position = tuple(map(spot, play[subgame.date]))
    arrived = {i for i in truth.players if any(spot(each[i]) == truth.targets[i] for each in play[: subgame.date + 1])}
    hopeful = [i + 1 for i in truth.players if i not in arrived and truth.hopeful(i, position[i], subgame.date)]
    graph = Graph(truth, (subgame.date, position, arrived))
    return list(subgame.travelling) == hopeful and not graph.profiles(graph.root)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seed", seeds(60))
def test_all_profiles(seed, plain):
    tree, game = tense_game(seed)
    result, profiles = tngasp.nash(game, "all", perfect=True, plain=plain), tree.profiles(tree.root)
    assert result.proved
    assert renamed(game, (outcome.costs for outcome in result.outcomes)) == renamed(game, profiles)
    assert len(result.outcomes) == len(renamed(game, profiles))
    assert all(tree.is_perfect(play_of(tree.truth, outcome)) for outcome in result.outcomes)
    assert result.subgame is None if profiles else is_void(tree.truth, game, result.subgame)


@pytest.mark.parametrize("seed", seeds(10))
def test_lowering_the_threats_is_backward_induction(seed):
    tree, _ = finite_game(seed)
    assert Graph(tree.truth).profiles(tree.root) == tree.profiles(tree.root)


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("seed", seeds(30))
def test_solve_and_its_bounds_on_the_way(seed, plain):
    (tree, game), seen = tense_game(seed), []
    welfares = sorted(map(sum, tree.profiles(tree.root)))
    result = tngasp.solve(game, perfect=True, plain=plain, progress=lambda so_far, _: seen.append(so_far))
    assert result.proved
    assert result.optimum.welfare == tree.truth.optimum()
    for key, values in (("best_nash", welfares[:1]), ("worst_nash", welfares[-1:])):
        assert [each.welfare for each in [getattr(result, key)] if each] == values
        assert all(tree.is_perfect(play_of(tree.truth, o)) for o in {getattr(each, key) for each in seen} if o)
        for bounds in (getattr(each.bounds, key) for each in seen):
            assert all((bounds.lower or 0) <= v <= (inf if bounds.upper is None else bounds.upper) for v in values)


@pytest.mark.parametrize("how", ["where", "plain", "rules", "backward-induction"])
@pytest.mark.parametrize("seed", seeds(24))
def test_a_bound_on_one_player(seed, how, tmp_path):
    (tree, game), dice = tense_game(2 * seed), random.Random(seed)
    player, profiles = dice.randrange(game.size), tree.profiles(tree.root)
    most = dice.choice(sorted(profile[player] for profile in profiles) or [9]) - (dice.random() < 0.3)
    (rules := tmp_path / "most.lp").write_text(f":- cost({player + 1},C), C > {most}.")
    options = {"rules": rules} if how == "rules" else {"where": f"c{player + 1} <= {most}", "plain": how == "plain"}
    if how == "backward-induction":
        options["methods"] = how
    welfares = [sum(profile) for profile in profiles if profile[player] <= most]
    for goal, pick in (("best", min), ("worst", max)):
        result = tngasp.nash(game, goal, perfect=True, **options)
        assert result.proved
        assert (result.outcome and result.outcome.welfare) == pick(welfares, default=None)
        assert not result.outcome or result.outcome.costs[player] <= most


@pytest.mark.parametrize("seed", seeds(50))
def test_check_and_its_explanation(seed):
    tree, game = tense_game(seed)
    truth = tree.truth
    best = play_of(truth, tngasp.optimum(game).outcome)
    for play in [*islice(truth.equilibria(), 6), best]:
        result = tngasp.check(game, routes_of(play), explain=True, perfect=True)
        assert (result.status, result.nash, result.perfect) == ("proved", truth.is_nash(play), tree.is_perfect(play))
        assert bool(result.empty_threat or result.subgame) == (result.nash and not result.perfect)
        assert not result.empty_threat or result.empty_threat.credible_cost < result.empty_threat.cost
        for threat in result.threats:
            assert threat.punished.costs[threat.player - 1] == threat.credible_cost <= threat.hardest_cost
            assert threat.cost <= threat.hardest_cost


@pytest.mark.parametrize("seed", seeds(50))
def test_the_worst_credible_punishment_anywhere(seed):
    (tree, game), dice = tense_game(seed), random.Random(seed)
    truth, date, player = tree.truth, dice.randrange(4), dice.randrange(game.size)
    at = [dice.choice([kind.source, *truth.weights]) for kind in truth.kinds]
    position = [truth.start[i] if kind.start > date else at[i] for i, kind in enumerate(truth.kinds)]
    graph = Graph(truth, (date, position, ()))
    result, profiles = tngasp.lowval(game, player + 1, at, date, perfect=True), graph.profiles(graph.root)
    assert result.proved
    assert bool(result.subgame) == (not profiles)
    assert (inf if result.value is None else result.value) == max((each[player] for each in profiles), default=inf)


@pytest.mark.parametrize(("name", "welfare"), [("figure-1", 50), ("figure-2", 40)])
def test_the_papers_games_have_one_perfect_welfare(name, welfare):
    result = tngasp.solve(tngasp.generate(name), perfect=True)
    assert (result.status, result.best_nash.welfare, result.worst_nash.welfare) == ("proved", welfare, welfare)


def trap(date, **more):
    """The bundled game with no equilibrium, behind a door that opens at a date and that nobody needs."""
    game = tngasp.load(INSTANCES / "no-perfect-equilibrium.toml")
    edges = [Edge(e.tail, e.head, f"[{e.guard.spans[0][0] + date}]") for e in game.edges]
    source, target = game.trips[0]
    edges += [Edge("gate", source, f"[{date}]"), Edge("gate", target, "[1]")]
    players = [Trip("gate", target, count=2)]
    return game.replace(vertices={**game.vertices, "gate": 1}, edges=edges, players=players, **more)


@pytest.mark.parametrize("date", [1, 5000])
def test_a_far_subgame_with_no_equilibrium_leaves_none_at_all(date):
    game, seen = trap(date), []
    assert tngasp.nash(game).outcome.welfare == 2
    result = tngasp.solve(game, perfect=True, progress=lambda so_far, _: seen.append(so_far))
    assert (result.status, result.subgame.date, result.subgame.travelling) == ("proved", date, (1, 2))
    assert not any(each.best_nash or each.worst_nash or each.price_of_anarchy for each in [*seen, result])
    checked = tngasp.check(game, result.optimum, perfect=True)
    assert (checked.nash, checked.perfect, checked.subgame) == (True, False, result.subgame)
    assert tngasp.price(game, "anarchy", at_most=9, perfect=True).holds is False


@pytest.mark.parametrize(("second", "exists"), [("p", False), ("q", True)])
def test_a_state_that_play_cannot_reach_does_not_count(second, exists):
    """Nobody may wait on the roundabout, so players on opposite sides of it never enter the trap together."""
    game = tngasp.load(INSTANCES / "no-perfect-equilibrium.toml")
    source, target = game.trips[0]
    vertices = {name: {"weight": weight, "wait": False} for name, weight in {**game.vertices, "p": 1, "q": 1}.items()}
    edges = [Edge(*ends) for ends in [*((e.tail, e.head) for e in game.edges), ("p", "q"), ("q", "p"), ("p", source)]]
    game = Game(vertices, edges, [Trip("p", target), Trip(second, target)], on_arrival="leave")
    graph, result = Graph(truth_of(game)), tngasp.nash(game, "all", perfect=True)
    assert (result.status, bool(result.outcomes), bool(graph.profiles(graph.root))) == ("proved", exists, exists)
    assert renamed(game, (each.costs for each in result.outcomes)) == renamed(game, graph.profiles(graph.root))
    assert exists or is_void(graph.truth, game, result.subgame)


def test_too_many_states_give_true_bounds_and_no_outcome():
    game = tngasp.generate("grid", side=6, players=12)
    result = tngasp.solve(game, perfect=True)
    assert (result.status, result.best_nash, result.worst_nash) == ("unknown", None, None)
    assert "too many states" in " ".join(result.notes)
    assert 0 < result.bounds.best_nash.lower <= result.bounds.worst_nash.upper


def test_too_many_equilibria_stop_the_search(monkeypatch):
    game = tngasp.generate("grid", side=3, players=3, on_arrival="stay")
    monkeypatch.setattr("tngasp.oracle.credible.seating.Seating._require", lambda *_: None)
    monkeypatch.setattr(limits, "SUBGAME_CELLS", 20_000)
    result = tngasp.nash(game, perfect=True)
    assert (result.status, result.outcome) == ("unknown", None)
    assert "too many equilibria" in " ".join(result.notes)


def test_costs_that_the_hot_loops_would_cut_off_are_not_compared():
    edges = [Edge("s", "t"), Edge("s", "dear"), Edge("dear", "t")]
    result = tngasp.nash(Game({"s": 1, "dear": [1, 10**15], "t": 1}, edges, [Trip("s", "t", count=2)]), perfect=True)
    assert (result.status, result.outcome) == ("unknown", None)
    assert "too large" in result.notes[-1]


def test_blind_is_refused():
    with pytest.raises(tngasp.InputError, match="perfect and blind exclude each other"):
        tngasp.nash(tngasp.generate("figure-1"), blind=True, perfect=True)


def test_design_mends_a_game_with_no_equilibrium():
    game, rules = tngasp.load(INSTANCES / "no-perfect-equilibrium.toml"), INSTANCES / "rules" / "close-one-edge.lp"
    variants = (truth_of(game.replace(edges=[e for e in game.edges if e != shut])) for shut in game.edges)
    graphs = [Graph(truth) for truth in variants if truth.playable()]
    least = min(max(map(sum, graph.profiles(graph.root)), default=inf) for graph in graphs)
    result = tngasp.design(game, rules=rules, perfect=True)
    assert (result.status, result.baseline, result.value, len(result.changes)) == ("proved", None, least, 1)
