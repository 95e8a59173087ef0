"""A certificate's strategies in the terms of the game, built only if every order in them can be carried out.

docs/reference/certificates.md defines them.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple, TypeVar

from tngasp.errors import InputError, located, quoted
from tngasp.files.certificates import Certificate, Label, NamedStep
from tngasp.model.routes import Itinerary, Route
from tngasp.model.steps import BEFORE, Inside, Place, Step, along, has_left, origin, steps
from tngasp.model.tolls import Resource
from tngasp.model.trip import Trip
from tngasp.strategies.claims import true_outcome
from tngasp.strategies.traveller import Ticks

T = TypeVar("T")
U = TypeVar("U")

Crowd = dict[int, int]
"""How many there are of each member, which is a sort in a place."""

Choice = tuple[Resource | None, Place]
"""What tells a step from the others that start in its place."""


class Frame(NamedTuple):
    """The play from some date on: everyone waits until `date`, and then each group takes its step."""

    date: int
    places: tuple[Place, ...]
    steps: tuple[Step, ...]
    waiting: Counter[Place]
    loads: Counter[Resource | None]
    later: int  # the next date, or an earlier one from which the play goes on in the same way


class Joint(NamedTuple):
    """What a label's orders come to."""

    needs: Crowd
    leaves: Crowd
    waiting: dict[Place, int]
    loads: dict[Resource | None, int]


