"""The master problem: the flow relaxation of the optimum, solved by column generation. Its duals are multipliers.

It has a flow for each kind and move, and at each slot a mix of loads. Nothing that comes from here is trusted: `bound`
turns any multipliers into an exact bound, and a rounded flow is only a play to be tried.
"""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator

from tngasp import tuning
from tngasp.lagrangian.bound import GREATEST_MULTIPLIER, LagrangianBound, Ranges
from tngasp.lagrangian.linear_program import INFINITE, LinearProgram
from tngasp.unfolded.assignment import Flow, widest_walks
from tngasp.unfolded.network import Kind, Network, Node, Slot, Walk
from tngasp.unfolded.windows import Move

SCALES = (1, 2, 4, 12, 60, 720, 720_720)  # for multipliers. Every denominator up to 16 divides the last
TOLERANCE = 1e-6  # of HiGHS's numbers
GREATEST_COST = 1e15  # HiGHS takes 1e20 for infinite


class Master:
    """It starts from one flow's moves. `best` is the best bound so far, and any search may advance the `rounds`."""

    def __init__(self, network: Network, flow: Flow) -> None:
        self.network, self.program = network, LinearProgram(network.work)
        self.flows: dict[Kind, dict[Move, int]] = {k: {} for k in network.kinds if k.origin != k.target}  # columns
        self.mixes: dict[Slot, dict[int, int]] = {}  # the column of each load that has one
        self.ranges: Ranges = {}  # to which those are held
        self.lenient: set[Slot] = set()  # the slots whose mix may differ from their flow, at a high cost
        self.best, self.rounds = LagrangianBound(network), self._rounds()
        for kind, walks in flow.items():
            for walk in walks:
                self._add_walk(kind, walk)

    def _rounds(self) -> Generator[None, None, None]:
        """Solve the program, and add the columns that its bound shows to be missing, until there are none."""
        program = self.program
        while program.new_columns and (yield from program.solve()):
            self._add_columns(bound := self._finest())
            if bound.scaled * self.best.scale >= self.best.scaled * bound.scale:
                self.best = bound
            yield None
        self.best = self._coarsest(self.best)

    def bound_within(self, ranges: Ranges, most: int) -> Generator[None, None, int]:
        """A lower bound on the plays whose payers are within some ranges. It stops once that is over some welfare."""
        self._restrict(ranges, most)
        lower = 0
        while (yield from self.program.solve()):
            lower = max(lower, (bound := self._finest()).lower_within(ranges))
            if lower > most or lower >= self.program.value - TOLERANCE:
                break
            self._add_columns(bound)
            if not self.program.new_columns:
                break
            yield None
        return lower

    def _restrict(self, ranges: Ranges, penalty: int) -> None:
        program, before, self.ranges = self.program, self.ranges, ranges
        for slot in sorted(slot for slot in {*before, *ranges} if before.get(slot) != ranges.get(slot)):
            payers = self._range(slot)
            if slot not in self.lenient:  # so the program has a solution, whose duals show which walks are missing
                self.lenient.add(slot)
                for sign in (1.0, -1.0):
                    program.column(min(penalty, GREATEST_COST), [(program.rows[slot], sign)])
            self._add_loads(slot, (payers[0], payers[-1]))
            for load, column in self.mixes[slot].items():
                program.hold(column, 0, INFINITE if load in payers else 0)
            program.hold_row(("mix", slot), -INFINITE if 0 in payers else 1, 1)

    def _range(self, slot: Slot) -> range:
        return self.ranges.get(slot, range(self.network.size + 1))

    def mixed_loads(self) -> Iterator[tuple[Slot, dict[int, float]]]:
        """The slots that have several loads in the last solution, with the chance of each."""
        values = self.program.values
        self.network.count_work(2 * len(self.mixes))
        for slot, columns in self.mixes.items():
            used = ((load, column) for load, column in columns.items() if column < len(values))
            mix = {load: values[column] / load for load, column in used if values[column] > TOLERANCE}
            if mix and (empty := 1 - sum(mix.values())) > TOLERANCE:
                mix[0] = empty
            if len(mix) > 1:
                yield slot, mix

    def _finest(self) -> LagrangianBound:
        """On the largest scale at which the duals still fit."""
        duals = self.program.duals
        return self._bound(max(1, min(SCALES[-1], int(GREATEST_MULTIPLIER / max(1, -min(duals))))))

    def _add_columns(self, bound: LagrangianBound) -> None:
        for kind in self.flows:
            dual = self.program.duals[self.program.rows[kind.number, kind.origin, 0]]
            if bound.cheapest[kind] < (dual - tuning.LEAST_COLUMN_GAIN) * bound.scale:
                self._add_walk(kind, bound.distances(kind.errand).walk(kind.origin, 0))
        for slot, payers in bound.best_payers.items():
            if payers not in self._range(slot):
                payers = bound.best_payers_among(slot, self._range(slot))
            self._add_loads(slot, (payers - 1, payers, payers + 1))

    def _bound(self, scale: int) -> LagrangianBound:
        """The duals as whole multipliers. Raising one to the rate at load 1 never lowers the bound on all plays."""
        multipliers, duals = {}, self.program.duals
        for slot in self.mixes:
            row = self.program.rows[slot]
            multiplier = min(GREATEST_MULTIPLIER, round(-duals[row] * scale)) if row < len(duals) else 0
            if multiplier > scale * self.network.board.rate(*slot, 1) or 0 not in self._range(slot):
                multipliers[slot] = max(multiplier, -GREATEST_MULTIPLIER)
        self.network.count_work(len(self.mixes))
        return LagrangianBound(self.network, multipliers, scale)

    def _coarsest(self, fine: LagrangianBound) -> LagrangianBound:
        """The duals on the smallest scale that keeps nearly all of a bound: small numbers suit clingo."""
        enough = fine.scaled / fine.scale - tuning.COARSENING_LOSS
        bounds = map(self._bound, SCALES)
        return next((each for each in bounds if each.lower >= fine.lower and each.scaled / each.scale >= enough), fine)

    def amounts(self, kind: Kind) -> Iterator[tuple[Move, float]]:
        """A kind's moves in the last solution, each with its flow."""
        values = self.program.values
        self.network.count_work(len(self.flows[kind]) // 4)
        for move, column in self.flows[kind].items():
            if column < len(values) and values[column] > TOLERANCE:
                yield move, values[column]

    def rounded(self) -> Flow:
        """The last solution, rounded to walks. Some players may be left without one."""
        return {kind: self._rounded(kind) for kind in self.flows}

    def _rounded(self, kind: Kind) -> Counter[Walk]:
        onward: dict[Node, dict[int, float]] = defaultdict(dict)
        for (step, stage), amount in self.amounts(kind):
            onward[self.network.steps[step].tail, stage][step] = amount
        return widest_walks(self.network, kind, onward, {})

    def _add_walk(self, kind: Kind, walk: Walk) -> None:
        network, program = self.network, self.program
        for stage, step in enumerate(walk):
            network.count_work(2)
            if (step, stage) in self.flows[kind]:
                continue
            tail, resource, head, _ = network.steps[step]
            supply = len(kind.players) if stage == 0 else 0
            entries = [(program.row((kind.number, tail, stage), supply, supply), 1.0)]
            entries.append((program.row((resource, stage)), 1.0))
            if head != kind.target:
                entries.append((program.row((kind.number, head, stage + 1)), -1.0))
            self.flows[kind][step, stage] = program.column(network.board.fee(kind.errand, step, stage), entries)
            if (resource, stage) not in self.mixes:
                self.mixes[resource, stage] = {}
                doubling = (2**power for power in range(network.size.bit_length()))
                self._add_loads((resource, stage), (3, *doubling, network.size))

    def _add_loads(self, slot: Slot, loads: Iterable[int]) -> None:
        """A load's column counts players, at that load's rate, so that its entries stay near 1."""
        program = self.program
        for load in loads:
            if load > 0 and load in self._range(slot) and load not in self.mixes[slot]:
                entries = [(program.rows[slot], -1.0), (program.row(("mix", slot), -INFINITE, 1), 1 / load)]
                self.mixes[slot][load] = program.column(min(self.network.rate(*slot, load), GREATEST_COST), entries)
