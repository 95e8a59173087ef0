"""The paper's players propose dates, and ours take one tick at a time. Both must give the same equilibrium costs."""

from functools import cache
from itertools import count, product
from math import inf
from pathlib import Path

import pytest

import tngasp
from tests.exhaustive import Exhaustive, put
from tests.small_games import seeds, small_game, truth_of

LAST = 6  # no edge is open after this date, so the paper's form is finite without its horizon
SINK = "the sink"


class TimedActions:
    """The paper's concurrent game. Each player proposes a vertex and a date, and those with the earliest date move.

    The paper wants a future edge from every vertex, so each has one to a sink. It opens once all others have closed.
    """

    def __init__(self, game):
        self.weights, self.guards, self.players = game.weights, game.guards, game.players
        self.start, self.targets = game.start, game.targets
        self.actions, self.lowval, self.secured, self.suffixes = map(
            cache, (self.actions, self.lowval, self.secured, self.suffixes)
        )

    def actions(self, vertex, date):
        return [(SINK, LAST + 1)] + [
            (head, later)
            for (tail, head), spans in self.guards.items()
            for later in range(date + 1, LAST + 1)
            if tail == vertex and any(first <= later <= last for first, last in spans)
        ]

    def update(self, position, proposals):
        earliest = min(date for _, date in proposals)
        return tuple(head if date == earliest else tail for tail, (head, date) in zip(position, proposals)), earliest

    def cost(self, player, position, ticks):
        return ticks * self.weights[position[player]][position.count(position[player]) - 1]

    def lowval(self, player, position, date):
        if position[player] == self.targets[player]:
            return 0
        if date > LAST:
            return inf
        choices = [self.actions(vertex, date) for vertex in position]
        return max(self.secured(player, position, date, others) for others in product(*put(choices, player, [None])))

    def secured(self, player, position, date, others):
        """The least that a player can hold its cost to by any proposal, given those of the others."""
        states = (self.update(position, put(others, player, own)) for own in self.actions(position[player], date))
        return min(
            self.cost(player, position, later - date) + self.lowval(player, after, later) for after, later in states
        )

    def suffixes(self, position, date, travelling):
        """The cost profiles of the plays from a state that meet the paper's condition on outcomes of equilibria."""
        travelling = tuple(i for i in travelling if position[i] != self.targets[i])
        if not travelling:
            return {(0,) * len(position)}
        if date > LAST:
            return set()
        found = set()
        for proposals in product(*(self.actions(vertex, date) for vertex in position)):
            after, later = self.update(position, proposals)
            paid = [self.cost(i, position, later - date) if i in travelling else 0 for i in self.players]
            for rest in self.suffixes(after, later, travelling):
                costs = tuple(now + then for now, then in zip(paid, rest))
                if all(costs[i] <= self.secured(i, position, date, put(proposals, i, None)) for i in travelling):
                    found.add(costs)
        return found

    def profiles(self):
        return self.suffixes(self.start, 0, tuple(self.players))


def cut_short(game):
    """The game with no edge after LAST, and with players who stay on arrival, as the paper's do."""
    guards = {
        ends: [(first, min(last, LAST)) for first, last in spans if first <= LAST]
        for ends, spans in game.guards.items()
    }
    return Exhaustive(game.weights, guards, game.trips, leave=False)


def drawn(seed):
    """A playable game of several players. Few have several cost profiles, so an odd seed draws until one does."""
    for attempt in count():
        game = cut_short(small_game(f"timed {seed} {attempt}")[0])
        if len(game.players) > 1 and game.playable() and (seed % 2 == 0 or len(game.profiles()) > 1):
            return game


@pytest.mark.parametrize("seed", seeds(20))
def test_both_forms_have_the_same_cost_profiles_and_lowval(seed):
    game = drawn(seed)
    timed = TimedActions(game)
    assert timed.profiles() == game.profiles()
    assert all(timed.lowval(i, game.start, 0) == game.lowval(i, game.start, 0) for i in game.players)


def test_both_forms_have_the_equilibria_that_need_a_threat():
    game = cut_short(truth_of(tngasp.load(Path(__file__).parents[1] / "instances" / "figure-1.toml")))
    assert TimedActions(game).profiles() == game.profiles() > game.profiles(blind=True)
