"""Dear Nash equilibria on many trips, by a rolling horizon. It proves nothing.

What a deviator can be made to pay at a stage depends on where everyone has gone until then. So a play is annealed
against guesses of that, and then *frozen* a stage at a time. Each frozen stage makes some guesses exact, and the stages
after it are mended to fit. A play that is frozen to its end is an equilibrium's.
"""

from tngasp import tuning
from tngasp.engine.method import Method, Search, Task
from tngasp.engine.question import Question
from tngasp.model.concepts import Concept, Goal
from tngasp.unfolded.counted import counted, herd, room_for


def search(task: Task) -> Search:
    yield task.after(tuning.ROLLING_DELAY)
    network = task.network
    if not 0 < network.longest_solo <= tuning.LONG_ROUTE:
        return
    if len(network.kinds) > tuning.MANY_KINDS:
        task.share = tuning.FIRST_SWEEP_SHARE
    start = herd(network)
    stages = room_for(network, [*start, *counted(network, task.store.best_responses.walks())])
    if stages * network.places * len(network.errands) <= tuning.THREAT_CELLS:
        from tngasp.methods.rolling_horizon.sweeps import Sweeps

        yield from Sweeps(task, start, stages).search()


def _suits(question: Question) -> bool:
    is_wanted = question.concept is Concept.NASH and question.goal is Goal.WORST
    return is_wanted and len(question.network.kinds) > tuning.FEW_KINDS


ROLLING_HORIZON = Method("rolling-horizon", search, _suits, open_ended=True)
