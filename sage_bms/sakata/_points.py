"""
The Gröbner basis of a finite set of points, found by the BMS algorithm.

``_elimination.py`` gives the same basis. But its time is cubic in the number of points, and over a
field without tables it is far slower than this method.
"""

from collections.abc import Callable, Iterable, Sequence
from math import prod

from .._support.types import Element, Field, Index, Terms
from ._basis import Basis
from ._engine import Engine
from ._indices import as_tuples
from ._orders import MonomialOrder
from ._walk import walk_indices


def basis_of_power_sums(
    power_sum: Callable[[Index], Element],
    count: int,
    walk: Iterable[Index],
    field: Field,
    order: MonomialOrder,
) -> Basis:
    """
    Return the reduced Gröbner basis of ``count`` distinct points P, from l ↦ Σ w_P P^l.

    If no weight w_P is zero, the relations of this array are exactly the polynomials that vanish on
    the points. The ``walk`` must be sorted, and must be long enough for ``count`` points.
    """
    engine = Engine(Basis.unit(field, order), count)
    table: Terms = {}
    for index in walk:
        table[index] = power_sum(index)
        engine.step(index, table)
    return engine.basis


def basis_of_points(
    points: Sequence[Sequence[Element]], field: Field, order: MonomialOrder, sides: Index
) -> Basis:
    """Return the reduced Gröbner basis of distinct ``points``, whose footprint is in ``sides``."""

    def power_sum(index: Index) -> Element:
        return sum((prod(map(pow, point, index)) for point in points), field.zero())

    walk = as_tuples(order.sorted(walk_indices(len(points), sides)))
    return basis_of_power_sums(power_sum, len(points), walk, field, order)
