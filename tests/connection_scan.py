"""Earliest arrivals in a GTFS feed, straight from its rows: every arrival is tried against every departure."""

import csv
import io
import math
import zipfile
from collections import defaultdict
from functools import cached_property
from itertools import accumulate, pairwise, permutations, product

SIDES = ("from", "to")


def seconds(text):
    hours, minutes, rest = map(int, text.split(":"))
    return 3600 * hours + 60 * minutes + rest


class Scan:
    """One day's service from `start` to `end`. `station` gives each stop's station."""

    def __init__(self, path, day, start, end, tick, station, walk=200):
        self.start, self.end, self.tick, self.station, self.walk = start, end, tick, station, walk
        with zipfile.ZipFile(path) as archive:
            texts = {name[:-4]: archive.read(name).decode("utf-8-sig") for name in archive.namelist()}
        self.tables = defaultdict(list, {k: list(csv.DictReader(io.StringIO(v), restval="")) for k, v in texts.items()})
        self.stops = {row["stop_id"]: row for row in self.tables["stops"]}
        self.members = defaultdict(list)
        self.ends = [stop for stop, row in self.stops.items() if row.get("location_type") != "3"]
        for stop in self.ends:
            self.members[station[stop]].append(stop)
        self.runs = list(self.read_runs(day))
        self.departures = defaultdict(list)
        for number, (_, calls) in enumerate(self.runs):
            for k, (stop, _, leaves, pickup, _) in enumerate(calls[:-1]):
                if pickup and start <= leaves <= end:
                    self.departures[stop].append((number, k, leaves))
        self.rules = defaultdict(list)  # for two stops, the rows on changes between them or their parents
        for row in self.tables["transfers"]:
            if row["transfer_type"] not in ("4", "5"):
                ends = ([s for s in self.stops if row[f"{side}_stop_id"] in (s, self.root(s), "")] for side in SIDES)
                for pair in product(*ends):
                    self.rules[pair].append(row)
        self.inside = self.read_pathways()
        self.doors = [stop for stop in self.mapped if self.stops[stop].get("location_type") == "2"]
        self.on_foot = {(a, b): self.unruled(a, b) for a in self.stops for b in self.stops}

    def date(self, time):
        return (time - self.start) // self.tick + 1

    def metres(self, one, other):
        (x, y), (u, v) = (
            [math.radians(float(self.stops[s][f"stop_{k}"])) for k in ("lon", "lat")] for s in (one, other)
        )
        half = math.sin((v - y) / 2) ** 2 + math.cos(y) * math.cos(v) * math.sin((u - x) / 2) ** 2
        return 2 * 6_371_000 * math.sqrt(half)

    def read_runs(self, day):
        stamp, weekday = f"{day:%Y%m%d}", f"{day:%A}".lower()
        weeks = (row for row in self.tables["calendar"] if row["start_date"] <= stamp <= row["end_date"])
        running = {row["service_id"]: row[weekday] == "1" for row in weeks}
        running |= {
            r["service_id"]: r["exception_type"] == "1" for r in self.tables["calendar_dates"] if r["date"] == stamp
        }
        rows = defaultdict(list)
        for row in self.tables["stop_times"]:
            rows[row["trip_id"]].append(row)
        for trip in self.tables["trips"]:
            if running.get(trip["service_id"]):
                calls = self.calls(sorted(rows[trip["trip_id"]], key=lambda row: int(row["stop_sequence"])))
                spans = [
                    range(seconds(row["start_time"]), seconds(row["end_time"]), int(row["headway_secs"]))
                    for row in self.tables["frequencies"]
                    if row["trip_id"] == trip["trip_id"]
                ]
                for shift in [start - calls[0][2] for span in spans for start in span] or [0]:
                    yield trip, [(stop, a + shift, d + shift, *flags) for stop, a, d, *flags in calls]

    def calls(self, rows):
        along = [0, *accumulate(self.metres(a["stop_id"], b["stop_id"]) for a, b in pairwise(rows))]
        times = {
            k: (seconds(r["arrival_time"]), seconds(r["departure_time"]))
            for k, r in enumerate(rows)
            if r["arrival_time"]
        }
        for i, j in pairwise(list(times)):
            times[j] = tuple(time + 86400 * (time < times[i][1]) for time in times[j])  # past midnight
            for k in range(i + 1, j):
                part = (along[k] - along[i]) / (along[j] - along[i])
                times[k] = (times[i][1] + round(part * (times[j][0] - times[i][1])),) * 2
        return [
            (row["stop_id"], *times[k], row.get("pickup_type") != "1", row.get("drop_off_type") != "1")
            for k, row in enumerate(rows)
        ]

    def read_pathways(self):
        """The least seconds between the stops that pathways join, by Floyd and Warshall."""
        least = defaultdict(lambda: math.inf)
        for row in self.tables["pathways"]:
            ends = row["from_stop_id"], row["to_stop_id"]
            for pair in (ends, ends[::-1])[: 1 + int(row["is_bidirectional"])]:
                least[pair] = min(least[pair], int(row["traversal_time"]))
        self.mapped = {stop for pair in least for stop in pair}
        least |= {(stop, stop): 0 for stop in self.mapped}
        for via, a, b in product(self.mapped, repeat=3):
            least[a, b] = min(least[a, b], least[a, via] + least[via, b])
        return {pair: time for pair, time in least.items() if time < math.inf}

    def root(self, stop):
        return self.stops[stop].get("parent_station") or stop

    def twins(self, one, other):
        names = {self.stops[self.root(stop)]["stop_name"] for stop in (one, other)}
        return len(names) == 1 and self.metres(one, other) <= 250

    def walking(self, one, other):
        if (one, other) in self.inside:
            return self.inside[one, other]
        if not self.mapped & {one, other}:
            free = self.station[one] == self.station[other] or self.twins(one, other)
            return 0 if free else math.ceil(self.metres(one, other) / 1.2)
        gated = {self.root(door) for door in self.doors}
        if {one, other} <= self.mapped and self.root(one) == self.root(other) not in gated:
            return math.inf
        exits = [(door, self.inside[one, door]) for door in self.doors if (one, door) in self.inside]
        entries = [(door, self.inside[door, other]) for door in self.doors if (door, other) in self.inside]
        for stop, doors in ((one, exits), (other, entries)):
            if stop not in self.mapped or self.root(stop) not in gated:
                doors.append((stop, 0))
        times = [math.ceil(up + self.metres(a, b) / 1.2 + down) for (a, up), (b, down) in product(exits, entries)]
        return min(times, default=math.inf)

    def unruled(self, one, other):
        mates = self.members[self.station[other]]
        starts = [one, *(door for door in self.doors if (one, door) in self.inside)]
        near = one in mates or any(self.metres(a, b) <= self.walk or self.twins(a, b) for a in starts for b in mates)
        return self.walking(one, other) if near or (one, other) in self.inside else math.inf

    def change(self, stops, trips=None):
        """The seconds that a change takes, or a first or last walk without trips, and whether it is promised."""
        ranked = []
        for row in self.rules[stops]:
            kind, least = row["transfer_type"], row["min_transfer_time"]
            named = [[row[f"{side}_{what}_id"] for side in SIDES] for what in ("trip", "route", "stop")]
            own = [[trip[f"{what}_id"] for trip in trips] if trips else ["", ""] for what in ("trip", "route")]
            fits = all(a in ("", b) for wanted, found in zip(named, own) for a, b in zip(wanted, found))
            if fits:
                promised = bool(trips) and (kind == "1" or (kind, least) == ("2", "0"))
                time = math.inf if kind == "3" else 0 if promised else int(least) if least else self.walking(*stops)
                exact = -sum([*dict.fromkeys([b, self.root(b)]), ""].index(a) for a, b in zip(named[2], stops))
                ranked.append((sum(map(bool, named[0])), sum(map(bool, named[1])), exact, time, not promised))
        return (max(ranked)[3], not max(ranked)[4]) if ranked else (self.on_foot[stops], False)

    def together(self, one, other):
        return self.metres(one, other) <= 250 or self.station[one] == self.station[other]

    def rows_for(self, one, other, kind):
        named = [one["trip_id"], other["trip_id"], kind]
        return [
            r for r in self.tables["transfers"] if [r["from_trip_id"], r["to_trip_id"], r["transfer_type"]] == named
        ]

    def linked(self, one, other):
        """Each call of one run from which a rule lets riders stay seated, with the call of the other run."""
        (trip, before), (next_trip, after) = one, other
        arrivals, departures = list(enumerate(before))[1:], list(enumerate(after))[:-1]

        def at(stop, calls):
            same = [k for k, call in calls if call[0] == stop]
            return same or [k for k, call in calls if self.station[call[0]] == self.station.get(stop)]

        off = {row["from_stop_id"] for row in self.rows_for(trip, next_trip, "5")}
        for row in self.rows_for(trip, next_trip, "4"):
            if off & {"", row["from_stop_id"]} or (off and not row["from_stop_id"]):
                continue
            leave, enter = at(row["from_stop_id"], arrivals), at(row["to_stop_id"], departures)
            leaves, enters = leave or [len(before) - 1], enter or [0]
            pairs, tail, head = list(product(leaves, enters)), before[leaves[-1]][0], after[enters[0]][0]
            if not self.together(tail, head):
                pairs += product([] if leave else at(head, arrivals), enters)
                pairs += product(leaves, [] if enter else at(tail, departures))
            waits = sorted((after[j][2] - before[i][1], -i, j) for i, j in pairs if before[i][1] <= after[j][2])
            yield from ((-i, j) for _, i, j in waits[:1])

    @cached_property
    def seated(self):
        """For a run and a call, the runs and calls that riders may stay seated for."""
        found = defaultdict(list)
        if self.tables["transfers"]:
            for (i, one), (j, other) in permutations(enumerate(self.runs), 2):
                for leave, enter in self.linked(one, other):
                    found[i, leave].append((j, enter))
        entered = {pair for (i, k), pairs in found.items() if k + 1 == len(self.runs[i][1]) for pair in pairs}
        for key in {trip.get("block_id") for trip, _ in self.runs} - {"", None}:
            block = [k for k, (trip, _) in enumerate(self.runs) if trip["block_id"] == key]
            for i, j in pairwise(sorted(block, key=lambda k: (self.runs[k][1][0][2], self.runs[k][1][-1][1]))):
                (one, before), (other, after) = self.runs[i], self.runs[j]
                stops = before[-1][0], after[0][0]
                here = any(
                    row["transfer_type"] == "3"
                    and (row["from_trip_id"] or row["to_trip_id"])
                    and all(
                        row[f"{side}_{key}"] in ("", trip[key])
                        for side, trip in zip(SIDES, (one, other))
                        for key in ("trip_id", "route_id")
                    )
                    for row in self.rules[stops]
                )
                barred = self.rows_for(one, other, "5") or (here and self.change(stops, (one, other))[0] == math.inf)
                free = (i, len(before) - 1) not in found and (j, 0) not in entered
                if free and not barred and before[-1][1] <= after[0][2] and self.together(*stops):
                    found[i, len(before) - 1].append((j, 0))
        return dict(found)

    def arrivals(self, source):
        """The first date at which a journey from a station can end in each station."""
        best, boardings, ridden = defaultdict(lambda: math.inf), [], set()
        for stop in self.members[source]:
            self.end_at(best, stop, self.start)
            for other, departures in self.departures.items():
                for number, k, leaves in departures:
                    walked = self.date(leaves) > 1 and self.start + self.change((stop, other))[0] <= leaves
                    boardings += [(number, k)] * (self.station[other] == source or walked)
        for number, first in boardings:
            trip, calls = self.runs[number]
            for k, (stop, time, _, _, drop_off) in list(enumerate(calls))[first + 1 :]:
                if (number, k) in ridden or time > self.end:
                    break
                ridden.add((number, k))
                boardings += self.seated.get((number, k), [])
                if drop_off:
                    self.end_at(best, stop, time)
                    boardings += self.onward(trip, stop, time)
        return {station: date for station, date in best.items() if station != source}

    def onward(self, trip, stop, time):
        for other, departures in self.departures.items():
            for number, k, leaves in (
                departures if self.tables["transfers"] or self.on_foot[stop, other] < math.inf else ()
            ):
                needed, promised = self.change((stop, other), (trip, self.runs[number][0]))
                promised &= self.runs[number][0] is not trip
                if time + needed <= leaves and (promised or self.date(leaves) > self.date(time)):
                    yield number, k

    def end_at(self, best, stop, time):
        for other in self.ends:
            station = self.station[other]
            if station == self.station[stop]:
                best[station] = min(best[station], self.date(time))
            elif (there := time + self.change((stop, other))[0]) <= self.end:
                best[station] = min(best[station], max(self.date(time) + 1, self.date(there)))
