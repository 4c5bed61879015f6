r"""
Affine variety codes: the words whose weighted power sums over some points vanish.

For a word `c` on the points `P`, put `u_l = \sum_P c_P P^l`. The code asks for `u_l = 0` at its
checks. Reed-Muller, toric and Hermitian codes are of this kind [FL1998]_.
"""

from typing import Any, ClassVar

from sage.all import ZZ, latex

from ..._support.arguments import quote, read_finite_field, read_index
from ..._support.types import Element, Field, Graphics, Index, IndexLike, PolynomialLike, Reduced
from ...labels._labels import labels_of
from ...plots import plot_checks
from ...sakata._indices import as_tuples
from ...sakata._orders import weighted_order
from .._base import CodeWithCore
from .._encoder import SystematicEncoder
from ._checks import Checks
from ._core import VarietyCore
from ._curve import Curve
from ._point_set import PointSet, read_points


def point_set(field: Field, points: Any, weights: IndexLike, curve: Curve | None) -> PointSet:
    """Read the arguments that fix the positions of a code and the order of its monomials."""
    labels = read_points(points, field)
    variables = labels.shape[1]
    if weights is not None:
        weights = read_index(weights, "weights", variables, minimum=1)
    if curve is None:
        return PointSet(field, labels, weighted_order(weights or (1,) * variables), None)
    if variables != 2:
        raise ValueError(f"the points of a plane curve must have 2 coordinates, not {variables}")
    if weights not in (None, curve.weights):
        raise ValueError(
            f"the curve gives the weights {curve.weights}, so they cannot be {weights}"
        )
    if not (is_on_curve := curve.vanishes_at(labels)).all():
        number = int(is_on_curve.argmin())
        shown = tuple(labels_of(field).elements(labels[number]))
        raise ValueError(f"point {number}, {quote(shown)}, does not lie on the curve")
    return PointSet(field, labels, weighted_order(curve.weights), curve)


class AffineVarietyCode(CodeWithCore):
    r"""
    The words `c` with `\sum_P c_P P^m = 0` for each exponent `m` in ``checks``.

    Two codes are equal if they have the same words.

    INPUT:

    - ``field`` -- a finite field
    - ``points`` -- distinct tuples of elements of ``field``, or an array of their labels; they
      are the positions, in this order
    - ``checks`` -- exponents, with an entry for each coordinate; they may be redundant
    - ``weights`` -- a positive weight for each coordinate, by default all 1. They define the
      monomial order, and so affect the :meth:`order_bound`
    - ``curve`` -- a polynomial `y^a + x^b + \text{(lower weight)}` with `\gcd(a, b) = 1` that
      vanishes on the points; it sets the weights to `(a, b)`, and raises the order bound

    EXAMPLES:

    The Reed-Muller code of degree 4 over `\GF{7}` has the monomials up to degree 7 as checks::

        sage: from sage_bms import AffineVarietyCode
        sage: F = GF(7)
        sage: checks = [(i, j) for i in range(7) for j in range(7) if i + j <= 7]
        sage: C = AffineVarietyCode(F, F^2, checks); C
        [49, 15] Affine Variety Code over GF(7)
        sage: c = C.random_element()
        sage: C.decode_to_code(channels.StaticErrorRateChannel(C.ambient_space(), 10)(c)) == c
        True
    """

    _registered_encoders: ClassVar[dict[str, type]] = {"Systematic": SystematicEncoder}
    _registered_decoders: ClassVar[dict[str, type]] = {}
    _core: VarietyCore

    def __init__(
        self,
        field: Field,
        points: Any,
        checks: Any,
        weights: IndexLike = None,
        curve: PolynomialLike = None,
    ) -> None:
        field = read_finite_field(field)
        if not isinstance(points, PointSet):
            curve = None if curve is None else Curve(curve, field)
            points = point_set(field, points, weights, curve)
        self._point_set = points
        self._checks = checks if isinstance(checks, Checks) else Checks(points, checks)
        super().__init__(VarietyCore(points, self._checks))

    def __reduce__(self) -> Reduced:
        points = self._point_set
        curve = points.curve and dict(points.curve.terms)
        arguments = tuple(self.points()), tuple(self.checks()), points.order.given, curve
        return self._saved_as("AffineVarietyCode", points.field, *arguments)

    def _repr_(self) -> str:
        q = self._core.labels.count
        name = f"[{self.length()}, {self.dimension()}] Affine Variety Code over GF({q})"
        return name if self._point_set.curve is None else f"{name} on the curve {self._equation()}"

    def _latex_(self) -> str:
        name = (
            rf"[{self.length()}, {self.dimension()}] \textnormal{{ Affine Variety Code over }} "
            f"{latex(self.base_field())}"
        )
        if self._point_set.curve is None:
            return name
        return rf"{name} \textnormal{{ on the curve }} {latex(self._equation())}"

    def _equation(self) -> Any:
        points = self._point_set
        assert points.curve is not None
        return points.order.ring(points.field)(points.curve.terms)

    def points(self) -> list[tuple[Element, ...]]:
        r"""
        Return the point at each position.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(GF(4), 3).points()[:4]
            [(0, 0), (0, 1), (1, z2), (1, z2 + 1)]
        """
        return list(zip(*map(self._core.labels.elements, self._point_set.points.T), strict=True))

    def checks(self) -> list[Index]:
        r"""
        Return independent exponents `m` whose equations `\sum_P c_P P^m = 0` define the code.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(GF(4), 4).checks()
            [(0, 0), (1, 0), (0, 1), (2, 0)]
        """
        return as_tuples(self._checks.exponents)

    def order_bound(self) -> int:
        r"""
        Return the order bound, a lower bound on the minimum distance that the decoder reaches.

        The bound is the least number of votes for any syndrome that is not among the checks. For
        the zero code it is the length plus 1.

        ALGORITHM:

        The bound of [FR1993]_, in the form of [HLP1998]_. The footprint of scattered points is
        found as in [MB1982]_.

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: C = HermitianCode(GF(9), 22)
            sage: C.order_bound(), C.minimum_distance()
            (6, 6)
        """
        return ZZ(self._core.order_bound())

    def plot(self, **options: Any) -> Graphics:
        r"""
        Draw the footprint of the points with the checks marked, in up to three variables.

        INPUT:

        - ``options`` -- options of Sage's ``show``, such as ``figsize`` and ``title``

        OUTPUT: a ``Graphics`` object

        EXAMPLES::

            sage: from sage_bms import HermitianCode
            sage: HermitianCode(GF(16), 37).plot()
            Graphics object consisting of ... graphics primitives
        """
        points, is_check = self._point_set, self._checks.is_check
        is_weakest = ~is_check & (points.pairs == self._core.array().distance)
        parts = (is_check, is_weakest, ~is_check & ~is_weakest)
        return plot_checks(*(as_tuples(points.standard[part]) for part in parts), **options)
