"""The sizes past which the package refuses to start a computation."""

MAX_LENGTH = 2**20
MAX_FIELD_BITS = 1024
MAX_TABLE_ENTRIES = 10**6
MAX_MATRIX_ENTRIES = 2**32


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


def check_matrix_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_MATRIX_ENTRIES:
        raise ValueError(
            f"a {rows} x {columns} matrix is past the limit of 2^32 entries; "
            "encoding, membership and decoding work without it"
        )
