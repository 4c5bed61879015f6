"""
Reading the polynomials that define quasi-abelian and bicycle codes, and their circulant matrices.
"""

from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from sage.all import ZZ, diagonal_matrix, matrix, parent
from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field_element import FractionFieldElement
from sage.structure.element import Matrix, Vector

from ..._support.arguments import iterate, quote, read_finite_field, read_index, read_orders
from ..._support.galois_arrays import is_galois
from ..._support.limits import check_dense_length, check_label_matrix_size
from ..._support.polynomials import PolynomialReader, check_variable_names, is_polynomial
from ..._support.types import Array, ElementsLike, Field, Index, IndexLike, PolynomialLike, Terms
from ...labels._arithmetic import arithmetic_of
from ...labels._labels import labels_of
from ...labels._reader import WordReader, is_array
from ...zeros._setting import read_constants


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | set | frozenset | range | Vector) or is_array(value)


def _read_polynomial(f: PolynomialLike, reader: PolynomialReader, name: str) -> Terms:
    """
    Read a polynomial, its coefficients or its exponents.

    An array, a vector or a matrix gives coefficients, and a set gives exponents. A list gives
    coefficients if it contains elements of the field, and otherwise exponents.
    """
    if not (_is_list(f) or isinstance(f, Matrix)):
        return reader.read(f, name)
    field, orders = reader.field, reader.orders
    is_set = isinstance(f, set | frozenset)
    if not is_set and _has_coefficients(f, field):
        if reader.basis is not None:
            raise ValueError(
                f"{name} is a list of coefficients, which a twisted torus cannot place"
            )
        shape = (len(f.list() if isinstance(f, Matrix) else f),) if len(orders) == 1 else orders
        words = WordReader(field, prod(shape), shape)
        coefficients = words.labels.elements(words.read(f, name))
        return reader.read(dict(zip(np.ndindex(*shape), coefficients, strict=True)), name)
    exponents = [reader.read_exponent(e, name) for e in f]
    if not is_set and _could_be_coefficients(f, exponents, reader):
        raise ValueError(
            f"{name} is {quote(f)}, which could be coefficients or exponents; write "
            "np.array([...]) for coefficients, or the set {...} for exponents"
        )
    return reader.read(dict.fromkeys(exponents, field.one()), name)


def _has_coefficients(f: Any, field: Field) -> bool:
    """Return whether ``f`` is an array, vector or matrix, or contains elements of the field."""

    def contains_element(value: Any) -> bool:
        if is_galois(value):
            return True
        if _is_list(value):
            return any(map(contains_element, value))
        home = parent(value)
        return isinstance(home, FiniteField) and home.characteristic() == field.characteristic()

    return is_array(f) or isinstance(f, Vector | Matrix) or contains_element(f)


def _could_be_coefficients(f: Any, exponents: list[Index], reader: PolynomialReader) -> bool:
    """Return whether a list that was read as ``exponents`` also makes sense as coefficients."""
    if len(set(exponents)) < len(exponents):
        return True
    if len(exponents) < 2 or any(isinstance(entry, tuple) for entry in f):
        return False
    p, q, orders = int(reader.field.characteristic()), int(reader.field.order()), reader.orders
    has_shape = len(orders) == 1 or orders == (len(exponents), len(orders))
    return has_shape and all(-p < entry < q for exponent in exponents for entry in exponent)


def read_polynomials(given: dict[str, PolynomialLike], reader: PolynomialReader) -> list[Terms]:
    """
    Read a dict of polynomials, keyed by their names in error messages. A polynomial may be a list.
    """
    check_variable_names(given.values())
    return [_read_polynomial(f, reader, name) for name, f in given.items()]


