"""A hash table from rows of numbers to rows of numbers, of bounded size."""

from tngasp.kernel.buffers import Ints


class Memo:
    """Put a key in `key`, and `find` gives the index in `cells` of its values. Whole keys are compared.

    A full memo forgets everything, and starts a new `era`. An index is good only in its own era.
    """

    def __init__(self, width: int, room: int) -> None:
        self.key = Ints()
        self.cells = Ints()  # for each entry: its hash, the length of its key, its key and its values
        self.slots = Ints()  # where an entry starts, or 0
        self.width = width
        self.room = room
        self.entries = 0
        self.era = 0
        self.forget()

    def forget(self) -> None:
        self.cells.zeros(1)
        self.slots.zeros(64)
        self.entries = 0
        self.era += 1

    def find(self) -> int:
        """Where the key's values are. A new key has zeros."""
        key, code = self.key, 0
        for k in range(key.size):
            code = (code * 1000003 + (code >> 17) + key.at[k]) & 0x3FFFFFFFFFF
        code = (code ^ (code >> 21)) * 1000003 >> 11
        slot = code & (self.slots.size - 1)
        while self.slots.at[slot]:
            entry = self.slots.at[slot]
            if self.cells.at[entry] == code and self._has_key(entry):
                return entry + 2 + key.size
            slot = (slot + 1) & (self.slots.size - 1)
        if self.cells.size + self.slots.size > self.room and self.entries:
            self.forget()
            return self.find()
        entry = self.cells.extend(2 + key.size + self.width)
        self.slots.at[slot], self.cells.at[entry], self.cells.at[entry + 1] = entry, code, key.size
        for k in range(key.size):
            self.cells.at[entry + 2 + k] = key.at[k]
        self.entries += 1
        if 2 * self.entries > self.slots.size:
            self._rehash()
        return entry + 2 + key.size

    def _has_key(self, entry: int) -> bool:
        if self.cells.at[entry + 1] != self.key.size:
            return False
        k = 0
        while k < self.key.size and self.cells.at[entry + 2 + k] == self.key.at[k]:
            k += 1
        return k == self.key.size

    def _rehash(self) -> None:
        self.slots.zeros(2 * self.slots.size)
        entry = 1
        while entry < self.cells.size:
            slot = self.cells.at[entry] & (self.slots.size - 1)
            while self.slots.at[slot]:
                slot = (slot + 1) & (self.slots.size - 1)
            self.slots.at[slot] = entry
            entry += 2 + self.cells.at[entry + 1] + self.width
