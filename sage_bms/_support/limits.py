"""The sizes past which the package refuses to start a computation. The manual lists them."""

from collections.abc import Callable
from math import inf, log10

from .costs import SECONDS_PER_WORK
from .types import Field

MAX_LENGTH = 2**20
MAX_FIELD_BITS = 1024
MAX_TABLE_ENTRIES = 10**6
#: Of a periodic array: one period, and the table of about two on each axis that a run walks.
MAX_PERIOD, MAX_PERIODIC_TABLE = 2**20, 2**23
#: Of a matrix that the annihilator of a periodic array needs. It takes a few bytes for each.
MAX_ANNIHILATOR_ENTRIES = 2**28
#: Where that is too large, a longer period than the first may have at most the second complexity.
#: Past both a run takes hours, and it reaches that complexity in seconds.
LONG_PERIOD, MAX_COMPLEXITY_OF_LONG_PERIOD = 2**16, 2**12
#: Of a function as a table. A run takes a time that grows like their fourth power.
MAX_VARIABLES = 2**9
#: The most entries in the walk of one run.
MAX_WALK = 2**22
#: The most coefficients, entries of the walk times points, of a run in the kernel.
MAX_KERNEL_COEFFICIENTS = 2**26
MAX_MATRIX_BYTES = 2**31
#: A matrix of labels is copied up to four times, with up to 8 bytes for each entry.
MAX_LABEL_ENTRIES = MAX_MATRIX_BYTES // 32
#: Singular keeps the weights of a monomial order in 32 bits.
MAX_WEIGHT = 2**31 - 1
MAX_POINTS = 2**16
#: Points that are neither a grid nor in whole fibres of a curve need an elimination, in cubic time.
MAX_SCATTERED_POINTS = 2**11
#: Quasi-abelian and quantum codes are built by elimination. Over GF(2) that works on packed bits.
MAX_DENSE_BINARY_LENGTH, MAX_DENSE_LENGTH = 2**13, 2**11
#: For the equivalence of two codes. Each word takes about a kilobyte.
MAX_WORDS_IN_A_GRAPH = 2**22
#: The most codewords for a routine of Sage or GAP that ignores Ctrl-C. They take a few seconds.
MAX_UNINTERRUPTIBLE_WORDS = 2**28
#: For the covering radius.
MAX_SYNDROMES = 2**24
#: What a decoder may need for one word: about a minute.
MAX_WORK_PER_WORD = 10**11


class TooLarge(ValueError):
    """A walk or an internal matrix is past its limit. A caller with another way catches this."""


def check_length(length: int, orders: tuple[int, ...]) -> None:
    if length > MAX_LENGTH:
        raise ValueError(
            f"orders {orders} give the length {length}, past the limit of 2^20 = {MAX_LENGTH}"
        )


def check_root_order(order: int) -> None:
    """Matrices tabulate all powers of a root of this order. Only constants can raise it so far."""
    if order > 4 * MAX_LENGTH:
        raise ValueError(f"the constants need a root of order {order}, past the limit of 2^22")


def max_dense_length(field: Field) -> int:
    return MAX_DENSE_BINARY_LENGTH if field.order() == 2 else MAX_DENSE_LENGTH


def check_dense_length(length: int, field: Field) -> None:
    if length > (limit := max_dense_length(field)):
        raise ValueError(
            f"the length {length} is past the limit of {limit} for quasi-abelian and quantum "
            f"codes over GF({field.order()})"
        )


def check_field_size(characteristic: int, degree: int) -> None:
    # Testing the degree first avoids forming a huge power.
    if degree > MAX_FIELD_BITS or characteristic**degree > 2**MAX_FIELD_BITS:
        raise ValueError(
            f"the splitting field would have {characteristic}^{degree} elements, "
            f"past the limit of 2^{MAX_FIELD_BITS}"
        )


def check_table_size(entries: int, what: str, limit: int = MAX_TABLE_ENTRIES) -> None:
    if entries > limit:
        power = "10^6" if limit == 10**6 else f"2^{limit.bit_length() - 1}"
        raise ValueError(
            f"{what} has {entries} entries or more, past the limit of {power} = {limit}"
        )


def check_matrix_size(rows: int, columns: int, field: Field) -> None:
    """Refuse a matrix of Sage that would take more than 2 GB."""
    if field.order() == 2:
        bytes_per_entry = 0.5  # one bit, in each of the copies that an echelon form makes
    elif field.order() < 2**16:
        bytes_per_entry = 8  # a float, or a pointer to one of few elements
    else:
        bytes_per_entry = 64  # an object of its own
    if rows * columns * bytes_per_entry > MAX_MATRIX_BYTES:
        bits = int(MAX_MATRIX_BYTES / bytes_per_entry).bit_length() - 1
        raise ValueError(
            f"a {rows} x {columns} matrix is past the limit of 2^{bits} entries over "
            f"GF({field.order()}); encoding, membership and decoding work without it"
        )


def check_label_matrix_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_LABEL_ENTRIES:
        raise TooLarge(f"this needs a {rows} x {columns} matrix, past the limit of 2^26 entries")


def largest_in_reach(radius: int, work_at: Callable[[int], float], known: int = -1) -> int:
    """Return the largest radius up to ``radius`` within the limit of work, as ``known`` is."""
    if work_at(radius) <= MAX_WORK_PER_WORD:
        return radius
    # Costs rise steeply, so climb in doubling strides and halve them after the first miss.
    reached, missed, stride = known, radius, 1
    while reached + 1 < missed:
        attempt = min(reached + stride, (reached + missed + 1) // 2, missed - 1)
        if work_at(attempt) <= MAX_WORK_PER_WORD:
            reached, stride = attempt, 2 * stride
        else:
            missed = attempt
    return reached


def check_reach(
    radius: int, work_at: Callable[[int], float], method: str, known: int = -1, name: str = "radius"
) -> None:
    """
    Refuse a ``radius``, or what has this ``name``, that costs too much, and give the largest that
    does not.
    """
    reached = largest_in_reach(radius, work_at, known)
    if reached == radius:
        return
    seconds = work_at(radius) * SECONDS_PER_WORK
    if seconds == inf:
        cost = "too many"
    else:
        cost = f"about {seconds:.0f}" if seconds < 1e4 else f"over 10^{int(log10(seconds))}"
    reach = (
        f"the largest {name} in reach is {reached}" if reached >= 0 else f"no {name} is in reach"
    )
    raise ValueError(
        f"{name} {radius} would cost {method} {cost} seconds for one word, past the limit of "
        f"{MAX_WORK_PER_WORD * SECONDS_PER_WORK:.0f}; {reach}"
    )
