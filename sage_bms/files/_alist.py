"""
MacKay's alist files of sparse matrices.

A file gives the numbers of columns and rows, the largest column and row weights, all these
weights, and then the support of each column and of each row. A support may be padded with zeros.
A non-binary file has the size of its field on the first line, and a value after each position.
"""

from collections import deque

import numpy as np
from sage.all import GF, ZZ

from .._support.types import Array, Field
from ..labels._labels import labels_of
from ._lines import LAYOUT_COMMENT, Line, TextFile

_WITHOUT_WEIGHTS = (
    " (an alist file without its lists of weights is not read; export the matrix as .mtx instead)"
)


def read(file: TextFile, layout: str | None) -> tuple[Field, Array]:
    """Read a file that gives the ``'columns'`` or the ``'rows'`` first."""
    lines = file.lines()
    size = file.following(lines, "its size")
    has_values = len(size.integers()) == 3
    columns, rows, *field_size = size.integers(2 + has_values, "of columns and of rows")
    size.check_size(rows, columns)
    field = _field(file, size, *field_size)
    limits = file.following(lines, "the largest weights")
    largest, weights = limits.integers(2, "the largest weights"), []
    for kind, count, most in zip(("column", "row"), (columns, rows), largest, strict=True):
        what = f"the weights of the {kind}s"
        line = file.following(lines, what) if count else limits._replace(text="")
        weights.append(line.integers(count, what + _WITHOUT_WEIGHTS))
        if not all(0 <= weight <= most for weight in weights[-1]):
            raise line.error(
                f"a weight lies outside the range from 0 to {most} of line {limits.number}"
            )
    waiting = deque(lines)
    matrix = np.zeros((rows, columns), dtype=labels_of(field).dtype)
    q = field_size[0] if has_values else None
    for j, weight in enumerate(weights[0]):
        _, entries = _entries(file, waiting, f"column {j + 1}", weight, rows, q)
        matrix[list(entries), j] = list(entries.values())
    for i, weight in enumerate(weights[1]):
        line, entries = _entries(file, waiting, f"row {i + 1}", weight, columns, q)
        if entries != {j: matrix[i, j] for j in np.flatnonzero(matrix[i]).tolist()}:
            raise line.error(f"row {i + 1} contradicts the columns")
    if waiting and not _is_list_of_information_bits(list(waiting), max(rows, columns)):
        raise waiting[0].error("there are more lines than the size declares")
    # A parity-check matrix has more columns than rows, and then the file shows its own layout.
    if layout is None and rows >= columns and LAYOUT_COMMENT.encode() not in file.content:
        raise size.error(
            f"this could be a {rows} x {columns} matrix or its transpose; pass layout='columns' if "
            "the columns come first, as on MacKay's site, or layout='rows' for the ldpc package"
        )
    return field, matrix.T if layout == "rows" else matrix


def _field(file: TextFile, line: Line, size: int | None = None) -> Field:
    if size is None:
        return file.declaration.field
    if not ZZ(size).is_pseudoprime():
        raise line.error(
            f"the field size {size} is not a prime; alist files over an extension field are not "
            "read, because tools number its elements in different ways"
        )
    named = file.declaration.named_field
    if named is not None and named.characteristic() != size:
        raise line.error(f"the entries lie in GF({size}), and cannot be read in {named}")
    return GF(size) if named is None else named


def _entries(
    file: TextFile, waiting: deque[Line], name: str, weight: int, bound: int, q: int | None
) -> tuple[Line, dict[int, int]]:
    """Read the nonzero entries of a row or column by position. With ``q``, the file has values."""
    if not weight and (not waiting or any(waiting[0].integers())):  # its line was blank
        return waiting[0] if waiting else file.last, {}
    if not waiting:
        raise file.last.error(f"the file ends before {name}")
    line = waiting.popleft()
    numbers = line.integers()
    places, values = (numbers, [1] * len(numbers)) if q is None else (numbers[::2], numbers[1::2])
    if len(places) != len(values):
        raise line.error(f"{name} must consist of pairs of a place and a value")
    pairs = [(place - 1, value) for place, value in zip(places, values, strict=True) if place]
    if not len(pairs) == len(dict(pairs)) == weight or not all(0 <= p < bound for p, _ in pairs):
        raise line.error(f"{name} must have {weight} distinct place(s) from 1 to {bound}")
    if q is not None and not all(0 < value < q for _, value in pairs):
        raise line.error(f"{name} must have values from 1 to {q - 1}")
    return line, dict(pairs)


def _is_list_of_information_bits(lines: list[Line], length: int) -> bool:
    """Recognize the section that AFF3CT may append: a count, and then that many positions."""
    if len(lines) != 2:
        return False
    count, positions = (line.integers() for line in lines)
    return count == [len(set(positions))] and all(0 <= p < length for p in positions)


def text_of(field: Field, labels: Array) -> str:
    if field.order() != 2:
        raise ValueError(f"an alist file holds a binary matrix, not one over {field}; use .mtx")
    supports = [[(np.flatnonzero(line) + 1).tolist() for line in m] for m in (labels.T, labels)]
    weights = [list(map(len, kind)) for kind in supports]
    largest = [max(kind, default=0) for kind in weights]
    padded = [
        support + [0] * (max(most, 1) - len(support))
        for kind, most in zip(supports, largest, strict=True)
        for support in kind
    ]
    lines = [labels.shape[::-1], largest, *weights, *padded]
    comment = "" if labels.shape[1] > len(labels) else LAYOUT_COMMENT + "\n"
    return "".join(" ".join(map(str, numbers)) + "\n" for numbers in lines) + comment
