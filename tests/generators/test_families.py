import json
from hashlib import sha256

import pytest

from tngasp import InputError, LimitError, dumps, loads
from tngasp.generators import generate
from tngasp.generators.families import FAMILIES, RANGES

# People cite games by their seed, so these must never change.
PINNED = {
    "random": "60f71716a374",
    "layered": "60f2305c4e16",
    "grid": "dba71cfa37fd",
    "timetable": "9ebb0e3d6408",
    "pigou": "98ce8b884707",
    "braess": "e721d79a1eef",
    "bottleneck": "31bf7ea0fc79",
}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_seed_gives_the_same_game_in_every_release(family):
    games = [generate(family, seed=seed, players=5) for seed in range(5)]
    facts = [
        [
            {name: [weight(load) for load in range(1, 6)] for name, weight in game.weights.items()},
            [(tail, head, guard.spans) for tail, head, guard in game.edges],
            game.trips,
            game.on_arrival,
            *([trip.due, trip.early, trip.late] for trip in game.players if trip.due),
        ]
        for game in games
    ]
    assert sha256(json.dumps(facts).encode()).hexdigest()[:12] == PINNED[family]


@pytest.mark.parametrize("family", FAMILIES)
def test_seeds_differ_also_by_sign(family):
    def weights(seeds):
        return [dict(generate(family, seed=seed).weights) for seed in seeds]

    assert weights([1, 2, 3]) != weights([4, 5, 6])
    assert weights([1, 2, 3]) != weights([-1, -2, -3])


@pytest.mark.parametrize("family", FAMILIES)
def test_every_player_can_arrive_down_to_the_smallest_sizes(family):
    sizes = [key for key in FAMILIES[family].defaults if key != "on_arrival"]
    for seed in range(40):
        options = {key: RANGES[key][0] + seed // (k + 1) % 4 for k, key in enumerate(sizes)}
        game = generate(family, seed=seed, **options)
        assert game.size == options["players"]
        assert all(source != target and target in game.earliest(source) for source, target in game.trips)
        assert loads(dumps(game)) == game


@pytest.mark.parametrize("family", FAMILIES)
def test_more_players_join_the_same_network_and_trips(family):
    fixed = {"crowd": 4} if "crowd" in FAMILIES[family].defaults else {}
    for seed in range(5):
        few = generate(family, seed=seed, players=2, on_arrival="stay", **fixed)
        many = generate(family, seed=seed, players=7, on_arrival="leave", **fixed)
        assert (few.vertices, few.edges, few.trips) == (many.vertices, many.edges, many.trips[:2])
        assert (few.on_arrival, many.on_arrival) == ("stay", "leave")


@pytest.mark.parametrize(
    ("family", "options", "vertices"),
    [("random", {"vertices": 9}, 9), ("layered", {"width": 4, "depth": 5}, 22), ("grid", {"side": 4}, 16)],
)
def test_sizes(family, options, vertices):
    assert len(generate(family, **options).vertices) == vertices


def test_a_light_lets_a_row_and_a_column_in_by_turns():
    game = generate("grid", side=5)
    pairs = [
        (game.exits[f"r{r}c{c - 1}"][f"r{r}c{c}"], game.exits[f"r{r - 1}c{c}"][f"r{r}c{c}"])
        for r in range(2, 6)
        for c in range(2, 6)
    ]
    lit = [(row, column) for row, column in pairs if row.settled]
    assert lit
    assert all((date in row) != (date in column) for row, column in lit for date in range(1, 12))
    assert all(99 in row and 99 in column for row, column in lit)


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("gird", {}, 'Did you mean "grid"'),
        ("figure1", {}, 'Did you mean "figure-1"'),
        ("../instances/figure-1", {}, "is not a family"),
        ("grid", {"width": 3}, "grid has no --width. Its options are --players, --side"),
        ("grid", {"side": 1}, "--side is 1. It must be at least 2"),
        ("grid", {"players": "two"}, '--players: "two" is not a whole number'),
        ("grid", {"on_arrival": "go"}, 'It must be "stay" or "leave"'),
        ("figure-1", {"players": 3}, "one fixed game, so it takes no --players"),
    ],
)
def test_bad_options(family, options, message):
    with pytest.raises(InputError, match=message):
        generate(family, **options)


@pytest.mark.parametrize(("family", "options"), [("grid", {"side": 10**6}), ("pigou", {"players": 50, "degree": 9})])
def test_a_game_past_the_limits_is_refused(family, options):
    with pytest.raises(LimitError, match="over the limit"):
        generate(family, **options)
