"""The recursion for binary Reed-Muller codes, on whole batches in NumPy."""

from threading import Event

import numpy as np

from ..._support.types import Array
from ._searcher import BatchSearcher


def _nearest_signs(signs: Array, degree: int) -> Array:
    """
    Decode rows of signed reliabilities, and return the codewords as rows of 1 and -1.

    In this notation a codeword is (u, u v). Both u and v are codewords in one variable fewer, where
    u has the same degree and v has a degree that is lower by one.
    """
    length = signs.shape[1]
    if degree == 0:
        return np.where(signs.sum(axis=1, keepdims=True) < 0, -1, 1).repeat(length, axis=1)
    if 2**degree >= length:
        return np.where(signs < 0, -1, 1)
    first, second = signs[:, : length // 2], signs[:, length // 2 :]
    # This is the product of the two signs, times the smaller of the two reliabilities.
    products = (abs(first + second) - abs(first - second)) // 2
    v = _nearest_signs(products, degree - 1)
    u = _nearest_signs(first + second * v, degree)
    return np.concatenate([u, u * v], axis=1)


class Recursion(BatchSearcher):
    """
    The recursive decoding of a binary Reed-Muller code of some ``degree``.

    ``positions[i]`` is the position of the point whose coordinates are the binary digits of i.
    """

    _failure = "the recursion leads to a codeword outside the radius"

    def __init__(self, degree: int, positions: Array, radius: int) -> None:
        self._degree, self._positions, self._radius = degree, positions, radius

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        signs = 1 - 2 * words[:, self._positions].astype(np.int64)
        codewords = np.empty_like(words)
        codewords[:, self._positions] = _nearest_signs(signs, self._degree) < 0
        changes = np.count_nonzero(codewords != words, axis=1)
        failed = changes > self._radius
        words[~failed] = codewords[~failed]
        return failed, np.where(failed, 0, changes)
