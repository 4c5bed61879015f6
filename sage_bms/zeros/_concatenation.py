"""
The concatenation bound of an abelian code, and the stages of the decoder that attains it.

Let N be a set of nonzeros. Along any axis, each line of a codeword lies in the cyclic code whose
nonzeros are the projection of N onto that axis. Let d_1 be the BCH bound of this *line code*, for
its best step. Evaluating every line at one root α^j gives an array with one variable fewer, whose
nonzeros are the slice of N at j. Repeat this with the bounds d_2, ..., d_s, until one line is left.

This sequence of choices is a *stage*. It determines the Fourier coefficients of the codeword on one
line of indices and on its conjugates, and a codeword with a nonzero coefficient there has weight at
least d_1 ... d_s, the *value* of the stage. Those indices are then removed from N. The
*concatenation bound* is the least value in a sequence of stages that removes all nonzeros. Removing
nonzeros never lowers a value, so it is optimal to take the best stage first.

An axis of order a b, with a and b coprime, can also be read as two axes of the orders a and b. A
*layout* is one such splitting of all axes, and each stage may use its own layout.

ALGORITHM:

This is the bound for generalized concatenated codes; see [BGG2020]_.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import islice, product
from math import inf, prod
from typing import NamedTuple

import numpy as np
from sage.all import ZZ

from .._support import costs
from .._support.progress import Progress
from .._support.types import Array
from ._bounds import best_roots, largest_gap, step_classes
from ._defining_set import DefiningSet
from ._group import IndexGroup

#: The budget of each of the two attempts at a plan, which is about two seconds.
_PLANNING_WORK = 2**32
#: The most layouts that are tried. Every iteration of the planner examines all of them.
_MAX_LAYOUTS = 32


class Factor(NamedTuple):
    """A cyclic factor of the index group: the coordinate on ``axis``, modulo ``order``."""

    axis: int
    order: int


class LineCode(NamedTuple):
    """The cyclic code along a ``factor`` with the zeros offset + i step, for i < distance - 1."""

    factor: Factor
    offset: int
    step: int
    distance: int


class Stage(NamedTuple):
    """The ``line_codes`` in the order of decoding, and the root at which each is evaluated."""

    line_codes: tuple[LineCode, ...]
    #: The exponent j of that root, for each line code except the last.
    exponents: tuple[int, ...]
    #: The number of distinct conjugates of the last line of indices.
    conjugates: int

    @property
    def value(self) -> int:
        return prod(code.distance for code in self.line_codes)


class _OutOfWork(Exception):
    pass


def plan_stages(zeros: DefiningSet) -> list[Stage]:
    """Return stages that remove all nonzeros, with values of at least the apparent distance."""
    group = zeros.setting.group
    layouts = list(islice(_layouts(group), _MAX_LAYOUTS))
    # A cyclic code without splits has a single stage, which costs as much as its BCH bound.
    unsplit = layouts[:1], _PLANNING_WORK if len(group.shape) > 1 else inf
    attempts = [(layouts, _PLANNING_WORK), unsplit] if len(layouts) > 1 else [unsplit]
    for chosen, budget in attempts:
        with suppress(_OutOfWork):
            return _Planner(zeros, chosen, budget).stages()
    # Fix one step on each axis, and accept every stage that reaches the apparent distance.
    apparent, best = best_roots(zeros)
    multiplier = np.broadcast_to(best, group.variables).tolist()
    inverses = [pow(u, -1, order) for u, order in zip(multiplier, group.orders, strict=True)]
    planner = _Planner(zeros, layouts[:1], inf, lambda f: np.array([inverses[f.axis]]))
    return planner.stages(apparent)


def _layouts(group: IndexGroup) -> Iterator[tuple[Factor, ...]]:
    """Iterate over the splittings of the axes into coprime factors, starting with no split."""

    def splittings(order: int) -> list[tuple[int, ...]]:
        found: list[tuple[int, ...]] = [()]
        for power in (int(p**e) for p, e in ZZ(order).factor()):
            merged = [(*s[:i], s[i] * power, *s[i + 1 :]) for s in found for i in range(len(s))]
            found = merged + [(*s, power) for s in found]
        return sorted(found, key=len) if order > 1 else [(1,)]

    for parts in product(*map(splittings, group.shape)):
        pairs = zip(group.shape_axes, parts, strict=True)
        yield tuple(Factor(axis, order) for axis, orders in pairs for order in orders)


class _Choice(NamedTuple):
    """A possible stage. ``lines`` has each factor with the support of its line code."""

    value: int
    lines: tuple[tuple[Factor, Array, int], ...]  # the last item is the best multiplier
    exponents: tuple[int, ...]
    #: The positions of the indices on the last line.
    positions: Array


class _Planner:
    def __init__(
        self,
        zeros: DefiningSet,
        layouts: list[tuple[Factor, ...]],
        budget: float,
        multipliers_of: Callable[[Factor], Array] | None = None,
    ) -> None:
        self._zeros, self._layouts, self._work_left = zeros, layouts, budget
        self._multipliers_of, self._orbits = multipliers_of, zeros.setting.orbits
        self._gap = cache(self._find_gap)

    def stages(self, bound: float = inf) -> list[Stage]:
        """Return the stages. A stage whose value reaches ``bound`` is accepted at once."""
        nonzeros, stages = ~self._zeros.mask, list[Stage]()
        grids = [self._grid(layout) for layout in self._layouts]
        with Progress("concatenation bound", self._zeros.dimension, "nonzero") as progress:
            while nonzeros.any():
                choices = [
                    choice
                    for layout, grid in zip(self._layouts, grids, strict=True)
                    for choice in self._choices(nonzeros, layout, grid, progress)
                ]
                choices.sort(key=lambda choice: -choice.value)
                bound = min(bound, choices[0].value)
                # Every stage that reaches the bound stays valid when the others are done first.
                for choice in choices:
                    if choice.value >= bound and nonzeros[choice.positions].any():
                        removed = self._conjugates_of(choice.positions)
                        progress.step(int(nonzeros[removed].sum()))
                        nonzeros[removed] = False
                        stages.append(_stage(choice, len(removed) // len(choice.positions)))
        return stages

    def _spend(self, work: float) -> None:
        self._work_left -= work
        if self._work_left < 0:
            raise _OutOfWork

    def _grid(self, layout: tuple[Factor, ...]) -> Array:
        """Return the position of each index, in an array with an axis for each factor."""
        group = self._zeros.setting.group
        self._spend(costs.PER_PLANNED_CELL * group.size * len(layout))
        indices = group.coordinates(np.arange(group.size))
        grid = np.empty([factor.order for factor in layout], dtype=np.int64)
        grid[tuple(indices[:, axis] % order for axis, order in layout)] = np.arange(group.size)
        return grid

    def _conjugates_of(self, positions: Array) -> Array:
        """Return the union of the orbits of a line of indices, which consists of whole lines."""
        lines = [positions]
        while (image := self._orbits.conjugates[lines[-1]]).min() != positions.min():
            lines.append(image)
        return np.concatenate(lines)

    def _choices(
        self, nonzeros: Array, layout: tuple[Factor, ...], grid: Array, progress: Progress
    ) -> list[_Choice]:
        """Return the best stage for each line of indices with a nonzero, up to conjugacy."""
        # A slice is named by its free factors and its orbit. Only its best history matters, so
        # the slices are visited level by level, which avoids trying all orders of the factors.
        level = [(layout, _Choice(1, (), (), grid))]
        while True:
            following: dict[tuple[object, ...], tuple[tuple[Factor, ...], _Choice]] = {}
            complete = []
            for free, (value, lines, exponents, positions) in level:
                support = nonzeros[positions]
                progress.step(0)
                work = costs.PER_PLANNED_SLICE + costs.PER_PLANNED_CELL * support.size
                self._spend(len(free) * work)
                for i, factor in enumerate(free):
                    rows = np.moveaxis(support, i, 0).reshape(factor.order, -1)
                    line = np.asarray(rows.any(axis=1))
                    gap, multiplier = self._gap(factor, line.tobytes(), not lines)
                    history = value * gap, (*lines, (factor, line, multiplier))
                    if len(free) == 1:
                        complete.append(_Choice(*history, exponents, positions))
                        continue
                    rest, slices = free[:i] + free[i + 1 :], np.moveaxis(positions, i, 0)
                    # Conjugate slices have the same value, and the same least orbit leader.
                    names = self._orbits.leaders[slices].reshape(factor.order, -1).min(axis=1)
                    candidates = np.flatnonzero(line)
                    _, firsts = np.unique(names[candidates], return_index=True)
                    for j in candidates[firsts].tolist():
                        known = following.get((rest, names[j]))
                        if known is None or known[1].value < history[0]:
                            choice = _Choice(*history, (*exponents, j), slices[j])
                            following[rest, names[j]] = rest, choice
            if not following:
                return complete
            level = list(following.values())

    def _find_gap(self, factor: Factor, support: bytes, is_invariant: bool) -> tuple[int, int]:
        line = np.frombuffer(support, dtype=bool)
        if self._multipliers_of is not None:
            return largest_gap(line, self._multipliers_of(factor))
        # The projection of all nonzeros is invariant under q, but that of a slice need not be.
        multipliers = step_classes(factor.order, self._zeros.setting.q if is_invariant else 1)
        places = int(min(np.count_nonzero(line), np.count_nonzero(~line)))
        self._spend(costs.PER_PLANNED_SLICE + costs.PER_SORTED_CELL * len(multipliers) * places)
        return largest_gap(line, multipliers)


def _stage(choice: _Choice, conjugates: int) -> Stage:
    codes = []
    for factor, line, multiplier in choice.lines:
        order = factor.order
        places = np.sort(np.flatnonzero(line) * multiplier % order)
        gaps, step = np.diff(places, append=places[0] + order), pow(multiplier, -1, order)
        offset = (int(places[gaps.argmax()]) + 1) * step % order
        codes.append(LineCode(factor, offset, step, int(gaps.max())))
    return Stage(tuple(codes), choice.exponents, conjugates)
