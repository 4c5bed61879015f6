"""Choosing the method that finds the relations of a table, which may be large and have holes."""

from contextlib import suppress
from itertools import islice, permutations

from .._support.collector import in_main_thread
from .._support.types import Field
from ..kernel import NoKernel
from ..sakata._engine import Stuck
from ..sakata._orders import MonomialOrder, named_order
from ._euclid import shortest_recurrence
from ._kernel_run import run_in_kernel
from ._python_run import run_in_python
from ._relation_set import RelationSet
from ._sequence_relation import SequenceRelation
from ._table import Table, is_finite_field

#: The most permutations of the variables that are tried. With four variables, these are all.
_MAX_PERMUTATIONS = 24
#: The cost of BMS for each term grows with the linear complexity, unlike that of a half-gcd. From
#: about these complexities on, the half-gcd is faster than the kernel over each kind of field, and
#: than the Python engine.
_HALF_GCD_FROM = {
    "GF(2)": 2**19,
    "GF(2^m)": 2**16,
    "GF(p)": 2**14,
    "GF(p^m)": 2**12,
    "Python": 2**4,
}


def find_relations(table: Table, order: MonomialOrder, capacity: int) -> RelationSet:
    """
    Return relations that explain every entry, with a footprint of at most ``capacity`` points.
    """
    capacity = min(capacity, len(table))
    if not (_is_sequence_over_finite_field(table) and in_main_thread()):
        return _run(table, order, capacity, capacity)
    thresholds = _HALF_GCD_FROM[_kind_of(table.field)], _HALF_GCD_FROM["Python"]
    # BMS reaches the complexity t after 2t terms. If those are half of the sequence, it is cheaper
    # to let BMS finish than to switch.
    limits = (capacity if len(table) <= 4 * t else min(capacity, t) for t in thresholds)
    with suppress(Stuck):
        return _run(table, order, *limits)
    sequence = table.coefficients[order.argsort(table.indices)]
    found = SequenceRelation(shortest_recurrence(table.field, sequence), table, order)
    if found.size > capacity:
        raise Stuck(f"the shortest relation has the degree {found.size}")
    return found


def _run(
    table: Table, order: MonomialOrder, kernel_capacity: int, python_capacity: int
) -> RelationSet:
    with suppress(NoKernel):
        return run_in_kernel(table, order, kernel_capacity)
    return run_in_python(table, order, python_capacity)


def _kind_of(field: Field) -> str:
    prime, power = "2" if field.characteristic() == 2 else "p", "^m" if field.degree() > 1 else ""
    return f"GF({prime}{power})"


def _is_sequence_over_finite_field(table: Table) -> bool:
    has_no_holes = table.variables == 1 and table.indices.max() == len(table) - 1
    return bool(has_no_holes and is_finite_field(table.field))


def relations_in_some_order(table: Table, order: MonomialOrder) -> RelationSet:
    """Return the relations for ``order``, or else for another in which they are determined."""
    try:
        return find_relations(table, order, len(table))
    except Stuck as stuck:
        reason = str(stuck)
    tried = {order.rows}
    for variables in islice(permutations(range(order.variables)), _MAX_PERMUTATIONS):
        for name in ("lex", "graded"):
            other = named_order(name, order.variables).permuted(variables)
            with suppress(Stuck):
                found = None if other.rows in tried else find_relations(table, other, len(table))
                if found is not None and found.is_determined:
                    return found
            tried.add(other.rows)
    name = f"the {order.given} order" if isinstance(order.given, str) else "this order"
    raise ValueError(
        f"the table is too small for {name}: {reason}; give more entries, or fill its holes"
    )
