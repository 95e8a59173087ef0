import random

import pytest

from tngasp import limits
from tngasp.errors import InputError, LimitError
from tngasp.model.guard import Guard

SPELLINGS = {
    "[2,3]": [
        "[2, 3]",
        " [ 2 ,3 ] ",
        "[2,4)",
        "(1,3]",
        "]1,4[",
        "[2;3]",
        "2..3",
        "[2..3]",
        "[2.0,3.0]",
        "{2, 3}",
        "2 3",
        *("2-3", "2 – 3", "[2-3]", [[2, 3]], "[[2,3]]", range(2, 4), {2, 3}, frozenset({3, 2})),
    ],
    "[6,inf)": ["[6,∞)", "[6,+inf]", "[6, +∞[", "[6,Infinity)", "[6,oo)", "6..", "6..inf", "(5,INF)", "[6,9] [8,inf)"],
    "[1] [4,5]": ["[1] ∪ [4,5]", "[1]U[4,5]", "[4,5], [1]", "1 | 4..5", "1 or 4..5", "1; 4; 5", [1, 4, 5], [1, "4..5"]],
    "[2,inf)": [">=2", "≥ 2", ">1", "[2,)", "[2, ]", "2-inf", [[2, None]], [[2, float("inf")]], [[2, "inf"]]],
    "[0,2] [5,inf)": ["<=2 or >=5", "<3 | >4"],
    "[1,2] [4,5]": [[[1, 2], [4, 5]], "[[1,2],[4,5]]", "1-2, 4-5", [range(1, 3), (4, 5)], [1, [2], [4, 5]]],
    "[2] [4]": [{2, 4}, range(2, 6, 2)],
    "[3]": [3, 3.0, "3", "[3]", "[3,3]", "[03]", "{3}", [3], "\xa0[3]\t"],
    "[0,inf)": [None, "[0,inf)", "0.."],
    "{}": ["{}", "∅", set(), range(0)],
}


@pytest.mark.parametrize(("spec", "meaning"), [(spec, key) for key, specs in SPELLINGS.items() for spec in specs])
def test_spellings(spec, meaning):
    assert str(Guard.parse(spec)) == meaning


@pytest.mark.parametrize("spec", [[2, 3], (2, 3), ["2", "3"], "2,3", " 2, 3"])
def test_a_bare_pair_is_in_doubt(spec):
    with pytest.raises(InputError, match="could be an interval or two dates") as error:
        Guard.parse(spec)
    assert 'Write "[2,3]", with the quotes, for the interval, or "[2] [3]" for the two dates.' in str(error.value)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("[3,2]", 'the interval "[3,2]" of the guard holds no date'),
        ("(2,3)", "holds no date"),
        ("[-1,2]", "the date -1 is negative"),
        (-1, "the date -1 is negative"),
        ("", "the guard is empty. Leave it out"),
        ("[1,2", 'cannot read the guard "[1,2". Write whole dates'),
        ("[1] [2.5,3]", 'from "[2.5,3]" on'),
        ("2-3-4", "cannot read"),
        ("4-2", "holds no date"),
        ("<0", "holds no date"),
        (">=2, <=4", "both conditions or either"),
        ("[1,2,3]", "cannot read"),
        ("1 000", "cannot read"),
        ("1,000,000", "cannot read"),
        ("[1],", "cannot read"),
        (2.5, "the guard holds 2.5, which is not a date"),
        (True, "not a date"),
        ([], "is not clear"),
        ([[1, 2, 3]], "not an interval [first, last]"),
        ([6, float("inf")], 'Write "[6,inf)", with the quotes'),
    ],
)
def test_wrong_guards(spec, message):
    with pytest.raises(InputError) as error:
        Guard.parse(spec)
    assert message in str(error.value)


@pytest.mark.parametrize("spec", [10**9, "[1,1000000000]", "[1000000000,inf)", "{1000000000}"])
def test_a_late_date_names_the_limit(spec):
    with pytest.raises(LimitError, match="the date is 1,000,000,000, over the limit of 1,000,000"):
        Guard.parse(spec)


def test_the_last_date_allowed():
    assert limits.DATE in Guard.parse(limits.DATE)


def test_a_backward_span_is_refused():
    with pytest.raises(InputError, match="holds no date"):
        Guard.of([(5, 3)])


def test_a_guard_behaves_as_its_set_of_dates():
    rng = random.Random(1)
    for _ in range(500):
        starts = [rng.randrange(20) for _ in range(rng.randrange(4))]
        spans = [(first, None if rng.random() < 0.2 else first + rng.randrange(4)) for first in starts]
        dates = {date for first, last in spans for date in range(first, 40 if last is None else last + 1)}
        guard, closed = Guard.of(spans), rng.sample(range(25), 4)
        assert Guard.parse(str(guard)) == guard
        assert guard.settled == max(
            (date for date in range(1, 40) if (date in dates) != (date - 1 in dates)), default=0
        )
        assert {date for date in range(40) if date in guard.without(closed)} == dates - set(closed)
        other = Guard.of([(closed[0], None if closed[1] < 9 else closed[0] + closed[2])])
        for date in range(30):
            assert (date in guard - other) == (date in dates and date not in other)
            within = {d for first, last in guard.within(date, date + 4) for d in range(first, last + 1)}
            assert within == dates & set(range(date, date + 5))
            assert guard.first_from(date) == min((d for d in dates if d >= date), default=None)
            assert guard.last_until(date) == max((d for d in dates if d <= date), default=None)


def test_any_text_gives_a_guard_or_our_error():
    rng = random.Random(2)
    pieces = [*"[](){},;.+- 0139<>=∪∞u|٣²\0", "..", "inf", "or", "[1,2]", "[4]", "9" * 50]
    read = 0
    for _ in range(10_000):
        try:
            guard = Guard.parse("".join(rng.choices(pieces, k=rng.randrange(7))))
        except InputError:
            continue
        read += 1
        assert Guard.parse(str(guard)) == guard
    assert read > 200
