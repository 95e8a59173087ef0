"""The questions about welfare: the optimum, equilibria, and the prices that compare them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction

from tngasp.errors import InputError
from tngasp.model.constraint import Constraint
from tngasp.model.results import Bounds, NashResult, OptimumResult, PriceResult, SolveBounds, SolveResult
from tngasp.queries.session import Session
from tngasp.search.edited import UNVOUCHED, find_edited_optimum
from tngasp.search.equilibria import Equilibria
from tngasp.search.inquiry import Decided, Findings, Inquiry, welfare
from tngasp.search.optimum import find_optimum


def status(proved: bool) -> str:
    return "proved" if proved else "unknown"


def verdict(bounds: Bounds, at_most: Fraction | None) -> bool | None:
    """Whether a value between these bounds is at most a threshold, if they tell."""
    if at_most is not None and bounds.upper is not None and bounds.upper <= at_most:
        return True
    return False if at_most is not None and bounds.lower is not None and bounds.lower > at_most else None


def ratio(equilibrium: Findings, optimum: Findings) -> Fraction | None:
    """A price, once both of its terms are proved."""
    if not (equilibrium.proved and optimum.proved and equilibrium.outcome and optimum.outcome):
        return None
    return Fraction(welfare(equilibrium.outcome), welfare(optimum.outcome)) if optimum.outcome.welfare else Fraction(1)


def ratio_bounds(equilibrium: Findings, optimum: Findings) -> Bounds:
    """Bounds on a price. The upper one waits for an equilibrium, since there may be none."""
    if (price := ratio(equilibrium, optimum)) is not None:
        return Bounds(price, price)
    top, bottom = equilibrium.bounds, optimum.bounds
    return Bounds(
        max(Fraction(1), Fraction(top.lower, bottom.upper)) if top.lower and bottom.upper else Fraction(1),
        Fraction(top.upper, bottom.lower) if equilibrium.outcome and top.upper and bottom.lower else None,
    )


def search_optimum(inquiry: Inquiry, findings: Findings) -> None:
    (find_edited_optimum if inquiry.rules.edited else find_optimum)(inquiry, findings)


def search_goal(equilibria: Equilibria, goal: str, findings: Findings, optimum: Findings) -> None:
    """Run one search for equilibria. Under a changed encoding, what it finds is not called proved."""
    if not equilibria.inquiry.rules.edited:
        return _search(equilibria, goal, findings, optimum)
    equilibria.inquiry.notes.append(UNVOUCHED)
    findings.vouched = False
    try:
        return _search(equilibria, goal, findings, Findings())
    except InputError:
        raise
    except (LookupError, AssertionError, RuntimeError, ValueError):
        raise InputError(
            "the changed encoding no longer gives the at/3, load/3 and within/2 atoms that a search for equilibria "
            "reads. Compare it with `tngasp rules`."
        ) from None


def _search(equilibria: Equilibria, goal: str, findings: Findings, optimum: Findings) -> None:
    if goal == "best":
        equilibria.find_best(findings, optimum)
    else:
        {"any": equilibria.find_any, "all": equilibria.find_all, "worst": equilibria.find_worst}[goal](findings)


def _deciding(inquiry: Inquiry, answered: Callable[[], bool]) -> Callable[[], bool]:
    """A small game is solved in full even when a threshold is already decided, since that takes no longer."""
    return lambda: not inquiry.small and answered()


def ask_optimum(at_most: Fraction | None, session: Session[OptimumResult]) -> None:
    found = Findings(session.publish)

    def so_far() -> OptimumResult:
        holds = False if at_most is not None and found.proved and not found.outcome else verdict(found.bounds, at_most)
        proved = found.proved or holds is not None
        return OptimumResult(status=status(proved), outcome=found.outcome, holds=holds, bounds=found.bounds)

    session.so_far, inquiry = so_far, session.inquiry()
    found.decided = _deciding(inquiry, lambda: so_far().holds is not None)
    with suppress(Decided):
        search_optimum(inquiry, found)


def ask_nash(goal: str, blind: bool, constraints: Sequence[Constraint], session: Session[NashResult]) -> None:
    found, optimum = Findings(session.publish), Findings()

    def so_far() -> NashResult:
        outcomes = found.outcomes or ([found.outcome] if found.outcome else [])
        first = outcomes[0] if outcomes else None
        return NashResult(status=status(found.proved), outcome=first, outcomes=tuple(outcomes), bounds=found.bounds)

    session.so_far, inquiry = so_far, session.inquiry()
    equilibria = Equilibria(inquiry, blind, constraints)
    if goal == "best" and inquiry.seeded:
        equilibria.offer_seed(found, goal)
        optimum.on_change = lambda: found.narrow(lower=int(optimum.bounds.lower or 0))
        find_optimum(inquiry, optimum)
    search_goal(equilibria, goal, found, optimum)


def ask_price(goal: str, at_most: Fraction | None, session: Session[PriceResult]) -> None:
    optimum, found = Findings(session.publish), Findings(session.publish)

    def so_far() -> PriceResult:
        done, price, bounds = optimum.proved and found.proved, ratio(found, optimum), ratio_bounds(found, optimum)
        holds = False if at_most is not None and done and price is None else verdict(bounds, at_most)
        holds = holds if found.vouched and (done or not inquiry.rules.edited) else None
        return PriceResult(
            status=status(done or holds is not None),
            price=price,
            holds=holds,
            optimum=optimum.outcome,
            equilibrium=found.outcome,
            bounds=bounds,
        )

    inquiry = session.inquiry()
    session.so_far, equilibria = so_far, Equilibria(inquiry)
    optimum.decided = found.decided = _deciding(inquiry, lambda: so_far().holds is not None)
    with suppress(Decided):
        equilibria.offer_seed(found, goal)
        search_optimum(inquiry, optimum)
        search_goal(equilibria, goal, found, optimum)


def ask_solve(session: Session[SolveResult]) -> None:
    optimum, best, worst = (Findings(session.publish) for _ in range(3))

    def price_bounds(found: Findings) -> Bounds:
        absent = found.proved and not found.outcome
        return Bounds() if absent or not (found.vouched and optimum.vouched) else ratio_bounds(found, optimum)

    def so_far() -> SolveResult:
        return SolveResult(
            status=status(optimum.proved and best.proved and worst.proved),
            optimum=optimum.outcome,
            best_nash=best.outcome,
            worst_nash=worst.outcome,
            price_of_anarchy=ratio(worst, optimum),
            price_of_stability=ratio(best, optimum),
            bounds=SolveBounds(optimum.bounds, best.bounds, worst.bounds, price_bounds(worst), price_bounds(best)),
        )

    session.so_far, inquiry = so_far, session.inquiry()
    equilibria = Equilibria(inquiry)
    if not inquiry.rules.edited:
        optimum.on_change = lambda: best.narrow(lower=int(optimum.bounds.lower or 0))
        optimum.narrow(lower=inquiry.pricing.lower)
    equilibria.offer_seed(best, "best")
    equilibria.offer_seed(worst, "worst")
    equilibria.offer_seed(optimum, "best")
    equilibria.bound_worst(worst)
    search_optimum(inquiry, optimum)
    search_goal(equilibria, "best", best, optimum)
    if best.proved and not best.outcome:
        worst.conclude(None)
    else:
        search_goal(equilibria, "worst", worst, optimum)
