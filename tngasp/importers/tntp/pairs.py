"""Choosing the pairs of a TNTP trip table that get players."""

from contextlib import suppress
from typing import Literal, NamedTuple

from tngasp.errors import InputError, counted, quoted
from tngasp.importers.origin import Origin
from tngasp.importers.tntp.roads import Roads, Way
from tngasp.importers.tntp.trip_table import Demand
from tngasp.importers.trips import Wanted, checked_size, share, share_among_all, usual_trips
from tngasp.model.fields import whole

MOST_TRIPS = 30  # that are chosen by default. More leave too few players on each to crowd
CANDIDATES = 40  # the busiest pairs, among which those are chosen
ROUTE_LINKS = 40  # a pair with a longer route comes last, since its game would be large

Pair = tuple[int, int]
Pairs = int | Literal["all"]


class _Busiest(NamedTuple):
    """The cheapest way of some pairs, the busiest first, and the number of all pairs of two nodes with demand."""

    ways: dict[Pair, Way]
    among: int


def parse_pairs(value: object) -> Pairs:
    """The value of --pairs."""
    if isinstance(value, str) and value.strip().lower() == "all":
        return "all"
    with suppress(InputError):
        if (number := whole(value)) >= 1:
            return number
    raise InputError(f'--pairs is {quoted(value)}. It must be a whole number of at least 1, or "all".')


def usual_pairs(roads: Roads, demand: Demand, players: int, origin: Origin) -> list[Wanted]:
    """Of the pairs with the most demand, those with the most demand times cost.

    Demand alone would pick neighbouring zones, whose players have one link to take and meet nobody.
    """
    ways, among = _busiest(roads, demand, CANDIDATES, origin)
    # Each link takes a tick, however long the tick is.
    ranked = sorted(ways, key=lambda pair: (max(ways[pair].links, ROUTE_LINKS), -demand[pair] * ways[pair].cost))
    pairs = ranked[: usual_trips(players, MOST_TRIPS)]
    trips = share(players, pairs, [demand[pair] for pair in pairs])
    if len(trips) < among:
        origin.note(f"trips: {len(trips)} of the {among:,} pairs with demand, busy and long; the rest are dropped")
    return trips


def busiest_pairs(roads: Roads, demand: Demand, most: Pairs, players: int | None, origin: Origin) -> list[Wanted]:
    """Up to `most` of the pairs with the most demand, each with a player or more. By default, each has one."""
    ways, among = _busiest(roads, demand, len(demand) if most == "all" else most, origin)
    size = checked_size(len(ways) if players is None else players)
    pairs = list(ways)[:size]
    origin.count(len(demand) - among, "pair", "passed over {} from a node to itself")
    if len(pairs) == among:
        origin.note(f"trips: all of the {counted(among, 'pair')} with demand")
    else:
        origin.note(f"trips: the busiest {len(pairs):,} of the {among:,} pairs with demand; the rest are dropped")
    if size < len(ways):
        origin.note(f"warning: --players is {size:,}, which is too few for {len(ways):,} pairs")
    if size == len(pairs):
        origin.note("each pair has one player, whatever its demand; more --players follow the demand")
    else:
        origin.note("players follow the demand, with at least one for each pair")
    return share_among_all(size, pairs, [demand[pair] for pair in pairs])


def _busiest(roads: Roads, demand: Demand, most: int, origin: Origin) -> _Busiest:
    """Up to `most` pairs that a route joins."""
    apart = sorted((pair for pair in demand if pair[0] != pair[1]), key=lambda pair: -demand[pair])
    ends = {target for _, target in apart}
    searches: dict[int, dict[int, Way]] = {}
    ways: dict[Pair, Way] = {}
    cut_off = 0
    for source, target in apart:
        if source not in searches:
            searches[source] = {node: way for node, way in roads.search(source).items() if node in ends}
        if way := searches[source].get(target):
            ways[source, target] = way
        else:
            cut_off += 1
        if len(ways) == most:
            break
    if not ways:
        cause = "no route joins any pair with demand" if apart else "it has no demand between two different nodes"
        raise InputError(f"{cause}. Check that it belongs to this network, or name trips with --from and --to.")
    origin.count(cut_off, "busy pair", "passed over {} that no route joins")
    return _Busiest(ways, len(apart))
