"""The Gröbner basis of a finite set of points, found by the algorithm itself."""

from collections.abc import Sequence

from .._support.types import Element, Field, Index, Terms
from ._basis import Basis
from ._engine import Engine
from ._indices import ORDER_KEYS, moved, walk_indices


def vanishing_basis(
    points: Sequence[Sequence[Element]], field: Field, order: str, sides: Index
) -> Basis:
    """
    Return the reduced Gröbner basis of distinct ``points``, whose footprint is within ``sides``.

    The relations of the array n ↦ Σ point^n are the polynomials that vanish on the points.
    """
    engine = Engine(Basis.unit(field, len(sides), order), len(points))
    powers = {(0,) * len(sides): [field.one()] * len(points)}
    table: Terms = {}
    for index in sorted(walk_indices(len(points), sides), key=ORDER_KEYS[order]):
        if index not in powers:
            axis = next(axis for axis, c in enumerate(index) if c)
            below = powers[moved(index, axis, -1)]
            powers[index] = [x * point[axis] for x, point in zip(below, points, strict=True)]
        table[index] = sum(powers[index], field.zero())
        engine.step(index, table)
    return engine.basis
