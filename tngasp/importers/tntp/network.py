"""The links in a _net.tntp file."""

import math
import re
from typing import NamedTuple

from tngasp.errors import InputError, located
from tngasp.files.text import PathLike, label, read_text
from tngasp.importers.origin import Origin
from tngasp.importers.tntp import text
from tngasp.importers.tntp.charges import Factors, charges, read_factors
from tngasp.importers.tntp.columns import Header, Row, fields, named_twice, read_header
from tngasp.importers.tntp.lanes import is_per_lane, lanes
from tngasp.importers.tntp.text import FIRST_THRU_NODE, Tags
from tngasp.model.fields import whole


class Link(NamedTuple):
    """A one-way road, with the parameters of its delay function. `charge` is what it costs beside its time."""

    tail: int
    head: int
    capacity: float
    time: float
    b: float
    power: float
    charge: float = 0

    @property
    def cost(self) -> float:
        """The generalised cost at free flow."""
        return self.time + self.charge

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


class NetworkFile:
    """A network file as it stands. A trip table may change its factors, so the links get their charges last."""

    def __init__(self, path: PathLike, origin: Origin) -> None:
        self._label, self._origin = label(path), origin
        content = read_text(path)
        tags: Tags = {}
        with located(self._label):
            rows, header = _table(content, tags)
            self._rows = list(fields(rows, header, origin))
            self._links = [_link(line, row) for line, row in self._rows]
            above = content.split("\n", rows[0].line)[: rows[0].line - 1]
            if not header:
                _warn_of_lost_header(above, origin)
            if is_per_lane(header, above, origin):
                widths = zip(self._links, lanes(self._rows, origin))
                self._links = [link._replace(capacity=link.capacity * width) for link, width in widths]
            with located(f"<{FIRST_THRU_NODE}>"):
                self._first_thru = whole(tags.get(FIRST_THRU_NODE) or 0)
            self._factors = read_factors(tags)
        self.zones = text.stated_zones(tags)
        self.nodes = {node for link in self._links for node in (link.tail, link.head)}
        if (stated := tags.get("NUMBER OF LINKS", "")).isdigit() and stated.lstrip("0") != str(len(rows)):
            origin.note(f"the header promises {stated[:20]} links, but the file has {len(rows)}: is it complete?")

    def open_links(self, factors: Factors) -> Network:
        """The network, where some factors take the place of the file's own."""
        origin = self._origin
        with located(self._label):
            charged = zip(self._links, charges(self._rows, self._factors | factors, origin))
        timed = [link._replace(charge=charge) for link, charge in charged if not math.isnan(link.time)]
        origin.count(len(self._links) - len(timed), "link", "dropped {} with an empty free-flow time")
        links = [link for link in timed if not _closed(link)]
        origin.count(len(timed) - len(links), "link", "dropped {} as closed: zero capacity, or infinite time or cost")
        plain = [link._replace(b=0) if math.isnan(link.capacity + link.b + link.power) else link for link in links]
        blank = sum(new is not old for new, old in zip(plain, links))
        origin.count(blank, "link", "no crowding on {} with an empty capacity, B or power")
        return Network(plain, self._first_thru)


def _closed(link: Link) -> bool:
    # Without B or a power, the delay function never divides by the capacity.
    return math.inf in (link.cost, link.b) or (link.capacity == 0 and link.b != 0 and link.power != 0)


def _table(content: str, tags: Tags) -> tuple[list[Row], Header | None]:
    rows: list[Row] = []
    header = None
    for number, line in text.lines(content, tags):
        bare = line.strip()
        if not rows and (named := read_header(number, bare)):
            header = named
        elif text.ORIGIN.match(bare):
            raise InputError(f"line {number} belongs in a trip table. Give the network file first.")
        elif not bare.startswith("~") and (rows or re.search(r"\d", bare)):
            rows += [Row(number, part) for part in line.partition("~")[0].split(";") if part.strip()]
    if not rows:
        raise InputError("it has no links. A TNTP network file has one line for each link.")
    return rows, header


def _warn_of_lost_header(above: list[str], origin: Origin) -> None:
    for number, line in enumerate(above, 1):
        if name := named_twice(line):
            origin.note(f"warning: line {number} names the column {name} twice, so took the usual order of columns")
            return


def _link(line: int, row: dict[str, str]) -> Link:
    """An empty field is NaN."""
    with located(f"line {line}"):
        tail, head = text.node(row["init_node"]), text.node(row["term_node"])
        capacity, b, power = (text.number(column, row[column]) for column in ("capacity", "b", "power"))
        return Link(tail, head, capacity, text.amount("free_flow_time", row["free_flow_time"]), b, power)
