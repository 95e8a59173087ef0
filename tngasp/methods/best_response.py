"""A warm start: players switch to their best responses until none wants to. It proves nothing.

For the optimum, a way costs what it adds to the welfare, so this ends in a local optimum. For an equilibrium, it costs
what its player pays. Where that comes to rest, the play is a blind equilibrium, and so a Nash equilibrium. It need not
come to rest, so the gate decides.
"""

from tngasp.engine.method import Method, Search, Task
from tngasp.model.concepts import Concept


def search(task: Task) -> Search:
    task.offer((task.store.local_optimum if task.question.is_optimum else task.store.best_responses).walks())
    yield None


BEST_RESPONSE = Method("best-response", search, lambda question: question.concept is not Concept.PERFECT)
