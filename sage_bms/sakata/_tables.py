"""Tables as users give them, and the paper's two conditions on a table."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from sage.all import Fields, get_coercion_model, parent
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Matrix, Vector

from .._support.arguments import is_integer, quote, read_element, read_index, read_integer
from .._support.limits import check_table_size
from .._support.types import Field, Index, Terms


def read_entries(table: Any) -> Terms:
    """Return the known entries of a dict, nested lists or a matrix, not yet in any field."""
    if isinstance(table, Matrix):
        check_table_size(table.nrows() * table.ncols(), "the table")
        table = table.rows()
    if isinstance(table, Mapping):
        entries = _from_mapping(table)
    elif _is_row(table):
        entries = _from_rows(table)
    else:
        raise ValueError(f"table must be a dict, nested lists or a matrix, not {quote(table)}")
    if not entries:
        raise ValueError("table has no known entry; give at least one")
    return entries


def _is_row(value: Any) -> bool:
    return isinstance(value, Sequence | Vector | np.ndarray) and not isinstance(value, str | bytes)


def _from_mapping(table: Mapping[Any, Any]) -> Terms:
    check_table_size(len(table), "the table")
    entries: Terms = {}
    variables = None
    for key, value in table.items():
        index = read_index(key, "an index of the table", variables, minimum=0)
        variables = len(index)
        if value is None:
            continue
        if index in entries:
            raise ValueError(f"table gives the index {index} twice")
        entries[index] = value
    return entries


def _from_rows(table: Any) -> Terms:
    level: Terms = {(): table}
    while rows := [row for row in level.values() if _is_row(row)]:
        if len(rows) < len(level):
            raise ValueError("table mixes entries and lists at one depth; nest all entries alike")
        check_table_size(sum(map(len, rows)), "the table")
        level = {
            (*index, position): item
            for index, row in level.items()
            for position, item in enumerate(row)
            if item is not None
        }
    return level


def field_of(entries: Terms, field: Field | None) -> Field:
    """Return ``field``, or else the one that the entries give; it must be exact."""
    if field is None:
        values = (value for value in entries.values() if not is_integer(value))
        parents = list(dict.fromkeys(parent(py_scalar_to_element(value)) for value in values))
        if not parents:
            raise ValueError(
                "the table holds only plain integers; name their field, as in field=QQ"
            )
        try:
            field = get_coercion_model().common_parent(*parents)
        except TypeError:
            raise ValueError(f"the entries of the table lie in no one field: {parents}") from None
    if field not in Fields() or not field.is_exact():
        raise ValueError(f"the table must lie in an exact field, not in {field}; pass field=...")
    return field


def entries_in(field: Field, entries: Terms) -> Terms:
    return {
        index: read_element(value, field, f"the entry at {index}")
        for index, value in entries.items()
    }


def _has_nonzero(table: Any, indices: Iterable[Index], condition: str) -> bool:
    entries = read_entries(table)
    if len(next(iter(entries))) != 2:
        raise ValueError(f"the {condition} is defined for a table in two variables")
    if not all(map(is_integer, entries.values())):
        entries = entries_in(field_of(entries, None), entries)
    unknown = None
    for index in indices:
        if index not in entries:
            unknown = unknown or index
        elif entries[index]:
            return True
    if unknown is not None:
        raise ValueError(f"the {condition} depends on the entry at {unknown}, which is unknown")
    return False


def satisfies_l_condition(table: Any, t: int) -> bool:
    r"""
    Tell whether `u_{(0, j)} \ne 0` for some `j < t`: the paper's l-condition.

    The paper assumes it in the lexicographic order. Nothing in this package needs it.

    EXAMPLES::

        sage: from sage_bms import satisfies_l_condition
        sage: table = [[0, 0, 1, 0], [1, 1]]
        sage: satisfies_l_condition(table, 2), satisfies_l_condition(table, 3)
        (False, True)
    """
    t = read_integer(t, "t", minimum=0)
    check_table_size(t, "the row that t asks for")
    return _has_nonzero(table, ((0, j) for j in range(t)), "l-condition")


def satisfies_g_condition(table: Any) -> bool:
    r"""
    Tell whether `u_{(1, 0)} \ne 0` or `u_{(0, 1)} \ne 0`: the paper's g-condition.

    The paper assumes it in the graded order. Nothing in this package needs it.

    EXAMPLES::

        sage: from sage_bms import satisfies_g_condition
        sage: satisfies_g_condition([[1, 0], [1]]), satisfies_g_condition([[1, 0], [0]])
        (True, False)
    """
    return _has_nonzero(table, [(1, 0), (0, 1)], "g-condition")
