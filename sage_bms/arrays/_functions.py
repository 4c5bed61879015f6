"""Using a function as a table. The function is called once for each entry that a run needs."""

from collections.abc import Callable, Mapping
from itertools import product
from math import prod
from operator import mod
from typing import Any

import numpy as np
from sage.all import QQ, parent

from .._support.arguments import is_integer
from .._support.limits import MAX_TABLE_ENTRIES, TooLarge, check_table_size
from .._support.polynomials import is_foreign_polynomial, is_polynomial
from .._support.progress import in_progress
from .._support.types import Element, Field, Index, TableLike
from ..sakata._adaptive import AdaptiveEngine
from ..sakata._basis import Basis
from ..sakata._engine import Stuck
from ..sakata._indices import add, as_tuples, box_indices, moved
from ..sakata._orders import MonomialOrder
from ..sakata._walk import walk_indices
from ._find_relations import find_relations
from ._python_run import EngineRelations
from ._reading import elements_in, field_of, is_row, table_of
from ._relation_set import RelationSet
from ._table import Table

#: The adaptive walk runs in Python, and takes about half a second for this many points. In one or
#: two variables, a larger footprint is found faster by the kernel, although that reads more
#: entries.
_MOST_POINTS_IN_PYTHON = 128
_UNDETERMINED = "the entries that would suffice do not determine the relations"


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


class _OtherField(Exception):
    """A new value does not lie in the field in which the run has started."""


class _Entries(dict[Index, Element]):
    """The entries of a ``function`` as elements of a ``field``, which are computed on demand."""

    def __init__(
        self, function: Callable[..., Any], field: Field | None, periods: Index | None
    ) -> None:
        self._function, self._named_field, self._periods = function, field, periods
        #: The values as the function gave them, by their indices modulo the periods.
        self._given: dict[Index, Any] = {}
        self._parents: set[Any] = set()
        # Plain integers are taken as rationals, until a value shows the true field.
        self.field = QQ if field is None else field_of([], field)

    def __missing__(self, index: Index) -> Element:
        check_table_size(len(self) + 1, "the walk for this bound")
        asked = index if self._periods is None else tuple(map(mod, index, self._periods))
        if asked not in self._given:
            self._given[asked] = _value_at(self._function, asked)
        value = self._given[asked]
        if (
            self._named_field is None
            and not is_integer(value)
            and parent(value) not in self._parents
        ):
            self._parents.add(parent(value))
            if (field := field_of(self._given.values(), None)) is not self.field:
                self.field = field
                self.clear()
                raise _OtherField
        is_named = self._named_field is not None
        (self[index],) = elements_in(self.field, [index], [value], as_residues=is_named)
        return self[index]

    def table(self) -> Table:
        if self._named_field is None:
            field_of(self._given.values(), None)  # this refuses plain integers alone
        return table_of(np.array(list(self)), list(self.values()), self.field)


def relations_within_bound(
    function: Callable[..., Any],
    order: MonomialOrder,
    field: Field | None,
    bound: int,
    periods: Index | None,
) -> tuple[Table, RelationSet]:
    """Evaluate the entries that can matter for a footprint of at most ``bound`` points."""
    bound = min(bound, prod(periods)) if periods else bound
    # Even the zero array must be read at each index whose box fits into the bound.
    check_table_size(2 * bound, f"the walk for the bound {bound}")
    entries, refusal = (
        _Entries(function, field, periods),
        f"the footprint is past the bound {bound}",
    )
    points = max(bound, 1)  # the bound 0 is checked on the first entry
    found = None
    while found is None:
        try:
            found = _walk_adaptively(entries, order, points, periods or (points,) * order.variables)
        except _OtherField:
            continue
        except Stuck as reason:
            entries.table()
            raise ValueError(f"{refusal}: {reason}") from None
    table, relations = found
    origin = (0,) * order.variables
    for axis, period in enumerate(periods or ()):
        if relations.basis.power(moved(origin, axis, period)) != relations.basis.power(origin):
            raise ValueError(f"{refusal}, or the function does not have the periods {periods}")
    return table, relations


def _walk_all_footprints(
    entries: _Entries, order: MonomialOrder, bound: int, sides: Index
) -> tuple[Table, RelationSet]:
    """Read the entries that suffice for every footprint [BS2024]_, and give them to the kernel."""
    try:
        indices = as_tuples(walk_indices(bound, sides, MAX_TABLE_ENTRIES))
    except TooLarge:
        raise ValueError(f"the bound {bound} needs more entries than the limit of 10^6") from None
    for index in in_progress(set(indices) - entries.keys(), "table"):
        entries.__missing__(index)
    relations = find_relations(table := entries.table(), order, bound)
    if not relations.is_determined:
        raise Stuck(_UNDETERMINED)
    return table, relations


def _walk_adaptively(
    entries: _Entries, order: MonomialOrder, bound: int, sides: Index
) -> tuple[Table, RelationSet]:
    engine = AdaptiveEngine(Basis.unit(entries.field, order), bound, sides)
    for _ in in_progress(engine.walk(entries), "BMS"):
        if order.variables <= 2 and len(engine.basis.footprint) > _MOST_POINTS_IN_PYTHON:
            return _walk_all_footprints(entries, order, bound, sides)
    basis = engine.basis
    if not basis.is_groebner():
        raise Stuck(_UNDETERMINED)
    # The table gets all entries that determine the relations, so that it can be saved in place of
    # the function. Those that the walk has passed over follow from the others.
    sums = {add(a, b) for a in [*basis.footprint, *basis.tails] for b in basis.footprint}
    entries.update(basis.entries_at(sums - entries.keys(), entries))
    table = entries.table()
    relations = EngineRelations(basis, table)
    relations.is_groebner = relations.is_determined = True
    return table, relations


def _value_at(function: Callable[..., Any], index: Index) -> Any:
    if (value := function(*index)) is None:
        raise ValueError(f"the function must return an element of the field, not None at {index}")
    return value


def tabulate_period(function: Callable[..., Any], periods: Index, field: Field | None) -> Table:
    indices = box_indices(periods)
    # The tuples are generated lazily, because in many variables their list would take a gigabyte.
    arguments = in_progress(product(*map(range, periods)), "table", len(indices))
    table = table_of(indices, [_value_at(function, index) for index in arguments], field)
    table.box = periods
    return table
