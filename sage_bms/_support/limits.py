"""The size limits above which the package refuses a computation. The manual lists them."""

from collections.abc import Callable
from math import inf, log2, log10

from .costs import SECONDS_PER_WORK
from .types import Field

MAX_LENGTH = 2**20
MAX_FIELD_BITS = 1024
MAX_TABLE_ENTRIES = 10**6
#: The most entries in one period of an array, and in the table that BMS reads for it, which spans
#: about two periods on each axis.
MAX_PERIOD, MAX_PERIODIC_TABLE = 2**20, 2**23
#: The most entries in a matrix that is needed for the annihilator of a periodic array.
MAX_ANNIHILATOR_ENTRIES = 2**28
#: If that matrix is too large and the period has more than `LONG_PERIOD` entries, the linear
#: complexity is limited too. BMS reaches this complexity in seconds, but could go on for hours.
LONG_PERIOD, MAX_COMPLEXITY_OF_LONG_PERIOD = 2**16, 2**12
#: The most arguments of a function that serves as a table. The time grows like their fourth power.
MAX_VARIABLES = 2**9
#: The most table entries that one run of BMS may visit.
MAX_WALK = 2**22
#: The most coefficients that a run in the kernel may store: table entries times error positions.
MAX_KERNEL_COEFFICIENTS = 2**26
MAX_MATRIX_BYTES = 2**31
#: A matrix of labels is copied up to four times, with up to 8 bytes for each entry.
MAX_LABEL_ENTRIES = MAX_MATRIX_BYTES // 32
#: The longest text of a matrix file, which allows four bytes for each entry at the limit above.
MAX_TEXT_BYTES = 2**28
#: Singular keeps the weights of a monomial order in 32 bits.
MAX_WEIGHT = 2**31 - 1
MAX_POINTS = 2**16
#: The most points that form neither a grid nor whole fibres of a curve, since these need an
#: elimination in cubic time.
MAX_SCATTERED_POINTS = 2**11
#: The largest length of quasi-abelian and quantum codes, which are built by dense elimination. Over
#: GF(2) the elimination is faster, since it works on packed bits.
MAX_DENSE_BINARY_LENGTH, MAX_DENSE_LENGTH = 2**13, 2**11
#: The most edges in the graph of a code's light words. BLISS needs about 100 bytes for each.
MAX_EDGES_OF_WORDS = 2**23
#: The largest field for monomial equivalence. Its graph has a cycle through all nonzero symbols at
#: each position, and on longer cycles BLISS runs for seconds between two checks for Ctrl-C.
MAX_SCALED_FIELD = 2**10
#: The most work for finding those words of one weight, which is about ten seconds.
MAX_WORK_FOR_WORDS = 2**34
#: The most codewords for a routine of Sage or GAP that ignores Ctrl-C. They take a few seconds.
MAX_UNINTERRUPTIBLE_WORDS = 2**28
#: The most syndromes in a computation of the covering radius.
MAX_SYNDROMES = 2**24
#: The most work that a decoder may need for one word, which is about a minute.
MAX_WORK_PER_WORD = 10**11


class TooLarge(ValueError):
    """A table or matrix exceeds its limit. A caller that has an alternative method catches this."""


def check_length(length: int, orders: tuple[int, ...]) -> None:
    if length > MAX_LENGTH:
        raise ValueError(
            f"orders {orders} give the length {length}, past the limit of 2^20 = {MAX_LENGTH}"
        )


def check_root_order(order: int) -> None:
    """
    Refuse a root whose powers are too many to tabulate. Only constacyclic codes have such roots.
    """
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


def check_distribution_size(length: int, dimension: int, q: int) -> None:
    """Refuse a weight distribution whose numbers, of up to k log2(q) bits each, may exceed 2 GB."""
    if length * dimension * log2(q) > 8 * MAX_MATRIX_BYTES:
        raise ValueError(
            f"the weight distribution of a [{length}, {dimension}] code is past the limit of 2 GB; "
            "ask for one weight, as in C.number_of_words(3)"
        )


def largest_in_reach(radius: int, work_at: Callable[[int], float], known: int = -1) -> int:
    """
    Return the largest radius up to ``radius`` that is within the limit of work per word.

    The radius ``known`` is already known to be within the limit.
    """
    if work_at(radius) <= MAX_WORK_PER_WORD:
        return radius
    # Costs rise steeply, so double the stride until a radius fails, and then bisect.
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
    Raise an error if ``radius`` costs too much, and state the largest value that does not.

    The message calls the parameter by its ``name``.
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
