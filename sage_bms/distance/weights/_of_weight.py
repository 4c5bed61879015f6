"""Counting or listing the words of any one weight of a classical code, by the cheaper method."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..._support.parallel import Workers
from ..._support.types import Array
from .._problem import Code
from .._searches import Searches
from ._collection import Collection
from ._distribution import Weights, work_of_distribution
from ._word_orbits import check_word_count

#: Collecting stores and sorts words, and its estimate ignores that work. So the weight distribution
#: is used as long as it costs at most this many times the estimate.
_PREFERENCE_FOR_DISTRIBUTION = 4


@dataclass
class WordsOfWeight:
    code: Code
    searches: Searches
    weight: int
    workers: Workers
    distribution: Callable[[], Weights]
    is_distribution_known: bool

    @property
    def _is_trivial(self) -> bool:
        return not (self.code.dimension and 0 < self.weight <= self.code.length)

    @cached_property
    def _collection(self) -> Collection:
        search, weight = self.searches.whole(), self.weight
        # The faster methods apply only to a weight that is close enough to the distance.
        needed = weight // 2 + 1 if self.code.form.arithmetic.size == 2 else weight
        search.prove(self.workers, enough=needed, too_light=needed - 1)
        return Collection(search, weight)

    def _count_by_distribution(self) -> int | None:
        """Return the count if the weight distribution is the cheaper way to it."""
        if not self.is_distribution_known:
            form = self.code.form
            if not form.arithmetic.has_tables:
                return None
            # The automorphisms shorten the distribution by about the size of their largest orbit.
            saving = int(np.bincount(self.code.symmetry.orbits).max())
            budget = work_of_distribution(form) / saving / _PREFERENCE_FOR_DISTRIBUTION
            if self._collection.estimate() < budget and self._collection.run(self.workers, budget):
                return None
        return self.distribution()[self.weight]

    def count(self) -> int:
        if self._is_trivial:
            return int(not self.weight)
        if (count := self._count_by_distribution()) is not None:
            return count
        self._collection.run(self.workers)
        return self._collection.orbits.count()

    def listed(self) -> Array:
        count, length = self.count(), self.code.length
        check_word_count(count, length)
        if self._is_trivial or not count:
            return np.zeros((count, length), dtype=self.code.words.labels.dtype)
        self._collection.run(self.workers)
        return self._collection.orbits.words()
