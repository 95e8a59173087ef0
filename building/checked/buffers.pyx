"""The buffers of a checked build. They are memory views of their exact sizes, so Cython can check each index."""

from array import array

CHECKED = True
Cells = list  # for the modules that import this name


cdef class Memory:
    cdef long long[::1] cells(self, long long size):
        return array("q", bytes(8 * size))

    cdef long long[::1] copy(self, list values):
        return array("q", values)


cdef class Ints:
    def __cinit__(self):
        self.at = self.room = array("q")

    cdef long long extend(self, long long more) except -1:
        cdef long long[::1] old = self.room
        cdef long long k, start = self.size
        self.size += more
        if self.size > old.shape[0]:
            self.room = array("q", bytes(16 * self.size))
            for k in range(start):
                self.room[k] = old[k]
        self.at = self.room[: self.size]
        for k in range(start, self.size):
            self.at[k] = 0
        return start

    cdef int push(self, long long value) except -1:
        return self.insert(self.size, value)

    cdef int insert(self, long long position, long long value) except -1:
        cdef long long k, last = self.extend(1)
        for k in range(last, position, -1):
            self.at[k] = self.at[k - 1]
        self.at[position] = value
        return 0

    cdef int zeros(self, long long size) except -1:
        self.size = 0
        return self.extend(size)


cdef class Floats:
    cdef int zeros(self, long long size) except -1:
        self.at = array("d", bytes(8 * size))
        return 0
