"""The verifier: no player gains by any deviation from the strategies that a certificate stores.

It trusts the game model and nothing of the solver. With the others' strategies fixed, a player moves in a finite
graph, and its best response is a shortest path there. Punishers whom a label does not mention are left out of the
loads, which can only help the player, since no weight falls with the load.
"""

import heapq
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import count
from math import inf
from typing import Any

from tngasp.errors import InputError, quoted
from tngasp.model.cost import Cost, exact
from tngasp.model.steps import Place, Step, origin
from tngasp.strategies.claims import amount
from tngasp.strategies.stored import Strategies
from tngasp.strategies.traveller import Arc, Traveller

ON_PLAY, UNPUNISHED, ALONE = -1, -2, -3  # in place of a label

State = tuple[int, Place, int]
"""A date, the player's place, and the label that the others follow."""

Replies = Iterator[tuple[int, Arc, int, State]]
"""For each step: the cost of the wait before it and of itself, its arc, its date, and the next state."""


def require_stable(strategies: Strategies) -> None:
    """Refuse strategies against which some player may do better than in the play."""
    traveller = lru_cache(maxsize=16)(lambda kind: Traveller(strategies.ticks, kind))
    # The players of a group have the same trip and, up to their names, face the same strategies.
    for number, (player, group) in enumerate(zip(strategies.firsts, strategies.outcome.play)):
        deviator = traveller(strategies.kinds[number])
        if group.cost is None:
            if deviator.alone(origin(deviator.kind), 0) < inf:
                raise InputError(f"player {player} never arrives in the play, though it could")
        elif better := cheaper_way(strategies, number, deviator, group.cost):
            raise InputError(
                f"player {player} pays {amount(group.cost)} in the play, "
                f"but the stored strategies hold it only to {better[0]} if it goes {better[1]}"
            )


def cheaper_way(strategies: Strategies, group: int, deviator: Traveller, cost: Cost) -> tuple[Cost, str] | None:
    """The least that the strategies make a player pay, and how, if that is under a cost. This is A*."""
    scale, start, order, seen = strategies.game.scale, origin(deviator.kind), count(), set()
    limit = int(cost * scale)
    # An entry has: the least total, a tie-break, the cost so far, the state, the last step with its date, its entry.
    queue: list[Any] = [(deviator.alone(start, 0), next(order), 0, (0, start, ON_PLAY), None, None, None)]
    while queue and queue[0][0] < limit:
        least, _, paid, state, *_ = entry = heapq.heappop(queue)
        if state[1] == deviator.kind.target or state[2] == ALONE:
            return exact(Fraction(least, scale)), _way_text(deviator, entry)
        if state not in seen:
            seen.add(state)
            follow = _labelled if state[2] >= 0 else _played
            for charge, arc, date, later in follow(strategies, group, deviator, state, limit - paid):
                if (total := paid + charge + arc.rest) < limit and later not in seen:
                    heapq.heappush(queue, (total, next(order), paid + charge, later, arc.step, date, entry))
    return None


def _played(strategies: Strategies, group: int, deviator: Traveller, state: State, budget: int) -> Replies:
    """The steps within a budget, while the others keep to the play."""
    since, place, label = state
    if frame := strategies.frame(since):
        own, entries, rate = frame.steps[group], strategies.entries.get(group, {}), strategies.ticks.rate
        counted = frame.places[group] == place and own.resource is not None
        waited = deviator.wait(place, since, frame.date, 1 + frame.waiting[place] - counted)
        for arc in deviator.arcs(place, frame.date):
            if waited + arc.alone >= budget:
                break
            step, then = arc.step, label
            if label == ON_PLAY and step[:2] != own[:2]:
                then = entries.get((frame.date, step[:2]), UNPUNISHED)
            load = 1 + frame.loads.get(step.resource, 0) - (step.resource == own.resource)
            later = frame.later if then < 0 else min(frame.date + 1, strategies.settled)
            yield waited + rate(step.resource, load) + arc.fee, arc, frame.date, (later, step.place, then)


def _labelled(strategies: Strategies, _: int, deviator: Traveller, state: State, budget: int) -> Replies:
    """The steps within a budget, while the others follow a label."""
    since, place, label = state
    date, joint, links = strategies.labels[label].date, strategies.joints[label], strategies.links[label]
    waited = deviator.wait(place, since, date, 1 + joint.waiting.get(place, 0))
    for arc in deviator.arcs(place, date):
        if waited + arc.alone >= budget:
            break
        step = arc.step
        charge = waited + strategies.ticks.rate(step.resource, 1 + joint.loads.get(step.resource, 0)) + arc.fee
        yield charge, arc, date, (min(date + 1, strategies.settled), step.place, links.get((place, step[:2]), ALONE))


def _way_text(deviator: Traveller, entry: Any) -> str:
    """The moves that lead to an entry of the search."""
    ending = "" if entry[3][1] == deviator.kind.target else ", after which nobody need be in its way"
    taken: list[tuple[Place, int, Step]] = []
    while before := entry[6]:
        taken.append((before[3][1], entry[5] - before[3][0], entry[4]))
        entry = before
    date, moves = 0, [quoted(deviator.kind.source)]
    for number, (place, wait, step) in enumerate(reversed(taken), 1):
        date += wait + 1
        if isinstance(place, str) and step.edge is not None and step[:2] != (place, place):
            edge = deviator.game.edges[step.edge]
            name = "" if edge.name is None else f" by {quoted(edge.name)}"
            moves.append(f"{quoted(edge.head)} @{date - 1 + edge.duration}{name}")
        elif ending and number == len(taken) and step.place == place and isinstance(place, str):
            ending = f" and waits until date {date}{ending}"
    return " -> ".join(moves) + ending
