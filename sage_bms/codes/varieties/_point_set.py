"""
The positions of a code as points, and the ideal of the polynomials that vanish on all of them.

The footprint of that ideal has as many monomials as there are points. They are the *standard*
monomials, and form a basis of the functions on the points.
"""

from contextlib import suppress
from functools import cached_property
from itertools import islice
from math import prod
from typing import Any

import numpy as np
from sage.all import parent
from sage.all import prod as balanced_product
from sage.structure.element import Matrix

from ..._support.arguments import is_integer, iterate, quote
from ..._support.limits import MAX_POINTS, MAX_SCATTERED_POINTS
from ..._support.polynomials import univariate_ring
from ..._support.types import Array, Field, Index, Terms
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import labels_of
from ...labels._reader import WordReader, is_array
from ...sakata._basis import Basis, add_multiple
from ...sakata._elimination import basis_of_points
from ...sakata._indices import as_tuples, box_indices, box_sizes, moved
from ...sakata._orders import MonomialOrder
from ._curve import Curve, check_point_count


def read_points(points: Any, field: Field) -> Array:
    """Return the labels of distinct points, in the shape (points, coordinates)."""
    if isinstance(points, Matrix):
        check_point_count(points.nrows())
        points = points.rows()
    with suppress(TypeError, OverflowError):  # without a length, they are counted as they come
        check_point_count(len(points))
    if is_array(points) and np.asarray(points).dtype != object:
        points = np.asanyarray(points)
        points = points[:, None] if points.ndim == 1 else points
    else:
        listed = islice(iterate(points, "points", "points"), MAX_POINTS + 1)
        points = list(map(_coordinates, listed))
        check_point_count(len(points))
    variables = len(points[0]) if len(points) else 0
    if not variables:
        raise ValueError("points must hold at least one point, with at least one coordinate")
    reader = WordReader(field, variables)
    labels = reader.read_many(points, "point").astype(reader.labels.dtype)
    seen: dict[Index, int] = {}
    for number, point in enumerate(as_tuples(labels)):
        if seen.setdefault(point, number) != number:
            shown = tuple(reader.labels.elements(labels[number]))
            raise ValueError(f"points must be distinct, but {quote(shown)} is repeated")
    return labels


def _coordinates(point: Any) -> Any:
    if is_integer(point) or hasattr(parent(point), "prime_subfield"):
        return [point]
    if isinstance(point, np.ndarray | list | tuple):
        return point
    return list(iterate(point, "each point", "coordinates"))


class PointSet:
    """Distinct ``points`` as labels, with the ``standard`` exponents in increasing ``order``."""

    def __init__(
        self, field: Field, points: Array, order: MonomialOrder, curve: Curve | None
    ) -> None:
        self.field, self.points, self.order, self.curve = field, points, order, curve
        #: The distinct values of each coordinate.
        self._axes = [np.unique(column) for column in points.T]
        sides = [len(values) for values in self._axes]
        #: The Gröbner basis of the points that belong neither to a grid nor to a full fibre of the
        #: curve.
        self._scattered = Basis.unit(field, order)
        self._is_grid = prod(sides) == len(points)
        if not self._is_grid:
            # A curve has at most a points over each x. The full fibres contribute a box to the
            # footprint.
            _, fibres, sizes = np.unique(points[:, 0], return_inverse=True, return_counts=True)
            is_whole = sizes == (curve.a if curve else 0)
            self._axes = [self._axes[0][is_whole]]
            sides = [int(is_whole.sum()), curve.a] if curve else [0] * order.variables
            if len(rest := points[~is_whole[fibres]]) > MAX_SCATTERED_POINTS:
                raise ValueError(
                    f"{len(rest)} points that form neither a grid nor whole fibres of the curve "
                    f"are past the limit of 2^11 = {MAX_SCATTERED_POINTS}"
                )
            self._scattered = basis_of_points(field, rest, order) if len(rest) else self._scattered
        self.is_box = not self._scattered.footprint
        box = box_indices(sides)
        behind = [moved(index, 0, sides[0]) for index in self._scattered.footprint]
        self.standard = order.sorted(np.vstack([box, *behind]))
        #: The row of each standard exponent.
        self.rows = {index: row for row, index in enumerate(as_tuples(self.standard))}

    @cached_property
    def basis(self) -> Basis:
        """A Gröbner basis, whose tails need not be reduced."""
        polynomials = [self._vanishing_on(axis) for axis in range(len(self._axes))]
        if not self._is_grid:
            (on_whole_fibres,), polynomials = polynomials, []
            for terms in map(self._scattered.polynomial, self._scattered.tails):
                polynomials.append(product := Terms())
                for exponent, coefficient in on_whole_fibres.items():
                    add_multiple(product, coefficient, exponent, terms)
            if self.curve is not None:
                polynomials.append(self.curve.terms)
        tails: dict[Index, Terms] = {}
        for terms in polynomials:
            lead = max(terms, key=self.order.key)
            tails.setdefault(lead, {m: c for m, c in terms.items() if m != lead})
        return Basis(self.field, self.order, tails, frozenset(self.rows))

    def _vanishing_on(self, axis: int) -> Terms:
        """Return the monic polynomial in one variable whose roots are the values on an axis."""
        ring, labels, values = univariate_ring(self.field), labels_of(self.field), self._axes[axis]
        if len(values) == labels.count:
            terms = {len(values): self.field.one(), 1: -self.field.one()}
        else:
            terms = ring(balanced_product(ring([-c, 1]) for c in labels.elements(values))).dict()
        origin = (0,) * self.order.variables
        return {moved(origin, axis, int(e)): c for e, c in terms.items()}

    @cached_property
    def curve_tail(self) -> Terms:
        assert self.curve is not None
        return {m: c for m, c in self.curve.terms.items() if m != (0, self.curve.a)}

    @cached_property
    def pairs(self) -> Array:
        """
        For each standard monomial, its number of voters: the pairs of standard monomials that add
        up to it.
        """
        if self.curve is None:
            return box_sizes(self.standard)
        # On a curve only the weights must add up, so the product of a pair is the monomial or its
        # twin, which is the other monomial of the same weight.
        (a, b), pairs = self.curve.weights, box_sizes(self.standard)
        widths = np.bincount(self.standard[:, 1], minlength=a)  # of the row with each power of y
        i, j = self.standard[:, 0] - b, self.standard[:, 1] + a  # the twins
        for first in range(min(a, int(self.standard[:, 1].max()) + 1)):
            second = j - first
            other_widths = np.where(second < a, widths[np.minimum(second, a - 1)], 0)
            most, least = np.minimum(i, widths[first] - 1), np.maximum(i - other_widths + 1, 0)
            pairs = pairs + np.maximum(most - least + 1, 0)
        return pairs

    def values(self, exponents: Array) -> Array:
        """Return the labels of monomials at all points, in the shape (monomials, points)."""
        return arithmetic_of(self.field).monomial_values(exponents, self.points)
