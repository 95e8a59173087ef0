"""A play under construction, in which players are sent one after another along their cheapest ways."""

from collections import Counter
from collections.abc import Mapping

from tngasp import tuning
from tngasp.unfolded.network import Kind, Network, Node, Walk
from tngasp.unfolded.traffic import TiltedTraffic, Traffic

Flow = Mapping[Kind, Counter[Walk]]
"""How many players of each kind take each walk, up to its arrival."""

Exits = Mapping[Node, dict[int, float]]
"""How many take each step from a place at a stage."""


class Assignment:
    """The traffic says which way is cheapest. Players whom the first flow leaves out are sent greedily."""

    def __init__(self, network: Network, traffic: Traffic, flow: Flow | None = None) -> None:
        self.network, self.traffic = network, traffic
        self.flow: Flow = {kind: Counter() for kind in network.kinds}
        for kind, walks in (flow or {}).items():
            for walk, count in walks.items():
                self.add(kind, walk, count)
        batches = min(tuning.MOST_BATCHES, tuning.LEAST_BATCHES + tuning.ALL_BATCHES // len(network.kinds))
        for kind in network.kinds:
            missing = len(kind.players) - self.flow[kind].total()
            batch, alone = -(-missing // batches), network.solo(kind.errand).walk(kind.origin, 0)
            while missing:
                batch = min(batch, missing)
                self.send(kind, alone, batch)
                missing -= batch

    def walks(self) -> list[Walk]:
        """Each player's walk."""
        found: list[Walk] = [()] * self.network.size
        for kind, walks in self.flow.items():
            for player, walk in zip(kind.players, sorted(walks.elements())):
                found[player] = walk
        return found

    def descend(self) -> "Assignment":
        """Let players switch to cheaper ways until none does, or for a fixed number of rounds."""
        for _ in range(tuning.DESCENT_ROUNDS):
            if not self.switch_all():
                break
        return self

    def routes(self) -> list[tuple[Kind, Walk]]:
        return [(kind, walk) for kind, walks in self.flow.items() for walk in walks]

    def switch_all(self) -> bool:
        """Give the players of every route a chance to switch, and return whether any did."""
        switched = [self.switch(kind, walk) for kind, walk in self.routes()]
        return any(switched)

    def switch(self, kind: Kind, walk: Walk) -> bool:
        """Move players off a walk while that pays: ever more at once after a success, and fewer after a failure."""
        batch, switched = 1, False
        while batch := min(batch, self.flow[kind][walk]):
            self.add(kind, walk, -batch)
            if self.send(kind, walk, batch) == walk:
                batch //= 4
            else:
                batch, switched = 2 * batch, True
        return switched

    def send(self, kind: Kind, usual: Walk, count: int) -> Walk:
        """Add some players on their cheapest walk. The usual one wins ties."""
        traffic, walk = self.traffic, usual
        traffic.joining = count
        beat = traffic.walk_cost(kind.errand, usual)
        if usual and traffic.cheapest(self.network.solo(kind.errand), kind.origin, 0, beat) < beat:
            walk = traffic.last_way()
        self.add(kind, walk, count)
        return walk

    def add(self, kind: Kind, walk: Walk, count: int) -> None:
        """Put some players on a walk, or take them off it."""
        self.flow[kind][walk] += count
        if not self.flow[kind][walk]:
            del self.flow[kind][walk]
        self.traffic.add(walk, kind.target, count)
        self.network.count_work(3)


def low_welfare(network: Network, flow: Flow | None = None) -> Assignment:
    """A local optimum of the welfare, from a flow that may leave players out."""
    return Assignment(network, TiltedTraffic(network.board, 1.0), flow).descend()


def best_responses(network: Network) -> Assignment:
    """Best-response dynamics from a play of low welfare. They need not converge, so this may be no equilibrium."""
    greedy = Assignment(network, TiltedTraffic(network.board, 1.0))
    return Assignment(network, Traffic(network.board), greedy.flow).descend()


def widest_walks(network: Network, kind: Kind, onward: Exits, after_arrival: Exits) -> Counter[Walk]:
    """Use a flow up, the widest walk first, while one carries more than half a player."""
    walks: Counter[Walk] = Counter()
    while missing := len(kind.players) - walks.total():
        place, flow = kind.origin, after_arrival if kind.origin == kind.target else onward
        used: list[tuple[dict[int, float], int]] = []
        while exits := flow.get((place, len(used))):
            used.append((exits, max(exits, key=exits.__getitem__)))
            if (place := network.steps[used[-1][1]].head) == kind.target:
                flow = after_arrival
        count = round(min([missing, *(exits[step] for exits, step in used)]))
        if flow is onward or count <= 0:
            break
        walks[tuple(step for _, step in used)] += count
        for exits, step in used:
            exits[step] -= count
    return walks
