import itertools
import operator
import random
from fractions import Fraction

import pytest

from tngasp.errors import InputError
from tngasp.model.constraint import fraction, parse_constraint

RELATIONS = {
    "<=": operator.le,
    "<": operator.lt,
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}


def holds(text, costs):
    return all(constraint.holds(costs) for constraint in parse_constraint(text, len(costs)))


@pytest.mark.parametrize(
    "text",
    [
        "c1+2*c2<=70",
        " C1 + 2 c2  ≤ 70 ",
        "c1 + c2*2 <= 70.0",
        "70 >= c01 + c2 + c2",
        "c1/2 + c2 <= 35",
        "1/2*c1 + c2 <= 35",
        ".5c1 <= 35 − c2",
        "c1 - -2*c2 < 71",
        "c1\xa0+\t2*c2 <= 70",
    ],
)
def test_spellings_of_one_constraint(text):
    assert parse_constraint(text, 2) == parse_constraint("c1 + 2*c2 <= 70", 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("c1", "exactly one of"),
        ("1 <= c1 <= 5", "exactly one of"),
        ("c1 =< 5", "exactly one of"),
        ("<= 5", "one side is empty"),
        ("c1 <= ", "one side is empty"),
        ("c1 * c2 <= 5", 'cannot read "c1 \\* c2"'),
        ("c1 + <= 5", 'cannot read "\\+"'),
        ("cost1 <= 5", 'cannot read "cost1"'),
        ("c1 <= 1 000", "cannot read"),
        ("c3 <= 5", "there is no player 3. The costs are c1 to c2"),
        ("c0 <= 5", "there is no player 0"),
        ("c1/0 <= 5", "divides by zero"),
    ],
)
def test_a_malformed_constraint_is_quoted_with_the_cause(text, cause):
    with pytest.raises(InputError, match=f"^the constraint .*{cause}"):
        parse_constraint(text, 2)


def test_fractions_are_exact():
    assert [fraction(value) for value in ("5/4", " 5 / 4 ", "1.25", 1.25, Fraction(5, 4))] == [Fraction(5, 4)] * 5
    assert fraction(0.1) == Fraction(1, 10)
    for value in ("", "five", "1/0", "1,25", float("nan"), float("inf")):
        with pytest.raises(InputError):
            fraction(value)


@pytest.mark.parametrize("seed", range(100))
def test_a_constraint_holds_exactly_when_its_arithmetic_does(seed):
    dice = random.Random(seed)

    def side():
        names = dice.choices(["c1", "c2", "welfare", ""], k=dice.randint(1, 3))
        return [(Fraction(dice.randint(-6, 6), dice.choice([1, 1, 2, 3])), name) for name in names]

    def written(terms):
        return " + ".join(f"{factor}*{name}" if name else str(factor) for factor, name in terms)

    left, relation, right = side(), dice.choice(list(RELATIONS)), side()
    for costs in itertools.product(range(5), repeat=2):
        values = {"c1": costs[0], "c2": costs[1], "welfare": sum(costs), "": 1}
        totals = [sum(factor * values[name] for factor, name in terms) for terms in (left, right)]
        assert holds(f"{written(left)} {relation} {written(right)}", costs) == RELATIONS[relation](*totals)


@pytest.mark.parametrize("scale", [2, 6])
def test_costs_in_units_of_a_scale(scale):
    for relation, compare in RELATIONS.items():
        for bound in (Fraction(k, 4) for k in range(12)):
            constraints = parse_constraint(f"c1 + 1/2*welfare {relation} {bound}", 2, scale)
            for units in range(15):
                total = Fraction(units, scale) + Fraction(units + 1, 2 * scale)
                assert all(each.holds((units, 1)) for each in constraints) == compare(total, bound)


def test_any_text_gives_a_constraint_or_our_own_error():
    dice, read = random.Random(0), 0
    pieces = [*"0129+-*/. (²٣\n\0", "c1", "c2", "c", "welfare", "1e9", "9" * 40]
    for _ in range(5000):
        left, right = ("".join(dice.choices(pieces, k=dice.randint(0, 3))) for _ in range(2))
        try:
            read += bool(parse_constraint(left + dice.choice([*RELATIONS, ""]) + right, 2))
        except InputError as error:
            assert str(error).startswith("the constraint ")
    assert read > 20
