import os
import signal
import subprocess
import sys
from contextlib import suppress
from functools import partial

import pytest

from tests.processes import descendants, ended, psutil, until
from tngasp.workers.process import Died, Worker
from tngasp.workers.threads import TimeUp


class Job:
    """Python source as a job, since another process cannot import this file's functions."""

    def __init__(self, source):
        self.source = f"lambda report, os=__import__('os'), time=__import__('time'): {source}"

    def __call__(self, report):
        return eval(self.source)(report)

    def __reduce__(self):
        return eval, (self.source,)


@pytest.fixture
def worker():
    with Worker() as worker:
        yield worker


def test_a_process_is_reused_and_then_replaced(monkeypatch):
    monkeypatch.setattr("tngasp.workers.process.JOBS_PER_PROCESS", 2)
    with Worker() as worker:
        first, second, third = (worker.run(Job("os.getpid()"), 60) for _ in range(3))
    assert os.getpid() != first == second != third
    for process in (first, third):
        with pytest.raises(ProcessLookupError):
            os.kill(process, 0)


@pytest.mark.parametrize(
    ("source", "error", "message"),
    [
        ("os._exit(7)", Died, "ended with status 7"),
        (f"os.kill(os.getpid(), {signal.SIGKILL:d})", Died, "on signal 9.*out of memory"),
        ("bytearray(2**60)", MemoryError, None),
        ("int('x')", ValueError, "invalid literal"),
    ],
)
def test_a_failure_costs_only_its_job(worker, source, error, message):
    with pytest.raises(error, match=message):
        worker.run(Job(source), 60)
    assert worker.run(Job("2"), 60) == 2


def test_a_job_ends_at_the_time_limit_or_when_a_callback_fails(worker):
    with pytest.raises(TimeUp):
        worker.run(Job("time.sleep(600)"), 0.1)
    with pytest.raises(ValueError):
        worker.run(Job("time.sleep(600)"), 600, on_pulse=partial(int, "x"))
    assert worker.run(Job("2"), 60) == 2


def test_a_report_sent_before_a_kill_arrives_though_the_caller_was_busy(worker, tmp_path):
    sent, reports = tmp_path / "sent", []

    def busy():
        until(sent.exists)
        raise TimeUp

    job = Job(f"([report(n) for n in range(3000)], os.mkdir({str(sent)!r}), sum(range(10**15)))")
    with pytest.raises(TimeUp):
        worker.run(job, 600, reports.append, busy)
    assert reports == list(range(3000))


def test_what_python_prints_as_it_starts_is_no_reply(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text("print('welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    with Worker() as worker:
        assert worker.run(Job("2"), 60) == 2


def test_a_process_that_cannot_start_says_so(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    with Worker() as worker, pytest.raises(Died, match="could not start"):
        worker.run(Job("2"), 60)


def test_printing_does_not_disturb_the_reply(worker):
    assert worker.run(Job("os.write(1, b'noise')"), 60) == 5


def test_a_job_that_never_yields_ends_with_its_parent():
    job = Job("(report(os.getpid()), sum(range(10**15)))").source
    program = f"""
from tngasp.workers.process import Worker
class Job:
    __call__ = staticmethod({job})
    def __reduce__(self): return eval, ({job!r},)
Worker().run(Job(), 600, lambda process: print(process, flush=True))
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        try:
            parent.stdout.readline()
            orphans = descendants(parent)
        finally:
            parent.kill()
    try:
        assert orphans
        until(lambda: all(map(ended, orphans)))
    finally:
        for orphan in orphans:
            with suppress(psutil.NoSuchProcess):
                orphan.kill()


def test_a_block_shares_its_worker_and_leaves_no_process():
    before = descendants()
    with Worker("colorsys") as outer:
        with Worker.at_hand() as inner:
            assert inner is outer and inner.run(Job("'colorsys' in os.sys.modules"), 60)
        assert descendants() != before
    assert descendants() == before
    with Worker.at_hand() as other:
        assert other is not outer
