"""Both bounds on LowVal, and the exact value, at random states against the exhaustive solver."""

import random
from collections import Counter
from math import inf

import pytest

import tngasp
import tngasp.tuning
from tests.exhaustive import Before, On
from tests.small_games import seeds, small_game, wider_game
from tngasp.limits import NEVER
from tngasp.oracle.lowval import LowVal, State
from tngasp.unfolded.network import NONE, Network

EVERY = pytest.mark.parametrize("draw", [small_game, wider_game])


def random_states(truth, network, dice, count):
    """States that can follow from the start, each with its true LowVal in the engine's units."""

    def place_of(kind, place):
        if type(place) is On:
            return network.steps[network.entries[place.edge] + truth.edges[place.edge].duration - place.left - 1].head
        return kind.origin if type(place) is Before else network.index[place]

    for _ in range(count):
        position, date, player = truth.start, dice.randint(0, truth.steady + 2), dice.choice(truth.players)
        for earlier in range(date):
            position = dice.choice(list(truth.successors(position, earlier)))
        places = [place_of(kind, place) for kind, place in zip(network.kind_of, position)]
        others = Counter(network.code(network.kind_of[p].mover, places[p]) for p in truth.players if p != player)
        others.pop(NONE, None)
        value = truth.lowval(player, position, date)
        state = State(network.kind_of[player].errand, places[player], date, tuple(sorted(others.items())))
        yield state, NEVER if value == inf else network.units(value)


def unfolded(draw, seed):
    truth, game = draw(seed)
    assert len(truth.edges) == len(game.edges) or not truth.roads
    return truth, Network(game, every_date=True)


@EVERY
@pytest.mark.parametrize("seed", seeds(40))
def test_the_bounds_hold_in_every_round_and_minimax_is_exact(draw, seed):
    truth, network = unfolded(draw, seed)
    oracle, dice = LowVal(network), random.Random(seed)
    for oracle.effort in range(3):
        for state, value in random_states(truth, network, dice, 6):
            low, high = oracle.quick_bounds(state)
            assert low <= value <= high
            if value < NEVER:
                assert low <= oracle.by_policy(state, value + 5) <= value
                budget = max(0, value + dice.randint(-3, 2))
                found = oracle.by_minimax(state, budget, NEVER)
                assert value <= found <= budget or budget < found <= value
                assert oracle.narrow(state, low, high, NEVER) == (value, value)


def cheapest_way_through(network, state, labels):
    """What the deviator pays against a punishment, which must use only members that are there."""
    solo, queue, seen, least = (
        network.solo(state.errand),
        [(0, state.place, 0, Counter(dict(state.members)))],
        {},
        NEVER,
    )
    while queue:
        paid, place, number, members = queue.pop()
        stage, moves, links = labels[number]
        needed, after, loads = Counter(), Counter(), Counter()
        for code, step, count in moves:
            mover, tail = divmod(code, network.places)
            assert step in network.open(network.movers[mover].layout, tail, stage)
            needed[code] += count
            after[network.code(mover, network.steps[step].head)] += count
            loads[network.steps[step].resource] += count
        assert needed <= members
        if seen.get(number, NEVER) > paid:
            seen[number] = paid
            for step in network.open(solo.layout, place, stage):
                _, resource, head, _ = network.steps[step]
                then = paid + network.board.charge(state.errand, step, stage, 1 + loads[resource])
                if step in links:
                    queue.append((then, head, links[step], after))
                else:
                    least = min(least, then + solo.at(head, stage + 1))
    return least


@EVERY
@pytest.mark.parametrize("seed", seeds(25))
def test_the_open_loop_and_the_wide_policy_make_the_deviator_pay_what_they_claim(draw, seed, monkeypatch):
    truth, network = unfolded(draw, seed)
    oracle = LowVal(network)
    oracle.effort = tngasp.tuning.WIDE_POLICY_EFFORT
    monkeypatch.setattr(tngasp.tuning, "POLICY_WIDTHS", ())
    monkeypatch.setattr(LowVal, "by_minimax", lambda *_: None)
    for state, value in random_states(truth, network, random.Random(seed), 10):
        if value < NEVER:
            for claimed in (oracle.by_policy(state, value + 5), oracle.by_wide_policy(state)):
                assert claimed <= value and oracle.is_known(state, claimed) and not oracle.is_known(state, value + 1)
                if labels := oracle.punishment(state, claimed, 0):
                    assert claimed <= cheapest_way_through(network, state, labels) <= value
                else:
                    assert (labels, claimed) == ([], oracle.quick_bounds(state)[0])


@EVERY
@pytest.mark.parametrize("policies", [True, False])
@pytest.mark.parametrize("seed", seeds(25))
def test_a_punishment_makes_the_deviator_pay_its_lowval(draw, seed, policies, monkeypatch):
    truth, network = unfolded(draw, seed)
    oracle = LowVal(network)
    if not policies:
        monkeypatch.setattr(LowVal, "_bounded_punishment", lambda *_: None)
    for state, value in random_states(truth, network, random.Random(seed), 10):
        if value < NEVER:
            labels = oracle.punishment(state, value, NEVER)
            assert (cheapest_way_through(network, state, labels) if labels else oracle.quick_bounds(state)[0]) == value
            assert oracle.punishment(state, value + 1, NEVER) is None


@pytest.mark.parametrize("seed", seeds(20))
def test_long_waits_that_go_round_in_circles(seed):
    """Steep weights beside cheap places to wait take minimax deep enough to assume its answers."""
    from tests.small_games import truth_of

    dice, names = random.Random(seed), "abcde"
    while True:
        edges = [(u, v) for u in names for v in names if u != v and dice.random() < 0.4]
        weights = {v: dice.choice([[1], [1], [1, 2, 2], [1, 90, 200], [2, 150, 150]]) for v in names}
        game = tngasp.Game(
            weights, edges, [(dice.choice(names[:-1]), "e") for _ in range(3)], dice.choice(["stay", "leave"])
        )
        if (truth := truth_of(game)).playable():
            break
    network = Network(game, every_date=True)
    oracle = LowVal(network)
    for state, value in random_states(truth, network, dice, 6):
        for budget in (value + 7, value - 30, value, value - 1) if value < NEVER else ():
            found = oracle.by_minimax(state, budget, NEVER)
            assert value <= found <= budget or budget < found <= value


def test_the_linear_bounds_of_a_round_do_not_depend_on_what_was_asked_before():
    network = Network(tngasp.generate("layered", seed=1, players=30))
    fresh, used = LowVal(network), LowVal(network)
    state = fresh.start(0)
    for used.effort in range(3):
        used.narrow(state, *used.quick_bounds(state), 100_000)
        used.by_policy(state, used.quick_bounds(state)[1])
    fresh.effort = used.effort
    assert fresh.quick_bounds(state) == used.quick_bounds(state)
    assert (
        fresh.by_policy(state, fresh.quick_bounds(state)[1])
        == used.by_policy(state, used.quick_bounds(state)[1])
        > fresh.quick_bounds(state)[0]
    )
