"""Stretches of stages in which nothing about a game changes."""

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
