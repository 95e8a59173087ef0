"""Deviations and their punishments under a model, as the results that `check` and the report show."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, zip_longest

from tngasp.limits import NEVER
from tngasp.model.cost import Cost
from tngasp.model.results import Bounds, Choices, Deviation, Punishment, Reaction, Subgame, Temptation, Threat
from tngasp.oracle.modelled.checks import Escape, ModelOracles
from tngasp.oracle.modelled.prefixes import ENDLESS, Threats, plus, secured
from tngasp.oracle.modelled.subgames import CredibleThreats
from tngasp.states.blind import FixedRoutes
from tngasp.states.graph import State, StateGraph
from tngasp.states.play import ModelPlay
from tngasp.strategies.choices import PLAYERS, PUNISHMENTS
from tngasp.strategies.modelled.punishment import (
    Departure,
    credible_punishment,
    departure,
    departures,
    hardest_punishment,
    reacting,
)
from tngasp.strategies.moves import Move


def _move(graph: StateGraph, state: State, date: int, player: int, edge: int) -> Move:
    """A try, as the move that it would be."""
    at = graph.vertex(state, player) or ""
    if not edge:
        return Move(date + 1, at, at, None)
    taken = graph.game.edges[edge - 1]
    return Move(date + taken.duration, at, taken.head, "" if taken.name is None and at == taken.head else taken.name)


def deviation_of(play: ModelPlay, escape: Escape) -> Deviation:
    graph, (player, date, tick, value) = play.graph, escape
    move = _move(graph, play.states[date], date, player, tick.tries[player])
    cost = None if player in play.unfinished else graph.network.cost(play.costs[player])
    total = graph.network.cost(play.paid(player, 0, date) + value)
    return Deviation(player + 1, move.date, move.at, move.to, cost, total, move.edge)


class Explainer:
    """For one play."""

    def __init__(self, oracles: ModelOracles, play: ModelPlay) -> None:
        self.oracles, self.play, self.graph, self.routes = oracles, play, play.graph, FixedRoutes(play)

    def _cost(self, units: int) -> Cost | None:
        return None if units >= ENDLESS else self.graph.network.cost(units)

    def _move_of(self, start: Departure) -> Move:
        return _move(self.graph, self.play.states[start.date], start.date, start.player, start.tick.tries[start.player])

    def _total(self, threats: Threats, start: Departure) -> int:
        """What a departure costs in all, if both sides then do their best."""
        rest = secured(threats, self.play.states[start.date], [start.tick], start.player, NEVER)
        return plus(self.play.paid(start.player, 0, start.date), rest)

    def _telling(self, player: int, escape: Escape | None) -> Departure | None:
        """A departure that pays in spite of the others says more than a cheaper one that they can punish."""
        if escape:
            return departure(self.routes, player, escape.date, escape.tick)
        return next((each for each in departures(self.routes, player) if each.unpunished), None)

    def _reactions(self, punished: ModelPlay, deviator: int) -> tuple[Reaction, ...]:
        routes = punished.outcome().routes
        moves = (
            (player, _move(self.graph, punished.states[date], date, player, punished.ticks[date].tries[player]))
            for player, date in sorted(reacting(self.routes, punished, deviator))
        )
        return tuple(Reaction(player + 1, move.date, routes[player]) for player, move in moves)

    def temptation(self, player: int, escape: Escape | None) -> Temptation:
        found = Temptation(player + 1, self._cost(self.play.costs[player]))
        if (start := self._telling(player, escape)) is None or start.unpunished is None:
            return found
        route, cost = start.unpunished.outcome().routes[player], self._cost(start.unpunished_cost)
        found = replace(found, route=route, blocked=start.unpunished.moves(player, blocked=True))
        found = replace(found, date=self._move_of(start).date, unpunished_cost=cost)
        if start.unpunished_cost < self.play.costs[player]:
            punished = hardest_punishment(self.oracles.hardest, self.routes, start)
            found = replace(found, reactions=self._reactions(punished, player), punished=punished.outcome())
            route, cost = punished.outcome().routes[player], self._cost(punished.costs[player])
        return replace(found, punished_cost=cost, best_cost=cost, best_route=route, best_bounds=Bounds(cost, cost))

    def threat(self, player: int, escape: Escape | None, hardest: bool) -> Threat | None:
        """For a player's escape from every credible threat, or else for the departure that tempts it most, if any."""
        start = self._telling(player, escape)
        if start is None or not (escape or start.unpunished_cost < self.play.costs[player]):
            return None
        move, credible = self._move_of(start), self.oracles.credible
        return Threat(
            player=player + 1,
            date=move.date,
            at=move.at,
            to=move.to,
            edge=move.edge,
            cost=self.graph.network.cost(self.play.costs[player]),
            unpunished_cost=self._cost(start.unpunished_cost),
            hardest_cost=self._cost(self._total(self.oracles.hardest, start)) if hardest else None,
            credible_cost=self._cost(self._total(credible, start)),
            punished=credible_punishment(credible, self.play, start).outcome(),
        )

    def choices(self, credible: bool) -> Iterator[Choices]:
        """For a report: each player's, again whenever one more is worked out. The most tempting moves come first."""
        known, queues = {}, []
        for player in range(min(PLAYERS, self.graph.size)):
            every = departures(self.routes, player)
            queues.append([each for each in every if each.unpunished])
            known[player] = Choices(player + 1, len(queues[-1]), len(every) - len(queues[-1]))
            yield known[player]
        for start in islice((each for turn in zip_longest(*queues) for each in turn if each), PUNISHMENTS):
            punishments = (*known[start.player].punishments, self._punishment(start, credible))
            known[start.player] = replace(known[start.player], punishments=punishments)
            yield known[start.player]

    def _punishment(self, start: Departure, credible: bool) -> Punishment:
        if credible:
            punished = credible_punishment(self.oracles.credible, self.play, start)
        else:
            punished = hardest_punishment(self.oracles.hardest, self.routes, start)
        move = self._move_of(start)
        total = self._total(self.oracles.credible if credible else self.oracles.hardest, start)
        unpunished, best = self.graph.network.cost(start.unpunished_cost), Bounds(self._cost(total), self._cost(total))
        return Punishment(
            move.date, move.to, unpunished, punished.outcome(), best, self._reactions(punished, start.player)
        )


def void_subgame(threats: CredibleThreats) -> Subgame | None:
    """The subgame with no perfect equilibrium that has been found, if any."""
    if threats.void is None:
        return None
    graph, root = threats.graph, threats.root
    way, routes = ModelPlay(graph, threats.way_to(threats.void), root), []
    for player, kind in enumerate(graph.game.kinds):
        vertex = graph.vertex(root, player)
        routes.append(((kind.source, kind.start) if vertex is None else (vertex, root.date), *way.moves(player)))
    travelling = (player + 1 for player in way.unfinished if graph.least(threats.void, player) < NEVER)
    return Subgame(root.date + len(way.ticks), tuple(routes), tuple(travelling))
