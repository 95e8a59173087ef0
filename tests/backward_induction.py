"""Subgame-perfect equilibria from their definition, on top of the exhaustive solver. It imports nothing from tngasp.

A node is a date, a position, and the players who have arrived. A profile has what each player still pays.
"""

from functools import cache
from math import inf

from tests.exhaustive import put, spot


class Tree:
    """For a finite game: one in which nobody can arrive after some date."""

    def __init__(self, truth):
        self.truth, self.players = truth, truth.players
        self.root = self.node(0, truth.start, ())
        self.branches, self.profiles = cache(self.branches), cache(self.profiles)

    def node(self, date, position, arrived):
        position = tuple(map(spot, position))
        arrived = frozenset(i for i in self.players if i in arrived or position[i] == self.truth.targets[i])
        return min(date, self.truth.steady), position, arrived

    def branches(self, node):
        """Each joint move, with what each player pays for it and the next node. A node with no hope left has none."""
        (date, position, arrived), truth = node, self.truth
        if not any(i not in arrived and truth.hopeful(i, position[i], date) for i in self.players):
            return {}
        return {
            move: (
                [0 if i in arrived else truth.rate(i, position, move, date) for i in self.players],
                self.node(date + 1, move, arrived),
            )
            for move in truth.successors(position, date)
        }

    def profiles(self, node):
        """A move and an equilibrium after it are an equilibrium, if some equilibrium deters each step off that move."""
        later = {after: self.profiles(after) for _, after in self.branches(node).values()}
        if not all(later.values()):
            return set()
        return self.supported(node, later, {after: self.dearest(found) for after, found in later.items()})

    def dearest(self, profiles):
        return [max(profile[i] for profile in profiles) for i in self.players]

    def supported(self, node, later, threats):
        if not self.branches(node):
            return {tuple(0 if i in node[2] else inf for i in self.players)}
        found = set()
        for move, (paid, after) in self.branches(node).items():
            if later[after]:
                caps = [self.secured(node, move, i, threats) for i in self.players]
                totals = (tuple(map(sum, zip(paid, rest))) for rest in later[after])
                found |= {total for total in totals if all(cost <= cap for cost, cap in zip(total, caps))}
        return found

    def secured(self, node, move, player, threats):
        steps = self.truth.steps(player, node[1][player], node[0])
        others = (self.branches(node)[put(move, player, step)] for step in steps)
        return min(paid[player] + threats[after][player] for paid, after in others)

    def nodes(self):
        found, stack = {}, [self.root]
        while stack:
            if (node := stack.pop()) not in found:
                found[node] = None
                stack += [after for _, after in self.branches(node).values()]
        return sorted(found, key=lambda node: -node[0])

    def is_perfect(self, play):
        truth, node = self.truth, self.root
        play, threats = truth.completed(play), _Lazy(lambda after: self.dearest(self.profiles(after)))
        costs = truth.costs(play)
        if inf in costs or not self.profiles(self.root):
            return False
        for date, move in enumerate(play[1:]):
            for i in set(self.players) - node[2]:
                if costs[i] - truth.paid(i, play, date) > self.secured(node, move, i, threats):
                    return False
            node = self.node(date + 1, move, node[2])
        return True


class Graph(Tree):
    """For any game. Threats fall from LowVal to each player's dearest consistent play, until nothing changes."""

    def __init__(self, truth, root=None):
        super().__init__(truth)
        self.root = self.node(*root) if root else self.root
        nodes = self.nodes()
        threats = {n: [0 if i in n[2] else truth.lowval(i, n[1], n[0]) for i in self.players] for n in nodes}
        while all((found := self.consistent(nodes, threats)).values()):
            if threats == (threats := {node: self.dearest(profiles) for node, profiles in found.items()}):
                self.profiles = found.get
                return
        self.profiles = lambda _: set()

    def consistent(self, nodes, threats):
        found, cyclic = {node: set() for node in nodes}, [node for node in nodes if node[0] == self.truth.steady]
        while more := {node: new for node in cyclic if (new := self.supported(node, found, threats)) != found[node]}:
            found |= more
        for node in nodes[len(cyclic) :]:
            found[node] = self.supported(node, found, threats)
        return found


class _Lazy(dict):
    def __init__(self, make):
        self.make = make

    def __missing__(self, key):
        return self.make(key)
