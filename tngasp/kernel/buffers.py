"""Buffers of numbers. Here they are lists; compiled, buffers.pyx makes them blocks of 64-bit numbers.

So a hot loop never asks a buffer for its length, indexes it from the end, or lets a number pass 63 bits.
"""

Cells = list[int]


class Memory:
    """Owns buffers of fixed size, which start as zeros and live as long as it does."""

    def cells(self, size: int) -> Cells:
        return [0] * size

    def copy(self, values: list[int] | list[bool]) -> Cells:
        return list(values)


class Ints:
    """A growing buffer, whose first `size` cells are in use. Growing moves `at`."""

    def __init__(self) -> None:
        self.at: Cells = []
        self.size = 0

    def push(self, value: int) -> None:
        self.at[self.size : self.size + 1] = [value]
        self.size += 1

    def extend(self, more: int) -> int:
        """Add some zeros, and return where they start."""
        self.at[self.size : self.size + more] = [0] * more
        self.size += more
        return self.size - more

    def insert(self, position: int, value: int) -> None:
        self.at.insert(position, value)
        self.size += 1

    def zeros(self, size: int) -> None:
        self.at, self.size = [0] * size, size


class Floats:
    """A buffer that is given a new size for each use."""

    def zeros(self, size: int) -> None:
        self.at = [0.0] * size
