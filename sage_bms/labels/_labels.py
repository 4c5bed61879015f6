"""
The *label* of an element is the integer whose digits in base p are its coordinates.

Inside the package a word is an array of labels. This module converts to and from Sage.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain
from typing import Any

import numpy as np
from sage.all import VectorSpace

from .. import kernel
from .._support.collector import keep, matrix_space
from .._support.compat import from_label, to_label
from .._support.limits import check_matrix_size
from .._support.parallel import rows_per_chunk
from .._support.progress import Progress, in_progress
from .._support.types import Array, Element, Field, Matrix, Vector

_REMEMBERED_ELEMENTS = 2**16


class Labels:
    """
    The conversion between one field and its labels, by the functions ``element`` and ``label``.

    ``dtype`` is the narrow integer type that the kernel takes, and ``wide_dtype`` is the type of
    the arrays that users get.
    """

    def __init__(self, field: Field) -> None:
        self.field = field
        self.count = int(field.order())
        self.characteristic = int(field.characteristic())
        self.wide_dtype: Any = np.int64 if self.count <= 2**63 else object
        narrow = np.uint8 if self.count <= 2**8 else np.uint32
        self.dtype: Any = narrow if self.count <= 2**32 else self.wide_dtype
        self.element = lru_cache(_REMEMBERED_ELEMENTS)(partial(from_label, field))
        self.label: Any = int if field.degree() == 1 else lru_cache(_REMEMBERED_ELEMENTS)(to_label)
        self.space = lru_cache(maxsize=8)(lambda length: keep(VectorSpace(field, length), field))

    def of(self, elements: list[Element]) -> Array:
        with suppress(kernel.NoKernel):
            if self.count <= 2**32:
                return kernel.compiled().look_up(elements, self.label, self.dtype)
        return np.fromiter(map(self.label, elements), dtype=self.dtype, count=len(elements))

    def of_matrix(self, matrix: Matrix) -> Array:
        labels = np.zeros(matrix.dimensions(), dtype=self.dtype)
        size = rows_per_chunk(matrix.ncols())
        for start in in_progress(range(0, len(labels), size), "matrix"):
            rows = labels[start : start + size]
            chunk = (
                matrix
                if len(rows) == len(labels)
                else matrix.matrix_from_rows(range(start, start + len(rows)))
            )
            rows[:] = self.of(chunk.list()).reshape(rows.shape)
        return labels

    def elements(self, labels: Array) -> list[Element]:
        return list(map(self.element, labels.tolist()))

    def vector(self, labels: Array) -> Vector:
        """Return a new, mutable vector."""
        space = self.space(len(labels))
        # The vector class skips the conversion of entries, and is a hundred times faster than its
        # space.
        vector_class = type(space.zero())
        if "mod2" in vector_class.__name__:
            return vector_class(space, labels.tolist() or 0)
        return vector_class(space, self.elements(labels), False, False)

    def matrix(self, chunks: Iterable[Array], rows: int, columns: int) -> Matrix:
        """Return an immutable matrix, from its rows in chunks."""
        check_matrix_size(rows, columns, self.field)
        matrix = matrix_space(self.field, rows, columns).zero_matrix().__copy__()
        with Progress("matrix", rows, "row") as progress:
            for i, row in enumerate(chain.from_iterable(chunks)):
                support = np.flatnonzero(row)
                for j, element in zip(support.tolist(), self.elements(row[support]), strict=True):
                    matrix[i, j] = element
                progress.step()
        matrix.set_immutable()
        return matrix


@lru_cache(maxsize=32)
def labels_of(field: Field) -> Labels:
    return keep(Labels(field), field)
