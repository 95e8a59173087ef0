"""Cutting a punishment down. The oracle's labels move every member, though few of them ever meet the deviator."""

import heapq
from bisect import bisect_left
from collections import Counter
from typing import NamedTuple

from tngasp.limits import NEVER
from tngasp.oracle.lowval import Label, State
from tngasp.unfolded.network import NONE, Network, Walk


class Threat(NamedTuple):
    """Labels by which a deviator pays at least `need`, if it faces the members in `needs`.

    `way` is its cheapest way through them, up to the step after which it is left alone.
    """

    need: int
    labels: list[Label]
    needs: dict[int, int]
    way: Walk


def trimmed(network: Network, state: State, labels: list[Label], need: int) -> Threat:
    """The same punishment without the links and the members that it can spare."""
    if not labels:
        return Threat(need, [], {}, ())
    loads, links, way = _traced(network, state, labels, need)
    numbers = {old: new for new, old in enumerate(sorted(links))}
    circles = any(onward <= number for number in links for onward in links[number].values())
    taken = {number: [0] * len(labels[number].moves) for number in numbers}
    needs: dict[int, dict[int, int]] = {number: {} for number in numbers}
    grown = True
    while grown:
        grown = False
        for number in reversed(numbers):
            wanted: dict[int, int] = {}
            for onward in set(links[number].values()):
                wanted |= {code: count for code, count in needs[onward].items() if count > wanted.get(code, 0)}
            used = _enlist(network, labels[number], taken[number], loads[number].copy(), wanted)
            grown, needs[number] = grown or (circles and used != needs[number]), used
    kept = []
    for number in numbers:
        stage, moves, _ = labels[number]
        moves = [(code, step, count) for (code, step, _), count in zip(moves, taken[number]) if count]
        kept.append(Label(stage, moves, {step: numbers[onward] for step, onward in links[number].items()}))
    return Threat(need, kept, needs[0], way)


def _traced(
    network: Network, state: State, labels: list[Label], need: int
) -> tuple[dict[int, dict[int, int]], dict[int, dict[int, int]], Walk]:
    """For each label that matters: the company that it needs by resource, and its links. Then the cheapest way."""
    solo, charge = network.solo(state.errand), network.board.charge
    loads: dict[int, dict[int, int]] = {}
    links: dict[int, dict[int, int]] = {}
    queue, best = [(0, 0, state.place, Walk())], (NEVER, Walk())
    while queue:
        paid, number, place, way = heapq.heappop(queue)
        if number in links:
            continue
        stage, moves, onward = labels[number]
        company, loads[number], links[number] = Counter[int](), {}, {}
        for _, step, count in moves:
            company[network.steps[step].resource] += count
        for step in network.open(solo.layout, place, stage):
            _, resource, head, _ = network.steps[step]
            cost, rest = charge(state.errand, step, stage, 1 + company[resource]), solo.at(head, stage + 1)
            if step in onward and paid + cost + rest < need:
                links[number][step] = onward[step]
                heapq.heappush(queue, (paid + cost, onward[step], head, (*way, step)))
            else:
                best = (paid + cost + rest, (*way, step)) if paid + cost + rest < best[0] else best
                cost = min(cost, need - paid - rest)
            least = bisect_left(range(company[resource]), cost, key=lambda k: charge(state.errand, step, stage, 1 + k))
            loads[number][resource] = max(least, loads[number].get(resource, 0))
    return loads, links, best[1]


def _enlist(
    network: Network, label: Label, taken: list[int], loads: dict[int, int], wanted: dict[int, int]
) -> dict[int, int]:
    """Raise the counts of a label's moves until they give these loads, and leave these members. Return who is used."""
    after, used = network.board.after, dict[int, int]()
    effects = [(network.steps[step].resource, after(code, step)) for code, step, _ in label.moves]
    for (resource, code), count in zip(effects, taken):
        if count:
            loads[resource], wanted[code] = loads.get(resource, 0) - count, wanted.get(code, 0) - count
    for worth in (min, max):  # first those who serve both ends
        for k, (resource, code) in enumerate(effects):
            load, want = loads.get(resource, 0), 0 if code == NONE else wanted.get(code, 0)
            if (load > 0 or want > 0) and (more := min(label.moves[k][2] - taken[k], worth(load, want))) > 0:
                taken[k], loads[resource], wanted[code] = taken[k] + more, load - more, want - more
    for (code, _, _), count in zip(label.moves, taken):
        if count:
            used[code] = used.get(code, 0) + count
    return used
