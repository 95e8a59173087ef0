"""Ctrl-C ends a query in the caller's process, even if it comes where Python cannot raise it."""

import subprocess
import sys

import pytest

SCRIPT = """
import signal, clingo, tngasp

def interrupt(*_):
    signal.raise_signal(signal.SIGINT)

def in_a_callback():
    clingo.Control(logger=interrupt).add("base", [], "#include <nothing>. #const a=1. #const a=2.")

def in_a_finalizer():
    type("Doomed", (), {{"__del__": interrupt}})()

def once(*_, calls=[]):
    if not calls:
        calls.append(1)
        try:
            {where}()
        except RuntimeError:
            pass

try:
    tngasp.solve(tngasp.generate("layered", players=30), work_limit=20, progress=once)
except tngasp.Interrupted as interruption:
    print(interruption.result.status, signal.getsignal(signal.SIGINT) is signal.default_int_handler)
"""


@pytest.mark.parametrize("where", ["in_a_callback", "in_a_finalizer"])
def test_ctrl_c_is_neither_fatal_nor_lost(where):
    run = subprocess.run(
        [sys.executable, "-c", SCRIPT.format(where=where)], capture_output=True, text=True, timeout=120
    )
    assert (run.returncode, run.stdout) == (0, "unknown True\n"), run.stderr