def read_rows(rows: Any, reader: PolynomialReader, name: str) -> tuple[tuple[Terms, ...], ...]:
    """Read rows of polynomials, all of one length. A polynomial alone is a row of one."""
    field, orders = reader.field, reader.orders
    if isinstance(rows, Matrix):
        rows = rows.rows()
    is_single = is_polynomial(rows) or isinstance(rows, FractionFieldElement)
    listed = [rows] if is_single else list(iterate(rows, name, "rows of polynomials"))
    if len(listed) == 1 and not _is_list(listed[0]):
        listed = [listed]
    if not all(map(_is_list, listed)):
        raise ValueError(
            f"{name} must be a list of rows: write [[f, g]] for one row with two blocks, "
            "and [[f], [g]] for two rows with one"
        )
    lengths = sorted(set(map(len, listed)))
    if len(lengths) != 1 or not lengths[0]:
        raise ValueError(
            f"{name} must be rows of one positive length, not of the lengths {lengths}"
        )
    check_dense_length(lengths[0] * prod(orders), field)
    check_label_matrix_size(len(listed) * prod(orders), lengths[0] * prod(orders))
    named = {f"{name}[{i}][{j}]": f for i, row in enumerate(listed) for j, f in enumerate(row)}
    terms, blocks = read_polynomials(named, reader), lengths[0]
    return tuple(tuple(terms[start : start + blocks]) for start in range(0, len(terms), blocks))


def matrices_of_shifts(polynomials: Sequence[Terms], reader: PolynomialReader) -> Array:
    """
    Return for each polynomial the matrix whose row at the position of m is X^m times that
    polynomial, in an array of shape (polynomials, positions, positions).
    """
    labels, field, size = labels_of(reader.field), arithmetic_of(reader.field), prod(reader.orders)
    arrays = np.zeros((len(polynomials), *reader.orders), dtype=labels.dtype)
    if places := [(i, *index) for i, terms in enumerate(polynomials) for index in terms]:
        coefficients = [c for terms in polynomials for c in terms.values()]
        arrays[tuple(zip(*places, strict=True))] = labels.of(coefficients)
    axes = [(r, c) for r, c in zip(reader.orders, reader.constants, strict=True) if r > 1]
    shape = [order for order, _ in axes] or [1]
    arrays = arrays.reshape(-1, *shape)
    # Put the wrapped coefficients in front on each axis. Every shift is then a window of the array.
    for axis, (_, constant) in enumerate(axes, 1):
        wrapped = arrays if constant == 1 else field.multiply(arrays, labels.of([constant]))
        arrays = np.concatenate([wrapped, arrays], axis)
    windows = sliding_window_view(arrays, [1, *shape])[:, *(slice(r, 0, -1) for r, _ in axes)]
    return np.array(windows).reshape(-1, size, size)


def read_torus(field: Field, orders: IndexLike, constants: ElementsLike = None) -> PolynomialReader:
    """
    Return the reader of the polynomials on a torus, which may be twisted.

    A square matrix M says that X^m is a constant for each row m. With its Smith form D = U M V,
    the exponent e becomes e V, and the diagonal of D gives the orders of the new variables.
    """
    field = read_finite_field(field)
    is_matrix = isinstance(orders, Matrix) or (_is_list(orders) and any(map(_is_list, orders)))
    if not is_matrix:
        orders = read_orders(orders)
        return PolynomialReader(field, orders, read_constants(constants, field, len(orders)))
    given = list(orders)
    rows = matrix(ZZ, [read_index(row, "a row of orders", len(given)) for row in given])
    if not rows.det():
        raise ValueError(f"the rows of orders must be independent, not be {quote(given)}")
    diagonal, left, right = rows.smith_form()
    # Some versions of Sage leave signs on the diagonal.
    right *= diagonal_matrix([d.sign() for d in diagonal.diagonal()])
    old = read_constants(constants, field, len(given))
    new = tuple(prod(map(pow, old, row), start=field.one()) for row in left)
    basis = tuple(tuple(map(int, row)) for row in right)
    return PolynomialReader(field, tuple(abs(int(d)) for d in diagonal.diagonal()), new, basis)
