"""Games and plays for the tests of the views. No solver is needed for any."""

import random
from collections import Counter
from itertools import islice

from tests.small_games import wider_game
from tngasp import Game
from tngasp.model.play import outcome_of
from tngasp.model.routes import route_from, route_steps
from tngasp.model.steps import origin, steps

# Slow calls at Middle from 07:10 to 07:12, and Fast skips it. Harbour is a walk from South. A tick is two minutes.
RAILWAY = Game(
    dict.fromkeys(["North", "Middle", "South", "Harbour", "path"], 2) | {"slow": "x + 1", "fast": "x + 1"},
    [
        *[("North", "slow", 1), ("slow", "Middle", 6), ("Middle", "slow", 7), ("slow", "South", 16)],
        *[("North", "fast", 6), ("fast", "South", 14), ("fast", "path", 14), ("path", "Harbour", 17)],
    ],
    [("North", "South", 20), ("Middle", "South", 5), ("North", "Harbour", 1)],
    "leave",
    "Coast line, 26 players",
    clock=("06:58", 120),
    positions={"North": (4.0, 50.1), "Middle": (4.01, 50.06), "South": (4.0, 50.0), "Harbour": (4.02, 50.0)},
    legs={
        "slow": {"name": "Slow", "from": "North", "to": "South"},
        "fast": {"name": "Fast", "from": "North", "to": "South"},
        "path": {"name": "walk", "from": "South", "to": "Harbour"},
    },
)
SLOW, FAST = [("North", 0), ("slow", 1), ("South", 16)], [("North", 0), ("fast", 6), ("South", 14)]
JOINING, WALKING = [("Middle", 0), ("slow", 7), ("South", 16)], [*FAST[:2], ("path", 14), ("Harbour", 17)]


def commute(slow=8):
    return outcome_of(RAILWAY, [(slow, SLOW), (20 - slow, FAST), (5, JOINING), (1, WALKING)])


def pigou(players, **more):
    roads = (("wide", 1), ("narrow", f"x/{players}"))
    edges = [{"from": "s", "to": "t", "name": name, "weight": weight} for name, weight in roads]
    return Game(None, edges, [("s", "t", players)], "leave", **more)


def split(game, narrow):
    counts = {"narrow": narrow, "wide": game.size - narrow}
    return outcome_of(game, [(count, [("s", 0), ("t", 1, name)]) for name, count in counts.items()])


def wander(game, dice, length):
    """A play in which everyone takes random steps."""
    routes = []
    for kind in game.kinds:
        walk = []
        for date in range(length):
            walk.append(dice.choice(steps(game, kind, walk[-1].place if walk else origin(kind), date)))
        routes.append((1, route_from(game, kind, walk)))
    return outcome_of(game, routes)


def random_outcome(seed, dice=None):
    return wander(wider_game(seed)[1], dice or random.Random(seed), 12)


def ticks(outcome, end):
    """The load of each (resource, date) before a date, step by step."""
    walks = (islice(route_steps(outcome.game, *each), end) for each in zip(outcome.game.kinds, outcome.routes))
    return Counter((step.resource, t) for walk in walks for t, step in enumerate(walk) if step.resource is not None)
