"""Facts that state the welfare as excesses over a Lagrangian bound."""

from collections import Counter
from collections.abc import Mapping

from tngasp import limits
from tngasp.grounding.scope import Scope
from tngasp.grounding.sheet import Facts
from tngasp.lagrangian.bound import LagrangianBound
from tngasp.unfolded.network import Slot
from tngasp.unfolded.windows import Window


def add_excess(facts: Facts, scope: Scope, bound: LagrangianBound, limit: int) -> dict[Slot, range] | None:
    """Admit only the plays within a welfare. Return how many can pay for each slot, or None if no play fits."""
    slack = bound.slack(limit)
    if slack > limits.COST // 2:
        raise limits.SearchLimitError(f"the gap between the bounds is over clingo's limit of {limits.COST // 2:,}")
    if (seats := _add_seats(facts, bound, slack)) is not None:
        facts.payers = Counter({slot: fit[-1] for slot, fit in seats.items()})
        for players, kind in facts.players:
            add_detours(facts, players, scope.windows[kind])
        _add_bystanders(facts, bound, seats, slack)
        facts.files.append("speed/lagrangian.lp")
    return seats


def _add_seats(facts: Facts, bound: LagrangianBound, slack: int) -> dict[Slot, range] | None:
    """State each slot's range of payers. What they cannot avoid comes off the slack, and the rest is allowed."""
    slack -= sum(bound.excess(*slot, 0) for slot in bound.best_payers if slot not in facts.payers)
    seats = {slot: bound.payer_range(*slot, room, slack) for slot, room in facts.payers.items()}
    if slack < 0 or not all(seats.values()):
        return None
    limits.require_ground(sum(len(fit) ** 2 for fit in seats.values()) // 4)
    facts.network.count_work(30 * len(seats) + 5 * sum(map(len, seats.values())))
    too_dear = slack + 1
    for (r, stage), fit in seats.items():
        # Past the slack, an excess only has to rule its number out, so its true size makes no difference.
        excess = {k: min(too_dear, bound.excess(r, stage, k)) for k in fit}
        date = facts.network.date(stage)
        best = min(fit, key=excess.__getitem__)
        slack -= excess[best]
        facts.seats.append((r, fit[0], fit[-1], date))
        for k in fit[1:]:
            rise = excess[k] - excess[k - 1]
            if rise and k > best:
                facts.too_many.append((r, k, date, rise))
            elif rise:
                facts.too_few.append((r, k, date, -rise))
    facts.allowance = slack
    return seats if slack >= 0 else None


def add_detours(facts: Facts, who: str, window: Window) -> None:
    """State the excesses of the moves of some players, or of a crowd."""
    date = facts.network.date
    facts.detours.append((who, [(step, date(stage + 1), x) for (step, stage), x in window.moves.items() if x]))


def _add_bystanders(facts: Facts, bound: LagrangianBound, seats: Mapping[Slot, range], slack: int) -> None:
    """State what arrived players add to the weights, and track the loads that this needs."""
    network = facts.network
    for r, stage in sorted(seats.keys() & facts.roamed):
        loads = []
        for k in seats[r, stage]:
            if k == 0 or network.rate(r, stage, k) == network.rate(r, stage, network.size):
                continue
            added, base = 0, network.rate(r, stage, k)
            for load in range(k + 1, network.size + 1):
                excess = min(slack + 1, bound.scale * k * (network.rate(r, stage, load) - base))
                if excess > added:
                    facts.in_the_way.append((r, k, load, network.date(stage), excess - added))
                    loads.append(load)
                if (added := excess) > slack:
                    break
            limits.require_ground(len(facts.in_the_way))
        if loads:
            facts.rooms.append((r, min(loads), max(loads), network.date(stage)))
