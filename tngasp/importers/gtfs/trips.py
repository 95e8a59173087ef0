"""The feed's trips: what each belongs to, and how often it runs. A player's trip is in riders.py."""

from typing import NamedTuple

from tngasp.errors import quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.cells import DAY
from tngasp.importers.gtfs.flaws import ALWAYS, Flaws, Span, caught
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.gtfs.zones import Zones


class FeedTrip(NamedTuple):
    """A row of trips.txt. `line` is the name under which riders know it."""

    key: str
    service: str
    route: str
    block: str
    line: str
    zone: str


class _Route(NamedTuple):
    name: str
    zone: str


class FeedTrips:
    """trips.txt, with the names of routes.txt and the departures of frequencies.txt."""

    def __init__(self, feed: Feed, flaws: Flaws) -> None:
        self.zones = Zones(feed)
        self.rows: dict[str, FeedTrip] = {}
        self.starts: dict[str, list[range]] = {}
        self.flawed: dict[str, str] = {}
        self.services: dict[str, set[str]] = {}  # a flawed trip may have several
        self.unscheduled: set[str] = set()  # the trips whose headways cannot be read
        self.routes = _routes(feed, self.zones, flaws)
        feed.read("trips", ("trip_id", "service_id"), ("route_id", "block_id", "trip_short_name"), self._add, self._bad)
        if "frequencies" in feed:
            columns = ("trip_id", "start_time", "end_time", "headway_secs")
            feed.read("frequencies", columns, (), self._headway, self._bad_headway)

    def _add(self, key: str, service: str, route: str, block: str, number: str) -> None:
        name, zone = self.routes.get(route, ("", self.zones.main))
        line = f"{name or cells.reference(route, self.routes) or key} {number}".strip()
        cells.enter(self.rows, key, FeedTrip(key, service, route, block, line, zone), f"the trip {quoted(key)}")

    def _bad(self, row: list[str], message: str) -> None:
        key, service, *_ = row
        first = self.rows.setdefault(key, FeedTrip(key, service, "", "", key, self.zones.main))
        self.services.setdefault(key, {first.service}).add(service)
        self.flawed.setdefault(key, message)

    def _headway(self, key: str, start: str, end: str, headway: str) -> None:
        """No vehicle leaves at an end_time."""
        first, last = cells.seconds(start), cells.seconds(end)
        last = last + DAY if last < first else max(last, first + 1)
        self.starts.setdefault(key, []).append(range(first, last, cells.whole("headway_secs", headway, 1)))

    def _bad_headway(self, row: list[str], message: str) -> None:
        self.flawed.setdefault(row[0], message)
        self.unscheduled.add(row[0])

    def size(self, key: str) -> int:
        """A trip's runs in a day."""
        return sum(map(len, self.starts[key])) if key in self.starts else 1

    def latest_start(self, key: str) -> int:
        """The last departure of a trip with headways, or else 0."""
        return max((span[-1] for span in self.starts.get(key, ()) if span), default=0)

    def extent(self, key: str, span: Span) -> Span:
        """From the start of a trip's first run to the end of its last, given the span of its stop times."""
        length = span[1] - span[0]
        if key in self.unscheduled:
            return 0, max(DAY, self.latest_start(key)) + length
        if key in self.starts:
            return min(starts.start for starts in self.starts[key]), self.latest_start(key) + length
        return span


def _routes(feed: Feed, zones: Zones, flaws: Flaws) -> dict[str, _Route]:
    """With one time zone, only names come from routes.txt, so no flaw in it can touch the game."""
    routes: dict[str, _Route] = {}

    def add(key: str, short: str, long: str, agency: str) -> None:
        routes[key] = _Route(short or long, zones.of(agency))

    def record(message: str) -> None:
        flaws.add(message, [ALWAYS] if zones.several else [])

    if "routes" in feed:
        with caught(record):
            columns = ("route_short_name", "route_long_name", "agency_id")
            feed.read("routes", ("route_id",), columns, add, lambda _, message: record(message))
    return routes
