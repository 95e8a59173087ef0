"""What follows when a player leaves a play under a model."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from tngasp.limits import NEVER
from tngasp.oracle.modelled.checks import other_ticks
from tngasp.oracle.modelled.lowval import HardestThreats
from tngasp.oracle.modelled.prefixes import plus, secured
from tngasp.oracle.modelled.subgames import CredibleThreats
from tngasp.states.blind import OFF, FixedRoutes, Stops
from tngasp.states.graph import State, Tick
from tngasp.states.play import ModelPlay


class Departure(NamedTuple):
    """A player's other try in the tick from a date, and its best play after that if nobody reacts, if it can arrive."""

    player: int
    date: int
    tick: Tick
    unpunished: ModelPlay | None

    @property
    def unpunished_cost(self) -> int:
        return self.unpunished.costs[self.player] if self.unpunished else NEVER


def departure(routes: FixedRoutes, player: int, date: int, tick: Tick) -> Departure:
    reply = routes.best_reply(player, departure=(date, tick.tries[player]))
    return Departure(player, date, tick, reply and reply.play)


def departures(routes: FixedRoutes, player: int) -> list[Departure]:
    """Each of a player's, the cheapest first if nobody reacts."""
    play = routes.play
    ticks = ((date, tick) for date in range(play.arrival(player)) for tick in other_ticks(play, player, date))
    return sorted((departure(routes, player, *each) for each in ticks), key=lambda each: each.unpunished_cost)


def hardest_punishment(threats: HardestThreats, routes: FixedRoutes, start: Departure) -> ModelPlay:
    """Both sides do their best, and the others keep to their routes wherever that is as hard.

    If the deviator can be held up for ever, the play is cut off where it would repeat itself.
    """
    graph, player = threats.graph, start.player
    ticks = [*routes.play.ticks[: start.date], start.tick]
    state, stops, seen = graph.start, (0,) * graph.size, set[tuple[State, Stops]]()
    for date in count():
        if date == len(ticks):
            if graph.is_over(state) or (state, stops) in seen:
                break
            if date >= len(routes.play.ticks):
                seen.add((state, stops))
            ticks.append(_next_tick(threats, routes, player, date, state, stops))
        stops, _ = routes.after(state, stops, ticks[date], player)
        state = graph.after(state, ticks[date])
    return ModelPlay(graph, ticks)


def _next_tick(
    threats: HardestThreats, routes: FixedRoutes, player: int, date: int, state: State, stops: Stops
) -> Tick:
    graph, moves = threats.graph, threats.graph.moves(state)
    planned = routes.planned(date, state, stops)
    on_route = [other for other, stop in enumerate(stops) if stop != OFF and other != player]
    adrift = [other for other, stop in enumerate(stops) if stop == OFF and other != player]

    def upheaval(replies: Sequence[Tick]) -> tuple[int, int]:
        """How many leave their routes, and how far from their targets those end up who have left already."""
        tick, after = replies[0], graph.after(state, replies[0])
        return sum(tick.tries[p] != planned[p] for p in on_route), sum(graph.least(after, p) for p in adrift)

    def cost_then_estimate(tick: Tick) -> tuple[int, int]:
        after = graph.after(state, tick)
        return plus(tick.costs[player], threats.capped(after, player, NEVER)), graph.least(after, player)

    value = threats.capped(state, player, NEVER)
    ranked = sorted(moves.replies(player), key=upheaval)
    return min(
        next(each for each in ranked if secured(threats, state, each, player, value) == value), key=cost_then_estimate
    )


def credible_punishment(threats: CredibleThreats, play: ModelPlay, start: Departure) -> ModelPlay:
    """The perfect equilibrium that is dearest for the deviator. One without end is cut off where it repeats itself."""
    ticks, seen = [*play.ticks[: start.date], start.tick], set()
    for tick, prefix in threats.dearest_play(
        threats.unbound(play.graph.after(play.states[start.date], start.tick)), start.player
    ):
        ticks.append(tick)
        if prefix in seen:
            break
        seen.add(prefix)
    return ModelPlay(play.graph, ticks)


def reacting(routes: FixedRoutes, punished: ModelPlay, deviator: int) -> Iterator[tuple[int, int]]:
    """Each player who makes a try that its fixed route would not, with the first date at which it does."""
    stops, found = (0,) * routes.graph.size, {deviator}
    for date, (state, tick) in enumerate(zip(punished.states, punished.ticks)):
        for player, edge in enumerate(routes.planned(date, state, stops)):
            if player not in found and edge != tick.tries[player]:
                found.add(player)
                yield player, date
        stops, _ = routes.after(state, stops, tick, deviator)
