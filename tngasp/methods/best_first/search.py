"""Best-first search over the prefixes of plays, under a model. For the optimum this is A*.

A *label* is a prefix with what has been paid on the way. Its *promise* is the greatest merit that a play through it can
have: by the estimates for a least welfare, and by the budgets for the greatest. The label of greatest promise is
extended next, so that promise bounds every play not yet seen. What can follow a label depends only on its prefix, so of
two labels with one prefix the worse is dropped, unless each player's own cost matters.

A player with no finite budget can be led round a cycle. A label that has gone round one is a *lap*.
"""

import heapq
from collections.abc import Generator, Hashable, Iterator
from itertools import count, islice, takewhile
from operator import add
from typing import NamedTuple

from tngasp import limits, tuning
from tngasp.engine.gate import Verdict
from tngasp.engine.method import Search, Task
from tngasp.engine.question import Premise
from tngasp.errors import FaultError
from tngasp.limits import NEVER
from tngasp.model.concepts import Goal
from tngasp.oracle.modelled.prefixes import ENDLESS, Prefix, extensions
from tngasp.states.graph import Tick
from tngasp.states.play import ModelPlay

EVER_DEARER = (
    "Under this model, equilibria can be made ever dearer: the others can hold a player up for as long as they like. "
    "So none is the worst."
)
LAPS = (
    "Under this model, the others can hold a player up for as long as they like, so there is no end to the equilibria. "
    "Those that go round a cycle after date {} were left out. Raise --horizon, or cap the costs with --where."
)


class Label(NamedTuple):
    prefix: Prefix
    date: int
    paid: tuple[int, ...]
    welfare: int
    tick: Tick | None = None
    before: "Label | None" = None

    def then(self, tick: Tick, prefix: Prefix) -> "Label":
        return Label(
            prefix, self.date + 1, tuple(map(add, self.paid, tick.costs)), self.welfare + tick.welfare, tick, self
        )

    def back(self) -> Iterator["Label"]:
        """This label and each earlier one."""
        label: Label | None = self
        while label:
            yield label
            label = label.before


