# Arithmetic in the splitting field, on tables.
#
# An element is held as its *label* for adding, or as its *log* for multiplying. The log of
# zero is ``zero``, twice the number of units, and ``exp`` is 0 from there on. So the product
# of two elements is exp[log + log], with no test and no reduction.

cdef struct Field:
    const int* exp
    const int* log
    const int* zech  # zech[units + i] is the log of 1 + g^i
    int units
    int zero
    int minus_one
    bint even


cdef inline int add(Field f, int a, int b) noexcept nogil:
    if f.even:
        return a ^ b
    if a == 0 or b == 0:
        return a | b
    return f.exp[f.log[a] + f.zech[f.units + f.log[b] - f.log[a]]]


cdef inline int subtract(Field f, int a, int b) noexcept nogil:
    return a ^ b if f.even else add(f, a, f.exp[f.log[b] + f.minus_one])


cdef inline int times(Field f, int a, int b) noexcept nogil:
    """Return the log of the product of two units."""
    return a + b - f.units if a + b >= f.units else a + b


cdef inline int inverse(Field f, int a) noexcept nogil:
    return f.units - a if a else 0


cdef inline void add_multiple(
    Field f, int* labels, int factor, const int* logs, int count
) noexcept nogil:
    cdef const int* multiples = f.exp + factor
    cdef int i
    for i in range(count):
        labels[i] = add(f, labels[i], multiples[logs[i]])


cdef inline void take_logs(Field f, int* row, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        row[i] = f.log[row[i]]


cdef inline void fill(int* row, int value, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        row[i] = value


cdef inline int character(Field f, const int* logs, const int* point, int axes) noexcept nogil:
    """Return the log of the product of the g^(logs[i] * point[i])."""
    cdef unsigned long long total = 0
    cdef int i
    for i in range(axes):
        total += <unsigned long long> logs[i] * point[i]
    return total % <unsigned int> f.units
