"""A slow solver written from the definitions, to compare the engine with. It imports nothing from tngasp.

A position is a tuple with one place per player, and a play is a tuple of positions, one per date from 0.
A place is a vertex, `Before` the start, or `On` a weighted edge. The place after an edge's last tick is still `On`, so
that a play tells parallel edges apart; `spot` turns it into the head. Players are numbered from 0. Under `leave`, a
player who has arrived stays in its target and adds no load.
"""

import heapq
from functools import cache
from itertools import count, product
from math import inf
from typing import NamedTuple


class Road(NamedTuple):
    """Any edge. `weight` lists a weight by load from 1, and is None for a plain edge."""

    tail: str
    head: str
    spans: list
    weight: list | None = None
    duration: int = 1
    name: str | None = None
    only: frozenset | None = None


class Kind(NamedTuple):
    source: str
    target: str
    start: int = 0
    due: int | None = None
    early: object = 0
    late: object = 0
    class_: str | None = None


class Before(NamedTuple):
    source: str
    start: int


class On(NamedTuple):
    """On the edge number `edge`, with `left` ticks to go."""

    edge: int
    left: int
    head: str
    name: str | None


def spot(place):
    return place.head if type(place) is On and not place.left else place


def put(position, player, place):
    return (*position[:player], place, *position[player + 1 :])


