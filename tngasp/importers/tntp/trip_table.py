"""The demand in a _trips.tntp file."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

from tngasp.errors import InputError, located, quoted
from tngasp.files.text import PathLike, label, read_text
from tngasp.importers.origin import Origin
from tngasp.importers.tntp import text
from tngasp.importers.tntp.charges import Factors, read_factors
from tngasp.importers.tntp.network import NetworkFile
from tngasp.importers.tntp.text import DISTANCE_FACTOR, TOLL_FACTOR, Tags

_DEMAND = re.compile(r"[\s;]*+([^\s:,;]++)\s*+[:,]\s*+(?:([^\s:,;]++)(?=[\s;]|$)|(?=;|$))")

Demand = dict[tuple[int, int], float]


class TripTable(NamedTuple):
    """The positive demand between each pair of nodes, and the factors by which these travellers weigh their costs."""

    demand: Demand
    factors: Factors


def read_trip_table(path: PathLike | None, network: NetworkFile, needed: bool, origin: Origin) -> TripTable:
    """A network's trip table. A flaw in it is refused if its demand is `needed`, or if it has factors."""
    if path is None:
        return TripTable({}, {})
    content = read_text(path)
    tags: Tags = {}
    try:
        with located(label(path)):
            table = TripTable(_demand(content, tags), read_factors(tags))
            _check_zones({node for pair in table.demand for node in pair}, text.stated_zones(tags), network, origin)
    except InputError as error:
        if needed or TOLL_FACTOR in tags or DISTANCE_FACTOR in tags:
            raise
        origin.note(f"passed over a flaw in the trip table, which this game does not use: {error}")
        return TripTable({}, {})
    total = sum(table.demand.values())
    with suppress(ValueError):
        if abs((stated := float(tags.get("TOTAL OD FLOW", ""))) - total) > 1 + total / 100:
            origin.note(f"the header promises a demand of {stated:g}, but the table has {total:g}: is it complete?")
    return table


def _check_zones(ends: set[int], zones: int | None, network: NetworkFile, origin: Origin) -> None:
    """Refuse the table of another network.

    Zones are usually the nodes from 1 to their number, so both files must agree on it. It says nothing where the
    network counts every node as a zone, or where the zones have other ids.
    """
    strays = ends - network.nodes
    if network.zones and zones and zones != network.zones:
        numbered = network.zones < len(network.nodes) and max(ends, default=0) <= max(zones, network.zones)
        counts = f"is for {zones:,} zones, and the network has {network.zones:,}"
        if strays or numbered:
            raise InputError(f"it {counts}. Give this network's table, or mend <NUMBER OF ZONES>.")
        origin.note(f"warning: the trip table {counts}; took it, since all its trips join nodes of the network")
    elif network.zones and network.zones < len(network.nodes):
        past = {node for node in ends if node > network.zones}
        origin.count(len(past), "node", f"warning: the demand names {{}} past the network's {network.zones} zones")
    else:
        origin.count(len(strays), "node", "warning: the demand names {} that the network lacks")


def _demand(content: str, tags: Tags) -> Demand:
    demand: Demand = {}
    source = None
    seen: set[int] = set()
    earlier: dict[int, set[int]] = {}
    for number, line in text.lines(content, tags):
        with located(f"line {number}"):
            line = line.partition("~")[0].strip().rstrip("; \t")
            position = 0
            if start := text.ORIGIN.match(line):
                source, position = text.node(start[1]), start.end()
                seen = earlier.setdefault(source, set())
            while position < len(line):
                entry = _DEMAND.match(line, position)
                if source is None or not entry:
                    raise InputError(
                        f"cannot read {quoted(line[position:].lstrip('; '))}. "
                        'A trip table has lines such as "Origin 1", each followed by entries such as "2 : 10.5;".'
                    )
                target, amount, position = text.node(entry[1]), text.amount("the demand", entry[2] or "0"), entry.end()
                if amount == math.inf:
                    raise InputError(f"the demand from {source} to {target} is infinite")
                if target in seen and demand.get((source, target), 0) != amount:
                    raise InputError(f"the demand from {source} to {target} is given twice. Keep one.")
                seen.add(target)
                if amount > 0:
                    demand[source, target] = amount
    return demand
