"""
The interface of a searcher, which finds the nearest codeword or all codewords within a radius.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from threading import Event

import numpy as np

from .. import kernel
from .._support.progress import in_progress
from .._support.types import Array
from ..sakata._engine import Stuck

#: The message for each decoding failure, keyed by the kernel's name for it.
REASONS = {
    "FOOTPRINT_TOO_LARGE": "the footprint grows past the radius",
    "NO_AUXILIARY": "no earlier failure can cancel a discrepancy",
    "NO_MAJORITY": "a vote has no majority",
    "WRONG_NUMBER_OF_ZEROS": (
        "the locator polynomials have fewer zeros than their footprint has points"
    ),
    "VALUES_OUTSIDE_FIELD": "the error values do not lie in the base field",
    "SYNDROMES_REMAIN": "the errors found do not explain every syndrome",
    "TOO_MANY_ERASURES": "there are too many erasures",
    "NOTHING_NEAR": "no trial leads to a codeword",
    "TIE": "several codewords are equally near",
}


def row_counts(masks: Array) -> Array:
    """Count the ones in each row of 0s and 1s. Sums of short integers are several times faster."""
    dtype = np.uint16 if masks.shape[1] < 2**16 else np.int64
    return masks.view(np.uint8).sum(axis=1, dtype=dtype).astype(np.int64)


def check_cancelled(cancel: Event | None) -> None:
    if cancel is not None and cancel.is_set():
        raise InterruptedError("the call was cancelled")


class Tie(Stuck):
    """There are codewords within the radius, but no single nearest one."""


class Searcher(ABC):
    """A searcher on arrays of labels. For an erasure decoder, ``erased`` is a mask of bytes."""

    #: Whether the searcher runs in the kernel, and so may run in any thread.
    is_compiled = False
    #: The searcher is quickest on batches of a multiple of this many words.
    words_at_once = 1

    @abstractmethod
    def correct(self, word: Array, erased: Array | None = None) -> None:
        """
        Replace ``word`` in place by the nearest codeword, or leave it unchanged and raise
        ``Stuck``.
        """

    @abstractmethod
    def codewords_near(self, word: Array) -> list[Array]:
        """Return each codeword within the radius once, in any order."""

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        """Correct the rows in place. Return which failed, and the numbers of changed symbols."""
        failed, received = np.zeros(len(words), dtype=bool), words.copy()
        for i, word in enumerate(in_progress(words, "words")):
            check_cancelled(cancel)
            try:
                self.correct(word, None if erased is None else erased[i])
            except Stuck:
                failed[i] = True
        return failed, row_counts(words != received)


class CompiledSearcher(Searcher):
    """One of the kernel's decoders."""

    is_compiled = True

    def __init__(self, decoder: "kernel._Searcher", takes_erasures: bool = False) -> None:
        self.decoder, self.takes_erasures = decoder, takes_erasures
        self._statuses = kernel.compiled().STATUSES

    def _masks(self, words: Array, erased: Array | None) -> Array | None:
        return np.zeros(words.shape, np.uint8) if erased is None and self.takes_erasures else erased

    def correct(self, word: Array, erased: Array | None = None) -> None:
        masks = self._masks(word, erased)
        report = self.decoder.decode(word[None], None if masks is None else masks[None])
        if status := report[0, 0]:
            name = self._statuses[status]
            raise (Tie if name == "TIE" else Stuck)(REASONS[name])

    def codewords_near(self, word: Array) -> list[Array]:
        if self.takes_erasures:  # such a decoder finds at most one codeword
            failed, _ = self.correct_all(words := word[None].copy())
            return list(words[~failed])
        return list(self.decoder.codewords_near(word))

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        statuses, changes = self.decoder.decode(words, self._masks(words, erased), cancel)
        return statuses != 0, changes


class ExhaustiveSearcher(Searcher):
    """A searcher in Python that finds every codeword within its radius, perhaps more than once."""

    #: A lower bound on the minimum distance, which lets the search for the nearest codeword stop
    #: early.
    _distance = 1

    @abstractmethod
    def _codewords(self, word: Array, erased: Array | None) -> Iterator[Array]:
        """
        Iterate over the codewords within the radius. This may raise ``Stuck`` to say why there is
        none.
        """

    def codewords_near(self, word: Array) -> list[Array]:
        try:
            return list({tuple(c.tolist()): c for c in self._codewords(word, None)}.values())
        except Stuck:
            return []

    def correct(self, word: Array, erased: Array | None = None) -> None:
        nearest, least, is_tie = None, len(word) + 1, False
        for codeword in self._codewords(word, erased):
            weight = int(np.count_nonzero(codeword != word))
            if weight < least:
                nearest, least, is_tie = codeword, weight, False
            elif weight == least and (codeword != nearest).any():
                is_tie = True
            if 2 * least < self._distance:
                break
        if nearest is None:
            raise Stuck(REASONS["NOTHING_NEAR"])
        if is_tie:
            raise Tie(REASONS["TIE"])
        word[:] = nearest


class BatchSearcher(ExhaustiveSearcher):
    """
    A searcher whose algorithm works on whole batches, and finds at most one codeword for each word.
    A subclass implements ``correct_all``, and a single word is decoded as a batch of one.
    """

    #: The reason that is given if a single word fails.
    _failure: str

    def _codewords(self, word: Array, erased: Array | None) -> Iterator[Array]:
        words = word[None].copy()
        (has_failed,), _ = self.correct_all(words, None if erased is None else erased[None])
        if has_failed:
            raise Stuck(self._failure)
        return iter(words)
