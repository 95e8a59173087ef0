"""Random numbers that are the same compiled and interpreted, and on every machine."""


class Random:
    """The linear congruential generator of drand48, computed in halves so that no product passes 63 bits."""

    def __init__(self, seed: int) -> None:
        self.state: int = (seed * 0x9E3779B97F4B + 0x330E) % 2**48

    def below(self, bound: int) -> int:
        """A whole number from 0 to under a bound of at most 2^31."""
        low, high = self.state & 0xFFFFFF, self.state >> 24
        carried = (high * 0xECE66D + low * 0x5DE) & 0xFFFFFF
        self.state = (low * 0xECE66D + (carried << 24) + 11) & 0xFFFFFFFFFFFF
        return ((self.state >> 17) * bound) >> 31

    def uniform(self) -> float:
        """A number between 0 and 1."""
        return (self.below(1 << 30) + 0.5) / 1073741824.0

    def chance(self, probability: float) -> bool:
        return self.uniform() < probability


def scatter(number: int, salt: int) -> float:
    """A number between 0 and 1 that looks random, and is always the same for two numbers under 2^31."""
    mixed = (number + salt) * 0x2C1B3C6D & 0x7FFFFFFF
    mixed = ((mixed ^ mixed >> 15) + salt) * 0x297A2D39 & 0x7FFFFFFF
    return (mixed ^ mixed >> 13) / 2147483648.0
