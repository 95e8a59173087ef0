"""Best-first search over the states of a game under a model. `search` has it, and is loaded only for such a game."""

from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Premise, Question
from tngasp.model.concepts import Concept


def _search(task: Task) -> Search:
    from tngasp.methods.best_first.search import BestFirst

    return BestFirst(task).search()


def _suits(question: Question) -> bool:
    """Whether a blind play holds depends on all of it, so no two prefixes could be merged."""
    return question.problem.model is not None and question.concept is not Concept.BLIND


BEST_FIRST = Method("best-first", _search, _suits, Premise.EVERY_PLAY_ALLOWED)
