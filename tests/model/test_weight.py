import random
from fractions import Fraction

import pytest

from tngasp.errors import InputError, LimitError
from tngasp.model.weight import Weight

SPELLINGS = {
    (3, 6, 9, 12): ["3x", "3*x", "3 X", " 3 * x ", "x*3", "3·x", "3×x", "3.0x", "+3x", "x + 2x", "3x^1"],
    (1, 4, 9, 16): ["x^2", "x**2", "x²", "X ^ 2", "x ** 2", "x*x", "x(x)", "x^(1+1)"],
    (4, 6, 8, 10): ["2(x+1)", "(x + 1)*2", "(4x+4)/2", "-2(-x-1)", range(4, 11, 2)],
    (4, 9, 16, 25): ["(x+1)^2", "(x+1)(x+1)", "(1+x)²"],
    (2, 5, 8, 11): ["3x - 1", "3x-1", "-1 + 3x", "3x − 1"],
    (2, 2, 2, 2): [2, 2.0, "2", "2.0", [2], "2x^0", "0x + 2"],
    (2, 2, 9, 9): [[2, 2, 9], (2, 2.0, "9")],
    (0, 0, 0, 0): [0, "0x", [0, 0.0]],
    (Fraction(1, 10),) * 4: [0.1, "0.1", "1/10", Fraction(1, 10)],
    (Fraction(2, 3), Fraction(4, 3), 2, Fraction(8, 3)): ["2x/3", "2*x / 3", ["2/3", "4/3", 2, "8/3"]],
    (1, 3, 6, 10): ["0.5x^2 + 0.5x", "0.5x²+0.5x", "x(x+1)/2", "(1/2)x(x+1)", ".5x^2 + 5e-1x"],
}


@pytest.mark.parametrize(("spec", "values"), [(spec, key) for key, specs in SPELLINGS.items() for spec in specs])
def test_spellings(spec, values):
    weight = Weight.parse(spec)
    weight.check(4)
    assert tuple(map(weight, range(1, 5))) == values
    assert tuple(map(weight.plus(5), range(1, 5))) == tuple(value + 5 for value in values)
    assert Weight.parse(weight.spec) == weight


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("x - 2", "is -1 at load 1. It must be at least 0."),
        (-3, "is -3 at load 1"),
        ([3, 4, 2], "the weight [3, 4, 2] decreases from 4 to 2 at load 3. Weights must be non-decreasing."),
        ("10 - x", "decreases from 9 to 8 at load 2"),
        ("[2, 2, 9]", "without the quotes"),
        ("2n", "n could be the load or the number of players"),
        ("1/2x", "not clear how much is below the line"),
        ("1/x", "cannot divide by the load"),
        ("x/(2-2)", "divides by zero"),
        ("max(1, x)", "A polynomial has no max"),
        ("1,5x", "A comma could mark decimals"),
        ("2(x+1", "never closed"),
        ("x^0.5", "An exponent must be"),
        ({1, 2}, "not a number"),
        ([], "the list of weights is empty"),
        (None, "not a number"),
        *((text, "cannot read the weight") for text in ("", "3y", "x2", "x¹2", "3 4", "1,000", "x^-1", "2^x", "x +")),
    ],
)
def test_wrong_weights(spec, message):
    with pytest.raises(InputError) as error:
        Weight.parse(spec).check(3)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("x^1000000", "the polynomial's degree is 1,000,000, over the limit of 16"),
        ("(x+1)^9 * x^8", "degree is 17"),
        ("((9^99)^99)^99", "over 300 digits"),
        ("(" * 1000, "the nesting of parentheses"),
        (1e-30, "the denominator of the weight"),
        (10**19, "the weight is .*, over the limit"),
        ([1, 10**100], "the weight is a number of over 60 digits"),
        (f"{10**19}x", "a coefficient of the weight is .*, over the limit"),
    ],
)
def test_limits_are_named(spec, message):
    with pytest.raises(LimitError, match=message):
        Weight.parse(spec)


@pytest.mark.parametrize(("spec", "unit"), [("x(x+1)/2", 1), ("x^2/4 + 1/6", 12), ([1, 0.5, "7/3"], 6), (0, 1)])
def test_a_weight_scaled_by_its_unit_is_whole(spec, unit):
    weight = Weight.parse(spec)
    assert weight.unit == unit
    for load in range(1, 30):
        assert type(weight.scaled(2 * unit)(load)) is int
        assert weight.scaled(2 * unit)(load) == 2 * unit * weight(load)


def test_large_values_are_exact():
    assert Weight.parse("1000000000000000000x^16 + 1")(10**6) == 10**114 + 1


@pytest.mark.parametrize(("spec", "peak"), [([1, 2, 1], 2), ("-x^2 + 1999998x", 999_999)])
def test_only_loads_that_can_occur_are_checked(spec, peak):
    Weight.parse(spec).check(peak)
    with pytest.raises(InputError, match=f"at load {peak + 1}"):
        Weight.parse(spec).check(peak + 1)


def test_the_first_decrease_is_the_one_that_trying_every_load_finds():
    rng = random.Random(3)
    late = 0
    for _ in range(3000):
        slope = [rng.choice([-60, 60])]
        for _ in range(rng.randrange(5)):
            root = rng.randint(-3, 30)
            slope = [a - root * b for a, b in zip([0, *slope], [*slope, 0])]
        weight = Weight((10**15, *(c // k for k, c in enumerate(slope, 1))))
        players = rng.randint(1, 35)
        fall = next((load for load in range(2, players + 1) if weight(load) < weight(load - 1)), None)
        if fall is None:
            weight.check(players)
        else:
            late += fall > 2
            with pytest.raises(InputError, match=rf"decreases .* at load {fall}\."):
                weight.check(players)
    assert late > 200


def test_any_text_gives_a_weight_or_our_error():
    rng = random.Random(4)
    pieces = [*"xxX+-*^ .0125²⁰−()/e٣\0", "**", "0.5", " + ", "9" * 30]
    read = 0
    for _ in range(10_000):
        try:
            weight = Weight.parse("".join(rng.choices(pieces, k=rng.randrange(7))))
            weight.check(10**6)
        except InputError:
            continue
        read += 1
        assert Weight.parse(weight.spec) == weight
        assert 0 <= weight(1) <= weight(2) <= weight(10**6)
    assert read > 200
