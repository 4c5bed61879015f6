"""Using a function as a table. The function is called once for each entry that a run needs."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from itertools import product
from typing import Any

import numpy as np

from .._support.limits import MAX_TABLE_ENTRIES, TooLarge
from .._support.polynomials import is_foreign_polynomial, is_polynomial
from .._support.progress import in_progress
from .._support.types import Array, Field, Index, TableLike
from ..sakata._engine import Stuck
from ..sakata._indices import as_tuples, box_indices, moved
from ..sakata._orders import MonomialOrder
from ..sakata._walk import walk_indices
from ._find_relations import find_relations
from ._reading import is_row, table_of
from ._relation_set import RelationSet
from ._table import Table


def is_function(table: TableLike) -> bool:
    """
    Return whether ``table`` is a function. Sage's matrices and vectors are callable, but are not.
    """
    if is_polynomial(table) or is_foreign_polynomial(table):
        raise ValueError(
            "the table is a polynomial f, whose coefficients or whose values could be the entries; "
            "give the list of its coefficients, as in f.list(), or the function lambda *i: f(*i)"
        )
    return callable(table) and not isinstance(table, Mapping) and not is_row(table)


def relations_within_bound(
    function: Callable[..., Any],
    order: MonomialOrder,
    field: Field | None,
    bound: int,
    periods: Index | None,
) -> tuple[Table, RelationSet]:
    """Evaluate the entries that suffice by [BS2024]_, and return them with their relations."""
    sides = periods or (max(bound, 1),) * order.variables
    indices = _indices_for_bound(bound, sides)
    if periods is None:
        table = _tabulate(function, indices, as_tuples(indices), field)
    else:
        distinct, places = np.unique(indices % periods, axis=0, return_inverse=True)
        asked = _tabulate(function, distinct, as_tuples(distinct), field)
        table = Table(asked.field, indices, asked.values[np.ravel(places)])
    refusal = f"the footprint is past the bound {bound}"
    try:
        found = find_relations(table, order, bound)
    except Stuck as reason:
        raise ValueError(f"{refusal}: {reason}") from None
    if not found.is_determined:
        raise ValueError(
            f"{refusal}: the entries that would suffice do not determine the relations"
        )
    origin = (0,) * order.variables
    for axis, period in enumerate(periods or ()):
        if found.basis.power(moved(origin, axis, period)) != found.basis.power(origin):
            raise ValueError(f"{refusal}, or the function does not have the periods {periods}")
    return table, found


def _indices_for_bound(bound: int, sides: Index) -> Array:
    """Return the indices that determine an array whose footprint has at most ``bound`` points."""
    with suppress(TooLarge):
        if bound <= MAX_TABLE_ENTRIES:
            return walk_indices(max(bound, 1), sides, MAX_TABLE_ENTRIES)
    raise ValueError(
        f"the bound {bound} in {len(sides)} variable(s) needs more entries than the limit of 10^6"
    )


def tabulate_period(function: Callable[..., Any], periods: Index, field: Field | None) -> Table:
    indices = box_indices(periods)
    # The tuples are generated lazily, because in many variables their list would take a gigabyte.
    table = _tabulate(function, indices, product(*map(range, periods)), field)
    table.box = periods
    return table


def _tabulate(
    function: Callable[..., Any], indices: Array, arguments: Iterable[Index], field: Field | None
) -> Table:
    """Evaluate ``function`` at the ``arguments``, which are the rows of ``indices`` as tuples."""
    values = []
    for index in in_progress(arguments, "table", len(indices)):
        if (value := function(*index)) is None:
            raise ValueError(
                f"the function must return an element of the field, not None at {index}"
            )
        values.append(value)
    return table_of(indices, values, field)
