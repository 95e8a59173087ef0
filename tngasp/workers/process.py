"""Jobs in another process, so that a time limit or Ctrl-C can end one anywhere, and a crash costs only it.

The process is a fresh interpreter on every system. `multiprocessing` would run the caller's script again, and refuses
to start a process from a worker of a pool.
"""

import gc
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from contextvars import ContextVar
from importlib import import_module
from typing import Any, Self, TypeVar

from tngasp.errors import TngaspError, quoted
from tngasp.workers.channel import Channel
from tngasp.workers.threads import PULSE, Background, TimeUp

T = TypeVar("T")
Report = Callable[[Any], None]
Job = Callable[[Report], T]
"""Does some work, reports on the way, and returns the result. It must be possible to pickle it."""

JOBS_PER_PROCESS = 400  # clingo never frees a symbol

_DEAF = "import os, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN)"  # Ctrl-C is the parent's to handle
_SERVE = f"{_DEAF}; sys.path[:] = sys.argv[2:]; from {__name__} import serve; serve(sys.argv[1].split())"
# Its input ends when the parent does, however that ends. A thread could not interrupt compiled code.
_GUARD = f"{_DEAF}; os.read(0, 1); os.kill(int(sys.argv[1]), 9)"
_READY = b"tngasp is ready\n"  # what comes before this was printed by Python's own start-up

# What the caller's Python was told to ignore or to leave alone, the other process must too.
_FLAGS = {"ignore_environment": "-E", "no_user_site": "-s", "no_site": "-S", "dont_write_bytecode": "-B"}

_entered: "ContextVar[Worker | None]" = ContextVar("worker", default=None)


class Died(TngaspError):
    """A job's process ended without an answer."""


class Worker:
    """Runs one job at a time in another process, which is replaced after a job that does not finish.

    `with` starts the process, which imports `modules` at once. It serves every query in the block, and ends with it.
    """

    def __init__(self, *modules: str) -> None:
        self._modules = modules
        self._processes: list[subprocess.Popen[bytes]] = []  # the one that works, and its guard
        self._jobs = 0

    @classmethod
    def at_hand(cls) -> "AbstractContextManager[Worker]":
        """The worker of the enclosing block, or else a new one."""
        return nullcontext(worker) if (worker := _entered.get()) else cls()

    def __enter__(self) -> Self:
        with suppress(Died):  # the first job tries again, and tells
            self._start()
        self._token = _entered.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _entered.reset(self._token)
        self.close()

    def run(
        self,
        job: Job[T],
        seconds: float,
        on_report: Report = lambda report: None,
        on_pulse: Callable[[], None] = lambda: None,
    ) -> T:
        """The job's result, its error, TimeUp or Died.

        `on_report` gets every report, even one sent just before the end, in another thread. `on_pulse` is called in
        this thread, after reports and at every pulse. An error from it ends the job.
        """
        deadline, news = time.monotonic() + seconds, threading.Event()
        if not self._processes or self._jobs >= JOBS_PER_PROCESS or self._processes[0].poll() is not None:
            self._start()
        process, self._jobs = self._processes[0], self._jobs + 1
        exchange = Background(lambda: self._exchange(process, job, on_report, news.set), news.set)
        try:
            while not exchange.ended:
                if (left := deadline - time.monotonic()) <= 0:
                    raise TimeUp
                news.wait(min(PULSE, left))
                news.clear()
                on_pulse()
            return exchange.result()
        except BaseException:
            process.kill()
            exchange.join(1)
            self.close()
            raise

    def close(self) -> None:
        """End the process. A later job starts another."""
        processes, self._processes, self._jobs = self._processes, [], 0
        for process in processes:
            process.kill()
        for process in processes:
            with suppress(OSError), process:  # this closes its pipes, and waits for it
                pass

    def _start(self) -> None:
        self.close()
        # The package may have been found in a working directory that has since been left.
        path = [*map(str, sys.path), os.path.normpath(os.path.join(__file__, "..", "..", ".."))]
        try:
            self._launch("-c", _SERVE, " ".join(self._modules), *path)
            self._launch("-S", "-c", _GUARD, str(self._processes[0].pid))
        except OSError as error:
            self.close()
            raise Died(f"the solver's process could not start: {error.strerror or error}") from None

    def _launch(self, *arguments: str) -> None:
        flags = [flag for name, flag in _FLAGS.items() if getattr(sys.flags, name)]
        command = [sys.executable, "-P", *flags, *arguments]
        streams: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        self._processes.append(subprocess.Popen(command, env=_environment(), **streams))

    def _exchange(
        self, process: "subprocess.Popen[bytes]", job: Job[T], on_report: Report, wake: Callable[[], None]
    ) -> T:
        assert process.stdin and process.stdout
        channel = Channel(process.stdout, process.stdin)
        try:
            channel.send(job)
            if self._jobs == 1:
                any(line.endswith(_READY) for line in process.stdout)
            while (reply := channel.receive())[0] == "report":
                on_report(reply[1])
                wake()
        except (EOFError, OSError, pickle.UnpicklingError):
            status = process.wait()
            how = f"on signal {-status}" if status < 0 else f"with status {status}"
            # Native code that cannot allocate exits, aborts or faults, and the system kills what takes too much.
            raise Died(f"the solver's process ended {how}: it was killed, crashed or ran out of memory") from None
        if reply[0] == "error":
            raise reply[1]
        result: T = reply[1]
        return result


def _environment() -> dict[str, str]:
    """The caller's variables, less a PYTHONHOME that it has set for some other Python."""
    variables = dict(os.environ)
    home = variables.get("PYTHONHOME", "").partition(os.pathsep)[0]
    if os.path.realpath(home) != os.path.realpath(sys.base_prefix):
        variables.pop("PYTHONHOME", None)
    return variables


def serve(modules: list[str]) -> None:
    """The life of a worker's process."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a job prints must stay out of the replies
    replies.write(_READY)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would reserve memory for each core, and use none
    gc.set_threshold(100_000)  # start-up makes many objects and no garbage
    for module in modules:
        with suppress(Exception):  # a job that needs it will meet the same error, and tell
            import_module(module)
    while requests.peek(1):
        _answer(Channel(requests, replies))


def _answer(channel: Channel) -> None:
    try:
        job = channel.receive()
        channel.send(("result", job(lambda report: channel.send(("report", report)))))
    except Exception as error:
        channel.send(("error", _explained(error)))


def _explained(error: Exception) -> Exception:
    """An error as the parent should see it."""
    if isinstance(error, TngaspError | MemoryError):
        return error
    if isinstance(error, ImportError | OSError | RuntimeError | SystemError) and sys.platform != "win32":
        import resource

        # These are how a library says that it had no room to load, or to start a thread.
        limits = {resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)}
        if limits != {resource.RLIM_INFINITY}:
            cause = f"{type(error).__name__}: {quoted(str(error).strip())}"
            return Died(f"the solver failed, perhaps at the memory limit of the process ({cause})")
    import traceback

    error.add_note(traceback.format_exc())
    return error
