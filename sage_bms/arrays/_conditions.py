"""The l-condition and the g-condition, which [BS2024]_ imposes on a table."""

from collections.abc import Iterable

from .._support.arguments import is_integer, read_integer
from .._support.limits import check_table_size
from .._support.types import Index, TableLike
from ._reading import entries_in, field_of, read_entries


def _has_nonzero(table: TableLike, indices: Iterable[Index], condition: str) -> bool:
    entries = read_entries(table)
    if len(next(iter(entries))) != 2:
        raise ValueError(f"the {condition} is defined for a table in two variables")
    if not all(map(is_integer, entries.values())):
        entries = entries_in(field_of(entries.values(), None), entries)
    unknown = None
    for index in indices:
        if index not in entries:
            unknown = unknown or index
        elif entries[index]:
            return True
    if unknown is not None:
        raise ValueError(f"the {condition} depends on the entry at {unknown}, which is unknown")
    return False


def satisfies_l_condition(table: TableLike, t: int) -> bool:
    r"""
    Return whether `u_{(0, j)} \ne 0` for some `j < t`: the l-condition of [BS2024]_.

    That paper assumes the condition for the lexicographic order. This package does not need it.

    INPUT:

    - ``table`` -- a table in two variables, as for :func:`berlekamp_massey_sakata`

    - ``t`` -- the bound on the size of the footprint

    OUTPUT: ``True`` or ``False``; a :class:`ValueError` is raised if the answer depends on an
    unknown entry

    EXAMPLES::

        sage: from sage_bms import satisfies_l_condition
        sage: table = [[0, 0, 1, 0], [1, 1]]
        sage: satisfies_l_condition(table, 2), satisfies_l_condition(table, 3)
        (False, True)
    """
    t = read_integer(t, "t", minimum=0)
    check_table_size(t, "the row that t asks for")
    return _has_nonzero(table, ((0, j) for j in range(t)), "l-condition")


def satisfies_g_condition(table: TableLike) -> bool:
    r"""
    Return whether `u_{(1, 0)} \ne 0` or `u_{(0, 1)} \ne 0`: the g-condition of [BS2024]_.

    That paper assumes the condition for the graded order. This package does not need it.

    EXAMPLES::

        sage: from sage_bms import satisfies_g_condition
        sage: satisfies_g_condition([[1, 0], [1]]), satisfies_g_condition([[1, 0], [0]])
        (True, False)
    """
    return _has_nonzero(table, [(1, 0), (0, 1)], "g-condition")
