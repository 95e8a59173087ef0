"""How long a change of vehicle takes: by transfers.txt, or else by the walk between the stops."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.runs import FeedTrip
from tngasp.importers.gtfs.stations import NEAR, Grid, Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.origin import Origin

SPEED = 1.2  # metres a second, in a straight line
NEVER = 10**12  # the seconds of a change that cannot be made, and the date of an arrival that cannot

_TIMED, _FORBIDDEN, _SEATED, _NOT_SEATED = 1, 3, 4, 5
_COLUMNS = ("from_stop_id", "to_stop_id", "from_trip_id", "to_trip_id", "from_route_id", "to_route_id")

_Side = tuple[str, str]  # a trip or a route that a rule names, or neither
_ANY: _Side = ("", "")


class _Rule(NamedTuple):
    seconds: int | None  # None for the time of the walk, however far it is
    timed: bool


class Way(NamedTuple):
    """From a stop to a station: the seconds of the walk, and a bound on those of any change."""

    walk: int
    longest: int


class Transfers:
    """The changes that a feed allows, with walks of up to `walk` metres. `linked` has its rules on staying seated."""

    def __init__(self, feed: Feed, stations: Stations, walk: float, flaws: Flaws, origin: Origin) -> None:
        self.stations, self._walk, self._flaws = stations, walk, flaws
        self.linked: dict[tuple[str, str], bool] = {}
        self._rules: dict[str, dict[str, dict[tuple[_Side, _Side], _Rule]]] = {}
        self._ways: dict[str, dict[int, Way]] = {}
        self._strays: list[str] = []
        self._grid = Grid(max(walk, NEAR))
        for key, stop in stations.stops.items():
            if stop.position:
                self._grid.add(key, stop.position)
        if "transfers" in feed:
            feed.read("transfers", (), (*_COLUMNS, "transfer_type", "min_transfer_time"), self._add, self._bad)
        rules = [rule for heads in self._rules.values() for found in heads.values() for rule in found.values()]
        self.any_timed = any(rule.timed for rule in rules)
        origin.count(len(rules) + len(self.linked), "rule", "followed {} of transfers.txt")
        if self._strays:
            example = quoted(self._strays[0])
            origin.count(
                len(self._strays), "transfer", f"dropped {{}} whose stop is not in the feed, such as {example}"
            )
        if "pathways" in feed:
            origin.note("dropped the feed's pathways")

    def _add(self, tail: str, head: str, *rest: str) -> None:
        from_trip, to_trip, from_route, to_route, code, least = rest
        kind = cells.whole("transfer_type", code or "0", 0, 5)
        if kind in (_SEATED, _NOT_SEATED):
            self.linked[from_trip, to_trip] = kind == _SEATED and self.linked.get((from_trip, to_trip), True)
        elif strays := [stop for stop in (tail, head) if stop not in self.stations.stops]:
            self._strays.append(strays[0])
        else:
            seconds = NEVER if kind == _FORBIDDEN else _duration(least)
            rule = _Rule(seconds, kind == _TIMED or (kind > 0 and seconds == 0))
            sides = (from_trip, "" if from_trip else from_route), (to_trip, "" if to_trip else to_route)
            found = self._rules.setdefault(tail, {}).setdefault(head, {})
            found[sides] = max(found.get(sides, rule), rule, key=lambda rival: self._seconds(rival, tail, head))

    def _bad(self, row: list[str], message: str) -> None:
        of = self.stations.of
        self._flaws.add(message, stations=[of[row[0]]] if row[0] in of else () if row[0] else of.values())

    def ways(self, stop: str) -> dict[int, Way]:
        """The stations at which a rider who gets off at a stop may go on, with its own."""
        if stop not in self._ways:
            stations, position = self.stations, self.stations.stops[stop].position
            near = [other for other in self._grid.near(position) if self._close(stop, other)] if position else []
            ruled = [head for tail in self._family(stop) for head in self._rules.get(tail, ())]
            self._ways[stop] = found = {}
            for station in dict.fromkeys(stations.of[other] for other in (stop, *near, *ruled)):
                members = stations.members[station]
                walks = [self.walk(stop, other) for other in members]
                rules = [
                    self._seconds(r, stop, o) for o in members for _, rs in self._tables(stop, o) for r in rs.values()
                ]
                found[station] = Way(min(walks), max(walks + rules))
        return self._ways[stop]

    def has_neighbours(self, station: int) -> bool:
        """Whether a walk could lead to a station."""
        members = self.stations.members[station]
        ruled = any(stop in heads for heads in self._rules.values() for stop in members)
        return ruled or any(len(self.ways(stop)) > 1 for stop in members)

    def walk(self, tail: str, head: str) -> int:
        """The seconds between two stops at the start or the end of a journey, where no vehicle waits."""
        rule = self._rule(tail, head, None, None)
        return self._unruled(tail, head) if rule is None else self._seconds(rule._replace(timed=False), tail, head)

    def change(self, tail: str, arriving: FeedTrip, head: str, leaving: FeedTrip) -> int:
        """The least seconds from an arrival at one stop to a departure from another, or from the same."""
        rule = self._rule(tail, head, arriving, leaving)
        return self._unruled(tail, head) if rule is None else self._seconds(rule, tail, head)

    def timed(self, tail: str, arriving: FeedTrip, head: str, leaving: FeedTrip) -> bool:
        """Whether the feed promises a change, however little time there is."""
        rule = self._rule(tail, head, arriving, leaving)
        return rule is not None and rule.timed

    def _rule(self, tail: str, head: str, arriving: FeedTrip | None, leaving: FeedTrip | None) -> _Rule | None:
        """The most specific rule: by trips, then by routes, then a stop's over its station's, then the strictest."""
        ranked = [
            (bool(a[0]) + bool(b[0]), bool(a[1]) + bool(b[1]), -height, self._seconds(rule, tail, head), rule)
            for height, rules in self._tables(tail, head)
            for a in _sides(arriving)
            for b in _sides(leaving)
            if (rule := rules.get((a, b)))
        ]
        return max(ranked, key=lambda entry: entry[:4])[4] if ranked else None

    def _tables(self, tail: str, head: str) -> Iterator[tuple[int, dict[tuple[_Side, _Side], _Rule]]]:
        """The rules between two stops or their parents, each set with the number of parents in it."""
        for i, one in enumerate(self._family(tail) if self._rules else ()):
            for j, other in enumerate(self._family(head) if one in self._rules else ()):
                if other in self._rules[one]:
                    yield i + j, self._rules[one][other]

    def _family(self, stop: str) -> list[str]:
        parent = self.stations.stops[stop].parent
        return [stop, parent] if parent in self.stations.stops else [stop]

    def _seconds(self, rule: _Rule, tail: str, head: str) -> int:
        return 0 if rule.timed else self._on_foot(tail, head) if rule.seconds is None else rule.seconds

    def _unruled(self, tail: str, head: str) -> int:
        """A station is in reach if any of its stops is."""
        of = self.stations.of
        within = of[tail] == of[head] or any(self._close(tail, other) for other in self.stations.members[of[head]])
        return self._on_foot(tail, head) if within else NEVER

    def _on_foot(self, tail: str, head: str) -> int:
        if self.stations.of[tail] == self.stations.of[head] or self._twins(tail, head):
            return 0
        return math.ceil((self.stations.metres(tail, head) or 0) / SPEED)

    def _close(self, tail: str, head: str) -> bool:
        metres = self.stations.metres(tail, head)
        return metres is not None and ((bool(self._walk) and metres <= self._walk) or self._twins(tail, head))

    def _twins(self, tail: str, head: str) -> bool:
        """Whether two stops would be one station, had not the order of stops.txt put them in two."""
        metres = self.stations.metres(tail, head)
        return metres is not None and metres <= NEAR and self.stations.alike(tail, head)


def _duration(text: str) -> int | None:
    seconds = cells.measure("min_transfer_time", text)
    if seconds is not None and seconds < 0:
        raise InputError(f"min_transfer_time is {quoted(text)}. It must not be negative.")
    return None if seconds is None else min(math.ceil(seconds), NEVER)


def _sides(trip: FeedTrip | None) -> tuple[_Side, ...]:
    return (_ANY,) if trip is None else (_ANY, ("", trip.route), (trip.key, ""))
