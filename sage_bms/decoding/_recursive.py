"""The decoder ``'Recursive'``."""

from math import comb
from threading import Event
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.coding.reed_muller_code import BinaryReedMullerCode

from .._support import costs
from .._support.types import Array
from ..codes._core import Core
from ..codes._decoder_choice import FixedCost
from ._hard import HardDecoder
from ._registry import registered
from ._searcher import BatchSearcher, Searcher


@registered("Recursive")
class RecursiveDecoder(HardDecoder):
    r"""
    The recursive decoder of a binary Reed-Muller code, which corrects up to half its distance.

    It suits codes of low degree, which correct too many errors for BMS to be fast. It runs in
    NumPy, and is much faster on a batch than on single words.

    INPUT:

    - ``code`` -- a binary Reed-Muller code, Sage's or as an :class:`AffineVarietyCode`; or a
      shortened or extended one
    - ``radius`` -- the most errors that it corrects; by default the most below half the distance

    ALGORITHM:

    The recursion on the construction `(u, u + v)`, as Dumer gives it [Dum2004]_.

    EXAMPLES::

        sage: from sage_bms import RecursiveDecoder
        sage: C = codes.ReedMullerCode(GF(2), 1, 10)
        sage: D = RecursiveDecoder(C)
        sage: c = C.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 255)(c)) == c
        True
    """

    _needs, _sage_family = "a binary Reed-Muller code", BinaryReedMullerCode

    @classmethod
    def _is_source(cls, core: Core) -> bool:
        return core.as_reed_muller() is not None

    @classmethod
    def _cost(cls, core: Core) -> FixedCost:
        source, _ = cls._source_of(core)
        (degree, _), length = source.as_reed_muller(), source.length
        variables = length.bit_length() - 1
        work = costs.PER_RECURSIVE_CALL * comb(variables, degree)
        work += costs.PER_RECURSIVE_SYMBOL * length * variables
        return FixedCost((length // 2**degree - 1) // 2, lambda: work)

    def __init__(self, code: AbstractLinearCode, radius: int | None = None) -> None:
        super().__init__(code)
        largest = self._cost(self._core).designed_radius
        self._reach = 2 * self._read_radius(radius, largest, "distance")
        self._title = f"Recursive decoder of radius {self._radius}"

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        degree, positions = self._source.as_reed_muller()
        return Recursion(degree, positions, self._radius)

    def _options(self) -> dict[str, Any]:
        return {"radius": self._radius}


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
