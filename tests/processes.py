"""Watching the processes that a test has started."""

import time

import pytest

psutil = pytest.importorskip("psutil")


def until(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    pytest.fail("it never happened")


def descendants(process=None, least=1):
    """The processes under `process`, or under this one, once there are enough of them."""
    found = psutil.Process(process and process.pid).children(recursive=True)
    return found if len(found) >= least else []


def solver(process=None):
    """The process that does the jobs of `process`, or of this one, once it has started."""
    return until(lambda: [each for each in descendants(process) if "serve(" in " ".join(each.cmdline())])[0]


def ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
