"""
The syndromes of a code on a variety, as the array l ↦ Σ r_P P^l.

This class implements the protocol ``SyndromeArray``. The entries at the checks are computed from
the received word, those at the other standard monomials are voted, and all others follow from the
ideal of the points.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..._support.limits import MAX_WALK, TooLarge
from ..._support.types import Array, Element, Graphics, Ideal, Index, Terms
from ...labels._arithmetic import arithmetic_of
from ...labels._fields import Embedding
from ...labels._labels import labels_of
from ...sakata._elimination import basis_of_points
from ...sakata._indices import add, as_tuples, divides, extended, moved, subtract
from ...sakata._plan import Entry, Plan, Source
from ...sakata._walk import check_walk_size, walk_indices
from ._checks import Checks
from ._point_set import PointSet


class VarietyArray:
    """
    The array of syndromes. Its ``distance`` is the order bound: the fewest voters of an unknown
    entry.
    """

    window = None

    def __init__(self, points: PointSet, checks: Checks) -> None:
        self._points, self._checks = points, checks
        self._labels, self._arithmetic = labels_of(points.field), arithmetic_of(points.field)
        self.order, self.length = points.order, len(points.points)
        self.extension = field = points.field
        self.embedding = Embedding(field, field, field.Hom(field).identity())
        self.kernel_offset = (0,) * self.order.variables
        self._unknown_pairs = points.pairs[~checks.is_check]
        has_words = len(checks.exponents) < len(points.points)
        self.distance = int(self._unknown_pairs.min()) if has_words else len(points.points) + 1

    @cached_property
    def identity(self) -> Hashable:
        points = self._points
        curve = points.curve and tuple(points.curve.terms.items())
        rows = tuple(as_tuples(points.points)), tuple(as_tuples(self._checks.exponents))
        return points.field, rows, points.order.given, curve

    def for_trials(self, points: int, max_runs: float) -> "VarietyArray":
        return self

    def plot(self, **options: object) -> Graphics:
        raise ValueError("only an abelian code has windows; C.plot() shows this code's checks")

    def syndromes(self, word: Mapping[int, Element]) -> list[Element]:
        values = self._values(self._checks.exponents, list(word))  # (checks, symbols)
        symbols = self._labels.of(list(word.values()))
        return self._labels.elements(self._arithmetic.matrix_product(symbols[None], values.T)[0])

    def monomial_values(self, index: Index, positions: Sequence[int]) -> list[Element]:
        return self._labels.elements(self._values(np.array([index]), positions)[0])

    def common_zeros(self, polynomials: list[Terms]) -> list[int]:
        positions = np.arange(len(self._points.points))
        for terms in sorted(polynomials, key=len):
            coefficients = self._labels.of(list(terms.values()))
            monomials = self._values(np.array(list(terms)), positions)
            (values,) = self._arithmetic.matrix_product(coefficients[None], monomials)
            positions = positions[values == 0]
        return list(positions.tolist())

    def _values(self, exponents: Array, positions: Any) -> Array:
        return self._arithmetic.monomial_values(exponents, self._points.points[list(positions)])

    def locator_ideal(self, positions: Sequence[int]) -> Ideal:
        basis = basis_of_points(self.extension, self._points.points[list(positions)], self.order)
        ring = self.order.ring(self.extension)
        return ring.ideal([ring(terms) for terms in basis.polynomials()])

    def kernel_exponents(self, indices: Array) -> Array:
        return indices

    def runs(self, points: int) -> int:
        return int(self._labels.count ** int(np.count_nonzero(self._unknown_pairs <= 2 * points)))

    def walk_length(self, points: int, limit: int) -> int:
        return len(self._walk(points, limit))

    def plan(self, points: int, tries: bool = False, limit: int = MAX_WALK) -> Plan:
        rows, curve = self._points.rows, self._points.curve
        try:
            walk = self._with_needed_entries(as_tuples(self._walk(points, limit)), points, limit)
        except TooLarge as refusal:
            if self._checks.reed_muller_degree is None:
                raise
            raise TooLarge(f"{refusal}, or use RecursiveDecoder on this Reed-Muller code") from None
        slots = np.cumsum(self._checks.is_check) - 1
        next_slot, entries = len(self._checks.exponents), []
        indices = np.array(list(walk)).reshape(-1, self.order.variables)
        for index in as_tuples(self.order.sorted(indices)):
            if index not in rows:
                entries.append(Entry(index, Source.DERIVED, terms=walk[index]))
            elif self._checks.is_check[rows[index]]:
                entries.append(Entry(index, Source.READ, int(slots[rows[index]])))
            else:
                entry = Entry(index, Source.VOTED, next_slot)
                if tries and self._points.pairs[rows[index]] <= 2 * points:
                    entry = entry._replace(source=Source.TRIED, choices=self._labels.count)
                if curve is not None and index[0] >= curve.b:
                    entry = entry._replace(twin=add(index, (-curve.b, curve.a)))
                entries.append(entry)
                next_slot += 1
        return Plan(self.order, points, entries, rows.__contains__)

    def _walk(self, points: int, limit: int) -> Array:
        standard, curve = self._points.standard, self._points.curve
        if curve is None or not points:
            return walk_indices(points, tuple((standard.max(axis=0) + 1).tolist()), limit)
        # A footprint of this size contains only monomials with at most that many voters. The run
        # needs the products of two such monomials and one variable, so it visits every monomial up
        # to the largest weight of such a product. These products have a degree below 2a in y.
        heaviest = int((standard[self._points.pairs <= points] @ curve.weights).max())
        top = 2 * heaviest + max(curve.weights)
        powers_of_y = np.arange(min(2 * curve.a, top // curve.b + 1))
        row_lengths = (top - curve.b * powers_of_y) // curve.a + 1
        check_walk_size(int(row_lengths.sum()), points, limit)
        return extended(powers_of_y[:, None], row_lengths)[:, ::-1]

    def _with_needed_entries(
        self, walk: list[Index], points: int, limit: int
    ) -> dict[Index, Terms]:
        """Map each index to the terms that derive it, and add the indices that these need."""
        derivations: dict[Index, Terms] = {}
        while walk:
            index = walk.pop()
            if index not in derivations:
                derivations[index] = terms = self._derivation(index)
                # If the footprint is a box, the walk already contains every index that is needed.
                if not self._points.is_box:
                    walk += [*terms, *(moved(index, j, -1) for j, c in enumerate(index) if c)]
                    check_walk_size(len(derivations), points, limit)
        return derivations

    def _derivation(self, index: Index) -> Terms:
        """Return the entry at ``index`` in terms of earlier ones; nothing if it is standard."""
        points, curve = self._points, self._points.curve
        if index in points.rows:
            return {}
        lead: Index
        if curve is not None and index[1] >= curve.a:
            lead, tail = (0, curve.a), points.curve_tail
        else:
            lead = next(lead for lead in points.basis.tails if divides(lead, index))
            tail = points.basis.tails[lead]
        shift = subtract(index, lead)
        return {add(m, shift): -c for m, c in tail.items()}
