"""Running a sweep's tasks in processes on this machine."""

import os
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from queue import SimpleQueue

from tngasp.experiments.measure import Task, measure
from tngasp.experiments.rows import Row
from tngasp.workers.process import Worker


def cores() -> int:
    """How many processors this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run(tasks: Iterator[Task], jobs: int) -> Generator[Row, None, None]:
    """Each task's row, as soon as it is ready. Closing the generator ends every process."""
    stopping = threading.Event()
    idle: SimpleQueue[Worker] = SimpleQueue()
    for _ in range(jobs):
        idle.put(Worker())

    def work(task: Task) -> Row:
        worker = idle.get()
        try:
            return measure(task, worker, lambda: not stopping.is_set())
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(jobs)
    try:
        running: set[Future[Row]] = set()
        while running := running | {threads.submit(work, task) for task in islice(tasks, jobs - len(running))}:
            done, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in done)
    finally:
        stopping.set()
        threads.shutdown(cancel_futures=True)
        while not idle.empty():
            idle.get().close()
