"""
Information sets that overlap evenly, and the lower bound on the distance that they give together.

Suppose that all messages up to the weight v_i have been enumerated on the information set I_i. If
no image of a codeword under the known automorphisms was enumerated, then every image has at least
v_i + 1 nonzero symbols on I_i. Define the *cover* of a position as the fraction of its orbit that
lies in I_i, summed over all i. Averaging over the automorphisms shows that the covers of the word's
support add up to at least the sum of the v_i + 1. This requires a certain number of positions,
which is the lower bound.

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

#: The usual number of information sets, and the maximum. More than the usual number help only if
#: the rate is so low that they can be disjoint.
_USUAL_SETS, _MAX_SETS = 12, 64


def max_sets(length: int, dimension: int) -> int:
    return min(max(_USUAL_SETS, 2 * length // dimension), _MAX_SETS) if dimension else 1


def work_of_elimination(form: SystematicForm) -> float:
    """Return what it costs to bring a code onto another information set."""
    rank = min(form.dimension, len(form.checks))
    per_entry = costs.PER_ELIMINATED_ENTRY + rank * form.arithmetic.work_per_product
    return costs.PER_ELIMINATION + rank * form.length * per_entry


def even_weights(total: int, sets: int) -> list[int]:
    """Return weights v_i, as equal as can be, such that the v_i + 1 add up to ``total``."""
    share, rest = divmod(total, sets)
    return [share - (number >= rest) for number in range(sets)]


class _Level(NamedTuple):
    """
    The ``form`` on one more information set, with the covers of this set and all earlier ones.
    """

    form: SystematicForm
    #: For each orbit, the total number of its positions in these sets.
    counts: Array
    #: For each w, the largest sum of the covers of w positions, rounded down.
    cover_sums: Array


class InformationSets:
    """
    The systematic ``forms`` of a code on a growing list of information sets. Each new set prefers
    the ``orbits`` that are least covered so far.
    """

    def __init__(self, form: SystematicForm, orbits: Array) -> None:
        self._form, self._orbits = form, orbits
        self._sizes = np.bincount(orbits)
        orbit_starts = np.cumsum(self._sizes) - self._sizes
        #: For each position, the number of earlier positions in its orbit.
        self._ranks = np.argsort(np.argsort(orbits, kind="stable")) - orbit_starts[orbits]
        self._levels: list[_Level] = []
        self.grow()

    @property
    def forms(self) -> list[SystematicForm]:
        return [level.form for level in self._levels]

    def can_grow(self) -> bool:
        """
        Return whether another set can help. With a single orbit, all sets have the same covers.
        """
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
        """
        Return a lower bound on the weight of a word that enumeration up to these ``weights``
        misses.
        """
        totals = np.cumsum(np.add(weights, 1))
        pairs = zip(self._levels, totals, strict=False)
        bounds = (int(np.searchsorted(level.cover_sums, total)) for level, total in pairs)
        return max(bounds, default=0)

    def plan(
        self, bound: int, cost: Callable[[list[int]], float], most: int | None = None
    ) -> list[int]:
        """
        Return the cheapest message weights, for an initial part of the sets, that prove ``bound``.
        """
        bound = min(bound, self._form.length + 1)
        totals = (int(level.cover_sums[bound - 1]) + 1 for level in self._levels[:most])
        return min((even_weights(total, m) for m, total in enumerate(totals, 1)), key=cost)


def _cover_sums(counts: Array, sizes: Array) -> Array:
    """
    Return the cumulative sums of the covers in decreasing order, each rounded down.

    The covers of a whole orbit add up to its count, an integer. So only the last orbit of a sum
    gives a fraction, and one integer division rounds it without any error of floating point.
    """
    falling = np.argsort(-counts / sizes)
    counts, sizes = counts[falling], sizes[falling]
    orbit = np.repeat(np.arange(len(sizes)), sizes)
    taken_of_orbit = np.arange(1, len(orbit) + 1) - (np.cumsum(sizes) - sizes)[orbit]
    of_earlier_orbits = (np.cumsum(counts) - counts)[orbit]
    return np.append(0, of_earlier_orbits + taken_of_orbit * counts[orbit] // sizes[orbit])
