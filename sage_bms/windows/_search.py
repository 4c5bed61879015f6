"""
The search for the window with the largest designed distance.

It always tries the axes with every offset and every choice of roots, and on a cyclic group
every single step. Then it tries other steps, within fixed counts of work. No clock and no
chance enter, so a code gets the same window on every machine. Of equal windows the
earlier one stays, so the plain axes are preferred.
"""

from contextlib import suppress
from itertools import islice, product
from math import prod

import numpy as np
from sage.all import ZZ

from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ..zeros._group import IndexGroup
from ._designed_distance import Judge, prefix
from ._sieve import sieve
from ._window import Window, footprint_sides

#: Up to this length the search tries every window with two steps.
_EXHAUSTIVE_LENGTH = 64
#: The most windows with two steps that are tried; it exceeds 64^3. Each further step halves it.
_MAX_WINDOWS = 2**19
#: The most syndromes that are looked up for two steps in one order. Each further step quarters it.
_MAX_LOOKUPS = 2**25
_WINDOWS_PER_BATCH = 2**15
#: Steps are ranked by how far they stay among the zeros, up to this many.
_LONGEST_RUN = 32


class _OutOfWork(Exception):
    pass


def best_window(
    zeros: DefiningSet, offset: Index | None, steps: tuple[Index, ...] | None, order: str | None
) -> Window:
    """Return the best window that has the given parts. An offset alone means the axes."""
    group = zeros.setting.group
    orders = [order] if order else ["graded", "lex"]
    plain = Window(offset or (0,) * group.variables, steps or group.axes(), orders[0])
    if not zeros.size or not zeros.dimension or (offset and order):
        return plain
    search = _Search(zeros, plain)
    if offset or steps:
        offsets = np.array([offset]) if offset else search.zero_indices
        for order in orders:
            same_steps = np.broadcast_to(plain.steps, (len(offsets), *np.shape(plain.steps)))
            search.compete(offsets, same_steps, order, footprint_sides(plain.steps, order, group))
        return search.window

    axes = tuple(axis for axis, r in zip(group.axes(), group.orders, strict=True) if r > 1)
    search.try_all_roots(axes, orders if len(axes) > 1 else orders[:1])
    if len(axes) > 1 and group.exponent == group.size:
        search.try_all_roots(((1,) * group.variables,), orders[:1])
    for count in range(2, max(2, len(axes)) + 1):
        search.try_other_steps(count, orders)
    return search.window


