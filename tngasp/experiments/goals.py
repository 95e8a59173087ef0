"""What a hunt can look for, and how it scores a game for each."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from tngasp.model.cost import Cost
from tngasp.model.game import Game
from tngasp.model.play import Outcome
from tngasp.queries import check, lowval, nash, optimum


@dataclass(frozen=True)
class Score:
    """A proved value, from the welfares `high` and `low`.

    If `promise` is over 0, a gap was not worked out and counts as 0. Promise then says where to look next.
    """

    value: Fraction
    high: Cost
    low: Cost
    promise: float = 0

    @property
    def rank(self) -> tuple[Fraction, float]:
        return self.value, self.promise


class Goal(NamedTuple):
    """`score` may take a short cut unless it is to be thorough. A value of `nothing` shows nothing."""

    score: Callable[[Game, bool], Score | None]
    nothing: int
    wanted: str
    summary: str
    enough: float = math.inf


def _welfare(game: Game, goal: str, concept: str = "nash") -> Cost | None:
    result = nash(game, goal, blind=concept == "blind", perfect=concept == "perfect")
    return result.outcome.welfare if result.proved and result.outcome else None


def _optimum(game: Game) -> Outcome | None:
    result = optimum(game)
    return result.outcome if result.proved else None


def _price(goal: str, game: Game, thorough: bool) -> Score | None:
    if not ((social := _optimum(game)) and social.welfare) or (high := _welfare(game, goal)) is None:
        return None
    return Score(Fraction(high, social.welfare), high, social.welfare)


def _gap(concept: str, game: Game, thorough: bool) -> Score | None:
    """How much worse the best "blind" or "perfect" equilibrium is than the best one."""
    if not ((social := _optimum(game)) and (least := social.welfare)):
        return None
    # Checking one play is far cheaper than a search. An optimum that is such an equilibrium leaves no gap.
    verdict = check(game, social, perfect=concept == "perfect")
    if verdict.perfect if concept == "perfect" else verdict.blind_nash:
        return Score(Fraction(0), least, least)
    if (slip := verdict.deviation) and slip.cost and not thorough:
        # The less that a player gains by leaving the optimum, the likelier that a small change lets a threat hold it.
        return Score(Fraction(0), least, least, 1 / float(slip.cost - slip.deviation_cost))
    high, low = _welfare(game, "best", concept), least if verdict.nash else _welfare(game, "best")
    return None if high is None or low is None else Score(Fraction(high - low), high, low)


def _no_perfect(game: Game, thorough: bool) -> Score | None:
    """All games that have an equilibrium are equally promising, so the climb is a long random walk."""
    result = lowval(game, 1, perfect=True)
    return Score(Fraction(bool(result.subgame)), 0, 0, 1) if result.proved else None


GOALS = {
    "anarchy": Goal(
        partial(_price, "worst"),
        1,
        "a price of anarchy over 1",
        "price of anarchy {value}: worst equilibrium {high}, optimum {low}",
    ),
    "stability": Goal(
        partial(_price, "best"),
        1,
        "a price of stability over 1",
        "price of stability {value}: best equilibrium {high}, optimum {low}",
    ),
    "blind-gap": Goal(
        partial(_gap, "blind"),
        0,
        "a gap over 0",
        "blind gap {value}: best blind equilibrium {high}, best equilibrium {low}",
    ),
    "perfect-gap": Goal(
        partial(_gap, "perfect"),
        0,
        "a gap over 0",
        "perfect gap {value}: best perfect equilibrium {high}, best equilibrium {low}",
    ),
    "no-perfect": Goal(_no_perfect, 0, "a subgame that lacks an equilibrium", "no perfect equilibrium", enough=1),
}
