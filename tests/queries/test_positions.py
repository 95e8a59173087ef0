import random
from math import inf

import pytest

import tngasp
from tests.exhaustive import Before
from tests.small_games import seeds, small_game, wider_game
from tngasp.bundled import INSTANCES


@pytest.mark.parametrize("draw", [small_game, wider_game])
@pytest.mark.parametrize("seed", seeds(40))
def test_lowval_at_any_position_and_date_is_that_of_the_definition(draw, seed):
    (truth, game), dice, seen = draw(seed), random.Random(seed), []
    for _ in range(4):
        at, date = dice.choices(list(game.vertices), k=game.size), dice.randint(0, truth.steady + 1)
        position = [Before(k.source, k.start) if k.start > date else v for k, v in zip(truth.kinds, at)]
        player = dice.choice(truth.players)
        value = truth.lowval(player, position, date)
        result = tngasp.lowval(game, player + 1, at, date, progress=lambda so_far, _: seen.append(so_far.bounds))
        assert (result.proved, result.value) == (True, None if value == inf else value)
        while seen:
            bounds = seen.pop()
            assert (bounds.lower or 0) <= value <= (inf if bounds.upper is None else bounds.upper)


def test_a_date_inside_a_long_wait_counts_only_what_is_left():
    trip = {"source": "a", "target": "z", "count": 2, "due": 40, "late": "1/2"}
    game = tngasp.Game({"a": "x", "z": 1}, [("a", "z", 100)], [trip], tolls={("a", 10): 7, ("a", 70): 9})
    assert [tngasp.lowval(game, 1, date=date).value for date in (0, 11, 60, 99)] == [246, 217, 109, 2.5]


def test_a_deviation_names_its_edge():
    game = tngasp.load(INSTANCES / "pigou.toml")
    result = tngasp.check(game, [[("s", 0), ("t", 1, "wide")]] * game.size)
    assert vars(result.deviation) == {
        **{"player": 1, "date": 1, "at": "s", "to": "t", "edge": "narrow"},
        **{"cost": 1, "deviation_cost": game.edges[1].weight(1)},
    }


def test_a_cost_that_the_engine_would_cut_off_is_refused():
    edges = [("a", "b"), ("a", "c"), ("b", "z"), ("c", "z")]
    game = tngasp.Game({"a": 1, "b": 10**15, "c": 10**14, "z": 1}, edges, [("a", "z")])
    with pytest.raises(tngasp.LimitError, match="too large"):
        tngasp.check(game, [[("a", 0), ("b", 1), ("z", 2)]])