class Exhaustive:
    """`weights[v]` lists a weight by load from 1, `guards[u, v]` lists (first, last) dates, and last may be inf.

    The edges are the plain ones of `guards` and then `roads`. A trip is (source, target) or a Kind.
    `tolls` maps a vertex or an edge's number, and a date, to an amount.
    """

    def __init__(self, weights, guards, trips, leave, roads=(), junctions=(), tolls=None):
        self.weights, self.guards, self.leave = weights, guards, leave
        self.roads, self.junctions, self.tolls = list(roads), set(junctions), tolls or {}
        self.edges = [*(Road(*ends, spans) for ends, spans in guards.items()), *roads]
        self.kinds = [Kind(*trip) for trip in trips]
        self.trips, self.players = [kind[:2] for kind in self.kinds], range(len(trips))
        self.start = tuple(Before(k.source, k.start) if k.start else k.source for k in self.kinds)
        self.targets = tuple(kind.target for kind in self.kinds)
        dates = [date for edge in self.edges for span in edge.spans for date in span if date < inf]
        dates += [date or 0 for kind in self.kinds for date in (kind.start, kind.due)]
        self.steady = max([*dates, *(date + 1 for _, date in self.tolls)])
        self._values, self._steps, self._hopeful = {}, {}, {}
        self.alone = cache(self.alone)

    # The game

    def steps(self, player, place, date):
        """Where a player can be at date + 1: waiting first, if it may, and then the edges in order."""
        key = player, spot(place), min(date, self.steady)
        if key not in self._steps:
            self._steps[key] = self._list_steps(self.kinds[player], *key[1:])
        return self._steps[key]

    def _list_steps(self, kind, place, date):
        if type(place) is Before:
            return [place if date + 1 < place.start else place.source]
        if type(place) is On:
            return [place._replace(left=place.left - 1)]
        if self.leave and place == kind.target:
            return [place]
        onward = [
            On(k, edge.duration - 1, edge.head, edge.name) if edge.weight else edge.head
            for k, edge in enumerate(self.edges)
            if edge.tail == place and (edge.only is None or kind.class_ in edge.only)
            if any(first <= date + 1 <= last for first, last in edge.spans)
        ]
        waits = place not in self.junctions or place == kind.target or not onward or place in onward
        return list(dict.fromkeys([place] * waits + onward))

    def successors(self, position, date):
        return product(*(self.steps(i, position[i], date) for i in self.players))

    def idle(self, position, date):
        """The next position if nobody does more than it must."""
        return tuple(self.steps(i, position[i], date)[0] for i in self.players)

    def resource(self, player, place, after):
        """What a step uses: a vertex, an edge's number, or None."""
        if type(after) is On:
            return after.edge
        place = spot(place)
        return None if type(place) is Before or (self.leave and place == self.targets[player]) else place

    def load(self, position, resource, after=None):
        """The users of a resource in the tick that leads to `after`, which a game of plain edges does not need."""
        return sum(self.resource(i, position[i], after and after[i]) == resource for i in self.players)

    def rate(self, player, position, after=None, date=0):
        """What a player who has not arrived pays for the tick from `date`. The paper's games need only the position."""
        kind, step = self.kinds[player], after and after[player]
        used, fee = self.resource(player, position[player], step), 0
        if used is not None:
            table = self.weights[used] if type(used) is str else self.edges[used].weight
            fee = table[min(self.load(position, used, after), len(table)) - 1] + self.tolls.get((used, date), 0)
        if kind.due is not None:
            fee += kind.late if date >= kind.due else kind.early * (kind.due - date - 1) * (spot(step) == kind.target)
        return fee

    def arrival(self, player, play):
        return next((date for date, at in enumerate(play) if spot(at[player]) == self.targets[player]), None)

    def paid(self, player, play, until):
        """What a player pays up to a date that is not after its arrival."""
        return sum(self.rate(player, play[date], play[date + 1], date) for date in range(until))

    def costs(self, play):
        ends = [self.arrival(i, play) for i in self.players]
        return tuple(inf if end is None else self.paid(i, play, end) for i, end in enumerate(ends))

    def optimum(self):
        """Dijkstra's algorithm on (date, position, who is still travelling). From `steady` on, dates are alike."""
        order, seen = count(), set()
        heap = [(0, next(order), (0, self.start, self._travelling(self.players, self.start)))]
        while heap:
            welfare, _, state = heapq.heappop(heap)
            date, position, travelling = state
            if not travelling:
                return welfare
            if state not in seen and all(self.hopeful(i, position[i], date) for i in travelling):
                seen.add(state)
                for after in self.successors(position, date):
                    total = welfare + sum(self.rate(i, position, after, date) for i in travelling)
                    later = min(date + 1, self.steady), tuple(map(spot, after)), self._travelling(travelling, after)
                    heapq.heappush(heap, (total, next(order), later))
        return inf

    def _travelling(self, players, position):
        return tuple(i for i in players if spot(position[i]) != self.targets[i])

    # One player alone

    def alone(self, player):
        """The game without the others, in which nothing costs more."""
        kinds = [self.kinds[player]]
        return Exhaustive(self.weights, self.guards, kinds, self.leave, self.roads, self.junctions, self.tolls)

    def _nodes(self, player, place, date):
        """Each (place, date) that a player can get to without going on from its target."""
        found, stack = set(), [(spot(place), min(date, self.steady))]
        while stack:
            place, date = node = stack.pop()
            if node not in found and place != self.targets[player]:
                stack += [(spot(step), min(date + 1, self.steady)) for step in self.steps(player, place, date)]
            found.add(node)
        return found

    def hopeful(self, player, place, date):
        """Whether a player can still arrive."""
        key = player, spot(place), min(date, self.steady)
        if key not in self._hopeful:
            self._hopeful[key] = any(place == self.targets[player] for place, _ in self._nodes(*key))
        return self._hopeful[key]

    def lingers(self, player):
        """Whether a player alone can go on for ever at no cost, while it can still arrive."""
        alone, date = self.alone(player), self.steady
        free = {p for p, t in self._nodes(player, self.start[player], 0) if t == date and self.hopeful(player, p, t)}
        free.discard(self.targets[player])
        for _ in range(len(free)):
            steps = ((place, step) for place in free for step in self.steps(player, place, date))
            free = {p for p, step in steps if spot(step) in free and not alone.rate(0, (p,), (step,), date)}
        return bool(free)

    def playable(self):
        return all(self.hopeful(i, self.start[i], 0) and not self.lingers(i) for i in self.players)

    # Punishment

    def lowval(self, player, position, date):
        position, date = tuple(map(spot, position)), min(date, self.steady)
        if (player, position, date) not in self._values:
            if date < self.steady:
                self._values[player, position, date] = self._minimax(player, position, date)
            else:
                self._settle(player, position)
        return self._values[player, position, date]

    def _settle(self, player, position):
        """Iterate down from infinity, over all that can follow. Going on for ever is worth infinity, even if free."""
        states, stack, date = [], [position], self.steady
        while stack:
            if (state := (player, stack.pop(), date)) not in self._values:
                self._values[state] = inf
                states.append(state)
                if state[1][player] != self.targets[player]:
                    stack += [tuple(map(spot, after)) for after in self.successors(state[1], date)]
        falling = True
        while falling:
            falling = False
            for state in reversed(states):
                if (value := self._minimax(*state)) < self._values[state]:
                    self._values[state], falling = value, True

    def _minimax(self, player, position, date):
        if position[player] == self.targets[player]:
            return 0
        if not self.hopeful(player, position[player], date):
            return inf
        joint = product(*([None] if i == player else self.steps(i, position[i], date) for i in self.players))
        return max(self.secured(player, position, others, date) for others in joint)

    def secured(self, player, position, after, date):
        """The least that a player can hold its cost to from `date` on, with the others stepping as in `after`."""
        replies = (put(after, player, step) for step in self.steps(player, position[player], date))
        return min(self.rate(player, position, each, date) + self.lowval(player, each, date + 1) for each in replies)

    # Judging one play, which goes on with everyone idle

    def completed(self, play):
        """The play up to its last arrival, if idling brings in someone who had not arrived."""
        longer, seen = play, set()
        while (state := (longer[-1], min(len(longer) - 1, self.steady))) not in seen:
            seen.add(state)
            longer += (self.idle(*state),)
        return longer[: max(len(play), *((self.arrival(i, longer) or 0) + 1 for i in self.players))]

    def is_nash(self, play):
        play = self.completed(play)
        costs = self.costs(play)
        return inf not in costs and all(
            costs[i] - self.paid(i, play, date) <= self.secured(i, play[date], play[date + 1], date)
            for i in self.players
            for date in range(self.arrival(i, play))
        )

    def is_blind_nash(self, play):
        play = self.completed(play)
        costs = self.costs(play)
        if inf in costs:
            return False
        for i in self.players:
            date, detours = 0, {self.start[i]: 0}
            while detours := {place: paid for place, paid in detours.items() if paid < costs[i]}:
                if self.targets[i] in detours:
                    return False
                if len(play) == date + 1:
                    play += (self.idle(play[date], date),)
                detours, date = self._detours(i, detours, play[date], play[date + 1], date), date + 1
        return True

    def _detours(self, player, detours, position, after, date):
        """From the least that a lone deviator pays to be in each place at a date, the same for the next date."""
        later = {}
        for place, paid in detours.items():
            arrived = place == self.targets[player]
            for step in [place] if arrived else self.steps(player, place, date):
                fee = 0 if arrived else self.rate(player, put(position, player, place), put(after, player, step), date)
                if fee or self.hopeful(player, step, date + 1):  # a free dead end would never become too dear
                    later[spot(step)] = min(later.get(spot(step), inf), paid + fee)
        return later

    def _under(self, player, detours, cap, date):
        return {at: paid for at, paid in detours.items() if paid + self.alone(player).lowval(0, (at,), date) < cap}

    # Listing plays

    def plays(self, horizon, most=inf):
        """Every play that ends, with its last arrival, by a date, and whose welfare is at most `most`."""

        def extend(play, travelling, welfare):
            date, position = len(play) - 1, play[-1]
            if not travelling:
                yield play
            elif date < horizon:
                for after in self.successors(position, date):
                    total = welfare + sum(self.rate(i, position, after, date) for i in travelling)
                    if total <= most:
                        yield from extend((*play, after), self._travelling(travelling, after), total)

        return extend((self.start,), self._travelling(self.players, self.start), 0)

    def equilibria(self, blind=False, every=False):
        """Equilibrium plays: `every` one, or at least one of each cost profile.

        A play ends with its last arrival. A blind one goes on for as long as some deviation might still pay.
        """
        seen, secured = set(), cache(self.secured)

        def extend(play, travelling, paid, caps, detours):
            date, position = len(play) - 1, tuple(map(spot, play[-1]))
            state = date, position, travelling, paid, caps, tuple(frozenset(each.items()) for each in detours)
            doomed = (paid[i] + self.alone(i).lowval(0, position[i : i + 1], date) > caps[i] for i in travelling)
            if (not every and state in seen) or any(doomed):
                return
            seen.add(state)
            if not travelling:
                tempting = [(i, v) for i, each in enumerate(detours) for v, cost in each.items() if cost < paid[i]]
                if not tempting:
                    yield play
                if not tempting or any(place == self.targets[i] for i, place in tempting):
                    return
            for after in self.successors(position, date):
                total, lower = list(paid), list(caps)
                for i in travelling:
                    total[i] += self.rate(i, position, after, date)
                    lower[i] = min(caps[i], paid[i] + secured(i, position, put(after, i, None), date))
                if all(total[i] <= lower[i] < inf for i in self.players):
                    later = [self._detours(i, each, position, after, date) for i, each in enumerate(detours)]
                    if not every:  # forget the detours that can no longer pay
                        later = [self._under(i, each, lower[i], date + 1) for i, each in enumerate(later)]
                    going = self._travelling(travelling, after)
                    lower = [lower[i] if i in going else total[i] for i in self.players]
                    yield from extend((*play, after), going, tuple(total), tuple(lower), later)

        caps = tuple(self.lowval(i, self.start, 0) for i in self.players)
        detours = [{source: 0} for source in self.start] if blind else []
        return extend((self.start,), self._travelling(self.players, self.start), (0,) * len(caps), caps, detours)

    def profiles(self, blind=False):
        """The cost profiles of all equilibria."""
        return {self.costs(play) for play in self.equilibria(blind)}
