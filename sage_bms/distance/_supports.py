"""
Finding light words over a large field, where a message has too many possible values to list.

A word of minimum weight has a minimal support. So if its message has v nonzero symbols, then the
word is determined up to a scalar by some v - 1 of its zero positions. This module tries all such
sets of zero positions.
"""

from collections.abc import Iterator
from math import comb

import numpy as np

from .._support import costs
from .._support.types import Array
from ..labels._arithmetic import Arithmetic
from ..labels._systematic import SystematicForm


def work_per_symbol(field: Arithmetic) -> int:
    return costs.PER_SYMBOL_BY_TABLES if field.has_tables else costs.PER_SYMBOL_BY_SAGE


def work_by_zeros(code: SystematicForm, weight: int) -> int:
    checks, per_symbol = len(code.checks), work_per_symbol(code.arithmetic)
    batches, words = comb(checks, max(weight - 2, 0)), comb(checks, weight - 1)
    per_support = batches * costs.PER_BATCH_OF_ZEROS + words * code.length * per_symbol
    return comb(code.dimension, weight) * max(per_support, 1)


def words_by_zeros(code: SystematicForm, support: list[int]) -> Iterator[Array]:
    """Iterate over batches of the words that zeros determine, with messages on this support."""
    return _with_zeros(code.arithmetic, code.generator(np.array(support)), code.checks)


def _with_zeros(field: Arithmetic, rows: Array, columns: Array) -> Iterator[Array]:
    """Iterate over batches of words spanned by ``rows`` that zeros among ``columns`` determine."""
    columns = columns[(rows[:, columns] != 0).any(axis=0)]
    if len(rows) == 1:
        yield rows
    elif len(rows) == 2 and len(columns):
        first, second = rows
        products = field.multiply(first[columns, None], second)
        yield field.subtract(products, field.multiply(second[columns, None], first))
    else:
        for place, column in enumerate(columns):
            pivot = np.flatnonzero(rows[:, column])[0]
            others = np.delete(rows, pivot, axis=0)
            scaled = field.multiply(others, rows[pivot, column : column + 1])
            vanishing = field.subtract(scaled, field.multiply(others[:, [column]], rows[pivot]))
            yield from _with_zeros(field, vanishing, columns[place + 1 :])
