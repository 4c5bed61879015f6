"""
AFF3CT's ``.qc`` files, which hold the base matrix of a quasi-cyclic LDPC code.

The first line gives the numbers of block columns and block rows, and the size of a block. Each
block is then given by its shift s, or by -1 if it is zero. Row k of the block has its one in column
k + s. An optional last line marks the block columns that are transmitted; it does not change the
matrix.
"""

import numpy as np

from .._support.types import Array, Field
from ..labels._labels import labels_of
from ._lines import TextFile


def read(file: TextFile) -> tuple[Field, Array]:
    lines = file.lines()
    header = file.following(lines, "its size")
    columns, rows, size = header.integers(3, "the columns, the rows and the size of a block")
    if min(columns, rows, size) < 1:
        raise header.error("the columns, the rows and the size of a block must be positive")
    header.check_size(rows * size, columns * size)
    field, k = file.declaration.field, np.arange(size)
    matrix = np.zeros((rows, size, columns, size), dtype=labels_of(field).dtype)
    for i in range(rows):
        line = file.following(lines, f"block row {i + 1} of {rows}")
        for j, shift in enumerate(line.integers(columns, "the shifts of a block row")):
            if shift < -1:
                raise line.error(f"an entry must be a shift, or -1 for a zero block, not {shift}")
            matrix[i, k, j, (k + shift % size) % size] = shift >= 0
    for number, line in enumerate(lines):
        if number or not set(line.integers(columns, "the puncturing pattern")) <= {0, 1}:
            raise line.error("there are more block rows than the first line declares")
    return field, matrix.reshape(rows * size, columns * size)
