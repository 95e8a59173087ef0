"""The reports of a job in another process, read one at a time."""

import math
from queue import SimpleQueue
from typing import Any

from tngasp.errors import LimitError
from tngasp.workers.process import Died, Job, Worker
from tngasp.workers.threads import Background, next_of

_END = object()


class Stream:
    """The job starts at once. It has `failed` if its process died or ran out of memory."""

    def __init__(self, job: Job[None]) -> None:
        self.failed = self._ended = self._closing = False
        self._reports: SimpleQueue[Any] = SimpleQueue()
        self._thread = Background(lambda: self._follow(job), lambda: self._reports.put(_END))

    def next(self) -> Any:
        """Wait for the next report. After the last, or once the job has met a limit, this gives None."""
        if self._ended:
            return None
        if (report := next_of(self._reports)) is not _END:
            return report
        self._ended = True
        try:
            self._thread.result()
        except (MemoryError, Died):
            self.failed = True
        except LimitError:
            pass
        return None

    def close(self) -> None:
        self._closing = True
        self._thread.join()

    def _follow(self, job: Job[None]) -> None:
        worker = Worker()
        try:
            worker.run(job, math.inf, self._reports.put, self._stop_if_closing)
        finally:
            worker.close()

    def _stop_if_closing(self) -> None:
        if self._closing:
            raise InterruptedError
