"""Ever lower budgets. Nobody pays more than its LowVal at the start, so their sum bounds the worst equilibrium.

Training the linear bounds also speeds up the oracle, and every method that reads them.
"""

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Question
from tngasp.model.concepts import Concept, Goal


def search(task: Task) -> Search:
    if task.question.goal is Goal.WORST:
        _record(task)
        yield from task.budgets()
        yield from _train(task)
        yield from _narrow(task)
    else:  # the budgets bound nothing here, so the training waits until the question has turned out to be hard
        yield task.after(tuning.TRAINING_DELAY)
        if task.question.goal is Goal.BEST:
            yield task.until_multipliers()
        yield from _train(task)


def _narrow(task: Task) -> Search:
    """Give minimax ever more work on the LowVals at the start."""
    budgets, work = task.store.budgets, tuning.FIRST_NARROWING_WORK
    while not budgets.exact:
        before = budgets.total
        for kind in budgets.bounds:
            budgets.narrow(kind, work)
            _record(task)
            yield None
        work *= tuning.WORK_GROWTH
        task.share = tuning.IDLE_SHARE if budgets.total == before else 1.0


def _record(task: Task) -> None:
    if task.question.goal is Goal.WORST and (total := task.store.budgets.total) is not None:
        task.tighten(total)


def _train(task: Task) -> Search:
    """Go on to later rounds of training, while that is cheap, or not too dear and lowers the bounds enough."""
    budgets, lowval = task.store.budgets, task.store.lowval
    while not budgets.trained and lowval.effort + 1 < len(tuning.TRIALS):
        if task.host.spent < (due := tuning.TRAINING_PATIENCE * lowval.training_work):
            yield task.after(due)
            continue
        before = budgets.by_linear_bounds()
        lowval.effort += 1
        for kind in budgets.bounds:
            budgets.narrow(kind, 0)  # this trains its bounds, and gives minimax no work
            _record(task)
            yield None
        gained = budgets.by_linear_bounds() < (1 - tuning.TRAINING_GAIN) * before
        budgets.trained = lowval.training_work > (tuning.DEAR_TRAINING if gained else tuning.CHEAP_TRAINING)


def _suits(question: Question) -> bool:
    return question.concept in (Concept.NASH, Concept.BLIND)


LOWVAL_BOUND = Method("lowval-bound", search, _suits, open_ended=True)
