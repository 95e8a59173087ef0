"""Trips: who travels, from where to where, and when."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from tngasp import limits
from tngasp.errors import InputError, located, quoted
from tngasp.model import fields
from tngasp.model.cost import Cost, bounded, exact, written

_KEYS = ("source", "target", "count", "start", "due", "early", "late", "class")


@dataclass(frozen=True)
class Trip:
    """`count` consecutive players of class `class_`, who are in `source` at date `start` and travel to `target`.

    Each pays `early` for every tick by which it arrives before `due`, and `late` for every tick after.
    """

    source: str
    target: str
    count: int = 1
    start: int = 0
    due: int | None = None
    early: Cost = 0
    late: Cost = 0
    class_: str | None = None

    def penalty(self, arrival: int) -> Cost:
        """What arriving at this date adds. A player who is in its target at date 0 pays nothing at all."""
        if self.due is None or not arrival:
            return 0
        return exact(self.early * max(0, self.due - arrival) + self.late * max(0, arrival - self.due))

    def to_json(self) -> dict[str, Any]:
        """The trip as a file holds it."""
        row = self.row()
        return row | {key: written(row[key]) for key in ("early", "late") if key in row}

    def row(self) -> dict[str, Any]:
        """The ends, the count and whatever else differs from its default, by the keys of a file."""
        pairs = list(zip(_KEYS, vars(self).items()))
        return {key: v for key, (name, v) in pairs if key in _KEYS[:3] or v != getattr(Trip, name)}


def read_trips(entries: Iterable[object], vertex: Callable[[object, str], str]) -> tuple[Trip, ...]:
    """The entries of `players`, checked."""
    trips = []
    for number, entry in enumerate(entries, 1):
        place = f"players entry {number}"
        with located(place):
            row = fields.row(entry.row() if isinstance(entry, Trip) else entry, _KEYS)
            count = fields.count(row.get("count", 1))
            start = fields.ticks("start", row.get("start", 0))
            due = fields.ticks("due", row["due"]) if "due" in row else None
            early, late = (_penalty(key, row[key], due) if key in row else 0 for key in ("early", "late"))
            with located("class"):
                class_ = fields.text(row["class"]) if "class" in row else None
        source, target = vertex(row["source"], f"{place} starts in"), vertex(row["target"], f"{place} ends in")
        trips.append(Trip(source, target, count, start, due, early, late, class_))
    if not trips:
        raise InputError("the game has no players")
    limits.require("the number of players", sum(trip.count for trip in trips), limits.PLAYERS)
    return tuple(trips)


def _penalty(key: str, value: object, due: int | None) -> Cost:
    with located(key):
        amount = exact(value)
    if amount < 0:
        raise InputError(f"{key} is {quoted(amount)}. It must be at least 0.")
    if amount and due is None:
        raise InputError(f"{key} is a penalty for each tick away from the due date, so it needs the key due")
    return bounded(key, amount)
