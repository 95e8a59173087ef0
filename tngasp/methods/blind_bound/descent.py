"""A subgradient method that lowers the bound, which is convex in the multipliers, in mu, and in mu times the mixes.

The bound is reached by a *relaxed play*, in which each slot takes the load of its greatest term, and each player its
way of least reduced cost. Each round moves every input a little against that play, and the pace falls with the rounds.
Floats only choose the inputs.
"""

from math import sqrt
from typing import Any

from tngasp.kernel.buffers import Floats, Ints
from tngasp.methods.blind_bound.mixes import Mix, Way
from tngasp.methods.blind_bound.slots import Slots
from tngasp.tuning import (
    CELL_WORK,
    FIRST_WELFARE_SHARE,
    LEAST_TAKEN,
    LEAST_WELFARE_SHARE,
    MOST_SWITCH_STEP,
    MOST_WELFARE_SHARE_STEP,
    MULTIPLIER_PACE,
    PACE_ROUNDS,
    RELAXED_PLAY_MEMORY,
    STEP_WORK,
    SWITCH_PACE,
    WELFARE_SHARE_PACE,
)
from tngasp.unfolded.board import Board
from tngasp.unfolded.distances import Distances, Tariff

MOST_MULTIPLIER = 4  # as a multiple of the parts times the dearest charge, which HEADROOM allows for


