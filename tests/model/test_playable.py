import random
from collections import Counter

import pytest

from tests.small_games import draw_wider, game_of, seeds
from tngasp import Edge, Game, InputError, Trip
from tngasp.model.guard import Guard


def test_a_game_is_refused_exactly_when_someone_is_stuck_or_can_linger():
    found = Counter()
    for seed in seeds(600):
        truth = draw_wider(random.Random(seed), 2)
        stuck = [i + 1 for i in truth.players if not truth.hopeful(i, truth.start[i], 0)]
        if stuck or not truth.playable():
            lingering = "".join(str(i + 1) for i in truth.players if truth.lingers(i))
            message = f"player {stuck[0]} cannot reach" if stuck else f"player [{lingering}] could go round"
            with pytest.raises(InputError, match=message):
                game_of(truth).require_reachable()
        else:
            game_of(truth).require_reachable()
        found[bool(stuck), truth.playable()] += 1
    assert len(found) == 3


def test_being_early_in_a_junction_can_hurt():
    edges = [Edge("s", "j", duration=1), Edge("j", "ditch"), Edge("j", "t", "[4]")]
    Game(None, edges, [Trip("s", "t", start=2)]).require_reachable()
    with pytest.raises(InputError, match="cannot wait in a junction while an edge is open"):
        Game(None, edges, [Trip("s", "t", start=1)]).require_reachable()


def test_the_message_names_the_free_cycle():
    edges = [Edge("s", "a", weight=1), ("a", "b"), ("b", "a"), Edge("b", "t", weight=1)]
    with pytest.raises(InputError, match='player 3 could go round "a" -> "b" -> "a" for ever at no cost'):
        Game(None, edges, [Trip("s", "t", 2, due=9, late=1), Trip("s", "t")]).require_reachable()


def test_a_late_guard_does_not_cost_a_look_at_every_date(monkeypatch):
    edges = [Edge("s", "j", duration=3), Edge("j", "ditch"), Edge("j", "t", "[900000]")]
    game = Game({"s": 1, "j": {"wait": False}, "ditch": 1, "t": 1}, edges, [("s", "t")])
    calls, first_from = [], Guard.first_from
    monkeypatch.setattr(Guard, "first_from", lambda guard, date: calls.append(date) or first_from(guard, date))
    game.require_reachable()
    assert 0 < len(calls) < 20


@pytest.mark.parametrize("roads", [False, True])
def test_ten_times_the_starts_on_ten_times_the_network_is_not_a_hundred_times_the_work(roads, monkeypatch):
    def lookups(size):
        rng = random.Random(7)
        ends = (sorted((rng.randrange(size), rng.randrange(size))) for _ in range(size))
        trips = [Trip(source, target, start=rng.randrange(3)) for source, target in ends]
        chain = [Edge(k, k + 1, duration=2) if roads else (k, k + 1, f"[{k // 2},{k + 5}]") for k in range(size - 1)]
        game = Game(None if roads else dict.fromkeys(range(size), 1), [*chain, Edge(1, 0, 9, weight=1)], trips)
        calls.clear()
        game.require_reachable()
        return len(calls)

    calls, first_from = [], Guard.first_from
    monkeypatch.setattr(Guard, "first_from", lambda guard, date: calls.append(date) or first_from(guard, date))
    assert lookups(2000) < 20 * lookups(200)
