"""
Periodic arrays.

Each X_i^(r_i) - 1 is a relation. So the footprint lies in the box of one period, and two periods on
each axis determine the relations. The size of the footprint is the *linear complexity*. BMS is fast
for a small footprint, and the annihilator for a nearly full one. The method with the smaller
estimated work is chosen.
"""

from bisect import bisect
from contextlib import suppress
from functools import cached_property
from math import inf, prod

import numpy as np

from ..._support import costs
from ..._support.limits import (
    LONG_PERIOD,
    MAX_COMPLEXITY_OF_LONG_PERIOD,
    MAX_PERIODIC_TABLE,
    check_table_size,
)
from ..._support.types import Element, Index
from ...sakata._engine import Stuck
from ...sakata._indices import box_indices
from ...sakata._orders import MonomialOrder, named_order
from .._euclid import monic_gcd, monic_quotient, one_period
from .._find_relations import find_relations
from .._relation_set import RelationSet
from .._sequence_relation import SequenceRelation
from .._table import Table, has_labels
from ._annihilator_relations import AnnihilatorRelations
from ._group_algebra import Annihilator
from ._work import elimination_work, entries_of_a_run, run_work


def check_table_of_a_run(periods: Index) -> None:
    what = f"the table that determines the periods {periods}"
    check_table_size(entries_of_a_run(periods), what, MAX_PERIODIC_TABLE)


def _one_period_of(table: Table, periods: Index) -> Table:
    places = np.ravel_multi_index(tuple((table.indices % periods).astype(np.int64).T), periods)
    sources = np.full(prod(periods), -1)  # for each place, the first entry that gives it
    sources[places[::-1]] = np.arange(len(table))[::-1]
    if sources.min() < 0:
        missing = tuple(map(int, np.unravel_index(sources.argmin(), periods)))
        raise ValueError(f"the table lacks the entry at {missing} of the period {periods}")
    if len(differing := np.flatnonzero(table.values != table.values[sources[places]])):
        first, second = table.index(sources[places[differing[0]]]), table.index(differing[0])
        raise ValueError(
            f"the entries at {first} and {second} differ, so the table does not have the "
            f"periods {periods}"
        )
    return Table.of_box(table.field, table.values[sources].reshape(periods))


class PeriodicArray:
    """The array that repeats a ``table`` with some ``periods``; ``values`` has their shape."""

    def __init__(self, table: Table, periods: Index) -> None:
        if len(periods) != table.variables:
            raise ValueError(
                f"periods must have one entry for each of the table's {table.variables} "
                f"variable(s), not be {periods}"
            )
        self.field, self.periods = table.field, periods
        self.period = table if table.box == periods else _one_period_of(table, periods)
        self.values = self.period.values.reshape(periods)

    def entry(self, index: Index) -> Element:
        place = tuple([c % r] for c, r in zip(index, self.periods, strict=True))
        return self.period.elements(self.values[place])[0]

    def sufficient_table(self) -> Table:
        """
        Return the entries that determine all relations: at the sums of two points of one period,
        and at the sums of such a point and a period r_i.
        """
        periods = np.array(self.periods)
        check_table_of_a_run(self.periods)
        box = self.period.indices
        faces = [
            box[box[:, axis] == r - 1] + r * (np.arange(len(periods)) == axis)
            for axis, r in enumerate(self.periods)
        ]
        indices = np.vstack([box_indices([2 * r - 1 for r in self.periods]), *faces])
        return Table(self.field, indices, self.values[tuple((indices % periods).T)])

    def relations(self, order: MonomialOrder) -> RelationSet:
        size = self.values.size
        if len(self.periods) == 1:
            period = one_period(self.field, size)
            common = monic_gcd(self.field, period, self.period.coefficients[::-1])
            return SequenceRelation(monic_quotient(self.field, period, common), self.period, order)
        if found := self._run_if_cheaper(order):
            return found
        dimension = self._annihilator.dimension
        work = elimination_work(self.field, dimension, size)
        if work < self._run_work(size - dimension):
            return AnnihilatorRelations(self._annihilator, self.period, order)
        return self._run(order, size - dimension)

    def complexity(self) -> int:
        if found := self._run_if_cheaper(named_order("graded", len(self.periods))):
            return found.size
        return self.values.size - self._annihilator.dimension

    @cached_property
    def _annihilator(self) -> Annihilator:
        return Annihilator(self.field, self.periods, self.period.indices, self.period.coefficients)

    def _run_work(self, complexity: int) -> float:
        if entries_of_a_run(self.periods) > MAX_PERIODIC_TABLE or self._is_past_limit(complexity):
            return inf
        return run_work(self.field, self.periods, complexity, has_labels(self.field))

    def _is_past_limit(self, complexity: int) -> bool:
        return self.values.size > LONG_PERIOD and complexity > MAX_COMPLEXITY_OF_LONG_PERIOD

    def _run_if_cheaper(self, order: MonomialOrder) -> RelationSet | None:
        """
        Before costly eliminations, try BMS with the same budget of work. Return ``None`` if it
        fails.
        """
        work = self._annihilator.work()
        if work == inf:
            return self._run(order)
        if work <= costs.NEGLIGIBLE_WORK:
            return None
        capacity = bisect(range(self.values.size + 1), work, key=self._run_work) - 1
        with suppress(Stuck):
            if capacity >= 0:
                return find_relations(self.sufficient_table(), order, capacity)
        return None

    def _run(self, order: MonomialOrder, known_complexity: int = 0) -> RelationSet:
        is_long = self._is_past_limit(self.values.size)
        capacity = MAX_COMPLEXITY_OF_LONG_PERIOD if is_long else self.values.size
        if known_complexity <= capacity:
            try:
                return find_relations(self.sufficient_table(), order, capacity)
            except Stuck:
                if not is_long:  # the table is sufficient, so only the capacity can stop the run
                    raise
        raise ValueError(
            "the linear complexity is past the limit of 2^12 for a run on a period of more than "
            "2^16 entries, and the annihilator needs a matrix past the limit of 2^28 entries"
        )
