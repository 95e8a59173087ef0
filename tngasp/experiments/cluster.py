"""Running a sweep's tasks on Dask distributed. The workers need tngasp, and no shared file system."""

import logging
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from tngasp.errors import InputError, TngaspError, missing_extra, quoted
from tngasp.experiments.measure import Task, measure
from tngasp.experiments.rows import Row
from tngasp.workers.process import Worker

CONNECT_SECONDS = 10
_QUEUED_PER_THREAD = 2


@contextmanager
def connect(address: str) -> Iterator[Any]:
    """A client of the scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise missing_extra("Dask distributed", "cluster") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler is empty. Give an address such as tcp://127.0.0.1:8786.")
    # Dask logs a lost connection with tracebacks, and the error raised here says the same in one line.
    levels = {logger: logger.level for logger in map(logging.getLogger, ("distributed", "distributed.client"))}
    for logger in levels:
        logger.setLevel(logging.CRITICAL + 1)
    try:
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except Exception as error:
            raise InputError(
                f"cannot reach a Dask scheduler at {quoted(address)}: {str(error).rstrip('.')}. "
                "Start one with `dask scheduler`, and give the address that it prints."
            ) from None
        try:
            yield client
        finally:
            with suppress(Exception):
                client.close(timeout=CONNECT_SECONDS)
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def run(tasks: Iterator[Task], client: Any, tell: Callable[[str], None]) -> Generator[Row, None, None]:
    """Each task's row, as soon as it is ready. Dask gives a dead worker's tasks to the others."""
    from distributed import KilledWorker, wait

    running: dict[Any, Task] = {}
    threads, asked = None, 0.0
    try:
        while True:
            if threads is None or time.monotonic() - asked > 2:
                before, threads, asked = threads, sum(client.nthreads().values()), time.monotonic()
                if not threads and before != 0:
                    tell("The scheduler has no workers. Waiting for one to join.")
            for task in islice(tasks, max(0, _QUEUED_PER_THREAD * max(threads, 1) - len(running))):
                running[client.submit(_work, task, pure=False)] = task
            if not running:
                return
            with suppress(TimeoutError), client.as_current():
                wait(list(running), timeout=2, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                task = running.pop(future)
                try:
                    row = future.result()
                except KilledWorker:
                    row = task.row({"status": "error", "note": "every worker that took this game died"})
                yield row
    except Exception as error:
        # This is no fault of a game, so no row records it.
        cause = "the connection was lost" if client.status != "running" else f"{type(error).__name__}: {error}"
        raise TngaspError(
            f"the Dask cluster failed: {cause[:300]}\n"
            "Check that the scheduler runs and that it and every worker have this release of tngasp. "
            "The same command then resumes the sweep."
        ) from None


def _work(task: Task) -> Row:
    """On a worker. Each game gets a new process, so nothing is left there when the sweep ends or is killed."""
    from distributed import get_worker

    worker = get_worker()
    key = worker.get_current_task()

    def wanted() -> bool:
        # Dask cannot stop a running task. It marks one that no client waits for as cancelled.
        return getattr(worker.state.tasks.get(key), "state", "cancelled") != "cancelled"

    with Worker() as child:
        row = measure(task, child, wanted)
    if not wanted():
        raise TngaspError("the game was given up")
    return row
