"""
Multistage decoding of an abelian code, on whole batches in NumPy.

``zeros/_concatenation.py`` describes the stages. Within a stage, each level decodes lines by
generalized minimum distance decoding, which calls our error-and-erasure decoder in one variable.

Each symbol has an integer *reliability* w between 0 and a maximum T. In the received word T = 1,
and an erased symbol has w = 0. A candidate for a line *costs* T - w at each symbol with which it
agrees, and T + w at each other symbol. If the line code has the distance d, then at most one
candidate costs less than T d. It is found by erasing the symbols below some threshold of
reliability. The value of the line then gets the reliability T d - cost, or 0 if no candidate was
found, and the next level has the maximum T d.
"""

from collections.abc import Callable
from functools import cache, partial, reduce
from threading import Event
from typing import NamedTuple

import numpy as np

from ..._support import costs
from ..._support.compat import to_label
from ..._support.progress import in_progress
from ..._support.types import Array
from ...codes.abelian._core import AbelianCore
from ...labels._labels import labels_of
from ...windows._window import Window
from ...windows._window_array import WindowArray
from ...zeros._compiled import compiled_checks
from ...zeros._concatenation import Factor, LineCode, Stage
from ...zeros._defining_set import DefiningSet
from ...zeros._setting import Setting
from .._searcher import BatchSearcher, Searcher
from ..bms._costs import run_cost
from ..bms._in_kernel import erasure_bms


def work_of_stages(core: AbelianCore) -> float:
    """Estimate the most work for one word."""
    run, work = run_cost(core.setting.extension, may_compile=True), 0.0
    per_symbol = (
        8 * costs.PER_SYMBOL_BY_SAGE if run is costs.RUN_BY_SAGE else costs.PER_STAGE_SYMBOL
    )
    for stage in core.stages:
        lines, thresholds = core.length, 1
        work += core.length * per_symbol
        for (_, order), _, _, d in stage.line_codes:
            lines //= order
            one_line = run.start + d * (run.per_entry * d + run.per_position * order)
            work += min(thresholds, d) * (costs.PER_ROUND_OF_LINES + lines * one_line)
            thresholds *= d
    return work


class _Level(NamedTuple):
    """The decoder of one line code, or ``None`` for the distance 1, and the powers of its root."""

    distance: int
    searcher: Searcher | None
    powers: Array


