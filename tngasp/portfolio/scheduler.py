"""Giving out turns by counted work, so that a run is the same on every machine, however busy.

This is weighted fair queueing: the next turn goes to the task whose work, divided by its share, is least.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from tngasp import tuning
from tngasp.engine.method import Search, Task, Wait
from tngasp.errors import LimitError
from tngasp.kernel.work import WorkCounter


@dataclass(eq=False)
class Slot:
    """A task's place in the queue. `weight` is its question's share of the work."""

    task: Task
    search: Search
    weight: float
    open_ended: bool
    used: float = 0.0
    wait: Wait | None = None


class Scheduler:
    def __init__(self, work: WorkCounter, on_limit: Callable[[Task, LimitError], None]) -> None:
        self.work, self.on_limit = work, on_limit
        self.slots: list[Slot] = []
        self.spent = 0  # in all turns, apart from those of a task that goes before all others
        self.now = 0.0  # what the last task to get a turn had used

    def add(self, slot: Slot) -> None:
        slot.used = self.now
        self.slots.append(slot)

    def drop(self, unwanted: Callable[[Slot], bool]) -> None:
        for slot in list(filter(unwanted, self.slots)):
            self.slots.remove(slot)
            slot.search.close()

    def next_slot(self) -> Slot | None:
        """If only open-ended tasks are ready, one that waits for others to do their part goes on."""
        for slot in self.slots:
            if slot.wait and slot.wait.until():
                self._wake(slot)
        if all(slot.open_ended for slot in self._ready()):
            ranks = {slot: slot.wait.rank for slot in self.slots if slot.wait and slot.wait.rank is not None}
            proving = [slot for slot in ranks if not slot.open_ended]
            if proving or (ranks and not self._ready()):
                self._wake(min(proving or ranks, key=ranks.__getitem__))
        return min(self._ready(), key=lambda slot: slot.used, default=None)

    def _ready(self) -> list[Slot]:
        return [slot for slot in self.slots if not slot.wait]

    def _wake(self, slot: Slot) -> None:
        """Waiting earns no credit."""
        slot.wait, slot.used = None, max(slot.used, self.now)

    def give_turn(self, slot: Slot) -> None:
        """A limit ends only the task that meets it."""
        task, self.now = slot.task, slot.used
        began, clock = self.work.spent, time.perf_counter()
        try:
            self.work.add(tuning.TURN_WORK)
            slot.wait = next(slot.search)
        except StopIteration:
            self.slots.remove(slot)
        except LimitError as error:
            self.slots.remove(slot)
            self.on_limit(task, error)
        finally:
            spent = self.work.spent - began
            task.spent += spent
            if task.share < math.inf:
                self.spent += spent
            slot.used += spent / (task.share * slot.weight)
            tally = task.gate.tallies.by_method[task.method]
            tally.work += spent
            tally.seconds += time.perf_counter() - clock
