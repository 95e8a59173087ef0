"""A play by stages: its loads and costs, and each player's ways to leave it."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, zip_longest
from operator import itemgetter
from typing import NamedTuple

from tngasp import limits, tuning
from tngasp.limits import NEVER
from tngasp.model.play import Outcome
from tngasp.unfolded.distances import Distances, Tariff
from tngasp.unfolded.network import NONE, Kind, Network, Walk
from tngasp.unfolded.windows import window

Members = tuple[tuple[int, int], ...]
"""A crowd, as codes in order, each with its count."""


class Departure(NamedTuple):
    """A player leaves the play by a step at a stage. It has then `paid` for that step and for all before it."""

    player: int
    stage: int
    step: int
    paid: int


class Play:
    """Walks, extended by first open steps to `end`.

    By then all stand `still`, or no deviation can still pay, or the play `repeats` and each best one has ended.
    """

    def __init__(self, network: Network, walks: Sequence[Walk]) -> None:
        self.network, self.walks = network, walks
        self.counts = Counter(zip(network.kind_of, walks))
        self.firsts = {(network.kind_of[p], walks[p]): p for p in reversed(range(len(walks)))}  # by kind and walk
        self.distinct = sorted(self.firsts.values())  # the others of a kind on a walk are in the same position
        self.loads: list[Counter[int]] = []  # by stage and resource
        self.present: list[Counter[int]] = []  # by stage and code, at its start
        self._steps: dict[int, list[int]] = {player: [] for player in self.distinct}
        self._spent: dict[int, list[int]] = {}
        self._responses: dict[int, Distances] = {}
        self._everyone: dict[int, Members] = {}  # by stage. All the crowds of a stage share its pairs, to save memory
        self.end = max(map(len, walks))
        self._unroll(self.end)
        if network.game.junctions or NEVER in map(self.cost, self.distinct):
            self._unroll(network.last)
        self.still, self.repeats = self._is_still(), False
        if not self.still:
            latest = self._end_of_best_responses()
            self._unroll(max(self._horizon(player, latest) for player in self.distinct))
            self.still = self._is_still()
            self.repeats = self.end == latest and not self.still
        self._spent.clear()

    def _unroll(self, end: int) -> None:
        network = self.network
        self.end = end = max(end, self.end)
        cells = (max(end, network.last) + 1) * max(network.columns, len(self.counts))
        limits.require("the table size (dates of the play x vertices)", cells, limits.TABLE_CELLS)
        for (kind, walk), player in self.firsts.items():
            steps = self._steps[player]
            steps += walk[len(steps) :]
            if network.leave and (arrival := network.arrival(kind, walk)) is not None:
                del steps[arrival:]
                continue
            place = network.steps[steps[-1]].head if steps else kind.origin
            while len(steps) <= end and network.code(kind.mover, place) != NONE:
                steps.append(network.open(kind.layout, place, len(steps))[0])
                place = network.steps[steps[-1]].head
        network.count_work(network.size + 3 * len(self.counts) * (end + 1))
        self._count_loads()

    def _count_loads(self) -> None:
        network, end = self.network, self.end
        self.loads, self.present = [], []
        groups = [(kind.mover, self.counts[kind, walk]) for kind, walk in self.firsts]
        moves = zip_longest(*(self._steps[player] for player in self.firsts.values()), range(end + 1), fillvalue=NONE)
        for joint, run in groupby(moves, key=itemgetter(slice(-1))):  # stages that are alike share their counts
            loads, present, stages = Counter[int](), Counter[int](), sum(1 for _ in run)
            for (mover, count), step in zip(groups, joint):
                if step != NONE:
                    present[network.code(mover, network.steps[step].tail)] += count
                    loads[network.steps[step].resource] += count
            self.loads += [loads] * stages
            self.present += [present] * stages

    def _is_still(self) -> bool:
        lasts = (self.network.steps[steps[self.end]] for steps in self._steps.values() if len(steps) > self.end)
        return all(step.tail == step.head for step in lasts)

    def _end_of_best_responses(self) -> int:
        """Once the loads go round in a cycle, a cheapest way is never in one place twice at one point of that cycle."""
        network = self.network
        all_circle = max(self.end, network.last) + network.places
        return min(all_circle + network.idle_period * (network.places + 1), NEVER)

    def _horizon(self, player: int, latest: int) -> int:
        """A stage by which each route that could pay off has ended, or else the latest."""
        network, kind = self.network, self.network.kind_of[player]
        solo = network.solo(kind.errand)
        most = min(self.cost(player), network.crowded(kind.errand).at(kind.origin, 0))
        return window(network, solo, (kind.origin, 0), most - solo.at(kind.origin, 0), latest).end

    def steps(self, player: int) -> list[int]:
        """A player's step at each stage up to `end`, or until it leaves."""
        if player not in self._steps:
            self._steps[player] = self._steps[self.firsts[self.network.kind_of[player], self.walks[player]]]
        return self._steps[player]

    def step(self, player: int, stage: int) -> int:
        """A player's step, or NONE once it has left."""
        steps = self.steps(player)
        return steps[min(stage, self.end)] if min(stage, self.end) < len(steps) else NONE

    def place(self, player: int, stage: int) -> int:
        """Where a player is at the start of a stage. One who has left counts as in its target."""
        step = self.step(player, stage)
        return self.network.kind_of[player].target if step == NONE else self.network.steps[step].tail

    def load(self, resource: int, stage: int) -> int:
        return self.loads[min(stage, self.end)][resource]

    def uses(self, player: int, resource: int, stage: int) -> bool:
        step = self.step(player, stage)
        return step != NONE and self.network.steps[step].resource == resource

    def company(self, player: int, resource: int, stage: int) -> int:
        """How many other players use a resource."""
        return self.load(resource, stage) - self.uses(player, resource, stage)

    def spent(self, player: int) -> list[int]:
        """What a player has paid by each stage, up to its arrival, or until nothing changes if it never arrives."""
        if player not in self._spent:
            self._spent[player] = self._totals(player, self.network)
        return self._spent[player]

    def _totals(self, player: int, network: Network) -> list[int]:
        kind, totals = network.kind_of[player], [0]
        steps, charge = self.steps(player), network.board.charge
        for stage, step in enumerate(steps[: network.arrival(kind, steps)]):
            load = self.loads[stage][network.steps[step].resource]
            totals.append(totals[-1] + charge(kind.errand, step, stage, load))
        return totals

    def arrival(self, player: int) -> int:
        """The number of stages for which a player pays."""
        return len(self.spent(player)) - 1

    def cost(self, player: int) -> int:
        kind, spent = self.network.kind_of[player], self.spent(player)
        place = self.network.steps[self.steps(player)[len(spent) - 2]].head if spent[1:] else kind.origin
        return spent[-1] if place == kind.target else NEVER

    def share(self, player: int) -> int:
        """What a player adds to the welfare: its cost, less the tolls that are refunded."""
        if self.network.social is self.network or self.cost(player) == NEVER:
            return self.cost(player)
        self.network.require_cost(share := self._totals(player, self.network.social)[-1])
        return share

    @cached_property
    def costs(self) -> list[int]:
        by_group = {group: self.cost(player) for group, player in self.firsts.items()}
        return [by_group[group] for group in zip(self.network.kind_of, self.walks)]

    @cached_property
    def welfare(self) -> int:
        return sum(count * self.share(self.firsts[group]) for group, count in self.counts.items())

    @property
    def dearest(self) -> int:
        return max(map(self.cost, self.distinct))

    def outcome(self) -> Outcome:
        return self.network.outcome(self.walks)

    @cached_property
    def _joining(self) -> Tariff:
        """What one more player would pay."""
        board = self.network.board
        tariff = Tariff(board, 1, 1, self.end)
        self.network.count_work(len(self.counts) * self.end)
        for stage in range(tariff.stages + 1 if self.still else self.end):
            for resource, load in self.loads[min(stage, self.end)].items():
                tariff.put(resource, stage, board.rate(resource, stage, load + 1))
        if self.repeats:  # an empty network after the end would make it seem worth waiting for
            for resource in range(len(self.network.weights)):
                tariff.put(resource, tariff.stages, board.rate(resource, self.end, self.network.size))
        return tariff

    def responses(self, player: int) -> Distances:
        """A player's cheapest way to its target from every node, if the others keep to their walks."""
        if player not in self._responses:
            network, tariff, steps = self.network, self._joining.copy(), self.steps(player)
            network.count_work(2 * self.end)
            lasting = self.still and len(steps) > self.end
            for stage in range(tariff.stages + 1 if lasting else min(len(steps), self.end)):
                resource = network.steps[steps[min(stage, self.end)]].resource
                tariff.put(resource, stage, network.board.rate(resource, stage, self.load(resource, stage)))
            if len(self._responses) * tariff.stages * network.columns > tuning.RESPONSE_CELLS:
                self._responses.clear()
            self._responses[player] = Distances(network.board, tariff, network.kind_of[player].errand)
        return self._responses[player]

    def blind_escape(self, player: int) -> Walk | None:
        """A walk that is cheaper for a player if nobody reacts, or None if there is none."""
        responses, origin = self.responses(player), self.network.kind_of[player].origin
        return responses.walk(origin, 0) if responses.at(origin, 0) < self.cost(player) else None

    def departures(self, player: int) -> Iterator[Departure]:
        """Each way in which a player can leave its walk before it arrives, in the order of their stages."""
        network, kind = self.network, self.network.kind_of[player]
        for stage, own in enumerate(self.steps(player)[: self.arrival(player)]):
            for step in network.open(kind.layout, network.steps[own].tail, stage):
                if step != own:
                    yield self.departure(player, stage, step)

    def departure(self, player: int, stage: int, step: int) -> Departure:
        """A player's taking a step at a stage before its arrival, while the others move as in the play."""
        network = self.network
        network.count_work(5)
        load = 1 + self.company(player, network.steps[step].resource, stage)
        charge = network.board.charge(network.kind_of[player].errand, step, stage, load)
        return Departure(player, stage, step, self.spent(player)[stage] + charge)

    def unpunished(self, departure: Departure) -> int:
        """The least that a departure costs in all if nobody reacts, or at least NEVER if it strands the player."""
        head = self.network.steps[departure.step].head
        return departure.paid + self.responses(departure.player).at(head, departure.stage + 1)

    def temptations(self, player: int) -> list[Departure]:
        """The departures that would pay if nobody reacted. No other can, since not reacting is one way to punish."""
        cost, kind = self.cost(player), self.network.kind_of[player]
        if self.responses(player).at(kind.origin, 0) >= cost:
            return []
        return [departure for departure in self.departures(player) if self.unpunished(departure) < cost]

    def punishers(self, player: int, stage: int) -> Members:
        """All the others, at the start of a stage."""
        kind: Kind = self.network.kind_of[player]
        own = NONE if self.step(player, stage) == NONE else self.network.code(kind.mover, self.place(player, stage))
        stage = min(stage, self.end)
        if stage not in self._everyone:
            self._everyone[stage] = tuple(sorted(self.present[stage].items()))
        everyone = self._everyone[stage]
        self.network.count_work(3 + len(everyone) // 16)
        if own == NONE:
            return everyone
        at = bisect_left(everyone, (own, 0))
        alike = ((own, everyone[at][1] - 1),) if everyone[at][1] > 1 else ()
        return everyone[:at] + alike + everyone[at + 1 :]
