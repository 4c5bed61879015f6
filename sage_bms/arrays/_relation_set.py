"""The relations that have been found for a table, whichever method found them."""

from abc import ABC, abstractmethod
from functools import cached_property

from .._support.types import Element, Index
from ..sakata._basis import MAX_ENTRY_BYTES, Basis, byte_size
from ..sakata._elimination import converted_basis
from ..sakata._engine import Stuck
from ..sakata._indices import add, moved
from ..sakata._orders import MonomialOrder
from ._table import Table

#: An entry far from all others is verified if that needs at most this many further bytes.
_BYTES_TO_CHECK_AN_ENTRY = 2**21


class RelationSet(ABC):
    """
    The relations of a ``table`` in some ``order``, with ``size`` points in their footprint.

    Queries are answered from the ``basis``. A subclass overrides those that it can answer faster.
    """

    def __init__(self, table: Table, order: MonomialOrder, size: int) -> None:
        self._table, self.order, self.size = table, order, size

    @abstractmethod
    def footprint(self) -> list[Index]:
        """Return the points of the footprint, sorted."""

    @abstractmethod
    def leads(self) -> list[Index]: ...

    @cached_property
    def basis(self) -> Basis:
        """The relations with Sage's elements as coefficients. The conversion can be slow."""
        raise NotImplementedError

    def extrapolate(self, index: Index, max_bytes: int = MAX_ENTRY_BYTES) -> Element:
        """
        Compute the entry at ``index`` from the entries in the footprint. Return ``None`` if the
        table lacks one of them.
        """
        return self.basis.extrapolate(index, self._table.entries, max_bytes)

    def converted(self, order: MonomialOrder) -> Basis:
        """Return the Gröbner basis of the same ideal in another order."""
        return converted_basis(self.basis, order)

    def _contains_all_sums(self) -> bool:
        """Return whether the table contains all entries at the indices (Δ ∪ corners) + Δ."""
        footprint, entries = self.basis.footprint, self._table.entries
        return all(add(a, b) in entries for a in [*footprint, *self.leads()] for b in footprint)

    @cached_property
    def is_groebner(self) -> bool:
        return self.basis.is_groebner()

    @cached_property
    def is_determined(self) -> bool:
        return self._contains_all_sums() and self.is_groebner

    def needed_entries(self, largest: Index) -> int:
        """Count the indices of (Δ ∪ corners) + Δ that lie at or below ``largest``."""
        footprint = set(self.footprint())
        axes = range(self.order.variables)
        peaks = [p for p in footprint if not any(moved(p, i, 1) in footprint for i in axes)]
        sums = {add(a, b) for a in [*peaks, *self.leads()] for b in peaks}
        # The set of indices is closed downwards.
        needed = layer = {tuple(map(min, index, largest)) for index in sums}
        while layer:
            layer = {moved(index, i, -1) for index in layer for i in axes if index[i]} - needed
            needed |= layer
        return len(needed)

    def check_entry(self, index: Index, entry: Element, predictions: list[Element]) -> None:
        """
        Raise ``Stuck`` unless the relations predict ``entry``. The skip rule can miss such a
        failure.
        """
        if not predictions:
            max_bytes = _BYTES_TO_CHECK_AN_ENTRY + 16 * self.size * byte_size(entry)
            predictions = [self.extrapolate(index, max_bytes)]
        if any(value is None or value != entry for value in predictions):
            raise Stuck(
                f"the relations that its other entries give do not explain the entry at {index}"
            )
