"""Field arithmetic on arrays of labels. The operations broadcast as those of NumPy do."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from .. import kernel
from .._support import costs
from .._support.compat import from_label
from .._support.parallel import rows_per_chunk
from .._support.progress import in_progress
from .._support.types import Array, Element, Field
from ._fields import coordinates, root_of_unity
from ._labels import labels_of

#: The largest field with tables of logarithms. Larger tables are slow to fill and miss the cache.
_MAX_TABLE_FIELD = 2**20


#: Labels or exponents: an array, or one integer.
Operand: TypeAlias = Any


class Arithmetic(ABC):
    """
    The operations of a field with ``size`` elements. Results have the type ``dtype``.

    Plans may depend on ``has_tables``, which is the same on every machine, but not on whether the
    kernel was built. Code that can use the kernel calls :meth:`compiled`, and falls back on NumPy
    if that raises ``NoKernel``.
    """

    size: int
    characteristic: int
    dtype: DTypeLike
    #: Whether the field has tables of logarithms. Codewords can be enumerated only over such
    #: fields.
    has_tables = False

    @property
    def units(self) -> int:
        return self.size - 1

    @property
    def work_per_product(self) -> float:
        """The cost of one multiplication in an elimination; see ``_support/costs.py``."""
        if self.size == 2:
            return costs.PER_PRODUCT_OF_BITS
        return costs.PER_PRODUCT_BY_TABLES if self.has_tables else costs.PER_PRODUCT_BY_SAGE

    @property
    def powers(self) -> Array:
        """The labels of the powers of a primitive element, if the field ``has_tables``."""
        raise ValueError("this needs a field of at most 2^20 elements")

    def compiled(self, name: str = "the field") -> "kernel.Field":
        """Return the field of the kernel, or raise ``NoKernel``."""
        kernel.compiled()
        raise kernel.NoKernel(f"{name} has more than 2^20 elements")

    @abstractmethod
    def add(self, a: Operand, b: Operand) -> Array: ...

    @abstractmethod
    def multiply(self, a: Operand, b: Operand) -> Array: ...

    @abstractmethod
    def power(self, a: Operand, exponents: Operand) -> Array:
        """Return ``a`` to the power of nonnegative ``exponents``, where 0^0 is 1."""

    def negative(self, a: Operand) -> Array:
        if self.characteristic == 2:
            return np.asarray(a, dtype=self.dtype)
        return self.multiply(a, self.characteristic - 1)

    def subtract(self, a: Operand, b: Operand) -> Array:
        return self.add(a, self.negative(b))

    def inverse(self, units: Operand) -> Array:
        return self.power(units, self.size - 2)

    def row_sums(self, rows: Array) -> Array:
        while (half := rows.shape[1] // 2) > 0:
            pairs = self.add(rows[:, :half], rows[:, half : 2 * half])
            rows = np.column_stack([pairs, rows[:, 2 * half :]])
        return rows[:, 0]

    def matrix_product(self, left: Array, right: Array) -> Array:
        total = np.zeros((len(left), right.shape[1]), dtype=self.dtype)
        for i in in_progress(np.flatnonzero((right != 0).any(axis=1)), "matrix product"):
            total = self.add(total, self.multiply(left[:, i, None], right[i]))
        return total

    def kronecker_product(self, left: Array, right: Array) -> Array:
        products = self.multiply(left[:, None, :, None], right[None, :, None, :])
        return products.reshape(len(left) * len(right), left.shape[1] * right.shape[1])

    def monomial_map(self, words: Array, images: Array, multipliers: Array | None) -> Array:
        """Return ``multipliers * c[images]`` for each row c. ``None`` stands for all ones."""
        moved = words.take(images, axis=1)
        return moved if multipliers is None else self.multiply(moved, multipliers)

    def monomial_values(self, exponents: Array, points: Array) -> Array:
        """
        Evaluate monomials at points, giving an array of shape (monomials, points).

        The arguments have the shapes (monomials, variables) and (points, variables).
        """
        values = np.ones((len(exponents), len(points)), dtype=self.dtype)
        for along, coordinate in zip(exponents.T, points.T, strict=True):
            distinct, which = np.unique(along, return_inverse=True)
            values = self.multiply(values, self.power(coordinate, distinct[:, None])[which])
        return values

    def echelon_form(self, matrix: Array) -> tuple[Array, Array]:
        """Return the nonzero rows of the reduced echelon form, and the columns of their pivots."""
        rows, pivots = matrix.astype(self.dtype), list[int]()
        for column in in_progress(range(rows.shape[1]), "elimination"):
            rank = len(pivots)
            if rank == len(rows):
                break
            candidates = np.flatnonzero(rows[rank:, column])
            if not len(candidates):
                continue
            rows[[rank, rank + candidates[0]]] = rows[[rank + candidates[0], rank]]
            divisor = rows[rank, column : column + 1]
            pivot = self.multiply(rows[rank, column:], self.inverse(divisor))
            others = np.flatnonzero(rows[:, column])
            multiples = self.multiply(self.negative(rows[others, column, None]), pivot)
            rows[others, column:] = self.add(rows[others, column:], multiples)
            rows[rank, column:] = pivot
            pivots.append(column)
        return rows[: len(pivots)], np.array(pivots, dtype=np.int64)


class _TableArithmetic(Arithmetic):
    """
    Arithmetic by tables of logarithms, which are filled at their first use and then need no Sage.
    """

    has_tables = True

    def __init__(self, characteristic: int, size: int, find_powers: Callable[[], Array]) -> None:
        self.characteristic, self.size, self._find_powers = characteristic, size, find_powers
        self.dtype = np.uint8 if self.size <= 2**8 else np.uint32

    @cached_property
    def powers(self) -> Array:
        return self._find_powers()

    @cached_property
    def _logs(self) -> Array:
        # As in the kernel, the logarithm of zero is so large that every product with it looks up 0.
        logs = np.full(self.size, 2 * self.units, dtype=np.int32)
        logs[self.powers] = np.arange(self.units)
        return logs

    @cached_property
    def _exp(self) -> Array:
        exp = np.zeros(4 * self.units + 1, dtype=self.dtype)
        exp[: 2 * self.units] = np.tile(self.powers, 2)
        return exp

    def __reduce__(self) -> tuple[Callable[..., Arithmetic], tuple[int, bytes]]:
        return _from_powers, (self.characteristic, self.powers.astype("<u4").tobytes())

    def compiled(self, name: str = "the field") -> "kernel.Field":
        kernel.compiled()
        return self._compiled

    @cached_property
    def _compiled(self) -> "kernel.Field":
        return kernel.compiled().Field(self.characteristic, self.powers)

    def add(self, a: Operand, b: Operand) -> Array:
        p = self.characteristic
        if p == 2:
            return np.asarray(a ^ b, dtype=self.dtype)
        a, b = np.asarray(a, dtype=np.int32), np.asarray(b, dtype=np.int32)
        total, place = (a + b) % p, p
        while place < self.size:
            total += (a // place + b // place) % p * place
            place *= p
        return total.astype(self.dtype)

    def multiply(self, a: Operand, b: Operand) -> Array:
        if self.size == 2:
            return np.asarray(a & b, dtype=self.dtype)
        return self._exp[self._logs[a] + self._logs[b]]

    def power(self, a: Operand, exponents: Operand) -> Array:
        logs = self._logs[a].astype(np.int64) * (exponents % self.units) % self.units
        return self._exp[logs] * ((a != 0) | (exponents == 0))

    def inverse(self, units: Operand) -> Array:
        return self._exp[self.units - self._logs[units]]

    def matrix_product(self, left: Array, right: Array) -> Array:
        # Over a prime field, use BLAS as long as a double represents each sum exactly.
        if self.size > self.characteristic or len(right) * self.units**2 >= 2**53:
            return super().matrix_product(left, right)
        total = np.zeros((len(left), right.shape[1]))
        step = rows_per_chunk(right.shape[1]) * 16
        for start in in_progress(range(0, len(right), step), "matrix product"):
            part = slice(start, start + step)
            total += left[:, part].astype(float) @ right[part].astype(float)
        return (total.astype(np.int64) % self.size).astype(self.dtype)

    def echelon_form(self, matrix: Array) -> tuple[Array, Array]:
        with suppress(kernel.NoKernel):
            rows, pivots = self.compiled().echelon_form(matrix)
            return rows.astype(self.dtype), pivots
        return super().echelon_form(matrix)


@lru_cache(maxsize=2)
def _from_powers(characteristic: int, powers: bytes) -> Arithmetic:
    """Rebuild the arithmetic of a task in a worker thread, which must not call Sage."""
    labels = np.frombuffer(powers, "<u4").astype(np.int64)
    return _TableArithmetic(characteristic, len(labels) + 1, lambda: labels)


class _SageArithmetic(Arithmetic):
    """Arithmetic in a large field, through Sage's elements, one at a time."""

    def __init__(self, field: Field) -> None:
        self._labels = labels_of(field)
        self.size, self.dtype = self._labels.count, self._labels.dtype
        self.characteristic = self._labels.characteristic

    def _apply(self, operation: Any, a: Operand, b: Operand, read_second: Any) -> Array:
        def on_labels(x: int, y: int) -> int:
            return self._labels.label(operation(self._labels.element(x), read_second(y)))

        operands = (np.asarray(x, dtype=object) for x in (a, b))
        return np.asarray(np.frompyfunc(on_labels, 2, 1)(*operands), dtype=self.dtype)

    def add(self, a: Operand, b: Operand) -> Array:
        return self._apply(operator.add, a, b, self._labels.element)

    def multiply(self, a: Operand, b: Operand) -> Array:
        return self._apply(operator.mul, a, b, self._labels.element)

    def power(self, a: Operand, exponents: Operand) -> Array:
        return self._apply(operator.pow, a, exponents, int)


@lru_cache(maxsize=16)
def arithmetic_of(field: Field) -> Arithmetic:
    if field.order() > _MAX_TABLE_FIELD:
        return _SageArithmetic(field)
    size = int(field.order())

    def find_powers() -> Array:
        return labels_of_powers(root_of_unity(field, size - 1), size - 1)

    return _TableArithmetic(int(field.characteristic()), size, find_powers)


def labels_of_powers(x: Element, count: int) -> Array:
    """
    Return the labels of the first ``count`` powers of ``x``. A linear map doubles the list each
    time.
    """
    field: Field = x.parent()
    p = int(field.characteristic())
    places = p ** np.arange(int(field.degree()))
    basis = [from_label(field, place) for place in places.tolist()]
    labels = np.ones(1, dtype=np.int64)
    while len(labels) < count:
        times_power = np.array([coordinates(b * x ** len(labels)) for b in basis], dtype=np.int64)
        digits = labels[: count - len(labels), None] // places % p
        labels = np.append(labels, digits @ times_power % p @ places)
    return labels
