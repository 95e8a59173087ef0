"""Branch and bound on the *prefixes* of plays, with alike players counted. It is exact on the built-in game.

A *pass* goes depth first through every prefix whose bound reaches an aim, and hands the plays that it comes to to the
gate. What it left out has no greater merit than the greatest bound that fell short. The first pass aims at the
question's bound, and each later one further from it, as in iterative deepening.

`passes` runs one. `prefix` lists the joint moves, `threats` lowers the budgets after each, `reviews` says when minimax
helps with that, `bounds` has the bounds on the merit, and `tree` is the depth-first search.
"""

from math import lgamma

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise, Question
from tngasp.limits import NEVER
from tngasp.methods.branch_and_bound.passes import Passes
from tngasp.model.concepts import Concept, Goal
from tngasp.unfolded.network import Network


def search(task: Task) -> Search:
    task.share = tuning.HOPELESS_SHARE if _has_many_kinds(task) else tuning.EXACT_SHARE
    if all(kind.origin == kind.target for kind in task.network.kinds):  # the one play has no move to branch on
        task.offer([()] * task.network.size)
        return task.finish()
    if task.question.goal is Goal.BEST and not _has_few_positions(task.network):
        yield task.until_multipliers()
    if not task.question.is_optimum:
        yield from task.budgets()
    yield from _deepen(task)


def _deepen(task: Task) -> Search:
    """The `width` from the bound to the aim doubles while the work of the passes grows slowly."""
    # The work grows like a power of the slack over multipliers, and exponentially in that under budgets.
    growth = tuning.PASS_GROWTH_UP if task.question.goal is Goal.BEST else tuning.PASS_GROWTH_DOWN
    passes = Passes(task)
    width = last_work = fruitless = gained = 0
    while not passes.stuck:
        if passes.outdated:
            passes = Passes(task)
        bound = task.standing.bound
        for _ in passes.run(max(task.standing.aim, bound - width)):
            task.share = _share(task, passes.work, fruitless, gained)
            yield None
        fruitless = fruitless + 1 if task.standing.bound == bound else 0
        if task.standing.bound_method == task.method:
            gained += min(bound - task.standing.bound, width + 1)
        if passes.work < growth * last_work + tuning.QUICK_PASS and not passes.in_doubt:
            width = min(2 * width + 1, NEVER // 4)
        last_work = passes.work
        yield None


def _share(task: Task, pass_work: int, fruitless: int, gained: int) -> float:
    """A long pass with the bounds still far apart will not lead to a proof soon."""
    if _has_many_kinds(task):
        return tuning.HOPELESS_SHARE
    far_apart = task.standing.incumbent and task.standing.openness > tuning.FAR_APART
    if task.question.goal is Goal.WORST and task.standing.bound_method != task.method:
        far_apart = True  # not even the narrowest pass has ended, or another method has a far better bound
    if fruitless > tuning.FRUITLESS_PASSES or (pass_work > tuning.LONG_PASS and far_apart):
        return tuning.HOPELESS_SHARE
    is_crawling = gained < tuning.LEAST_NARROWING * task.standing.openness * task.standing.bound
    if far_apart and is_crawling and task.spent > tuning.LONG_PASS:
        return tuning.HOPELESS_SHARE
    patience = tuning.WITHOUT_MULTIPLIERS + tuning.WITHOUT_MULTIPLIERS_PER_STAGE * task.network.longest_solo
    if task.question.goal is Goal.BEST and not task.store.multipliers and task.spent > patience:
        return tuning.HOPELESS_SHARE
    if task.question.goal is Goal.BEST and pass_work > tuning.LONG_PASS:
        return tuning.LONG_PASS_SHARE
    return tuning.EXACT_SHARE


def _has_many_kinds(task: Task) -> bool:
    return len(task.network.kinds) > tuning.MANY_KINDS


def _has_few_positions(network: Network) -> bool:
    """Estimate the logarithm of the number of positions at one stage, from the places in reach of two moves."""
    places = min(network.places, 2 * max(len(opened) for row in network.rows[0][:3] for opened in row) + 2)
    sizes = (len(kind.players) for kind in network.kinds)
    return sum(lgamma(size + places) - lgamma(size + 1) - lgamma(places) for size in sizes) < tuning.FEW_POSITIONS


def _suits(question: Question) -> bool:
    """A pass ends at the last arrival. Under rules it forgets states, so only falling budgets keep it finite."""
    allowed = Premise.EVERY_PLAY_ALLOWED in question.premises
    if question.is_optimum:
        return allowed and _has_few_positions(question.network)
    return question.concept is not Concept.PERFECT and (allowed or Premise.ENDS_AT_LAST_ARRIVAL in question.premises)


BRANCH_AND_BOUND = Method("branch-and-bound", search, _suits)
