import random

import pytest

from tests.exhaustive import spot
from tests.small_games import seeds, wider_game
from tngasp.bundled import INSTANCES
from tngasp.errors import InputError
from tngasp.files.games import load
from tngasp.model.game import Edge, Game, Trip
from tngasp.model.validation import validate


def warnings(edges, players=(("s", "t"),), on_arrival="stay"):
    edges = [("s", "t"), *edges]
    game = Game({vertex: 1 for edge in edges for vertex in edge[:2]}, edges, players, on_arrival)
    return [slip.message for slip in validate(game).warnings]


def test_the_summary_of_figure_1():
    assert validate(load(INSTANCES / "figure-1.toml")).to_json() == {
        "status": "proved",
        "notes": [],
        "name": "Figure 1",
        "on_arrival": "stay",
        "players": 2,
        "trips": 1,
        "vertices": 8,
        "edges": 18,
        "settled": 5,
        "warnings": [
            {
                "kind": "trap",
                "vertices": ["sink"],
                "message": '"sink" is a trap: a player who enters it can reach no target',
            }
        ],
    }


def test_a_timetable_is_no_slip():
    assert validate(load(INSTANCES / "figure-2.toml")).warnings == ()


def test_an_unreachable_target_is_an_error():
    with pytest.raises(InputError, match="player 1 cannot reach its target"):
        warnings([], players=[("t", "s")])


def test_an_edge_that_closes_too_early():
    assert warnings([("s", "a", 3), ("a", "t"), ("a", "s", "[1,3]")]) == [
        'the edge from "a" to "s" can never be taken: its last date is 3, and no move along it can end before 4'
    ]


@pytest.mark.parametrize(("guard", "cause"), [("{}", "its guard holds no date"), (0, "no move ends at date 0")])
def test_an_edge_that_is_never_open(guard, cause):
    (message,) = warnings([("t", "s", guard)])
    assert message.endswith(cause)


def test_beyond_the_common_target_is_reachable_only_if_players_stay():
    assert warnings([("t", "a")]) == []
    assert warnings([("t", "a")], on_arrival="leave") == [
        'nobody can reach the vertex "a"',
        'the edge from "t" to "a" can never be taken: every player leaves the game in "t"',
    ]


def test_a_vertex_that_can_be_entered_after_its_exits_have_closed():
    assert warnings([("s", "a", "[1] [7]"), ("a", "t", "[2,4]")]) == [
        '"a" is a trap after date 3: a player who enters it at date 7 can reach no target'
    ]


def test_the_smaller_slips():
    assert warnings([("s", "s", 1), ("s", "T "), ("T ", "t")], players=[("s", "t"), ("t", "t")]) == [
        'the guard of the loop on "s" has no effect: waiting is always allowed',
        'players entry 2 starts in its target "t", and so pays nothing',
        '"t" and "T " are two vertices whose names look alike',
    ]


@pytest.mark.parametrize("on_arrival", ["stay", "leave"])
def test_the_warnings_are_those_of_stepping_through_the_dates(on_arrival):
    def steps(game, vertex, start, stop_at):
        here, found = {vertex}, set()
        for date in range(start, start + 14):
            found |= {(tail, head, date + 1) for tail in here - stop_at for head in game.moves(tail, date)}
            here |= {head for _, head, _ in found}
        return here, {(tail, head, date) for tail, head, date in found if tail != head}

    rng = random.Random(9)
    guards = [None, 0, 1, 2, 3, "[1,3]", "[2] [5]", "[4,inf)"]
    for _ in range(100):
        edges = [("s", "t", 2), *((*rng.sample("stabc", 2), rng.choice(guards)) for _ in range(8))]
        game = Game(dict.fromkeys("stabc", 1), edges, [("s", "t")], on_arrival)
        reached, taken = steps(game, "s", 0, {"t"} if on_arrival == "leave" else set())
        entered = {move[1:] for move in steps(game, "s", 0, {"t"})[1]}
        assert {(slip.kind, *slip.vertices) for slip in validate(game).warnings} == {
            *(("unreachable_vertex", vertex) for vertex in set(game.vertices) - reached),
            *(("unusable_edge", *ends) for ends in {edge[:2] for edge in edges} - {move[:2] for move in taken}),
            *(("trap", vertex) for vertex, date in entered if "t" not in steps(game, vertex, date, set())[0]),
        }


def test_a_misspelt_class_and_a_rounded_decimal():
    edges = [Edge("s", "t", weight=0.3333333, name="street"), Edge("s", "t", weight=1, name="lane", only="buss")]
    lane, decimal = validate(Game(None, edges, [Trip("s", "t", class_="bus")])).warnings
    assert lane.message.endswith('no player has a class that it is open to. Did you mean "bus"?')
    assert 'the weight "0.3333333" of the edge "street"' in decimal.message


@pytest.mark.parametrize("seed", seeds(80))
def test_the_warnings_on_a_wider_game_are_true(seed):
    truth, game = wider_game(seed)
    visits, taken = set(), set()
    for player, kind in enumerate(truth.kinds):
        places = {truth.start[player]}
        for date in range(truth.steady + 20):
            visits |= {(player, place, date) for place in places}
            taken |= {
                k
                for k, edge in enumerate(game.edges)
                if edge.tail in places and edge.admits(kind.class_) and date + 1 in edge.guard
                if not (truth.leave and edge.tail == kind.target)
            }
            places = {spot(step) for place in places for step in truth.steps(player, place, date)}
    unused = [edge[:2] for k, edge in enumerate(game.edges) if k not in taken and (edge.weight or edge[0] != edge[1])]
    unseen = [(vertex,) for vertex in set(game.vertices) - {place for _, place, _ in visits}]
    slips = validate(game).warnings
    for kind, expected in (("unusable_edge", unused), ("unreachable_vertex", unseen)):
        found = [slip.vertices for slip in slips if slip.kind == kind]
        exact = len(set(truth.targets)) == 1 or not (truth.leave or truth.junctions)
        assert sorted(found) == sorted(expected) if exact else set(found) <= set(expected)
    unarrived = [(i, *node) for i in truth.players for node in truth._nodes(i, truth.start[i], 0)]
    for slip in slips:
        if slip.kind == "trap" and "after date" not in slip.message:
            assert not any(truth.hopeful(*visit) for visit in unarrived if visit[1] == slip.vertices[0])
