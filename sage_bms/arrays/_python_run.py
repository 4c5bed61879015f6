"""Running BMS on a table in Python, which works for every field and for very sparse tables."""

from math import lcm, prod

import numpy as np
from sage.all import QQ
from sage.rings.rational import Rational

from .._support.progress import Progress
from .._support.types import Array, Index
from ..sakata._basis import Basis
from ..sakata._engine import Engine
from ..sakata._orders import MonomialOrder
from ._relation_set import RelationSet
from ._table import Table

#: After this many steps without a discrepancy, NumPy searches for the next discrepancy in bulk.
_QUIET_STEPS = 64


class EngineRelations(RelationSet):
    def __init__(self, basis: Basis, table: Table) -> None:
        super().__init__(table, basis.order, len(basis.footprint))
        self.basis = basis

    def footprint(self) -> list[Index]:
        return sorted(self.basis.footprint)

    def leads(self) -> list[Index]:
        return list(self.basis.tails)


def run_in_python(table: Table, order: MonomialOrder, capacity: int) -> RelationSet:
    """Run the engine on a table, and check the result against every entry."""
    entries = _SortedEntries(table, order)
    engine = Engine(Basis.unit(table.field, order), capacity)
    confirmed = np.zeros(len(table), dtype=bool)  # by the current polynomials
    place = last_change = 0
    with Progress("BMS", len(table), "entry") as progress:
        while place < len(table):
            progress.step(place - progress.done)
            quiet = place - last_change
            if quiet >= _QUIET_STEPS:
                stretch = slice(place, place + quiet)
                confirmed[stretch], failed = entries.test(engine.basis, stretch)
                place += int(failed.argmax()) if failed.any() else len(failed)
                if not failed.any():
                    continue
            before = engine.basis
            engine.step(entries.index(place), table.entries)
            if engine.basis is not before:
                confirmed[last_change:] = False
                last_change = place
            place += 1
    relations = EngineRelations(engine.basis, table)
    for index in map(entries.index, np.flatnonzero(~confirmed).tolist()):
        basis, known = engine.basis, table.entries
        predictions = (basis.recurrence(lead, index, known) for lead in basis.leads_under(index))
        values = [value for value in predictions if value is not None]
        if index not in basis.footprint:
            relations.check_entry(index, known[index], values)
    return relations


class _SortedEntries:
    """A table as arrays in the order of a run, so that many entries can be tested at once."""

    def __init__(self, table: Table, order: MonomialOrder) -> None:
        # The exponent of a tail plus that of a shift stays below these extents.
        extents = [2 * int(largest) + 2 for largest in table.indices.max(axis=0)]
        dtype = np.int64 if prod(extents) < 2**62 else object
        ranking = order.argsort(table.indices)
        self._indices = table.indices[ranking].astype(dtype, copy=False)
        # An index is looked up by its number in row-major order.
        self._strides = np.array([prod(extents[j + 1 :]) for j in range(len(extents))], dtype=dtype)
        self._numbers = self._indices @ self._strides
        self._by_number = np.argsort(self._numbers, kind="stable")
        self._sorted_numbers = self._numbers[self._by_number]
        elements = table.entries.values()
        # Integers are ten to a hundred times quicker than Sage's rationals.
        self._is_integral = table.field is QQ and all(map(Rational.is_integral, elements))
        values = map(int, elements) if self._is_integral else elements
        self._values = np.fromiter(values, object, len(table))[ranking]

    def index(self, place: int) -> Index:
        return tuple(self._indices[place].tolist())

    def test(self, basis: Basis, stretch: slice) -> tuple[Array, Array]:
        """Return for each entry whether some polynomial predicts it, and whether one is wrong."""
        indices, numbers = self._indices[stretch], self._numbers[stretch]
        tested, failed = np.zeros((2, len(indices)), dtype=bool)
        for lead, tail in basis.tails.items():
            rows = np.flatnonzero((indices >= lead).all(axis=1))
            shifts = numbers[rows] - np.array(lead) @ self._strides
            discrepancies = self._values[stretch][rows]
            if self._is_integral:
                scale = lcm(*(int(c.denominator()) for c in tail.values()))
                discrepancies = discrepancies * scale
                tail = {m: int(c * scale) for m, c in tail.items()}
            has_entries = np.ones(len(rows), dtype=bool)
            for exponent, coefficient in tail.items():
                wanted = shifts + np.array(exponent) @ self._strides
                places = np.searchsorted(self._sorted_numbers[:-1], wanted)
                has_entries &= self._sorted_numbers[places] == wanted
                values = self._values[self._by_number[places]]
                discrepancies = discrepancies + values * np.fromiter([coefficient], object)
            tested[rows[has_entries]] = True
            failed[rows[has_entries & discrepancies.astype(bool)]] = True
        return tested, failed
