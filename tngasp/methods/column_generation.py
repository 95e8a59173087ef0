"""A lower bound on every welfare, from the flow relaxation of the optimum, and plays from its flow.

The bound is that of the duals as Lagrangian multipliers, worked out in whole numbers. So it is true whatever HiGHS
returns, and it holds for equilibria and under any rules, which only leave plays out.
"""

import math
from collections.abc import Generator
from typing import TYPE_CHECKING

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise
from tngasp.model.concepts import Concept, Goal
from tngasp.unfolded.assignment import low_welfare

if TYPE_CHECKING:
    from tngasp.lagrangian.master import Master

FAILED = "HiGHS gave no answer ({}), so the lower bounds are weaker and the search may be slow."


def search(task: Task) -> Search:
    network, task.share = task.network.social, tuning.COLUMN_GENERATION_SHARE
    yield task.after(tuning.HIGHS_DELAY + tuning.HIGHS_DELAY_PER_STAGE * network.longest_solo)
    master = task.store.master
    for _ in master.rounds:
        task.tighten(-master.best.lower)
        yield None
    task.store.multipliers = master.best
    task.tighten(-master.best.lower)
    if master.program.failure:
        task.question.problem.note(FAILED.format(master.program.failure))
    if not task.question.is_optimum or Premise.EVERY_PLAY_ALLOWED not in task.question.premises:
        return
    yield from _make_whole(task, master)


def _offer_rounded(task: Task, master: "Master") -> None:
    task.offer(low_welfare(master.network, master.rounded()).walks())


def _make_whole(task: Task, master: "Master") -> Search:
    """Round the flow, then dive, and then branch if the relaxation saves by mixing loads."""
    from tngasp.lagrangian.branching import Branching, splits

    _offer_rounded(task, master)
    yield None
    saves = any(split.saving for split in splits(master))
    yield from _dive(master, -task.standing.aim)
    _offer_rounded(task, master)
    if not saves:
        return
    task.share = tuning.SPLITTING_SHARE
    branching = Branching(master, lambda: -task.standing.aim)
    while branching.can_gain:
        if (yield from branching.step()):
            _offer_rounded(task, master)
        task.tighten(-branching.lower)
        yield None


def _dive(master: "Master", most: int) -> Search:
    """Make the flow whole one move at a time, and let the rest adapt, while its welfare is at most some amount.

    Rounding all moves at once tends to miss the bound by a few units, which exact methods are slow to find.
    """
    from tngasp.lagrangian.master import TOLERANCE

    program, held = master.program, dict[int, tuple[float, float]]()

    def value_within(column: int, low: float, high: float) -> Generator[None, None, float]:
        held[column] = low, high
        program.hold(column, low, high)
        return program.value if (yield from program.solve()) else math.inf

    value = program.value
    for _ in range(tuning.DIVING_STEPS):
        flows = ((master.flows[kind][move], flow) for kind in master.flows for move, flow in master.amounts(kind))
        column, flow = max(flows, key=lambda each: (each[1] + TOLERANCE) % 1, default=(0, 0.0))
        if value > most + TOLERANCE or (flow + TOLERANCE) % 1 < 2 * TOLERANCE:
            break
        (low, high), before = held.get(column, (0, math.inf)), math.ceil(value - TOLERANCE)
        value = up = yield from value_within(column, math.ceil(flow), high)
        if up > before + TOLERANCE and (value := (yield from value_within(column, low, math.floor(flow)))) > up:
            value = yield from value_within(column, math.ceil(flow), high)
        yield None
    for column in held:
        program.hold(column, 0, math.inf)


COLUMN_GENERATION = Method(
    "column-generation", search, lambda question: question.goal is Goal.BEST and question.concept is not Concept.PERFECT
)
