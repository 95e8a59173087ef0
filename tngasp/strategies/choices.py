"""For a report: some players' ways to leave a play, each with the play that follows."""

import heapq
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest

from tngasp.limits import EXACT, NEVER
from tngasp.model.play import Outcome
from tngasp.model.results import Choices, Punishment
from tngasp.oracle.lowval import LowVal
from tngasp.strategies.hardest import best_reply, hardest
from tngasp.strategies.moves import move_of
from tngasp.strategies.punishment import play_of, unrolled
from tngasp.unfolded.network import Network
from tngasp.unfolded.play import Play

# These bound the size of the page, and the time that it takes, for each play.
PLAYERS = 12
PUNISHMENTS = 60
PUNISHED_ROUTES = 100_000  # punishments times players
WORK = 2_000_000_000  # of the oracle


def choices(network: Network, outcome: Outcome, stable: bool) -> Iterator[Choices]:
    """Each player's choices, again whenever one more is worked out. Players take turns, most tempting move first.

    A deviation is left out if the work runs out before it is clear whether it pays.
    """
    play, lowval = play_of(network, outcome), LowVal(network)
    players = list(range(network.size))
    if network.size > PLAYERS:
        players = sorted(heapq.nsmallest(PLAYERS, play.distinct, key=partial(_blind_loss, play)))
    play, known, queues = unrolled(play, players), {}, []
    for player in players:
        departures = list(play.departures(player))
        viable = sorted((each for each in departures if play.unpunished(each) < NEVER), key=play.unpunished)
        queues.append([each for each in viable[:PUNISHMENTS] if play.unpunished(each) < EXACT])
        known[player] = Choices(player + 1, len(viable), len(departures) - len(viable))
        yield known[player]

    turns = (departure for turn in zip_longest(*queues) for departure in turn if departure)
    departures = list(islice(turns, min(PUNISHMENTS, PUNISHED_ROUTES // network.size)))
    for case in hardest(lowval, play, departures, stable, WORK):
        player, stage, step, paid = case.departure
        after, cost = best_reply(lowval, play, case), play.cost(player)
        if paid + case.threat.need >= cost or max(after.cost, paid + case.high) < cost:
            date, _, to, _ = move_of(network, step, stage)
            unpunished = network.cost(play.unpunished(case.departure))
            punishment = Punishment(date, to, unpunished, network.outcome(after.walks), case.bounds(network))
            known[player] = replace(known[player], punishments=(*known[player].punishments, punishment))
            yield known[player]


def _blind_loss(play: Play, player: int) -> int:
    """What a player's best route would change if nobody reacted, which is never more than 0."""
    return play.responses(player).at(play.network.kind_of[player].origin, 0) - play.cost(player)