class BestFirst:
    def __init__(self, task: Task) -> None:
        self.task, self.question, self.standing, self.graph = task, task.question, task.standing, task.store.states
        self.oracle = task.store.model_oracles.of(self.question.concept)
        self.sign = self.question.sign or -1  # with no goal, cheap plays come first
        self.queue: list[tuple[int, int, int, Label]] = []
        self.order = count()
        self.best: dict[Hashable, int] = {}  # the greatest merit so far with which each key has been reached
        self.left_out = -NEVER  # the greatest promise of a lap that was not followed
        self.arcs: dict[Prefix, list[tuple[Tick, Prefix]]] = {}

    def search(self) -> Search:
        task, graph = self.task, self.graph
        if not (yield from self._start()):
            return task.rule_out_all()
        turn_ends = graph.work.spent + tuning.SLICE
        while self.queue and self._is_wanted(-self.queue[0][0]) and not self.standing.endless:
            if graph.work.spent > turn_ends:
                task.tighten(self._bound(-self.queue[0][0]))
                yield None
                turn_ends = graph.work.spent + tuning.SLICE
                continue
            *_, label = heapq.heappop(self.queue)
            if self.sign * label.welfare == self.best[self._key(label)] and (yield from self._is_followed(label)):
                for tick, prefix in (yield from self._arcs(label.prefix)):
                    self._add(label.then(tick, prefix))
        if self.standing.endless:
            return None
        if self.left_out == -NEVER or not self._is_wanted(self.left_out):
            return task.finish()
        self.standing.why_open = LAPS.format(self.question.problem.last_date)
        return task.tighten(self._bound(self.left_out))

    def _start(self) -> Generator[None, None, bool]:
        """Queue the empty prefix, and return whether there can be a wanted play."""
        budgets: list[int] | None = [NEVER] * self.graph.size
        if not self.question.is_optimum:
            yield from self.oracle.prepare()
            budgets = yield from self.oracle.patiently(self.oracle.budgets)
        if budgets is None:
            return False
        for cap in (constraint for constraint in self.question.constraints if constraint.is_cap):
            for player, factor in cap.factors:
                if factor:
                    budgets[player] = min(budgets[player], cap.bound // factor)
        self._add(Label(Prefix(self.graph.start, tuple(budgets)), 0, (0,) * self.graph.size, 0))
        return True

    def _promise(self, label: Label) -> int:
        state, budgets = label.prefix
        if self.sign < 0:
            return -label.welfare - self.graph.least_welfare(state)
        if Premise.WELFARE_IS_SUM not in self.question.premises or max(budgets) >= ENDLESS:
            return NEVER
        return label.welfare + sum(budgets)

    def _is_wanted(self, promise: int) -> bool:
        return not self.question.sign or self.standing.merit is None or promise > self.standing.merit

    def _bound(self, promise: int) -> int:
        if not self.question.sign:
            return 0
        return max(promise, self.left_out, -NEVER if self.standing.merit is None else self.standing.merit)

    def _key(self, label: Label) -> Hashable:
        if self.question.constraints:
            return label.prefix, label.paid, label.welfare
        return (label.prefix, label.paid) if self.question.goal is Goal.ALL else label.prefix

    def _add(self, label: Label) -> None:
        graph, state, key = self.graph, label.prefix.state, self._key(label)
        graph.work.add(tuning.LABEL_WORK)
        if key in self.best and self.best[key] >= self.sign * label.welfare:
            return
        if (rest := graph.least_welfare(state)) >= NEVER:
            return
        if caps := [constraint for constraint in self.question.constraints if constraint.is_cap]:
            least = [paid + graph.least(state, player) for player, paid in enumerate(label.paid)]
            if not all(cap.holds(least, label.welfare + rest) for cap in caps):
                return
        if len(self.best) > limits.PREFIXES:
            raise limits.SearchLimitError(f"the prefixes of plays are over the limit of {limits.PREFIXES:,}")
        self.best[key] = self.sign * label.welfare
        if not graph.travellers(state):
            self._offer(label)
        elif self._is_wanted(promise := self._promise(label)):
            # Of equal promises, a long prefix is nearest to a play. With no promise, dates in order repeat least work.
            turn = label.date if promise == NEVER else -label.date
            heapq.heappush(self.queue, (-promise, turn, next(self.order), label))

    def _offer(self, label: Label) -> None:
        if self.standing.could_use(label.welfare):
            ticks = [each.tick for each in label.back() if each.tick]
            if self.task.gate.judge(ModelPlay(self.graph, ticks[::-1]), self.task.method, NEVER) is Verdict.REFUTED:
                raise FaultError("the oracle refutes a play in which every player kept its budget")

    def _arcs(self, prefix: Prefix) -> Generator[None, None, list[tuple[Tick, Prefix]]]:
        state, budgets = prefix
        if self.question.is_optimum:
            return [(tick, Prefix(self.graph.after(state, tick), budgets)) for tick in self.graph.moves(state).ticks]
        if prefix not in self.arcs:
            self.arcs[prefix] = yield from self.oracle.patiently(lambda: list(extensions(self.oracle.threats, prefix)))
        return self.arcs[prefix]

    def _is_followed(self, label: Label) -> Generator[None, None, bool]:
        """Laps could go on for ever. One that leads to no play is dropped, and the rest end at a horizon."""
        late = takewhile(lambda earlier: earlier.prefix.state.date == self.graph.last, islice(label.back(), 1, None))
        if all(earlier.prefix != label.prefix for earlier in late):
            return True
        if (ending := (yield from self._any_ending(label))) is None:
            return False
        if self.question.goal is Goal.WORST and not self.question.constraints:
            # `_add` kept this label, so it has a greater welfare than its prefix had before. So has each further lap.
            self._offer(ending)
            self.standing.endless, self.standing.why_open = True, EVER_DEARER
        elif label.date > self.question.problem.last_date:
            self.left_out = max(self.left_out, self._promise(label))
            return False
        return True

    def _any_ending(self, root: Label) -> Generator[None, None, Label | None]:
        seen, pending = {root.prefix}, [root]
        for label in pending:
            if not self.graph.travellers(label.prefix.state):
                return label
            for tick, prefix in (yield from self._arcs(label.prefix)):
                if prefix not in seen and self.graph.least_welfare(prefix.state) < NEVER:
                    seen.add(prefix)
                    pending.append(label.then(tick, prefix))
        return None
