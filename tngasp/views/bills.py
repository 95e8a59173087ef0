"""What a player pays for each tick of a play, before its arrival."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from tngasp.model.cost import Cost
from tngasp.model.play import Outcome
from tngasp.model.routes import Itinerary
from tngasp.model.tolls import Resource
from tngasp.views.loads import Load, load_at


class Rate(NamedTuple):
    """What each tick from one date until another costs, and how much of that is refunded."""

    since: int
    until: int
    cost: Cost
    refund: Cost


class Bill:
    """What a player, numbered from 0, pays. It has penalties only under a model, which tells just each tick's sum."""

    def __init__(self, outcome: Outcome, player: int, itinerary: Itinerary) -> None:
        self.game, self.ledger, self.player = outcome.game, outcome.ledger, player
        self.tolls_once = {date: toll for _, date, toll in itinerary.tolls_once()}

    def rates(self, resource: Resource, since: int, until: int, load: Load) -> Iterator[Rate]:
        """For a time in which the player uses a resource."""
        game, ledger = self.game, self.ledger
        if ledger:
            for date, paid in enumerate(ledger.payments[since:until], since):
                yield Rate(date, date + 1, paid[self.player], ledger.tolls[date][self.player] if ledger.tolls else 0)
            return
        first, last = (bisect_right(load, date, key=lambda change: change[0]) for date in (since, until))
        tolled = game.all_tolls.dates_on(resource, since, until)
        tolled += [date for date in self.tolls_once if since <= date < until]
        dates = {since, until, *(date for date, _ in load[first:last]), *tolled, *(date + 1 for date in tolled)}
        for date, later in pairwise(sorted(dates)):
            toll = game.all_tolls.for_ticks(resource, date, date + 1) + self.tolls_once.get(date, 0)
            cost = game.own_weights[resource](load_at(load, date)) + toll
            yield Rate(date, later, cost, toll if game.refund_tolls else 0)
