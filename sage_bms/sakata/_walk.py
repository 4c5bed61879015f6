"""
The *walk* of a run: the set of indices at which it processes an entry.

Let Δ be the footprint of an array. The entries at the indices (Δ ∪ corners) + Δ determine the
relations of the array. A decoder knows only an upper bound on the size of Δ, so it visits the union
of these sets over all footprints of that size.
"""

from math import prod

import numpy as np

from .._support.arguments import read_integer
from .._support.limits import MAX_WALK, TooLarge, check_table_size
from .._support.progress import in_progress
from .._support.types import Array, Index
from ._indices import as_tuples, box_sizes, extended, hyperbolic_indices

#: Sums are collected until there are this many, because removing duplicates requires a sort.
_SUMS_PER_MERGE = 2**18


def walk_indices(points: int, sides: Index, limit: int = MAX_WALK) -> Array:
    """
    Return the walk for footprints of at most ``points`` inside a box with these ``sides``.

    The result has the shape (indices, variables), is sorted lexicographically, and is closed
    downwards. It may contain a few more indices than necessary. Raise ``TooLarge`` if it has more
    than ``limit`` indices.
    """
    if points == 0:
        return np.zeros((0, len(sides)), dtype=np.int64)
    # On each axis, the points of Δ lie below min(points, side), and the corners are at most that.
    extents = [2 * min(points, side) for side in sides]
    first = np.arange(extents[0])
    if len(sides) == 1:
        check_walk_size(len(first), points, limit)
        return first[:, None]
    if len(sides) > 2:
        return _sums_that_fit(points, sides, extents, limit)
    # In two variables the union is S(t): both axes, and the triangle i + j <= t.
    in_triangle = np.maximum(points - first + 1, 1)
    row_lengths = np.minimum(np.where(first == 0, extents[1], in_triangle), extents[1])
    check_walk_size(row_lengths.sum(), points, limit)
    return extended(first[:, None], row_lengths)


def _sums_that_fit(points: int, sides: Index, extents: list[int], limit: int) -> Array:
    """
    Return each sum lead + shift such that one footprint can contain the shift, and have the lead as
    a point or a corner.
    """
    # A corner is no point of the footprint, so its box may be larger by one.
    leads = np.zeros((1, 0), dtype=np.int64)
    for side in sides:
        counts = np.minimum(side + 1, (points + 1) // box_sizes(leads))
        check_walk_size(int(counts.sum()), points, limit)  # every lead is on the walk
        leads = extended(leads, counts)
    shifts = hyperbolic_indices(points, sides)
    lead_sizes, lead_sides = box_sizes(leads), np.ascontiguousarray(leads.T + 1)
    # An index is encoded by its number in row-major order, so that adding indices adds numbers.
    dtype = np.int64 if prod(extents) < 2**63 else object
    strides = np.array([prod(extents[j + 1 :]) for j in range(len(extents))], dtype=dtype)
    lead_numbers = leads @ strides
    sums: list[Array] = []
    waiting = 0
    for shift, shift_size in in_progress(list(zip(shifts, box_sizes(shifts), strict=True)), "walk"):
        axes = np.flatnonzero(shift)
        shared = np.minimum(lead_sides[axes], shift[axes, None] + 1).prod(axis=0)
        lead_is_corner = shared < lead_sizes
        least_footprint = lead_sizes + shift_size - shared - lead_is_corner
        sums.append(lead_numbers[least_footprint <= points] + shift @ strides)
        waiting += len(sums[-1])
        if waiting > max(_SUMS_PER_MERGE, len(sums[0])):
            sums, waiting = [_distinct(sums)], 0
            check_walk_size(len(sums[0]), points, limit)
    numbers = _distinct(sums)
    check_walk_size(len(numbers), points, limit)
    return (numbers[:, None] // strides % extents).astype(np.int64)


def _distinct(parts: list[Array]) -> Array:
    # np.unique hashes since NumPy 2.3, which takes ten times as long as this sort.
    numbers = np.sort(np.concatenate(parts))
    return numbers[np.append(True, numbers[1:] != numbers[:-1])]


def check_walk_size(size: int, points: int, limit: int) -> None:
    if size > limit:
        raise TooLarge(
            f"a run that finds {points} points would visit {size} entries or more, "
            f"past the limit of {limit} set by time and memory; "
            "ask for a smaller radius"
        )


def sufficient_indices(t: int) -> list[Index]:
    r"""
    Return the set `S(t)` of [BS2024]_, in lexicographic order.

    It holds the first `2t` indices of each axis, and every `(i, j)` with `i + j \le t`.
    The entries at these indices determine an array in two variables whose footprint has
    at most `t` points.

    EXAMPLES::

        sage: from sage_bms import sufficient_indices
        sage: sufficient_indices(2)
        [(0, 0), (0, 1), (0, 2), (0, 3), (1, 0), (1, 1), (2, 0), (3, 0)]
        sage: len(sufficient_indices(16))
        183
    """
    t = read_integer(t, "t", minimum=0)
    check_table_size((t * t + 7 * t) // 2 - 1, f"S({t})")
    return as_tuples(walk_indices(t, (t, t)))
