"""Reading a play back from an answer set."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from clingo import Symbol

from tngasp.search.facts.crowds import crowd_term, rest_term
from tngasp.search.facts.sheet import Facts, Terms
from tngasp.unfolded.network import Kind, Network, Walk


def walk_of(
    network: Network, player: int, is_at: Callable[[int, int], bool], rides: Callable[[int, int], bool]
) -> Walk:
    """A named player's steps, given where it is and which resources it rides, by stage."""
    kind, walk = network.kind_of[player], list[int]()
    place = kind.origin
    while True:
        stage = len(walk)
        fitting = [s for s in network.open(kind.layout, place, stage) if is_at(network.steps[s].head, stage + 1)]
        if not fitting:
            return tuple(walk)
        ridden = (step for step in fitting if rides(network.steps[step].resource, stage))
        plain = (step for step in fitting if not len(network.names) <= network.steps[step].resource < network.nowhere)
        walk.append(next(ridden, None) or next(plain))
        place = network.steps[walk[-1]].head


def walks_of(facts: Facts, atoms: Sequence[Symbol]) -> list[Walk]:
    """Each player's walk, up to the last tick of the facts."""
    network, terms = facts.network, Terms(facts.network)
    shown = set(map(str, atoms))
    found: dict[int, Walk] = {}
    for player in (player for _, kind in facts.players for player in kind.players):

        def is_at(place: int, stage: int, player: int = player) -> bool:
            return f"at({player + 1},{terms.place[place]},{network.date(stage)})" in shown

        def rides(resource: int, stage: int, player: int = player) -> bool:
            linked = len(network.names) <= resource < network.nowhere
            return linked and f"rides({player + 1},{terms.resource[resource]},{network.date(stage)})" in shown

        found[player] = walk_of(network, player, is_at, rides)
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


def until_last_arrival(network: Network, walks: Sequence[Walk]) -> list[Walk]:
    """Later moves change no cost, and nothing that a punishment starts from."""
    end = max(network.arrival(kind, walk) or 0 for kind, walk in set(zip(network.kind_of, walks)))
    return [walk[:end] for walk in walks]
