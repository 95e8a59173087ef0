"""Plays in the form that `routes` takes and gives."""

from collections import Counter
from collections.abc import Sequence

from tngasp import tuning
from tngasp.unfolded.network import Network, Walk

Counted = list[tuple[int, int, Walk]]
"""A play, as the kind, the count and the walk of each route."""


def counted(network: Network, walks: Sequence[Walk]) -> Counted:
    """Under `stay`, a player who starts in its target begins by waiting."""
    counts = Counter(zip(network.kind_of, walks))
    return [(k.number, n, walk or (k.target,)) for (k, walk), n in counts.items() if walk or not network.leave]


def walks_of(network: Network, play: Counted) -> list[Walk]:
    walks: list[Walk] = [()] * network.size
    players = [iter(kind.players) for kind in network.kinds]
    for kind, count, walk in play:
        for _ in range(count):
            walks[next(players[kind])] = walk
    return walks


def herd(network: Network) -> Counted:
    """The play in which all take their solo routes."""
    solo = {kind: network.solo(kind.errand).walk(kind.origin, 0) for kind in network.kinds}
    return counted(network, [solo[kind] for kind in network.kind_of])


def room_for(network: Network, routes: Counted) -> int:
    """The most stages that a route may come to last, in a search that starts from some routes."""
    longest = max((len(walk) for _, _, walk in routes), default=0)
    while_changing = min(network.last, tuning.ANNEALED_MOST_STAGES + 3 * longest)
    return longest + max(longest + tuning.ANNEALED_EXTRA_STAGES, while_changing)
