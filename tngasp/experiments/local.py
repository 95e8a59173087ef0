"""Running a sweep's tasks in processes on this machine."""

import os
import threading
from collections.abc import Generator, Iterator
from functools import partial
from queue import SimpleQueue

from tngasp.experiments.measure import Task, measure
from tngasp.experiments.rows import Row
from tngasp.workers.process import Worker
from tngasp.workers.threads import Background, next_of


def cores() -> int:
    """How many processors this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(tasks: Iterator[Task], jobs: int) -> Generator[Row, None, None]:
    """Each task's row, as soon as it is ready. Closing the generator ends every process."""
    stopping = threading.Event()
    workers = [Worker() for _ in range(jobs)]
    busy: dict[Worker, Background[Row]] = {}
    finished: SimpleQueue[Worker] = SimpleQueue()

    def start(worker: Worker, task: Task) -> None:
        work = partial(measure, task, worker, lambda: not stopping.is_set())
        busy[worker] = Background(work, partial(finished.put, worker))

    try:
        for worker, task in zip(workers, tasks):
            start(worker, task)
        while busy:
            worker = next_of(finished)
            yield busy.pop(worker).result()
            if following := next(tasks, None):
                start(worker, following)
    finally:
        stopping.set()
        for thread in busy.values():
            thread.join()
        for worker in workers:
            worker.close()
