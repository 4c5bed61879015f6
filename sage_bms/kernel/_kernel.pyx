# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The Python interface of the C code. It imports nothing from Sage.

The classes here validate all tables and words, because the C code trusts its arguments. All long
loops release the global interpreter lock, and Ctrl-C stops them. This file holds the shared
helpers, and includes the others.
"""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBUF_WRITABLE
from cpython.buffer cimport PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from ._stages cimport *

from functools import partial

import numpy as np

from .._support.limits import MAX_KERNEL_COEFFICIENTS, MAX_MATRIX_BYTES, TooLarge
from .._support.progress import Progress

#: The largest field, and the longest code.
MAX_SIZE = 2**20


def use_vector_code(int bits=512):
    """Limit registers to ``bits`` bits, where 0 means portable code. Return the width in use."""
    return choose_vector_code(bits)


use_vector_code()


def _checked(values, name, shape, low, high):
    """Return ``values`` as 64-bit integers in [low, high); -1 in ``shape`` is any length."""
    array = np.asarray(values)
    if array.ndim != len(shape) or any(n not in (-1, m) for n, m in zip(shape, array.shape)):
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
    if array.size and (array.dtype.kind not in "biu" or array.min() < low or array.max() >= high):
        raise ValueError(f"{name} must hold integers from {low} to {high - 1}")
    return array.astype(np.int64)


def _number(value, name, low, high):
    if type(value) is int and low <= value < high:
        return value
    return int(_checked(value, name, (), low, high))


cdef class _Owner:
    """Owns memory that C code points into."""

    cdef Memory memory

    def __dealloc__(self):
        release(&self.memory)

    cdef int check_memory(self) except -1:
        if self.memory.failed:
            raise MemoryError
        return 0

    cdef void* zeros(self, size_t count, size_t item_size) except NULL:
        cdef void* start = allocate_zeros(&self.memory, count * item_size)
        self.check_memory()
        return start

    cdef void* keep(self, values, dtype) except NULL:
        """Return a copy of ``values`` as a C array."""
        cdef const uint8_t[::1] view = np.ascontiguousarray(values, dtype).ravel().view(np.uint8)
        cdef void* start = self.zeros(view.shape[0], 1)
        if view.shape[0]:
            memcpy(start, &view[0], view.shape[0])
        return start

    cdef Grid keep_grid(self, orders, root_logs) except *:
        orders = _checked(orders, "orders", (-1,), 1, MAX_SIZE + 1)
        if not len(orders) or np.prod(orders, dtype=object) > MAX_SIZE:
            raise ValueError(f"orders must give a length from 1 to {MAX_SIZE}")
        return Grid(
            len(orders),
            <int32_t*> self.keep(orders, np.int32),
            <int32_t*> self.keep(orders.prod() // orders.cumprod(), np.int32),
            <Log*> self.keep(root_logs, np.uint32),
        )


cdef class _Call(_Owner):
    """
    The memory of one call, and the reason if it ended early: a signal, or the event ``cancel``.
    """

    cdef Watch watch
    cdef object cancel, error
    cdef object bar  # None until the first poll, which a short call never reaches

    def __cinit__(self, cancel=None):
        self.cancel = cancel
        self.watch.should_stop = _should_stop
        self.watch.context = <void*> self

    cdef int finish(self) except -1:
        if self.bar is not None:
            self.bar.close()
        if self.error is not None:
            raise self.error
        if self.watch.stopped:
            raise InterruptedError("the call was cancelled")
        return 0


cdef bool_t _should_stop(void* context) noexcept nogil:
    with gil:
        return _is_interrupted(<_Call> context)


cdef bint _is_interrupted(_Call call) noexcept:
    try:
        PyErr_CheckSignals()
        if call.bar is None:
            call.bar = Progress("computing")
        call.bar.step()
        return call.cancel is not None and call.cancel.is_set()
    except BaseException as error:
        call.error = error
        return True


cdef struct Words:
    Word first
    Py_ssize_t count


cdef Words _rows(array, Py_ssize_t length, bint is_wide, bint is_written) except *:
    """Return a pointer to the rows of an array, which the caller must keep alive."""
    cdef Py_buffer view
    PyObject_GetBuffer(
        array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | (PyBUF_WRITABLE if is_written else 0)
    )
    try:
        if view.ndim != 2 or view.shape[1] != length or view.format[0] != b"BI"[is_wide]:
            kind = "uint32" if is_wide else "uint8"
            raise ValueError(f"words must be a {kind} array with rows of length {length}")
        if is_wide and <size_t> view.buf % sizeof(uint32_t):
            raise ValueError("words must be aligned in memory")
        return Words(Word(view.buf, is_wide), view.shape[0])
    finally:
        PyBuffer_Release(&view)


cdef Words _words(array, Py_ssize_t length, uint32_t symbols, bint is_written) except *:
    """
    Return a pointer to the rows of an array, after checking that all its labels are below
    ``symbols``.
    """
    cdef Words words = _rows(array, length, symbols > 256, is_written)
    if largest_symbol(words.first, words.count * length) >= symbols:
        raise ValueError(f"each symbol must be a label from 0 to {symbols - 1}")
    return words


def look_up(list items not None, label, dtype):
    """
    Return the array of ``label(item)``, with a small cache that is keyed by the identity of the
    item.

    A vector over a small field contains only a few distinct objects, and calling ``label`` for each
    entry would take longer than decoding the word. The ``dtype`` is uint8 or uint32.
    """
    cdef void* seen[251]
    cdef uint32_t seen_labels[251]
    cdef size_t place
    cdef Py_ssize_t i, count = len(items)
    cdef bint is_wide = np.dtype(dtype).itemsize > 1
    cdef list kept = []  # keeps the cached items alive, so that their addresses are not reused
    labels = np.zeros((1, count), dtype=dtype)
    cdef void* symbols = _rows(labels, count, is_wide, True).first.symbols
    memset(seen, 0, sizeof(seen))
    for i, item in enumerate(items):
        if i == count:
            break
        place = <uint32_t> (<size_t> <void*> item >> 4) % 251
        if seen[place] != <void*> item:
            seen[place], seen_labels[place] = <void*> item, label(item)
            kept.append(item)
        if is_wide:
            (<uint32_t*> symbols)[i] = seen_labels[place]
        else:
            (<uint8_t*> symbols)[i] = seen_labels[place]
    return labels[0]


include "_algebra.pxi"
include "_decoding.pxi"
include "_lanes.pxi"
include "_searches.pxi"
include "_distances.pxi"
include "_soft.pxi"
include "_arrays.pxi"
