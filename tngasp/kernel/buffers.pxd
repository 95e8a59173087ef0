cimport cython
from libc.string cimport memmove, memset


@cython.final
cdef class Memory:
    cdef list blocks
    cdef long long* cells(self, long long size) except NULL
    cdef long long* copy(self, list values) except NULL


@cython.final
cdef class Ints:
    cdef long long* at
    cdef long long size, room
    cdef int reserve(self, long long size) except -1

    cdef inline int push(self, long long value) except -1:
        if self.size == self.room:
            self.reserve(self.size + 1)
        self.at[self.size] = value
        self.size += 1
        return 0

    cdef inline long long extend(self, long long more) except -1:
        if self.size + more > self.room:
            self.reserve(self.size + more)
        memset(self.at + self.size, 0, more * sizeof(long long))
        self.size += more
        return self.size - more

    cdef inline int insert(self, long long position, long long value) except -1:
        self.push(value)
        if position < self.size - 1:
            memmove(self.at + position + 1, self.at + position, (self.size - 1 - position) * sizeof(long long))
            self.at[position] = value
        return 0

    cdef inline int zeros(self, long long size) except -1:
        self.size = 0
        self.extend(size)
        return 0


@cython.final
cdef class Floats:
    cdef double* at
    cdef Ints block
    cdef int zeros(self, long long size) except -1
