"""
The syndromes of an abelian code as an array, read through a window.

This class implements the protocol ``SyndromeArray``. An error at position p acts like the point
whose coordinates are the characters α^(c_j p) of the steps c_j, with its value scaled by α^(τ p)
for the offset τ.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from .._support.limits import MAX_WALK
from .._support.polynomials import quotient_ring
from .._support.types import Array, Element, Graphics, Ideal, Index, Terms
from ..plots import plot_window
from ..sakata._elimination import basis_of_points
from ..sakata._ideals import ideal_with_basis
from ..sakata._indices import as_tuples, box_size
from ..sakata._orders import named_order
from ..sakata._plan import Entry, Plan, Source
from ..sakata._walk import walk_indices
from ..zeros._defining_set import DefiningSet
from ..zeros._fourier import evaluate_everywhere, evaluate_terms
from ._prefixes import range_of_steps
from ._scores import DesignedDistance, FewTrials
from ._trial_search import TrialSearch
from ._window import Window, reach


class WindowArray:
    """A window on a defining set, with its designed ``distance``."""

    def __init__(self, zeros: DefiningSet, window: Window) -> None:
        self.zeros, self._window = zeros, window
        self._setting = setting = zeros.setting
        (offset,) = setting.public_indices([window.offset])
        steps = setting.public_indices(window.steps, is_step=True)
        #: The same window in public indices, which differ from the internal ones for a constacyclic
        #: code.
        self.window = Window(offset, tuple(steps), window.order)
        self._group, self.length = setting.group, setting.group.size
        self.identity = setting, window
        self.order = named_order(window.order, len(window.steps))
        self.extension, self.embedding = setting.extension, setting.embedding
        self.kernel_offset = tuple(window.offset[axis] for axis in self._group.shape_axes)
        self._indices = range_of_steps(window.steps, window.order, self._group)
        #: Every footprint lies in the box with these sides.
        self.sides = self._indices.sides
        self.distance, self._walked = DesignedDistance(zeros).of(window, self._indices)

    def monomial_values(self, index: Index, positions: Sequence[int]) -> list[Element]:
        """Return what an error of value 1 at each position adds to the entry at ``index``."""
        (syndrome,) = self._group.indices(reach(self._window, [index], self._group))
        values = self._setting.characters(syndrome, self._group.indices(positions))
        return self._setting.twisted(values, positions)

    def common_zeros(self, polynomials: list[Terms]) -> list[int]:
        setting, group = self._setting, self._group
        locators = []
        for polynomial in polynomials:
            locator: Terms = {}
            exponents = as_tuples(self.exponents(np.array(list(polynomial))))
            for exponent, value in zip(exponents, polynomial.values(), strict=True):
                locator[exponent] = value + locator.get(exponent, 0)
            locators.append(locator)
        # Only one polynomial is evaluated everywhere: the cheapest one that is not identically
        # zero.
        first, *others = sorted(locators, key=lambda f: (not any(f.values()), _first_degrees(f)))
        values = evaluate_everywhere(first, setting.powers)
        candidates = group.indices([position for position, value in enumerate(values) if not value])
        for locator in others:
            pairs = zip(candidates, evaluate_terms(locator, candidates, setting), strict=True)
            candidates = [index for index, value in pairs if not value]
        return list(map(group.position, candidates))

    def exponents(self, indices: Array) -> Array:
        """Return the monomials at ``indices`` in the code's own variables, without the offset."""
        return indices @ np.array(self._window.steps) % self._group.orders

    def syndromes(self, word: Mapping[int, Element]) -> list[Element]:
        """Return the value of a word at one zero of each orbit."""
        setting, zeros = self._setting, self.zeros
        if len(word) * len(zeros.leaders) <= self._group.size:
            lifted = setting.twisted(list(map(setting.embedding.lift, word.values())), word)
            terms = dict(zip(self._group.indices(list(word)), lifted, strict=True))
            return evaluate_terms(terms, zeros.representatives, setting)
        zero = setting.field.zero()
        return list(zeros.syndromes([word.get(p, zero) for p in range(self._group.size)]).values())

    def syndrome_at(self, index: Index) -> tuple[int, int] | None:
        """
        Return the number of the syndrome whose power is the entry at ``index``, and the exponent;
        or ``None``.
        """
        (position,) = reach(self._window, [index], self._group).tolist()
        if not self.zeros.mask[position]:
            return None
        leader = int(self._setting.orbits.leaders[position])
        return int(np.searchsorted(self.zeros.leaders, leader)), self._power_between(
            leader, position
        )

    def plan(self, points: int, tries: bool = False, limit: int = MAX_WALK) -> Plan:
        """
        Return the plan for ``points`` errors and erasures. With ``tries``, their number may exceed
        what the designed distance allows.
        """
        setting, window = self._setting, self._window
        walk = self.order.sorted(walk_indices(points, self.sides, limit))
        enough_voters, walked = self.distance, self._walked
        if tries and 2 * points >= self.distance:
            enough_voters = 2 * points + 1
            _, walked = FewTrials(self.zeros, points).of(window, self._indices)
        leaders = setting.orbits.leaders
        met = leaders[reach(window, walked.indices, self._group)]
        # For each orbit whose syndromes are known so far: its slot, and the index whose value is
        # stored.
        known = {leader: (slot, leader) for slot, leader in enumerate(self.zeros.leaders.tolist())}
        entries = []
        positions = reach(window, walk, self._group).tolist()
        for index, position in zip(as_tuples(walk), positions, strict=True):
            leader, entry = int(leaders[position]), Entry(index, Source.READ)
            if leader not in known:
                origin = index
                if box_size(index) < enough_voters:  # then take the first index of the orbit
                    origin = tuple(walked.indices[np.argmax(met == leader)].tolist())
                known[leader] = len(known), int(reach(window, [origin], self._group)[0])
                if origin != index:
                    entry = Entry(index, Source.EXTRAPOLATED, origin=origin)
                elif box_size(index) >= enough_voters:
                    entry = Entry(index, Source.VOTED)
                else:
                    choices = setting.q ** int(setting.orbits.sizes[position])
                    entry = Entry(index, Source.TRIED, choices=choices)
            slot, held = known[leader]
            entries.append(entry._replace(slot=slot, exponent=self._power_between(held, position)))
        return Plan(self.order, points, entries, self._is_standard)

    def locator_ideal(self, positions: Sequence[int]) -> Ideal:
        """Return the ideal of the points α^p, in the code's own variables."""
        setting, order = self._setting, named_order(self._window.order, self._group.variables)
        basis = basis_of_points(setting.extension, setting.points(positions), order)
        ring = quotient_ring(setting.extension, setting.orders, order.term_order)
        ideal = ring.ideal([ring(ring.cover_ring()(terms)) for terms in basis.polynomials()])
        return ideal_with_basis(ideal, lambda: basis)

    def runs(self, points: int) -> int:
        """Return q^M, where M is the total size of the doubtful orbits."""
        if 2 * points < self.distance:
            return 1
        score = FewTrials(self.zeros, points)
        return int(self._setting.q ** (score.perfect - score.of(self._window, self._indices)[0]))

    def walk_length(self, points: int, limit: int) -> int:
        return len(walk_indices(points, self.sides, limit))

    def for_trials(self, points: int, max_runs: float) -> "WindowArray":
        return WindowArray(self.zeros, self._trial_search.best(points, max_runs))

    def plot(self, **options: Any) -> Graphics:
        window, zeros, group = self._window, self.zeros, self._group
        entries = self.plan((self.distance - 1) // 2).entries
        positions = reach(window, [entry.at for entry in entries], group).tolist()
        known = {position for position in positions if zeros.mask[position]}
        voted = {p for p, e in zip(positions, entries, strict=True) if e.source is Source.VOTED}
        derived = set(positions) - known - voted
        public = self._setting.public_indices
        layers = (public(group.indices(sorted(layer))) for layer in (known, voted, derived))
        grid = self._setting.moduli, public(zeros.indices()), self.window.offset
        return plot_window(*grid, *layers, **options)

    def kernel_exponents(self, indices: Array) -> Array:
        return self.exponents(indices)[:, self._group.shape_axes]

    @cached_property
    def _trial_search(self) -> TrialSearch:
        return TrialSearch(self.zeros, self._window)

    def _is_standard(self, index: Index) -> bool:
        return all(c < side for c, side in zip(index, self.sides, strict=True))

    def _power_between(self, start: int, position: int) -> int:
        """Return the power of q that carries the position ``start`` to another in its orbit."""
        power = 1
        while start != position:
            start, power = self._setting.orbits.conjugates[start], power * self._setting.q
        return power


def _first_degrees(polynomial: Terms) -> int:
    return len({exponent[0] for exponent in polynomial})
