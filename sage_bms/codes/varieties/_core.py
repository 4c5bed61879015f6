"""The core of a code on a variety."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property, reduce
from typing import Any

import numpy as np

from ... import kernel
from ..._support.limits import check_label_matrix_size
from ..._support.types import Array, IndexLike, IndicesLike
from ...labels._systematic import SystematicForm
from ...sakata._indices import as_tuples
from .._core import Core, Origin
from .._derivation import Derivation
from ._checks import Checks
from ._point_set import PointSet
from ._variety_array import VarietyArray

#: The most multiplications for a product of lines. This many take a fraction of a second.
_MAX_PRODUCTS_OF_LINES = 2**24


class VarietyCore(Core):
    """The words whose power sums over some ``points`` vanish at the ``checks``."""

    def __init__(self, points: PointSet, checks: Checks) -> None:
        super().__init__(points.field, len(points.points))
        self.points, self.checks = points, checks
        self.dimension = self.length - len(checks.exponents)
        self._array = VarietyArray(points, checks)
        self.origin = self._without_common_factor()
        self.has_syndromes = self.origin is None

    def _without_common_factor(self) -> Origin | None:
        """
        Divide all checks by a common monomial, and return that code if it has a larger order bound.

        A monomial in coordinates that are nonzero at every point only scales the columns.
        """
        # Exponents are read modulo q - 1. They are far below 2^62, so in a larger field the modulus
        # 2^62 gives the same gaps.
        exponents, units = self.checks.exponents, min(self.labels.count - 1, 2**62)
        is_unit = (self.points.points != 0).all(axis=0)
        if not len(exponents) or not is_unit.any():
            return None
        least = exponents.min(axis=0) * is_unit
        after_gap = np.array([_after_widest_gap(column, units) for column in exponents.T]) * is_unit
        best, distance = None, self._array.distance
        for factor in dict.fromkeys(as_tuples(np.array([least, after_gap]))):
            quotients = np.where(is_unit, (exponents - factor) % units, exponents)
            if any(factor) and not quotients.any(axis=1).all():  # the check 1 must be among them
                checks = Checks(self.points, quotients.tolist())
                if (bound := VarietyArray(self.points, checks).distance) > distance:
                    best, distance = (factor, checks), bound
        if best is None:
            return None
        (multipliers,) = self.points.values(np.array([best[0]]))
        positions = np.arange(self.length)
        scaling = Derivation(self.arithmetic, self.length, positions, multipliers=multipliers)
        return Origin(VarietyCore(self.points, best[1]), scaling)

    @cached_property
    def form(self) -> SystematicForm:
        spanning = self.spanning_exponents() if 2 * self.dimension < self.length else None
        exponents = self.checks.exponents if spanning is None else spanning
        check_label_matrix_size(len(exponents), self.length)
        form = SystematicForm.checked_by if spanning is None else SystematicForm.spanned_by
        return form(self.arithmetic, self.points.values(exponents))

    def spanning_exponents(self) -> Array | None:
        """
        Return monomials whose values span the code, where a formula gives them.

        On the whole affine space and on the Hermitian curve, the last standard monomial is the
        first one whose values do not sum to zero. Dividing it by each monomial that is not a check
        gives a basis of the code.
        """
        points, q = self.points, self.labels.count
        curve, is_check, one = points.curve, self.checks.is_check, self.field.one()
        if self.checks.others:
            return None
        if curve is None and len(points.points) == q**points.order.variables:
            is_unknown = np.zeros((q,) * points.order.variables, dtype=bool)
            is_unknown[tuple(points.standard[~is_check].T)] = True
            unknown = is_unknown.astype(np.int8)
            applies = all((np.diff(unknown, axis=axis) >= 0).all() for axis in range(unknown.ndim))
        elif curve is not None and len(points.points) == curve.a * q == curve.a**3:
            is_hermitian = curve.terms == {(0, curve.a): one, (0, 1): one, (curve.a + 1, 0): -one}
            applies = is_hermitian and bool(is_check[: is_check.sum()].all())
        else:
            return None
        return points.standard[-1] - points.standard[~is_check] if applies else None

    @cached_property
    def compiled_checks(self) -> "kernel.Checks":
        field, points = self.arithmetic.compiled(), self.points.points
        return kernel.compiled().Checks(field, None, self.checks.exponents, points=points)

    def are_codewords(self, words: Array) -> Array:
        with suppress(kernel.NoKernel):
            if 2 * self.dimension >= self.length:
                return np.asarray(~self.compiled_checks.syndromes(words).any(axis=1))
        return super().are_codewords(words)

    def contains(self, other: Core) -> bool:
        is_same = isinstance(other, VarietyCore) and other._array.identity == self._array.identity
        return is_same or super().contains(other)

    def defining_arrays(self) -> list[Any]:
        exponents = self.checks.exponents
        return [self.points.points, exponents[np.lexsort(exponents.T)]]

    def dual(self) -> Core:
        if (spanning := self.spanning_exponents()) is None:
            return super().dual()
        return VarietyCore(self.points, Checks(self.points, spanning.tolist()))

    def as_reed_muller(self) -> tuple[int, Array] | None:
        degree = self.checks.reed_muller_degree
        return None if degree is None else (degree, np.lexsort(self.points.points.T))

    def order_bound(self) -> int:
        if self.origin is not None:
            return max(self.origin.core.lower_bounds())
        return self._array.distance

    def lower_bounds(self) -> Iterator[int]:
        yield self.order_bound()

    def light_word(self) -> Array | None:
        """
        Return a product of linear factors whose weight is the order bound, if monomials span the
        code.

        On the Hermitian curve, the horizontal lines of trace 1 meet the curve over the x of norm 1.
        So those x are chosen last for the vertical lines, to make the two kinds of lines meet as
        rarely as possible.
        """
        spanning, points, field = self.spanning_exponents(), self.points, self.arithmetic
        if spanning is None:
            return None
        degrees = spanning[points.pairs[~self.checks.is_check].argmin()]
        if int(degrees.sum()) * field.size > _MAX_PRODUCTS_OF_LINES:
            return None
        elements = np.arange(field.size, dtype=field.dtype)
        lines = [elements] * len(degrees)
        if points.curve is not None:
            norms = field.power(elements, points.curve.b)
            traces = field.add(field.power(elements, points.curve.a), elements)
            lines = [elements[np.argsort(norms == 1)], elements[traces == 1]]
        word = np.ones(self.length, dtype=field.dtype)
        for coordinate, values, degree in zip(points.points.T, lines, degrees, strict=True):
            factors = (field.subtract(elements, value) for value in values[:degree])
            product = reduce(field.multiply, factors, np.ones_like(elements))
            word = field.multiply(word, product[coordinate])
        return word

    def array(
        self, offset: IndexLike = None, steps: IndicesLike = None, order: Any = None
    ) -> VarietyArray:
        if not (offset is None and steps is None and order is None):
            raise ValueError(
                "offset, steps and order choose a window, which only an abelian code has; "
                "the weights of a code on a variety belong to the code"
            )
        return self._array


def _after_widest_gap(exponents: Array, units: int) -> int:
    """
    Return the exponent that follows the widest gap, when the exponents are read modulo ``units``.
    """
    residues = np.unique(exponents % units)
    return int(residues[np.diff(residues, prepend=residues[-1] - units).argmax()])
