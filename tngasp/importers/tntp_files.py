"""Reading the network, trip and node files of the TNTP format."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tngasp.errors import InputError, located, quoted
from tngasp.files.text import PathLike, label, read_text
from tngasp.importers.origin import Origin, file_name
from tngasp.importers.tntp_columns import Header, Row, fields, read_header
from tngasp.model.fields import whole

_TAG = re.compile(r"<([^<>]*)>(.*)")
_ORIGIN = re.compile(r"origin[\s:]*+([^\s:;]*+)", re.IGNORECASE)
_DEMAND = re.compile(r"[\s;]*+([^\s:,;]++)\s*+[:,]\s*+(?:([^\s:,;]++)(?=[\s;]|$)|(?=;|$))")

Demand = dict[tuple[int, int], float]


class Link(NamedTuple):
    """A one-way road, with the parameters of its delay function."""

    tail: int
    head: int
    capacity: float
    time: float
    b: float
    power: float

    def delay(self, flow: float) -> float:
        """The time that the link takes under a flow."""
        if not self.b or not self.time:
            return self.time
        try:
            return self.time * (1 + self.b * (math.pow(flow / self.capacity, self.power) if self.power else 1))
        except OverflowError:  # a tiny B may still bring it back in range
            power = math.log(self.time) + math.log(self.b) + self.power * math.log(flow / self.capacity)
            return self.time + math.exp(power) if power < 700 else math.inf


class Network(NamedTuple):
    """The open links. Routes may start or end at a node below `first_thru`, but not cross it."""

    links: list[Link]
    first_thru: int
    zones: int | None


def read_network(path: PathLike, origin: Origin) -> Network:
    """The network in a _net.tntp file."""
    tags: dict[str, str] = {}
    text = read_text(path)
    with located(label(path)):
        rows = []
        for number, row in fields(*_table(text, tags), origin):
            with located(f"line {number}"):
                rows.append(_link(row))
        with located("<FIRST THRU NODE>"):
            first_thru = whole(tags.get("FIRST THRU NODE") or 0)
    if (stated := tags.get("NUMBER OF LINKS", "")).isdigit() and stated.lstrip("0") != str(len(rows)):
        origin.note(f"the header promises {stated[:20]} links, but the file has {len(rows)}: is it complete?")
    links = [
        Link(int(r["init_node"]), int(r["term_node"]), r["capacity"], r["free_flow_time"], r["b"], r["power"])
        for r in rows
    ]
    timed = [link for link in links if not math.isnan(link.time)]
    origin.count(len(links) - len(timed), "link", "dropped {} with an empty free-flow time")
    links = [link for link in timed if not _closed(link)]
    origin.count(len(timed) - len(links), "link", "dropped {} as closed: zero capacity or infinite time")
    plain = [link._replace(b=0) if math.isnan(link.capacity + link.b + link.power) else link for link in links]
    blank = sum(new is not old for new, old in zip(plain, links))
    origin.count(blank, "link", "no crowding on {} with an empty capacity, B or power")
    origin.count(sum(row.get("toll", 0) > 0 for row in rows), "link", "dropped the toll of {}")
    return Network(plain, first_thru, _zones(tags))


def _closed(link: Link) -> bool:
    # Without B or a power, the delay function never divides by the capacity.
    return math.inf in (link.time, link.b) or (link.capacity == 0 and link.b != 0 and link.power != 0)


def _zones(tags: dict[str, str]) -> int | None:
    stated = re.fullmatch(r"([0-9]{1,18})(?:\.0*)?", tags.get("NUMBER OF ZONES", ""))
    return int(stated[1]) if stated else None


def _table(text: str, tags: dict[str, str]) -> tuple[list[Row], Header | None]:
    rows: list[Row] = []
    header = None
    for number, line in _lines(text, tags):
        bare = line.strip()
        if not rows and (named := read_header(number, bare)):
            header = named
        elif _ORIGIN.match(bare):
            raise InputError(f"line {number} belongs in a trip table. Give the network file first.")
        elif not bare.startswith("~") and (rows or re.search(r"\d", bare)):
            rows += [Row(number, part) for part in line.partition("~")[0].split(";") if part.strip()]
    if not rows:
        raise InputError("it has no links. A TNTP network file has one line for each link.")
    return rows, header


def _link(row: dict[str, str]) -> dict[str, float]:
    """A link's numbers by name. An empty field is NaN."""
    found: dict[str, float] = {key: _node(row[key]) for key in ("init_node", "term_node")}
    found |= {key: _number(key, row[key]) for key in ("capacity", "b", "power")}
    found["free_flow_time"] = _amount("free_flow_time", row["free_flow_time"])
    return found | {"toll": bool(re.search("[1-9]", row.get("toll", "")))}


