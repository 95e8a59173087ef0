"""Reading a play back from an answer set."""

from collections import defaultdict
from collections.abc import Sequence

from clingo import Symbol

from tngasp.grounding.crowds import crowd_term, rest_term
from tngasp.grounding.sheet import Facts, Terms
from tngasp.unfolded.assignment import widest_walks
from tngasp.unfolded.network import Node, Walk


def walks_of(facts: Facts, atoms: Sequence[Symbol]) -> list[Walk]:
    """Each player's walk, up to the last tick of the facts."""
    network, terms, shown = facts.network, facts.terms, set(map(str, atoms))
    found = {player: _named_walk(terms, player, shown) for _, kind in facts.players for player in kind.players}
    steps = {terms.step[step]: step for _, step, *_ in facts.lanes}
    exits: dict[str, dict[Node, dict[int, float]]] = defaultdict(lambda: defaultdict(lambda: defaultdict(int)))
    for atom in sorted(atom for atom in shown if atom.startswith("movers(")):
        crowd, _, rest = atom.removeprefix("movers(").partition(",")
        step, date, _, count = rest[:-1].rsplit(",", 3)
        exits[crowd][network.steps[steps[step]].tail, network.stage(int(date)) - 1][steps[step]] += int(count)
    for kind in network.kinds:
        if kind.players[0] not in found:  # it is counted, and any split into walks has the same welfare
            walks = widest_walks(network, kind, exits[crowd_term(kind.number)], exits[rest_term(kind.layout)])
            found |= dict(zip(kind.players, walks.elements(), strict=True))
    return [found[player] for player in range(network.size)]


def _named_walk(terms: Terms, player: int, shown: set[str]) -> Walk:
    """The places tell a player's steps apart, except where a weighted edge has the same ends as another step."""
    network, walk = terms.network, list[int]()
    kind = network.kind_of[player]
    place = kind.origin
    while True:
        date, later, taken = network.date(len(walk)), network.date(len(walk) + 1), None
        for step in network.open(kind.layout, place, len(walk)):
            _, resource, head, _ = network.steps[step]
            if f"at({player + 1},{terms.place[head]},{later})" not in shown:
                continue
            if len(network.names) <= resource < network.nowhere:
                taken = step if f"rides({player + 1},{terms.resource[resource]},{date})" in shown else taken
            elif taken is None:
                taken = step
        if taken is None:
            return tuple(walk)
        walk.append(taken)
        place = network.steps[taken].head
