"""The social optimum as an integer program: one flow per trip through the (vertex, date) pairs."""

import heapq
import json
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from tngasp.files.games import load
from tngasp.model.game import Game

Node = tuple[str, int]


@dataclass
class Program:
    """Minimise the cost of columns between 0 and their upper bounds. Each row is (columns, signs, their sum)."""

    costs: list[int] = field(default_factory=list)
    uppers: list[int] = field(default_factory=list)
    flows: int = 0  # the first columns. If these are whole, the others can be too at no cost.
    rows: list[tuple[list[int], list[int], int]] = field(default_factory=list)

    def column(self, cost: int, upper: int) -> int:
        self.costs.append(cost)
        self.uppers.append(upper)
        return len(self.costs) - 1

    def balance(self, plus: Sequence[int], minus: Sequence[int], total: int) -> None:
        self.rows.append(([*plus, *minus], [1] * len(plus) + [-1] * len(minus), total))


def program(game: Game, budgets: Sequence[int]) -> Program:
    """The model over the routes that, when empty, cost at most their trip's budget. Trips are in order of first use."""
    if game.on_arrival != "leave":
        raise ValueError("the flow model needs players who leave on arrival")
    model = Program()
    standing: dict[Node, list[int]] = defaultdict(list)
    room: Counter[Node] = Counter()
    for ((source, target), count), budget in zip(Counter(game.trips).items(), budgets, strict=True):
        leaving: dict[Node, list[int]] = defaultdict(list)
        entering: dict[Node, list[int]] = defaultdict(list)
        for tail, head in _window(game, source, target, budget):
            leaving[tail].append(model.column(0, count))
            entering[head].append(leaving[tail][-1])
        if source != target and not leaving:
            raise ValueError(f"no route from {source} to {target} fits the budget {budget}")
        for node, columns in leaving.items():
            model.balance(columns, entering[node], count if node == (source, 0) else 0)
            standing[node] += columns
            room[node] += count
    model.flows = len(model.costs)
    for node, columns in standing.items():
        totals = [0, *(load * int(game.vertices[node[0]](load)) for load in range(1, room[node] + 1))]
        margins = [more - less for less, more in pairwise(totals)]
        if margins != sorted(margins):
            raise ValueError(f"the flow model needs load times weight to be convex, and at {node[0]} it is not")
        model.balance(columns, [model.column(margin, len(list(run))) for margin, run in groupby(margins)], 0)
    return model


def _window(game: Game, source: str, target: str, budget: int) -> Iterator[tuple[Node, Node]]:
    """Exactly the moves of the routes that fit the budget."""
    rate = {name: int(weight(1)) for name, weight in game.vertices.items()}
    least = _unguarded(game, rate, target)
    spent = [{source: 0} if source != target else {}]
    while spent[-1]:
        layer: dict[str, int] = {}
        for vertex, paid in spent[-1].items():
            paid += rate[vertex]
            for head in game.moves(vertex, len(spent) - 1):
                if head != target and paid + least.get(head, budget + 1) <= budget:
                    layer[head] = min(paid, layer.get(head, paid))
        spent.append(layer)
    ahead = {target: 0}
    for date in reversed(range(len(spent) - 1)):
        later, ahead = ahead, {target: 0}
        for vertex, paid in spent[date].items():
            for head in game.moves(vertex, date):
                if head in later and paid + (rest := rate[vertex] + later[head]) <= budget:
                    ahead[vertex] = min(rest, ahead.get(vertex, rest))
                    yield (vertex, date), (head, date + 1)


def _unguarded(game: Game, rate: dict[str, int], target: str) -> dict[str, int]:
    """The cost to the target if every edge were always open."""
    tails = defaultdict(list)
    for tail, head, _ in game.edges:
        tails[head].append(tail)
    found: dict[str, int] = {}
    queue = [(0, target)]
    while queue:
        cost, vertex = heapq.heappop(queue)
        if vertex not in found:
            found[vertex] = cost
            for tail in tails[vertex]:
                heapq.heappush(queue, (cost + rate[tail], tail))
    return found


def main(prepare: Callable[[Program], Callable[[], int]]) -> None:
    """The program `PEER GAME BUDGET...`. `prepare` hands the model to a solver, and returns the call that solves it."""
    start = time.perf_counter()
    solve = prepare(program(load(sys.argv[1]), [int(budget) for budget in sys.argv[2:]]))
    built = time.perf_counter()
    print(json.dumps({"value": solve(), "building": built - start, "solving": time.perf_counter() - built}))
