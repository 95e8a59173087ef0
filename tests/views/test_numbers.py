import math
import random
from fractions import Fraction

import pytest

from tngasp import Bounds
from tngasp.views.numbers import bounds_text, cost_text, price_bounds_text, rounded_price


@pytest.mark.parametrize("text", ["0", "46", "3.5", "0.01", "7/3", "1/1024", "0.001953125", f"{10**30}.25"])
def test_a_cost_is_a_short_exact_decimal_or_a_fraction(text):
    assert cost_text(Fraction(text)) == text


def test_bounds_on_a_cost_are_exact():
    assert bounds_text(Bounds(Fraction(7, 3), Fraction(5, 2))) == "7/3 to 2.5"
    assert [bounds_text(Bounds(*ends)) for ends in ((0, None), (None, 0), ())] == ["at least 0", "at most 0", "unknown"]


@pytest.mark.parametrize(
    ("lower", "upper", "text"),
    [
        (Fraction("1.379"), Fraction("1.611"), "1.37 to 1.62"),
        (1, Fraction("1.00042"), "1.0000 to 1.0005"),
        (Fraction(4, 3), Fraction(4, 3), "4/3"),
        (Fraction(4, 3), None, "at least 1.33"),
        (1, math.inf, "at least 1.00"),
        (math.inf, math.inf, "infinite"),
    ],
)
def test_bounds_on_a_price(lower, upper, text):
    assert price_bounds_text(Bounds(lower, upper)) == text


def test_an_interval_holds_its_bounds_and_never_looks_exact():
    dice = random.Random(0)
    for _ in range(500):
        lower = 1 + Fraction(dice.randrange(10**4), dice.choice([1, 100, 7919]))
        upper = lower + Fraction(dice.randint(1, 99), 10 ** dice.randrange(20))
        low, high = map(Fraction, price_bounds_text(Bounds(lower, upper)).split(" to "))
        assert lower - Fraction(1, 100) < low <= lower < upper <= high < upper + Fraction(1, 100)


def test_a_price_too_large_for_a_float_is_still_rounded():
    assert rounded_price(10**400 + Fraction(2, 3)) == f"{10**400}.667"
