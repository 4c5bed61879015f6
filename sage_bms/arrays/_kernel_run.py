"""Running BMS on a table in the kernel, which finds the same polynomials as the Python engine."""

from functools import cache, cached_property
from math import prod

import numpy as np

from .. import kernel
from .._support.progress import in_progress
from .._support.types import Array, Element, Index
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ..sakata._basis import MAX_ENTRY_BYTES, Basis
from ..sakata._elimination import basis_by_elimination
from ..sakata._engine import STUCK_BECAUSE, Stuck
from ..sakata._indices import as_tuples, extended
from ..sakata._orders import MonomialOrder
from ._relation_set import RelationSet
from ._table import Table, has_labels

#: The most cells of a table, including its holes, since the kernel stores each row densely.
_MAX_CELLS = 2**27


def run_in_kernel(table: Table, order: MonomialOrder, capacity: int) -> RelationSet:
    """Run the kernel on a table and check the result against every entry, or raise ``NoKernel``."""
    compiled, field = kernel.compiled(), table.field
    sides = [int(largest) + 1 for largest in table.indices.max(axis=0)]
    weight = max(abs(weight) for row in order.rows for weight in row)
    if (
        not has_labels(field)
        or len(sides) > compiled.MAX_VARIABLES
        or max(sides) > compiled.MAX_COORDINATE
        or weight >= compiled.MAX_ORDER_WEIGHT
        or min(prod(sides), len(table) * max(sides)) > _MAX_CELLS
    ):
        raise kernel.NoKernel("the field, the indices or the weights are too large")
    # The longest axis comes last, so that the kernel's rows are long.
    axes = np.argsort(sides, kind="stable")
    ranking = order.argsort(table.indices)
    run = compiled.TableRun(
        int(field.order()) if field.degree() == 1 else arithmetic_of(field).compiled(),
        table.indices[ranking][:, axes],
        table.values[ranking],
        np.array(order.rows)[:, axes],
        capacity,
    )
    if (status := compiled.STATUSES[run.status]) != "SUCCESS":
        index = table.index(ranking[run.place])
        raise Stuck(STUCK_BECAUSE[status].format(index=index, capacity=capacity))
    relations = _KernelRelations(run, table, order, axes)
    for place, is_refuted in run.doubtful.tolist():
        (entry,) = table.elements(table.values[ranking[place : place + 1]])
        relations.check_entry(table.index(ranking[place]), entry, [None] if is_refuted else [])
    return relations


class _KernelRelations(RelationSet):
    def __init__(
        self, run: "kernel.TableRun", table: Table, order: MonomialOrder, axes: Array
    ) -> None:
        self._run, self._axes = run, axes
        self._labels = labels_of(table.field)
        starts, widths = run.rows()
        #: The footprint, in the order of the kernel's coefficients.
        self._points = extended(starts[:, :-1], widths)[:, np.argsort(axes)]
        super().__init__(table, order, len(self._points))

    def footprint(self) -> list[Index]:
        return as_tuples(self._points[np.lexsort(self._points.T[::-1])])

    def leads(self) -> list[Index]:
        return as_tuples(self._run.leads()[:, np.argsort(self._axes)])

    @cached_property
    def basis(self) -> Basis:
        points, tails = as_tuples(self._points), {}
        for number, lead in enumerate(self.leads()):
            terms = zip(points, self._labels.elements(self._run.tail(number)), strict=True)
            tails[lead] = {point: coefficient for point, coefficient in terms if coefficient}
        return Basis(self._table.field, self.order, tails, frozenset(points))

    def _digits(self, exponent: Index) -> Array:
        bits = reversed(range(max(exponent).bit_length()))
        digits = [[exponent[axis] >> bit & 1 for axis in self._axes] for bit in bits]
        return np.array(digits, dtype=np.int64).reshape(-1, len(exponent))

    def extrapolate(self, index: Index, max_bytes: int = MAX_ENTRY_BYTES) -> Element:
        _, label = self._run.power(self._digits(index))
        return None if label is None else self._labels.element(label)

    def converted(self, order: MonomialOrder) -> Basis:
        if not arithmetic_of(self._table.field).has_tables:
            return super().converted(order)

        @cache
        def normal_form(exponent: Index) -> Array:
            return self._run.power(self._digits(exponent))[0]

        def normal_forms(exponents: Array) -> Array:
            indices = in_progress(as_tuples(exponents), "change of order")
            return np.array(list(map(normal_form, indices)))

        return basis_by_elimination(normal_forms, self._table.field, order)

    @cached_property
    def is_groebner(self) -> bool:
        return self._run.is_groebner()

    def _contains_all_sums(self) -> bool:
        return self._run.holds_all_sums()
