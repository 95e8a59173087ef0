"""Seeded small games, in the form of the exhaustive solver and in that of tngasp.

TNGASP_SEEDS=20 runs twenty times as many seeds in each comparison, and TNGASP_FIRST_SEED moves their start.
"""

import os
import random
from fractions import Fraction
from functools import lru_cache
from math import inf

from tests.exhaustive import Before, Exhaustive, Kind, On, Road, spot
from tngasp import Edge, Game, Trip


def seeds(count, at_least=1):
    """A test that must meet something rare gives the size of sample `at_least` in which it does."""
    first = int(os.environ.get("TNGASP_FIRST_SEED", 0))
    return range(first, first + max(at_least, int(count * float(os.environ.get("TNGASP_SEEDS", 1)))))


@lru_cache(maxsize=64)
def small_game(seed, most_players=3):
    """A game in which everyone can arrive, as (Exhaustive, Game)."""
    dice = random.Random(seed)
    while True:
        truth = _draw(dice, dice.choice([1, *[2, most_players] * 5]))
        if truth.optimum() < inf:
            return truth, game_of(truth)


@lru_cache(maxsize=64)
def wider_game(seed, most_players=3):
    """A playable game with a random mix of what the paper's model lacks, as (Exhaustive, Game)."""
    dice = random.Random(f"wider {seed}")
    while True:
        truth = draw_wider(dice, dice.choice([1, *[2, 2, most_players] * 4]))
        if truth.playable():
            return truth, game_of(truth)


def any_game(seed, most_players=3):
    """A game of the paper's model for one seed in three, and otherwise a wider one."""
    return (wider_game if seed % 3 else small_game)(seed, most_players)


@lru_cache(maxsize=64)
def heavy_game(seed):
    """A game in which some crowded weights are near 32 bits, or so large that their products pass 64."""
    dice, (truth, _) = random.Random(f"heavy {seed}"), wider_game(seed)

    def heavier(table):
        if not table or dice.random() < 0.5:
            return table
        load = dice.randint(1, len(table))
        extra = dice.choice([10**8, 2**31, 10**12, 9 * 10**12, 10**15, 10**17])
        return [*table[:load], *(weight + extra for weight in table[load:])]

    weights = {vertex: heavier(table) for vertex, table in truth.weights.items()}
    roads = [road._replace(weight=heavier(road.weight)) for road in truth.roads]
    truth = Exhaustive(weights, truth.guards, truth.kinds, truth.leave, roads, truth.junctions, truth.tolls)
    return truth, game_of(truth)


def draw_wider(dice, players):
    """A game that may be unplayable. Each feature is absent from some games, so that none hides another."""
    base = _draw(dice, max(players, 3))
    features = ("roads", "parallel", "junctions", "classes", "starts", "dues", "free", "fractions", "tolls")
    odds = {feature: dice.choice([0, 0.3, 0.6]) for feature in features}

    def has(feature):
        return dice.random() < odds[feature]

    def weight():
        table, unit = _weight(dice, players), Fraction(1, dice.choice([2, 2, 3])) if has("fractions") else 1
        floor = table[0] if has("free") else 0
        return [(entry - floor) * unit for entry in table]

    guards, roads = _roads(dice, base.guards, has, weight)
    junctions = [v for v in base.weights if has("junctions")]
    weights = {v: [0] if v in junctions and dice.random() < 0.5 else weight() for v in base.weights}
    kinds = []
    for trip in base.trips[:players]:
        kinds.append(kinds[-1] if kinds and dice.random() < 0.3 else _kind(dice, trip, has))
    tables = weights | {len(guards) + k: road.weight for k, road in enumerate(roads) if road.weight}
    tolls = {
        (resource, date): amount
        for resource, table in tables.items()
        for date in dice.sample(range(5), 2)
        if has("tolls") and (amount := dice.choice([1, 2, 5, -table[0], Fraction(1, 2) if odds["fractions"] else 3]))
    }
    return Exhaustive(weights, guards, kinds, base.leave, roads, junctions, tolls)


def _roads(dice, plain, has, weight):
    """The edges that stay plain and open to all, and the others."""
    guards, roads = {}, []
    for ends, spans in plain.items():
        twins = has("parallel") and dice.random() < 0.6
        for twin in range(1 + twins):
            weighted = has("roads") or (twin and dice.random() < 0.8)
            only = frozenset(dice.choice([["bus"], ["car"], ["bus", "car"]])) if has("classes") else None
            name = f"e{len(roads)}" if (twins and (weighted or twin)) or dice.random() < 0.1 else None
            if weighted or only or name:
                how = (weight(), dice.choice([1, 1, 2, 2, 3])) if weighted else (None, 1)
                roads.append(Road(*ends, _guard(dice) if twin else spans, *how, name, only))
            else:
                guards[ends] = spans
    return guards, dice.sample(roads, len(roads))


def _kind(dice, trip, has):
    start = dice.randint(1, 3) if has("starts") else 0
    penalties = [0, 1, 1, 2, Fraction(1, 2) if has("fractions") else 3]
    due = (dice.randint(0, 6), *dice.choices(penalties, k=2)) if has("dues") else (None, 0, 0)
    return Kind(*trip, start, *due, dice.choice(["bus", "car"]) if has("classes") or has("classes") else None)


