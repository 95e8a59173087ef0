"""Counted work, which stands in for time wherever a decision must be the same on every run and machine."""

from collections.abc import Callable

from tngasp.kernel import compiled
from tngasp.limits import NEVER, WorkLimitError
from tngasp.tuning import COMPILED_PULSE, INTERPRETED_PULSE


class WorkCounter:
    """Adds up the work of one query. `on_pulse` is called often enough to report progress and to see Ctrl-C."""

    def __init__(self, on_pulse: Callable[[], None] = lambda: None, limit: int = NEVER) -> None:
        self.spent = 0
        self.limit = limit
        self.next_pulse = 0
        self.on_pulse = on_pulse
        self._set_next_pulse()

    def add(self, work: int) -> int:
        """Count some work, and return the total. Past the limit, this raises WorkLimitError."""
        self.spent += work
        if self.spent >= self.next_pulse:
            if self.spent >= self.limit:
                raise WorkLimitError
            self._set_next_pulse()
            self.on_pulse()
        return self.spent

    def _set_next_pulse(self) -> None:
        pulse: int = COMPILED_PULSE if compiled() else INTERPRETED_PULSE
        self.next_pulse = min(self.spent + pulse, self.limit)
