"""
Plane curves y^a + x^b + (terms of lower weight), with gcd(a, b) = 1.

If x has the weight a and y has the weight b, then the monomials of degree less than a in y all have
different weights. This gives a code on such a curve additional votes.
"""

from collections.abc import Mapping
from math import gcd
from typing import Any

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.polynomial.multi_polynomial import MPolynomial

from ..._support.arguments import quote, read_element, read_index
from ..._support.limits import MAX_POINTS
from ..._support.types import Array, Field, PolynomialLike, Terms
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import labels_of

#: The largest field in which all points of a curve are found, by trying every pair of coordinates.
_MAX_SEARCHED_FIELD = 2**12
_PAIRS_PER_BATCH = 2**18


def equation_of(curve: PolynomialLike) -> Any:
    """Return the equation of one of Sage's affine curves; a polynomial stays as it is."""
    f = curve.defining_polynomial() if hasattr(curve, "ambient_space") else curve
    if not isinstance(f, MPolynomial) or f.parent().ngens() != 2:
        raise ValueError(f"curve must be a polynomial in two variables, not {quote(curve)}")
    if not isinstance(f.base_ring(), FiniteField):
        raise ValueError(
            f"curve must have its coefficients in a finite field, not in {f.base_ring()}"
        )
    return f


class Curve:
    """A plane curve. ``terms`` is its equation, scaled so that y^a has the coefficient 1."""

    def __init__(self, curve: PolynomialLike, field: Field) -> None:
        given = curve if isinstance(curve, Mapping) else equation_of(curve).dict()
        terms = {
            read_index(tuple(m), "an exponent of the curve", 2, minimum=0): coefficient
            for m, c in given.items()
            if (coefficient := read_element(c, field, "each coefficient of the curve"))
        }
        a = max((j for i, j in terms if not i), default=0)
        b = max((i for i, j in terms if not j), default=0)
        form = "curve must have the form y^a + x^b + (lower weight) with gcd(a, b) = 1"
        advice = "; for any other curve, pass its points to AffineVarietyCode"
        if not a or not b:
            raise ValueError(f"{form}, but it has no power of {'x' if a else 'y'} alone{advice}")
        if gcd(a, b) != 1:
            raise ValueError(
                f"{form}, but a = {a} and b = {b} have the common factor {gcd(a, b)}{advice}"
            )
        for i, j in terms.keys() - {(0, a), (b, 0)}:
            if a * i + b * j >= a * b:
                raise ValueError(
                    f"{form}, where x has the weight a and y the weight b; here a = {a} and "
                    f"b = {b}, so x^{i} y^{j} has the weight {a * i + b * j}, "
                    f"not below {a * b}{advice}"
                )
        self.field, self.a, self.b = field, a, b
        self.weights = (a, b)
        self.terms: Terms = {m: c / terms[0, a] for m, c in sorted(terms.items())}

    def vanishes_at(self, points: Array) -> Array:
        arithmetic, labels = arithmetic_of(self.field), labels_of(self.field)
        monomials = arithmetic.monomial_values(np.array(list(self.terms)), points)
        coefficients = labels.of(list(self.terms.values()))
        return np.asarray(arithmetic.matrix_product(coefficients[None], monomials)[0] == 0)

    def all_points(self) -> Array:
        """Return the labels of the affine points, sorted."""
        q = int(self.field.order())
        if q > _MAX_SEARCHED_FIELD:
            raise ValueError(
                "the points of a curve are found only up to GF(2^12); give them as points"
            )
        found: list[Array] = []
        for start in range(0, q * q, _PAIRS_PER_BATCH):
            numbers = np.arange(start, min(start + _PAIRS_PER_BATCH, q * q))
            pairs = np.column_stack(np.divmod(numbers, q))
            found.append(pairs[self.vanishes_at(pairs.astype(labels_of(self.field).dtype))])
            check_point_count(sum(map(len, found)))
        return np.concatenate(found)


def check_point_count(count: int) -> None:
    if count > MAX_POINTS:
        raise ValueError(
            f"the code has {count} points or more, past the limit of 2^16 = {MAX_POINTS}"
        )
