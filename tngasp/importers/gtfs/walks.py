"""How far a rider may walk, and how long it takes, where no rule of transfers.txt says."""

import math
from collections.abc import Iterator
from functools import cache

from tngasp.importers.gtfs.pathways import SPEED, Pathways
from tngasp.importers.gtfs.stations import ENTRANCE, NEAR, Grid, Stations

NEVER = 10**12  # the seconds of a change that cannot be made, and the date of an arrival that cannot


class Walks:
    """The walks of up to `longest` metres in a straight line, and those along pathways."""

    def __init__(self, stations: Stations, pathways: Pathways, longest: float) -> None:
        self.stations, self._pathways, self._longest = stations, pathways, longest
        self._grid = Grid(max(longest, NEAR))
        for key, stop in stations.stops.items():
            if stop.position:
                self._grid.add(key, stop.position)
        self._by_pathways = cache(self._with_pathways)

    def around(self, stop: str) -> Iterator[str]:
        """The stops in reach. A station is in reach if any of its stops is."""
        if position := self.stations.stops[stop].position:
            yield from (other for other in self._grid.near(position) if self._close(stop, other))
        if stop in self._pathways:
            yield from self._pathways.onward(stop)

    def lead_to(self, stop: str) -> bool:
        """Whether pathways lead to a stop from another station."""
        of = self.stations.of
        return any(of[other] != of[stop] for other in self._pathways.inward(stop))

    def in_reach(self, tail: str, head: str) -> bool:
        """Whether a rider may walk between two stops."""
        of, members = self.stations.of, self.stations.members
        if of[tail] == of[head] or (tail in self._pathways and head in self._pathways.onward(tail)):
            return True
        return any(self._close(tail, other) for other in members[of[head]])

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
            exits, entries = self._entrances(pathways.onward(tail)), self._entrances(pathways.inward(head))
            mapped = tail in pathways and head in pathways and root[tail] == root[head]
            if mapped and not (exits and entries):  # a station that has pathways has no other ways
                return NEVER
            seconds = min(
                outward + self._straight(one, other) + inward
                for one, outward in (exits or {tail: 0}).items()
                for other, inward in (entries or {head: 0}).items()
            )
        return min(math.ceil(round(seconds, 6)), NEVER)  # 60 m and then 60 m must not take longer than 120 m

    def _entrances(self, times: dict[str, float]) -> dict[str, float]:
        return {key: seconds for key, seconds in times.items() if self.stations.stops[key].kind == ENTRANCE}

    def _straight(self, tail: str, head: str) -> float:
        return (self.stations.metres(tail, head) or 0) / SPEED

    def _close(self, tail: str, head: str) -> bool:
        metres = self.stations.metres(tail, head)
        return metres is not None and ((bool(self._longest) and metres <= self._longest) or self._twins(tail, head))

    def _twins(self, tail: str, head: str) -> bool:
        """Whether two stops would be one station, had not the order of stops.txt put them in two."""
        metres = self.stations.metres(tail, head)
        return metres is not None and metres <= NEAR and self.stations.alike(tail, head)
