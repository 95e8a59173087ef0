"""A player's best reply under a model, if nobody reacts.

A deviation may hold others up, or let them through sooner, so a fixed route must say what its player then does. At each
stop of its route it makes the tries that it made there in the play, at the same dates. If it is late, or may not wait,
it tries the route's next edge. Past the route's end, or once off it, it waits, or else tries the first open edge.
"""

import heapq
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from tngasp import tuning
from tngasp.limits import NEVER
from tngasp.states.graph import State, Tick
from tngasp.states.play import ModelPlay, same_step

OFF = -1  # in place of a stop

Stops = tuple[int, ...]
"""How many moves of its route each player has made."""


class Reply(NamedTuple):
    """A play in which the deviator arrives. What the others did in it follows from their tries before `rests_on`."""

    play: ModelPlay
    rests_on: int


class _Label(NamedTuple):
    date: int
    state: State
    stops: Stops
    paid: int
    rests_on: int
    tick: Tick | None = None
    before: "_Label | None" = None


class FixedRoutes:
    """The routes of a play, as strategies."""

    def __init__(self, play: ModelPlay) -> None:
        self.play, self.graph = play, play.graph
        self.moves: list[list[tuple[int, int]]] = [[] for _ in range(self.graph.size)]  # each one's date and edge
        self.tries: dict[tuple[int, int, int], int] = {}  # by player, stop and date
        for date, tick in enumerate(play.ticks):
            for player, edge in enumerate(tick.tries):
                if edge:
                    self.tries[player, len(self.moves[player]), date] = edge
                if edge and not tick.blocked[player]:
                    self.moves[player].append((date, edge))

    def best_reply(self, player: int, under: int = NEVER, departure: tuple[int, int] | None = None) -> Reply | None:
        """The cheapest, if it costs less than some amount. A `departure` is the date and the try of its first change.

        This is A*. Once the routes have ended and the game has settled, dates need not be told apart.
        """
        graph, order, seen = self.graph, count(), set()
        queue = [(0, 0, self._first_label(player, departure))]
        while queue:
            *_, label = heapq.heappop(queue)
            if player not in graph.travellers(label.state):
                return (
                    Reply(ModelPlay(graph, _ticks(label)), max(label.rests_on, label.date))
                    if label.paid < under
                    else None
                )
            if (key := (label.state, label.stops, min(label.date, len(self.play.ticks)))) not in seen:
                seen.add(key)
                for child in self._children(label, player, graph.options(label.state, player)):
                    if (least := child.paid + graph.least(child.state, player)) < under:
                        heapq.heappush(queue, (least, next(order), child))
        return None

    def _first_label(self, player: int, departure: tuple[int, int] | None) -> _Label:
        label = _Label(0, self.graph.start, (0,) * self.graph.size, 0, 0)
        if departure:
            date, edge = departure
            for own in [*(tick.tries[player] for tick in self.play.ticks[:date]), edge]:
                [label] = self._children(label, player, [own])
        return label

    def _children(self, label: _Label, deviator: int, edges: Sequence[int]) -> list[_Label]:
        graph, tries, found = self.graph, self.planned(label.date, label.state, label.stops), []
        for edge in edges:
            tick = graph.tick(label.state, (*tries[:deviator], edge, *tries[deviator + 1 :]))
            stops, rests_on = self.after(label.state, label.stops, tick, deviator)
            paid, rests_on = label.paid + tick.costs[deviator], max(rests_on, label.rests_on)
            found.append(_Label(label.date + 1, graph.after(label.state, tick), stops, paid, rests_on, tick, label))
        graph.work.add((tuning.LABEL_WORK + tuning.TICK_LOOKUP_WORK * graph.size) * len(edges))
        return found

    def planned(self, date: int, state: State, stops: Stops) -> list[int]:
        """Each player's try."""
        return [self._try(player, stop, date, self.graph.options(state, player)) for player, stop in enumerate(stops)]

    def after(self, state: State, stops: Stops, tick: Tick, deviator: int) -> tuple[Stops, int]:
        """The stops after a tick, and the date up to which the others' routes had to be read for it."""
        found, rests_on = list(stops), 0
        for player, stop in enumerate(stops):
            if player == deviator or stop == OFF or not tick.tries[player]:
                continue
            date, edge = self._next_move(player, stop)
            if not tick.blocked[player]:
                found[player] = stop + 1 if same_step(self.graph, edge, [tick.tries[player]]) else OFF
            if not tick.blocked[player] or 0 not in self.graph.options(state, player):
                rests_on = max(rests_on, date + 1)
        return tuple(found), rests_on

    def _next_move(self, player: int, stop: int) -> tuple[int, int]:
        """The date and the edge of the move from a stop. If the route has none, no edge at the play's end."""
        moves = self.moves[player]
        return moves[stop] if 0 <= stop < len(moves) else (len(self.play.ticks), 0)

    def _try(self, player: int, stop: int, date: int, options: Sequence[int]) -> int:
        planned, edge = self._next_move(player, stop)
        wanted = self.tries.get((player, stop, date), edge if date > planned or 0 not in options else 0)
        return same_step(self.graph, wanted, options) or options[0]


def _ticks(label: _Label) -> list[Tick]:
    found = []
    while label.tick and label.before:
        found.append(label.tick)
        label = label.before
    return found[::-1]
