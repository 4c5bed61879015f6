"""
Decoding the lines of an array, along one axis after the other.

A *line* consists of the positions that differ in one coordinate only. In a product code, and in an
abelian code, all lines of one axis are codewords of one *line code*.
"""

from collections.abc import Sequence
from itertools import cycle, islice
from math import prod
from threading import Event

import numpy as np

from .._support.types import Array
from ..codes._core import Core
from ..codes._fast import FastLinearCode
from ..codes._product import from_lines, have_lines_in, to_lines
from ..kernel import NoKernel
from ._erasure import ErasureDecoder
from ._hard import HardDecoder
from ._searcher import BatchSearcher, Searcher, row_counts
from .bms._decoder import BMSDecoder, BMSErrorErasureDecoder


class LineDecoder:
    """
    The decoders of one line code. They correct ``radius`` errors in a line without erasures, and
    otherwise all lines in which twice the errors plus the erasures are at most ``reach``.

    Unless the decoder ``may_search``, the line code must be one that BMS supports.
    """

    def __init__(self, core: Core, backend: str | None, may_search: bool) -> None:
        self.core, code = core, FastLinearCode(core)
        candidates: list[HardDecoder] = []
        self._with_erasures: HardDecoder
        if BMSDecoder._supports(core):
            candidates.append(BMSDecoder(code, backend=backend))
            self._with_erasures = BMSErrorErasureDecoder(code, backend=backend)
            self.reach = self._with_erasures._reach
        else:
            # This decoder fails on an error beside an erasure, which count 3 together.
            self._with_erasures = ErasureDecoder(code, backend=backend)
            self.reach = next(s for s in (2, 1, 0) if core.searches.proves(s + 1))
        if may_search:
            best = code.best_decoder()
            candidates.append(type(best)(code, radius=best.decoding_radius(), backend=backend))
        self._plain = max(candidates, key=lambda decoder: decoder._radius)
        self.radius = self._plain._radius

    def prepare_for_threads(self) -> None:
        if not (self._plain._searcher.is_compiled and self._with_erasures._searcher.is_compiled):
            raise NoKernel("a line code is decoded without the kernel")
        self.core.prepare_for_threads()

    def correct(
        self, lines: Array, erased: Array | None, cancel: Event | None
    ) -> tuple[Array, Array]:
        """
        Correct the ``lines`` in place, and clear the mask ``erased`` in those that are decoded.

        Return for each line whether it made progress, and a lower bound on its number of errors.
        """
        if erased is None:
            failed, changes = self._plain._searcher.correct_all(lines, None, cancel)
            return changes > 0, np.where(failed, self.radius + 1, changes)
        has_erasures = erased.any(axis=1)
        progress, errors = np.zeros(len(lines), dtype=bool), np.zeros(len(lines), dtype=np.int64)
        whole, damaged = lines[~has_erasures], lines[has_erasures]
        progress[~has_erasures], errors[~has_erasures] = self.correct(whole, None, cancel)
        searcher = self._with_erasures._searcher
        progress[has_erasures] = ~searcher.correct_all(damaged, erased[has_erasures], cancel)[0]
        lines[~has_erasures], lines[has_erasures], erased[progress] = whole, damaged, 0
        return progress, errors


def line_decoders(
    codes: Sequence[Core], backend: str | None, may_search: bool
) -> list[LineDecoder]:
    decoders = {code: LineDecoder(code, backend, may_search) for code in set(codes)}
    return [decoders[code] for code in codes]


