"""The queries about welfare: the optimum, equilibria, and the prices that compare them."""

import math
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import Any, Generic

from tngasp import tuning
from tngasp.engine.question import Question
from tngasp.engine.standing import Answer, Standing
from tngasp.grounding.problem import Problem
from tngasp.model.concepts import Concept, Goal
from tngasp.model.constraint import Constraint, parse_constraint
from tngasp.model.cost import Cost
from tngasp.model.results import (
    STATUSES,
    Bounds,
    NashResult,
    OptimumResult,
    PriceResult,
    SolveBounds,
    SolveResult,
    Subgame,
)
from tngasp.queries.session import R, Session

ONLY_TIES = (
    "The objective of your rules only breaks ties here, after the query's own. "
    "To change the welfare itself, define social(N,Why) in a --model."
)


class Inquiry(Generic[R]):
    """Some questions on one game, and the result that their answers make."""

    def __init__(self, session: Session[R], concept: Concept = Concept.PLAY, problem: Problem | None = None) -> None:
        self.session, self.concept = session, concept
        self.problem = problem or session.problem(is_brief(concept))
        self.portfolio = session.portfolio(session.settings.gap, session.publish)
        self.store = self.portfolio.store(self.problem.network, self.problem.modelled)
        self._subgame = cache(self._void_subgame)

    def optimum(self) -> Standing:
        return self.portfolio.ask(Question(self.problem))

    def equilibrium(self, goal: Goal, constraints: Sequence[Constraint] = ()) -> Standing:
        return self.portfolio.ask(Question(self.problem, self.concept, goal, tuple(constraints)))

    def run(self, result_of: Callable[..., R]) -> None:
        """`result_of` takes an answer for each question. A threshold may prove its result before they are settled.

        A small game is solved in full even so, since that takes no longer.
        """
        session, portfolio, network = self.session, self.portfolio, self.problem.network
        small = network.size <= tuning.SMALL_PLAYERS and network.places * len(network.dates) <= tuning.SMALL_CELLS
        if self.problem.rules.minimizes and any(each.question.goal is not Goal.ANY for each in portfolio.asked):
            self.problem.note(ONLY_TIES)
        session.so_far = lambda: result_of(*map(portfolio.answer, portfolio.asked))
        portfolio.run(lambda: not small and result_of(*(each.answer() for each in portfolio.asked)).proved)
        if session.so_far().status == "unknown":
            session.notes += session.notes_on_methods()

    def subgame(self) -> Subgame | None:
        """One that has no perfect equilibrium, if such are sought."""
        if self.concept is not Concept.PERFECT or self.problem.rules.edited:
            return None
        subgames = self.store.model_oracles.credible if self.problem.model else self.store.subgames
        return self._subgame() if subgames.solved else None

    def _void_subgame(self) -> Subgame | None:
        if self.problem.model:
            from tngasp.strategies.modelled.explanation import void_subgame

            return void_subgame(self.store.model_oracles.credible)
        from tngasp.strategies.credible.voids import subgame_of

        return subgame_of(self.store.subgames)


def is_brief(concept: Concept) -> bool:
    """Whether dates too late for any equilibrium can go. A subgame off the play may need them all."""
    return concept is not Concept.PERFECT


def least_sure(statuses: Collection[str]) -> str:
    """The status of a result that is made of several."""
    return next(each for each in STATUSES if each in statuses)


def status(*answers: Answer) -> str:
    if all(answer.proved for answer in answers):
        return "proved"
    return "bounded" if all(answer.proved or answer.close for answer in answers) else "unknown"


def verdict(bounds: Bounds, at_most: Fraction | None) -> bool | None:
    """Whether a value between these bounds is at most a threshold, if they tell."""
    if at_most is not None and bounds.upper is not None and bounds.upper <= at_most:
        return True
    return False if at_most is not None and bounds.lower is not None and bounds.lower > at_most else None


def quotient(top: Cost, bottom: Cost) -> Any:
    """A price: a Fraction, or infinity."""
    if bottom:
        return Fraction(top) / bottom
    return math.inf if top else Fraction(1)


