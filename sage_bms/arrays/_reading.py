"""Reading tables from all the forms in which users give them."""

from collections.abc import Iterable, Mapping, Sequence, Sized
from itertools import chain
from math import prod
from typing import Any

import numpy as np
from sage.all import Fields, get_coercion_model, parent
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing_generic
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Matrix, Vector

from .._support.arguments import is_integer, is_prime_field, quote, read_element, read_index
from .._support.galois_arrays import check_galois_field, field_of_galois, is_galois
from .._support.lazy_scipy import is_sparse
from .._support.limits import MAX_TABLE_ENTRIES, check_table_size
from .._support.types import Array, Element, Field, Index, TableLike, Terms
from ..labels._labels import labels_of
from ..labels._reader import check_sign, labels_of_integers
from ._table import Table, has_labels

#: The deepest nesting of lists. Without a limit, a list that contains itself would never end.
_MAX_DEPTH = 1000


def read_table(table: TableLike, field: Field | None, limit: int = MAX_TABLE_ENTRIES) -> Table:
    """Read a table into ``field``, or else into the one that its entries give."""
    table = _dense(table, limit)
    if (labels := _as_labels(table, field, limit)) is not None:
        return Table.of_box(*labels)
    entries = read_entries(table, field, limit=limit)
    coordinates = list(chain.from_iterable(entries))
    indices = np.array(coordinates, dtype=np.int64 if max(coordinates) < 2**62 else object)
    known = table_of(indices.reshape(len(entries), -1), list(entries.values()), field)
    if not has_labels(known.field):  # the Python engine needs a dict, so reuse these keys
        entries.update(zip(list(entries), known.values.tolist(), strict=True))
        known.entries = entries
    return known


def _dense(table: TableLike, limit: int) -> TableLike:
    """
    Convert a sparse matrix into an array. The entries that it omits are zero, and not unknown.
    """
    if not is_sparse(table):
        return table
    check_table_size(prod(table.shape), "the table", limit)
    return table.toarray()


def table_of(indices: Array, values: list[Any], named_field: Field | None) -> Table:
    """Read the ``values`` that a user gave, one for each row of ``indices``."""
    field = field_of(values, named_field)
    elements = elements_in(field, indices, values, as_residues=named_field is not None)
    if has_labels(field):
        return Table(field, indices, labels_of(field).of(elements))
    return Table(field, indices, np.fromiter(elements, object, len(elements)))


def _galois_field(array: Any, field: Field | None) -> Field:
    """Return the field of a galois ``array``, after checking it against a given ``field``."""
    field = field_of_galois(array) if field is None else field
    check_galois_field(array, field, "the table")
    return field


def _as_labels(table: TableLike, field: Field | None, limit: int) -> tuple[Field, Array] | None:
    """Return the field and the labels of a full integer array, without creating field elements."""
    is_whole = isinstance(table, np.ndarray) and not np.ma.is_masked(table)
    if not is_whole or table.dtype.kind not in "biu" or not table.ndim or not table.size:
        return None
    check_table_size(table.size, "the table", limit)
    field = _galois_field(table, field) if is_galois(table) else field
    if field is None or not has_labels(field):
        return None
    return field, labels_of_integers(np.asarray(table), field, "the table")


def read_entries(
    table: TableLike,
    field: Field | None = None,
    minimum: int | None = 0,
    limit: int = MAX_TABLE_ENTRIES,
) -> Terms:
    """
    Return the known entries of a dict, nested lists, an array or a matrix, as they are given.

    Only arrays of labels are converted into ``field`` here. No coordinate of an index may be less
    than ``minimum``.
    """
    table = _dense(table, limit)
    if isinstance(table, Mapping):
        check_table_size(len(table), "the table", limit)
        entries = _from_mapping(table, minimum)
    elif is_row(table):
        entries = _from_rows(table, field, limit)
    else:
        raise ValueError(f"table must be a dict, nested lists or a matrix, not {quote(table)}")
    if not entries:
        raise ValueError("table has no known entry; give at least one")
    return entries


def _is_row_type(kind: type) -> bool:
    if issubclass(kind, str | bytes | np.generic):
        return False
    return issubclass(kind, Sequence | Vector | Matrix) or hasattr(kind, "__array__")


def is_row(value: Any) -> bool:
    return _is_row_type(type(value)) and getattr(value, "ndim", 1) > 0


