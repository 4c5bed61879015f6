"""The Gröbner basis of the kernel of a linear map on polynomials, computed by elimination."""

import heapq
from collections.abc import Callable

import numpy as np

from .._support.types import Array, Field, Index, Terms
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ._basis import Basis
from ._indices import moved, rests_on
from ._orders import MonomialOrder

_FIRST_BATCH = 16


def basis_by_elimination(
    vectors_of: Callable[[Array], Array], field: Field, order: MonomialOrder
) -> Basis:
    """
    Return the reduced Gröbner basis of an ideal, from a linear map that has it as its kernel.

    ``vectors_of`` maps each exponent to a row of labels: either the values of the monomial at some
    points [MB1982]_, or its normal form in another order [FGLM1993]_. The monomials are taken in
    increasing order, and a monomial is standard unless its vector depends on earlier ones. Each
    iteration doubles the number of monomials, and decides on all of them by one elimination.
    """
    arithmetic, labels, origin = arithmetic_of(field), labels_of(field), (0,) * order.variables
    standard: list[Index] = []
    tails: dict[Index, Terms] = {}
    waiting, met = [(order.key(origin), origin)], {origin}

    while waiting:
        columns, candidates = list(standard), set(standard)
        while waiting and len(columns) < max(2 * len(standard), _FIRST_BATCH):
            _, index = heapq.heappop(waiting)
            if rests_on(index, candidates):
                columns.append(index)
                candidates.add(index)
                for above in {moved(index, axis, 1) for axis in range(order.variables)} - met:
                    met.add(above)
                    heapq.heappush(waiting, (order.key(above), above))
        if len(columns) == len(standard):
            break
        values = vectors_of(np.array(columns))
        echelon, pivots = arithmetic.echelon_form(values.T)
        standard = [columns[column] for column in pivots.tolist()]
        footprint = set(standard)
        for column, index in enumerate(columns):
            if index not in footprint and rests_on(index, footprint):
                tail = zip(standard, labels.elements(echelon[:, column]), strict=True)
                tails[index] = {m: -c for m, c in tail if c}
    return Basis(field, order, tails, frozenset(standard))
