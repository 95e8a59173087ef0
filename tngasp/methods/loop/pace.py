"""When the loop may ground a program. None of this bears on an answer.

Grounding cannot take turns, so it waits until the other methods have done several times that work. On a small game the
loop *leads* instead: it goes before every other method until the query has had its first candidate.
"""

import math
from collections.abc import Callable, Generator

from tngasp import tuning
from tngasp.engine.method import Task, Wait
from tngasp.grounding.scope import Scope
from tngasp.limits import NEVER
from tngasp.unfolded.windows import TooWideError


class Pace:
    def __init__(self, task: Task, share: float) -> None:
        self.task, self.share = task, share
        self.small = not task.question.is_optimum  # whether one small program may hold every equilibrium
        self.set_share()

    @property
    def leads(self) -> bool:
        return self.small and not self.task.gate.tallies.candidates and self.task.spent < tuning.LOOP_HEAD_START

    def set_share(self) -> None:
        self.task.share = math.inf if self.leads else self.share

    def until_affordable(self, size: int) -> Wait:
        self.set_share()
        if size > tuning.LARGE_PROGRAM:
            return self.task.after(NEVER)
        return self.task.after(tuning.LOOP_DELAY + size * tuning.PATIENCE_PER_MOVE)

    def afford(
        self, make: Callable[[int], Scope], size_of: Callable[[Scope], int]
    ) -> Generator[Wait | None, None, Scope]:
        """A scope, once its program is affordable. `make` gives up past some room, so a huge one is never built."""
        room = tuning.SMALL_PROGRAM
        while True:
            if not self.leads:
                yield self.until_affordable(room)
            try:
                scope = make(room)
            except TooWideError:
                room *= 2
                continue
            if (size := size_of(scope)) <= room:
                return scope
            room = size
