"""The rows of transfers.txt: rules on changes, and links on which riders stay seated."""

import math
from typing import NamedTuple

from tngasp.errors import located, quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.flaws import Flaws
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.gtfs.trips import FeedTrips
from tngasp.importers.gtfs.walks import NEVER
from tngasp.importers.origin import Origin

_TIMED, _TAKES_TIME, _FORBIDDEN, _SEATED, _NOT_SEATED = 1, 2, 3, 4, 5
_STOPS, _TRIPS = ("from_stop_id", "to_stop_id"), ("from_trip_id", "to_trip_id")
_DETAILS = ("from_route_id", "to_route_id", "transfer_type", "min_transfer_time")

Side = tuple[str, str]  # a trip or a route that a rule names, or neither


class Rule(NamedTuple):
    """What a change takes."""

    seconds: int | None  # None for the time of the walk, however far it is
    timed: bool


class TripLink(NamedTuple):
    """A rule on staying seated from one trip into another. Its stops may be empty."""

    from_trip: str
    to_trip: str
    from_stop: str
    to_stop: str


class TransferRows:
    """`rules` has each rule after its two stops, which are empty for anywhere, and its two sides.

    `links` are those that no other row cancels.
    """

    def __init__(self, feed: Feed, stations: Stations, trips: FeedTrips, flaws: Flaws, origin: Origin) -> None:
        self._stations, self._trips, self._flaws = stations, trips.rows, flaws
        self._routes = {*trips.routes, *(trip.route for trip in trips.rows.values())} - {""}
        self.rules: list[tuple[str, str, tuple[Side, Side], Rule]] = []
        self.not_seated: dict[tuple[str, str], set[str]] = {}  # by trips, the stops at which riders must get off
        self._seated: dict[TripLink, None] = {}
        self._asks_for_time = False
        self._strays: list[str] = []  # the unknown id of each row that is dropped
        self._unsure = ""  # an id, such as NA, that could also be an empty field
        if "transfers" in feed:
            self._read(feed, origin)
        self.links = [link for link in self._seated if not self._cancelled(link)]
        origin.count(len(self.rules) + len(self.links) + len(self.not_seated), "rule", "followed {} of transfers.txt")
        origin.dropped(list(map(quoted, self._strays)), "transfer", "whose stop, trip or route is not in the feed")
        if self._unsure:
            origin.note(f"warning: took {quoted(self._unsure)} in transfers.txt for an id, and not for an empty field")

    def _read(self, feed: Feed, origin: Origin) -> None:
        header = feed.header("transfers")
        if all(column in header for column in _TRIPS):  # rules between trips need no stops
            feed.read("transfers", (), (*_STOPS, *_TRIPS, *_DETAILS), self._add, self._bad)
        else:
            feed.read("transfers", _STOPS, (*_TRIPS, *_DETAILS), self._add, self._bad)
        if "" in self._strays:  # a rule lacks a stop, and the cause may be a misnamed column
            with located("transfers.txt, line 1"):
                header.check(_STOPS, (*_TRIPS, *_DETAILS))
        if self.rules and "transfer_type" not in header:
            origin.note("warning: transfers.txt has no column transfer_type, so no change is timed or forbidden")
        if self._asks_for_time and "min_transfer_time" not in header:
            origin.note("warning: transfers.txt has no column min_transfer_time, so a change takes only its walk")

    def _add(self, tail: str, head: str, *rest: str) -> None:
        from_trip, to_trip, from_route, to_route, code, least = rest
        stops = self._stations.stops
        tail, head = cells.reference(tail, stops), cells.reference(head, stops)
        from_trip, to_trip = (cells.reference(text, self._trips) for text in (from_trip, to_trip))
        from_route, to_route = (cells.reference(text, self._routes) for text in (from_route, to_route))
        kind = cells.whole("transfer_type", code or "0", 0, 5)
        self._asks_for_time |= kind == _TAKES_TIME
        sides = (from_trip, "" if from_trip else from_route), (to_trip, "" if to_trip else to_route)
        self._unsure = next((key for side in sides for key in side if key in cells.NO_VALUE), self._unsure)
        unknown = [trip for trip, _ in sides if trip and trip not in self._trips]
        unknown += [route for _, route in sides if route and route not in self._routes]
        if kind not in (_SEATED, _NOT_SEATED):
            anywhere = bool(from_trip and to_trip)  # such a rule may leave its stops out
            unknown += [stop for stop in (tail, head) if stop not in stops and (stop or not anywhere)]
        if unknown:
            self._strays.append(unknown[0])
        elif kind == _SEATED:
            self._seated[TripLink(from_trip, to_trip, tail, head)] = None
        elif kind == _NOT_SEATED:
            self.not_seated.setdefault((from_trip, to_trip), set()).add(tail)
        else:
            self.rules.append((tail, head, sides, _rule(kind, least)))

    def _cancelled(self, link: TripLink) -> bool:
        """Whether another row has riders get off, at the same stop or with none named."""
        stops = self.not_seated.get((link.from_trip, link.to_trip), set())
        return any(stop == link.from_stop or not stop or not link.from_stop for stop in stops)

    def _bad(self, row: list[str], message: str) -> None:
        of = self._stations.of
        if stop := cells.reference(row[0], of):
            self._flaws.add(message, stations=[of[stop]] if stop in of else [])
        else:
            self._flaws.add(message, stations=of.values())


def _rule(kind: int, min_transfer_time: str) -> Rule:
    if kind == _FORBIDDEN:
        return Rule(NEVER, timed=False)
    seconds = cells.amount("min_transfer_time", min_transfer_time)
    timed = kind == _TIMED or (kind == _TAKES_TIME and seconds == 0)
    return Rule(None if seconds is None else min(math.ceil(seconds), NEVER), timed)
