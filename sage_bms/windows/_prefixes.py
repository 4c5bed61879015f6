"""The indices of a window in their monomial order, generated only as far as they are needed."""

from collections.abc import Callable
from functools import lru_cache, partial
from math import prod
from typing import NamedTuple

import numpy as np

from .._support.types import Array, Index
from ..sakata._indices import box_sizes, extended
from ..sakata._orders import named_order
from ..zeros._group import IndexGroup
from ._window import footprint_sides

#: Enumerating a larger box could take gigabytes.
_LARGEST_BOX = 2**24


class Prefix(NamedTuple):
    """
    The first ``indices`` l of a window, their numbers of voters N(l) as ``sizes``, and a
    ``lower_bound`` on N(l) for all later indices.
    """

    indices: Array
    sizes: Array
    lower_bound: float


class IndexRange(NamedTuple):
    """
    A range of indices that contains the first occurrence of every syndrome in a window.

    They lie in a box with these ``sides``. There are ``size`` of them, and ``prefix(count)``
    gives the first ``count``.
    """

    order: str
    sides: Index
    size: int
    prefix: Callable[[int], Prefix]


def whole_box(order: str, sides: Index) -> IndexRange:
    return IndexRange(order, sides, prod(sides), partial(_prefix_of_box, order, sides))


def range_of_steps(steps: tuple[Index, ...], order: str, group: IndexGroup) -> IndexRange:
    sides = footprint_sides(steps, order, group)
    if prod(sides) <= _LARGEST_BOX:
        return whole_box(order, sides)
    # These steps are redundant, so most indices in the box reach no new syndrome.
    indices = _first_in_graded_order(steps, group)

    def prefix(count: int) -> Prefix:
        return _prefix(indices[:count], "graded", count >= group.size)

    return IndexRange(order, tuple((indices.max(axis=0) + 1).tolist()), group.size, prefix)


def _prefix(indices: Array, order: str, is_whole: bool) -> Prefix:
    # N(l) exceeds both the degree and the first entry of l. The graded order never lowers the
    # degree, and the lexicographic order never lowers the first entry.
    lower_bound = 1 + (indices[-1].sum() if order == "graded" else indices[-1, 0])
    return Prefix(indices, box_sizes(indices), np.inf if is_whole else lower_bound)


@lru_cache(maxsize=64)
def _prefix_of_box(order: str, sides: Index, count: int) -> Prefix:
    count = min(count, prod(sides))
    if order == "lex" or len(sides) == 1:
        strides = [min(prod(sides[j + 1 :]), count) for j in range(len(sides))]
        indices = np.arange(count)[:, None] // strides % sides
    else:
        degree = 1
        while len(indices := _up_to_degree(degree, sides)) < count:
            degree += 1 + degree // 4
        indices = named_order(order, len(sides)).sorted(indices)[:count]
    return _prefix(indices, order, count == prod(sides))


def _up_to_degree(degree: int, sides: Index) -> Array:
    indices = np.zeros((1, 0), dtype=np.int64)
    for side in sides:
        indices = extended(indices, np.minimum(side, degree + 1 - indices.sum(axis=1)))
    return indices


def _first_in_graded_order(steps: tuple[Index, ...], group: IndexGroup) -> Array:
    """Return the first index that reaches each element of the group, degree by degree."""
    order, moves = named_order("graded", len(steps)), np.eye(len(steps), dtype=np.int64)
    is_reached = np.arange(group.size) == 0
    layers = [np.zeros((1, len(steps)), dtype=np.int64)]
    while len(layers[-1]):
        # Every index below a first occurrence is itself a first occurrence.
        candidates = order.sorted((layers[-1][:, None] + moves).reshape(-1, len(steps)))
        positions, places = np.unique(group.positions(candidates @ steps), return_index=True)
        layers.append(candidates[np.sort(places[~is_reached[positions]])])
        is_reached[positions] = True
    return np.concatenate(layers)
