"""What a play's deviations come to, when the others may only carry out credible threats."""

from collections.abc import Iterator

from tngasp.limits import NEVER
from tngasp.model.results import Threat
from tngasp.oracle.credible.plays import CrediblePlay
from tngasp.oracle.deviations import Escape, state_after
from tngasp.oracle.lowval import LowVal
from tngasp.strategies.moves import move_of
from tngasp.unfolded.play import Departure


def threat_of(trial: CrediblePlay, escape: Escape, lowval: LowVal | None = None) -> Threat:
    """A departure that strands nobody, with its credible punishment. An oracle adds the cost of the hardest one."""
    network, play, departure = trial.network, trial.play, escape.departure
    date, at, to, edge = move_of(network, departure.step, departure.stage)
    hardest = None
    if lowval:
        *_, (value, _) = lowval.narrowing(state_after(play, departure))
        hardest = network.cost(departure.paid + value)
    unpunished = play.unpunished(departure)
    return Threat(
        player=departure.player + 1,
        date=date,
        at=at,
        to=to,
        edge=edge,
        cost=network.cost(play.cost(departure.player)),
        unpunished_cost=network.cost(unpunished),
        hardest_cost=hardest,
        credible_cost=network.cost(escape.total),
        punished=network.outcome(trial.punished(departure)),
    )


def viable(trial: CrediblePlay, player: int) -> list[Departure]:
    """A player's departures after which it can still arrive, the cheapest first if nobody reacted."""
    play = trial.play
    return sorted((each for each in play.departures(player) if play.unpunished(each) < NEVER), key=play.unpunished)


def tested(trial: CrediblePlay) -> Iterator[Escape]:
    """For one player of each kind and walk: its escape if it has one, or else the departure that tempts it most."""
    escapes = {escape.departure.player: escape for escape in trial.escapes()}
    for player in trial.play.distinct:
        if player in escapes:
            yield escapes[player]
        elif tempting := trial.play.temptations(player):
            departure = min(tempting, key=trial.play.unpunished)
            yield Escape(departure, trial.value(departure))
