"""The questions about welfare: the optimum, equilibria, and the prices that compare them."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from tngasp.errors import InputError
from tngasp.model.constraint import Constraint, parse_constraint
from tngasp.model.cost import Cost
from tngasp.model.play import Outcome
from tngasp.model.results import Bounds, NashResult, OptimumResult, PriceResult, SolveBounds, SolveResult
from tngasp.queries.session import Session
from tngasp.search.equilibria.concepts import CONCEPTS
from tngasp.search.equilibria.search import Equilibria
from tngasp.search.equilibria.wanted import Wanted
from tngasp.search.findings import GREATEST, LEAST, Findings
from tngasp.search.optimum.edited import UNVOUCHED
from tngasp.search.optimum.search import Optimum
from tngasp.search.problem import Problem
from tngasp.search.ruled.equilibria import RuledEquilibria
from tngasp.search.ruled.optimum import optimum_of
from tngasp.search.turns import Search, finish


def status(*values: Findings) -> str:
    if all(found.proved for found in values):
        return "proved"
    return "bounded" if all(found.proved or found.close for found in values) else "unknown"


def verdict(bounds: Bounds, at_most: Fraction | None) -> bool | None:
    """Whether a value between these bounds is at most a threshold, if they tell."""
    if at_most is not None and bounds.upper is not None and bounds.upper <= at_most:
        return True
    return False if at_most is not None and bounds.lower is not None and bounds.lower > at_most else None


def quotient(top: Cost, bottom: Cost) -> Any:
    """A price: a Fraction, or infinity."""
    return Fraction(top) / bottom if bottom else math.inf if top else Fraction(1)


def ratio(equilibrium: Findings, optimum: Findings) -> Fraction | None:
    """A price, once both of its terms are proved."""
    if not (equilibrium.proved and optimum.proved) or equilibrium.upper is None or optimum.upper is None:
        return None
    price: Fraction = quotient(equilibrium.upper, optimum.upper)
    return price


def ratio_bounds(equilibrium: Findings, optimum: Findings) -> Bounds:
    """Bounds on a price. The upper one waits for an equilibrium, since there may be none."""
    if (price := ratio(equilibrium, optimum)) is not None:
        return Bounds(price, price)
    top, bottom = equilibrium.bounds, optimum.bounds
    return Bounds(
        max(Fraction(1), quotient(top.lower, bottom.upper)) if top.lower and bottom.upper else Fraction(1),
        quotient(top.upper, bottom.lower) if equilibrium.outcome and top.upper and bottom.lower else None,
    )


def findings(problem: Problem, session: Session[Any], goal: str = "best") -> Findings:
    return Findings(
        problem.network.scale, GREATEST if goal == "worst" else LEAST, session.options["gap"], session.publish
    )


def is_brief(concept: str) -> bool:
    """Whether dates too late for any equilibrium can go. A subgame off the play may need them all."""
    return concept != "perfect"


def equilibria_of(problem: Problem, concept: str = "nash", constraints: Sequence[Constraint] = ()) -> Equilibria:
    if concept == "perfect":
        from tngasp.search.equilibria.perfect import PerfectEquilibria

        return PerfectEquilibria(problem, constraints)

    def wanted(of: Problem) -> Wanted:
        return Wanted(of, CONCEPTS[concept](of.oracle), constraints)

    if problem.rules.selects and not problem.plain:
        return RuledEquilibria(problem, wanted)
    return Equilibria(wanted(problem))


def search_goal(equilibria: Equilibria, goal: str, found: Findings, optimum: Optimum) -> Search:
    """One search for equilibria. Under a changed encoding, what it finds is not called proved."""
    searches = {"any": equilibria.any, "all": equilibria.all, "worst": equilibria.worst}
    if not equilibria.problem.rules.edited:
        yield from equilibria.best(found, optimum) if goal == "best" else searches[goal](found)
        return
    equilibria.problem.notes.append(UNVOUCHED)
    found.vouched, optimum = False, Optimum(equilibria.problem, Findings(found.scale))
    try:
        yield from equilibria.best(found, optimum) if goal == "best" else searches[goal](found)
    except InputError:
        raise
    except (LookupError, AssertionError, RuntimeError, ValueError):
        raise InputError(
            "the changed encoding no longer gives the at/3, load/3 and within/2 atoms that a search for equilibria "
            "reads. Compare it with `tngasp rules`."
        ) from None


class Shown:
    """Outcomes as answers. The same outcome gives the same object, which a report then need not send again."""

    def __init__(self, present: Callable[[Outcome], Outcome]) -> None:
        self.present = present
        self.known: dict[int, tuple[Outcome, Outcome]] = {}

    def __call__(self, found: Findings) -> Outcome | None:
        if found.outcome is None:
            return None
        if self.known.get(id(found), (None,))[0] is not found.outcome:
            self.known[id(found)] = found.outcome, self.present(found.outcome)
        return self.known[id(found)][1]


def _deciding(problem: Problem, answered: Callable[[], bool]) -> Callable[[], bool]:
    """A small game is solved in full even when a threshold is already decided, since that takes no longer."""
    return lambda: not problem.small and answered()


def ask_optimum(at_most: Fraction | None, session: Session[OptimumResult]) -> None:
    problem = session.problem(brief=True)
    found, shown = findings(problem, session), Shown(problem.presented)

    def holds() -> bool | None:
        return False if at_most is not None and found.proved and not found.outcome else verdict(found.bounds, at_most)

    session.so_far = lambda: OptimumResult(
        status=status(found) if holds() is None else "proved", outcome=shown(found), holds=holds(), bounds=found.bounds
    )
    finish([optimum_of(problem, found).search()], _deciding(problem, lambda: holds() is not None))


def ask_nash(goal: str, concept: str, where: Sequence[str], session: Session[NashResult]) -> None:
    problem = session.problem(is_brief(concept))
    network = problem.network  # a toll may have changed the scale
    constraints = [each for text in where for each in parse_constraint(text, network.size, network.scale)]
    found, equilibria = findings(problem, session, goal), equilibria_of(problem, concept, constraints)
    optimum, shown = optimum_of(problem, Findings(found.scale)), Shown(equilibria.wanted.presented)

    def so_far() -> NashResult:
        outcomes = tuple(found.outcomes or filter(None, [shown(found)]))
        bounds = found.bounds if found.proved or goal in ("best", "worst") else Bounds()
        return NashResult(
            status=status(found),
            outcome=outcomes[0] if outcomes else None,
            outcomes=outcomes,
            bounds=bounds,
            subgame=equilibria.subgame,
        )

    session.so_far, over = so_far, list[None]()

    def search() -> Search:
        yield from search_goal(equilibria, goal, found, optimum)
        over.append(None)

    equilibria.finish([*[optimum.search()] * (goal == "best" and problem.seeded), search()], lambda: bool(over))


def ask_price(goal: str, concept: str, at_most: Fraction | None, session: Session[PriceResult]) -> None:
    problem = session.problem(is_brief(concept))
    equilibria = equilibria_of(problem, concept)
    least, found, shown = findings(problem, session), findings(problem, session, goal), Shown(problem.presented)

    def so_far() -> PriceResult:
        done, price, bounds = least.proved and found.proved, ratio(found, least), ratio_bounds(found, least)
        holds = False if at_most is not None and done and price is None else verdict(bounds, at_most)
        holds = holds if found.vouched and (done or not problem.rules.edited) else None
        return PriceResult(
            status=status(least, found) if holds is None else "proved",
            price=price,
            holds=holds,
            optimum=shown(least),
            equilibrium=shown(found),
            bounds=bounds,
            subgame=equilibria.subgame,
        )

    session.so_far, optimum = so_far, optimum_of(problem, least)
    searches = [optimum.search(), search_goal(equilibria, goal, found, optimum)]
    equilibria.finish(searches, _deciding(problem, lambda: at_most is not None and so_far().holds is not None))


def ask_solve(concept: str, session: Session[SolveResult]) -> None:
    solve_on(session.problem(is_brief(concept)), session, concept)


def solve_on(problem: Problem, session: Session[SolveResult], concept: str = "nash") -> None:
    least, best, worst = (findings(problem, session, goal) for goal in ("optimum", "best", "worst"))
    shown, equilibria = Shown(problem.presented), equilibria_of(problem, concept)

    def price_bounds(found: Findings) -> Bounds:
        absent = found.proved and not found.outcome
        return Bounds() if absent or not (found.vouched and least.vouched) else ratio_bounds(found, least)

    session.so_far = lambda: SolveResult(
        status=status(least, best, worst),
        optimum=shown(least),
        best_nash=shown(best),
        worst_nash=shown(worst),
        price_of_anarchy=ratio(worst, least),
        price_of_stability=ratio(best, least),
        bounds=SolveBounds(least.bounds, best.bounds, worst.bounds, price_bounds(worst), price_bounds(best)),
        subgame=equilibria.subgame,
    )

    def share() -> None:
        """Every equilibrium is a play, and none is better than the optimum."""
        if not problem.rules.edited and not best.ended:
            if problem.seeded and best.outcome and not least.ended:
                least.offer(best.outcome)
            best.limit(least.lower or 0)
        session.publish()

    least.on_change = best.on_change = share
    optimum = optimum_of(problem, least)
    if seed := equilibria.seed:
        best.offer(seed)
        worst.offer(seed)
    equilibria.finish(
        [optimum.search(), *(search_goal(equilibria, *goal, optimum) for goal in (("best", best), ("worst", worst)))]
    )