class Descent:
    def __init__(self, bound: Any, dearest_charge: int) -> None:
        self.bound = bound
        self.slots: Slots = bound.slots
        self.board: Board = bound.slots.board
        self.parts: int = bound.parts
        self.most_multiplier: float = 1.0 * MOST_MULTIPLIER * bound.parts * dearest_charge
        self.rounds = 0
        self.pace = 1.0
        self.welfare_share: float = FIRST_WELFARE_SHARE  # 1/mu
        self.routed = Ints()  # by slot: the players whose cheapest ways use it
        self.offset = Floats()  # of its multiplier, from the one that makes its switched load best
        self.joining = Floats()  # what one player more would lately have paid there for its company
        self.taken = Floats()  # the share of one kind's latest cheapest ways that use it
        self.offset.zeros(self.slots.size)
        self.joining.zeros(self.slots.size)
        self.taken.zeros(self.slots.size)

    def round(self) -> Any:
        """Return the bound, which may pass 64 bits, and move its inputs."""
        self.slots.excess = max(1, min(self.parts - 1, int((1.0 - self.welfare_share) * self.parts)))
        self.slots.count_switches(self.bound.mixes)
        self._set_multipliers()
        value = self.bound.value()
        self.rounds += 1
        self.pace = 1.0 * PACE_ROUNDS / (PACE_ROUNDS + self.rounds)
        self._move_welfare_share(value, self._follow_routes() + self._follow_slots())
        self._move_mixes()
        return value

    def _set_multipliers(self) -> None:
        """Without its offset, a multiplier makes a slot's term level at the switched load. So it follows the mixes."""
        board, slots = self.board, self.slots
        for slot in range(slots.size):
            if slots.switched.at[slot] == 0 and self.offset.at[slot] == 0.0:
                slots.multiplier.at[slot] = 0
                continue
            load, whole = 1.0 * slots.switched.at[slot] / self.parts, slots.switched.at[slot] // self.parts
            rise = 1.0 * slots.rises.near(slot % board.resources, slot // board.resources, whole)
            marginal = slots.crowding(slot, whole) + (load + max(1.0, load) - max(1, whole)) * rise
            level = slots.excess * (marginal + self.offset.at[slot]) - slots.switched.at[slot] * rise
            slots.multiplier.at[slot] = int(max(-self.most_multiplier, min(self.most_multiplier, level)))
            board.work.add(STEP_WORK)

    def _follow_routes(self) -> float:
        """Count the players on their cheapest ways, and return what those cost them alone."""
        board, social, total = self.board, self.bound.reduced.social, 0.0
        memory = RELAXED_PLAY_MEMORY * self.pace
        self.routed.zeros(self.slots.size)
        mix: Mix
        way: Way
        cheapest: Way
        for mix, cheapest in zip(self.bound.mixes, self.bound.cheapest):
            for way in mix.ways:
                way.taken *= 1.0 - memory
            cheapest.taken += memory
            for stage in range(cheapest.slots.size):
                self.routed.at[cheapest.slots.at[stage]] += mix.players
            for stage in range(len(cheapest.walk)):
                total += 1.0 * mix.players * social.charge(mix.errand, cheapest.walk[stage], stage, 1)
            board.work.add(STEP_WORK * len(cheapest.walk))
        return total

    def _follow_slots(self) -> float:
        """Raise the multipliers where more players are routed than a slot takes. Return what company costs there."""
        board, slots, total = self.board, self.slots, 0.0
        memory = 1.0 if self.rounds == 1 else RELAXED_PLAY_MEMORY
        for slot in range(slots.size):
            payers, routed = slots.payers.at[slot], self.routed.at[slot]
            if payers == 0 and routed == 0 and self.joining.at[slot] == 0.0:
                continue
            rise = slots.rises.near(
                slot % board.resources, slot // board.resources, max(payers, slots.switched.at[slot] // self.parts)
            )
            self.offset.at[slot] += MULTIPLIER_PACE * self.pace * rise * (routed - payers)
            self.joining.at[slot] += memory * (slots.crowding(slot, payers + 1) - self.joining.at[slot])
            total += 1.0 * payers * slots.crowding(slot, payers)
            board.work.add(STEP_WORK)
        return total

    def _move_welfare_share(self, bound: float, welfare: float) -> None:
        """If the bound is over the relaxed play's welfare, its players would lose by switching, so mu is too large."""
        change = WELFARE_SHARE_PACE * self.pace * (bound - welfare) / max(1.0, bound)
        share = self.welfare_share + max(-MOST_WELFARE_SHARE_STEP, min(MOST_WELFARE_SHARE_STEP, change))
        self.welfare_share = max(LEAST_WELFARE_SHARE, min(1.0 - LEAST_WELFARE_SHARE, share))

    def _move_mixes(self) -> None:
        """Each kind learns of its best response to the latest relaxed plays."""
        tariff: Tariff = Tariff(self.board, self.parts, 1, self.slots.stages)
        for slot in range(self.slots.size):
            tariff.costs[slot] += int(self.parts * self.joining.at[slot])
        responses: Distances | None = None
        mix: Mix
        for mix in self.bound.mixes:
            if responses is None or responses.errand != mix.errand:
                responses = Distances(self.board, tariff, mix.errand)
            mix.way_of(responses.walk(mix.origin, 0))
            self._cost_ways(mix, tariff)
            self._shift_parts(mix)

    def _cost_ways(self, mix: Mix, tariff: Tariff) -> None:
        """A switch saves a rise on each slot that the player uses already."""
        way: Way
        for way in mix.ways:
            for stage in range(way.slots.size):
                self.taken.at[way.slots.at[stage]] += way.taken
        for way in mix.ways:
            way.cost = 1.0 * way.fees
            for stage in range(way.slots.size):
                slot = way.slots.at[stage]
                saved = self.taken.at[slot] * self.slots.rises.least(slot % self.board.resources, stage)
                way.cost += 1.0 * tariff.costs[slot] / self.parts - saved
            self.board.work.add(5 * CELL_WORK * way.slots.size)
        for way in mix.ways:
            for stage in range(way.slots.size):
                self.taken.at[way.slots.at[stage]] = 0.0

    def _shift_parts(self, mix: Mix) -> None:
        """Move parts to the cheapest way, the more from a way the dearer it is. Then forget the ways out of use."""
        best: Way = mix.ways[0]
        way: Way
        for way in mix.ways:
            if len(way.walk) <= mix.stages and (way.cost < best.cost or len(best.walk) > mix.stages):
                best = way
        pace: float = self.pace / sqrt(mix.players)  # many players who shift at once would outrun the multipliers
        kept = []
        for way in mix.ways:
            if way.parts:
                share = min(MOST_SWITCH_STEP, SWITCH_PACE * (way.cost - best.cost) / (1.0 + abs(best.cost)))
                moved: int = int(share * pace * self.parts)
                moved = min(moved, way.parts)
                way.parts -= moved
                best.parts += moved
        for way in mix.ways:
            if way.parts or way.taken > LEAST_TAKEN:
                kept.append(way)
        mix.ways = kept