def guarantee_of_one_round(lines: Sequence[LineDecoder], erasures: int) -> int:
    """
    Return how many errors one round corrects in a product code, or a negative number.

    A line of the first axis goes wrong only if it has more errors than its radius. A line of the
    next axis then goes wrong only if it meets more such lines than its radius, and so on.
    """
    if not erasures:
        return prod(line.radius + 1 for line in lines) - 1
    first, *others = lines
    wrong_lines = prod(min(line.radius, (line.reach + 1) // 2) + 1 for line in others)
    return (min(2 * first.radius + 2, first.reach + 1) * wrong_lines - 1 - erasures) // 2


class LineSearcher(BatchSearcher):
    """
    Decodes the ``lines`` of all axes in turn, for at most some ``rounds``.

    The searcher ``bounded``, if there is one, finds every codeword for which twice the errors plus
    the erasures are at most ``reach``. Such a codeword takes precedence, but that searcher is slow,
    so it gets only the words that the lines leave in doubt. With ``goes_further``, a codeword is
    also accepted if it is beyond that reach.
    """

    _failure = "decoding the lines does not lead to a codeword"

    def __init__(
        self,
        core: Core,
        lines: Sequence[LineDecoder],
        rounds: int,
        bounded: Searcher | None,
        reach: int,
        goes_further: bool,
        is_compiled: bool,
    ) -> None:
        self._core, self._lines, self._rounds = core, lines, rounds
        self._bounded, self._reach, self._goes_further = bounded, reach, goes_further
        self._shape, self.is_compiled = tuple(line.core.length for line in lines), is_compiled
        if is_compiled:
            for line in lines:
                line.prepare_for_threads()
            if not core.is_product_of_lines:
                core.prepare_for_threads()

    def _decode_axis(
        self, axis: int, words: Array, erased: Array | None, cancel: Event | None
    ) -> tuple[Array, Array]:
        """Return what ``LineDecoder.correct`` does, summed over the lines of each word."""
        shape = self._shape
        lines = to_lines(words, shape, axis)
        masks = None if erased is None else to_lines(erased, shape, axis)
        progress, errors = self._lines[axis].correct(lines, masks, cancel)
        words[:] = from_lines(lines, shape, axis)
        if erased is not None and masks is not None:
            erased[:] = from_lines(masks, shape, axis)
        has_progress = np.asarray(progress.reshape(len(words), -1).any(axis=1))
        return has_progress, errors.reshape(len(words), -1).sum(axis=1)

    def _iterate(
        self, axes: list[int], words: Array, erased: Array | None, cancel: Event | None
    ) -> tuple[Array, Array, Array]:
        """
        Decode along the ``axes`` in this order. Return the results, for each whether it is a
        codeword, and a lower bound on the errors of each word.
        """
        words, erased = words.copy(), None if erased is None else erased.copy()
        least_errors = np.zeros(len(words), dtype=np.int64)
        # For each word, the number of steps since its lines last made progress.
        idle = np.zeros(len(words), dtype=np.int64)
        for step, axis in enumerate(islice(cycle(axes), self._rounds * len(axes))):
            # After the first round, the axis of the last progress needs no second look.
            (rows,) = (idle < len(axes) - (step >= len(axes))).nonzero()
            if not len(rows):
                break
            active = words[rows]
            masks = None if erased is None or not erased[rows].any() else erased[rows]
            progress, errors = self._decode_axis(axis, active, masks, cancel)
            words[rows], idle[rows] = active, np.where(progress, 0, idle[rows] + 1)
            if erased is not None and masks is not None:
                erased[rows] = masks
            if step == 0:
                least_errors = errors
        is_complete = True if erased is None else ~erased.any(axis=1)
        return words, self._are_codewords(words) & is_complete, least_errors

    def _are_codewords(self, words: Array) -> Array:
        core = self._core
        if core.is_product_of_lines:
            return have_lines_in(core.line_codes, words)
        return core.are_codewords(words)

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        axes = list(range(len(self._shape)))
        results, is_found, least_errors = self._iterate(axes, words, erased, cancel)
        # A few miscorrected lines can block the iteration, but rarely in both orders of the axes.
        if len(rows := np.flatnonzero(~is_found)) and len(axes) > 1:
            masks = None if erased is None else erased[rows]
            results[rows], is_found[rows], _ = self._iterate(axes[::-1], words[rows], masks, cancel)
        errors, erasures = results != words, np.array(0)
        if erased is not None:
            errors, erasures = errors > erased, row_counts(erased)
        is_near = is_found & (2 * row_counts(errors) + erasures <= self._reach)
        is_found = is_found if self._goes_further else is_near
        (rows,) = (~is_near & (2 * least_errors + erasures <= self._reach)).nonzero()
        if self._bounded is not None and len(rows):
            masks = None if erased is None else erased[rows]
            retried = words[rows]
            failed, _ = self._bounded.correct_all(retried, masks, cancel)
            results[rows[~failed]], is_found[rows[~failed]] = retried[~failed], True
        results[~is_found] = words[~is_found]
        changes = row_counts(results != words)
        words[:] = results
        return ~is_found, changes
