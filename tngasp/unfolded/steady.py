"""How a game repeats itself: stretches of stages that are alike, and the rounds of players who cannot stand still."""

from math import lcm
from typing import Any

from tngasp.limits import EXACT


def steady_stages(network: Any) -> list[int]:
    """By stage of a network: how many in a row, from that one on, have the same steps, spans, tolls and penalties."""
    odd = {stage for _, stage in network.stage_tolls} | {network.stage(errand.due) for errand in network.errands}
    counts = [EXACT] * (network.last + 1)  # the last stage repeats for ever
    for stage in range(network.last - 1, -1, -1):
        same_steps = all(rows[stage] is rows[stage + 1] for rows in network.rows)
        same_costs = network.span(stage) == network.span(stage + 1) and odd.isdisjoint((stage, stage + 1))
        counts[stage] = counts[stage + 1] + 1 if same_steps and same_costs else 1
    return counts


def idle_period(network: Any) -> int:
    """A number of stages after which all who take their first open steps are back in their places, in the long run."""
    period = 1
    for layout in range(len(network.layouts)):
        found_at: dict[int, int] = {}  # by place, counting on from one start to the next
        for place in range(network.places):
            first = len(found_at)
            while place not in found_at:
                found_at[place] = len(found_at)
                place = network.steps[network.open(layout, place, network.last)[0]].head
            if found_at[place] >= first:
                period = lcm(period, len(found_at) - found_at[place])
    return period
