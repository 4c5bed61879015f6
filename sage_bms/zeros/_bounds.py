"""Lower bounds on the minimum distance that need only the defining set."""

from collections.abc import Iterator
from itertools import combinations
from math import prod

import numpy as np

from .._support.types import Array
from ._defining_set import DefiningSet
from ._group import units


def apparent_distance(zeros: DefiningSet, optimize_roots: bool) -> int:
    best = 0
    for orbits in _choices_of_roots(zeros):
        best = max(best, _least_value(orbits, floor=best))
        if not optimize_roots:
            break
    return best


def has_apparent_distance(zeros: DefiningSet, distance: int) -> bool:
    choices = _choices_of_roots(zeros)
    return any(_least_value(orbits, floor=distance - 1) >= distance for orbits in choices)


def bch_bound(zeros: DefiningSet) -> int:
    if not zeros.dimension:
        return 0
    support = ~zeros.mask.reshape(zeros.setting.group.shape)
    distances = []
    for axis, order in enumerate(support.shape):
        slices = np.count_nonzero(np.moveaxis(support, axis, 0).reshape(order, -1), axis=1) > 0
        choices = (slices[np.arange(order) * unit % order] for unit in units(order))
        distances.append(max(_run_distance(choice, 0).item() for choice in choices))
    return prod(distances)


def _choices_of_roots(zeros: DefiningSet) -> Iterator[Array]:
    """
    Iterate over the supports that other roots give, from the code's own, each once.

    A support is an array with 0 at the zeros, and elsewhere a number for the orbit.
    """
    group, orbits = zeros.setting.group, zeros.setting.orbits
    numbers = np.where(zeros.mask, 0, orbits.leaders + 1)
    for multiplier in zeros.multipliers():
        yield numbers[group.scaling(multiplier)].reshape(group.shape)


def _least_value(orbits: Array, floor: int) -> int:
    """
    Return the least value of a nonzero union of ``orbits``; stop at any value up to ``floor``.

    The value of an array is attained on one of its lines, and every smaller array that is
    nonzero on that line has at least that value. So the orbits on the line can be dropped.
    """
    values = []
    while orbits.any():
        value, line = _value_and_line(orbits != 0)
        values.append(value)
        if value <= floor:
            break
        orbits = np.where(np.isin(orbits, orbits[line]), 0, orbits)
    return min(values, default=0)


def _run_distance(nonzero: Array, axis: int) -> Array:
    """Return 1 plus the longest cyclic run of ``False`` along ``axis``, which is kept."""
    nonzero = np.moveaxis(nonzero, axis, -1)
    twice = np.concatenate([nonzero, nonzero], axis=-1)
    places = np.arange(twice.shape[-1])
    runs = places - np.maximum.accumulate(np.where(twice, places, 0), axis=-1)
    return np.moveaxis(runs.max(axis=-1, keepdims=True) + 1, -1, axis)


def _value_and_line(support: Array) -> tuple[int, tuple[int | slice, ...]]:
    """Return the strong apparent distance of a nonzero array, and a line that attains it."""
    # values[free] holds the value of every sub-array in which just the axes ``free`` vary.
    values: dict[frozenset[int], Array] = {frozenset(): support.astype(np.int64)}

    def across(free: frozenset[int], axis: int) -> Array:
        slices = values[free - {axis}]
        return _run_distance(slices > 0, axis) * slices.max(axis=axis, keepdims=True)

    for size in range(1, support.ndim + 1):
        for free in map(frozenset, combinations(range(support.ndim), size)):
            values[free] = np.maximum.reduce([across(free, axis) for axis in free])

    free = frozenset(range(support.ndim))
    value = values[free].item()
    point = [0] * support.ndim

    def line_along(axis: int) -> tuple[int | slice, ...]:
        return (*point[:axis], slice(None), *point[axis + 1 :])

    while len(free) > 1:
        axis = max(sorted(free), key=lambda axis: across(free, axis)[tuple(point)])
        free -= {axis}
        point[axis] = int(values[free][line_along(axis)].argmax())
    return value, line_along(*free)
