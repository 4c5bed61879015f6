# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The compiled path of a word, on integer tables. It imports nothing of Sage.

This file checks the tables and the words; the included files trust them.
"""

from libc.stdlib cimport calloc, free
from libc.string cimport memcpy, memset

import numpy as np

cdef enum:  # results; ``_kernel_path.py`` has their wording, in this order
    DECODED
    FOOTPRINT_TOO_LARGE
    NO_AUXILIARY
    WRONG_NUMBER_OF_ZEROS
    VALUES_OUTSIDE_FIELD
    SYNDROMES_REMAIN

cdef enum:  # where an entry of the walk comes from
    READ
    VOTE
    EXTRAPOLATE

cdef enum:  # in ``slots``, for a monomial that has none
    OUTSIDE = -1
    JOINING = -2

include "_kernel_field.pxi"

cdef struct Plan:
    Field field
    # The code: its alphabet, its positions and one zero from each orbit.
    int symbols, size, axes, zeros
    const int* symbol_logs
    const int* symbol_of
    const int* orders
    const int* strides
    const int* zero_logs
    # The window: ``length`` rows of the walk, in ``steps`` variables.
    int radius, length, steps, max_corners, code_mask
    const int* offset_logs
    const int* monomial_logs
    const int* indices
    const int* box_sizes
    const int* weights
    const int* codes
    const int* rows
    const int* actions
    const int* sources
    const int* exponents
    const int* origins

cdef struct Term:
    int monomial, coefficient, ratio

cdef struct Work:
    int size, new_size  # of the footprint
    int count           # of polynomials
    int version         # of the polynomials
    # By row of the walk.
    int* table
    int* slots
    int* stamps
    int* forms
    # By slot. An auxiliary polynomial sits in the slot of its span.
    int* footprint
    int* codes
    int* auxiliary_leads
    int* auxiliary_scales
    int* auxiliary_rules
    # By polynomial.
    int* leads
    int* states
    int* spans
    int* expected
    int* discrepancies
    int* votes
    int* new_leads
    int* new_rules
    # By error.
    int* positions
    int* points
    int* values
    int* system
    # Syndromes, then voted values; and working space.
    int* found
    int* levels
    int* row
    int* point
    int* scratch
    Term* terms

include "_kernel_sakata.pxi"
include "_kernel_errors.pxi"


cdef inline int* take(int* memory, size_t* used, size_t count) noexcept nogil:
    used[0] += count
    return memory + used[0] - count if memory else NULL


cdef size_t lay_out(const Plan* plan, Work* work, int* memory) noexcept nogil:
    """Point ``work`` into ``memory``, and return the number of integers that it needs."""
    cdef size_t used = 0, t = plan.radius, rows = plan.length, corners = plan.max_corners
    work.table = take(memory, &used, rows)
    work.slots = take(memory, &used, rows)
    work.stamps = take(memory, &used, rows)
    work.forms = take(memory, &used, rows * t)
    work.footprint = take(memory, &used, t)
    work.codes = take(memory, &used, t)
    work.auxiliary_leads = take(memory, &used, t)
    work.auxiliary_scales = take(memory, &used, t)
    work.auxiliary_rules = take(memory, &used, t * t)
    work.leads = take(memory, &used, corners)
    work.states = take(memory, &used, corners)
    work.spans = take(memory, &used, corners)
    work.expected = take(memory, &used, corners)
    work.discrepancies = take(memory, &used, corners)
    work.votes = take(memory, &used, corners)
    work.new_leads = take(memory, &used, corners)
    work.new_rules = take(memory, &used, corners * t)
    work.positions = take(memory, &used, t)
    work.points = take(memory, &used, t * plan.axes)
    work.values = take(memory, &used, t)
    work.system = take(memory, &used, t * (t + 1))
    work.found = take(memory, &used, plan.zeros + rows)
    work.levels = take(memory, &used, 2 * plan.size + 1)
    work.row = take(memory, &used, plan.orders[plan.axes - 1])
    work.point = take(memory, &used, plan.axes)
    work.scratch = take(memory, &used, 2 * t + 1)
    work.terms = <Term*> take(memory, &used, 3 * (t + 1))
    return used


MAX_FIELD_SIZE = 2**20
#: The most coefficients, walk length times radius, that a run may hold.
MAX_COEFFICIENTS = 2**26


def _checked(values, name, shape, low, high):
    """Return a copy of ``values``, integers in [low, high); -1 in ``shape`` is any length."""
    array = np.array(values)
    if array.ndim != len(shape) or any(n not in (-1, m) for n, m in zip(shape, array.shape)):
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
    if array.size and (array.dtype.kind not in "iu" or array.min() < low or array.max() >= high):
        raise ValueError(f"{name} must hold integers from {low} to {high - 1}")
    return array.astype(np.int64)


cdef class Kernel:
    """
    A decoder for one window on one code. Elements are labels: integers in base p.

    - ``powers`` -- the powers of a primitive element g of the splitting field
    - ``symbols`` -- for each label of the base field, the label of its image
    - ``orders``, ``root_logs`` -- the orders of the roots, and their logs to the base g
    - ``zeros`` -- one index from each orbit of the defining set, sorted
    - ``offset``, ``steps``, ``sides``, ``radius`` -- the window, and what bounds a footprint
    - ``indices`` -- the walk; ``weights`` make a linear form that is injective on it
    - ``sources``, ``exponents``, ``origins`` -- for each index, as in ``_schedule.Entry``;
      a missing origin is a row of -1
    """

    cdef Plan plan
    cdef list _tables

    def __cinit__(
        self, *, characteristic, powers, symbols, orders, root_logs, zeros,
        offset, steps, sides, radius, indices, weights, sources, exponents, origins,
    ):
        self._tables = []
        logs = self._set_field(characteristic, powers)
        root_logs = self._set_code(logs, symbols, orders, root_logs, zeros)
        self._set_walk(radius, indices, sides, weights)
        self._set_window(root_logs, offset, steps, indices)
        self._set_sources(indices, sources, exponents, origins)

    cdef const int* _keep(self, array) except NULL:
        cdef const int[::1] view = np.append(np.ravel(array), 0).astype(np.intc)
        self._tables.append(view)
        return &view[0]

    cdef _set_field(self, p, powers):
        units = len(powers)
        powers = _checked(powers, "powers", (-1,), 1, units + 1)
        if not 0 < units < MAX_FIELD_SIZE or len(np.unique(powers)) != units:
            raise ValueError(f"powers must list the units of a field of at most {MAX_FIELD_SIZE}")
        if p < 2 or p ** round(np.log(units + 1) / np.log(p)) != units + 1:
            raise ValueError(f"no field of characteristic {p} has {units + 1} elements")
        logs = np.full(units + 1, 2 * units)
        logs[powers] = np.arange(units)
        self.plan.field = Field(
            exp=self._keep(np.concatenate([powers, powers, np.zeros(2 * units + 1, dtype=int)])),
            log=self._keep(logs),
            zech=self._keep(np.tile(logs[powers - powers % p + (powers + 1) % p], 2)),
            units=units,
            zero=2 * units,
            minus_one=logs[p - 1],
            even=p == 2,
        )
        return logs

    cdef _set_code(self, logs, symbols, orders, root_logs, zeros):
        units = len(logs) - 1
        symbols = _checked(symbols, "symbols", (-1,), 0, len(logs))
        orders = _checked(orders, "orders", (-1,), 1, len(logs))
        size = np.prod(orders, dtype=object)
        if not len(orders) or size > 2**24 or (len(orders) > 1 and orders.min() == 1):
            raise ValueError("orders must give a length up to 2^24, with no idle axis of order 1")
        root_logs = _checked(root_logs, "root_logs", orders.shape, 0, units)
        zeros = _checked(zeros, "zeros", (-1, len(orders)), 0, orders.max())
        symbol_of = np.full(len(logs), -1)
        symbol_of[symbols] = np.arange(len(symbols))
        self.plan.symbols, self.plan.size = len(symbols), size
        self.plan.axes, self.plan.zeros = len(orders), len(zeros)
        self.plan.symbol_logs = self._keep(logs[symbols])
        self.plan.symbol_of = self._keep(symbol_of)
        self.plan.orders = self._keep(orders)
        self.plan.strides = self._keep(size // np.cumprod(orders))
        self.plan.zero_logs = self._keep(zeros * root_logs % units)
        return root_logs

    cdef _set_walk(self, radius, indices, sides, weights):
        indices = _checked(indices, "indices", (-1, -1), 0, 2**25)
        length, steps = indices.shape
        if not 0 <= radius <= length or length * max(radius, steps) > MAX_COEFFICIENTS:
            raise ValueError(f"the radius {radius} does not suit a walk of {length} indices")
        sides = _checked(sides, "sides", (steps,), 1, 2**25)
        weights = _checked(weights, "weights", (steps,), 0, MAX_COEFFICIENTS)
        codes = _checked(indices @ weights, "the codes of the indices", (-1,), 0, MAX_COEFFICIENTS)
        if len(np.unique(codes)) != length:
            raise ValueError("weights must give each index a code of its own")
        rows = np.zeros(2 ** int(codes.max(initial=0)).bit_length(), dtype=np.intc)
        rows[codes] = np.arange(length)
        box_sizes = np.minimum((indices + 1.0).prod(axis=1), radius + 1)
        box_sizes[(indices >= sides).any(axis=1)] = radius + 1
        self.plan.radius, self.plan.length, self.plan.steps = radius, length, steps
        self.plan.max_corners = min(length, steps * radius + 1)
        self.plan.code_mask = len(rows) - 1
        self.plan.indices = self._keep(indices)
        self.plan.box_sizes = self._keep(box_sizes)
        self.plan.weights = self._keep(weights)
        self.plan.codes = self._keep(codes)
        self.plan.rows = self._keep(rows)

    cdef _set_window(self, root_logs, offset, steps, indices):
        units = self.plan.field.units
        offset = _checked(offset, "offset", root_logs.shape, 0, MAX_FIELD_SIZE)
        steps = _checked(steps, "steps", (self.plan.steps, self.plan.axes), 0, MAX_FIELD_SIZE)
        self.plan.offset_logs = self._keep(offset * root_logs % units)
        exponents = np.asarray(indices) @ steps % units
        self.plan.monomial_logs = self._keep(exponents * root_logs % units)

    cdef _set_sources(self, indices, sources, exponents, origins):
        length = self.plan.length
        sources = _checked(sources, "sources", (length,), 0, self.plan.zeros + length)
        origins = _checked(origins, "origins", (length, self.plan.steps), -1, 2**25)
        exponents = _checked(exponents, "exponents", (length,), 1, MAX_FIELD_SIZE)
        actions = np.where((origins == indices).all(axis=1), VOTE, EXTRAPOLATE)
        actions[(origins < 0).any(axis=1)] = READ
        if (sources[actions != READ] < self.plan.zeros).any():
            raise ValueError("sources must not send a voted value into the slot of a syndrome")
        self.plan.actions = self._keep(actions)
        self.plan.sources = self._keep(sources)
        self.plan.exponents = self._keep(exponents)
        self.plan.origins = self._keep(origins)

    def decode(self, int[:, ::1] words not None):
        """
        Correct each row of ``words`` in place, without the GIL.

        Return two rows: the results, where 0 means decoded, and the numbers of errors.
        """
        cdef const Plan* plan = &self.plan
        cdef Py_ssize_t w
        cdef Work work
        if words.shape[1] != plan.size:
            raise ValueError(f"each word must have length {plan.size}, not {words.shape[1]}")
        if words.shape[0] and not in_range(&words[0, 0], words.shape[0] * plan.size, plan.symbols):
            raise ValueError(f"each symbol must be a label from 0 to {plan.symbols - 1}")
        report = np.empty((2, words.shape[0]), dtype=np.intc)
        cdef int[:, ::1] view = report
        cdef int* memory = <int*> calloc(lay_out(plan, &work, NULL), sizeof(int))
        if not memory:
            raise MemoryError
        with nogil:
            lay_out(plan, &work, memory)
            for w in range(words.shape[0]):
                view[0, w] = decode_word(plan, &work, &words[w, 0], &view[1, w])
            free(memory)
        return report


cdef bint in_range(const int* labels, Py_ssize_t count, unsigned int bound) noexcept nogil:
    cdef Py_ssize_t i
    cdef bint outside = False
    for i in range(count):
        outside |= <unsigned int> labels[i] >= bound
    return not outside


def look_up(list items not None, label):
    """
    Return the array of ``label(item)``, calling it seldom for one and the same object.

    A vector over a small field holds few distinct objects, and labelling each entry anew
    would take longer than decoding it.
    """
    cdef void* seen[251]
    cdef int seen_labels[251]
    cdef size_t place
    cdef Py_ssize_t i
    cdef tuple kept = tuple(items)
    labels = np.empty(len(kept), dtype=np.intc)
    cdef int[::1] view = labels
    memset(seen, 0, sizeof(seen))
    for i, item in enumerate(kept):
        place = (<size_t> <void*> item >> 4) % 251
        if seen[place] != <void*> item:
            seen[place], seen_labels[place] = <void*> item, label(item)
        view[i] = seen_labels[place]
    return labels
