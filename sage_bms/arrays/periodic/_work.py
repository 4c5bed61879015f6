"""The estimated work of the two methods for a periodic array: elimination, and a run of BMS."""

from math import inf, prod

from ..._support import costs
from ..._support.limits import MAX_ANNIHILATOR_ENTRIES
from ..._support.types import Field, Index
from ...labels._arithmetic import arithmetic_of
from .._table import is_finite_field


def _per_product(field: Field) -> float:
    if not is_finite_field(field):
        return costs.PER_PRODUCT_BY_SAGE
    return arithmetic_of(field).work_per_product


def elimination_work(field: Field, rows: int, columns: int) -> float:
    """Return the work of an elimination, or infinity if the matrix is too large to store."""
    if not is_finite_field(field) or rows * columns > MAX_ANNIHILATOR_ENTRIES:
        return inf
    return rows * columns * (costs.PER_ELIMINATED_ENTRY + rows * _per_product(field))


def entries_of_a_run(periods: Index) -> int:
    """Return the number of entries that BMS reads: the sums of two points of one period."""
    return prod(2 * r - 1 for r in periods)


def run_work(field: Field, periods: Index, complexity: int, is_compiled: bool) -> float:
    """
    Return the work of BMS, which at each entry tests one polynomial for each corner of the
    footprint.
    """
    entries, corners = entries_of_a_run(periods), complexity ** (1 - 1 / len(periods))
    per_product = _per_product(field)
    if is_compiled:  # the kernel also multiplies modulo primes that have no tables
        per_product = min(per_product, costs.PER_PRODUCT_BY_TABLES)
    return float(entries * (costs.PER_ENTRY_OF_A_RUN + corners * complexity * per_product))
