import math
import os
import pickle
import subprocess
import sys
import time
from fractions import Fraction
from types import SimpleNamespace

import pytest

import tngasp
from tests.processes import descendants, solver
from tngasp.generators import generate
from tngasp.queries.running import checked_gap, run
from tngasp.workers import process

HARD = generate("grid", side=7, players=25)


def once_found(act):
    """A progress callback that acts when the search has reported a play and both of its bounds."""
    waiting = [act]

    def progress(result, candidates):
        if waiting and result.optimum and result.bounds.optimum.lower:
            waiting.pop()()

    return progress


def assert_partial(result, note):
    assert result.status == "unknown" and note in result.notes[-1]
    assert result.bounds.optimum.lower <= result.bounds.optimum.upper == result.optimum.welfare
    assert tngasp.solve(generate("figure-1"), time_limit=600).optimum.welfare == 46


def test_the_time_limit_keeps_what_was_found(monkeypatch):
    clock, before = [time.monotonic()], descendants()
    monkeypatch.setattr(process, "time", SimpleNamespace(monotonic=lambda: clock[-1]))
    result = tngasp.solve(HARD, time_limit=600, progress=once_found(lambda: clock.append(clock[0] + 601)))
    assert descendants() == before
    assert_partial(result, "time limit")


def test_the_death_of_the_solver_keeps_what_was_found():
    result = tngasp.solve(HARD, time_limit=600, progress=once_found(lambda: solver().kill()))
    assert_partial(result, "ended on signal 9")


@pytest.mark.parametrize("time_limit", [None, 600])
def test_an_interrupt_carries_what_was_found(time_limit):
    def interrupt():
        raise KeyboardInterrupt

    before = descendants()
    with pytest.raises(tngasp.Interrupted) as interruption:
        tngasp.solve(HARD, time_limit=time_limit, progress=once_found(interrupt))
    assert descendants() == before
    assert_partial(interruption.value.result, "Interrupted")


def test_an_interrupt_under_a_model_carries_true_bounds():
    def interrupt(result, _):
        if result.optimum:
            raise KeyboardInterrupt

    game = generate("layered", width=3, depth=4, players=5)
    with pytest.raises(tngasp.Interrupted) as interruption:
        tngasp.solve(game, model="% The built-in game", progress=interrupt)
    found, truth = interruption.value.result, tngasp.solve(game)
    assert not found.proved and found.bounds.optimum.lower <= truth.optimum.welfare <= found.optimum.welfare
    assert truth.worst_nash.welfare <= (found.bounds.worst_nash.upper or truth.worst_nash.welfare)


def test_the_ground_size_stops_a_search_and_keeps_its_bounds(monkeypatch):
    monkeypatch.setattr("tngasp.limits.GROUND_RULES", 10)
    result = tngasp.solve(generate("figure-1"), plain=True)
    assert result.notes == ("The search stopped: the ground size is over the limit of 10 rules.",)
    assert not result.proved and result.bounds.optimum.lower <= 46


@pytest.mark.parametrize("seconds", [-1, float("nan")])
def test_a_bad_time_limit(seconds):
    with pytest.raises(tngasp.InputError, match="number of seconds"):
        tngasp.solve(HARD, time_limit=seconds)


class Mine(RuntimeError):
    def __init__(self, *, code):
        self.code = code


@pytest.mark.parametrize("time_limit", [None, 600])
@pytest.mark.parametrize("error", [Mine(code=1), ValueError(), MemoryError(), SystemExit(4), tngasp.LimitError("mine")])
def test_what_progress_raises_comes_out_as_it_is(error, time_limit):
    def progress(result, candidates):
        raise error

    before = descendants()
    with pytest.raises(type(error)) as raised:
        tngasp.solve(generate("figure-1"), time_limit=time_limit, progress=progress)
    assert raised.value is error and descendants() == before


@pytest.mark.parametrize("query", [tngasp.optimum, tngasp.solve])
def test_progress_may_fail_at_any_report_even_inside_clingo(query, monkeypatch):
    monkeypatch.setattr("tngasp.queries.session.REPORT_EVERY", -1)
    game, calls = generate("figure-1"), []
    query(game, plain=True, progress=lambda *_: calls.append(0))
    assert len(calls) > 1
    for failing in range(len(calls)):
        error, turns = Mine(code=failing), iter(range(failing, -1, -1))

        def progress(result, candidates, error=error, turns=turns):
            if not next(turns):
                raise error

        with pytest.raises(Mine) as raised:
            query(game, plain=True, progress=progress)
        assert raised.value is error


