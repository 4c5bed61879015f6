"""
Information sets that overlap evenly, and the bound that they give together.

Enumerate the messages up to the weight v_i on the information set I_i. A word of which no image
under the symmetries was enumerated has, on average over them, more than v_i nonzeros on each I_i.
The *cover* of a position is the share of its orbit in I_i, summed over the sets. So the covers of
the word's support add up to at least the sum of the v_i + 1, and that takes enough positions.

ALGORITHM:

One set and one orbit give the bound of Chen [Che1970]_, and disjoint sets that of Brouwer and
Zimmermann. Sets that overlap evenly are close to the idea of [BB2021]_.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._support import costs
from .._support.types import Array
from ..labels._systematic import SystematicForm

#: More sets seldom help, unless the rate is so low that more are disjoint.
_USUAL_SETS, _MAX_SETS = 12, 64


def max_sets(length: int, dimension: int) -> int:
    return min(max(_USUAL_SETS, 2 * length // dimension), _MAX_SETS) if dimension else 1


def work_of_elimination(form: SystematicForm) -> float:
    """Return what it costs to bring a code onto another information set."""
    field, rank = form.arithmetic, min(form.dimension, len(form.checks))
    per_product: float = (
        costs.PER_PRODUCT_BY_TABLES if field.has_tables else costs.PER_PRODUCT_BY_SAGE
    )
    if field.size == 2:
        per_product = costs.PER_PRODUCT_OF_BITS
    per_entry = costs.PER_ELIMINATED_ENTRY + rank * per_product
    return costs.PER_ELIMINATION + rank * form.length * per_entry


def even_weights(total: int, sets: int) -> list[int]:
    """Return weights v_i, as equal as can be, such that the v_i + 1 add up to ``total``."""
    share, rest = divmod(total, sets)
    return [share - (number >= rest) for number in range(sets)]


class _Level(NamedTuple):
    """The ``form`` on one more set, and how that set and those before it cover the positions."""

    form: SystematicForm
    #: For each orbit, how many of its positions the sets hold together.
    counts: Array
    #: For each w, the largest sum of the covers of w positions, rounded down.
    cover_sums: Array


class InformationSets:
    """The ``forms`` of a code on ever more sets, each on the least covered of some ``orbits``."""

    def __init__(self, form: SystematicForm, orbits: Array) -> None:
        self._form, self._orbits = form, orbits
        self._sizes = np.bincount(orbits)
        orbit_starts = np.cumsum(self._sizes) - self._sizes
        #: For each position, how many earlier ones its orbit has.
        self._ranks = np.argsort(np.argsort(orbits, kind="stable")) - orbit_starts[orbits]
        self._levels: list[_Level] = []
        self.grow()

    @property
    def forms(self) -> list[SystematicForm]:
        return [level.form for level in self._levels]

    def can_grow(self) -> bool:
        """With one orbit, all sets cover alike."""
        most = max_sets(self._form.length, self._form.dimension)
        return len(self._sizes) > 1 and len(self._levels) < most

    def grow(self) -> None:
        orbits, sizes = self._orbits, self._sizes
        counts = self._levels[-1].counts if self._levels else np.zeros_like(sizes)
        cover_if_taken = (counts[orbits] + self._ranks + 1) / sizes[orbits]
        preference = np.argsort(cover_if_taken, kind="stable")
        is_as_given = not self._levels and (np.diff(preference) > 0).all()
        form = self._form if is_as_given else self._form.preferring(preference)
        counts = counts + np.bincount(orbits[form.information], minlength=len(sizes))
        self._levels.append(_Level(form, counts, _cover_sums(counts, sizes)))

    def bound(self, weights: Sequence[int]) -> int:
        """Return the least weight of a word that is missed if the first sets get these weights."""
        totals = np.cumsum(np.add(weights, 1))
        pairs = zip(self._levels, totals, strict=False)
        return max(
            (int(np.searchsorted(level.cover_sums, total)) for level, total in pairs), default=0
        )

    def plan(
        self, bound: int, cost: Callable[[list[int]], float], most: int | None = None
    ) -> list[int]:
        """Return the weights for some first sets that reach a ``bound`` at the least ``cost``."""
        bound = min(bound, self._form.length + 1)
        totals = (int(level.cover_sums[bound - 1]) + 1 for level in self._levels[:most])
        return min((even_weights(total, m) for m, total in enumerate(totals, 1)), key=cost)


def _cover_sums(counts: Array, sizes: Array) -> Array:
    """
    Add up the covers, from the orbit with the largest on, and round each sum down.

    The covers of a whole orbit add up to its count, an integer. So only the last orbit of a sum
    gives a fraction, and one integer division rounds it without any error of floating point.
    """
    falling = np.argsort(-counts / sizes)
    counts, sizes = counts[falling], sizes[falling]
    orbit = np.repeat(np.arange(len(sizes)), sizes)
    taken_of_orbit = np.arange(1, len(orbit) + 1) - (np.cumsum(sizes) - sizes)[orbit]
    of_earlier_orbits = (np.cumsum(counts) - counts)[orbit]
    return np.append(0, of_earlier_orbits + taken_of_orbit * counts[orbit] // sizes[orbit])
