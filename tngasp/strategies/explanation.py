"""Why a play holds, or does not: each player's most tempting deviation, and what the others make of it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tngasp.limits import EXACT, NEVER
from tngasp.model.cost import Cost
from tngasp.model.play import Outcome
from tngasp.model.results import Bounds, Reaction, Temptation
from tngasp.oracle.deviations import Escape, sift
from tngasp.oracle.lowval import LowVal
from tngasp.strategies.hardest import Case, best_reply, hardest
from tngasp.strategies.moves import move_of
from tngasp.strategies.punishment import Aftermath, along, blind_way, unrolled
from tngasp.unfolded.network import Network
from tngasp.unfolded.play import Departure, Play

WORK = 4_000_000_000  # of the oracle: for the hardest threats, and again for finding out who else gains
REPEATED = 100  # in a game of more players, a punished play is given only for the first of those alike on a route


def temptations(play: Play, outcome: Outcome, escapes: Sequence[Escape]) -> Iterator[Temptation]:
    """One for each player, in order. `escapes` are those that the verdict found."""
    network, play = play.network, unrolled(play, play.distinct)
    lowval = LowVal(network)
    chosen = {player: min(play.departures(player), key=play.unpunished, default=None) for player in play.distinct}
    viable = {player: each for player, each in chosen.items() if each and play.unpunished(each) < NEVER}
    cases: dict[int, Case] | None = None
    known: dict[int, tuple[Temptation, Aftermath | None]] = {}
    for player, cost in enumerate(outcome.costs):
        first = play.firsts[network.kind_of[player], play.walks[player]]
        if first not in viable:
            known[first] = Temptation(player + 1, cost), None
        elif first == player and play.unpunished(viable[player]) >= play.cost(player):
            known[first] = _unpunished(play, viable[player], Temptation(player + 1, cost)), None
        elif first == player:
            cases = cases or _cases(lowval, play, list(viable.values()), escapes)
            known[first] = _punished(lowval, play, cases[player], Temptation(player + 1, cost))
        temptation, aftermath = known[first]
        if aftermath and (first == player or network.size <= REPEATED):
            temptation = _told(network, temptation, aftermath, {first: player, player: first})
        yield replace(temptation, player=player + 1)


def _cases(lowval: LowVal, play: Play, departures: list[Departure], escapes: Sequence[Escape]) -> dict[int, Case]:
    """For each tempted player, its departure with the hardest threat found."""
    tempting = {each.player: each for each in departures if play.unpunished(each) < play.cost(each.player)}
    gains = _gains(lowval, play, list(tempting), escapes) if escapes else {}
    cases = {case.departure.player: case for case in hardest(lowval, play, list(tempting.values()), not escapes, WORK)}
    # A deviation that pays in spite of the others says more than a cheaper one that they may be able to punish.
    others = [
        escape.departure
        for player, escape in gains.items()
        if escape.departure != tempting[player] and tempting[player].paid + cases[player].high >= play.cost(player)
    ]
    cases |= {case.departure.player: case for case in hardest(lowval, play, others, False, WORK)}
    for player, escape in gains.items():
        if cases[player].departure == escape.departure:
            cases[player].high = min(cases[player].high, escape.value)
    return cases


def _gains(lowval: LowVal, play: Play, players: list[int], escapes: Sequence[Escape]) -> dict[int, Escape]:
    """The verdict's escapes, and those of other players that are found with limited work."""
    found, until = {escape.departure.player: escape for escape in escapes}, lowval.network.work.spent + WORK
    pending = {player: play.temptations(player) for player in players if player not in found}
    for work in lowval.rounds():
        for player in (player for player in list(pending) if lowval.network.work.spent < until):
            escape, pending[player] = sift(lowval, play, pending[player], play.cost(player), work)
            found |= {player: escape} if escape else {}
            if escape or not pending[player]:
                del pending[player]
        if not pending or lowval.network.work.spent >= until:
            break
    return found


def _unpunished(play: Play, departure: Departure, temptation: Temptation) -> Temptation:
    """A departure as it goes if nobody reacts."""
    network, player = play.network, departure.player
    walk = (*play.steps(player)[: departure.stage], departure.step, *blind_way(play, departure))
    route, date = network.route(network.kind_of[player], walk), move_of(network, departure.step, departure.stage).date
    cost: Cost | None = network.cost(play.unpunished(departure))
    if play.unpunished(departure) >= EXACT:  # the engine has cut a charge off
        cost = network.outcome([*play.walks[:player], walk, *play.walks[player + 1 :]]).costs[player]
    temptation = replace(temptation, route=route, date=date, unpunished_cost=cost, punished_cost=cost)
    return replace(temptation, best_cost=cost, best_route=route, best_bounds=Bounds(cost, cost))


def _punished(lowval: LowVal, play: Play, case: Case, temptation: Temptation) -> tuple[Temptation, Aftermath]:
    network, departure = play.network, case.departure
    temptation, same = _unpunished(play, departure, temptation), along(play, departure, case.threat, ())
    best = best_reply(lowval, play, case) if case.exact and same.cost > departure.paid + case.high else same
    route = network.route(network.kind_of[departure.player], best.walks[departure.player])
    bounds = case.bounds(network)
    # From EXACT on, the engine has cut a charge off.
    punished = network.cost(same.cost) if same.cost < EXACT else network.outcome(same.walks).costs[departure.player]
    return replace(
        temptation,
        punished_cost=punished,
        best_cost=bounds.lower if bounds.lower == bounds.upper else None,
        best_route=route if best.cost == departure.paid + case.low == departure.paid + case.high else None,
        best_bounds=bounds,
    ), same


def _told(network: Network, temptation: Temptation, aftermath: Aftermath, trade: dict[int, int]) -> Temptation:
    """A temptation with its punished play. Players on one walk are in the same position, so they only trade roles."""
    punished = network.outcome(aftermath.walks[trade.get(player, player)] for player in range(network.size))
    routes, reactions = punished.routes, []
    for role, stage in aftermath.reacting.items():
        player = trade.get(role, role)
        reactions.append(
            Reaction(player + 1, move_of(network, aftermath.walks[role][stage], stage).date, routes[player])
        )
    reactions.sort(key=lambda reaction: reaction.player)
    cost = punished.costs[trade[temptation.player - 1]]
    return replace(temptation, reactions=tuple(reactions), punished=punished, punished_cost=cost)
