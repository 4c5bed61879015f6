"""
The step of the Berlekamp-Massey-Sakata algorithm, in any number of variables.

This one class serves tables and all decoders, with or without voting, erasures and trials.

ALGORITHM:

Sakata's update [Sak1988]_ [Sak1990]_, written as one rule that covers all of its cases. The
initialization by erased positions follows [SLJH1998]_.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .._support.types import Element, Index, Terms
from ._basis import Basis, add_multiple, shifted
from ._indices import box, box_size, divides, moved, rests_on, subtract


class Stuck(Exception):
    """
    The entries contradict the assumptions of the run, such as the bound on the number of errors.
    """


#: The message for each way in which a run can fail, keyed by the kernel's name for the failure.
STUCK_BECAUSE = {
    "FOOTPRINT_TOO_LARGE": "at {index} the footprint grows past {capacity} point(s)",
    "CONTRADICTION": "the discrepancies at {index} contradict each other",
    "NO_AUXILIARY": "no earlier failure can cancel the discrepancy at {index}",
}


class Auxiliary(NamedTuple):
    """
    A polynomial that had a nonzero ``discrepancy`` at the index of its leading exponent plus
    ``span``.
    """

    terms: Terms
    span: Index
    discrepancy: Element


class Engine:
    """
    A run of the algorithm: call :meth:`step` on the indices, in increasing order.

    In the notation of [BS2024]_, ``basis`` holds F and Δ, and ``auxiliary`` holds G. The set
    ``spanned`` has the points that lie under the span of some auxiliary polynomial. If the run
    starts from the basis {1}, then ``spanned`` equals the footprint. If it starts from the Gröbner
    basis of the erased positions, then ``spanned`` has one point for each further error. The run
    fails when ``spanned`` has more than ``capacity`` points.

    A step replaces these attributes and never changes them in place, so a trace may keep them,
    and a shallow copy of the engine is a branch of the run.
    """

    def __init__(self, start: Basis, capacity: int) -> None:
        self.basis = start
        self.auxiliary: list[Auxiliary] = []
        self.spanned: frozenset[Index] = frozenset()
        self._capacity = capacity

    @property
    def room(self) -> int:
        """The number of points that the run may still find."""
        return self._capacity - len(self.spanned)

    def step(self, index: Index, table: Mapping[Index, Element]) -> None:
        """Update the polynomials so that they also predict the entry at ``index``."""
        failures = {lead: d for lead, d in self.discrepancies(index, table).items() if d}
        if not failures:
            return
        old = self.basis
        joining = [
            Auxiliary(old.polynomial(lead), span, discrepancy)
            for lead, discrepancy in failures.items()
            if (span := subtract(index, lead)) not in self.spanned
        ]
        spanned, footprint = self._grow(index, joining)
        corners = sorted(_corners(footprint, old), key=old.order.key)
        tails = {corner: self._tail_for(corner, index, failures) for corner in corners}
        self.basis = Basis(old.field, old.order, tails, footprint)
        for corner in corners:
            tails[corner] = self.basis.reduce(tails[corner])
        self.spanned = spanned
        self.auxiliary = joining + [
            g for g in self.auxiliary if not any(divides(g.span, new.span) for new in joining)
        ]

    def free_points(self, index: Index) -> Iterator[Index]:
        """Iterate over the points that would join the footprint on a failure at ``index``."""
        footprint = self.basis.footprint
        for point in box(index):
            if point not in footprint and subtract(index, point) not in self.spanned:
                yield point

    def discrepancies(self, index: Index, table: Mapping[Index, Element]) -> Terms:
        """Map the leading exponent of each polynomial that can be tested to its discrepancy."""
        # The skip rule of [BS2024]: a polynomial that needs a missing entry is not tested.
        return {
            lead: table[index] - expected
            for lead in self.basis.leads_under(index)
            if (expected := self.basis.recurrence(lead, index, table)) is not None
        }

    def _grow(
        self, index: Index, joining: list[Auxiliary]
    ) -> tuple[frozenset[Index], frozenset[Index]]:
        """Return the new ``spanned`` and the new footprint."""
        if not joining:
            return self.spanned, self.basis.footprint
        capacity = self._capacity
        too_large = STUCK_BECAUSE["FOOTPRINT_TOO_LARGE"].format(index=index, capacity=capacity)
        if any(box_size(g.span) > capacity for g in joining):
            raise Stuck(too_large)
        fresh = {point for g in joining for point in box(g.span)} - self.spanned
        if len(self.spanned) + len(fresh) > capacity:
            raise Stuck(too_large)
        gained = {subtract(index, point) for point in fresh}
        footprint = self.basis.footprint | gained
        # Both conditions hold unless the skip rule has hidden a nonzero discrepancy.
        if not fresh <= footprint or not all(rests_on(point, footprint) for point in gained):
            raise Stuck(STUCK_BECAUSE["CONTRADICTION"].format(index=index))
        return self.spanned | fresh, footprint

    def _tail_for(self, corner: Index, index: Index, failures: Terms) -> Terms:
        """Return the tail of a polynomial that leads with ``corner`` and is valid at ``index``."""
        lead = min(self.basis.leads_under(corner), key=failures.__contains__)
        tail = shifted(self.basis.tails[lead], subtract(corner, lead))
        if lead in failures and divides(corner, index):
            gap = subtract(index, corner)
            g = next((g for g in self.auxiliary if divides(gap, g.span)), None)
            if g is None:
                raise Stuck(STUCK_BECAUSE["NO_AUXILIARY"].format(index=index))
            add_multiple(tail, -failures[lead] / g.discrepancy, subtract(g.span, gap), g.terms)
        return tail


def _corners(footprint: frozenset[Index], old: Basis) -> set[Index]:
    """Return the outer corners of a ``footprint`` that contains that of ``old``."""
    new_points, axes = footprint - old.footprint, range(old.variables)
    above = {moved(point, axis, 1) for point in new_points for axis in axes}
    return (old.tails.keys() | {p for p in above if rests_on(p, footprint)}) - footprint
