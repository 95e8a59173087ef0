"""Reading a play back from an answer set."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from clingo import Symbol

from tngasp.grounding.crowds import crowd_term, rest_term
from tngasp.grounding.sheet import Facts, Terms
from tngasp.unfolded.network import Kind, Network, Walk


def walks_of(facts: Facts, atoms: Sequence[Symbol]) -> list[Walk]:
    """Each player's walk, up to the last tick of the facts."""
    network, terms, shown = facts.network, facts.terms, set(map(str, atoms))
    found = {player: _named_walk(terms, player, shown) for _, kind in facts.players for player in kind.players}
    steps = {terms.step[step]: step for _, step, *_ in facts.lanes}
    exits: dict[tuple[str, int, int], Counter[int]] = defaultdict(Counter)
    for atom in (atom for atom in shown if atom.startswith("movers(")):
        crowd, _, rest = atom.removeprefix("movers(").partition(",")
        step, date, _, count = rest[:-1].rsplit(",", 3)
        exits[crowd, network.steps[steps[step]].tail, network.stage(int(date)) - 1][steps[step]] += int(count)
    for kind in network.kinds:
        if kind.players[0] not in found:
            found |= dict(zip(kind.players, _split(network, kind, exits)))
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


def _split(network: Network, kind: Kind, exits: dict[tuple[str, int, int], Counter[int]]) -> list[Walk]:
    """A crowd's walks, from the number who take each step. Any split costs the same in total."""
    walks: list[Walk] = []
    while len(walks) < len(kind.players):
        place, crowd, used = kind.origin, crowd_term(kind.number), list[tuple[Counter[int], int]]()
        while onward := +exits[(crowd := rest_term(kind.layout) if place == kind.target else crowd), place, len(used)]:
            used.append((exits[crowd, place, len(used)], min(onward)))
            place = network.steps[min(onward)].head
        together = min([len(kind.players) - len(walks), *(counter[step] for counter, step in used)])
        for counter, step in used:
            counter[step] -= together
        walks += [tuple(step for _, step in used)] * together
    return walks