def ratio(equilibrium: Answer, optimum: Answer) -> Fraction | None:
    """A price, once both of its terms are proved."""
    top, bottom = equilibrium.bounds.upper, optimum.bounds.upper
    if not (equilibrium.proved and optimum.proved) or top is None or bottom is None:
        return None
    price: Fraction = quotient(top, bottom)
    return price


def ratio_bounds(equilibrium: Answer, optimum: Answer) -> Bounds:
    """Bounds on a price. The upper one waits for an equilibrium, since there may be none."""
    if (price := ratio(equilibrium, optimum)) is not None:
        return Bounds(price, price)
    top, bottom = equilibrium.bounds, optimum.bounds
    return Bounds(
        max(Fraction(1), quotient(top.lower, bottom.upper)) if top.lower and bottom.upper else Fraction(1),
        quotient(top.upper, bottom.lower) if equilibrium.outcome and top.upper and bottom.lower else None,
    )


def ask_optimum(at_most: Fraction | None, session: Session[OptimumResult]) -> None:
    def result_of(optimum: Answer) -> OptimumResult:
        absent = optimum.proved and not optimum.outcome
        holds = False if at_most is not None and absent else verdict(optimum.bounds, at_most)
        state = status(optimum) if holds is None else "proved"
        return OptimumResult(status=state, outcome=optimum.outcome, holds=holds, bounds=optimum.bounds)

    inquiry = Inquiry(session)
    inquiry.optimum()
    inquiry.run(result_of)


def ask_nash(goal: Goal, concept: Concept, where: Sequence[str], session: Session[NashResult]) -> None:
    def result_of(found: Answer) -> NashResult:
        return NashResult(
            status=status(found),
            outcome=found.outcome,
            outcomes=found.outcomes,
            bounds=found.bounds,
            subgame=inquiry.subgame(),
        )

    inquiry = Inquiry(session, concept)
    network = inquiry.problem.network  # a toll may have changed the scale
    constraints = [each for text in where for each in parse_constraint(text, network.size, network.scale)]
    inquiry.equilibrium(goal, constraints)
    inquiry.run(result_of)


def ask_price(goal: Goal, concept: Concept, at_most: Fraction | None, session: Session[PriceResult]) -> None:
    def result_of(optimum: Answer, found: Answer) -> PriceResult:
        price, bounds = ratio(found, optimum), ratio_bounds(found, optimum)
        absent = optimum.proved and found.proved and price is None
        holds = False if at_most is not None and absent else verdict(bounds, at_most)
        if inquiry.problem.rules.edited:
            holds = None
        return PriceResult(
            status=status(optimum, found) if holds is None else "proved",
            price=price,
            holds=holds,
            optimum=optimum.outcome,
            equilibrium=found.outcome,
            bounds=bounds,
            subgame=inquiry.subgame(),
        )

    inquiry = Inquiry(session, concept)
    inquiry.optimum()
    inquiry.equilibrium(goal)
    inquiry.run(result_of)


def solve_result(inquiry: Inquiry[Any], concept: Concept, optimum: Answer, best: Answer, worst: Answer) -> SolveResult:
    def price_bounds(found: Answer) -> Bounds:
        absent = found.proved and not found.outcome
        return Bounds() if absent or inquiry.problem.rules.edited else ratio_bounds(found, optimum)

    return SolveResult(
        status=status(optimum, best, worst),
        optimum=optimum.outcome,
        best_nash=best.outcome,
        worst_nash=worst.outcome,
        price_of_anarchy=ratio(worst, optimum),
        price_of_stability=ratio(best, optimum),
        bounds=SolveBounds(optimum.bounds, best.bounds, worst.bounds, price_bounds(worst), price_bounds(best)),
        concept=concept.value,
        subgame=inquiry.subgame(),
    )


def ask_solve(concept: Concept, session: Session[SolveResult]) -> None:
    inquiry = Inquiry(session, concept)
    inquiry.optimum()
    inquiry.equilibrium(Goal.BEST)
    inquiry.equilibrium(Goal.WORST)
    inquiry.run(partial(solve_result, inquiry, concept))
