"""Where a vehicle goes on as another trip, so that riders may stay seated."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from tngasp.importers.gtfs.calls import Calls
from tngasp.importers.gtfs.cells import DAY
from tngasp.importers.gtfs.runs import Run
from tngasp.importers.gtfs.stations import NEAR, Stations
from tngasp.importers.gtfs.transfer_rows import TripLink
from tngasp.importers.gtfs.transfers import Transfers


class Call(NamedTuple):
    """A run, by number, at one of its stops, by number."""

    run: int
    call: int


def continuations(runs: Sequence[Run], transfers: Transfers) -> dict[Call, list[Call]]:
    """For an arrival, the departures that its riders may stay seated for. transfers.txt overrides block_id."""
    found: dict[Call, list[Call]] = {}
    for arrival, departure in dict.fromkeys(_linked(runs, transfers)):
        found.setdefault(arrival, []).append(departure)
    # Coaches that come off in the middle of a trip may join any vehicle, so only a link from an end replaces a block's.
    ends = (arrival for arrival in found if arrival.call == len(runs[arrival.run].calls.stops) - 1)
    entered = {departure for arrival in ends for departure in found[arrival]}
    for arrival, departure in _in_blocks(runs, transfers):
        if arrival not in found and departure not in entered:
            found[arrival] = [departure]
    return found


def _linked(runs: Sequence[Run], transfers: Transfers) -> Iterator[tuple[Call, Call]]:
    """Each run of a link's first trip goes on as the run of the second that it has the shortest wait for."""
    by_trip: dict[str, list[int]] = {}
    for number in sorted(range(len(runs)), key=lambda number: runs[number].start):
        by_trip.setdefault(runs[number].trip.key, []).append(number)
    for link in transfers.links:
        earlier, later = by_trip.get(link.from_trip), by_trip.get(link.to_trip)
        if not earlier or not later:
            continue
        one, other = runs[earlier[0]].calls, runs[later[0]].calls
        meetings, shifts = _meetings(link, one, other, transfers.stations), [runs[number].shift for number in later]
        for before in earlier:
            waits = []
            for leave, enter in meetings:
                least_shift = runs[before].shift + one.arrivals[leave] - other.departures[enter]
                k = bisect_left(shifts, least_shift)
                if k < len(later) and shifts[k] - least_shift < DAY and later[k] != before:
                    waits.append((shifts[k] - least_shift, Call(before, leave), Call(later[k], enter)))
            if waits:
                yield min(waits, key=lambda wait: (wait[0], -wait[1].call, wait[2].call))[1:]


def _meetings(link: TripLink, one: Calls, other: Calls, stations: Stations) -> list[tuple[int, int]]:
    """The calls at which riders could leave one trip and enter the other.

    A link's stops say which. Without them it is from the last to the first. If those lie apart, it may also be where
    the second trip splits off the first, or where the first joins the second.
    """
    arrivals, departures = range(1, len(one.stops)), range(len(other.stops) - 1)
    named_leaves = _calls_at(link.from_stop, one, arrivals, stations)
    named_enters = _calls_at(link.to_stop, other, departures, stations)
    leaves, enters = named_leaves or [arrivals[-1]], named_enters or [departures[0]]
    found = list(product(leaves, enters))
    tail, head = one.stops[leaves[-1]], other.stops[enters[0]]
    if not _together(tail, head, stations):
        if not named_leaves:
            found += product(_calls_at(head, one, arrivals, stations), enters)
        if not named_enters:
            found += product(leaves, _calls_at(tail, other, departures, stations))
    return found


def _calls_at(stop: str, calls: Calls, among: range, stations: Stations) -> list[int]:
    """Those of some calls that are at a stop, or else in its station."""
    fits = [k for k in among if calls.stops[k] == stop]
    return fits or [k for k in among if calls.stations[k] == stations.of.get(stop)]


def _together(one: str, other: str, stations: Stations) -> bool:
    metres = stations.metres(one, other)
    return stations.of[one] == stations.of[other] or (metres is not None and metres <= NEAR)


def _in_blocks(runs: Sequence[Run], transfers: Transfers) -> Iterator[tuple[Call, Call]]:
    """Consecutive runs of a block and a day, unless the vehicle goes empty from one to the other."""
    blocks: dict[tuple[str, int], list[int]] = {}
    for number, run in enumerate(runs):
        if run.trip.block:
            blocks.setdefault((run.trip.block, run.day), []).append(number)
    for block in blocks.values():
        for before, after in pairwise(sorted(block, key=lambda number: (runs[number].start, runs[number].end))):
            one, other = runs[before], runs[after]
            last, first = one.calls.stops[-1], other.calls.stops[0]
            follows = one.end <= other.start and _together(last, first, transfers.stations)
            if follows and not transfers.forbids_staying(last, one.trip, first, other.trip):
                yield Call(before, len(one.calls.stops) - 1), Call(after, 0)
