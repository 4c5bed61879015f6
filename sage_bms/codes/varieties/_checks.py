"""The parity checks of a code on a variety, separated into standard monomials and others."""

from typing import Any

import numpy as np

from ..._support.arguments import iterate, read_index
from ..._support.limits import check_label_matrix_size
from ..._support.types import Array, Index
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import labels_of
from ._point_set import PointSet


class Checks:
    """
    Independent monomials with the same span as the given ones.

    ``is_check`` marks the standard monomials in that span. Only these give entries of the array of
    syndromes. The ``others`` are used only in the final check of a decoded word.
    """

    def __init__(self, points: PointSet, checks: Any) -> None:
        variables, units = points.order.variables, int(points.field.order()) - 1
        given = (
            read_index(check, "each exponent in checks", variables, minimum=0)
            for check in iterate(checks, "checks", "exponents")
        )
        # On any field, x^q is x.
        reduced = {tuple((e - 1) % units + 1 if e else 0 for e in check) for check in given}
        self.is_check = np.zeros(len(points.standard), dtype=bool)
        self.is_check[[points.rows[check] for check in reduced if check in points.rows]] = True
        self.others = self._classify(points, sorted(reduced - points.rows.keys()))
        self.exponents = np.array(
            [*points.standard[self.is_check].tolist(), *self.others], dtype=points.standard.dtype
        ).reshape(-1, variables)
        #: The degree of the code if it is a binary Reed-Muller code, and otherwise ``None``.
        self.reed_muller_degree: int | None = None
        if units == 1 and len(points.points) == 2**variables and not self.is_check.all():
            degrees = points.standard.sum(axis=1)
            first_unknown = int(degrees[~self.is_check].min())
            if (degrees[self.is_check] < first_unknown).all():
                self.reed_muller_degree = variables - first_unknown

    def _classify(self, points: PointSet, others: list[Index]) -> list[Index]:
        """
        Mark the standard monomials in the span of ``others``, and return the others that are still
        needed.
        """
        if not others:
            return []
        check_label_matrix_size(len(others), len(points.standard))
        arithmetic, labels = arithmetic_of(points.field), labels_of(points.field)
        forms = np.zeros((len(others), len(points.standard)), dtype=labels.dtype)
        for form, check in zip(forms, others, strict=True):
            for monomial, coefficient in points.basis.power(check).items():
                form[points.rows[monomial]] = labels.label(coefficient)
        echelon, pivots = arithmetic.echelon_form(self._beyond_checks(forms))
        self.is_check[pivots[np.count_nonzero(echelon, axis=1) == 1]] = True
        _, independent = arithmetic.echelon_form(self._beyond_checks(forms).T)
        return [others[row] for row in independent.tolist()]

    def _beyond_checks(self, forms: Array) -> Array:
        return np.where(self.is_check, np.zeros((), dtype=forms.dtype), forms)
