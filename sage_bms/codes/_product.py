"""
Product codes, whose words are the arrays in which every line is a codeword of the code of its axis.

A word lists the array in row-major order. The functions here need no matrix of the product.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import prod
from threading import Event
from typing import Any

import numpy as np

from .._support import costs
from .._support.limits import MAX_LABEL_ENTRIES, MAX_LENGTH, check_label_matrix_size
from .._support.types import Array, Index
from ..labels._systematic import SystematicForm
from ._core import Core


def to_lines(words: Array, shape: Index, axis: int) -> Array:
    """Return a new array of shape (words * lines, ``shape[axis]``), with the lines of an axis."""
    arrays = words.reshape(len(words) * prod(shape[:axis]), shape[axis], prod(shape[axis + 1 :]))
    return arrays.swapaxes(1, 2).copy().reshape(len(arrays) * arrays.shape[2], shape[axis])


def from_lines(lines: Array, shape: Index, axis: int) -> Array:
    """Undo :func:`to_lines`."""
    arrays = lines.reshape(-1, prod(shape[axis + 1 :]), shape[axis])
    return np.ascontiguousarray(arrays.swapaxes(1, 2)).reshape(-1, prod(shape))


def have_lines_in(codes: Sequence[Core], words: Array) -> Array:
    """Return for each word whether it lies in the product of the ``codes``."""
    shape, are_codewords = tuple(code.length for code in codes), np.ones(len(words), dtype=bool)
    for axis, code in enumerate(codes):
        are_lines = code.are_codewords(to_lines(words, shape, axis))
        are_codewords &= are_lines.reshape(len(words), prod(shape) // code.length).all(axis=1)
    return are_codewords


def encode_lines(factors: Sequence[Core], messages: Array, cancel: Event | None) -> Array:
    """Encode systematically, along one axis after the other."""
    shape = [factor.dimension for factor in factors]
    if not all(shape):
        return np.zeros((len(messages), prod(f.length for f in factors)), dtype=messages.dtype)
    for axis, factor in enumerate(factors):
        lines = factor.encode(to_lines(messages, tuple(shape), axis), cancel)
        shape[axis] = factor.length
        messages = from_lines(lines, tuple(shape), axis)
    return messages


def form_of_product(first: Core, second: Core) -> SystematicForm:
    """The Kronecker product of two matrices in reduced echelon form is in that form too."""
    check_label_matrix_size(first.dimension * second.dimension, first.length * second.length)
    rows = first.arithmetic.kronecker_product(first.form.generator(), second.form.generator())
    information = _information_set(first, second)
    return SystematicForm(first.arithmetic, information, np.delete(rows, information, axis=1))


def _information_set(first: Core, second: Core) -> Array:
    return np.add.outer(first.information_set * second.length, second.information_set).ravel()


class ProductCore(Core):
    """The product of any two codes over one field."""

    factors: tuple[Core, Core]

    def __init__(self, first: Core, second: Core) -> None:
        length, dimension = first.length * second.length, first.dimension * second.dimension
        if length > MAX_LENGTH:
            check_label_matrix_size(max(dimension, 1), length)
        super().__init__(first.field, length)
        self.factors, self.dimension, self.compiled_encoder = (first, second), dimension, None

    @cached_property
    def form(self) -> SystematicForm:
        return form_of_product(*self.factors)

    @cached_property
    def information_set(self) -> Array:
        return _information_set(*self.factors)

    def encode_into(self, messages: Array, codewords: Array, cancel: Event | None = None) -> None:
        codewords[:] = encode_lines(self.factors, messages, cancel)

    def are_codewords(self, words: Array) -> Array:
        return have_lines_in(self.factors, words)

    def prepare_for_threads(self) -> None:
        for factor in self.factors:
            factor.prepare_for_threads()

    def defining_arrays(self) -> list[Any]:
        if self.dimension * self.length <= MAX_LABEL_ENTRIES:
            return super().defining_arrays()
        return ["product", *(factor.fingerprint for factor in self.factors)]

    def lower_bounds(self) -> Iterator[int]:
        yield prod(factor.searches.lower_bound(costs.STRUCTURAL_BOUNDS) for factor in self.factors)
