"""
The designed distance of windows, many at a time.

Walk a window in order, and note the *first* index l of each q-orbit outside the defining
set. The designed distance is the least N(l) = ∏(l_j + 1) among them.
"""

from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

import numpy as np

from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ._window import Window, footprint_sides, reach

_CELLS_PER_BATCH = 2**16


class Prefix(NamedTuple):
    """The first ``indices`` of a box, their N(l), and a ``floor`` on the N(l) of all later ones."""

    indices: Array
    sizes: Array
    floor: float


@lru_cache(maxsize=64)
def prefix(order: str, sides: Index, count: int) -> Prefix:
    total = prod(sides)
    count = min(count, total)
    if order == "lex" or len(sides) == 1:
        strides = [min(prod(sides[j + 1 :]), count) for j in range(len(sides))]
        indices = np.arange(count)[:, None] // strides % sides
        floor = indices[-1, 0] + 1
    else:
        degree = 1
        while len(indices := _up_to_degree(degree, sides)) < count:
            degree += 1 + degree // 4
        indices = indices[np.lexsort([*indices.T, indices.sum(axis=1)])[:count]]
        floor = indices[-1].sum() + 1
    return Prefix(indices, (indices + 1).prod(axis=1), np.inf if count == total else floor)


def _up_to_degree(degree: int, sides: Index) -> Array:
    indices = np.zeros((1, 0), dtype=np.int64)
    for side in sides:
        rows, last = np.nonzero(
            indices.sum(axis=1)[:, None] + np.arange(min(side, degree + 1)) <= degree
        )
        indices = np.column_stack([indices[rows], last])
    return indices


class Judge:
    """Bounds the designed distances of windows on one defining set, from their first indices."""

    def __init__(self, zeros: DefiningSet) -> None:
        self._group = zeros.setting.group
        #: 0 at a zero of the code, and elsewhere a number for the orbit.
        self._orbit = np.where(zeros.mask, 0, zeros.setting.orbits.leaders + 1)
        self._unknown_orbits = len(zeros.complement.representatives)

    def bounds(self, offsets: Array, steps: Array, walked: Prefix) -> tuple[Array, Array]:
        """Return an upper bound for each window, and whether it is exact."""
        batch = max(_CELLS_PER_BATCH // len(walked.indices), 1)
        parts = [
            self._bounds(offsets[start : start + batch], steps[start : start + batch], walked)
            for start in range(0, len(offsets), batch)
        ]
        bounds, exact = map(np.concatenate, zip(*parts, strict=True))
        return bounds, exact

    def _bounds(self, offsets: Array, steps: Array, walked: Prefix) -> tuple[Array, Array]:
        group, count = self._group, len(walked.indices)
        bits = count.bit_length()
        # Narrow integers halve the time. Neither a coordinate nor a key exceeds this product.
        dtype: Any = np.int32 if (group.size + 1) << bits < 2**31 else np.int64
        offsets, steps, indices = (a.astype(dtype) for a in (offsets, steps, walked.indices.T))
        positions = np.zeros((len(offsets), count), dtype=dtype)
        for axis, (order, stride) in enumerate(zip(group.orders, group.strides, strict=True)):
            along = offsets[:, axis, None]
            for j in np.flatnonzero(steps[:, :, axis].any(axis=0)):
                along = along + steps[:, j, axis, None] * indices[j]
            # This is the remainder, which NumPy's % takes several times longer to find.
            positions += (along - along // order * order) * stride
        # Sorting by orbit, then by place in the walk, puts each first index at a change of orbit.
        keys = self._orbit.take(positions).astype(dtype) << bits | np.arange(count, dtype=dtype)
        keys.sort(axis=1)
        first = np.diff(keys >> bits, axis=1, prepend=dtype(0)) != 0
        sizes = np.where(first, walked.sizes.take(keys & (2**bits - 1)), group.size + 1)
        bounds = sizes.min(axis=1)
        return bounds, (bounds <= walked.floor) | (first.sum(axis=1) == self._unknown_orbits)


def first_indices(window: Window, zeros: DefiningSet) -> tuple[int, dict[int, Index]]:
    """
    Return the designed distance, and the first indices of unknown orbits, by their leaders.

    These include every orbit that has an index l with N(l) below the designed distance.
    """
    group, judge = zeros.setting.group, Judge(zeros)
    sides = footprint_sides(window.steps, window.order, group)
    count, exact = 1, False
    while not exact:
        count *= 4
        walked = prefix(window.order, sides, count)
        (distance,), (exact,) = judge.bounds(
            np.array([window.offset]), np.array([window.steps]), walked
        )
    leaders = zeros.setting.orbits.leaders[reach(window, walked.indices, group)]
    leaders, places = np.unique(leaders, return_index=True)
    firsts = map(tuple, walked.indices[places].tolist())
    return int(distance), dict(zip(leaders.tolist(), firsts, strict=True))
