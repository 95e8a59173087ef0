"""How far a rider may walk, and how long it takes, where no rule of transfers.txt says."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product

from tngasp.importers.gtfs.pathways import SPEED, Pathways
from tngasp.importers.gtfs.stations import ENTRANCE, NEAR, NODE, Grid, Stations

NEVER = 10**12  # the seconds of a change that cannot be made, and the date of an arrival that cannot


class Walks:
    """The walks of up to `longest` metres in a straight line, and those along pathways."""

    def __init__(self, stations: Stations, pathways: Pathways, longest: float) -> None:
        self.stations, self._pathways, self._longest = stations, pathways, longest
        self._grid = Grid(max(longest, NEAR))
        for key, stop in stations.stops.items():
            if stop.position and stop.kind != NODE:
                self._grid.add(key, stop.position)
        entrances = (key for key, stop in stations.stops.items() if stop.kind == ENTRANCE and key in pathways)
        self._gated = {stations.root[key] for key in entrances}  # the stations that are entered by pathways
        self._exits = cache(lambda stop: self._doors(stop, pathways.onward(stop)))
        self._entries = cache(lambda stop: self._doors(stop, pathways.inward(stop)))
        self._by_pathways = cache(self._with_pathways)

    def around(self, stop: str) -> Iterator[str]:
        """The stops in reach: along pathways, or near the stop or an exit. A station is if any of its stops is."""
        yield from self._pathways.onward(stop)
        for start in (stop, *self._exits(stop)):
            if position := self.stations.stops[start].position:
                yield from (other for other in self._grid.near(position) if self._close(start, other))

    def lead_to(self, stop: str) -> bool:
        """Whether pathways lead to a stop from another station."""
        of = self.stations.of
        return any(of[other] != of[stop] for other in self._pathways.inward(stop))

    def in_reach(self, tail: str, head: str) -> bool:
        """Whether a rider may walk between two stops."""
        of, members = self.stations.of, self.stations.members
        if of[tail] == of[head] or head in self._pathways.onward(tail):
            return True
        return any(self._close(start, other) for start in (tail, *self._exits(tail)) for other in members[of[head]])

    def seconds(self, tail: str, head: str) -> int:
        """The time on foot between two stops, however far apart they are."""
        if tail in self._pathways or head in self._pathways:
            return self._by_pathways(tail, head)
        if self.stations.of[tail] == self.stations.of[head] or self._twins(tail, head):
            return 0
        return math.ceil(self._straight(tail, head))

    def _with_pathways(self, tail: str, head: str) -> int:
        """Along pathways if they join the stops. Otherwise out by an entrance, along the street, and in again."""
        pathways, root = self._pathways, self.stations.root
        seconds = pathways.onward(tail).get(head)
        if seconds is None:
            both_mapped = tail in pathways and head in pathways and root[tail] == root[head]
            if both_mapped and root[tail] not in self._gated:  # a station that has pathways has no other ways
                return NEVER
            ways = product(self._exits(tail).items(), self._entries(head).items())
            times = (outward + self._straight(one, other) + inward for (one, outward), (other, inward) in ways)
            seconds = min(times, default=NEVER)
        return min(math.ceil(round(seconds, 6)), NEVER)  # 60 m and then 60 m must not take longer than 120 m

    def _doors(self, stop: str, times: dict[str, float]) -> dict[str, float]:
        """Where the way between a stop and the street comes out, with its time. That may be at the stop itself."""
        stops, root = self.stations.stops, self.stations.root[stop]
        found = {key: seconds for key, seconds in times.items() if stops[key].kind == ENTRANCE}
        if stop not in self._pathways or root not in self._gated:
            found[stop] = 0
        return found

    def _straight(self, tail: str, head: str) -> float:
        return (self.stations.metres(tail, head) or 0) / SPEED

    def _close(self, tail: str, head: str) -> bool:
        metres = self.stations.metres(tail, head)
        return metres is not None and ((bool(self._longest) and metres <= self._longest) or self._twins(tail, head))

    def _twins(self, tail: str, head: str) -> bool:
        """Whether two stops would be one station, had not the order of stops.txt put them in two."""
        metres = self.stations.metres(tail, head)
        return metres is not None and metres <= NEAR and self.stations.alike(tail, head)
