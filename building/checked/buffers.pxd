cdef class Memory:
    cdef long long[::1] cells(self, long long size)
    cdef long long[::1] copy(self, list values)


cdef class Ints:
    cdef long long[::1] at, room
    cdef long long size
    cdef long long extend(self, long long more) except -1
    cdef int push(self, long long value) except -1
    cdef int insert(self, long long position, long long value) except -1
    cdef int zeros(self, long long size) except -1


cdef class Floats:
    cdef double[::1] at
    cdef int zeros(self, long long size) except -1
