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
        task.share = tuning.FIRST_BUDGETS_SHARE
        yield from task.budgets()
        task.share = 1.0
    else:  # the budgets bound nothing here, so the training waits until the question has turned out to be hard
        yield task.after(tuning.TRAINING_DELAY)
        if task.question.goal is Goal.BEST:
            yield task.until_multipliers()
    yield from _train(task)


def _record(task: Task) -> None:
    if task.question.goal is Goal.WORST and (total := task.store.budgets.total) is not None:
        task.tighten(task.store.most_welfare(total))


def _train(task: Task) -> Search:
    """Raise the oracle's effort step by step, which trains the linear bounds further."""
    budgets, lowval = task.store.budgets, task.store.lowval
    while lowval.effort + 1 < len(tuning.TRIALS):
        if task.host.spent < (due := tuning.TRAINING_PATIENCE * lowval.training_work):
            yield task.after(due)
            continue
        lowval.effort += 1
        for kind in budgets.bounds:
            budgets.narrow(kind, 0)  # this trains its bounds, and gives minimax no work
            _record(task)
            yield None


def _suits(question: Question) -> bool:
    return question.concept in (Concept.NASH, Concept.BLIND)


LOWVAL_BOUND = Method("lowval-bound", search, _suits, open_ended=True)
