"""A warm start for equilibria: players switch to their best responses until none wants to.

Where that comes to rest, the play is a blind equilibrium, and so a Nash equilibrium. It need not, so the gate decides.
"""

from tngasp.engine.method import Method, Search, Task
from tngasp.model.concepts import Concept


def search(task: Task) -> Search:
    task.offer(task.store.best_responses)
    yield None


BEST_RESPONSE = Method("best-response", search, lambda question: question.concept in (Concept.NASH, Concept.BLIND))
