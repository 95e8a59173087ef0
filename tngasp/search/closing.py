"""Closing in on a welfare by passes over the starts of plays. Their plays are seeds, and their ends are bounds."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from math import lgamma

from tngasp.bounds.conditions import Conditions
from tngasp.bounds.outlooks import Cheapest
from tngasp.bounds.prices import Pricing, convex_from
from tngasp.bounds.start import Cast
from tngasp.bounds.starts import Starts
from tngasp.limits import ARRIVED, COST, DONE, FOUND, NEVER
from tngasp.model.constraint import Constraint
from tngasp.search.findings import GREATEST, Findings
from tngasp.search.turns import SLICE, Search
from tngasp.unfolded.network import NONE, Kind, Network, Walk


class Verdict(Enum):
    """What became of a play that a pass came to."""

    SETTLED = 1  # it was taken, or refused for its tracked costs alone
    REFUSED = 2
    OPEN = 3


def plain_places(network: Network) -> list[bool]:
    linked = {step.tail for step in network.steps if step.resource != step.tail}
    return [place < len(network.names) and place not in linked for place in range(network.places)]


def cheapest_outlook(pricing: Pricing) -> Cheapest:
    network = pricing.network
    convex = [convex_from(weight, network.size) == 0 for weight in network.weights]
    return Cheapest(pricing, plain_places(network), convex)


def positions(network: Network) -> float:
    """About the logarithm of the number of positions at one stage, with alike players counted."""
    places = min(network.places, 2 * max(len(opened) for row in network.rows[0][:3] for opened in row) + 2)
    return sum(lgamma(len(k.players) + places) - lgamma(len(k.players) + 1) - lgamma(places) for k in network.kinds)


@dataclass(frozen=True)
class Casting:
    """`named` players are each a sort of their own. The own costs of `tracked` players tell starts apart."""

    network: Network
    named: Collection[int] = ()
    tracked: Collection[int] = ()
    merging: bool = True

    def sorts(self) -> dict[tuple[int, int, bool, int], list[int]]:
        """Each sort's goal, mover, tracking and name, with its players."""
        found: dict[tuple[int, int, bool, int], list[int]] = {}
        for player, kind in enumerate(self.network.kind_of):
            tracked = player in self.tracked
            name = player if player in self.named else ~kind.number if tracked else NONE
            found.setdefault((kind.goal, kind.mover, tracked, name), []).append(player)
        return found

    def cast(self) -> Cast:
        network = self.network
        solos = [network.solo(goal) for goal in range(len(network.goals))]
        return Cast(network.board, [sort[:3] for sort in self.sorts()], self.merging, plain_places(network), solos)

    def conditions(self, constraints: Sequence[Constraint]) -> Conditions:
        """The constraints that are inequalities, and whose sums fit the hot loops. All are tried again on each play."""
        found, firsts, most = [], [players[0] for players in self.sorts().values()], NEVER // COST // self.network.size
        for each in constraints:
            own = dict(each.factors)
            if each.relation == "<=" and abs(each.welfare) + sum(map(abs, own.values())) < most // 2:
                found.append((max(-NEVER, min(NEVER, each.bound)), each.welfare, [own.get(p, 0) for p in firsts]))
        return Conditions(found)

    def groups(self, budgets: Mapping[Kind, int]) -> dict[tuple[int, ...], list[int]]:
        """The players of each state at the start: a place, a sort, a budget and an own cost."""
        found: dict[tuple[int, ...], list[int]] = {}
        for sort, players in enumerate(self.sorts().values()):
            for player in players:
                kind = self.network.kind_of[player]
                if self.network.code(kind.mover, kind.origin) != NONE:
                    budget = ARRIVED if kind.origin == kind.target else budgets[kind]
                    found.setdefault((kind.origin, sort, budget, 0), []).append(player)
        return found


def one_pass(
    starts: Starts,
    groups: dict[tuple[int, ...], list[int]],
    aim: Callable[[], int],
    judge: Callable[[list[Walk]], Verdict],
) -> Search:
    """Judge every play that reaches an aim, which may rise. The outlook's `nearest` then bounds all the others."""
    if all(budget == ARRIVED for _, _, budget, _ in groups):  # the one play has no move
        starts.outlook.nearest = 0 if judge([()] * starts.cast.board.players) == Verdict.OPEN else -NEVER
        return
    starts.begin(aim(), [(v, sort, most, len(players)) for (v, sort, most, _), players in groups.items()])
    while (found := starts.advance(SLICE)) != DONE:
        if found == FOUND and (verdict := judge(list(map(tuple, starts.walks(groups))))) != Verdict.SETTLED:
            starts.doubt(verdict == Verdict.OPEN)
        yield None
        starts.outlook.aim = max(starts.outlook.aim, aim())


def close_in(
    starts: Starts,
    groups: Callable[[], dict[tuple[int, ...], list[int]]],
    found: Findings,
    judge: Callable[[list[Walk]], Verdict],
) -> Search:
    """Aim at the bound, and then ever further from it, so that each pass takes about twice as long as the last."""
    step, effort, least, idle = 1, 0, 0, 0

    def aim() -> int:
        return least if found.merit is None else max(least, found.merit + 1)

    while not found.met:
        assert found.bound is not None
        least, began = found.bound - step + 1, starts.spent
        for _ in one_pass(starts, groups(), aim, judge):
            # A long pass with the bounds still far apart will not lead to a proof soon.
            long = starts.spent - began > 10 * SLICE
            hopeless = long and found.outcome and found.openness > 0.2
            yield 0.2 if hopeless or idle > 10 else 0.7 if long and found.sign != GREATEST else 3.0
        if starts.outlook.nearest == -NEVER and found.merit is None:
            return found.conclude(None)
        idle = idle + 1 if starts.outlook.nearest >= found.bound else 0
        found.limit(found.sign * starts.outlook.nearest)
        # The passes grow like a power of the slack over prices, and exponentially in that under budgets.
        growth = 2 if found.sign == GREATEST else 12
        quick, effort = starts.spent - began < growth * effort + SLICE // 10, starts.spent - began
        step = min(step * 2, NEVER >> 2) if quick and not starts.doubts else step
        yield None
    return None
