"""A subgame that has no perfect equilibrium, and a way to get there."""

from tngasp.model.results import Subgame
from tngasp.model.routes import Route
from tngasp.oracle.credible.subgames import Subgames


def subgame_of(subgames: Subgames) -> Subgame | None:
    """The one that has been found, if any."""
    if subgames.void is None:
        return None
    network, seating, (stage, profile) = subgames.network, subgames.seating, subgames.void
    waiting = [iter(team.players) for team in subgames.teams]
    routes: dict[int, Route] = {}
    travelling = []
    for seat, _, count in profile:
        team, players = subgames.teams[seat.team], [next(waiting[seat.team]) for _ in range(count)]
        # The last stage stands for all later ones, so a position there may be later than the stage counts.
        _, *moves = network.route(team.kind, (0,) * subgames.stage + seating.way_to(seat, stage))
        begun = team.place < len(network.names) and (team.place, subgames.stage) != (team.kind.origin, 0)
        start = (network.names[team.place], network.date(subgames.stage)) if begun else None
        routes |= dict.fromkeys(players, (start or (team.kind.trip.source, team.kind.trip.start), *moves))
        travelling += [player + 1 for player in players] * seat.paying
    date = network.date(stage + subgames.stage - seating.first)
    return Subgame(date, tuple(routes[player] for player in range(network.size)), tuple(sorted(travelling)))
