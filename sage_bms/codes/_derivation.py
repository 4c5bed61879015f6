"""The maps between a derived code and its original, which pad, drop, erase or scale symbols."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from .._support.compat import has_nonzero
from .._support.types import Array
from ..labels._arithmetic import Arithmetic

#: Up to this many runs of consecutive positions are copied as slices, which is about ten times as
#: fast as copying by an index array.
_MOST_RUNS = 16


@dataclass(frozen=True, eq=False)
class Derivation:
    """
    The map from a derived code to its original, and its inverse. Words are rows of labels.

    Position i of a derived word is position ``kept[i]`` of the original word. The other positions
    of the original word are zero, unless they are erased.
    """

    arithmetic: Arithmetic  # of the original's field
    length: int  # of the original
    kept: Array
    #: Whether the positions that are not kept are unknown, as in a punctured code.
    erases: bool = False
    #: Whether the derived word has one more symbol, which makes its sum zero.
    has_parity: bool = False
    #: The nonzero factors by which the symbols are multiplied to give the original word.
    multipliers: Array | None = None
    #: Whether the derived code keeps only the words over the prime field.
    is_over_prime_field: bool = False

    @cached_property
    def _runs(self) -> list[tuple[slice, slice | Array]]:
        """Pairs of positions in the derived word and in the original, which cover ``kept``."""
        kept = self.kept
        starts = np.flatnonzero(np.diff(kept, prepend=-2) != 1).tolist()
        if not 0 < len(starts) <= _MOST_RUNS:
            return [(slice(len(kept)), kept)]
        ends = pairwise([*starts, len(kept)])
        return [(slice(i, j), slice(kept[i], kept[i] + j - i)) for i, j in ends]

    @cached_property
    def _dropped(self) -> Array:
        return np.setdiff1d(np.arange(self.length), self.kept)

    def lift(self, words: Array) -> Array:
        symbols = words[:, : len(self.kept)].astype(self.arithmetic.dtype, copy=False)
        if self.multipliers is not None:
            symbols = self.arithmetic.multiply(symbols, self.multipliers)
        return self._placed(symbols, 0)

    def lift_erasures(self, masks: Array) -> Array:
        return self._placed(masks[:, : len(self.kept)], self.erases)

    def _placed(self, symbols: Array, filler: int) -> Array:
        words = np.full((len(symbols), self.length), filler, dtype=symbols.dtype)
        for derived, original in self._runs:
            words[:, original] = symbols[:, derived]
        return words

    def lower(self, codewords: Array) -> tuple[Array, Array]:
        """Return the derived words, and for each whether it is a codeword of the derived code."""
        field = self.arithmetic
        words = np.hstack([codewords[:, original] for _, original in self._runs])
        is_valid: Array = np.logical_or(self.erases, ~has_nonzero(codewords[:, self._dropped], 1))
        if self.multipliers is not None:
            words = field.multiply(words, field.inverse(self.multipliers))
        if self.is_over_prime_field:
            is_valid &= (words < field.characteristic).all(axis=1)
        if self.has_parity:
            words = np.column_stack([words, field.negative(field.row_sums(words))])
        return words, is_valid


@dataclass(frozen=True, eq=False)
class Route:
    """
    A chain of ``derivations``, from a code of this ``length`` to a code that it is derived from.
    """

    length: int
    derivations: tuple[Derivation, ...] = ()

    def lift(self, words: Array) -> Array:
        for derivation in self.derivations:
            words = derivation.lift(words)
        return words

    def lift_erasures(self, masks: Array) -> Array:
        for derivation in self.derivations:
            masks = derivation.lift_erasures(masks)
        return masks

    def lower(self, codewords: Array) -> tuple[Array, Array]:
        are_valid = np.ones(len(codewords), dtype=bool)
        for derivation in reversed(self.derivations):
            codewords, is_valid = derivation.lower(codewords)
            are_valid &= is_valid
        return codewords, are_valid

    def erasures(self) -> int:
        """Return the number of positions that are erased in every word at the end of the route."""
        return int(self.lift_erasures(np.zeros((1, self.length), dtype=np.uint8)).sum())
