"""The players' trips in a timetable: between which places, and from when."""

from collections.abc import Sequence
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.demand import DemandRow
from tngasp.importers.gtfs.cells import clock
from tngasp.importers.gtfs.places import Place, Places
from tngasp.importers.gtfs.stations import Stations
from tngasp.importers.origin import Origin
from tngasp.importers.places import as_known
from tngasp.importers.starts import times_of_day
from tngasp.importers.trips import Request, Wanted


class Riders(NamedTuple):
    """The players of one trip. They may set out at `start`, in seconds, or else as the window opens."""

    source: Place
    target: Place
    players: int
    start: int | None = None
    row: DemandRow | None = None

    @property
    def stay_in(self) -> frozenset[int]:
        """The stations at both ends of the trip. If there is one, the players have nowhere to go."""
        return self.source.stations & self.target.stations

    @property
    def text(self) -> str:
        """The words that describe the trip."""
        when = "" if self.start is None else f" at {clock(self.start)}"
        return f"from {quoted(self.source.name)}{when} to {quoted(self.target.name)}"

    def located(self, message: str) -> str:
        """A message with the trip's row in front, if it has one."""
        return f"{self.row.place}: {message}" if self.row else message


def named_riders(request: Request, stations: Stations, origin: Origin) -> list[Riders]:
    """The riders of the trips that a user has named."""
    if not request.trips:
        return []
    places = Places(stations)
    trips = request.placed(places.find, places.known, origin, Place.meets).trips
    if not request.rows:
        named = [Riders(*trip) for trip in trips]
        for trip in named:
            if trip.stay_in:
                raise InputError(f"{quoted(trip.source.name)} and {quoted(trip.target.name)} are the same station")
        return named
    _note_parts(request, trips, places, origin)
    return [Riders(*trip, start, row) for trip, start, row in zip(trips, times_of_day(request), request.rows)]


def _note_parts(request: Request, trips: Sequence[Wanted], places: Places, origin: Origin) -> None:
    """Record the cells that were taken for a part of a name: in a long table, one may mean a stop the feed lacks."""
    meant = {
        cell: place
        for row, (source, target, _) in zip(request.rows, trips)
        for cell, place in ((row.source, source), (row.target, target))
    }
    for cell, place in meant.items():
        if not places.is_whole(as_known(cell, places.known), place):
            origin.note(f"took {quoted(cell)} for {quoted(place.name)}, of which it is a part")
