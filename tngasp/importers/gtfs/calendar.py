"""The days on which each service runs."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from typing import NamedTuple

from tngasp.errors import InputError, quoted
from tngasp.importers.gtfs import cells
from tngasp.importers.gtfs.tables import Feed

_WEEK = ("sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday")  # by ordinal modulo 7
_LAST_DAY = 10**7


class _Weekly(NamedTuple):
    first: int
    last: int
    weekdays: tuple[int, ...]

    def holds(self, day: int) -> bool:
        return self.first <= day <= self.last and bool(self.weekdays[day % 7])


class Calendar:
    """calendar.txt and calendar_dates.txt together. Either may be absent. Days are ordinals."""

    def __init__(self, feed: Feed) -> None:
        self._weekly: dict[str, _Weekly] = {}
        self._exceptions: dict[tuple[str, int], bool] = {}
        self._rivals: dict[str, list[_Weekly]] = {}  # the most that each flawed row of calendar.txt could mean
        self._undated: set[str] = set()
        self.flaws: dict[tuple[str, int | None], str] = {}  # by service, and by day if only one is in doubt
        if "calendar" not in feed and "calendar_dates" not in feed:
            raise InputError("it has neither calendar.txt nor calendar_dates.txt, and a GTFS feed needs one")
        if "calendar" in feed:
            feed.read("calendar", ("service_id", "start_date", "end_date", *_WEEK), (), self._week, self._bad_week)
        if "calendar_dates" in feed:
            feed.read("calendar_dates", ("service_id", "date", "exception_type"), (), self._date, self._bad_date)
        self.services = {*self._weekly, *(service for service, _ in (*self._exceptions, *self.flaws))}

    def _week(self, service: str, first: str, last: str, *flags: str) -> None:
        weekdays = tuple(cells.whole(name, flag or "0", 0, 1) for name, flag in zip(_WEEK, flags))
        weekly = _Weekly(cells.day(first), cells.day(last), weekdays)
        cells.enter(self._weekly, service, weekly, f"the service {quoted(service)}")

    def _bad_week(self, row: list[str], message: str) -> None:
        service, first, last, *flags = row
        self.flaws.setdefault((service, None), message)
        widest = _Weekly(0, _LAST_DAY, tuple(flag != "0" for flag in flags))
        with suppress(InputError):
            widest = widest._replace(first=cells.day(first))
        with suppress(InputError):
            widest = widest._replace(last=cells.day(last))
        self._rivals.setdefault(service, []).append(widest)

    def _date(self, service: str, day: str, kind: str) -> None:
        added = cells.whole("exception_type", kind, 1, 2) == 1
        cells.enter(self._exceptions, (service, cells.day(day)), added, "this service and date")

    def _bad_date(self, row: list[str], message: str) -> None:
        try:
            self.flaws.setdefault((row[0], cells.day(row[1])), message)
        except InputError:
            self.flaws.setdefault((row[0], None), message)
            self._undated.add(row[0])

    def doubt(self, service: str, day: int) -> str:
        """The flaw that leaves it open whether a service runs on a day, if there is one."""
        usual = self._usually(service, day)
        unclear = any(rival.holds(day) or usual for rival in self._rivals.get(service, ()))
        if service in self._undated or (unclear and (service, day) not in self._exceptions):
            return self.flaws[service, None]
        return self.flaws.get((service, day), "")

    def runs(self, service: str, day: int) -> bool:
        """Whether a service runs on a day."""
        return self._exceptions.get((service, day), self._usually(service, day))

    def _usually(self, service: str, day: int) -> bool:
        weekly = self._weekly.get(service)
        return weekly is not None and weekly.holds(day)

    def busiest(self, runs: Mapping[str, int]) -> int:
        """The first day with the most runs, given the number in each service."""
        # Only the changes from one week to the next are listed, since a calendar may go on to the year 9999.
        changes: Counter[int] = Counter()
        for service, (first, last, weekdays) in self._weekly.items():
            for day in range(first, min(first + 7, last + 1)):
                changes[day] += weekdays[day % 7] * runs.get(service, 0)
                changes[day + (last - day) // 7 * 7 + 7] -= weekdays[day % 7] * runs.get(service, 0)
        for (service, day), added in self._exceptions.items():
            change = (added - self._usually(service, day)) * runs.get(service, 0)
            changes[day] += change
            changes[day + 7] -= change
        totals = [0] * 7
        best, most = 0, 0
        for day in sorted(changes):
            totals[day % 7] += changes[day]
            if totals[day % 7] > most:
                best, most = day, totals[day % 7]
        if not most:
            flaws = (message for (service, _), message in self.flaws.items() if service in runs)
            raise InputError(next(flaws, "no trip runs on any day: check service_id in trips.txt against the calendar"))
        return best
