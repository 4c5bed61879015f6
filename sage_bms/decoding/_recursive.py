"""The decoder ``'Recursive'``."""

from math import comb, inf
from threading import Event

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from .._support import costs
from .._support.arguments import quote
from .._support.saving import saved_as
from .._support.types import Array, Reduced
from ..codes._core import Core
from ..codes._derivation import Route
from ..codes._sage_codes import core_of
from ._decoder import NearestDecoder, read_designed_radius
from ._derived import derived_searcher
from ._searcher import BatchSearcher, Searcher


def route_to_reed_muller(core: Core) -> tuple[Core, Route] | None:
    found = core.route_to(lambda source: source.as_reed_muller() is not None)
    return None if found is None or found[1].erasures() else found


class RecursionPlan:
    """The Reed-Muller code that a core is or is derived from, and the cost of decoding it."""

    def __init__(self, core: Core) -> None:
        found = route_to_reed_muller(core)
        assert found is not None
        source, self.route = found
        reed_muller = source.as_reed_muller()
        assert reed_muller is not None
        self.degree, self.positions = reed_muller
        self.designed_radius = (source.length // 2**self.degree - 1) // 2

    def work(self, radius: int, enough: float) -> float:
        length = len(self.positions)
        variables = length.bit_length() - 1
        work = costs.PER_RECURSIVE_CALL * comb(variables, self.degree)
        work += costs.PER_RECURSIVE_SYMBOL * length * variables
        return work if radius <= self.designed_radius else inf


class RecursiveDecoder(NearestDecoder):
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

    def __init__(self, code: AbstractLinearCode, radius: int | None = None) -> None:
        core = core_of(code)
        if route_to_reed_muller(core) is None:
            raise ValueError(f"code must be a binary Reed-Muller code, not {quote(code)}")
        self._plan = RecursionPlan(core)
        largest = self._plan.designed_radius
        self._radius = read_designed_radius(radius, largest, core.length, "distance")
        self._title = f"Recursive decoder of radius {self._radius}"
        super().__init__(code, core, "sage")

    def _new_searcher(self, is_compiled: bool) -> Searcher:
        recursion = Recursion(self._plan.degree, self._plan.positions, self._radius)
        return derived_searcher(self._plan.route, recursion, 2 * self._radius)

    def _is_unambiguous(self) -> bool:
        return True

    def __reduce__(self) -> Reduced:
        return saved_as("RecursiveDecoder", self.code(), self._radius)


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
