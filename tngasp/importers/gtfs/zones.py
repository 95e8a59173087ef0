"""Time zones, and how far the service days lie apart.

GTFS counts a day's times from twelve hours before its noon, in the agency's zone. That is midnight, except when the
clocks change: two service days are then 23 or 25 hours apart.
"""

import datetime
import zoneinfo
from collections.abc import Mapping
from functools import cache

from tngasp.errors import InputError, located, quoted
from tngasp.importers.gtfs.cells import DAY, clock
from tngasp.importers.gtfs.flaws import caught
from tngasp.importers.gtfs.tables import Feed
from tngasp.importers.origin import Origin

_MARGIN = 4  # days; nearer to the first or the last date that Python has, a change of zone would overflow


class Zones:
    """The zones of agency.txt. Windows and all other times are in that of the first agency."""

    def __init__(self, feed: Feed) -> None:
        self._names: dict[str, str] = {}  # by agency
        self._zones: dict[str, zoneinfo.ZoneInfo | None] = {}  # by name; None if it is unknown
        self._flaws: list[str] = []
        if "agency" in feed:
            with caught(lambda message: self._flaws.insert(0, message)):  # the table's flaw goes before a row's
                feed.read("agency", (), ("agency_id", "agency_timezone"), self._add, self._bad)
                with located("agency.txt, line 1"):
                    feed.header("agency").check(["agency_timezone"], [])
        self.main = next(iter(self._zones), "")
        self.several = len(self._zones) > 1
        if self.several and (unknown := [name for name, zone in self._zones.items() if not zone]):
            raise InputError(
                f"agency.txt has several time zones, and {quoted(unknown[0])} is not the name of one. "
                'Write it as in "Europe/Paris". GTFS asks for the same zone in every row.'
            )

    def _add(self, agency: str, name: str) -> None:
        if name:
            zone = self._zones[name] if name in self._zones else _zone(name)
            name = zone.key if zone else name
            self._zones[name] = zone
            self._names.setdefault(agency, name)

    def _bad(self, row: list[str], message: str) -> None:
        """A stray comma may have moved the zone out of its place, so the cell counts only if it is a zone."""
        if _zone(row[1]):
            self._add(*row)
        else:
            self._flaws.append(message)

    def of(self, agency: str) -> str:
        """The name of an agency's zone."""
        return self._names.get(agency, self.main)

    def shifts(self, day: int, days: range) -> Mapping[str, Mapping[int, int]]:
        """For each zone and each of some days around a service day, the time from which its own times count."""
        ahead = self._ahead(self.main, day)
        return {
            name: {k: k * DAY + ahead - self._ahead(name, day + k) for k in days} for name in self._zones or [self.main]
        }

    def note(self, day: int, start: int, end: int, origin: Origin) -> None:
        """Say which zone a window is in, and where the clocks on the wall show other times."""
        if self._flaws:
            origin.note(f"warning: a time zone could not be read: {self._flaws[0]}")
        if not (zone := self._zones.get(self.main)):
            cause = f"{quoted(self.main)} is not a known time zone" if self.main else "the feed names no time zone"
            origin.note(f"times are the feed's own, with no change of the clocks: {cause}")
            return
        ahead = self._ahead(self.main, day)
        origin.note(f"times are those of {self.main} ({_utc(ahead)})")
        if self.several:
            others = ", ".join(name for name in self._zones if name != self.main)
            origin.note(f"warning: GTFS allows one time zone, and the agencies also have {others}: moved their times")
        midnight = _noon(day, datetime.UTC) - datetime.timedelta(seconds=DAY // 2 + ahead)
        for time in (start, end):
            on_wall = _offset((midnight + datetime.timedelta(seconds=time)).astimezone(zone))
            if on_wall != ahead:
                wall = clock((time + on_wall - ahead) % DAY)
                origin.note(
                    f"warning: the clocks change that night. As in the feed, all times keep the offset of the service "
                    f"day's noon, so {clock(time)} is {wall} on the wall ({_utc(on_wall)})"
                )
                return

    def _ahead(self, name: str, day: int) -> int:
        """The seconds by which a zone is ahead of UTC at noon."""
        zone = self._zones.get(name)
        return _offset(_noon(day, zone)) if zone else 0


def _zone(name: str) -> zoneinfo.ZoneInfo | None:
    """The zone of a name, in any case, and with spaces for underscores."""
    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError, ImportError, TypeError):
        folded = name.lower().replace(" ", "_")
        return next((zoneinfo.ZoneInfo(key) for key in _known_zones() if key.lower() == folded), None)


@cache
def _known_zones() -> set[str]:
    return zoneinfo.available_timezones()


def _noon(day: int, zone: datetime.tzinfo) -> datetime.datetime:
    within = min(max(day, _MARGIN), datetime.date.max.toordinal() - _MARGIN)
    return datetime.datetime.combine(datetime.date.fromordinal(within), datetime.time(12), zone)


def _offset(moment: datetime.datetime) -> int:
    return int((moment.utcoffset() or datetime.timedelta()).total_seconds())


def _utc(ahead: int) -> str:
    return f"UTC{'-' if ahead < 0 else '+'}{clock(abs(ahead))}" if ahead else "UTC"
