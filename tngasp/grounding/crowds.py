"""Facts that count alike players in place of naming them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from tngasp import limits, tuning
from tngasp.grounding.excess import add_detours, add_excess
from tngasp.grounding.players import add_players, blank_facts, payers_of
from tngasp.grounding.scope import Scope
from tngasp.grounding.sheet import Facts
from tngasp.lagrangian.bound import LagrangianBound
from tngasp.unfolded.network import Kind, Node
from tngasp.unfolded.windows import Window

Lane = tuple[str, int, int]
"""A crowd, a step and a stage."""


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
    if counted := {kind: own for kind, own in scope.windows.items() if kind not in alone}:
        named = Counter(node for own in alone.values() for node in own.uses)
        payers = {node: (fit[0] - named[node], fit[-1]) for node, fit in seats.items()}
        ranges = _ranges(facts, counted, payers, bound.slack(limit))
        for layout in {kind.layout for kind in counted} & roaming.keys():
            most = sum(len(kind.players) for kind in counted if kind.layout == layout)
            ranges |= {(rest_term(layout), *move): [0, most] for move in roaming[layout].moves}
        limits.require_ground(sum(high - low for low, high in ranges.values()) * 8)
        date = scope.network.date
        facts.lanes = [(g, step, date(stage + 1), lo, hi) for (g, step, stage), (lo, hi) in ranges.items() if hi > 0]
        facts.files.append("speed/crowds.lp")
    return facts


def _add_crowd(facts: Facts, crowd: str, kind: Kind, count: int) -> None:
    rest = "" if facts.network.leave else rest_term(kind.layout)
    facts.crowds.append((crowd, count, rest))
    facts.owners.append((crowd, kind))
    if rest and all(who != rest for who, _ in facts.owners):
        facts.owners.append((rest, kind))


def _ranges(
    facts: Facts, windows: Mapping[Kind, Window], seats: Mapping[Node, tuple[int, int]], slack: int
) -> dict[Lane, list[int]]:
    """Make a crowd of each kind, and find the narrowest lanes that the nodes' ranges of payers and the slack imply."""
    ranges: dict[Lane, list[int]] = {}
    balances: dict[tuple[Kind, int, int], list[tuple[int, Lane]]] = defaultdict(list)
    using: dict[Node, list[tuple[int, Lane]]] = defaultdict(list)
    for kind, window in windows.items():
        crowd, count = crowd_term(kind.number), len(kind.players)
        _add_crowd(facts, crowd, kind, count)
        add_detours(facts, crowd, window)
        for (step, stage), excess in window.moves.items():
            lane, (tail, resource, head, _) = (crowd, step, stage), facts.network.steps[step]
            ranges[lane] = [0, min(count, slack // excess if excess else count)]
            balances[kind, tail, stage].append((1, lane))
            using[resource, stage].append((1, lane))
            if head != kind.target:
                balances[kind, head, stage + 1].append((-1, lane))
    supply = {(kind, kind.origin, 0): len(kind.players) for kind in windows}
    sums = [(terms, supply.get(place, 0), supply.get(place, 0)) for place, terms in balances.items()]
    facts.network.count_work(100 * len(ranges))
    _narrow(ranges, sums + [(terms, *seats[node]) for node, terms in using.items() if node in seats])
    return ranges


def _narrow(ranges: Mapping[Lane, list[int]], sums: Sequence[tuple[list[tuple[int, Lane]], int, int]]) -> None:
    """Interval propagation: drop the values that would put some signed sum outside its bounds."""
    for _ in range(tuning.PROPAGATION_ROUNDS):
        changed = False
        for terms, least, most in sums:
            spare_up = most - sum(ranges[lane][0] if sign > 0 else -ranges[lane][1] for sign, lane in terms)
            spare_down = sum(ranges[lane][1] if sign > 0 else -ranges[lane][0] for sign, lane in terms) - least
            if spare_up < 0 or spare_down < 0:
                return  # no play fits, as clingo will find
            for sign, lane in terms:
                low, high = ranges[lane]
                up, down = (spare_up, spare_down) if sign > 0 else (spare_down, spare_up)
                if min(up, down) < high - low:
                    ranges[lane][:] = max(low, high - down), min(high, low + up)
                    changed = True
        if not changed:
            return
