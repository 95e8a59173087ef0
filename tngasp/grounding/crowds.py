"""Facts that count alike players in place of naming them."""

from tngasp import limits
from tngasp.grounding.excess import add_detours, add_excess
from tngasp.grounding.players import add_players, blank_facts, dated, payers_of
from tngasp.grounding.scope import Scope
from tngasp.grounding.sheet import Facts
from tngasp.lagrangian.bound import LagrangianBound


def crowd_term(number: int) -> str:
    return f"crowd({number})"


def rest_term(layout: int) -> str:
    """The crowd of those who have arrived."""
    return f"rest({layout})"


def counted_facts(scope: Scope, bound: LagrangianBound, limit: int) -> Facts | None:
    """The plays within a welfare, with a crowd for each kind that has several players, or None if no play fits.

    The welfare depends only on how many players of each kind make each move, so any split into routes will do.
    """
    facts = blank_facts(scope, roaming := scope.roaming(payers_of(scope)))
    alone = {kind: own for kind, own in scope.windows.items() if len(kind.players) == 1}
    add_players(facts, alone, roaming, ())
    if (seats := add_excess(facts, scope, bound, limit)) is None:
        return None
    if not (counted := [kind for kind in scope.windows if kind not in alone]):
        return facts
    network, slack = scope.network, bound.slack(limit)
    for kind in counted:
        crowd, count, own = crowd_term(kind.number), len(kind.players), scope.windows[kind]
        facts.crowds.append((crowd, count, "" if network.leave else rest_term(kind.layout)))
        facts.owners.append((crowd, kind))
        add_detours(facts, crowd, own)
        for (step, stage), excess in own.moves.items():
            most = min(count, slack // excess) if excess else count
            if fit := seats.get((network.steps[step].resource, stage)):
                most = min(most, fit[-1])
            facts.lanes += [(crowd, step, network.date(stage + 1), 0, most)] if most else []
    for layout, kind in {kind.layout: kind for kind in counted if kind.layout in roaming}.items():
        count = sum(len(each.players) for each in counted if each.layout == layout)
        facts.owners.append((rest_term(layout), kind))
        facts.lanes += [(rest_term(layout), s, t, 0, count) for s, t in dated(network, roaming[layout].moves)]
    limits.require_ground(8 * sum(most for *_, most in facts.lanes))
    facts.files.append("speed/crowds.lp")
    return facts
