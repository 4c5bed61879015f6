"""Weights of codewords: the methods that Sage's generic linear code gets wrong or slow."""

from typing import Any

import numpy as np
from sage.all import GF, QQ, ZZ, LinearCode, PolynomialRing, cached_method, sqrt
from sage.coding.linear_code import AbstractLinearCode

from .._support.types import Polynomial
from ..zeros._fields import Embedding, coordinates

_DIGITS_PER_TABLE = 2**21


def _over_conway_field(code: AbstractLinearCode) -> LinearCode:
    """Return an isomorphic code that GAP can read: it takes every field for the Conway field."""
    generator, field = code.generator_matrix(), code.base_field()
    conway = GF(field.order())
    if field is not conway:
        generator = generator.apply_map(Embedding(field, conway).lift, conway)
    return LinearCode(generator)


def _enumerate_weights(code: AbstractLinearCode, algorithm: str | None) -> list[int]:
    if not code.dimension():
        return [1] + [0] * code.length()
    if algorithm is not None:
        return _over_conway_field(code).weight_distribution(algorithm)
    # Sage's enumerators ignore Ctrl-C, and the binary one overflows at 2^31 words. So count,
    # coset by coset, the distances to a subcode that is small enough to be listed.
    field, length = code.base_field(), int(code.length())
    p, degree = int(field.characteristic()), int(field.degree())
    dtype = np.int64 if field.order() < 2**24 else object
    rows = (field.gen() ** i * row for row in code.generator_matrix() for i in range(degree))
    basis = np.array([list(map(coordinates, row)) for row in rows], dtype=dtype)
    subcode = np.zeros((1, length, degree), dtype=dtype)
    while len(basis) and subcode.size * p <= _DIGITS_PER_TABLE:
        subcode = np.concatenate([(subcode + c * basis[0]) % p for c in range(p)])
        basis = basis[1:]
    places = np.array([p**i for i in range(degree)], dtype=dtype)
    label = np.min_scalar_type(p**degree)
    columns = (subcode @ places).T.astype(label, order="C")
    counts = np.zeros(length + 1, dtype=np.int64)
    for number in range(p ** len(basis)):
        digits = np.array([number // p**i % p for i in range(len(basis))], dtype=dtype)
        word = (np.tensordot(digits, basis, 1) % p @ places).astype(label)
        distances = (columns != word[:, None]).sum(axis=0, dtype=np.min_scalar_type(length))
        counts += np.bincount(distances, minlength=length + 1)
    return counts.tolist()


class LinearCodeWithWeights(AbstractLinearCode):
    """A linear code whose weights are right over every field, whatever its modulus."""

    @cached_method
    def _weights(self, algorithm: str | None) -> tuple[int, ...]:
        n, k, q = self.length(), self.dimension(), self.base_field().order()
        if 2 * k <= n:
            return tuple(map(ZZ, _enumerate_weights(self, algorithm)))
        # The dual has fewer words; MacWilliams' identity gives ours from theirs.
        x = PolynomialRing(ZZ, "x").gen()
        dual = enumerate(_enumerate_weights(self.dual_code(), algorithm))
        total: Polynomial = sum(
            count * (1 - x) ** w * (1 + (q - 1) * x) ** (n - w) for w, count in dual if count
        )
        return tuple(count // q ** (n - k) for count in total.padded_list(n + 1))

    def weight_distribution(self, algorithm: str | None = None) -> list[int]:
        r"""
        Return the number of codewords of each weight, from 0 to the length.

        It enumerates the code or its dual, whichever is smaller. An ``algorithm`` leaves the
        enumeration to that method of Sage, which Ctrl-C may not stop.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).weight_distribution()
            [1, 0, 0, 7, 7, 0, 0, 1]
        """
        return list(self._weights(algorithm))

    spectrum = weight_distribution

    def support(self) -> list[int]:
        r"""
        Return the weights that codewords have.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 3), [(0, 0), (1, 1), (1, 2)]).support()
            [0, 4, 6]
        """
        return [weight for weight, count in enumerate(self._weights(None)) if count]

    def minimum_distance(self, algorithm: str | None = None) -> int:
        r"""
        Return the true minimum distance, from the :meth:`weight_distribution`.

        The time is exponential in the smaller of `k` and `n - k`. For a quick lower bound,
        use :meth:`~AbelianCode.apparent_distance` or a decoder's designed distance.

        INPUT:

        - ``algorithm`` -- ``None`` (default); or ``'gap'`` or ``'guava'``, to use that system

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), (3, 5), [(1, 1), (0, 3)]).minimum_distance()
            5
        """
        if algorithm not in (None, "gap", "guava"):
            raise ValueError(f"algorithm must be None, 'gap' or 'guava', not {algorithm!r}")
        if not self.dimension():
            raise ValueError("the zero code has no nonzero word, so it has no minimum distance")
        if algorithm == "guava":
            return _over_conway_field(self).minimum_distance(algorithm)
        return ZZ(next(w for w, count in enumerate(self._weights(algorithm)) if w and count))

    def covering_radius(self) -> int:
        r"""
        Return the largest distance from a word to the code. Sage needs Guava for this.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).covering_radius()  # optional - gap_package_guava
            1
        """
        return _over_conway_field(self).covering_radius()

    def zeta_function(self, name: str = "T") -> Any:
        r"""
        Return Duursma's zeta function: the zeta polynomial over `(1 - T)(1 - qT)`.

        EXAMPLES:

        The zeta polynomial of an MDS code is 1::

            sage: from sage_bms import AbelianCode
            sage: T = polygen(QQ, 'T')
            sage: AbelianCode(GF(4), 3, [1]).zeta_function() == 1 / ((1 - T) * (1 - 4*T))
            True
        """
        t = PolynomialRing(QQ, name).gen()
        return self.zeta_polynomial(name) / ((1 - t) * (1 - self.base_field().order() * t))

    def chinen_polynomial(self) -> Polynomial:
        r"""
        Return Chinen's polynomial, which joins the zeta polynomials of the code and its dual.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(4), 5, [1])
            sage: C.chinen_polynomial()
            2/3*t + 1/3
        """
        t = PolynomialRing(QQ, "t").gen()
        dual = self.dual_code()
        gap = self.minimum_distance() - dual.minimum_distance()
        scale = sqrt(self.base_field().order()) ** (2 * self.dimension() - self.length())
        own = self.zeta_polynomial("t") * t ** max(gap, 0)
        return (own + scale * dual.zeta_polynomial("t") * t ** max(-gap, 0)) / (1 + scale)
