"""Where a vehicle goes on as another trip, so that riders may stay seated."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tngasp.importers.gtfs.cells import DAY
from tngasp.importers.gtfs.runs import Run
from tngasp.importers.gtfs.stations import NEAR
from tngasp.importers.gtfs.transfers import Transfers


def continuations(runs: Sequence[Run], transfers: Transfers) -> dict[int, list[int]]:
    """The runs that each run goes on as, by number. The links of transfers.txt override block_id."""
    found: dict[int, list[int]] = {}
    for before, after in _linked(runs, transfers):
        found.setdefault(before, []).append(after)
    entered = {after for following in found.values() for after in following}
    for before, after in _in_blocks(runs, transfers):
        if before not in found and after not in entered:
            found[before] = [after]
    return found


def _linked(runs: Sequence[Run], transfers: Transfers) -> Iterator[tuple[int, int]]:
    by_trip: dict[str, list[int]] = {}
    for number, run in enumerate(runs):
        by_trip.setdefault(run.trip.key, []).append(number)
    for (one, other), seated in transfers.linked.items():
        later = sorted(by_trip.get(other, ()), key=lambda number: runs[number].start)
        for before in by_trip.get(one, ()) if seated and one != other else ():
            k = bisect_left(later, runs[before].end, key=lambda number: runs[number].start)
            if k < len(later) and runs[later[k]].start < runs[before].end + DAY:
                yield before, later[k]


def _in_blocks(runs: Sequence[Run], transfers: Transfers) -> Iterator[tuple[int, int]]:
    """Consecutive runs of a block and a day, unless the vehicle goes empty from one to the other."""
    blocks: dict[tuple[str, int], list[int]] = {}
    for number, run in enumerate(runs):
        if run.trip.block:
            blocks.setdefault((run.trip.block, run.day), []).append(number)
    for block in blocks.values():
        for before, after in pairwise(sorted(block, key=lambda number: (runs[number].start, runs[number].end))):
            one, other = runs[before], runs[after]
            metres = transfers.stations.metres(one.calls.stops[-1], other.calls.stops[0])
            there = one.calls.stations[-1] == other.calls.stations[0] or (metres is not None and metres <= NEAR)
            if there and one.end <= other.start and transfers.linked.get((one.trip.key, other.trip.key), True):
                yield before, after
