"""What the players of a play pay, split by where they pay it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from tngasp.model.cost import Cost, exact
from tngasp.model.play import Outcome
from tngasp.model.routes import Itinerary, Use
from tngasp.model.tolls import Resource
from tngasp.views.bills import Bill
from tngasp.views.report.timeline import Timeline
from tngasp.views.stretches import Stretch, Stretches


class Shares(NamedTuple):
    """What all players pay on each stretch, less refunded tolls, and in `penalties` for being early or late."""

    stretches: dict[Stretch, Cost]
    penalties: Cost


def shares(outcome: Outcome, table: Timeline) -> Shares:
    """The parts add up to the welfare, unless a model counts that in its own way.

    A player who never arrives is left out.
    """
    paid: dict[Stretch, Cost] = defaultdict(int)
    penalties: Cost = 0
    for row in table.rows + table.rest:
        if row.itinerary.arrival is None:
            continue
        bill = Bill(outcome, row.players[0][0] - 1, row.itinerary)
        penalties += row.count * (row.penalty[0] + bill.before(row.itinerary.kind.start))
        for resource, stretch, since, until in paid_stretches(row.itinerary, table.stretches):
            for rate in bill.rates(resource, since, until, table.loads.get(resource, [])):
                paid[stretch] += row.count * (rate.cost - rate.refund) * (rate.until - rate.since)
    return Shares({stretch: exact(cost) for stretch, cost in paid.items()}, exact(penalties))


def paid_stretches(itinerary: Itinerary, stretches: Stretches) -> Iterator[tuple[Resource, Stretch, int, int]]:
    """Each stretch up to the arrival, with its resource and its dates."""
    for resource, start, end in itinerary.paid_uses():
        for stretch, since, until in stretches.split(Use(resource, start, end)):
            yield resource, stretch, since, until or end
