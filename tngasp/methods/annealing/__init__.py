"""Nash equilibria of high welfare, by simulated annealing with a penalty for instability. It proves nothing.

Asking the oracle after each change would be far too slow, so the `estimate` guesses what each deviator can be made to
pay. The best play that seems stable is then checked, the guesses that fail are corrected, and the play is repaired.
"""

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Question
from tngasp.model.concepts import Concept, Goal


def search(task: Task) -> Search:
    yield task.after(tuning.ANNEALING_DELAY)
    if 0 < task.network.longest_solo <= tuning.LONG_ROUTE and task.network.has_room_for_nodes:
        from tngasp.methods.annealing.coolings import Coolings

        yield from task.budgets()
        yield from Coolings(task).search()


def _suits(question: Question) -> bool:
    """Each change has every route checked, which is too slow among many kinds."""
    is_wanted = question.concept is Concept.NASH and question.goal is Goal.WORST
    return is_wanted and len(question.network.kinds) <= tuning.MANY_KINDS


ANNEALING = Method("annealing", search, _suits, open_ended=True)
