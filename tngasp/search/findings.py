"""What a search has found and proved so far."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

from tngasp.model.cost import exact
from tngasp.model.play import Outcome
from tngasp.model.results import Bounds

LEAST, GREATEST = -1, 1


@dataclass
class Findings:
    """The best outcome, and proved bounds on the welfare sought if any outcome exists, in units of 1/scale.

    The *merit* of a welfare is `sign` times it, so that every search seeks the greatest merit.
    """

    scale: int
    sign: int = LEAST
    gap: Fraction | None = None
    on_change: Callable[[], None] = lambda: None
    bound: int | None = None  # no outcome has a greater merit
    merit: int | None = None  # that of `outcome`
    outcome: Outcome | None = None
    outcomes: list[Outcome] = field(default_factory=list)
    proved: bool = False
    vouched: bool = True  # false if the search rests on premises that may not hold
    ended: bool = False

    def welfare(self, outcome: Outcome) -> int:
        assert outcome.welfare is not None
        return int(outcome.welfare * self.scale)

    @property
    def lower(self) -> int | None:
        found = self.merit if self.sign == GREATEST else self.bound
        return None if found is None else self.sign * found

    @property
    def upper(self) -> int | None:
        found = self.bound if self.sign == GREATEST else self.merit
        return None if found is None else self.sign * found

    @property
    def bounds(self) -> Bounds:
        ends = (self.lower, self.upper) if self.vouched else ()
        return Bounds(*(None if end is None else exact(Fraction(end, self.scale)) for end in ends))

    @property
    def met(self) -> bool:
        """Whether the search has nothing left to do."""
        return self.ended or (self.merit is not None and self.bound is not None and self.merit >= self.bound)

    @property
    def close(self) -> bool:
        """Whether there is an outcome, and the bounds are within the gap."""
        if self.gap is None or not self.vouched or self.lower is None or self.upper is None:
            return False
        return self.upper <= (1 + self.gap) * self.lower

    @property
    def openness(self) -> float:
        """The distance between the bounds, as a share of the upper one."""
        return 1 - self.lower / self.upper if self.lower is not None and self.upper else 1.0

    def limit(self, welfare: int) -> None:
        """Record that no outcome is beyond a welfare, in the direction that is sought."""
        if self.bound is None or self.sign * welfare < self.bound:
            self.bound = self.sign * welfare if self.merit is None else max(self.merit, self.sign * welfare)
            self.on_change()

    def beats(self, welfare: int) -> bool:
        return self.merit is None or self.sign * welfare > self.merit

    def offer(self, outcome: Outcome) -> None:
        """Record an outcome if it is the best so far."""
        if self.beats(welfare := self.welfare(outcome)):
            self.merit, self.outcome = self.sign * welfare, outcome
            self.on_change()

    def conclude(self, outcome: Outcome | None) -> None:
        """Record the end of the search."""
        self.outcome, self.proved, self.ended = outcome, self.vouched, True
        self.bound = self.merit = None if outcome is None else self.sign * self.welfare(outcome)
        self.on_change()