def read_demand(path: PathLike, zones: int | None, needed: bool, origin: Origin) -> Demand:
    """The positive demand between each pair of nodes in a _trips.tntp file, for a network with some zones."""
    text = read_text(path)
    tags: dict[str, str] = {}
    try:
        with located(label(path)):
            demand = _demand(text, tags)
            if zones and (own := _zones(tags)) and own != zones:
                raise InputError(f"it is for {own:,} zones, and the network has {zones:,}. Give this network's table.")
    except InputError as error:
        if needed:
            raise
        origin.note(f"passed over a flaw in the trip table, which this game does not use: {error}")
        return {}
    strays = {node for pair in demand for node in pair if zones and node > zones}
    origin.count(len(strays), "node", f"warning: the demand names {{}} past the network's {zones} zones")
    total = sum(demand.values())
    with suppress(ValueError):
        if abs((stated := float(tags.get("TOTAL OD FLOW", ""))) - total) > 1 + total / 100:
            origin.note(f"the header promises a demand of {stated:g}, but the table has {total:g}: is it complete?")
    return demand


def _demand(text: str, tags: dict[str, str]) -> Demand:
    demand: Demand = {}
    source = None
    seen: set[int] = set()
    earlier: dict[int, set[int]] = {}
    for number, line in _lines(text, tags):
        with located(f"line {number}"):
            line = line.partition("~")[0].strip().rstrip("; \t")
            position = 0
            if start := _ORIGIN.match(line):
                source, position = _node(start[1]), start.end()
                seen = earlier.setdefault(source, set())
            while position < len(line):
                entry = _DEMAND.match(line, position)
                if source is None or not entry:
                    raise InputError(
                        f"cannot read {quoted(line[position:].lstrip('; '))}. "
                        'A trip table has lines such as "Origin 1", each followed by entries such as "2 : 10.5;".'
                    )
                target, amount, position = _node(entry[1]), _amount("the demand", entry[2] or "0"), entry.end()
                if amount == math.inf:
                    raise InputError(f"the demand from {source} to {target} is infinite")
                if target in seen and demand.get((source, target), 0) != amount:
                    raise InputError(f"the demand from {source} to {target} is given twice. Keep one.")
                seen.add(target)
                if amount > 0:
                    demand[source, target] = amount
    return demand


def read_positions(path: PathLike | None, network: PathLike, origin: Origin) -> dict[str, tuple[float, float]]:
    """The coordinates in a node file: the one given, or else the one named like the network file, if it is there."""
    if path is not None:
        return _positions(path, origin)
    for ending in ("node", "nodes", "Node", "Nodes"):
        beside, found = re.subn(r"(?<=[_.-])net(?=(\.\w+){0,2}$)", ending, os.fspath(network), flags=re.IGNORECASE)
        if found and os.path.isfile(beside):
            try:
                return _positions(beside, origin)
            except InputError as error:
                origin.note(f"passed over the node file, which gives only positions: {error}")
                break
    return {}


def _positions(path: PathLike, origin: Origin) -> dict[str, tuple[float, float]]:
    found: dict[str, tuple[float, float]] = {}
    northing_first = False
    text = read_text(path)
    with located(label(path)):
        for number, line in _lines(text, {}):
            cells = re.findall(r"[^\s,;]+", line.partition("~")[0])
            if not found and not (cells and cells[0].isdecimal()):
                northing_first |= bool(re.search(r"\b(y|lat|latitude)\W+(x|lon|longitude)\b", line.lower()))
            elif cells:
                try:
                    x, y = map(float, cells[1:3])
                except ValueError:
                    x = y = math.nan
                if not math.isfinite(x + y) or not cells[0].isdecimal():
                    raise InputError(f"line {number}: {quoted(line.strip())} is not a node with its two coordinates")
                found[cells[0].lstrip("0") or "0"] = (y, x) if northing_first else (x, y)
    origin.count(len(found), "node", f"read the positions of {{}} from {file_name(path)}")
    return found


def _lines(text: str, tags: dict[str, str]) -> Iterator[tuple[int, str]]:
    """The numbered lines that are neither blank nor metadata. The metadata goes into `tags`."""
    for number, line in enumerate(text.split("\n"), 1):
        if tag := _TAG.match(line.strip()):
            key, value = " ".join(tag[1].upper().split()), tag[2].partition("~")[0].strip().strip(";").strip()
            if tags.setdefault(key, value) != value and key == "FIRST THRU NODE":
                raise InputError(f"line {number}: <{key}> is given twice. Keep one.")
        elif line.strip():
            yield number, line


def _node(cell: str) -> int:
    try:
        return int(cell) if len(cell) < 20 and cell.isdecimal() else whole(cell)
    except InputError:
        raise InputError(f"the node {quoted(cell)} is not a whole number") from None


def _number(what: str, cell: str) -> float:
    try:
        value = float(cell.strip() or "nan")
    except ValueError:
        raise InputError(f"{what} is {quoted(cell)}. Write a number such as 1200.5, with a decimal point.") from None
    if value < 0:
        raise InputError(f"{what} is {quoted(cell)}. It must not be negative.")
    return value


def _amount(what: str, cell: str) -> float:
    """A time or a demand. Extreme values stand for none and for no end, and would overflow later."""
    value = _number(what, cell)
    return 0 if value < 1e-100 else math.inf if value > 1e30 else value
