"""The ideal of a set of points, and the change of a monomial order, both by one elimination."""

import heapq
from collections.abc import Callable
from functools import partial
from itertools import chain
from operator import mul
from typing import TypeVar

import numpy as np
from sage.rings.finite_rings.finite_field_base import FiniteField

from .._support.collector import matrix_space
from .._support.types import Array, Element, Field, Index, Terms
from ..labels._arithmetic import arithmetic_of
from ..labels._labels import labels_of
from ._basis import Basis, shifted
from ._indices import as_tuples, moved, rests_on
from ._orders import MonomialOrder

#: Below this many monomials, the fixed cost of an elimination is most of its time.
_FIRST_BATCH = 16

_Image = TypeVar("_Image")


def basis_by_elimination(
    vectors_of: Callable[[Array], Array], field: Field, order: MonomialOrder
) -> Basis:
    """
    Return the reduced Gröbner basis of an ideal, from a linear map that has it as its kernel.

    ``vectors_of`` maps each exponent to a row, of labels if the field has tables and otherwise of
    Sage's elements: either the values of the monomial at some points [MB1982]_, or its normal form
    in another order [FGLM1993]_. The monomials are taken in increasing order, and a monomial is
    standard unless its vector depends on earlier ones. Each iteration doubles the number of
    monomials, and decides on all of them by one elimination.
    """
    origin = (0,) * order.variables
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
        column_of, pivots = echelon_columns(field, vectors_of(np.array(columns)).T)
        standard = [columns[column] for column in pivots]
        footprint = set(standard)
        for column, index in enumerate(columns):
            if index not in footprint and rests_on(index, footprint):
                tail = zip(standard, column_of(column), strict=True)
                tails[index] = {m: -c for m, c in tail if c}
    return Basis(field, order, tails, frozenset(standard))


def _has_tables(field: Field) -> bool:
    return isinstance(field, FiniteField) and arithmetic_of(field).has_tables


def echelon_columns(field: Field, rows: Array) -> tuple[Callable[[int], list[Element]], list[int]]:
    """
    Return a function that gives each column of the reduced echelon form, and the pivots.

    The ``rows`` hold labels, or Sage's elements if their type is ``object``.
    """
    if rows.dtype != object:
        echelon, pivots = arithmetic_of(field).echelon_form(rows)
        return lambda j: labels_of(field).elements(echelon[:, j]), pivots.tolist()
    options = {"implementation": "generic"} if field.is_finite() else {}
    matrix = matrix_space(field, len(rows), rows.shape[1], **options)(rows.tolist())
    matrix.echelonize()
    columns = list(matrix.pivots())
    matrix._clear_cache()  # the cache refers to the matrix, and any thread could collect that cycle
    return lambda j: [matrix[i, j] for i in range(len(columns))], columns


def rows_of(field: Field, vectors: list[list[Element]]) -> Array:
    entries = list(chain.from_iterable(vectors))
    flat = labels_of(field).of(entries) if _has_tables(field) else np.fromiter(entries, object)
    return flat.reshape(len(vectors), -1)


def basis_of_points(field: Field, points: Array, order: MonomialOrder) -> Basis:
    """
    Return the reduced Gröbner basis of distinct points, as labels of shape (points, variables).
    """
    if _has_tables(field):
        values_at_points = partial(arithmetic_of(field).monomial_values, points=points)
        return basis_by_elimination(values_at_points, field, order)
    coordinates = list(map(labels_of(field).elements, points.T))
    return _basis_by_shifts(
        [field.one()] * len(points),
        lambda values, axis: list(map(mul, values, coordinates[axis])),
        list,
        field,
        order,
    )


def converted_basis(basis: Basis, order: MonomialOrder) -> Basis:
    """Return the reduced Gröbner basis of the same ideal for another order."""
    origin, zero, footprint = (0,) * order.variables, basis.field.zero(), list(basis.footprint)
    return _basis_by_shifts(
        basis.power(origin),
        lambda form, axis: basis.reduce(shifted(form, moved(origin, axis, 1))),
        lambda form: [form.get(point, zero) for point in footprint],
        basis.field,
        order,
    )


def _basis_by_shifts(
    one: _Image,
    times_variable: Callable[[_Image, int], _Image],
    as_vector: Callable[[_Image], list[Element]],
    field: Field,
    order: MonomialOrder,
) -> Basis:
    """Eliminate the images of the monomials, each of which is computed from that of a divisor."""
    images = {(0,) * order.variables: one}

    def vectors_of(exponents: Array) -> Array:
        indices = as_tuples(exponents)
        for index in (index for index in indices if index not in images):
            axis = next(axis for axis, power in enumerate(index) if power)
            images[index] = times_variable(images[moved(index, axis, -1)], axis)
        return rows_of(field, [as_vector(images[index]) for index in indices])

    return basis_by_elimination(vectors_of, field, order)
