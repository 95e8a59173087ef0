"""Turns go by counted work and shares, and a limit ends only the task that meets it."""

from collections import Counter

import pytest

import tngasp
from tngasp import tuning
from tngasp.engine.method import Method
from tngasp.engine.question import Question
from tngasp.grounding.problem import Problem
from tngasp.limits import SearchLimitError
from tngasp.methods.loop import LOOP
from tngasp.portfolio.portfolio import Portfolio, Setup


def run(*methods):
    problem = Problem(tngasp.generate("figure-1"))
    portfolio = Portfolio(Setup(problem.work, methods=methods))
    standing = portfolio.ask(Question(problem))
    portfolio.run()
    return portfolio.answer(standing)


def idler(name, turns, share=1.0, slices=1, delay=0):
    def search(task):
        task.share = share
        yield task.after(delay)
        while True:
            task.network.work.add(slices * tuning.SLICE)
            turns.append(name)
            yield None

    return Method(name, search, lambda question: True, open_ended=True)


def failing(task):
    yield None
    raise SearchLimitError("it is too large")


FAILING = Method("failing", failing, lambda question: True)


def test_work_is_shared_out_by_shares_whatever_the_size_of_a_turn():
    turns = []
    assert not run(idler("a", turns), idler("b", turns, share=3.0), idler("c", turns, slices=4)).proved
    counts = Counter(turns)
    assert counts["b"] == pytest.approx(3 * counts["a"], abs=3)
    assert counts["c"] == pytest.approx(counts["a"] / 4, abs=1)


def test_waiting_earns_no_credit():
    turns = []
    run(idler("a", turns), idler("b", turns, delay=30 * tuning.SLICE))
    assert turns.index("b") == 30
    assert Counter(turns[30:50])["b"] == pytest.approx(10, abs=1)


def test_a_limit_ends_only_the_task_that_meets_it():
    assert run(FAILING, LOOP).bounds == tngasp.Bounds(46, 46)


def test_the_limit_is_raised_once_no_proof_can_come():
    with pytest.raises(SearchLimitError, match="too large"):
        run(FAILING, idler("a", []))