def _draw(dice, players):
    layered = dice.random() < 0.5  # parallel ways between two ends, where equilibria differ most
    names = list("abcdefg"[: dice.randint(4, 9 - max(players, 2)) if layered else dice.randint(3, 5)])
    late = dice.choice([0, 0, 0, 3, 6])  # every date from 3 on comes this much later, which leaves an idle gap
    if layered:
        inner = names[1:-1]
        pairs = [(names[0], v) for v in inner] + [(v, names[-1]) for v in inner]
        pairs += [(u, v) for u in names for v in names[1:] if u != v and dice.random() < 0.3]
        pairs = [pair for pair in pairs if pair != (names[0], names[-1]) and dice.random() < 0.85]
    else:
        pairs = [(u, v) for u in names for v in names if dice.random() < (0.1 if u == v else 0.45)]
    guards = {pair: [tuple(d + late * (d > 2) for d in span) for span in _guard(dice)] for pair in pairs}
    shared = dice.choice([1, 0.6, 0.6 * layered])
    trips = [
        (names[0], names[-1]) if dice.random() < shared else (dice.choice(names), dice.choice(names))
        for _ in range(players)
    ]
    return Exhaustive({v: _weight(dice, players) for v in names}, guards, trips, leave=dice.random() < 0.5)


def _guard(dice):
    first = dice.randint(1, 4)
    return dice.choice(
        [
            [(0, inf)],
            [(0, inf)],
            [(first, inf)],
            [(first, first)],
            [(first, first + dice.randint(1, 2))],
            [(first, first), (first + 2, first + dice.randint(2, 3))],
            [(first - 1, first), (first + 3, inf)],
        ]
    )


def _weight(dice, players):
    table = [dice.randint(1, 4)]
    while len(table) < players:
        table.append(table[-1] + dice.choice([0, 0, 1, 2, 3, 7]))
    return table


def game_of(truth):
    def text(spans):
        return " ".join(f"[{first},inf)" if last == inf else f"[{first},{last}]" for first, last in spans)

    edges = [
        Edge(e.tail, e.head, text(e.spans) or "{}", e.weight, e.weight and e.duration, e.name, e.only)
        for e in truth.edges
        if e.spans or truth.roads
    ]
    trips = [Trip(*kind[:2], 1, *kind[2:]) for kind in truth.kinds]
    on_arrival = "leave" if truth.leave else "stay"
    return Game(truth.weights, edges, trips, on_arrival, junctions=truth.junctions, tolls=truth.tolls)


def truth_of(game):
    def table(weight):
        return weight and [weight(load) for load in range(1, game.size + 1)]

    guards, roads = {}, []
    for edge in game.edges:
        spans = [(first, inf if last is None else last) for first, last in edge.guard.spans]
        if roads or edge != edge[:]:
            roads.append(Road(*edge[:2], spans, table(edge.weight), edge.duration, edge.name, edge.only))
        else:
            guards[edge[:2]] = spans
    weights = {v: table(weight) for v, weight in game.vertices.items()}
    kinds = [[getattr(kind, field) for field in Kind._fields] for kind in game.kinds]
    return Exhaustive(weights, guards, kinds, game.on_arrival == "leave", roads, game.junctions, dict(game.tolls))


def play_of(truth, outcome):
    """An outcome's play, once its moves and its costs have been checked."""
    walks = [_walk(truth, player, route) for player, route in enumerate(outcome.routes)]
    end = max(truth.arrival(i, [{i: place} for place in walk]) or 0 for i, walk in enumerate(walks))
    for player, walk in enumerate(walks):
        walk += [spot(walk[-1])] * (end + 1 - len(walk))  # up to the last arrival, a route lists every move
        while len(walk) < max(map(len, walks)):
            walk.append(truth.steps(player, walk[-1], len(walk) - 1)[0])
    play = tuple(zip(*walks))
    assert play[0] == truth.start
    assert all(play[date + 1] in truth.successors(play[date], date) for date in range(len(play) - 1))
    assert outcome.costs == tuple(None if cost == inf else cost for cost in truth.costs(play))
    return play


def _walk(truth, player, route):
    assert tuple(route[0]) == (truth.kinds[player].source, truth.kinds[player].start)
    walk = [Before(*route[0])] * route[0][1] + [route[0][0]]
    for head, date, *name in route[1:]:
        tail, name = spot(walk[-1]), name[0] if name else None
        k, edge = next((k, e) for k, e in enumerate(truth.edges) if (e.tail, e.head, e.name) == (tail, head, name))
        way = [On(k, left, head, name) for left in reversed(range(edge.duration))] if edge.weight else [head]
        assert len(walk) + len(way) <= date + 1
        walk += [tail] * (date + 1 - len(way) - len(walk)) + way
    return walk


def routes_of(play):
    """Each player's route. One that ends inside an edge goes on to its head."""
    routes = []
    for walk in zip(*play):
        route = [tuple(walk[0]) if type(walk[0]) is Before else (walk[0], 0)]
        for date, place in enumerate(walk):
            if date > route[-1][1] and type(place) is On:
                route.append((place.head, date + place.left, *([] if place.name is None else [place.name])))
            elif date > route[-1][1] and place != route[-1][0]:
                route.append((place, date))
        routes.append(route)
    return routes