def test_every_public_error_can_be_pickled():
    kinds = [each for name in tngasp.__all__ if isinstance(each := getattr(tngasp, name), type)]
    errors = [kind("why") for kind in kinds if issubclass(kind, BaseException)]
    assert len(errors) >= 4
    for error in [*errors, tngasp.Interrupted(tngasp.solve(generate("figure-1")))]:
        error.add_note("noted")
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), copy.args, vars(copy)) == (type(error), error.args, vars(error))


UNGUARDED = """
import multiprocessing, os, sys, tngasp
from concurrent.futures import ThreadPoolExecutor
print("once", flush=True)
os.chdir(os.sep)

def ask(_):
    return tngasp.optimum(tngasp.generate("figure-1"), time_limit=600).outcome.welfare

print(ask(0), *ThreadPoolExecutor(2).map(ask, [1, 2]))
if sys.platform == "linux":
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map(ask, [3]) == [46]
"""


@pytest.mark.parametrize("way", ["script", "-c", "-"])
def test_a_time_limit_works_from_any_program_thread_or_pool(way, tmp_path):
    (script := tmp_path / "script.py").write_text(UNGUARDED)
    arguments = {"script": [script], "-c": ["-c", UNGUARDED], "-": ["-"]}[way]
    assert subprocess.check_output([sys.executable, *arguments], input=UNGUARDED, text=True) == "once\n46 46 46\n"


@pytest.mark.parametrize("call", ["solve(game, rules='-',", "check(game, '-',", "verify(game, '-',"])
def test_the_time_limit_covers_an_input_that_never_comes(call):
    script = f"import tngasp; game = tngasp.generate('figure-1'); print(*tngasp.{call} time_limit=0.1).notes)"
    reading, writing = os.pipe()
    with open(reading) as silent, open(writing, "w"):
        done = subprocess.run([sys.executable, "-c", script], stdin=silent, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stdout, done.stderr) == (0, "The time limit came before a proof.\n", "")


@pytest.mark.parametrize("gap", [0.25, "0.25", "25%", " 25 % ", "1/4", Fraction(1, 4)])
def test_the_engine_gets_the_gap_as_a_fraction(gap):
    seen = []
    run(lambda session: seen.append(session.settings.gap), tngasp.SolveResult(), HARD, {"gap": gap})
    assert seen == [Fraction(1, 4)] and type(seen[0]) is Fraction


def test_a_gap_means_the_decimal_that_was_written():
    assert [checked_gap(gap) for gap in (None, 0, 0.1, 1e-6)] == [None, 0, Fraction(1, 10), Fraction(1, 10**6)]


@pytest.mark.parametrize("gap", [-0.1, "-5%", "", "%", "2%5", "small", math.nan, math.inf, True])
def test_a_bad_gap(gap):
    with pytest.raises(tngasp.InputError, match=r"the gap is .* such as 0\.25 or 25%"):
        tngasp.solve(HARD, gap=gap)


@pytest.mark.parametrize(
    "call",
    [("nash",), ("nash", "all"), ("optimum", 5), ("price", "anarchy", 2), ("lowval", 1), ("check", []), ("facts",)],
)
def test_a_gap_is_refused_where_it_has_no_meaning(call):
    with pytest.raises(tngasp.InputError, match="a gap has no meaning for"):
        getattr(tngasp, call[0])(HARD, *call[1:], gap=0.25)


def test_a_bounded_result_gets_no_note_of_a_limit():
    def question(session):
        session.so_far = lambda: tngasp.SolveResult(status="bounded")
        session.publish()
        raise process.TimeUp

    result = run(question, tngasp.SolveResult(), HARD, {})
    assert (result.status, result.proved, result.notes) == ("bounded", False, ())


def test_the_bounds_on_the_prices_hold_at_every_report():
    seen = []
    result = tngasp.solve(generate("figure-2"), progress=lambda so_far, _: seen.append(so_far.bounds))
    assert result.bounds.price_of_anarchy == tngasp.Bounds(Fraction(49, 39), Fraction(49, 39))
    assert result.bounds.price_of_stability == tngasp.Bounds(1, 1)
    for name, price in (("price_of_anarchy", Fraction(49, 39)), ("price_of_stability", 1)):
        assert all((each.lower or 0) <= price <= (each.upper or price) for each in (getattr(b, name) for b in seen))
