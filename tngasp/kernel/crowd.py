"""Players who are counted and not named."""

from collections.abc import Iterable

from tngasp.kernel.buffers import Ints


class Crowd:
    """A multiset, as `size` groups in the order of their codes. No count is 0."""

    def __init__(self, groups: Iterable[tuple[int, int]] = ()) -> None:
        self.codes = Ints()
        self.counts = Ints()
        self.size = 0
        for code, count in groups:
            self.add(code, count)

    def clear(self) -> None:
        self.size = self.codes.size = self.counts.size = 0

    def add(self, code: int, count: int) -> None:
        """Add some members, or take some away."""
        k = self.size
        while k > 0 and self.codes.at[k - 1] > code:
            k -= 1
        if k > 0 and self.codes.at[k - 1] == code:
            self.counts.at[k - 1] += count
            if not self.counts.at[k - 1]:
                self._remove(k - 1)
        elif count:
            self.codes.insert(k, code)
            self.counts.insert(k, count)
            self.size += 1

    def _remove(self, group: int) -> None:
        self.size = self.codes.size = self.counts.size = self.size - 1
        for k in range(group, self.size):
            self.codes.at[k], self.counts.at[k] = self.codes.at[k + 1], self.counts.at[k + 1]

    def copy_from(self, other: "Crowd") -> None:
        self.clear()
        for k in range(other.size):
            self.codes.push(other.codes.at[k])
            self.counts.push(other.counts.at[k])
        self.size = other.size

    def keep_common(self, other: "Crowd") -> None:
        """Keep only the members that another crowd has too."""
        kept = j = 0
        for k in range(self.size):
            while j < other.size and other.codes.at[j] < self.codes.at[k]:
                j += 1
            if j < other.size and other.codes.at[j] == self.codes.at[k]:
                self.codes.at[kept] = self.codes.at[k]
                self.counts.at[kept] = min(self.counts.at[k], other.counts.at[j])
                kept += 1
        self.size = self.codes.size = self.counts.size = kept

    def append_to(self, key: Ints) -> None:
        """Add the crowd to a memo's key. A count has at most 20 bits, and a code must have at most 42."""
        for k in range(self.size):
            key.push(self.codes.at[k] << 20 | self.counts.at[k])

    def groups(self) -> list[tuple[int, int]]:
        return [(self.codes.at[k], self.counts.at[k]) for k in range(self.size)]
