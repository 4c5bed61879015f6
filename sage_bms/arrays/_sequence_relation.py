"""The minimal relation of a sequence, when it was found by a gcd and not by a run of BMS."""

from functools import cached_property

from sage.all import power_mod

from .._support.types import Array, Element, Index, Terms
from ..sakata._basis import MAX_ENTRY_BYTES, Basis
from ..sakata._orders import MonomialOrder
from ._euclid import elements_of, polynomial_of
from ._relation_set import RelationSet
from ._table import Table


class SequenceRelation(RelationSet):
    """A monic ``relation``, with coefficients as in ``_euclid``, on a ``table`` with no holes."""

    is_groebner = True  # as any single polynomial is

    def __init__(self, relation: Array, table: Table, order: MonomialOrder) -> None:
        super().__init__(table, order, len(relation) - 1)
        self._relation = relation

    def footprint(self) -> list[Index]:
        return [(power,) for power in range(self.size)]

    def leads(self) -> list[Index]:
        return [(self.size,)]

    @cached_property
    def basis(self) -> Basis:
        field = self._table.field
        coefficients = enumerate(elements_of(field, self._relation[:-1]))
        tail: Terms = {(power,): c for power, c in coefficients if c}
        return Basis(field, self.order, {(self.size,): tail}, frozenset(self.footprint()))

    def extrapolate(self, index: Index, max_bytes: int = MAX_ENTRY_BYTES) -> Element:
        relation = polynomial_of(self._table.field, self._relation)
        remainder = power_mod(relation.parent().gen(), index[0], relation)
        terms = (c * self._table.entries[power,] for power, c in enumerate(remainder.list()))
        return sum(terms, self._table.field.zero())

    def _contains_all_sums(self) -> bool:
        return 2 * self.size <= len(self._table)
