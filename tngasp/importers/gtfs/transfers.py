"""How long a change of vehicle takes: by transfers.txt, or else by the walk between the stops."""

from collections.abc import Iterator
from typing import NamedTuple

from tngasp.importers.gtfs.transfer_rows import Rule, Side, TransferRows
from tngasp.importers.gtfs.trips import FeedTrip
from tngasp.importers.gtfs.walks import NEVER, Walks

_ANY: Side = ("", "")


class Way(NamedTuple):
    """From a stop to a station: the seconds of the walk, and a bound on those of any change."""

    walk: int
    longest: int


class Transfers:
    """The changes that a feed allows. `links` are the rules that let riders stay seated."""

    def __init__(self, rows: TransferRows, walks: Walks) -> None:
        self.stations, self.links = walks.stations, rows.links
        self._walks, self._not_seated = walks, rows.not_seated
        self._rules: dict[str, dict[str, dict[tuple[Side, Side], Rule]]] = {}
        self._ways: dict[str, dict[int, Way]] = {}
        for tail, head, sides, rule in rows.rules:
            found = self._rules.setdefault(tail, {}).setdefault(head, {})
            if sides not in found or self._strictness(rule, tail, head) > self._strictness(found[sides], tail, head):
                found[sides] = rule
        self.any_timed = any(rule.timed for *_, rule in rows.rules)

    def ways(self, stop: str) -> dict[int, Way]:
        """The stations at which a rider who gets off at a stop may go on, with its own."""
        if stop not in self._ways:
            stations = self.stations
            ruled = [head for tail in self._family(stop) for head in self._rules.get(tail, ()) if tail and head]
            self._ways[stop] = found = {}
            for station in dict.fromkeys(stations.of[other] for other in (stop, *self._walks.around(stop), *ruled)):
                members = stations.members[station]
                walks = [self.walk(stop, other) for other in members]
                rules = [
                    self._seconds(r, stop, o) for o in members for _, rs in self._tables(stop, o) for r in rs.values()
                ]
                found[station] = Way(min(walks), max(walks + rules))
        return self._ways[stop]

    def has_neighbours(self, station: int) -> bool:
        """Whether a walk could lead to a station."""
        members = self.stations.members[station]
        ruled = any(stop in heads for heads in self._rules.values() for stop in members)
        return ruled or any(len(self.ways(stop)) > 1 or self._walks.lead_to(stop) for stop in members)

    def walk(self, tail: str, head: str) -> int:
        """The seconds between two stops at the start or the end of a journey, where no vehicle waits."""
        rule = self._rule(tail, head, None, None)
        return self._unruled(tail, head) if rule is None else self._seconds(rule._replace(timed=False), tail, head)

    def change(self, tail: str, arriving: FeedTrip, head: str, leaving: FeedTrip) -> int:
        """The least seconds from an arrival at one stop to a departure from another, or from the same."""
        rule = self._rule(tail, head, arriving, leaving)
        return self._unruled(tail, head) if rule is None else self._seconds(rule, tail, head)

    def timed(self, tail: str, arriving: FeedTrip, head: str, leaving: FeedTrip) -> bool:
        """Whether the feed promises a change, however little time there is."""
        rule = self._rule(tail, head, arriving, leaving)
        return rule is not None and rule.timed

    def forbids_staying(self, tail: str, arriving: FeedTrip, head: str, leaving: FeedTrip) -> bool:
        """Whether a rule for one of these very trips keeps riders from staying seated. Others are about changes."""
        if (arriving.key, leaving.key) in self._not_seated:
            return True
        pairs = [(a, b) for a in _sides(arriving) for b in _sides(leaving) if a[0] or b[0]]
        named = any(pair in rules for _, rules in self._tables(tail, head) for pair in pairs)
        rule = self._rule(tail, head, arriving, leaving) if named else None
        return rule is not None and rule.seconds == NEVER

    def _rule(self, tail: str, head: str, arriving: FeedTrip | None, leaving: FeedTrip | None) -> Rule | None:
        """The most specific rule: by trips, then by routes, then a stop's over its station's, then the strictest."""
        ranked = [
            (bool(a[0]) + bool(b[0]), bool(a[1]) + bool(b[1]), -height, self._seconds(rule, tail, head), rule)
            for height, rules in self._tables(tail, head)
            for a in _sides(arriving)
            for b in _sides(leaving)
            if (rule := rules.get((a, b)))
        ]
        return max(ranked, key=lambda entry: entry[:4])[4] if ranked else None

    def _tables(self, tail: str, head: str) -> Iterator[tuple[int, dict[tuple[Side, Side], Rule]]]:
        """The rules between two stops or their parents, each set with the number of parents in it."""
        for i, one in enumerate(self._family(tail) if self._rules else ()):
            for j, other in enumerate(self._family(head) if one in self._rules else ()):
                if other in self._rules[one]:
                    yield i + j, self._rules[one][other]

    def _family(self, stop: str) -> list[str]:
        """What a rule for a stop may name: the stop, its parent, or nothing."""
        parent = self.stations.stops[stop].parent
        return [stop, parent, ""] if parent in self.stations.stops else [stop, ""]

    def _strictness(self, rule: Rule, tail: str, head: str) -> int:
        """Which of two rules for the same change holds. One for anywhere has no walk to count."""
        if tail and head:
            return self._seconds(rule, tail, head)
        return 0 if rule.timed else rule.seconds or 0

    def _seconds(self, rule: Rule, tail: str, head: str) -> int:
        return 0 if rule.timed else self._walks.seconds(tail, head) if rule.seconds is None else rule.seconds

    def _unruled(self, tail: str, head: str) -> int:
        return self._walks.seconds(tail, head) if self._walks.in_reach(tail, head) else NEVER


def _sides(trip: FeedTrip | None) -> tuple[Side, ...]:
    return (_ANY,) if trip is None else (_ANY, ("", trip.route), (trip.key, ""))
