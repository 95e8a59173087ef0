"""Cuts: nogoods that rule out a play, and every other that fails for the same reason. docs/theory.md says why."""

from bisect import bisect_left
from collections.abc import Sequence

from tngasp.oracle.deviations import Escape
from tngasp.search.equilibria.atoms import FALSE, Atoms, Nogood
from tngasp.unfolded.network import NONE, Network, Walk
from tngasp.unfolded.play import Play
from tngasp.unfolded.windows import window


def escape_cut(atoms: Atoms, play: Play, escape: Escape) -> Nogood:
    """After the same start at no higher loads, and with no more punishers near, the same escape is open."""
    network, (player, stage, step, _) = play.network, escape.departure
    start = tuple(play.steps(player)[:stage])
    nogood = pays_over(atoms, player, escape.total) + atoms.taking(player, start)
    nogood += no_dearer(atoms, play, player, (*start, step))
    region, kind = _region(network, escape), network.kind_of[player]
    own = network.code(kind.mover, play.place(player, stage + 1))
    for code, literals in atoms.holds[stage + 1].items():
        if code in region and (literal := literals.get(play.standing[stage + 1][code] + 1)):
            # The player itself is in this count. Elsewhere, it would leave room for one more punisher.
            nogood += [-literal, atoms.at[player, code % network.places, stage + 1]] if code == own else [-literal]
    if own in region:
        nogood.append(atoms.at[player, own % network.places, stage + 1])
    return nogood


def blind_cut(atoms: Atoms, play: Play, player: int, way: Walk) -> Nogood:
    """While a better way is no more crowded, the player pays at most what that way costs now."""
    cost = play.responses(player).at(play.network.kind_of[player].origin, 0)
    return pays_over(atoms, player, cost) + no_dearer(atoms, play, player, way)


def profile_cut(atoms: Atoms, costs: Sequence[int]) -> Nogood:
    """Each player has exactly this cost."""
    nogood = []
    for player, cost in enumerate(costs):
        levels = atoms.levels[player]
        k = bisect_left(levels, cost, key=lambda level: level[0])
        nogood += [literal for _, literal in levels[k : k + 1]] + [-literal for _, literal in levels[:k][-1:]]
    return nogood


def play_cut(atoms: Atoms, play: Play) -> Nogood:
    """This very play."""
    return [literal for player, walk in enumerate(play.walks) for literal in atoms.taking(player, walk)]


def pays_over(atoms: Atoms, player: int, amount: int) -> Nogood:
    """A player pays more than the first level from this amount up."""
    levels = atoms.levels[player]
    k = bisect_left(levels, amount, key=lambda level: level[0])
    return [-levels[k][1] if k < len(levels) else FALSE]


def no_dearer(atoms: Atoms, play: Play, player: int, way: Walk) -> Nogood:
    """The others make no step of a way dearer for a player than they do in the play."""
    network, nogood = play.network, []
    for stage, step in enumerate(way):
        resource = network.steps[step].resource
        load, more = play.company(player, resource, stage) + 1, 1
        while load + more <= network.size and network.weight(resource, load + more) == network.weight(resource, load):
            more += 1
        if load + more <= network.size:
            literal = atoms.loads.get((resource, stage, play.load(resource, stage) + more))
            nogood += [-literal] if literal else []
            nogood += [atoms.uses[player, resource, stage]] if play.uses(player, resource, stage) else []
    return nogood


def _region(network: Network, escape: Escape) -> set[int]:
    """The codes from which, after a departure, a punisher can meet the deviator on a route within the value."""
    player, stage, step, _ = escape.departure
    solo, start = network.solo(network.kind_of[player].goal), (network.steps[step].head, stage + 1)
    cone, region = window(network, solo, start, escape.value - solo.at(*start)), set[int]()
    for layout in range(len(network.layouts)):
        places: set[int] = set()
        for now in reversed(range(stage + 1, cone.end)):
            hits = {s for s, (_, r, head, _) in enumerate(network.steps) if head in places or (r, now) in cone.uses}
            places = {
                v
                for v, opened in enumerate(network.rows[layout][min(now, network.last)])
                if not hits.isdisjoint(opened)
            }
        movers = (m for m, mover in enumerate(network.movers) if mover.layout == layout)
        region |= {network.code(mover, place) for mover in movers for place in places}
    return region - {NONE}
