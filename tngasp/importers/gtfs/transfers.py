"""How long a change of vehicle takes: by transfers.txt, or else by the walk between the stops."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from tngasp.errors import located, quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.gtfs.trips import FeedTrip, FeedTrips
from tngasp.importers.gtfs.walks import NEVER, Walks
from tngasp.importers.origin import Origin

_TIMED, _FORBIDDEN, _SEATED, _NOT_SEATED = 1, 3, 4, 5
_STOPS, _TRIPS = ("from_stop_id", "to_stop_id"), ("from_trip_id", "to_trip_id")
_DETAILS = ("from_route_id", "to_route_id", "transfer_type", "min_transfer_time")

_Side = tuple[str, str]  # a trip or a route that a rule names, or neither
_ANY: _Side = ("", "")


class _Rule(NamedTuple):
    seconds: int | None  # None for the time of the walk, however far it is
    timed: bool


class Way(NamedTuple):
    """From a stop to a station: the seconds of the walk, and a bound on those of any change."""

    walk: int
    longest: int


class Link(NamedTuple):
    """A rule on staying seated from one trip into another. Its stops may be empty."""

    from_trip: str
    to_trip: str
    from_stop: str
    to_stop: str


class Transfers:
    """The changes that a feed allows. `links` are the rules that let riders stay seated."""

    def __init__(self, feed: Feed, trips: FeedTrips, walks: Walks, flaws: Flaws, origin: Origin) -> None:
        self.stations: Stations = walks.stations
        self._trips, self._walks, self._flaws = trips, walks, flaws
        self._seated: dict[Link, None] = {}
        self._not_seated: dict[tuple[str, str], set[str]] = {}  # by trips, the stops at which riders must get off
        self._rules: dict[str, dict[str, dict[tuple[_Side, _Side], _Rule]]] = {}
        self._ways: dict[str, dict[int, Way]] = {}
        self._strays: list[str] = []
        if "transfers" in feed:
            self._read(feed, origin)
        self.links = [link for link in self._seated if not self._cancelled(link)]
        rules = [rule for heads in self._rules.values() for found in heads.values() for rule in found.values()]
        self.any_timed = any(rule.timed for rule in rules)
        origin.count(len(rules) + len(self.links) + len(self._not_seated), "rule", "followed {} of transfers.txt")
        if self._strays:
            example = quoted(self._strays[0])
            origin.count(
                len(self._strays), "transfer", f"dropped {{}} whose stop is not in the feed, such as {example}"
            )

    def _read(self, feed: Feed, origin: Origin) -> None:
        header = feed.header("transfers")
        if all(column in header for column in _TRIPS):  # links between trips need no stops
            feed.read("transfers", (), (*_STOPS, *_TRIPS, *_DETAILS), self._add, self._bad)
        else:
            feed.read("transfers", _STOPS, (*_TRIPS, *_DETAILS), self._add, self._bad)
        if self._strays:
            with located("transfers.txt, line 1"):
                header.check(_STOPS, (*_TRIPS, *_DETAILS))
        if self._rules and "transfer_type" not in header:
            origin.note("warning: transfers.txt has no column transfer_type, so no change is timed or forbidden")

    def _add(self, tail: str, head: str, *rest: str) -> None:
        from_trip, to_trip = (cells.reference(text, self._trips.rows) for text in rest[:2])
        from_route, to_route = (cells.reference(text, self._trips.routes) for text in rest[2:4])
        tail, head = (cells.reference(text, self.stations.stops) for text in (tail, head))
        code, least = rest[4:]
        kind = cells.whole("transfer_type", code or "0", 0, 5)
        if kind == _SEATED:
            self._seated[Link(from_trip, to_trip, tail, head)] = None
        elif kind == _NOT_SEATED:
            self._not_seated.setdefault((from_trip, to_trip), set()).add(tail)
        elif strays := [stop for stop in (tail, head) if stop not in self.stations.stops]:
            self._strays.append(strays[0])
        else:
            seconds = NEVER if kind == _FORBIDDEN else _duration(least)
            rule = _Rule(seconds, kind == _TIMED or (kind > 0 and seconds == 0))
            sides = (from_trip, "" if from_trip else from_route), (to_trip, "" if to_trip else to_route)
            found = self._rules.setdefault(tail, {}).setdefault(head, {})
            found[sides] = max(found.get(sides, rule), rule, key=lambda rival: self._seconds(rival, tail, head))

    def _cancelled(self, link: Link) -> bool:
        """Whether another rule has riders get off, at the same stop or with none named."""
        stops = self._not_seated.get((link.from_trip, link.to_trip), set())
        return any(stop == link.from_stop or not stop or not link.from_stop for stop in stops)

    def _bad(self, row: list[str], message: str) -> None:
        of = self.stations.of
        stop = cells.reference(row[0], of)
        if stop:
            self._flaws.add(message, stations=[of[stop]] if stop in of else [])
        else:
            self._flaws.add(message, stations=of.values())

    def ways(self, stop: str) -> dict[int, Way]:
        """The stations at which a rider who gets off at a stop may go on, with its own."""
        if stop not in self._ways:
            stations = self.stations
            ruled = [head for tail in self._family(stop) for head in self._rules.get(tail, ())]
            self._ways[stop] = found = {}
            for station in dict.fromkeys(stations.of[other] for other in (stop, *self._walks.around(stop), *ruled)):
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
        return ruled or any(len(self.ways(stop)) > 1 or self._walks.lead_to(stop) for stop in members)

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

    def parts(self, tail: str, arriving: FeedTrip, head: str, leaving: FeedTrip) -> bool:
        """Whether a rule for these very trips keeps riders from staying seated. Other rules are only about changes."""
        if (arriving.key, leaving.key) in self._not_seated:
            return True
        sides = (arriving.key, ""), (leaving.key, "")
        named = any(sides in rules for _, rules in self._tables(tail, head))
        rule = self._rule(tail, head, arriving, leaving) if named else None
        return rule is not None and rule.seconds == NEVER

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
        return 0 if rule.timed else self._walks.seconds(tail, head) if rule.seconds is None else rule.seconds

    def _unruled(self, tail: str, head: str) -> int:
        return self._walks.seconds(tail, head) if self._walks.in_reach(tail, head) else NEVER


def _duration(text: str) -> int | None:
    seconds = cells.amount("min_transfer_time", text)
    return None if seconds is None else min(math.ceil(seconds), NEVER)


def _sides(trip: FeedTrip | None) -> tuple[_Side, ...]:
    return (_ANY,) if trip is None else (_ANY, ("", trip.route), (trip.key, ""))