class Strategies:
    """Groups are the play's runs of alike players on one route, from 0."""

    def __init__(self, certificate: Certificate) -> None:
        self.game, self.settled, self.labels = certificate.game, certificate.settled, certificate.labels
        self.outcome, self.ticks = true_outcome(certificate), Ticks(certificate.game)
        if self.settled < self.game.settled:
            raise InputError(f'"settled" is {quoted(self.settled)}, but the game changes until {self.game.settled}')
        self.firsts = list(accumulate((group.count for group in self.outcome.play[:-1]), initial=1))
        self.kinds = [self.game.kinds[first - 1] for first in self.firsts]
        self._settings = [self._setting_off(kind, group.route) for kind, group in zip(self.kinds, self.outcome.play)]
        self.end = max(self.game.settled, *(group.route[-1][1] for group in self.outcome.play))
        self._places: dict[int, tuple[Place, ...]] = {0: tuple(map(origin, self.kinds))}
        self._late: dict[tuple[Place, ...], int] = {}
        self._members: dict[Hashable, int] = {}
        self._named = certificate.steps
        self._barred = cache(lambda name: frozenset(k for k, e in enumerate(self.game.edges) if not e.admits(name)))
        self.frame, self.order, self._crowd = cache(self._frame), cache(self._order), cache(self._standing)
        self._ways = dict(enumerate(self._located("step", certificate.steps, self._way)))
        self.joints = self._located("label", self.labels, self._joint)
        self.links = self._located("label", range(len(self.labels)), self._links)
        self.entries: dict[int, dict[tuple[int, Choice], int]] = {}  # by group: the label after each departure
        for player, departures in certificate.punishments.items():
            with located(f"the punishment of player {quoted(player)}"):
                if player not in self.firsts:
                    raise InputError("that is not the first player on one of the play's routes")
                group = self.firsts.index(player)
                self.entries[group] = {self._entry(group, *key, first): first for key, first in departures.items()}

    @staticmethod
    def _located(noun: str, entries: Iterable[T], read: Callable[[T], U]) -> list[U]:
        found: list[U] = []
        try:
            for entry in entries:
                found.append(read(entry))
        except InputError as error:
            raise InputError(f"{noun} {len(found)}: {error}") from None
        return found

    # The play

    def _setting_off(self, kind: Trip, route: Route) -> dict[int, Step]:
        itinerary = Itinerary(self.game, kind, route)
        moves = zip(itinerary.edges, itinerary.moves[1:])
        return {move[1] - self.game.edges[k].duration: along(self.game, k, 1) for k, move in moves}

    def planned(self, group: int, place: Place, date: int) -> Step:
        """The step of a group that is where the play puts it."""
        return self._settings[group].get(date) or steps(self.game, self.kinds[group], place, date)[0]

    def _frame(self, since: int) -> Frame | None:
        """The play from date 0, or from the `later` of a frame. None if nobody can ever move again."""
        if (date := self.ticks.next_move(since)) is None:
            return None
        places, waiting, loads = self._places[since], Counter[Place](), Counter[Resource | None]()
        taken = tuple(self.planned(group, place, date) for group, place in enumerate(places))
        for group, place, step in zip(self.outcome.play, places, taken):
            waiting[place] += group.count * (step.resource is not None)
            loads[step.resource] += group.count
        after = tuple(step.place for step in taken)
        later = self._late.setdefault(after, date + 1) if date + 1 >= self.end else date + 1
        self._places[later] = after
        return Frame(date, places, taken, waiting, loads, later)

    # The labels

    def member(self, kind: Trip, place: Place) -> int:
        """A number that is equal for players who have the same steps from here on, or -1 for one who has left."""
        if has_left(self.game, kind, place):
            return -1
        target = kind.target if self.game.on_arrival == "leave" or kind.target in self.game.junctions else None
        key = self._barred(kind.class_), target, place, (kind.source, kind.start) if place is BEFORE else None
        return self._members.setdefault(key, len(self._members))

    def _way(self, named: NamedStep) -> tuple[Place, Choice]:
        """Where a step starts, and which one it is there."""
        tail, head = self.game.vertex(named.tail, "it comes from"), self.game.vertex(named.head, "it leads to")
        if named.start:
            return BEFORE, (None, head)
        if not named.tick:
            return tail, (tail, head)
        for k in self.game.between.get((tail, head), ()):
            edge = self.game.edges[k]
            if edge.weight and edge.name == named.name and named.tick <= edge.duration:
                return Inside(k, named.tick - 1) if named.tick > 1 else tail, along(self.game, k, named.tick)[:2]
        raise InputError(f"no such weighted edge from {quoted(tail)} to {quoted(head)} has a tick {named.tick}")

    def _choice(self, step: int) -> tuple[Place, Choice]:
        if step not in self._ways:
            raise InputError(f"there is no step {quoted(step)}")
        return self._ways[step]

    def _order(self, sort: int, number: int, date: int) -> tuple[int, int, Place, Step]:
        """For an order: the member before it and after it, its place, and its step."""
        if not 1 <= sort <= self.game.size:
            raise InputError(f"there is no player {quoted(sort)} to name a sort")
        kind, (place, choice) = self.game.kinds[sort - 1], self._choice(number)
        if start := self._named[number].start:
            kind = replace(kind, source=str(choice[1]), start=start)
        for step in () if has_left(self.game, kind, place) else steps(self.game, kind, place, date):
            if step[:2] == choice or place is BEFORE:
                return self.member(kind, place), self.member(kind, step.place), place, step
        raise InputError(f"the sort of player {sort} cannot take step {number} at date {date}")

    def _joint(self, label: Label) -> Joint:
        if not 0 <= label.date <= self.settled:
            raise InputError(f'its date {quoted(label.date)} is not between 0 and "settled"')
        needs, leaves, waiting, loads = joint = Joint({}, {}, {}, {})
        numbers = iter(label.orders)
        for sort, number, count in zip(numbers, numbers, numbers):
            if count < 1:
                raise InputError(f"it has the count {quoted(count)}")
            before, after, place, step = self.order(sort, number, label.date)
            needs[before] = needs.get(before, 0) + count
            leaves[after] = leaves.get(after, 0) + count
            waiting[place] = waiting.get(place, 0) + count
            loads[step.resource] = loads.get(step.resource, 0) + count
        return joint

    def _links(self, number: int) -> dict[tuple[Place, Choice], int]:
        date, _, links = self.labels[number]
        found = dict(zip(map(self._choice, links[::2]), links[1::2]))
        if 2 * len(found) < len(links):
            raise InputError("it has two links for one step")
        for onward in set(links[1::2]):
            self._require_ready(onward, date + 1, self.joints[number].leaves)
        return found

    def _require_ready(self, number: int, since: int, crowd: Crowd) -> None:
        """Refuse a label that cannot take over a crowd at a date: it is too early or too late, or needs more."""
        if not 0 <= number < len(self.labels):
            raise InputError(f"there is no label {quoted(number)}")
        date, latest = self.labels[number].date, self.ticks.next_move(since)
        if date < min(since, self.settled) or (latest is not None and date > latest):
            raise InputError(f"label {number} has the date {date}, so it cannot take over at date {since}")
        for member, count in self.joints[number].needs.items():
            if count > crowd.get(member, 0):
                raise InputError(f"label {number} gives orders to punishers who are not there")

    def _standing(self, date: int) -> Crowd:
        """Everyone in the play, after the step at a date."""
        crowd = Counter[int]()
        for group, kind, step in zip(self.outcome.play, self.kinds, self._frames[date].steps):
            crowd[self.member(kind, step.place)] += group.count
        return dict(crowd)

    @cached_property
    def _frames(self) -> dict[int, Frame]:
        """The frames up to the end of the play, by the dates of their steps."""
        found, since = {}, 0
        while (frame := self.frame(since)) and frame.date < self.end and frame.date not in found:
            found[frame.date], since = frame, frame.later
        return found

    def _entry(self, group: int, date: int, number: int, first: int) -> tuple[int, Choice]:
        with located(f"the departure by step {quoted(number)} at date {quoted(date)}"):
            (place, choice), frame = self._choice(number), self._frames.get(date)
            if not frame or place != frame.places[group] or choice == frame.steps[group][:2]:
                raise InputError("that is no way to leave the play")
            others = self._crowd(date).copy()
            others[self.member(self.kinds[group], frame.steps[group].place)] -= 1
            self._require_ready(first, date + 1, others)
        return date, choice
