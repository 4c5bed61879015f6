"""Points of N^k: their arithmetic, the two monomial orders, and the sets that a run walks."""

import operator
from collections.abc import Callable, Iterator
from itertools import product
from math import prod
from typing import Any

import numpy as np

from .._support.arguments import quote, read_integer
from .._support.limits import check_table_size
from .._support.types import Index

#: Sort keys of the monomial orders. ``tuple`` returns an index as it is.
ORDER_KEYS: dict[str, Callable[[Index], Any]] = {
    "graded": lambda index: (sum(index), index[::-1]),
    "lex": tuple,
}


def read_order(order: Any) -> str:
    if not isinstance(order, str) or order not in ORDER_KEYS:
        raise ValueError(f"order must be 'graded' or 'lex', not {quote(order)}")
    return order


def add(a: Index, b: Index) -> Index:
    return tuple(map(operator.add, a, b))


def subtract(a: Index, b: Index) -> Index:
    return tuple(map(operator.sub, a, b))


def divides(a: Index, b: Index) -> bool:
    """Tell whether X^a divides X^b, that is, whether a ⪯ b in every coordinate."""
    return all(map(operator.le, a, b))


def moved(index: Index, axis: int, distance: int) -> Index:
    return (*index[:axis], index[axis] + distance, *index[axis + 1 :])


def box(corner: Index) -> Iterator[Index]:
    """Iterate over the points under ``corner``, itself included."""
    return product(*[range(c + 1) for c in corner])


def box_size(corner: Index) -> int:
    return prod([c + 1 for c in corner])


def hyperbolic_indices(bound: int, sides: Index) -> list[Index]:
    """Return the indices whose box has at most ``bound`` points, each entry below its side."""
    sized: list[tuple[Index, int]] = [((), 1)]
    for side in sides:
        sized = [
            ((*index, c), size * (c + 1))
            for index, size in sized
            for c in range(min(side, bound // size))
        ]
    return [index for index, _ in sized]


def walk_indices(points: int, sides: Index) -> list[Index]:
    """
    Return all that the algorithm needs of an array with a footprint of at most ``points``.

    This is the union of (Δ ∪ corners) + Δ over those footprints Δ, or a little more. They
    are known to lie inside the box with these ``sides``.
    """
    if points == 0:
        return []
    axes = [range(2 * min(points, side)) for side in sides]
    if len(sides) == 1:
        return [(i,) for i in axes[0]]
    if len(sides) == 2:
        return [(i, j) for i in axes[0] for j in axes[1][: _row_length(points, i)]]
    leads = np.array(hyperbolic_indices(points + 1, tuple(side + 1 for side in sides)))
    lead_sizes = (leads + 1).prod(axis=1)
    found: set[Index] = set()
    for shift in hyperbolic_indices(points, sides):
        # The least footprint that holds the shift, and has the lead inside or as a corner.
        shared = (np.minimum(leads, shift) + 1).prod(axis=1)
        sizes = lead_sizes + box_size(shift) - shared - (shared < lead_sizes)
        found.update(map(tuple, (leads[sizes <= points] + shift).tolist()))
    return sorted(found)


def _row_length(t: int, row: int) -> int:
    return max(t - row + 1, 1) if row else 2 * t


def sufficient_indices(t: int) -> list[Index]:
    r"""
    Return the set `S(t)` of Bernal and Simón, in lexicographic order.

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
    return walk_indices(t, (t, t))
