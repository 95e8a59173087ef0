"""Stations: the groups of stops within which a change of vehicle needs no walk."""

import math
import unicodedata
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from tngasp.errors import quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.names import Names
from tngasp.importers.origin import Origin

NEAR = 250  # metres. Some feeds give one name to all the stops of a long street, which must stay apart.

ENTRANCE, NODE, BOARDING_AREA = "2", "3", "4"  # values of location_type

Position = tuple[float, float, float]


class Stop(NamedTuple):
    """A row of stops.txt. The position is in metres from the centre of the earth."""

    name: str
    parent: str
    kind: str = ""
    degrees: tuple[float, float] | None = None  # east and north
    position: Position | None = None

    @property
    def served(self) -> bool:
        """Whether vehicles could stop here, or else it is only a point on the way to them."""
        return self.kind not in (ENTRANCE, NODE, BOARDING_AREA)


class Grid:
    """Stops by position, to find those within a radius of a point."""

    def __init__(self, radius: float) -> None:
        self._radius = radius
        self._cells: dict[tuple[int, ...], list[tuple[str, Position]]] = {}

    def add(self, key: str, position: Position) -> None:
        self._cells.setdefault(tuple(int(part // self._radius) for part in position), []).append((key, position))

    def near(self, position: Position) -> Iterator[str]:
        steps = ((k - 1, k, k + 1) for k in (int(part // self._radius) for part in position))
        for cell in product(*steps) if self._cells else ():
            yield from (key for key, there in self._cells.get(cell, ()) if math.dist(position, there) <= self._radius)


class Stations:
    """The stops of a feed by id, the station of each, and the stations' stops and distinct names."""

    def __init__(self, feed: Feed, flaws: Flaws, origin: Origin) -> None:
        self.stops: dict[str, Stop] = {}
        self.flawed: dict[str, str] = {}
        self._misplaced = 0
        columns = ("stop_name", "parent_station", "location_type", "stop_lat", "stop_lon")
        feed.read("stops", ("stop_id",), columns, self._add, self._bad)
        # If a stop has the id NA and a parent, be it NA, then the file has that word for "no parent".
        if marks := {key for key in cells.NO_VALUE & self.stops.keys() if self.stops[key].parent}:
            self.stops |= {key: stop._replace(parent="") for key, stop in self.stops.items() if stop.parent in marks}
        for key, stop in self.stops.items():
            if not stop.position and (parent := self.stops.get(stop.parent)):
                self.stops[key] = stop._replace(degrees=parent.degrees, position=parent.position)
        self.root = roots = {key: self._root(key) for key in self.stops}
        leaders = self._leaders(list(dict.fromkeys(roots.values())))
        numbers = {key: number for number, key in enumerate(dict.fromkeys(leaders.values()))}
        self.of = {key: numbers[leaders[root]] for key, root in roots.items()}
        self.members: list[list[str]] = [[key] for key in numbers]
        for key, station in self.of.items():
            if key not in numbers and self.stops[key].kind != NODE:  # no journey starts or ends at a node
                self.members[station].append(key)
        self.names = Names().tell_apart([(self.stops[key].name, key) for key in numbers])
        for key, message in self.flawed.items():
            flaws.add(message, stations=[self.of[key]])
        origin.count(self._misplaced, "stop", "dropped the coordinates of {} at 0,0 or off the globe")
        origin.count(len(roots) - len(leaders), "stop", "merged {} into a parent station")
        origin.count(len(leaders) - len(numbers), "stop", f"merged {{}} into a stop of the same name within {NEAR} m")

    def _add(self, key: str, name: str, parent: str, kind: str, latitude: str, longitude: str) -> None:
        stop = Stop(name, parent, kind.removesuffix(".0"))
        north, east = cells.measure("stop_lat", latitude), cells.measure("stop_lon", longitude)
        if north is not None and east is not None:
            if math.hypot(north, east) > 1e-4 and abs(north) <= 90 and abs(east) <= 360:
                stop = stop._replace(degrees=(east, north), position=_position(east, north))
            else:
                self._misplaced += 1
        cells.enter(self.stops, key, stop, f"the stop {quoted(key)}")

    def _bad(self, row: list[str], message: str) -> None:
        self.stops.setdefault(row[0], Stop(row[1], row[2]))
        self.flawed.setdefault(row[0], message)

    def degrees(self, station: int) -> tuple[float, float] | None:
        """A station's longitude and latitude, if any of its stops has them."""
        return next(filter(None, (self.stops[key].degrees for key in self.members[station])), None)

    def metres(self, one: str, other: str) -> float | None:
        """The straight distance between two stops, if both have a position."""
        here, there = self.stops[one].position, self.stops[other].position
        return math.dist(here, there) if here and there else None

    def alike(self, one: str, other: str) -> bool:
        """Whether two stops have one name. A platform goes by its station's, since each may have a "Platform 1"."""
        return self._common_name(self.root[one]) == self._common_name(self.root[other]) != ""

    def _common_name(self, key: str) -> str:
        """The name under which a stop may be merged with others, if any."""
        return folded(self.stops[key].name) if self.stops[key].served else ""

    def _root(self, key: str) -> str:
        for _ in range(2):  # a boarding area lies in a platform, and that in a station
            if self.stops[key].parent in self.stops:
                key = self.stops[key].parent
        return key

    def _leaders(self, keys: list[str]) -> dict[str, str]:
        """For each stop, the first one of its name that is near it. Comparing with leaders alone avoids chains."""
        leaders = {}
        grids: dict[str, Grid] = {}
        for key in keys:
            grid = grids.setdefault(self._common_name(key) or f"\0{key}", Grid(NEAR))  # with no name, it stands alone
            position = self.stops[key].position or (0, 0, 0)
            leaders[key] = next(grid.near(position), key)
            if leaders[key] == key:
                grid.add(key, position)
        return leaders


def _position(east: float, north: float) -> Position:
    north, east, radius = math.radians(north), math.radians(east), 6_371_000
    ring = radius * math.cos(north)
    return ring * math.cos(east), ring * math.sin(east), radius * math.sin(north)


def folded(name: str) -> str:
    """A name without the case, spacing and Latin accents that people leave out when they type it."""
    letters = unicodedata.normalize("NFKD", " ".join(name.split()).casefold())
    return letters if letters.isascii() else "".join(c for c in letters if not "\u0300" <= c <= "\u036f")
