"""
The adaptive walk, which reads only the entries at which a polynomial can fail.

If a polynomial with the leading exponent s fails at s + a, then all points under a are in the
footprint afterwards. So, given a bound on the size of the footprint, the polynomial needs a test
only at those shifts a whose box fits into that bound together with the present footprint.

ALGORITHM:

The adaptive algorithm of [BF2020]_.
"""

import heapq
from collections.abc import Iterator, Mapping
from itertools import groupby, tee
from operator import itemgetter, lt

from .._support.types import Element, Index, Terms
from ._basis import Basis
from ._engine import Engine
from ._indices import add, box, box_size, moved


class AdaptiveEngine(Engine):
    """A run for a footprint of at most ``bound`` points, within a box with these ``sides``."""

    def __init__(self, start: Basis, bound: int, sides: Index) -> None:
        super().__init__(start, bound)
        self._sides = sides
        #: The leading exponents of the polynomials that are tested at the present index.
        self._tested: list[Index] = []

    def discrepancies(self, index: Index, table: Mapping[Index, Element]) -> Terms:
        predictions = ((s, self.basis.recurrence(s, index, table)) for s in self._tested)
        return {lead: table[index] - expected for lead, expected in predictions}

    def _shifts(self) -> Iterator[Index]:
        """Iterate over the shifts that fit, in increasing order. They are closed downwards."""
        footprint, key, room = self.basis.footprint, self.basis.order.key, self.room
        origin = (0,) * self.basis.variables
        waiting, met = [(key(origin), origin)], {origin}
        while waiting:
            _, shift = heapq.heappop(waiting)
            if shift not in footprint:
                if box_size(shift) > room + len(footprint) or not all(map(lt, shift, self._sides)):
                    continue
                if box_size(shift) > room and sum(p not in footprint for p in box(shift)) > room:
                    continue
            yield shift
            for above in {moved(shift, axis, 1) for axis in range(len(shift))} - met:
                met.add(above)
                heapq.heappush(waiting, (key(above), above))

    def _tests(self, after: Index | None) -> Iterator[tuple[Index, list[Index]]]:
        """Iterate over the later indices, each with the leads of the polynomials to test there."""
        key, leads = self.basis.order.key, list(self.basis.tails)
        start = () if after is None else key(after)

        def tests_of(lead: Index, shifts: Iterator[Index]) -> Iterator[tuple[Index, Index, Index]]:
            for shift in shifts:
                if (rank := key(index := add(lead, shift))) > start:
                    yield rank, index, lead

        merged = heapq.merge(*map(tests_of, leads, tee(self._shifts(), len(leads))))
        for index, tests in groupby(merged, itemgetter(1)):
            yield index, [lead for *_, lead in tests]

    def walk(self, table: Mapping[Index, Element]) -> Iterator[Index]:
        """
        Make each step and yield its index. The ``table`` must supply every entry that is needed.
        """
        tests = self._tests(after=None)
        while test := next(tests, None):
            (index, self._tested), size = test, len(self.basis.footprint)
            self.step(index, table)
            if len(self.basis.footprint) > size:  # other polynomials lead, and fewer shifts fit
                tests = self._tests(after=index)
            yield index
