"""tngasp shares a process with its caller's threads and its caller's HiGHS.

A crash would end pytest, and HiGHS keeps its threads for good, so those cases get a process each.
"""

import subprocess
import sys

import highspy
import pytest

import tngasp

POOL = """
import sys, tngasp
from concurrent.futures import ThreadPoolExecutor

games = [tngasp.generate("figure-1"), tngasp.generate("figure-2")] * 2
games += [tngasp.generate("grid", seed=seed, side=4, players=4) for seed in range(4)]
games += [tngasp.generate("layered", seed=seed, players=8) for seed in range(2)]

def welfares(game):
    result = tngasp.solve(game)
    assert result.proved
    return result.optimum.welfare, result.best_nash.welfare, result.worst_nash.welfare

sys.setswitchinterval(1e-4)
with ThreadPoolExecutor(4) as pool:  # first, so that the threads also race to import the engine
    together = list(pool.map(welfares, games))
assert together[:4] == [(46, 46, 50), (39, 39, 49)] * 2
assert together == list(map(welfares, games))
"""

HIGHS = """
import sys, highspy, tngasp
from tngasp.lagrangian.linear_program import LinearProgram

def caller():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 3)
    x, y = highs.addVariable(0, 4), highs.addVariable(0, 4)
    highs.addConstr(x + 2 * y <= 6)
    highs.maximize(x + y)
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal and highs.getObjectiveValue() == 5

def ours():
    solved, solve = [], LinearProgram.solve
    LinearProgram.solve = lambda self: solved.append(solve(self)) or solved[-1]
    result = tngasp.optimum(tngasp.generate("layered", players=40, width=4, depth=5), without="branch-and-bound")
    LinearProgram.solve = solve
    assert solved and solved[0] and result.proved and not result.notes, (solved, result.notes)

for name in sys.argv[1:]:
    globals()[name]()
"""


def run(script, *arguments):
    done = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_solves_in_a_thread_pool_give_the_answers_that_they_give_alone():
    run(POOL)


@pytest.mark.parametrize("order", ["caller ours caller", "ours caller ours"])
def test_a_caller_may_use_highs_with_another_number_of_threads(order):
    run(HIGHS, *order.split())


def test_a_failure_of_highs_gives_a_note_and_the_same_optimum(monkeypatch):
    game = tngasp.generate("layered", players=12)
    sound = tngasp.optimum(game, without="branch-and-bound")
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    failed = tngasp.optimum(game, without="branch-and-bound")
    assert failed.proved and failed.outcome.welfare == sound.outcome.welfare
    assert not sound.notes and [note.split(" (")[0] for note in failed.notes] == ["HiGHS gave no answer"]
