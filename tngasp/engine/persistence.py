"""The share of a heuristic that goes in rounds, each of which may find a better play."""

from tngasp import tuning
from tngasp.engine.method import Task


class Persistence:
    """It falls with each fruitless round. While the bounds are far apart it stays high, unless another method leads."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self.first = self.last = task.standing.merit  # before the first round, and before this one
        self.fruitless = 0

    def end_round(self) -> None:
        task, standing = self.task, self.task.standing
        leads = standing.incumbent is not None and standing.incumbent.method == task.method
        trails = not leads and standing.merit != self.first
        if leads and standing.merit != self.last:
            self.fruitless = 0
        else:
            self.fruitless += tuning.TRAILING_ROUNDS if trails else 1
        self.last = standing.merit
        task.share = max(tuning.LEAST_SHARE, tuning.FRUITFUL_SHARE * tuning.SHARE_DECAY**self.fruitless)
        if not trails and not task.question.constraints:
            task.share = max(task.share, tuning.OPENNESS_SHARE * standing.openness)
