"""Cuts: nogoods that rule out a play, and every other that fails for the same reason.

A guarantee is a way for a player to hold its cost to some amount. Its cut says that the player pays no more in any
play that leaves it the same way at no greater cost.
"""

from collections.abc import Sequence

from tngasp.grounding.solver import Nogood
from tngasp.methods.loop.atoms import Atoms
from tngasp.oracle.checks import BetterRoute, CredibleEscape, Guarantee
from tngasp.oracle.deviations import Escape
from tngasp.unfolded.network import NONE, Network, Walk
from tngasp.unfolded.play import Play
from tngasp.unfolded.windows import window


def guarantee_cut(atoms: Atoms, play: Play, guarantee: Guarantee, player: int) -> Nogood:
    """The cut for the guarantee's player, or for an alike one on the same walk."""
    nogood = pays_over(atoms, player, guarantee.total)
    if isinstance(guarantee, BetterRoute):
        return nogood + _no_dearer(atoms, play, player, guarantee.walk)
    start = tuple(play.steps(player)[: guarantee.departure.stage])
    nogood += atoms.taking(player, start) + _no_dearer(atoms, play, player, (*start, guarantee.departure.step))
    if isinstance(guarantee, CredibleEscape):
        return nogood + _same_others(atoms, play, guarantee, player)
    return nogood + _no_more_punishers(atoms, play, guarantee, player)


def profile_cut(atoms: Atoms, costs: Sequence[int]) -> Nogood:
    """Each player has exactly this cost: it is within that level, and not within the one below."""
    nogood = []
    for player, cost in enumerate(costs):
        nogood.append(atoms.level_from(player, cost)[1])
        nogood += [-literal for amount, literal in atoms.levels[player] if amount < cost][-1:]
    return nogood


def play_cut(atoms: Atoms, play: Play) -> Nogood:
    """This very play."""
    return [literal for player, walk in enumerate(play.walks) for literal in atoms.taking(player, walk)]


def pays_over(atoms: Atoms, player: int, amount: int) -> Nogood:
    """A player pays more than the first level from this amount up. Rounding up only weakens a cut."""
    return [-atoms.level_from(player, amount)[1]]


def _no_dearer(atoms: Atoms, play: Play, player: int, way: Walk) -> Nogood:
    """The others make no step of a way dearer for a player than they do in the play."""
    network, nogood = play.network, []
    for stage, step in enumerate(way):
        resource = network.steps[step].resource
        load = play.company(player, resource, stage) + 1
        more = 1  # the fewest further users who would raise the weight
        while load + more <= network.size and network.weight(resource, load + more) == network.weight(resource, load):
            more += 1
        if load + more > network.size:
            continue
        if literal := atoms.loads.get((resource, stage, play.load(resource, stage) + more)):
            nogood.append(-literal)
        if play.uses(player, resource, stage):  # that count bounds the others only while the player is in it
            nogood.append(atoms.uses[player, resource, stage])
    network.count_work(10 * len(way))
    return nogood


def _no_more_punishers(atoms: Atoms, play: Play, escape: Escape, player: int) -> Nogood:
    """No more of the others stand where they can meet the deviator. Fewer cannot raise LowVal."""
    network, stage, nogood = play.network, escape.departure.stage + 1, []
    region, place = _region(network, escape), play.place(player, stage)
    for code, literals in atoms.holds[stage].items():
        if code in region and (literal := literals.get(play.present[stage][code] + 1)):
            nogood.append(-literal)
    if network.code(network.kind_of[player].mover, place) in region:  # as for a load, it is in that count
        nogood.append(atoms.at[player, place, stage])
    return nogood


def _same_others(atoms: Atoms, play: Play, escape: Escape, player: int) -> Nogood:
    """The others have taken the same steps. A credible threat can rise when a punisher goes, or arrives."""
    others = [other for other in range(play.network.size) if other != player]
    starts = {other: tuple(play.steps(other)[: escape.departure.stage + 1]) for other in others}
    return [literal for other, start in starts.items() for literal in atoms.taking(other, start)]


def _region(network: Network, escape: Escape) -> set[int]:
    """The codes from which a member can still meet the deviator on a route within the escape's value."""
    player, stage, step, _ = escape.departure
    solo, head = network.solo(network.kind_of[player].errand), network.steps[step].head
    routes = window(network, solo, (head, stage + 1), escape.value - solo.at(head, stage + 1))
    region: set[int] = set()
    for layout in range(len(network.layouts)):
        places: set[int] = set()
        for now in reversed(range(stage + 1, routes.end)):
            hits = {s for s, (_, r, to, _) in enumerate(network.steps) if to in places or (r, now) in routes.uses}
            row = network.rows[layout][min(now, network.last)]
            places = {place for place, opened in enumerate(row) if not hits.isdisjoint(opened)}
            network.count_work(len(network.steps) // 2)
        movers = (m for m, mover in enumerate(network.movers) if mover.layout == layout)
        region |= {network.code(mover, place) for mover in movers for place in places}
    return region - {NONE}
