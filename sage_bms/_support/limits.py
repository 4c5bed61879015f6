"""The sizes past which the package refuses to start a computation. The manual lists them."""

from .types import Field

MAX_LENGTH = 2**20
MAX_FIELD_BITS = 1024
MAX_TABLE_ENTRIES = 10**6
#: The most entries in the walk of one run.
MAX_WALK = 2**22
MAX_MATRIX_BYTES = 2**31
MAX_POINTS = 2**16
#: Points that are neither a grid nor whole fibres of a curve need an elimination, in cubic time.
MAX_SCATTERED_POINTS = 2**11
#: The estimated time that a decoder may need for one word.
MAX_SECONDS_PER_WORD = 60


class TooLarge(ValueError):
    """A walk or an internal matrix is past its limit. A caller with another way catches this."""


def check_length(length: int, orders: tuple[int, ...]) -> None:
    if length > MAX_LENGTH:
        raise ValueError(
            f"orders {orders} give the length {length}, past the limit of 2^20 = {MAX_LENGTH}"
        )


def check_field_size(characteristic: int, degree: int) -> None:
    # Testing the degree first avoids forming a huge power.
    if degree > MAX_FIELD_BITS or characteristic**degree > 2**MAX_FIELD_BITS:
        raise ValueError(
            f"the splitting field would have {characteristic}^{degree} elements, "
            f"past the limit of 2^{MAX_FIELD_BITS}"
        )


def check_table_size(entries: int, what: str) -> None:
    if entries > MAX_TABLE_ENTRIES:
        raise ValueError(
            f"{what} has {entries} entries or more, past the limit of 10^6 = {MAX_TABLE_ENTRIES}"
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
    """Refuse a matrix of labels whose copies, of up to 8 bytes an entry, would pass the limit."""
    if rows * columns * 32 > MAX_MATRIX_BYTES:
        raise TooLarge(f"this needs a {rows} x {columns} matrix, past the limit of 2^26 entries")
