"""The relations of a periodic array, from the echelon form of its annihilator."""

from functools import cached_property

import numpy as np

from ..._support.progress import in_progress
from ..._support.types import Index, Terms
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import labels_of
from ...sakata._basis import Basis
from ...sakata._indices import as_tuples, moved
from ...sakata._orders import MonomialOrder
from .._relation_set import RelationSet
from .._table import Table
from ._group_algebra import Annihilator


class AnnihilatorRelations(RelationSet):
    """
    With the columns in decreasing monomial order, the pivots are the leading monomials of the
    ideal.
    """

    def __init__(self, annihilator: Annihilator, period: Table, order: MonomialOrder) -> None:
        columns = order.argsort(period.indices)[::-1]
        self._monomials = period.indices[columns]
        self._rows, pivots = arithmetic_of(period.field).echelon_form(annihilator.basis(columns))
        super().__init__(period, order, len(period) - len(pivots))
        self._standard = np.delete(period.indices, columns[pivots], axis=0)
        leading = as_tuples(self._monomials[pivots])
        is_leading = set(leading).__contains__
        #: The row of the echelon form for each corner of the footprint. If an axis has no other
        #: corner, then X_i^(r_i) is a corner, and it has no row.
        self._corners: dict[Index, int | None] = {
            lead: row
            for row, lead in enumerate(leading)
            if not any(is_leading(moved(lead, axis, -1)) for axis in range(order.variables))
        }
        origin = (0,) * order.variables
        for axis, last in enumerate(period.index(len(period) - 1)):
            if not is_leading(moved(origin, axis, last)):
                self._corners[moved(origin, axis, last + 1)] = None

    def footprint(self) -> list[Index]:
        return as_tuples(self._standard)

    def leads(self) -> list[Index]:
        return list(self._corners)

    @cached_property
    def basis(self) -> Basis:
        corners = in_progress(self._corners.items(), "relations")
        tails = {lead: self._tail(row) for lead, row in corners}
        return Basis(self._table.field, self.order, tails, frozenset(self.footprint()))

    def _tail(self, row: int | None) -> Terms:
        field = self._table.field
        if row is None:
            return {(0,) * self.order.variables: -field.one()}
        support = np.flatnonzero(self._rows[row])[1:]
        coefficients = labels_of(field).elements(self._rows[row, support])
        return dict(zip(as_tuples(self._monomials[support]), coefficients, strict=True))
