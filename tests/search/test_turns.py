import itertools

import pytest

import tngasp
from tngasp.limits import SearchLimitError
from tngasp.search.turns import take_turns


def limited():
    yield None
    raise SearchLimitError("too large")


def test_an_aid_does_not_outlive_the_searches():
    with pytest.raises(SearchLimitError, match="too large"):
        list(itertools.islice(take_turns([limited()], lambda: False, [itertools.repeat(None)]), 10**6))


def test_a_limit_ends_only_the_search_that_meets_it():
    steps = []
    list(take_turns([limited(), (steps.append(k) for k in range(5))], lambda: len(steps) == 5))
    assert steps == [0, 1, 2, 3, 4]


def test_a_lowval_past_the_range_is_refused_and_no_false_bound_is_reported():
    game = tngasp.Game({"s": 1, "m": [1, 10**15], "t": 1}, [("s", "m"), ("m", "t")], [("s", "t", 2)], "leave")
    uppers = []
    with pytest.raises(tngasp.LimitError, match="too large"):
        tngasp.nash(game, "worst", progress=lambda result, _: uppers.append(result.bounds.upper))
    assert uppers
    assert all(upper is None or upper >= 2 * 10**15 for upper in uppers)


def test_the_best_equilibrium_gets_prices_when_the_optimum_needed_none():
    assert tngasp.nash(tngasp.generate("layered", players=100), "best", time_limit=60).proved
