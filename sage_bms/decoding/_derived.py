"""Decoding a derived code: map the word to the original code, decode, map back, and check."""

from collections.abc import Iterator
from threading import Event

import numpy as np

from .._support.types import Array
from ..codes._derivation import Route
from ..sakata._engine import Stuck
from ._searcher import ExhaustiveSearcher, Searcher, row_counts


class DerivedSearcher(ExhaustiveSearcher):
    """
    The searcher of a derived code, which uses that of the ``original`` at the end of ``route``.

    A result is accepted if twice its errors plus the erasures is at most ``reach``. If the route
    erases positions, the ``original`` must accept erasures. ``is_unambiguous`` says that the
    original code never has two codewords within reach of one word.
    """

    def __init__(self, route: Route, original: Searcher, reach: int, is_unambiguous: bool) -> None:
        self._route, self._original = route, original
        self._reach, self._is_unambiguous = reach, is_unambiguous
        self._erases = route.erasures() > 0
        self.is_compiled, self.words_at_once = original.is_compiled, original.words_at_once

    def _masks(self, words: Array, erased: Array | None) -> Array | None:
        if erased is None and not self._erases:
            return None
        masks = np.zeros(words.shape, np.uint8) if erased is None else erased
        return self._route.lift_erasures(masks)

    def _lowered(
        self, originals: Array, words: Array, erased: Array | None
    ) -> tuple[Array, Array, Array]:
        """
        Return the derived words, for each whether it is a codeword within reach, and how many of
        its symbols differ from ``words``.
        """
        codewords, are_valid = self._route.lower(originals)
        differs = codewords != words
        changes = row_counts(differs)
        costs = 2 * changes  # an error costs 2, and an erasure costs 1
        if erased is not None:
            costs = 2 * row_counts(differs > erased) + row_counts(erased)
        return codewords, are_valid & (costs <= self._reach), changes

    def _codewords(self, word: Array, erased: Array | None) -> Iterator[Array]:
        words, erased = word[None], None if erased is None else erased[None]
        originals, masks = self._route.lift(words), self._masks(words, erased)
        if self._is_unambiguous:
            self._original.correct(originals[0], None if masks is None else masks[0])
        else:  # the nearest derived codeword need not come from the nearest original one
            near = self._original.codewords_near(originals[0])
            originals = np.array(near, dtype=originals.dtype).reshape(-1, originals.shape[1])
        codewords, are_found, _ = self._lowered(originals, words, erased)
        if not are_found.any():
            raise Stuck("no decoded word of the original code belongs to the derived code")
        return iter(codewords[are_found].astype(word.dtype))

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        if not self._is_unambiguous:
            return super().correct_all(words, erased, cancel)
        originals = self._route.lift(words)
        failed, _ = self._original.correct_all(originals, self._masks(words, erased), cancel)
        codewords, are_found, changes = self._lowered(originals, words, erased)
        failed |= ~are_found
        codewords[failed], changes[failed] = words[failed], 0
        words[:] = codewords
        return failed, changes
