"""Codes on curves and grids whose checks follow from a parameter."""

from math import isqrt
from typing import Any

from ..._support.arguments import read_finite_field, read_integer
from ..._support.types import Field, PolynomialLike
from ._code import AffineVarietyCode, point_set
from ._curve import Curve, check_point_count, equation_of


def CurveCode(
    curve: PolynomialLike, designed_distance: int, points: Any = None
) -> AffineVarietyCode:
    r"""
    Return the largest code on a plane curve whose order bound is ``designed_distance`` or more.

    The checks are exactly the monomials with fewer votes than the designed distance. These are the
    improved codes of [FR1995]_.

    INPUT:

    - ``curve`` -- a polynomial `y^a + x^b + \text{(lower weight)}` over a finite field, with
      `\gcd(a, b) = 1`; `x` is the first variable of its ring and has the weight `a`, and `y`
      has the weight `b`
    - ``designed_distance`` -- from 1 to the number of points
    - ``points`` -- by default all affine points of the curve, sorted by their labels

    OUTPUT: an :class:`AffineVarietyCode`

    EXAMPLES::

        sage: from sage_bms import CurveCode
        sage: R.<x, y> = GF(8)[]
        sage: C = CurveCode(y^4 + y^2 + y + x^7, 12); C
        [32, 14] Affine Variety Code over GF(8) on the curve X2^4 + X1^7 + X2^2 + X2
        sage: C.decoder().decoding_radius()
        5
    """
    field = equation_of(curve).base_ring()
    equation = Curve(curve, field)
    distance = read_integer(designed_distance, "designed_distance", minimum=1)
    if points is None and not len(points := equation.all_points()):
        raise ValueError(f"the curve has no affine point over {field}")
    positions = point_set(field, points, None, equation)
    if distance > len(positions.points):
        raise ValueError(
            f"designed_distance {distance} must not exceed the length {len(positions.points)}"
        )
    checks = positions.standard[positions.pairs < distance]
    return AffineVarietyCode(field, positions, checks.tolist())


def HermitianCode(field: Field, m: int, points: Any = None) -> AffineVarietyCode:
    r"""
    Return the values of the functions of weight at most ``m`` on the curve `y^q + y = x^{q+1}`.

    The weight of `x^i y^j` is `q i + (q + 1) j`, its pole order at infinity. The length is
    `q^3`, and the order bound is the true minimum distance [HLP1998]_.

    INPUT:

    - ``field`` -- the field with `q^2` elements
    - ``m`` -- the largest weight
    - ``points`` -- all affine points of the curve in some order; by default sorted by labels

    OUTPUT: an :class:`AffineVarietyCode`

    EXAMPLES::

        sage: from sage_bms import HermitianCode
        sage: C = HermitianCode(GF(16), 37); C
        [64, 32] Affine Variety Code over GF(16) on the curve X2^4 + X1^5 + X2
        sage: c = C.random_element()
        sage: C.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 13)(c)) == c
        True
    """
    field = read_finite_field(field)
    q = isqrt(int(field.order()))
    if q * q != field.order():
        raise ValueError(f"the size of field must be a square, not {field.order()}")
    m = read_integer(m, "m", minimum=0)
    check_point_count(q**3)
    curve = Curve({(0, q): 1, (0, 1): 1, (q + 1, 0): -1}, field)
    positions = point_set(field, curve.all_points() if points is None else points, None, curve)
    if len(positions.points) != q**3:
        raise ValueError(
            f"points must be all {q**3} affine points of the curve, not {len(positions.points)}; "
            "CurveCode takes fewer"
        )
    is_in_dual = positions.standard @ curve.weights <= max(q**3 + q**2 - q - 2 - m, -1)
    return AffineVarietyCode(field, positions, positions.standard[is_in_dual].tolist())
