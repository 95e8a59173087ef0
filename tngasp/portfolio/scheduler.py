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
class QueueEntry:
    """A task's place in the queue. `weight` is its question's share of the work."""

    task: Task
    search: Search
    weight: float
    open_ended: bool
    urgency: float = 1.0  # a factor on the weight, which changes with the bounds
    used: float = 0.0
    wait: Wait | None = None


class Scheduler:
    def __init__(self, work: WorkCounter, on_limit: Callable[[Task, LimitError], None]) -> None:
        self.work, self.on_limit = work, on_limit
        self.queue: list[QueueEntry] = []
        self.spent = 0  # in all turns, apart from those of a task that goes before all others
        self.now = 0.0  # what the last task to get a turn had used

    def add(self, entry: QueueEntry) -> None:
        entry.used = self.now
        self.queue.append(entry)

    def drop(self, unwanted: Callable[[QueueEntry], bool]) -> None:
        for entry in list(filter(unwanted, self.queue)):
            self.queue.remove(entry)
            entry.search.close()

    def next_entry(self) -> QueueEntry | None:
        """If only open-ended tasks are ready, one that waits for others to do their part goes on."""
        for entry in self.queue:
            if entry.wait and entry.wait.until():
                self._wake(entry)
        if all(entry.open_ended for entry in self._ready()):
            ranks = {entry: entry.wait.rank for entry in self.queue if entry.wait and entry.wait.rank is not None}
            proving = [entry for entry in ranks if not entry.open_ended]
            if proving or (ranks and not self._ready()):
                self._wake(min(proving or ranks, key=ranks.__getitem__))
        return min(self._ready(), key=lambda entry: entry.used, default=None)

    def _ready(self) -> list[QueueEntry]:
        return [entry for entry in self.queue if not entry.wait]

    def _wake(self, entry: QueueEntry) -> None:
        """Waiting earns no credit."""
        entry.wait, entry.used = None, max(entry.used, self.now)

    def give_turn(self, entry: QueueEntry) -> None:
        """A limit ends only the task that meets it."""
        task, self.now = entry.task, entry.used
        began, clock = self.work.spent, time.perf_counter()
        try:
            self.work.add(tuning.TURN_WORK)
            entry.wait = next(entry.search)
        except StopIteration:
            self.queue.remove(entry)
        except LimitError as error:
            self.queue.remove(entry)
            self.on_limit(task, error)
        finally:
            spent = self.work.spent - began
            task.spent += spent
            if task.share < math.inf:
                self.spent += spent
            entry.used += spent / (task.share * entry.weight * entry.urgency)
            tally = task.gate.tallies.by_method[task.method]
            tally.work += spent
            tally.seconds += time.perf_counter() - clock
