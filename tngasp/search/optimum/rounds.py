"""clingo's search for a least welfare, in rounds with a growing limit. The best equilibrium shares it."""

from collections.abc import Callable, Generator

from clingo import Symbol

from tngasp.bounds.prices import Pricing
from tngasp.model.play import Outcome
from tngasp.search.facts.answers import until_last_arrival, walks_of
from tngasp.search.facts.costs import Levels, add_costs, exact_levels, no_levels
from tngasp.search.facts.crowds import counted_facts
from tngasp.search.facts.players import add_loads, named_facts
from tngasp.search.facts.prices import add_prices
from tngasp.search.facts.scope import Scope
from tngasp.search.facts.sheet import Facts
from tngasp.search.findings import Findings
from tngasp.search.problem import Problem
from tngasp.search.solver import BY_CORES
from tngasp.search.turns import Search

Round = Callable[[int], Generator[float | None, None, Outcome | None]]
"""Finds the best outcome whose welfare is at most a limit, or shows that there is none."""


def widen(found: Findings, ceiling: int, attempt: Round, done: Callable[[int], bool] = lambda _: False) -> Search:
    """Rounds whose limit doubles its distance from the lower bound, up to a ceiling or to under the best outcome.

    Each round covers every play within its limit, so the first outcome that one ends with is the best of all. `done`
    tells whether a round's limit already covered everything that is to be searched.
    """
    width = 0
    while (lower := found.lower or 0) <= (most := ceiling if found.upper is None else min(ceiling, found.upper - 1)):
        limit = min(most, lower + width)
        if outcome := (yield from attempt(limit)):
            return found.conclude(outcome)
        found.limit(limit + 1)
        if done(limit):
            break
        width = 2 * width + 1
        yield None
    return None


def add_objective(facts: Facts, problem: Problem, scope: Scope, pricing: Pricing, limit: int) -> bool:
    """Rank the plays by welfare, up to a limit. Return whether any may fit. Do this before the costs are added."""
    if not problem.plain:
        return add_prices(facts, scope, pricing, limit) is not None
    facts.allowance = limit
    facts.files.append("welfare.lp")
    return True


def levels_for(problem: Problem, otherwise: Levels) -> Levels:
    return exact_levels if problem.rules.reads("cost") else otherwise


def add_what_is_read(facts: Facts, problem: Problem, scope: Scope) -> None:
    """Track the loads and costs of named players, as far as the objective or the user's rules need them."""
    if problem.plain or problem.rules.reads("cost"):
        add_costs(facts, scope, levels_for(problem, no_levels))
    elif problem.rules.reads("load", "traffic"):
        add_loads(facts)


def facts_within(problem: Problem, pricing: Pricing, limit: int) -> Facts | None:
    """The plays of at most a welfare, or None if there are none."""
    if problem.seeded:
        return counted_facts(pricing, limit)
    facts = named_facts(scope := Scope.within_welfare(pricing, limit), problem.anonymous)
    if not add_objective(facts, problem, scope, pricing, limit):
        return None
    add_what_is_read(facts, problem, scope)
    return facts


def outcome_in(problem: Problem, facts: Facts, atoms: list[Symbol]) -> Outcome:
    return problem.outcome(until_last_arrival(problem.network, walks_of(facts, atoms)), atoms)


def optimum_round(
    problem: Problem, pricing: Pricing, found: Findings, limit: int
) -> Generator[None, None, Outcome | None]:
    if (facts := facts_within(problem, pricing, limit)) is None:
        return None
    solver = problem.solver(facts, *BY_CORES)
    atoms = yield from solver.best_in_turns(
        facts.allowance, lambda atoms: found.offer(outcome_in(problem, facts, atoms))
    )
    return None if atoms is None else outcome_in(problem, facts, atoms)