class _Search:
    """The best ``window`` so far, and its ``distance``."""

    def __init__(self, zeros: DefiningSet, start: Window) -> None:
        self._zeros = zeros
        self._group = zeros.setting.group
        self._judge = Judge(zeros)
        self._lookups_left = self._longest_walk = np.inf
        self.zero_indices = self._group.coordinates(np.flatnonzero(zeros.mask))
        self.window = start
        self.distance = 1

    @property
    def _is_optimal(self) -> bool:
        """Whether the best window meets the Singleton bound."""
        return self.distance > self._zeros.size

    def _offer(self, distances: Array, offsets: Array, steps: Array, order: str) -> None:
        if len(distances) and distances[best := distances.argmax()] > self.distance:
            self.distance = int(distances[best])
            chosen = tuple(map(tuple, (steps[best] % self._group.orders).tolist()))
            self.window = Window(tuple(offsets[best].tolist()), chosen, order)

    def compete(
        self, offsets: Array, steps: Array, order: str, sides: Index, count: int = 4
    ) -> None:
        """Walk the windows ever further, and drop each as soon as it cannot beat the best."""
        while len(offsets):
            count = min(count, prod(sides))
            if count > self._longest_walk:
                return
            self._lookups_left -= len(offsets) * count
            if self._lookups_left < 0:
                raise _OutOfWork
            bounds, exact = self._judge.bounds(offsets, steps, prefix(order, sides, count))
            self._offer(np.where(exact, bounds, 0), offsets, steps, order)
            bounds[exact] = 0
            count *= 3
            # Finishing the most promising window first raises the bar for the others.
            favourite = bounds.argmax()
            if len(offsets) > 1 and bounds[favourite] > self.distance:
                self.compete(offsets[[favourite]], steps[[favourite]], order, sides, count)
                bounds[favourite] = 0
            alive = bounds > self.distance
            offsets, steps = offsets[alive], steps[alive]

    def try_all_roots(self, basis: tuple[Index, ...], orders: list[str]) -> None:
        """Try every offset, with every multiple by units of some independent steps."""
        sides = tuple(self._group.element_orders(basis).tolist())
        multipliers = self._zeros.multipliers()
        # The plain steps go first, on samples of the offsets, to set a high bar early.
        batch, samples = [next(multipliers)], [256, 16, 1]
        while batch and not self._is_optimal:
            steps = np.array(batch)[:, None] * basis
            for order, sample in product(orders, samples):
                which, offsets = sieve(self._zeros, steps, order, sides, self.distance, sample)
                self.compete(offsets, steps[which], order, sides)
            size = max(_WINDOWS_PER_BATCH // self._zeros.size, 1)
            batch, samples = list(islice(multipliers, size)), [1]

    def try_other_steps(self, count: int, orders: list[str]) -> None:
        """Try windows with ``count`` steps: all of them, or those with the most promising steps."""
        group = self._group
        if self._is_optimal or count < _rank(group):
            return
        offsets, steps = self._candidates(count)
        # Steps that mostly repeat each other can take millions of indices to judge. This limit
        # leaves out no window with two steps on a short code.
        self._longest_walk = _EXHAUSTIVE_LENGTH * group.size
        exhaustive = count == 2 and group.size <= _EXHAUSTIVE_LENGTH
        for order in orders:
            self._lookups_left = np.inf if exhaustive else _MAX_LOOKUPS >> 2 * (count - 2)
            with suppress(_OutOfWork):
                if order == "graded":
                    self._compete_in_batches(offsets, steps, order, (group.exponent,) * count)
                    continue
                # A last step that generates the group alone makes the others idle.
                rows = group.element_orders(steps[:, -1])
                for row in np.unique(rows[rows < group.size]).tolist():
                    sides = (*[min(group.exponent, group.size // row)] * (count - 1), row)
                    self._compete_in_batches(offsets[rows == row], steps[rows == row], order, sides)

    def _compete_in_batches(self, offsets: Array, steps: Array, order: str, sides: Index) -> None:
        for start in range(0, len(offsets), _WINDOWS_PER_BATCH):
            batch = slice(start, start + _WINDOWS_PER_BATCH)
            self.compete(offsets[batch], steps[batch], order, sides)

    def _candidates(self, count: int) -> tuple[Array, Array]:
        """Return offsets, each with ``count`` steps that generate the group."""
        group = self._group
        windows = _MAX_WINDOWS >> (count - 2)
        # Multiplying a window by q changes nothing, so one offset for each orbit is enough.
        offsets = np.array(self._zeros.representatives)
        offsets = offsets[:: -(-len(offsets) * self._zeros.size // windows)]
        ranked = self._ranked_steps(offsets)
        width = min(ranked.shape[1], int(ZZ(windows // len(offsets)).nth_root(count, True)[0]))
        choices = np.indices((width,) * count).reshape(count, -1).T
        choices = choices[np.argsort(choices.sum(axis=1), kind="stable")]
        steps = ranked[:, choices].swapaxes(0, 1).reshape(-1, count, group.variables)
        generating = _generate(steps, group)
        return np.tile(offsets, (len(choices), 1))[generating], steps[generating]

    def _ranked_steps(self, offsets: Array) -> Array:
        """Return for each offset the steps worth trying, those with longest runs of zeros first."""
        group = self._group
        small = group.size <= _EXHAUSTIVE_LENGTH
        targets = group.coordinates(np.arange(group.size)) if small else self.zero_indices
        steps = (targets - offsets[:, None]) % group.orders
        runs = np.where(steps.any(axis=2), 0, -1)
        rows, columns = np.nonzero(runs == 0)
        for length in range(1, _LONGEST_RUN + 1):
            alive = self._zeros.mask[group.positions(offsets[rows] + length * steps[rows, columns])]
            rows, columns = rows[alive], columns[alive]
            runs[rows, columns] = length
        ranking = np.argsort(-runs, axis=1, kind="stable")[:, :-1]
        return np.take_along_axis(steps, ranking[:, :, None], axis=1)


def _axes_by_prime(group: IndexGroup) -> dict[int, list[int]]:
    primes = map(int, ZZ(group.size).prime_divisors())
    return {p: [axis for axis, r in enumerate(group.orders) if r % p == 0] for p in primes}


def _rank(group: IndexGroup) -> int:
    """Return the least number of steps that generate the group."""
    return max(map(len, _axes_by_prime(group).values()))


def _generate(steps: Array, group: IndexGroup) -> Array:
    """Tell for each tuple of steps whether it generates: it has full rank modulo each prime."""
    generating = np.ones(len(steps), dtype=bool)
    for p, axes in _axes_by_prime(group).items():
        rows = steps[:, :, axes] % p
        while rows.shape[2]:
            pivot = rows[np.arange(len(rows)), rows[:, :, 0].argmax(axis=1)][:, None]
            generating &= pivot[:, 0, 0] != 0
            rows = (rows[:, :, 1:] * pivot[:, :, :1] - rows[:, :, :1] * pivot[:, :, 1:]) % p
    return generating
