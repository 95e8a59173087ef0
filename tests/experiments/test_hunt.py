import pytest

from tests.backward_induction import Graph
from tests.small_games import truth_of
from tngasp import InputError, Interrupted
from tngasp.experiments import variants
from tngasp.experiments.hunt import hunt
from tngasp.generators import generate
from tngasp.generators.dice import Dice
from tngasp.generators.families import FAMILIES
from tngasp.queries import nash, price


def gap(game):
    return nash(game, goal="best", blind=True).outcome.welfare - nash(game, goal="best").outcome.welfare


def enough(note):
    """Ends a hunt at its first find."""
    raise KeyboardInterrupt


def test_a_hunt_climbs_to_an_equilibrium_better_than_every_blind_one():
    with pytest.raises(Interrupted) as interruption:
        hunt("layered", "blind-gap", players=2, seed=1, time_limit=600, tell=enough)
    find = interruption.value.result
    assert find.value == gap(find.game) > 0


def test_a_hunt_climbs_to_an_empty_threat():
    with pytest.raises(Interrupted) as interruption:
        hunt("layered", "perfect-gap", players=2, seed=1, time_limit=600, tell=enough)
    find = interruption.value.result
    graph = Graph(truth := truth_of(find.game))
    assert find.value == min(map(sum, graph.profiles(graph.root))) - min(map(sum, truth.profiles())) > 0


def test_a_hunt_ends_at_a_game_with_no_perfect_equilibrium():
    find = hunt("layered", "no-perfect", players=2, seed=2, games=5000, time_limit=600)
    graph = Graph(truth_of(find.game))
    assert (find.summary, graph.profiles(graph.root)) == ("no perfect equilibrium", set())
    assert find.tried < 5000


def test_the_game_that_a_hunt_reports_has_its_price_and_no_spare_edge():
    find = hunt("layered", "anarchy", players=2, width=3, depth=1, games=8, time_limit=600)
    assert len(find.game.vertices) < len(generate("layered", width=3, depth=1).vertices)
    assert find.value == price(find.game, "anarchy").price > 1
    for edge in find.game.edges:
        smaller = find.game.replace(edges=[other for other in find.game.edges if other != edge])
        assert "tgt" not in smaller.earliest("src") or price(smaller, "anarchy").price < find.value


def test_a_hunt_for_stability_compares_the_best_equilibrium():
    with pytest.raises(Interrupted) as interruption:
        hunt("braess", "stability", players=2, time_limit=600, tell=enough)
    find = interruption.value.result
    assert find.value == price(find.game, "stability").price > 1


def test_a_hunt_gives_up_games_that_it_cannot_prove():
    find = hunt("grid", "anarchy", side=9, players=40, time_limit=0.5)
    assert (find.game, find.value) == (None, None)
    assert "among the 0 examined" in find.summary


@pytest.mark.parametrize("family", FAMILIES)
def test_mutations_keep_the_trips_and_stay_under_the_ceiling(family):
    start = game = generate(family, players=3)
    ceiling, dice = max(weight(3) for weight in game.weights.values()), Dice(0, family)
    for _ in range(100):
        game = variants.mutated(game, dice, ceiling, rewire=False)
        assert max(weight(3) for weight in game.weights.values()) <= ceiling
    assert game.weights != start.weights and game.edges != start.edges
    assert (game.players, [edge[:2] for edge in game.edges]) == (start.players, [edge[:2] for edge in start.edges])


@pytest.mark.parametrize(
    ("family", "goal", "settings", "message"),
    [
        ("grid", "anarchie", {}, 'Did you mean "anarchy"'),
        ("figure-1", "anarchy", {}, "one fixed game"),
        ("grid", "anarchy", {"players": 1}, "at least 2"),
        ("grid", "anarchy", {"time_limit": -1}, "must be over 0"),
        ("grid", "anarchy", {"games": 0}, "at least 1"),
    ],
)
def test_bad_hunts(family, goal, settings, message):
    with pytest.raises(InputError, match=message):
        hunt(family, goal, **settings)
