import random
from functools import cache
from itertools import islice

import pytest

from tests.exhaustive import Exhaustive
from tests.small_games import routes_of, small_game, wider_game
from tngasp.model.play import outcome_of


def random_play(truth, dice):
    """Each player wanders a little, and then mostly moves on, in ways that may still lead to its target."""
    play, wander = (truth.start,), [dice.choice([0, 0, 1, 2, 3]) for _ in truth.players]
    while len(play) < truth.steady + 12 and any(truth.arrival(player, play) is None for player in truth.players):
        date, row = len(play) - 1, []
        for player, place in enumerate(play[-1]):
            steps = truth.steps(player, place, date)
            hopeful = [step for step in steps if truth.hopeful(player, step, date + 1)]
            going = hopeful[-2:] if truth.arrival(player, play) is None else []
            row.append(dice.choice(steps if date < wander[player] else going or steps[:1]))
        play += (tuple(row),)
    return play


@cache
def drawn(draw, seed):
    truth, game = draw(seed)
    dice, stable = random.Random(seed), list(truth.equilibria())
    dice.shuffle(stable)
    plays = [*sorted(stable[:30], key=truth.is_blind_nash)[:3], random_play(truth, dice), random_play(truth, dice)]
    return [(truth, play, outcome_of(game, [(1, route) for route in routes_of(play)])) for play in plays]


@pytest.fixture(params=[small_game, wider_game])
def plays(request):
    """Some equilibria and other plays of each seed's game: the exhaustive solver, the play, and its outcome."""
    return lambda seeds: [each for seed in seeds for each in drawn(request.param, seed)]


@pytest.fixture
def rival_routes():
    """The routes of a player that cost it less than some amount when it is alone, from the exhaustive solver."""

    def routes(truth, player, cost):
        parts = truth.leave, truth.roads, truth.junctions, truth.tolls
        alone = Exhaustive(truth.weights, truth.guards, [truth.kinds[player]], *parts)

        def extend(play, paid):
            date, last = len(play) - 1, play[-1]
            if paid + alone.lowval(0, last, date) >= cost:
                return
            if alone.arrival(0, play) is not None:
                yield routes_of(play)[0]
                return
            for after in reversed(list(alone.successors(last, date))):
                yield from extend((*play, after), paid + alone.rate(0, last, after, date))

        return list(islice(extend((alone.start,), 0), 12))

    return routes