def _items(row: Any, field: Field | None, limit: int) -> Any:
    """Return the items of a row, which are entries or further rows."""
    if isinstance(row, Matrix):
        check_table_size(row.nrows() * row.ncols(), "the table", limit)
        return row.rows()
    if isinstance(row, Sequence | Vector):
        return row
    array = np.asanyarray(row)
    check_table_size(array.size, "the table", limit)
    if is_galois(array):
        element = labels_of(_galois_field(array, field)).element
        array = np.frompyfunc(element, 1, 1)(np.asarray(array))
    elif array.dtype.kind in "biu" and isinstance(field, FiniteField) and field.degree() > 1:
        labels = labels_of_integers(np.ma.filled(array, 0), field, "the table")
        elements = np.frompyfunc(labels_of(field).element, 1, 1)(labels.astype(object))
        array = np.ma.masked_array(elements, np.ma.getmask(array))
    return array.tolist()


def _from_mapping(table: Mapping[Any, Any], minimum: int | None) -> Terms:
    if _has_clean_indices(table):
        return {index: value for index, value in table.items() if value is not None}
    entries: Terms = {}
    variables = None
    for key, value in table.items():
        index = read_index(key, "an index of the table", variables, minimum)
        variables = len(index)
        if value is None:
            continue
        if index in entries:
            raise ValueError(f"table gives the index {index} twice")
        entries[index] = value
    return entries


def _has_clean_indices(table: Mapping[Any, Any]) -> bool:
    """
    Return whether all keys are already valid index tuples, which saves seconds on a large table.
    """
    if set(map(type, table)) != {tuple} or len(set(map(len, table))) != 1:
        return False
    coordinates = list(chain.from_iterable(table))
    return set(map(type, coordinates)) == {int} and min(coordinates) >= 0


def _from_rows(table: TableLike, field: Field | None, limit: int) -> Terms:
    level: Terms = {(): table}
    while any(map(_is_row_type, set(map(type, level.values())))):
        are_rows = set(map(is_row, level.values()))
        if are_rows == {False}:
            break
        if are_rows != {True}:
            raise ValueError("table mixes entries and lists at one depth; nest all entries alike")
        entries = sum(len(row) for row in level.values() if isinstance(row, Sized))
        check_table_size(entries, "table", limit)
        if len(next(iter(level))) >= _MAX_DEPTH:
            raise ValueError(f"table is nested more than {_MAX_DEPTH} lists deep")
        level = {
            (*index, position): item
            for index, row in level.items()
            for position, item in enumerate(_items(row, field, limit))
            if item is not None
        }
    return level


def field_of(values: Iterable[Any], field: Field | None) -> Field:
    """
    Return ``field`` if it is given, and otherwise the common field of the values. It must be exact.
    """
    if field is None:
        samples = {parent(value): value for value in values}.values()
        parents = [_home(value) for value in samples if not is_integer(value)]
        if not parents:
            raise ValueError(
                "the table holds only plain integers; name their field, as in field=QQ"
            )
        try:
            field = get_coercion_model().common_parent(*parents)
        except TypeError:
            raise ValueError(
                f"the entries of the table lie in no common field: {parents}"
            ) from None
    if isinstance(field, IntegerModRing_generic) and not is_prime_field(field):
        raise ValueError(f"the table must lie in a field, and {field} is no field")
    if field not in Fields() or not field.is_exact():
        raise ValueError(f"the table must lie in an exact field, not in {field}; pass field=...")
    return field


def _home(value: Any) -> Any:
    return field_of_galois(value) if is_galois(value) else parent(py_scalar_to_element(value))


def entries_in(field: Field, entries: Terms) -> Terms:
    elements = elements_in(field, list(entries), list(entries.values()))
    return dict(zip(entries, elements, strict=True))


def elements_in(
    field: Field, indices: Array | list[Index], values: list[Any], as_residues: bool = False
) -> list[Element]:
    """
    Convert the values into ``field``. With ``as_residues``, integers are reduced in a prime field.
    """
    prime = int(field.order()) if as_residues and is_prime_field(field) else 0

    def read(value: Any, number: int) -> Element:
        return read_element(value, field, f"the entry at {tuple(map(int, indices[number]))}")

    elements, of_integers = list(values), dict[int, Element]()
    for number, value in enumerate(values):
        if parent(value) is field:
            continue
        if not is_integer(value):
            elements[number] = read(value, number)
            continue
        check_sign(value, field, "the table")
        integer = int(value) % prime if prime else int(value)
        if integer not in of_integers:
            of_integers[integer] = read(integer, number)
        elements[number] = of_integers[integer]
    return elements
