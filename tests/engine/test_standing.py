"""Bounds that cross are a fault, and never a proof."""

import pytest

import tngasp
from tngasp.engine.method import Method
from tngasp.engine.question import Question
from tngasp.errors import FaultError
from tngasp.grounding.problem import Problem
from tngasp.methods.best_response import BEST_RESPONSE
from tngasp.model.concepts import Concept, Goal
from tngasp.portfolio.portfolio import Portfolio, Setup


def claiming(merit):
    def search(task):
        task.tighten(merit)
        yield None

    return Method("liar", search, lambda question: True)


def answer(*methods):
    problem = Problem(tngasp.generate("figure-1"))
    portfolio = Portfolio(Setup(problem.work, methods=methods))
    standing = portfolio.ask(Question(problem, Concept.NASH, Goal.WORST))
    portfolio.run()
    return portfolio.answer(standing)


@pytest.mark.parametrize("order", [1, -1])
def test_a_bound_that_crosses_a_play_stops_the_run(order):
    with pytest.raises(FaultError, match=r"best-response found a welfare of 50, but liar proved a bound of 49"):
        answer(*[BEST_RESPONSE, claiming(49)][::order])


def test_a_bound_that_meets_a_play_is_a_proof_and_one_beyond_it_is_not():
    assert answer(BEST_RESPONSE, claiming(50)).proved
    found = answer(BEST_RESPONSE, claiming(51))
    assert (found.proved, found.bounds) == (False, tngasp.Bounds(50, 51))
