"""The stations that a user means by a name or an id."""

from collections.abc import Iterable
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.gtfs.stations import Stations, folded
from tngasp.importers.origin import some
from tngasp.importers.places import nearest_names
from tngasp.model.fields import spelled

SHOWN = 5  # the names that a message lists


class Place(NamedTuple):
    """A name that a trip starts or ends at, and the stations that have it."""

    name: str
    stations: frozenset[int]

    def meets(self, other: "Place") -> bool:
        """Whether two places have a station in common."""
        return not self.stations.isdisjoint(other.stations)


class Places:
    """The names of a feed. Those of platforms, such as "2", recur from station to station, so they count for less."""

    def __init__(self, stations: Stations) -> None:
        self._stations = stations
        stops = stations.stops
        self.known = {*stations.names, *stops, *(stop.name for stop in stops.values())}  # as the feed spells them
        leaders = (stops[members[0]] for members in stations.members)
        # The names in the game, such as "High St (104)".
        self._told_apart = {stations.names[k]: k for k, leader in enumerate(leaders) if leader.served}
        self._own = self._by_name(key for key, stop in stops.items() if stop.served and stations.root[key] == key)
        self._platforms = self._by_name(key for key, stop in stops.items() if stop.served and stations.root[key] != key)
        self._entrances = self._by_name(key for key, stop in stops.items() if not stop.served)

    def _by_name(self, keys: Iterable[str]) -> dict[str, Place]:
        spellings: dict[str, str] = {}
        stations: dict[str, set[int]] = {}
        for key in keys:
            if name := " ".join(self._stations.stops[key].name.split()):
                folded_name = folded(name)
                spellings.setdefault(folded_name, name)
                stations.setdefault(folded_name, set()).add(self._stations.of[key])
        return {name: Place(spelling, frozenset(stations[name])) for name, spelling in spellings.items()}

    def is_whole(self, text: str, place: Place) -> bool:
        """Whether the text that found a place is its id or its name, and not a part of one."""
        return text in self._stations.of or folded(text) == folded(place.name)

    def find(self, wanted: object) -> Place:
        """The first of these that fits: a station's name, an id, a platform's name, a part, an entrance's name."""
        stations, text = self._stations, spelled(wanted).strip()
        if place := self._own.get(folded(text)):
            return place._replace(name=text) if text in stations.names else place
        if text in stations.of:
            return Place(stations.names[stations.of[text]], frozenset([stations.of[text]]))
        if text in self._told_apart:
            return Place(text, frozenset([self._told_apart[text]]))
        if place := self._platforms.get(folded(text)):
            return self._in_one_station(text, place)
        if place := _by_part(text, self._own):
            return place
        if place := _by_part(text, self._platforms) or self._entrances.get(folded(text)):
            return self._in_one_station(text, place)
        for key, message in stations.flawed.items():
            if not stations.stops[key].name.isprintable():  # it could be this name, in another encoding
                raise InputError(message)
        names = (place.name for place in (*self._own.values(), *self._platforms.values()))
        raise InputError(f"no stop has the name or id {quoted(text)}.{nearest_names(text, names)}")

    def _in_one_station(self, text: str, place: Place) -> Place:
        """Refuse the name of a platform or an entrance if stations of different names have it."""
        stations = self._stations
        if len({folded(stations.stops[stations.members[each][0]].name) for each in place.stations}) > 1:
            names = some([quoted(stations.names[each]) for each in sorted(place.stations)], SHOWN)
            raise InputError(f"{quoted(text)} names a part of several stations: {names}. Give one's name, or an id.")
        return place


def _by_part(text: str, places: dict[str, Place]) -> Place | None:
    """The place whose name starts with a text, or else has it inside."""
    if not (part := folded(text)):
        return None
    fits = [place for name, place in places.items() if name.startswith(part)]
    fits = fits or [place for name, place in places.items() if part in name]
    if len({place.stations for place in fits}) > 1:
        names = some([quoted(place.name) for place in fits], SHOWN)
        raise InputError(f"{quoted(text)} fits several stops: {names}. Give one name in full.")
    return fits[0] if fits else None
