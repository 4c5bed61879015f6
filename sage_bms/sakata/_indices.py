"""Points of N^k, the exponents of monomials, and their arithmetic."""

import operator
from collections.abc import Container, Iterator, Sequence
from itertools import product
from math import prod

import numpy as np

from .._support.types import Array, Index


def add(a: Index, b: Index) -> Index:
    return tuple(map(operator.add, a, b))


def subtract(a: Index, b: Index) -> Index:
    return tuple(map(operator.sub, a, b))


def divides(a: Index, b: Index) -> bool:
    """Return whether X^a divides X^b, that is, whether a ⪯ b in every coordinate."""
    return all(map(operator.le, a, b))


def moved(index: Index, axis: int, distance: int) -> Index:
    return (*index[:axis], index[axis] + distance, *index[axis + 1 :])


def rests_on(index: Index, others: Container[Index]) -> bool:
    """Return whether every neighbour directly below ``index`` is among the ``others``."""
    return all(moved(index, axis, -1) in others for axis, c in enumerate(index) if c)


def box(corner: Index) -> Iterator[Index]:
    """Iterate over the points under ``corner``, itself included."""
    return product(*[range(c + 1) for c in corner])


def box_indices(sides: Sequence[int]) -> Array:
    """Return the indices below ``sides`` in row-major order, in the shape (count, variables)."""
    return np.indices(sides).reshape(len(sides), -1).T


def box_size(corner: Index) -> int:
    return prod([c + 1 for c in corner])


def box_sizes(corners: Array) -> Array:
    """Return :func:`box_size` for indices that lie along the last axis."""
    return (corners + 1).prod(axis=-1)


def as_tuples(indices: Array) -> list[Index]:
    """Return the rows of an array of shape (count, variables) as indices."""
    return list(zip(*indices.T.tolist(), strict=True))


def extended(indices: Array, counts: Array) -> Array:
    """Append a coordinate: row i of ``indices`` comes once with each value below ``counts[i]``."""
    starts = np.repeat(np.cumsum(counts) - counts, counts)
    return np.column_stack([np.repeat(indices, counts, axis=0), np.arange(len(starts)) - starts])


def hyperbolic_indices(bound: int, sides: Index) -> Array:
    """Return the indices whose box has at most ``bound`` points, each entry below its side."""
    indices = np.zeros((1, 0), dtype=np.int64)
    for side in sides:
        indices = extended(indices, np.minimum(side, bound // box_sizes(indices)))
    return indices
