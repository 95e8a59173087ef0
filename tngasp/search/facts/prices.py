"""Facts that state the welfare as excesses over the bound of some prices."""

from collections import Counter
from collections.abc import Mapping

from tngasp import limits
from tngasp.bounds.prices import Pricing
from tngasp.search.facts.scope import Scope
from tngasp.search.facts.sheet import Facts
from tngasp.unfolded.network import Node
from tngasp.unfolded.windows import Window


def add_prices(facts: Facts, scope: Scope, pricing: Pricing, limit: int) -> dict[Node, range] | None:
    """Admit only the plays within a welfare. Return how many can pay for each node, or None if no play fits."""
    slack = pricing.slack(limit)
    if slack > limits.COST // 2:
        raise limits.SearchLimitError(f"the gap between the bounds is over clingo's limit of {limits.COST // 2:,}")
    if (seats := _add_seats(facts, pricing, slack)) is not None:
        facts.payers = Counter({node: fit[-1] for node, fit in seats.items()})
        for players, kind in facts.players:
            add_detours(facts, players, scope.windows[kind])
        _add_bystanders(facts, pricing, seats, slack)
        facts.files.append("speed/prices.lp")
    return seats


def _add_seats(facts: Facts, pricing: Pricing, slack: int) -> dict[Node, range] | None:
    slack -= sum(pricing.excess(*node, 0) for node in pricing.suited if node not in facts.payers)
    seats = {node: pricing.seats(*node, room, slack) for node, room in facts.payers.items()}
    if slack < 0 or not all(seats.values()):
        return None
    limits.require_ground(sum(len(fit) ** 2 for fit in seats.values()) // 4)
    too_dear = slack + 1
    for (r, stage), fit in seats.items():
        # Past the slack, an excess only has to rule its number out, so its true size makes no difference.
        date, excess = facts.network.date(stage), {k: min(too_dear, pricing.excess(r, stage, k)) for k in fit}
        best = min(fit, key=excess.__getitem__)
        slack -= excess[best]
        facts.seats.append((r, fit[0], fit[-1], date))
        for k in fit[1:]:
            if step := excess[k] - excess[k - 1]:
                (facts.too_many if k > best else facts.too_few).append((r, k, date, step if k > best else -step))
    facts.allowance = slack
    return seats if slack >= 0 else None


def add_detours(facts: Facts, who: str, window: Window) -> None:
    """Price the moves of some players, or of a crowd."""
    date = facts.network.date
    facts.detours.append((who, [(step, date(stage + 1), x) for (step, stage), x in window.moves.items() if x]))


def _add_bystanders(facts: Facts, pricing: Pricing, seats: Mapping[Node, range], slack: int) -> None:
    """Price the load of arrived players, and track the loads that this needs."""
    network = facts.network
    for r, stage in sorted(seats.keys() & facts.roamed):
        loads = []
        for k in seats[r, stage]:
            added, base = 0, network.rate(r, stage, k) if k else 0
            for load in range(k + 1, network.size + 1 if k and base < network.rate(r, stage, network.size) else 0):
                excess = min(slack + 1, pricing.scale * k * (network.rate(r, stage, load) - base))
                if excess > added:
                    facts.in_the_way.append((r, k, load, network.date(stage), excess - added))
                    loads.append(load)
                if (added := excess) > slack:
                    break
            limits.require_ground(len(facts.in_the_way))
        if loads:
            facts.rooms.append((r, min(loads), max(loads), network.date(stage)))
