"""Scoring many windows side by side, and dropping each one as soon as it cannot be the best."""

from contextlib import suppress

import numpy as np

from .._support.types import Array
from ._prefixes import IndexRange, whole_box
from ._scores import Score
from ._window import Window

WINDOWS_PER_BATCH = 2**15
_FIRST_PREFIX = 4
#: Each round examines this many times as many indices as the previous round.
_GROWTH = 3


class _OutOfWork(Exception):
    pass


class Race:
    """
    The best ``window`` so far, and its score ``best``. A tie goes to the earlier window.

    Offsets have the shape (windows, variables), and steps (windows, steps, variables).
    """

    def __init__(self, score: Score, start: Window, best: int) -> None:
        self._score = score
        self._group = score.zeros.setting.group
        self._lookups_left = self._longest_walk = np.inf
        self.window = start
        self.best = best

    @property
    def is_won(self) -> bool:
        return self.best >= self._score.perfect

    def offer(self, score: int, offset: Array, steps: Array, order: str) -> None:
        if score > self.best:
            self.best = int(score)
            reduced_steps = tuple(map(tuple, (steps % self._group.orders).tolist()))
            self.window = Window(tuple(offset.tolist()), reduced_steps, order)

    def run(
        self, offsets: Array, steps: Array, indices: IndexRange, count: int = _FIRST_PREFIX
    ) -> None:
        """
        Score the windows on ever longer prefixes, and drop each one that cannot beat the best.
        """
        while len(offsets):
            count = min(count, indices.size)
            if count > self._longest_walk:
                return
            self._lookups_left -= len(offsets) * count
            if self._lookups_left < 0:
                raise _OutOfWork
            bounds, exact = self._score.bounds(offsets, steps, indices.prefix(count))
            finished = np.where(exact, bounds, 0)
            winner = finished.argmax()
            self.offer(finished[winner], offsets[winner], steps[winner], indices.order)
            bounds[exact] = 0
            count *= _GROWTH
            # Scoring the most promising window first raises the threshold that the others must
            # beat.
            favourite = bounds.argmax()
            if len(offsets) > 1 and bounds[favourite] > self.best:
                self.run(offsets[[favourite]], steps[[favourite]], indices, count)
                bounds[favourite] = 0
            alive = bounds > self.best
            offsets, steps = offsets[alive], steps[alive]

    def run_within(
        self, lookups: float, longest_walk: int, offsets: Array, steps: Array, order: str
    ) -> None:
        """
        Score windows with arbitrary steps, in the given order, within a budget of syndrome
        ``lookups``.
        """
        group, count = self._group, steps.shape[1]
        self._lookups_left, self._longest_walk = lookups, longest_walk
        with suppress(_OutOfWork):
            if order == "graded" or count == 1:
                self._run_in_batches(offsets, steps, whole_box(order, (group.exponent,) * count))
                return
            # The order of the last step is the length of a row. If that step alone generates the
            # group, the other steps are never used.
            rows = group.element_orders(steps[:, -1])
            for row in np.unique(rows[rows < group.size]).tolist():
                sides = (*[min(group.exponent, group.size // row)] * (count - 1), row)
                alike = rows == row
                self._run_in_batches(offsets[alike], steps[alike], whole_box(order, sides))

    def _run_in_batches(self, offsets: Array, steps: Array, indices: IndexRange) -> None:
        for start in range(0, len(offsets), WINDOWS_PER_BATCH):
            batch = slice(start, start + WINDOWS_PER_BATCH)
            if not self.is_won:
                self.run(offsets[batch], steps[batch], indices)
