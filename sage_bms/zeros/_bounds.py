"""
Lower bounds on the minimum distance that need only the defining set.

The *support* of a code is the array that is nonzero exactly outside its defining set. The *gap* of
a line in an array is 1 plus the length of its longest cyclic run of zeros. So the BCH bound of a
cyclic code is the gap of its support.

In several variables, take a nonzero point of the array and fix its coordinates one after another.
Before fixing a coordinate, take the gap along that axis, where a slice counts as zero if all its
entries are zero. The *value of the point* is the largest product of these gaps over all orderings
of the axes. The *value of an array* is the largest value of its points. The weight of a codeword is
at least the value of its Fourier transform. The apparent distance is therefore the least value of a
nonempty union of orbits in the support.

ALGORITHM:

The apparent distance is that of [Cam1970]_, in the strong form of [BBS2016]_.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from math import prod
from typing import Any

import numpy as np

from .._support.progress import in_progress
from .._support.types import Array
from ._defining_set import DefiningSet
from ._group import IndexGroup, Orbits, units

#: NumPy is quickest on arrays that fit the processor's cache.
_CELLS_PER_BATCH = 2**17


def bch_bound(zeros: DefiningSet) -> int:
    if not zeros.dimension:
        return 0
    support = ~zeros.mask.reshape(zeros.setting.group.shape)
    slices = (np.moveaxis(support, axis, 0) for axis in range(support.ndim))
    lines = (np.count_nonzero(part.reshape(len(part), -1), axis=1) > 0 for part in slices)
    return prod(largest_gap(line, step_classes(len(line), zeros.setting.q))[0] for line in lines)


def apparent_distance(zeros: DefiningSet, optimize_roots: bool) -> int:
    if optimize_roots:
        return best_roots(zeros)[0]
    return _least_value(_numbered_support(zeros, 1), lower_bound=0)


def best_roots(zeros: DefiningSet) -> tuple[int, Array | int]:
    """Return the apparent distance, and in several variables a multiplier that attains it."""
    own = apparent_distance(zeros, optimize_roots=False)
    return max(_better_values(zeros, own), key=lambda pair: pair[0], default=(own, 1))


def has_apparent_distance(zeros: DefiningSet, distance: int) -> bool:
    lower_bound = distance - 1
    if _least_value(_numbered_support(zeros, 1), lower_bound) > lower_bound:
        return True
    return next(_better_values(zeros, lower_bound), None) is not None


def _unit_classes(order: int, q: int) -> Array:
    """
    For each residue u, return the least of the ±q^i u. These multipliers all give the same gap.
    """
    leaders = Orbits(q, IndexGroup(order)).leaders
    return np.minimum(leaders, leaders[-np.arange(order) % order])


@lru_cache(maxsize=32)
def step_classes(order: int, q: int) -> Array:
    """Return one unit from each class of the ±q^i u, for lines that are invariant under q."""
    return np.unique(_unit_classes(order, q)[units(order) % order])


def largest_gap(line: Array, factors: Array) -> tuple[int, int]:
    """Multiply the indices of a nonzero line by each factor. Return the best gap and its factor."""
    order, nonzeros = len(line), int(line.sum())
    if nonzeros == order:
        return 1, 1
    from_nonzeros = 2 * nonzeros <= order
    places = np.flatnonzero(line if from_nonzeros else ~line)
    best, batch = (1, 1), 1 + _CELLS_PER_BATCH // len(places)
    for start in range(0, len(factors), batch):
        products = factors[start : start + batch, None] * places % order
        moved = np.sort(products.astype(np.int32), axis=1)  # shape (factors, places)
        distances = np.diff(moved, axis=1, append=moved[:, :1] + order)
        # If the places are the zeros, then m consecutive differences of 1 mean m + 1 consecutive
        # zeros, and so the gap m + 2.
        gaps = distances.max(axis=1) if from_nonzeros else _gaps(distances > 1, axis=1)[:, 0] + 1
        if gaps.max() > best[0]:
            best = int(gaps.max()), int(factors[start + gaps.argmax()])
        if best[0] > order - nonzeros:  # the Singleton bound
            break
    return best


def _gaps(nonzero: Array, axis: int) -> Array:
    """Return the gap of each line along ``axis``, which is kept with length 1; 0 if it is zero."""
    length = nonzero.shape[axis]
    places = np.arange(1, length + 1, dtype=np.int32).reshape(-1, *[1] * (nonzero.ndim - axis - 1))
    latest = np.maximum.accumulate(nonzero * places, axis=axis)
    last = latest.take([-1], axis=axis)
    # The line is cyclic, so its first nonzero is preceded by its last one, a period earlier.
    runs = places - np.where(latest > 0, latest, last - length)
    return (runs.max(axis=axis, keepdims=True) + 1) * (last > 0)


def _numbered_support(zeros: DefiningSet, multiplier: Array | int) -> Array:
    """
    Return the support after a change of roots, with each point labelled by the number of its orbit.
    """
    group = zeros.setting.group
    return zeros.unknown_orbits[group.scaling(multiplier)].reshape(group.shape)


def _with_slices(support: Array) -> Array:
    """
    Append to each axis an entry that records whether the whole line along that axis has a nonzero.
    """
    for axis in range(support.ndim):
        support = np.concatenate([support, support.any(axis=axis, keepdims=True)], axis=axis)
    return support


def _along(axis: int, part: slice) -> tuple[slice, ...]:
    return (*[slice(None)] * axis, part)


_FIXED, _FREE = slice(None, -1), slice(-1, None)


def _point_values(support: Array) -> Array:
    """Return the value of each point; 0 off the support."""
    slices, axes = _with_slices(support), range(support.ndim)
    gaps = [_gaps(slices[_along(axis, _FIXED)], axis) for axis in axes]
    # For each sub-array, the largest product of gaps on the way from the whole array to it.
    products = np.zeros(slices.shape, dtype=np.int32)
    products.flat[-1] = 1
    for _ in axes:
        for axis in axes:
            fixed = products[_along(axis, _FIXED)]
            np.maximum(fixed, products[_along(axis, _FREE)] * gaps[axis], out=fixed)
    return products[(_FIXED,) * support.ndim] * support


def _least_value(orbits: Array, lower_bound: int) -> int:
    """
    Return the least value of a nonempty union of ``orbits``, or any value up to ``lower_bound``.

    The value of a point can only grow when other points are removed. So a union with a smaller
    value than the least so far contains no point whose value is already that large, and the orbits
    of such points can be discarded.
    """
    least = 0
    while orbits.any():
        values = _point_values(orbits != 0)
        least = min(least or orbits.size, int(values.max()))
        if least <= lower_bound:
            break
        is_dropped = np.zeros(orbits.size + 1, dtype=bool)
        is_dropped[orbits[values >= least]] = True
        orbits = np.where(is_dropped[orbits], 0, orbits)
    return least


def _better_values(zeros: DefiningSet, lower_bound: int) -> Iterator[tuple[int, Array | int]]:
    """Iterate over ever larger apparent distances above ``lower_bound``, with their multipliers."""
    group = zeros.setting.group
    if not zeros.dimension or lower_bound > zeros.size:
        return
    if len(group.shape) == 1:
        yield from ((value, 1) for value in [bch_bound(zeros)] if value > lower_bound)
        return
    multipliers = np.array(list(zeros.multipliers()))
    # Reversing an axis changes no gap.
    multipliers = np.unique(np.minimum(multipliers, group.orders - multipliers), axis=0)
    ceilings = _ceilings(zeros, multipliers[:, group.shape_axes])
    promising = np.argsort(-ceilings, kind="stable")[: np.count_nonzero(ceilings > lower_bound)]
    for number in in_progress(promising.tolist(), "apparent distance"):
        if ceilings[number] > lower_bound:
            value = _least_value(_numbered_support(zeros, multipliers[number]), lower_bound)
            if value > lower_bound:
                yield (lower_bound := value), multipliers[number]


def _ceilings(zeros: DefiningSet, multipliers: Array) -> Array:
    """
    Return an upper bound on the value of the support under each multiplier, from the longest gaps.
    """
    slices = _with_slices(~zeros.mask.reshape(zeros.setting.group.shape))
    axes = range(slices.ndim)
    longest = []  # by axis: shape (multipliers, 2, ..., 2), where 1 means that an axis is free
    for axis in axes:
        order = slices.shape[axis] - 1
        classes = _unit_classes(order, zeros.setting.q)[multipliers[:, axis]]
        factors, which = np.unique(classes, return_inverse=True)
        moved = (slices.take(np.arange(order) * factor % order, axis=axis) for factor in factors)
        longest.append(np.array([_maxima(_gaps(part, axis)) for part in moved])[which])
    values = {frozenset[int](): np.ones(len(multipliers), dtype=np.int64)}
    for size in range(1, slices.ndim + 1):
        for free in map(frozenset, combinations(axes, size)):
            pattern: Any = (slice(None), *(int(axis in free) for axis in axes))
            choices = [longest[axis][pattern] * values[free - {axis}] for axis in free]
            values[free] = np.maximum.reduce(choices)
    return values[frozenset(axes)]


def _maxima(gaps: Array) -> Array:
    """
    Reduce each axis to two entries: the largest gap with that coordinate fixed, and with it free.
    """
    for axis in range(gaps.ndim):
        fixed = gaps[_along(axis, _FIXED)].max(axis=axis, keepdims=True, initial=0)
        gaps = np.concatenate([fixed, gaps[_along(axis, _FREE)]], axis=axis)
    return gaps
