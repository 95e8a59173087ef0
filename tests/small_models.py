"""Seeded models, each in ASP and again in Python, and a solver for them that lists every state. It uses no clingo.

A state is (date, places, who has arrived, memory). A choice is the place that a player tries for, or None for no try.
"""

import heapq
import random
from collections import Counter
from functools import cache, cached_property, lru_cache
from itertools import count, product
from math import inf

from tests.exhaustive import Before, On, put, spot
from tests.small_games import any_game


class Feature:
    """Some rules of a model. `tick` has what the hooks of earlier rows have found. Players are numbered from 0."""

    text, settled, sizes, initially, social = "", 0, (), frozenset(), None

    def barred(self, tick, player, head):
        return False

    def blocked(self, tick, player):
        return False

    def exempt(self, tick, player):
        return False

    def charge(self, tick, player):
        return 0

    def next(self, tick):
        return set()


class Truck(Feature):
    text, sizes = "size(1,2).", ((0, 2),)


class Battery(Feature):
    text = """tired(P) :- holds(tired(P)). barred(P,U,V) :- tired(P), edge(U,V). next(tired(P)) :- move(P,_,_)."""

    def barred(self, tick, player, head):
        return ("tired", player) in tick.memory

    def next(self, tick):
        return {("tired", player) for player in tick.moves}


class Fuel(Feature):
    """A player may run dry for good."""

    text = """initially(fuel(2,3)). barred(2,E) :- holds(fuel(2,0)), edge(_,_,E).
        next(fuel(2,N-1)) :- holds(fuel(2,N)), N > 0, takes(2,_).
        next(fuel(2,N)) :- holds(fuel(2,N)), not takes(2,_)."""
    initially = frozenset({("fuel", 3)})

    def barred(self, tick, player, head):
        return player == 1 and ("fuel", 0) in tick.memory

    def next(self, tick):
        return {("fuel", left - (1 in tick.moves)) for name, left in tick.memory if name == "fuel"}


class Room(Feature):
    text = "barred(P,U,V) :- edge(U,V), player(P), at(Q,V), Q != P, not arrived(Q)."

    def barred(self, tick, player, head):
        return any(at == head and not tick.arrived[q] for q, at in enumerate(tick.places) if q != player)


class RightOfWay(Feature):
    text = "blocked(P) :- tries(P,U,V), tries(Q,U,V), Q < P."

    def blocked(self, tick, player):
        return any(tick.tries.get(other) == tick.tries[player] for other in range(player))


class Merge(Feature):
    """Its rules are not stratified, so every state must be screened."""

    text = "goes(P,V) :- tries(P,_,V), not goes(Q,V) : player(Q), Q > P. blocked(P) :- tries(P,_,V), not goes(P,V)."

    def blocked(self, tick, player):
        return any(other > player and ends[1] == tick.tries[player][1] for other, ends in tick.tries.items())


class Patience(Feature):
    """A lower number goes first, but nobody is blocked twice in a row."""

    text = "blocked(P) :- tries(P,_,V), tries(Q,_,V), Q < P, not holds(was(P)). next(was(P)) :- blocked(P)."

    def blocked(self, tick, player):
        rivals = (other for other, ends in tick.tries.items() if ends[1] == tick.tries[player][1])
        return min(rivals) < player and ("was", player) not in tick.memory

    def next(self, tick):
        return {("was", player) for player in tick.tries if self.blocked(tick, player)}


class Sharing(Feature):
    text = "exempt(P) :- uses(P,_). charge(P,12/K,share) :- uses(P,R), load(R,K), not load(R,K+1)."

    def exempt(self, tick, player):
        return True

    def charge(self, tick, player):
        return 12 // tick.loads[tick.uses[player]]


class Rush(Feature):
    text, settled = "settled(3). charge(P,2,rush) :- move(P,_,_), date(T), T < 3, T > 0.", 3

    def charge(self, tick, player):
        return 2 * (player in tick.moves and 0 < tick.date < 3)


class Company(Feature):
    """A rebate that never makes a tick cost less than nothing."""

    text = "charge(P,2,fee) :- player(P). charge(P,-1,company) :- move(P,_,V), move(Q,_,V), P != Q."

    def charge(self, tick, player):
        heads = Counter(ends[1] for ends in tick.moves.values())
        return 2 - (player in tick.moves and heads[tick.moves[player][1]] > 1)


class Makespan(Feature):
    text = "social(1,tick)."

    def social(self, tick):
        return 1


class Traffic(Feature):
    text = "social(2,P) :- player(P), not arrived(P). social(1,move(P)) :- move(P,_,_)."

    def social(self, tick):
        return 2 * tick.arrived.count(False) + len(tick.moves)


GROUPS = (
    [Truck],
    [Battery, Fuel, Room],
    [RightOfWay, RightOfWay, Merge, Patience],
    [Sharing, Rush, Company],
    [Makespan, Traffic],
)


class Tick:
    def __init__(self, state):
        self.date, self.places, self.arrived, self.memory = state


