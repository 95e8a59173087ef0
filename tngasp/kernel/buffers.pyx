"""The compiled form of buffers.py."""

from libc.stdlib cimport calloc, free, realloc

Cells = list  # for the modules that import this name


cdef class Memory:
    def __cinit__(self):
        self.blocks = []

    cdef long long* cells(self, long long size) except NULL:
        cdef Ints block = Ints()
        block.at = <long long*>calloc(size + 1, sizeof(long long))  # the system gives it pages only as they are used
        if not block.at:
            raise MemoryError
        self.blocks.append(block)
        return block.at

    cdef long long* copy(self, list values) except NULL:
        cdef long long* cells = self.cells(len(values))
        for k in range(len(values)):
            cells[k] = values[k]
        return cells


cdef class Ints:
    def __dealloc__(self):
        free(self.at)

    cdef int reserve(self, long long size) except -1:
        cdef long long room = size + size // 2 + 2
        cdef void* moved = realloc(self.at, room * sizeof(long long))
        if not moved:
            raise MemoryError
        self.at, self.room = <long long*>moved, room
        return 0


cdef class Floats:
    cdef int zeros(self, long long size) except -1:
        self.block = self.block or Ints()
        self.block.zeros(size)
        self.at = <double*>self.block.at
