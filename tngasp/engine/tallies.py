"""What each method has done in one query."""

from collections import defaultdict
from dataclasses import dataclass

from tngasp.model.results import MethodStats, Stats
from tngasp.tuning import WORK_UNIT


@dataclass
class Tally:
    work: int = 0
    seconds: float = 0.0
    plays: int = 0
    bounds: int = 0


class Tallies:
    def __init__(self) -> None:
        self.by_method: dict[str, Tally] = defaultdict(Tally)
        self.candidates = 0  # that the loop put to an oracle
        self.tried = 0  # by any method

    def stats(self, work: int) -> Stats:
        methods = (
            MethodStats(name, round(tally.work / WORK_UNIT, 6), round(tally.seconds, 6), tally.plays, tally.bounds)
            for name, tally in self.by_method.items()
            if name
        )
        return Stats(self.candidates, round(work / WORK_UNIT, 6), tuple(methods))
