"""The proved lower and upper bound on a minimum distance."""

from math import inf
from typing import NamedTuple

import numpy as np

from .._support.types import Array


class Contradiction(RuntimeError):
    """Two results of a distance search cannot both be true, so one of its methods is faulty."""


class Bounds(NamedTuple):
    """
    The distance lies from ``lower`` to ``upper``, and ``word`` is the lightest that was seen.

    A search replaces its bounds in a single assignment, so an interrupt leaves either the old or
    the new value. The word can weigh more than ``upper``, because the MacWilliams identity proves a
    distance without finding a word.
    """

    lower: int
    upper: int
    word: Array | None = None

    @property
    def word_weight(self) -> float:
        return inf if self.word is None else int(np.count_nonzero(self.word))

    def with_word(self, word: Array) -> "Bounds":
        weight = int(np.count_nonzero(word))
        if weight >= self.word_weight:
            return self
        return Bounds(self.lower, min(self.upper, weight), word).checked()

    def with_lower(self, bound: int, is_exact: bool = False) -> "Bounds":
        upper = min(bound, self.upper) if is_exact else self.upper
        return Bounds(max(self.lower, bound), upper, self.word).checked()

    def checked(self) -> "Bounds":
        if self.lower > self.upper:
            raise Contradiction(
                f"the lower bound {self.lower} on the distance exceeds the upper bound "
                f"{self.upper}; this is a fault in sage_bms, or the code came from a damaged file"
            )
        return self
