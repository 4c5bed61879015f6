"""Bicycle codes: the quantum codes of two polynomials."""

from concurrent.futures import Executor
from math import prod

import numpy as np

from ..._support.limits import check_dense_length
from ..._support.types import (
    Array,
    Field,
    Index,
    IndexLike,
    MatrixLike,
    PolynomialLike,
    Reduced,
    WordLike,
)
from ...distance._distance import Distance
from ...distance.weights._word_orbits import check_word_count, sorted_rows
from ...labels._arithmetic import arithmetic_of
from ...labels._symmetry import Shifts
from ...zeros._group import IndexGroup
from ..quasi_abelian._blocks import matrices_of_shifts, read_polynomials, read_torus
from ._css import CSSCode


class BicycleCode(CSSCode):
    r"""
    The :class:`CSSCode` with the checks `(A, B)` and `(B^T, -A^T)`.

    The rows of `A` and `B` are the shifts of two polynomials modulo the `X_i^{r_i} - 1`
    [LP2024]_. Two variables give the bivariate bicycle codes [BCGMRY2024]_. The X and the Z
    distance are equal.

    INPUT:

    - ``field`` -- a finite field
    - ``orders`` -- `(r_1, \dots, r_s)`, one integer, or the rows of a twisted torus
    - ``a``, ``b`` -- polynomials, in any form that :class:`QuasiAbelianCode` takes

    EXAMPLES::

        sage: from sage_bms import BicycleCode
        sage: R.<x, y> = GF(2)[]
        sage: Q = BicycleCode(GF(2), (12, 6), x^3 + y + y^2, y^3 + x + x^2); Q
        [[144, 12]] bicycle code over GF(2) of orders (12, 6)
        sage: Q.minimum_distance()
        12

    On the twisted torus with `y^{10} = x^6 y^4 = 1` [LLSC2025]_::

        sage: Q = BicycleCode(GF(2), [(0, 10), (6, 4)], 1 + x + y/x^2, 1 + y + x*y^2)
        sage: Q.length(), Q.dimension(), Q.minimum_distance()
        (120, 8, 12)
    """

    _title = "bicycle code"

    def __init__(
        self, field: Field, orders: IndexLike, a: PolynomialLike, b: PolynomialLike
    ) -> None:
        reader = read_torus(field, orders)
        field, self._orders = reader.field, reader.orders
        check_dense_length(2 * prod(self._orders), field)
        self._a, self._b = read_polynomials({"a": a, "b": b}, reader)
        left, right = matrices_of_shifts([self._a, self._b], reader)
        z_rows = np.hstack([right.T, arithmetic_of(field).negative(left.T)])
        self._build(field, np.hstack([left, right]), z_rows, Shifts(self._orders, blocks=2))
        # The two check matrices have the same rank, so the second is not eliminated here.
        self._logical_qudits = self._x.length - 2 * self._x.dimension

    def orders(self) -> Index:
        r"""
        Return the orders `(r_1, \dots, r_s)`.

        EXAMPLES:

        A toric code, with its polynomials `1 + x` and `1 + y` as lists of exponents::

            sage: from sage_bms import BicycleCode
            sage: BicycleCode(GF(2), [5, 5], [(0, 0), (1, 0)], [(0, 0), (0, 1)]).orders()
            (5, 5)
        """
        return self._orders

    def _distance_of_kind(self, kind: str | None) -> Distance:
        search = self._search("X")
        search.name = "d"
        return Distance([search], self._labels, self._exchanged if kind == "Z" else np.asarray)

    def _exchanged(self, words: Array) -> Array:
        """Map X operators to Z operators of the same weight, and Z operators to X operators."""
        # Negating the indices transposes A and B, and then (u, v) -> (v, -u) exchanges the checks.
        blocks = words.reshape(len(words), 2, -1)[:, :, IndexGroup(self._orders).scaling(-1)]
        return np.hstack([blocks[:, 1], self._x.arithmetic.negative(blocks[:, 0])])

    def _words_in(self, word: WordLike, kind: str | None) -> list[tuple[str | None, Array]]:
        words = super()._words_in(word, kind)
        return [("X", w if letter == "X" else self._exchanged(w[None])[0]) for letter, w in words]

    def _lightest_words(
        self, kind: str | None, outside: MatrixLike, threads: int, executor: Executor | None
    ) -> Array:
        words = super()._lightest_words(kind, outside, threads, executor)
        if kind is not None:
            return words
        check_word_count(2 * len(words), 2 * words.shape[1])
        return sorted_rows(np.block([[words, 0 * words], [0 * words, self._exchanged(words)]]))[0]

    def _repr_(self) -> str:
        return f"{super()._repr_()} of orders {self._orders}"

    def _latex_(self) -> str:
        return rf"{super()._latex_()}\textnormal{{ of orders }}{self._orders}"

    def __reduce__(self) -> Reduced:
        return self._saved_as("BicycleCode", self.base_field(), self._orders, self._a, self._b)
