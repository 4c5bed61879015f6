"""
Monomial orders.

An order is given by a matrix of weights. Monomials are compared by their weights under the first
row, then under the second row, and so on. Sorting, comparison and Sage's polynomial rings all use
this same matrix.
"""

from functools import cached_property, lru_cache
from operator import mul
from typing import Any

import numpy as np
from sage.all import ZZ, TermOrder, block_diagonal_matrix, matrix

from .._support.arguments import quote, read_index
from .._support.limits import MAX_WEIGHT
from .._support.polynomials import polynomial_ring
from .._support.types import Array, Field, Index, Ring

_REMEMBERED_KEYS = 2**16

#: The rows of a matrix of weights.
_Rows = tuple[Index, ...]


class MonomialOrder:
    """A monomial order. ``given`` is the user's form of it: a name, weights, or a ``TermOrder``."""

    def __init__(self, given: Any, rows: _Rows) -> None:
        self.given = given
        self.rows = rows
        self.variables = len(rows[0])
        self.key = lru_cache(_REMEMBERED_KEYS)(self._key)

    def _key(self, index: Index) -> Index:
        return tuple(sum(map(mul, row, index)) for row in self.rows)

    def argsort(self, indices: Array) -> Array:
        """Return the permutation that sorts the rows of ``indices`` into increasing order."""
        largest_weight = max(abs(weight) for row in self.rows for weight in row)
        if largest_weight * self.variables * int(indices.max(initial=1)) >= 2**63:
            keys = list(map(self._key, indices.tolist()))
            return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)
        weights = np.array(self.rows) @ indices.astype(np.int64, copy=False).T
        return np.lexsort(weights[::-1])

    def sorted(self, indices: Array) -> Array:
        return indices[self.argsort(indices)]

    def permuted(self, variables: Index) -> "MonomialOrder":
        """Return the order that treats variable j as this one treats ``variables[j]``."""
        rows = tuple(tuple(row[j] for j in variables) for row in self.rows)
        return self if rows == self.rows else MonomialOrder(TermOrder(matrix(ZZ, rows)), rows)

    @cached_property
    def term_order(self) -> TermOrder:
        if isinstance(self.given, TermOrder):
            return self.given
        if self.given == "lex" or self.variables == 1:
            return TermOrder("lex")
        if (weight := max(map(max, self.rows))) > MAX_WEIGHT:
            raise ValueError(
                f"the weight {weight} is past the limit of 2^31 - 1 for Sage's polynomial rings; "
                "smaller weights can give the same order"
            )
        return TermOrder(matrix(ZZ, self.rows))

    def ring(self, field: Field) -> Ring:
        return polynomial_ring(field, self.variables, self.term_order)


def _unit_rows(variables: int, sign: int = 1) -> _Rows:
    return tuple(tuple(sign * (i == j) for j in range(variables)) for i in range(variables))


def _weighted_rows(weights: Index) -> _Rows:
    """Return a weighted order, in which ties go to the monomial with more of the last variable."""
    return weights, *_unit_rows(len(weights))[:0:-1]


@lru_cache(maxsize=64)
def named_order(name: str, variables: int) -> MonomialOrder:
    """Return ``'lex'``, or ``'graded'``, in which every variable has weight 1."""
    rows = _unit_rows(variables) if name == "lex" else _weighted_rows((1,) * variables)
    return MonomialOrder(name, rows)


def weighted_order(weights: Index) -> MonomialOrder:
    return MonomialOrder(weights, _weighted_rows(weights))


def read_order_name(order: Any) -> str:
    if not isinstance(order, str) or order not in ("graded", "lex"):
        raise ValueError(f"order must be 'graded' or 'lex', not {quote(order)}")
    return order


def read_order(order: Any, variables: int) -> MonomialOrder:
    """Read a name, a tuple of weights or one of Sage's term orders."""
    if isinstance(order, TermOrder):
        return _read_term_order(order, variables)
    if isinstance(order, str) and order in ("graded", "lex"):
        return named_order(order, variables)
    if isinstance(order, str) or order is None:
        raise ValueError(
            f"order must be 'graded' or 'lex', a tuple of weights or a TermOrder, not {order!r}"
        )
    return weighted_order(read_index(order, "the weights in order", variables, minimum=1))


def _read_term_order(order: TermOrder, variables: int) -> MonomialOrder:
    if len(order) not in (0, variables):
        raise ValueError(f"order is for {len(order)} variable(s), but the table has {variables}")
    rows = _rows_of(order, variables)
    if any(column <= (0,) * len(rows) for column in zip(*rows, strict=True)):
        raise ValueError(f"order must rank every variable above 1, which {order} does not")
    return MonomialOrder(order, rows)


def _rows_of(order: TermOrder, variables: int) -> _Rows:
    name = order.name()
    if name in ("block", "matrix"):
        blocks = [matrix(ZZ, _rows_of(b, len(b))) for b in order.blocks() if name == "block"]
        weights = block_diagonal_matrix(blocks) if blocks else order.matrix()
        return tuple(tuple(map(int, row)) for row in weights)
    degree = tuple(map(int, order.weights() or (1,) * variables))
    more, less = _unit_rows(variables), _unit_rows(variables, -1)
    known = {
        "lex": more,
        "invlex": more[::-1],
        "deglex": (degree, *more[:-1]),
        "degneglex": (degree, *less[:-1]),
        "degrevlex": (degree, *less[:0:-1]),
    }
    if name.removeprefix("w") not in known:
        raise ValueError(f"order must rank every variable above 1, which {order} does not")
    return known[name.removeprefix("w")]
