"""For a report: some players' ways to leave a play, each with its worst credible punishment."""

import heapq
from collections.abc import Iterator
from itertools import islice, zip_longest

from tngasp.model.play import Outcome
from tngasp.model.results import Bounds, Choices, Punishment
from tngasp.oracle.credible.plays import CrediblePlay
from tngasp.oracle.credible.subgames import Subgames
from tngasp.oracle.deviations import Escape
from tngasp.strategies.choices import PLAYERS, PUNISHED_ROUTES, PUNISHMENTS
from tngasp.strategies.credible.threats import threat_of, viable
from tngasp.strategies.punishment import play_of


def credible_choices(subgames: Subgames, outcome: Outcome) -> Iterator[Choices]:
    """Players take turns, most tempting move first, for as many punishments as a page holds."""
    network, trial = subgames.network, CrediblePlay(subgames, play := play_of(subgames.network, outcome))
    players = list(range(network.size))
    if network.size > PLAYERS:
        players = sorted(heapq.nlargest(PLAYERS, play.distinct, key=lambda player: len(play.temptations(player))))
    queues = {player: viable(trial, player) for player in players}
    turns = (departure for turn in zip_longest(*queues.values()) for departure in turn if departure)
    shown = set(islice(turns, min(PUNISHMENTS, PUNISHED_ROUTES // network.size)))
    for player, departures in queues.items():
        threats = (threat_of(trial, Escape(each, trial.value(each))) for each in departures if each in shown)
        punishments = tuple(
            Punishment(each.date, each.to, each.unpunished_cost or 0, each.punished, Bounds(*[each.credible_cost] * 2))
            for each in threats
        )
        yield Choices(player + 1, len(departures), len(list(play.departures(player))) - len(departures), punishments)
