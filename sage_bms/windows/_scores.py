"""
The scores by which windows are compared, computed for many windows at once.

Go through the indices of a window in order, and note the *first* index l at which each q-orbit
outside the defining set occurs. This index has N(l) = ∏(l_j + 1) voters. Both scores depend only on
these numbers, and increase with them. Further indices can only lower a score, so a prefix of the
window gives an upper bound, and most windows are rejected after a few indices.
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np

from .._support.types import Array
from ..zeros._defining_set import DefiningSet
from ._prefixes import IndexRange, Prefix
from ._window import Window

#: NumPy is quickest on arrays that fit the processor's cache.
_CELLS_PER_BATCH = 2**16


class Score(ABC):
    """A score for the windows on one defining set. No window scores more than ``perfect``."""

    perfect: int

    def __init__(self, zeros: DefiningSet) -> None:
        self.zeros = zeros
        self._group = zeros.setting.group
        self._unknown_orbits = len(zeros.complement.leaders)

    @abstractmethod
    def _score(self, orbits: Array, voters: Array, lower_bound: float) -> tuple[Array, Any]:
        """
        Return the scores, and whether indices with ``lower_bound`` or more voters cannot change
        them.

        Both arrays have the shape (windows, indices). They give the number of each orbit and
        its N(l) at its first index. At any other index, N(l) is given as the length plus 1.
        """

    def bounds(self, offsets: Array, steps: Array, walked: Prefix) -> tuple[Array, Array]:
        """
        Return an upper bound on the score of each window, and whether it is exact.

        The shapes are (windows, variables) and (windows, steps, variables).
        """
        batch = max(_CELLS_PER_BATCH // len(walked.indices), 1)
        parts = [
            self._bounds(offsets[start : start + batch], steps[start : start + batch], walked)
            for start in range(0, len(offsets), batch)
        ]
        bounds, exact = map(np.concatenate, zip(*parts, strict=True))
        return bounds, exact

    def _bounds(self, offsets: Array, steps: Array, walked: Prefix) -> tuple[Array, Array]:
        count = len(walked.indices)
        place_bits = count.bit_length()
        # Narrow integers halve the time. Neither a coordinate nor a key exceeds this product.
        dtype: Any = np.int32 if (self._group.size + 1) << place_bits < 2**31 else np.int64
        positions = self._positions(*(a.astype(dtype) for a in (offsets, steps, walked.indices)))
        # A key is an orbit number followed by a place in the walk. So after sorting, the keys of
        # each orbit start with its first occurrence.
        met = self.zeros.unknown_orbits.take(positions).astype(dtype, copy=False)
        keys = met << place_bits | np.arange(count, dtype=dtype)
        keys.sort(axis=1)
        orbits, places = keys >> place_bits, keys & (2**place_bits - 1)
        is_first = np.diff(orbits, axis=1, prepend=dtype(0)) != 0
        voters = np.where(is_first, walked.sizes.take(places), self._group.size + 1)
        scores, is_final = self._score(orbits, voters, walked.lower_bound)
        return scores, is_final | (is_first.sum(axis=1) == self._unknown_orbits)

    def _positions(self, offsets: Array, steps: Array, indices: Array) -> Array:
        """Return the position of each syndrome, in the shape (windows, indices)."""
        group = self._group
        positions = np.zeros((len(offsets), len(indices)), dtype=offsets.dtype)
        for axis, (order, stride) in enumerate(zip(group.orders, group.strides, strict=True)):
            along = offsets[:, axis, None]
            for j in np.flatnonzero(steps[:, :, axis].any(axis=0)):
                along = along + steps[:, j, axis, None] * indices[:, j]
            # This computes the remainder several times faster than NumPy's % operator does.
            positions += (along - along // order * order) * stride
        return positions

    def of(self, window: Window, indices: IndexRange) -> tuple[int, Prefix]:
        """
        Return the score of one window, and the prefix of its walk that determines this score.

        The prefix contains the first index of each orbit that occurs at an index with too few
        voters.
        """
        offsets, steps = np.array([window.offset]), np.array([window.steps])
        count, exact = 1, False
        while not exact:
            count *= 4
            walked = indices.prefix(count)
            (score,), (exact,) = self.bounds(offsets, steps, walked)
        return int(score), walked


class DesignedDistance(Score):
    """The least number of voters at a first index."""

    def __init__(self, zeros: DefiningSet) -> None:
        super().__init__(zeros)
        self.perfect = zeros.size + 1  # the Singleton bound

    def _score(self, orbits: Array, voters: Array, lower_bound: float) -> tuple[Array, Any]:
        least = voters.min(axis=1)
        return least, least <= lower_bound


class FewTrials(Score):
    """
    ``perfect`` minus the total size M of the orbits that are doubtful for ``radius`` errors.

    An orbit is doubtful if its first index has at most twice that many voters. Trying all
    values of these orbits takes q^M runs.
    """

    def __init__(self, zeros: DefiningSet, radius: int) -> None:
        super().__init__(zeros)
        self.perfect = zeros.dimension + 1
        self._most_doubtful = min(2 * radius, self._group.size)
        self._orbit_sizes = np.append(0, zeros.setting.orbits.sizes)

    def _score(self, orbits: Array, voters: Array, lower_bound: float) -> tuple[Array, Any]:
        doubtful = self._orbit_sizes.take(orbits) * (voters <= self._most_doubtful)
        return self.perfect - doubtful.sum(axis=1), lower_bound > self._most_doubtful
