"""Linear constraints on the players' costs, as `--where` takes them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, isfinite, lcm

from tngasp.errors import InputError, located, quoted
from tngasp.model.cost import exact
from tngasp.model.fields import spelled

_NUMBER = r"(?:[0-9]{1,30}(?:\.[0-9]{1,30})?|\.[0-9]{1,30})(?: ?/ ?[0-9]{1,30})?"
_TERM = re.compile(
    rf""" ?(?P<sign>[+-](?: ?[+-])?)? ?(?:(?:(?P<factor>{_NUMBER}) ?(?:\* ?)?)?(?P<name>c[0-9]{{1,9}}|welfare)"""
    rf"""(?: ?\* ?(?P<times>{_NUMBER})| ?/ ?(?P<over>[0-9]{{1,30}}))?|(?P<constant>{_NUMBER})) ?(?=[+-]|$)"""
)
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "≠": "!=", "−": "-"})


@dataclass(frozen=True)
class Constraint:
    """welfare * (the play's welfare) + the sum of factor * cost is `relation` to `bound`: "<=" or "!="."""

    factors: tuple[tuple[int, int], ...]  # (player from 0, factor)
    welfare: int
    relation: str
    bound: int

    def holds(self, costs: Sequence[int], welfare: int | None = None) -> bool:
        """The welfare is the sum of the costs by default."""
        total = self.welfare * (sum(costs) if welfare is None else welfare)
        total += sum(factor * costs[player] for player, factor in self.factors)
        return total <= self.bound if self.relation == "<=" else total != self.bound

    @property
    def is_cap(self) -> bool:
        """Whether a play that breaks it is sure to do so still, once more has been paid."""
        return self.relation == "<=" and min([self.welfare, *(factor for _, factor in self.factors)]) >= 0


def fraction(value: object) -> Fraction:
    """The exact number that 5/4, 1.25 or a Fraction spells."""
    if isinstance(value, int | Fraction):
        return Fraction(value)
    if isinstance(value, float) and isfinite(value):
        return Fraction(exact(value))
    text = " ".join(spelled(value).split())
    if not re.fullmatch(f"[+-]?{_NUMBER}", text):
        raise InputError(f"{quoted(value)} is not a number. Write a fraction such as 5/4, or a decimal such as 1.25.")
    top, _, bottom = text.replace(" ", "").partition("/")
    if not int(bottom or 1):
        raise InputError(f"{quoted(value)} divides by zero")
    return Fraction(top) / int(bottom or 1)


def parse_constraint(text: str, players: int, scale: int = 1) -> tuple[Constraint, ...]:
    """The constraints, with whole coefficients, that say what the text says of costs counted in units of 1/scale."""
    with located(f"the constraint {quoted(text)}"):
        pieces = re.split(r"(<=|>=|!=|==|=|<|>)", " ".join(text.lower().translate(_SIGNS).split()))
        if len(pieces) != 3:
            raise InputError('it needs exactly one of <= < = != >= >, as in "c1 + 2*c2 <= 70"')
        left, relation, right = pieces
        terms = _side(left, players)
        for name, factor in _side(right, players).items():
            terms[name] = terms.get(name, Fraction()) - factor
    terms[""] = terms.get("", Fraction()) * scale
    common = lcm(*(factor.denominator for factor in terms.values()))
    whole = {name: int(factor * common) for name, factor in terms.items()}
    bound = -whole.pop("", 0)
    unit = gcd(*whole.values()) or 1

    def made(sign: int, relation: str, bound: int) -> Constraint:
        factors = sorted((int(name[1:]) - 1, sign * f // unit) for name, f in whole.items() if name != "welfare")
        return Constraint(tuple(factors), sign * whole.get("welfare", 0) // unit, relation, bound // unit)

    if relation == "!=":
        return (made(1, "!=", bound),) if bound % unit == 0 else (made(0, "<=", 0),)
    signs = {"<": (1,), ">": (-1,), "=": (1, -1)}[relation[0]]
    return tuple(made(sign, "<=", sign * bound - (relation in ("<", ">"))) for sign in signs)


def _side(text: str, players: int) -> dict[str, Fraction]:
    terms: dict[str, Fraction] = {}
    position = 0
    while position < len(text) or not terms:
        term = _TERM.match(text, position)
        if not term:
            rest = text[position:].strip()
            raise InputError(
                (f"cannot read {quoted(rest)}. " if rest else "one side is empty. ")
                + "Each side is a sum of terms such as 70, c1, 2*c2, 1/2*c3 and welfare."
            )
        name = term["name"] or ""
        if name.startswith("c"):
            if not 1 <= int(name[1:]) <= players:
                raise InputError(f"there is no player {int(name[1:])}. The costs are c1 to c{players}.")
            name = f"c{int(name[1:])}"
        value = fraction(term["factor"] or term["constant"] or 1) * fraction(term["times"] or f"1/{term['over'] or 1}")
        terms[name] = terms.get(name, Fraction()) + (-1) ** (term["sign"] or "").count("-") * value
        position = term.end()
    return terms
