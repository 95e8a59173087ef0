import math
from fractions import Fraction
from random import Random

import numpy as np
import pytest

import tngasp
from tngasp import Edge, Game, LimitError, Trip
from tngasp.model.cost import exact


def bridge(weight):
    roads = [Edge("s", "t", None, weight=weight, name="bridge"), Edge("s", "t", None, weight=4, name="ring")]
    return Game(None, roads, [Trip("s", "t", count=3)], on_arrival="leave")


@pytest.mark.parametrize(
    ("weight", "optimum"),
    [
        (lambda x: 0.1 * x, "9/10"),
        (lambda x: np.float64(0.1) * x, "9/10"),
        ([0.1 * x for x in (1, 2, 3)], "9/10"),
        (lambda x: 0.1 * x / 7, "9/70"),
        (lambda x: 1 + 0.15 * (x / 10) ** 4, "3.003645"),
        (lambda x: 0.1 * x / 3600, "1/4000"),
        (lambda x: 1 + 0.15 * (x / 7) ** 4, "144789/48020"),
        (lambda x: max(0, 0.1 * x - 0.3), "0"),
    ],
)
def test_a_computed_float_is_the_number_that_was_meant(weight, optimum):
    assert tngasp.optimum(bridge(weight)).outcome.welfare == Fraction(optimum)


def test_sums_and_products_of_short_decimals_are_exact():
    random = Random(0)
    for _ in range(2000):
        a, b = (Fraction(random.randrange(1, 1000), 10 ** random.randrange(4)) for _ in "ab")
        load = random.randrange(1, 50)
        assert exact(float(a) * load**2 + float(b) * load) == a * load**2 + b * load


@pytest.mark.parametrize(
    "text", ["0.1", "1e-17", "0.333333333", "123456.789012", "9.5367431640625e-07", "1.41421356237"]
)
def test_a_typed_float_is_what_it_prints_as(text):
    assert exact(float(text)) == Fraction(text)


def test_other_floats_are_hardly_ever_altered():
    random = Random(0)
    floats = [random.uniform(1, 2) * 10.0**power for power in range(-20, 8) for _ in range(200)]
    assert sum(exact(value) != Fraction(repr(value)) for value in floats) < len(floats) / 200
    assert exact(math.exp(-40)) > 0


def test_a_decimal_in_a_file_is_exactly_what_is_written():
    text = '{"edges": [{"from": "s", "to": "t", "weight": 0.30000000000000004}], "players": [["s", "t"]]}'
    assert tngasp.loads(text).edges[0].weight(1) == Fraction("0.30000000000000004")


def test_a_computed_float_beside_a_formula_is_saved_as_it_was_read():
    edge = {"from": "s", "to": "t", "weight": 0.1 * 3, "duration": "n"}
    game = Game.from_json({"parameters": {"n": 2}, "edges": [edge], "players": [["s", "t"]]})
    assert tngasp.loads(tngasp.dumps(game)).edges[0].weight(1) == Fraction(3, 10)


def test_a_computed_threshold():
    assert tngasp.optimum(bridge("0.1x"), at_most=0.3 * 3).holds
    assert tngasp.optimum(bridge("0.1x"), at_most=1e-05).holds is False


def test_a_float_that_is_no_short_number_asks_for_rounding():
    with pytest.raises(LimitError, match="Round such numbers, or give them as fractions"):
        tngasp.optimum(bridge(math.sqrt))
