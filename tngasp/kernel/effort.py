"""Effort and chance, both the same on every run and machine. A unit of effort is about a nanosecond, compiled."""

from collections.abc import Callable

from tngasp.kernel import compiled

PULSE = 20_000_000 if compiled() else 200_000


class Meter:
    """Counts effort, and calls back often enough for progress to be reported and Ctrl-C to be seen."""

    spent: int
    due: int
    on_pulse: Callable[[], None]

    def __init__(self, on_pulse: Callable[[], None]) -> None:
        self.spent, self.due, self.on_pulse = 0, PULSE, on_pulse

    def spend(self, effort: int) -> int:
        """Add some effort, and return the total."""
        self.spent += effort
        if self.spent >= self.due:
            self.due = self.spent + PULSE
            self.on_pulse()
        return self.spent


class Dice:
    """Seeded random numbers, by a linear congruence modulo 2^48."""

    state: int

    def __init__(self, seed: int) -> None:
        self.state = (seed * 0x9E3779B97F4B + 0x330E) % 2**48

    def below(self, bound: int) -> int:
        """A whole number from 0 to under a bound of at most 2^31."""
        low, high = self.state & 0xFFFFFF, self.state >> 24
        carried = (high * 0xECE66D + low * 0x5DE) & 0xFFFFFF
        self.state = (low * 0xECE66D + (carried << 24) + 11) & 0xFFFFFFFFFFFF
        return ((self.state >> 17) * bound) >> 31

    def share(self) -> float:
        """A number between 0 and 1."""
        return (self.below(1 << 30) + 0.5) / 1073741824.0

    def patience(self) -> float:
        """A positive number with a mean near 1 and an exponential tail, as annealing needs."""
        found = 0.0
        while self.below(2):
            found += 0.7
        return found + 0.65 * self.share()
