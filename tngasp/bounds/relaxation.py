"""The flow relaxation of the optimum, solved by HiGHS. Its duals are prices, and its flow is a seed.

The linear program starts from one play's moves and grows by pricing. It has a flow per kind and move, and at each
node a mix of loads. Nothing that comes from here is trusted: prices.py turns any prices into an exact bound.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np

from tngasp.bounds.prices import DEAREST, Choice, Pricing
from tngasp.unfolded.distances import Distances
from tngasp.unfolded.network import Kind, Network, Node, Walk
from tngasp.unfolded.windows import Move

FINE = 720_720  # a scale that every denominator up to 16 divides
SCALES = (1, 2, 4, 12, 60, 720, FINE)
ROUTES = 12  # new routes per kind and round, for each player up to the tenth
TOLERANCE = 1e-6


class Relaxation:
    """The growing linear program."""

    def __init__(self, network: Network, walks: Iterable[Walk]) -> None:
        self.network = network
        self.highs = highspy.Highs()
        # HiGHS fixes its number of threads once for each thread that calls it. The caller's own stays untouched.
        self.thread = ThreadPoolExecutor(1)
        self.failure = ""  # why HiGHS last gave no answer, unless the program had none
        # With strategy 0, HiGHS goes on by primal steps after new columns, and by dual steps after new bounds.
        for option, value in (("output_flag", False), ("threads", 1), ("presolve", "off"), ("simplex_strategy", 0)):
            self.highs.setOptionValue(option, value)
        self.rows: dict[object, int] = {}
        self.flows: dict[Kind, dict[Move, int]] = {kind: {} for kind in network.kinds}  # each move's column
        self.mixes: dict[Node, set[int]] = {}
        self.columns = 0
        self.new_rows: list[tuple[float, float]] = []
        self.new_columns: list[tuple[float, list[tuple[int, float]]]] = []
        self.duals: list[float] = []
        self.choices: Sequence[Choice] = ()
        self.fine = FINE
        for kind, walk in dict.fromkeys(zip(network.kind_of, walks)):
            self._add_walk(kind, walk)

    def pricings(self) -> Iterator[Pricing]:
        """Solve and grow, and yield each round's prices. The last are optimal, unless HiGHS fails."""
        while self.solve():
            pricing = self.pricing(self.fine)
            yield pricing
            for kind in self.network.kinds:
                if kind.origin != kind.target:
                    gain = self.duals[self.rows[kind.number, kind.origin, 0]] * self.fine - pricing.cheapest[kind]
                    routes, slack = ROUTES * min(len(kind.players), 10), gain - self.fine * 1e-4
                    self._add_moves(kind, _cheaper(self.network, pricing.distances[kind], kind.origin, slack, routes))
            for node, load in pricing.suited.items():
                self._add_loads(node, (load - 1, load, load + 1))
            if not self.new_columns:
                return

    def enter(self, choices: Sequence[Choice], pricing: Pricing) -> None:
        """From now on, relax only the plays that keep these choices. The prices are any for that part."""
        if choices == self.choices:
            return
        self._flush()
        self.bar([column for choice in self.choices for column in self.breaking(choice)], False)
        self.choices = choices
        self.bar([column for choice in choices for column in self.breaking(choice)], True)
        for number in {choice.kind for choice in choices}:  # the flow needs at least one route that is open
            kind = self.network.kinds[number]
            self._add_walk(kind, pricing.distances[kind].walk(kind.origin, 0))

    def breaking(self, choice: Choice) -> list[int]:
        """The columns of the moves that break a choice."""
        kind, steps = self.network.kinds[choice.kind], self.network.steps
        return [
            column
            for (step, stage), column in self.flows[kind].items()
            if (stage == choice.stage and (steps[step].resource == choice.resource) != choice.uses)
            or (choice.uses and stage < choice.stage and steps[step].head == kind.target)
        ]

    def bar(self, columns: Iterable[int], barred: bool) -> None:
        """Hold some columns at 0, or free them."""
        chosen = np.array(sorted(set(columns)), np.int32)
        upper = np.full(len(chosen), 0 if barred else highspy.kHighsInf, float)
        self.highs.changeColsBounds(len(chosen), chosen, np.zeros(len(chosen)), upper)

    @property
    def value(self) -> float:
        """The welfare of the last flow."""
        return float(self.highs.getObjectiveValue())

    def pricing(self, scale: int) -> Pricing:
        """The current duals as whole prices. Raising a price to the weight at load 1 never lowers the bound."""
        prices, rate = {}, self.network.board.rate
        for node in self.mixes:
            row = self.rows[node]
            price = min(DEAREST, round(-self.duals[row] * scale)) if row < len(self.duals) else 0
            if price > scale * rate(*node, 1):
                prices[node] = price
        return Pricing(self.network, prices, scale, self.choices)

    def coarsest(self, fine: Pricing) -> Pricing:
        """Prices on the smallest scale that keeps nearly all of a fine bound: small numbers suit clingo."""
        for scale in SCALES:
            pricing = self.pricing(scale)
            if pricing.lower >= fine.lower and pricing.bound / scale >= fine.bound / fine.scale - 0.05:
                return pricing
        return fine

    def rounded(self) -> dict[Kind, Counter[Walk]]:
        """The whole part of the flow, as walks. Some players may be left without one."""
        values, steps, found = self.highs.getSolution().col_value, self.network.steps, {}
        for kind, moves in self.flows.items():
            onward: dict[Node, dict[int, float]] = {}
            for (step, stage), column in moves.items():
                if column < len(values) and values[column] > TOLERANCE:
                    onward.setdefault((steps[step].tail, stage), {})[step] = values[column]
            walks = found[kind] = Counter[Walk]()
            while kind.origin != kind.target and walks.total() < len(kind.players):
                place, used = kind.origin, list[tuple[dict[int, float], int]]()
                while place != kind.target and (exits := onward.get((place, len(used)))):
                    used.append((exits, max(exits, key=exits.__getitem__)))
                    place = steps[used[-1][1]].head
                count = int(min((exits[step] for exits, step in used), default=0) + 0.5 - TOLERANCE)
                count = min(count, len(kind.players) - walks.total())
                if place != kind.target or count <= 0:
                    break
                walks[tuple(step for _, step in used)] += count
                for exits, step in used:
                    exits[step] -= count
        return found

    def _row(self, key: object, lower: float = 0, upper: float = 0) -> int:
        if key not in self.rows:
            self.rows[key] = len(self.rows)
            self.new_rows.append((lower, upper))
        return self.rows[key]

    def _column(self, cost: float, entries: list[tuple[int, float]]) -> int:
        self.new_columns.append((cost, entries))
        self.columns += 1
        return self.columns - 1

    def _add_walk(self, kind: Kind, walk: Walk) -> None:
        self._add_moves(kind, ((step, stage) for stage, step in enumerate(walk[: self.network.arrival(kind, walk)])))

    def _add_moves(self, kind: Kind, moves: Iterable[Move]) -> None:
        network = self.network
        for step, stage in moves:
            if (step, stage) not in self.flows[kind]:
                tail, resource, head, _ = network.steps[step]
                supply = 0 if stage else len(kind.players)
                entries = [(self._row((kind.number, tail, stage), supply, supply), 1.0)]
                entries.append((self._row((resource, stage)), 1.0))
                if head != kind.target:
                    entries.append((self._row((kind.number, head, stage + 1)), -1.0))
                self.flows[kind][step, stage] = self._column(network.board.fee(kind.goal, step, stage), entries)
                if (resource, stage) not in self.mixes:
                    self.mixes[resource, stage] = set()
                    doubling = (2**power for power in range(network.size.bit_length()))
                    self._add_loads((resource, stage), (3, *doubling, network.size))

    def _add_loads(self, node: Node, loads: Iterable[int]) -> None:
        for load in loads:
            if 0 < load <= self.network.size and load not in self.mixes[node]:
                self.mixes[node].add(load)
                # The column counts players, at this load's rate, so that its entries stay near 1.
                mix = self._row(("mix", node), -highspy.kHighsInf, 1)
                self._column(min(self.network.rate(*node, load), 1e15), [(self.rows[node], -1.0), (mix, 1 / load)])

    def _flush(self) -> None:
        """Hand the new rows and columns to HiGHS."""
        if not self.new_columns:
            return
        bounds = np.array(self.new_rows, float).reshape(-1, 2)
        nothing = np.zeros(0, np.int32)
        self.highs.addRows(len(bounds), bounds[:, 0].copy(), bounds[:, 1].copy(), 0, nothing, nothing, np.zeros(0))
        count = len(self.new_columns)
        starts = np.cumsum([0] + [len(entries) for _, entries in self.new_columns[:-1]], dtype=np.int32)
        cells = np.array([cell for _, entries in self.new_columns for cell in entries])
        costs = np.array([cost for cost, _ in self.new_columns], float)
        upper = np.full(count, highspy.kHighsInf)
        rows, values = cells[:, 0].astype(np.int32), cells[:, 1].copy()
        self.highs.addCols(count, costs, np.zeros(count), upper, len(cells), starts, rows, values)
        self.new_rows, self.new_columns = [], []

    def solve(self) -> bool:
        """Solve the program as it stands, and return whether that worked."""
        self._flush()
        self.run()
        if (status := self.highs.getModelStatus()) != highspy.HighsModelStatus.kOptimal:
            if status != highspy.HighsModelStatus.kInfeasible:
                self.failure = self.highs.modelStatusToString(status)
            return False
        self.duals = list(self.highs.getSolution().row_dual)
        self.fine = max(1, min(FINE, int(DEAREST / max(1, -min(self.duals)))))
        return True

    def run(self) -> None:
        self.thread.submit(self.highs.run).result()


def _cheaper(network: Network, distances: Distances, origin: int, slack: float, routes: int) -> Iterator[Move]:
    """The moves of up to `routes` cheapest routes, by their last detour, that exceed the cheapest by under `slack`."""
    queue = [(0, -1, origin, 0)] if slack > 0 else []
    seen: set[Node] = set()
    while queue and routes:
        routes -= 1
        used, step, place, stage = heapq.heappop(queue)
        if stage:
            yield step, stage - 1
        while place != distances.target and (place, stage) not in seen:
            seen.add((place, stage))
            best, least = distances.best(place, stage), distances.at(place, stage)
            for other in network.open(distances.layout, place, stage):
                if other != best and (excess := used + distances.through(other, stage) - least) < slack:
                    heapq.heappush(queue, (excess, other, network.steps[other].head, stage + 1))
            yield best, stage
            place, stage = network.steps[best].head, stage + 1
