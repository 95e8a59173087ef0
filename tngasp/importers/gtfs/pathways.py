"""pathways.txt: the ways on foot through a station, between its platforms and its entrances."""

import math
from functools import cache, partial

from tngasp.errors import quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.stations import BOARDING_AREA, Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.origin import Origin
from tngasp.importers.shortest import Arcs, distances_from

SPEED = 1.2  # metres a second, on foot
STAIR = 1.0  # seconds

_EXIT_GATE = "7"
_COLUMNS = ("pathway_mode", "is_bidirectional", "traversal_time", "length", "stair_count")


class Pathways:
    """A graph whose nodes are stops, and whose lengths are seconds."""

    def __init__(self, feed: Feed, stations: Stations, flaws: Flaws, origin: Origin) -> None:
        self._stations, self._flaws = stations, flaws
        self._forward: Arcs = {}
        self._backward: Arcs = {}
        self._rows = self._estimated = 0
        self._strays: list[str] = []
        if "pathways" in feed:
            feed.read("pathways", ("from_stop_id", "to_stop_id"), _COLUMNS, self._add, self._bad)
        # Where a platform has boarding areas, the pathways lead to those.
        self._nodes: dict[str, list[str]] = {}
        for key in dict.fromkeys([*self._forward, *self._backward]):
            self._nodes.setdefault(key, []).append(key)
            if stations.stops[key].kind == BOARDING_AREA:
                self._nodes.setdefault(stations.stops[key].parent, []).append(key)
        self.onward = cache(partial(self._seconds, self._forward))  # from a stop, to each that pathways lead to
        self.inward = cache(partial(self._seconds, self._backward))  # to a stop, from each that they lead from
        origin.count(self._rows, "pathway", "timed the changes along {}")
        origin.count(self._estimated, "pathway", f"took {SPEED} m/s on {{}} with no traversal_time")
        origin.dropped(self._strays, "pathway", "whose stop is not in the feed")

    def __contains__(self, stop: str) -> bool:
        return stop in self._nodes

    def _add(self, tail: str, head: str, mode: str, both_ways: str, time: str, length: str, stairs: str) -> None:
        if strays := [stop for stop in (tail, head) if stop not in self._stations.stops]:
            self._strays.append(quoted(strays[0]))
            return
        back = cells.whole("is_bidirectional", both_ways, 0, 1) == 1 if both_ways else mode != _EXIT_GATE
        seconds = cells.amount("traversal_time", time)
        if not seconds:  # it must be positive, and 0 stands for unknown
            metres = cells.amount("length", length)
            if metres is None:
                metres = self._stations.metres(tail, head) or 0
            seconds = metres / SPEED + abs(cells.measure("stair_count", stairs) or 0) * STAIR
            self._estimated += 1
        for one, other in [(tail, head), (head, tail)] if back else [(tail, head)]:
            self._forward.setdefault(one, []).append((other, seconds))
            self._backward.setdefault(other, []).append((one, seconds))
        self._rows += 1

    def _bad(self, row: list[str], message: str) -> None:
        of = self._stations.of
        self._flaws.add(message, stations=[of[stop] for stop in row[:2] if stop in of])

    def _seconds(self, arcs: Arcs, stop: str) -> dict[str, float]:
        found = distances_from(arcs, self._nodes.get(stop, ()))
        for key, seconds in list(found.items()):
            if (area := self._stations.stops[key]).kind == BOARDING_AREA and area.parent in self._stations.stops:
                found[area.parent] = min(seconds, found.get(area.parent, math.inf))
        return found