class Modelled:
    """`truth` is an Exhaustive. Its weights are tables, whose last entry repeats at greater loads."""

    def __init__(self, truth, features):
        self.truth, self.features, self.players = truth, features, truth.players
        self.text = "\n".join(feature.text for feature in features)
        self.last = max([truth.steady, *(feature.settled for feature in features)])
        self.sizes = [1] * len(truth.kinds)
        for player, size in (pair for feature in features for pair in feature.sizes):
            self.sizes[player] = size
        arrived = tuple(place == target for place, target in zip(truth.start, truth.targets))
        self.start = 0, truth.start, arrived, frozenset().union(*(feature.initially for feature in features))
        self.ticks, self.options = cache(self.ticks), cache(self.options)

    def _has_left(self, state, player):
        return self.truth.leave and state[2][player]

    def options(self, state, player):
        truth, tick, kind, place = self.truth, Tick(state), self.truth.kinds[player], state[1][player]
        if type(place) is not str or self._has_left(state, player):
            return [None]
        onward = []
        for k, edge in enumerate(truth.edges):
            is_open = edge.tail == place and (edge.only is None or kind.class_ in edge.only)
            if is_open and any(first <= tick.date + 1 <= last for first, last in edge.spans):
                if not edge.weight and edge.head == place:
                    onward.append(None)
                elif not any(feature.barred(tick, player, edge.head) for feature in self.features):
                    onward.append(On(k, edge.duration - 1, edge.head, edge.name) if edge.weight else edge.head)
        waits = place not in truth.junctions or place == kind.target or not onward or None in onward
        return list(dict.fromkeys([None] * waits + onward))

    def _step(self, state, player, choice):
        place = state[1][player]
        return choice or (place if type(place) is str else self.truth.steps(player, place, state[0])[0])

    def _tick(self, state, choices):
        """What each pays, the welfare, the next state, and who is blocked."""
        truth, tick, features = self.truth, Tick(state), self.features
        tick.tries = {
            p: (tick.places[p], each if type(each) is str else each.head) for p, each in enumerate(choices) if each
        }
        blocked = {p for p in tick.tries if any(feature.blocked(tick, p) for feature in features)}
        tick.moves = {p: ends for p, ends in tick.tries.items() if p not in blocked}
        steps = [self._step(state, p, None if p in blocked else choices[p]) for p in self.players]
        tick.uses = [truth.resource(p, tick.places[p], steps[p]) for p in self.players]
        tick.loads = Counter()
        for player, used in enumerate(tick.uses):
            tick.loads[used] += self.sizes[player]
        costs = tuple(0 if tick.arrived[p] else self._cost(tick, p, spot(steps[p])) for p in self.players)
        socials = [feature.social(tick) for feature in features if feature.social]
        arrived = tuple(tick.arrived[p] or spot(steps[p]) == truth.targets[p] for p in self.players)
        memory = frozenset().union(*(feature.next(tick) for feature in features))
        after = min(tick.date + 1, self.last), tuple(map(spot, steps)), arrived, memory
        return costs, sum(socials or costs), after, blocked

    def _cost(self, tick, player, place):
        truth, kind, used, cost = self.truth, self.truth.kinds[player], tick.uses[player], 0
        if type(tick.places[player]) is not Before:
            cost += sum(feature.charge(tick, player) for feature in self.features)
            if not any(feature.exempt(tick, player) for feature in self.features):
                table = truth.weights[used] if type(used) is str else truth.edges[used].weight
                cost += table[min(tick.loads[used], len(table)) - 1] + truth.tolls.get((used, tick.date), 0)
        if kind.due is not None:
            cost += (
                kind.late if tick.date >= kind.due else kind.early * (kind.due - tick.date - 1) * (place == kind.target)
            )
        return cost

    def ticks(self, state):
        every = product(*(self.options(state, player) for player in self.players))
        return {} if all(state[2]) else {choices: self._tick(state, choices) for choices in every}

    @cached_property
    def states(self):
        found, seen = [self.start], {self.start}
        for state in found:
            found += (new := list(dict.fromkeys(t[2] for t in self.ticks(state).values() if t[2] not in seen)))
            seen.update(new)
        return sorted(found, key=lambda state: -state[0])

    def optimum(self):
        order, seen, heap = count(), set(), [(0, 0, self.start)]
        while heap:
            welfare, _, state = heapq.heappop(heap)
            if all(state[2]):
                return welfare
            if state not in seen:
                seen.add(state)
                for _, added, after, _ in self.ticks(state).values():
                    heapq.heappush(heap, (welfare + added, next(order), after))
        return None

    def _caps(self, state, threat):
        """By player and the others' choices, the least that it can secure."""
        caps = {}
        for choices, (costs, _, after, _) in self.ticks(state).items():
            for player in self.players:
                key = player, put(choices, player, 0)
                caps[key] = min(caps.get(key, inf), costs[player] + threat[after][player])
        return caps

    @cached_property
    def lowval(self):
        value, before = {state: tuple(0 if each else inf for each in state[2]) for state in self.states}, None
        while value != before:
            before = dict(value)
            for state in filter(self.ticks, self.states):
                caps = self._caps(state, value).items()
                value[state] = tuple(max(cap for (p, _), cap in caps if p == player) for player in self.players)
        return value

    def _allowed(self, threat):
        """For each state, its ticks, each with what every player can secure against the others' choices in it."""
        found = {}
        for state in self.states:
            caps = self._caps(state, threat)
            ticks = self.ticks(state).items()
            found[state] = [(c, tick, [caps[p, put(c, p, 0)] for p in self.players]) for c, tick in ticks]
        return found

    def _consistent(self, threat, endless, most):
        """By state, the costs and the welfare of each consistent play, or None if some cost passes `most`."""
        allowed = self._allowed(threat)
        free = set(self.states) if endless else set()  # where all who travel can go on for ever
        while stuck := {
            state
            for state in free
            if not any(
                tick[2] in free and tick[2][2] == state[2] and all(a or cap == inf for a, cap in zip(state[2], caps))
                for _, tick, caps in allowed[state]
            )
        }:
            free -= stuck
        found = {state: set() for state in self.states}
        for state in self.states:
            if all(state[2]) or state in free:
                found[state].add((*(0 if each else inf for each in state[2]), 0))
        size = None
        while size != (size := sum(map(len, found.values()))):
            for state in self.states:
                for _, (costs, welfare, after, _), caps in allowed[state]:
                    for rest in list(found[after]):
                        total = tuple(a + b for a, b in zip((*costs, 0 if endless else welfare), rest))
                        if all(cost <= cap for cost, cap in zip(total, caps)):
                            if any(most < cost < inf for cost in total):
                                return None
                            found[state].add(total)
        return found

    def equilibria(self, threat=None, most=150):
        """The costs and then the welfare of each, or None if there may be no end to them."""
        found = self._consistent(threat or self.lowval, False, most)
        return found and found[self.start]

    def perfect_equilibria(self, most=150):
        threat = self.lowval
        while (found := self._consistent(threat, True, most)) and all(found.values()):
            credible = {s: tuple(max(each[p] for each in found[s]) for p in self.players) for s in self.states}
            if credible == threat:
                return self.equilibria(threat, most)
            threat = credible
        return found and set()

    def blind_equilibria(self):
        """Under `leave`, where there is an end to the Nash equilibria."""
        allowed, rests = self._allowed(self.lowval), self._consistent(self.lowval, False, 150)

        def plays(state, budgets, past):
            if all(state[2]):
                yield past
            for choices, tick, caps in allowed[state]:
                left = [min(budget, cap) - cost for budget, cap, cost in zip(budgets, caps, tick[0])]
                if any(all(a <= b for a, b in zip(rest, left)) for rest in rests[tick[2]]):
                    yield from plays(tick[2], left, [*past, (choices, tick)])

        found = set()
        for play in plays(self.start, self.lowval[self.start], []):
            costs = tuple(sum(tick[0][p] for _, tick in play) for p in self.players)
            if all(self._best_reply(play, player) >= cost for player, cost in enumerate(costs)):
                found.add((*costs, sum(tick[1] for _, tick in play)))
        return found

    def _best_reply(self, play, deviator):
        """Each other player has an agenda: for every stop, its tries by date, of which the last succeeded."""
        agendas = [[{}] for _ in self.players]
        for date, (choices, tick) in enumerate(play):
            for player in (player for player in self.players if choices[player]):
                agendas[player][-1][date] = choices[player]
                agendas[player] += [{}] * (player not in tick[3])

        def choice(state, date, player, stops):
            options = self.options(state, player)
            if len(stops) <= 1:
                return options[0]
            last = max(stops[0])
            wanted = stops[0].get(date, stops[0][last] if date > last or None not in options else None)
            return wanted if wanted in options else options[0]

        order, seen, heap = count(), set(), [(0, 0, 0, self.start, (0,) * len(agendas))]
        while heap:
            paid, _, date, state, done = heapq.heappop(heap)
            if state[2][deviator]:
                return paid
            if (key := (min(date, len(play)), state, done)) in seen:
                continue
            seen.add(key)
            others = tuple(choice(state, date, p, agendas[p][done[p] :]) for p in self.players)
            for own in self.options(state, deviator):
                costs, _, after, blocked = self.ticks(state)[put(others, deviator, own)]
                later = list(done)
                for p in (p for p in self.players if p != deviator and others[p] and p not in blocked):
                    stop = (agendas[p][done[p] :] or [{}])[0]
                    later[p] = done[p] + 1 if stop and stop[max(stop)] == others[p] else len(agendas[p])
                heapq.heappush(heap, (paid + costs[deviator], next(order), date + 1, after, tuple(later)))
        return inf


@lru_cache(maxsize=16)
def modelled_game(seed, most_players=2):
    """A small game under a model of one to three features, as (Modelled, Game)."""
    dice, (truth, game) = random.Random(f"model {seed}"), any_game(seed, most_players)
    features = [dice.choice(group)() for group in dice.sample(GROUPS, dice.randint(1, 3))]
    if game.size < 2 or len({(e.name or e[:2]) for e in game.edges}) < len(game.edges):
        features = [each for each in features if not isinstance(each, Fuel)] or [Rush()]
    return Modelled(truth, features), game
