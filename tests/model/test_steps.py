"""Steps, routes and costs of the wider model, against the exhaustive solver."""

import random
from collections import Counter
from itertools import islice

import pytest

from tests.exhaustive import Before, On, spot
from tests.small_games import play_of, routes_of, seeds, wider_game
from tngasp.errors import InputError
from tngasp.model.play import outcome_of
from tngasp.model.routes import route_from, route_steps
from tngasp.model.steps import BEFORE, GONE, Inside, origin, step_cost, steps


def random_play(truth, dice):
    play = (truth.start,)
    for date in range(dice.randint(0, truth.steady + 6)):
        options = list(truth.successors(play[-1], date))
        hopeful = [at for at in options if all(truth.hopeful(i, at[i], date + 1) for i in truth.players)]
        play += (dice.choice(hopeful if hopeful and dice.random() < 0.9 else options),)
    return play


def place_of(game, place):
    place = spot(place)
    if type(place) is On:
        return Inside(place.edge, game.edges[place.edge].duration - place.left)
    return BEFORE if type(place) is Before else place


@pytest.mark.parametrize("seed", seeds(80))
def test_a_play_costs_what_its_ticks_cost(seed):
    truth, game = wider_game(seed)
    dice = random.Random(seed)
    for _ in range(10):
        play = random_play(truth, dice)
        outcome = outcome_of(game, [(1, route) for route in routes_of(play)])
        assert truth.costs(play_of(truth, outcome)) == truth.costs(truth.completed(play))
        assert all(type(cost) is int for cost in (*outcome.costs, outcome.welfare) if cost and cost.denominator == 1)
        assert outcome_of(game, [(1, route) for route in outcome.routes]) == outcome

        walks = [list(islice(route_steps(game, *each), 60)) for each in zip(game.kinds, outcome.routes)]
        load = Counter((step.resource, date) for walk in walks for date, step in enumerate(walk))
        for kind, walk, cost, route in zip(game.kinds, walks, outcome.costs, outcome.routes):
            places = [origin(kind), *(step.place for step in walk)]
            paying = list(enumerate(walk[: places.index(kind.target)])) if kind.target in places else None
            fees = (step_cost(game, kind, step, load[step.resource, date], date) for date, step in paying or ())
            assert cost == (None if paying is None else sum(fees))
            assert route_from(game, kind, walk[: route[-1][1]]) == route


@pytest.mark.parametrize("seed", seeds(60))
def test_the_steps_are_those_of_the_definition_and_settle_in_time(seed):
    truth, game = wider_game(seed)
    for player, kind in enumerate(game.kinds):
        places = {truth.start[player], *truth.weights}
        for date in range(truth.steady + 3):
            for place in places:
                here, expected = place_of(game, place), truth.steps(player, place, date)
                found = steps(game, kind, here, date)
                if truth.leave and place == kind.target:
                    assert found == [(None, GONE, None)] == steps(game, kind, GONE, date)
                    continue
                assert [s[:2] for s in found] == [
                    (truth.resource(player, place, s), place_of(game, s)) for s in expected
                ]
                if date >= game.settled:
                    assert found == steps(game, kind, here, game.settled)
                    assert all(
                        step_cost(game, kind, s, 1, date) == step_cost(game, kind, s, 1, game.settled) for s in found
                    )
            places = {spot(step) for place in places for step in truth.steps(player, place, date)} | set(truth.weights)


@pytest.mark.parametrize("seed", seeds(60))
def test_a_shifted_move_is_refused_exactly_when_it_is_illegal(seed):
    truth, game = wider_game(seed)
    dice = random.Random(seed)
    for _ in range(10):
        routes = routes_of(random_play(truth, dice))
        route = routes[player := dice.choice(truth.players)]
        shift, first = dice.choice([-1, 1, 2]), dice.randrange(len(route))
        route[first:] = [(vertex, date + shift, *name) for vertex, date, *name in route[first:]]
        walks = {(truth.start[player],)}
        for date in range(max(0, route[-1][1])):
            longer = ((*walk, step) for walk in walks for step in truth.steps(player, walk[-1], date))
            walks = {walk for walk in longer if (start := routes_of(zip(walk))[0]) == route[: len(start)]}
        try:
            play_of(truth, outcome_of(game, [(1, each) for each in routes]))
            accepted = True
        except InputError:
            accepted = False
        assert accepted == any(routes_of(zip(walk)) == [route] for walk in walks), route
