"""Earliest arrivals in a GTFS feed, straight from its rows: every arrival is tried against every departure."""

import csv
import io
import math
import zipfile
from collections import defaultdict
from itertools import accumulate, pairwise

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
        for stop in self.stops:
            self.members[station[stop]].append(stop)
        self.runs = list(self.read_runs(day))
        self.departures = defaultdict(list)
        for number, (_, calls) in enumerate(self.runs):
            for k, (stop, _, leaves, pickup, _) in enumerate(calls[:-1]):
                if pickup and start <= leaves <= end:
                    self.departures[stop].append((number, k, leaves))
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

    def twins(self, one, other):
        return self.stops[one]["stop_name"] == self.stops[other]["stop_name"] and self.metres(one, other) <= 250

    def walking(self, one, other):
        free = self.station[one] == self.station[other] or self.twins(one, other)
        return 0 if free else math.ceil(self.metres(one, other) / 1.2)

    def unruled(self, one, other):
        mates = self.members[self.station[other]]
        near = one in mates or any(self.metres(one, mate) <= self.walk or self.twins(one, mate) for mate in mates)
        return self.walking(one, other) if near else math.inf

    def change(self, stops, trips=None):
        """The seconds that a change takes, or a first or last walk without trips, and whether it is promised."""
        ranked = []
        for row in self.tables["transfers"]:
            kind, least = row["transfer_type"], row["min_transfer_time"]
            named = [[row[f"{side}_{what}_id"] for side in SIDES] for what in ("trip", "route", "stop")]
            own = [[trip[f"{what}_id"] for trip in trips] if trips else ["", ""] for what in ("trip", "route")]
            fits = all(a in ("", b) for wanted, found in zip(named, own) for a, b in zip(wanted, found))
            fits &= all(a in (b, self.stops[b]["parent_station"]) for a, b in zip(named[2], stops))
            if fits and kind not in ("4", "5"):
                promised = bool(trips) and (kind == "1" or (kind, least) == ("2", "0"))
                time = math.inf if kind == "3" else 0 if promised else int(least) if least else self.walking(*stops)
                exact = sum(a == b for a, b in zip(named[2], stops))
                ranked.append((sum(map(bool, named[0])), sum(map(bool, named[1])), exact, time, not promised))
        return (max(ranked)[3], not max(ranked)[4]) if ranked else (self.on_foot[stops], False)

    def seated(self, number):
        trip, calls = self.runs[number]
        links = {
            (r["from_trip_id"], r["to_trip_id"]): r["transfer_type"]
            for r in self.tables["transfers"]
            if r["transfer_type"] in ("4", "5")
        }
        linked = [
            (i, j)
            for i, (one, before) in enumerate(self.runs if links else ())
            for j, (other, after) in enumerate(self.runs)
            if links.get((one["trip_id"], other["trip_id"])) == "4" and before[-1][1] <= after[0][2]
        ]
        if found := [j for i, j in linked if i == number]:
            return found
        block = [k for k, (other, _) in enumerate(self.runs) if other["block_id"] == trip["block_id"] != ""]
        block.sort(key=lambda k: (self.runs[k][1][0][2], self.runs[k][1][-1][1]))
        return [
            j
            for i, j in pairwise(block)
            if i == number
            and all(j != head for _, head in linked)
            and links.get((trip["trip_id"], self.runs[j][0]["trip_id"])) != "5"
            and calls[-1][1] <= self.runs[j][1][0][2]
            and (
                self.metres(calls[-1][0], first := self.runs[j][1][0][0]) <= 250
                or self.station[first] == self.station[calls[-1][0]]
            )
        ]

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
                boardings += [(after, 0) for after in (self.seated(number) if k == len(calls) - 1 else ())]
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
        for other, station in self.station.items():
            if station == self.station[stop]:
                best[station] = min(best[station], self.date(time))
            elif (there := time + self.change((stop, other))[0]) <= self.end:
                best[station] = min(best[station], max(self.date(time) + 1, self.date(there)))
