"""Seeded small games with steep weights, in which threats matter, each with its subgames solved by definition."""

import random
from functools import lru_cache
from itertools import pairwise

from tests.backward_induction import Graph, Tree
from tests.exhaustive import Exhaustive, Kind, Road
from tests.small_games import any_game, game_of


@lru_cache(maxsize=64)
def finite_game(seed):
    """Layers whose edges all close, as (Tree, Game). For an even seed, some Nash equilibrium is not perfect."""
    dice = random.Random(f"finite {seed}")
    while True:
        if (truth := _layers(dice, 3 if seed % 4 == 1 else 2)).playable():
            tree = Tree(truth)
            if seed % 2 or tree.profiles(tree.root) != set(truth.profiles()):
                return tree, game_of(truth)


@lru_cache(maxsize=64)
def endless_game(seed):
    """A game of the whole model, which may go on for ever, as (Graph, Game)."""
    truth, game = any_game(seed, 3 if seed % 4 == 0 else 2)
    return Graph(truth), game


def tense_game(seed):
    return (endless_game if seed % 2 else finite_game)(seed // 2)


def _layers(dice, players):
    layers = [["s"], *([f"{row}{k}" for k in range(dice.choice([2, 2, 3]))] for row in "abc"[: dice.choice([2, 3])])]
    layers.append(["t"])

    def weight():
        first = dice.randint(1, 5)
        return [first + load * dice.choice([0, 2, 5, 9]) for load in range(2)] if dice.random() < 0.8 else [first]

    guards, roads = {}, []
    for date, (tails, heads) in enumerate(pairwise(layers), 1):
        for ends in ((u, v) for u in tails for v in heads if len(tails) == 1 or len(heads) == 1 or dice.random() < 0.6):
            spans = [(date, date + (dice.random() < 0.4))]
            if dice.random() < 0.15:
                roads.append(Road(*ends, spans, weight()))
            else:
                guards[ends] = spans
    if dice.random() < 0.3:
        guards["t", dice.choice(layers[-2])] = [(1, len(layers))]
    sources = ["s" if dice.random() < 0.8 else dice.choice(layers[1] + layers[-2]) for _ in range(players)]
    weights = {v: weight() for layer in layers for v in layer}
    return Exhaustive(weights, guards, [Kind(v, "t") for v in sorted(sources)], dice.random() < 0.5, roads)