class MultistageSearcher(BatchSearcher):
    """Finds the codeword for which twice the errors plus the erasures are at most ``reach``."""

    _failure = "the stages do not lead to a codeword within the radius"

    def __init__(self, core: AbelianCore, reach: int, is_compiled: bool) -> None:
        self._core, self._reach, self.is_compiled = core, reach, is_compiled
        if is_compiled:
            # This raises ``NoKernel``, or builds the tables that ``are_codewords`` needs in any
            # thread.
            _ = core.compiled_checks
        self._splitting = core.splitting_field
        self._field = self._splitting.arithmetic
        level_of = cache(self._level)
        self._levels = [list(map(level_of, stage.line_codes)) for stage in core.stages]
        self._positions, self._trace = cache(self._find_positions), cache(self._find_trace)

    def _level(self, code: LineCode) -> _Level:
        setting, (axis, order) = self._core.setting, code.factor
        root = setting.roots[axis] ** (setting.orders[axis] // order)
        powers = self._field.power(np.array([to_label(root)], self._field.dtype), np.arange(order))
        if code.distance == 1:
            return _Level(1, None, powers)
        # The Reed-Solomon code with the run of zeros contains the line code.
        line = Setting(setting.extension, order, root)
        run = code.offset + code.step * np.arange(code.distance - 1)
        zeros = DefiningSet.of_indices(line, run)
        array = WindowArray(zeros, Window((code.offset,), ((code.step,),), "graded"))
        checks = compiled_checks(line, zeros.leaders) if self.is_compiled else None
        return _Level(code.distance, erasure_bms(array, labels_of(line.field), checks), powers)

    def _find_positions(self, factors: tuple[Factor, ...]) -> Array:
        """Return all positions, in the order in which the first of the ``factors`` runs fastest."""
        group = self._core.setting.group
        coordinates = np.zeros((group.size, group.variables), dtype=np.int64)
        digits = np.unravel_index(np.arange(group.size), [f.order for f in factors], order="F")
        for (axis, order), digit in zip(factors, digits, strict=True):
            coordinates[:, axis] += digit * (group.orders[axis] // order)
        return group.positions(coordinates)

    def _find_trace(self, conjugates: int) -> Callable[[Array], Array]:
        """Return the map that sums the first few conjugates over the base field."""
        field, q = self._field, self._core.setting.q

        def trace(labels: Array) -> Array:
            total = labels
            for _ in range(conjugates - 1):
                total = field.add(labels, field.power(total, q))
            return total

        if field.has_tables and conjugates > 1:
            return partial(np.take, trace(np.arange(field.size, dtype=field.dtype)))
        return trace

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        is_known = np.ones(words.shape, dtype=bool) if erased is None else erased == 0
        # Each stage subtracts a part of the codeword, so the errors remain at the end.
        rest = self._splitting.lift(words)
        stages = in_progress(self._core.stages, "stages")
        for stage, levels in zip(stages, self._levels, strict=True):
            positions = self._positions(tuple(code.factor for code in stage.line_codes))
            arranged = rest.take(positions, axis=1)
            part = self._decode_stage(stage, levels, positions, arranged, is_known, cancel)
            rest = self._field.subtract(arranged, part).take(np.argsort(positions), axis=1)
        errors, is_found = self._splitting.restrict(rest)
        is_found &= np.where(is_known, 2 * (errors != 0), 1).sum(axis=1) <= self._reach
        codewords = self._core.arithmetic.subtract(words, errors)
        is_found[is_found] = self._core.are_codewords(codewords[is_found])
        words[is_found] = codewords[is_found]
        return ~is_found, np.count_nonzero(errors, axis=1) * is_found

    def _decode_stage(
        self,
        stage: Stage,
        levels: list[_Level],
        positions: Array,
        words: Array,
        is_known: Array,
        cancel: Event | None,
    ) -> Array:
        """Return the part of each codeword that the stage determines, arranged by ``positions``."""
        field, twist = self._field, self._splitting.twist
        symbols = words if twist is None else field.multiply(words, twist[positions])
        reliabilities, maximum = is_known.take(positions, axis=1).astype(np.int32), 1
        characters = []
        for level, exponent in zip(levels, [*stage.exponents, None], strict=True):
            shape = -1, len(level.powers)
            symbols, reliabilities = _decode_lines(
                level, symbols.reshape(shape), reliabilities.reshape(shape), maximum, cancel
            )
            maximum *= level.distance
            if exponent is not None:
                characters.append(level.powers[np.arange(shape[1]) * exponent % shape[1]])
                symbols = field.row_sums(field.multiply(symbols, characters[-1]))
        # Invert the evaluations: divide the last line by each character, and by their length.
        size = np.array([words.shape[1] // symbols.shape[1] % field.characteristic], field.dtype)
        divisors = reduce(
            lambda fast, slow: field.multiply(slow[:, None], fast).ravel(), characters, size
        )
        if twist is not None:
            divisors = field.multiply(divisors, twist[positions].reshape(-1, len(divisors)))
        part = field.multiply(symbols[:, :, None], field.inverse(divisors))
        return self._trace(stage.conjugates)(part.reshape(words.shape))


def _decode_lines(
    level: _Level, lines: Array, reliabilities: Array, maximum: int, cancel: Event | None
) -> tuple[Array, Array]:
    """Decode rows of shape (lines, order). Return the candidates and the reliability of each."""
    margins = maximum * level.distance - (maximum - reliabilities).sum(axis=1, dtype=np.int64)
    if level.searcher is None:
        return lines, np.maximum(margins, 0)
    decoded, results = lines.copy(), np.zeros(len(lines), dtype=np.int64)
    thresholds = np.sort(reliabilities, axis=1)[:, : level.distance]
    # Erasing k symbols is worth a trial only if the next symbol is more reliable than those.
    is_threshold = np.diff(thresholds, axis=1, prepend=0) > 0
    for k in np.flatnonzero(is_threshold.any(axis=0)):
        rows = np.flatnonzero(is_threshold[:, k] & (results == 0) & (margins > 0))
        if not len(rows):
            continue
        candidates, weights = lines[rows], reliabilities[rows]
        erased = (weights < thresholds[rows, k, None]).view(np.uint8)
        failed, _ = level.searcher.correct_all(candidates, erased, cancel)
        gains = margins[rows] - 2 * (weights * (candidates != lines[rows])).sum(axis=1)
        accepted = np.flatnonzero(~failed & (gains > 0))
        decoded[rows[accepted]], results[rows[accepted]] = candidates[accepted], gains[accepted]
    return decoded, results
