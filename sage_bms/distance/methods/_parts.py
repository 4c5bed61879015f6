"""
Splitting a binary problem into independent parts.

A problem is a list of *columns*, each with a set of checks and a logical syndrome. A word is a set
of columns whose checks cancel and whose logical syndromes do not. For a stabilizer code the columns
are the errors X, Y and Z on each qubit, and for a circuit they are its faults.

A column is *composite* if it is the sum of two columns with disjoint checks. The other columns join
their checks into *parts*. A column is *pure* if all its checks lie in one part. Suppose that every
column is a sum of pure columns, at most one from each part. Then a word splits into one word or
trivial sum for each part, none of them heavier, and not all trivial. So the distance is the least
among the distances of the parts. Where the assumption fails, the parts are merged.
"""

from collections import defaultdict

import numpy as np

from ..._support.progress import in_progress
from ..._support.types import Array


def _as_integers(rows: Array) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in np.packbits(rows, axis=1)]


def _merged(parts: list[int], checks: int) -> list[int]:
    """Merge all parts that meet a set of checks. Sets are the bits of integers."""
    union = checks | sum(part for part in parts if part & checks)
    return [*(part for part in parts if not part & checks), union]


def split(checks: Array, syndromes: Array) -> list[Array]:
    """
    Return the pure columns of each part, or an empty list if the problem does not split.

    ``checks`` and ``syndromes`` have a row of bits for each column.
    """
    columns = list(zip(_as_integers(checks), _as_integers(syndromes), strict=True))
    syndromes_of: dict[int, set[int]] = defaultdict(set)
    by_first_check: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for mask, syndrome in columns:
        syndromes_of[mask].add(syndrome)
        by_first_check[mask & -mask].append((mask, syndrome))
    if any(syndromes_of.get(0, ())):  # a single column is a word
        return []

    def is_composite(mask: int, syndrome: int) -> bool:
        return any(
            piece & mask == piece != mask and syndrome ^ other in syndromes_of.get(mask ^ piece, ())
            for piece, other in by_first_check[mask & -mask]
        )

    def is_sum_of_pure_columns(mask: int, syndrome: int) -> bool:
        sums = {0}
        for piece in filter(None, (mask & part for part in parts)):
            sums = {total ^ other for total in sums for other in syndromes_of.get(piece, ())}
        return syndrome in sums

    parts: list[int] = []
    for mask, syndrome in in_progress(columns, "splitting"):
        is_pure = any(mask & part == mask for part in parts)
        if mask and not is_pure and not is_composite(mask, syndrome):
            parts = _merged(parts, mask)
    # Merging two parts can invalidate a column that has passed, so repeat until nothing changes.
    count = 0
    while len(parts) not in (count, 1):
        count = len(parts)
        for mask, syndrome in columns:
            if not is_sum_of_pure_columns(mask, syndrome):
                parts = _merged(parts, mask)
    if len(parts) < 2:
        return []
    return [np.flatnonzero([0 < mask == mask & part for mask, _ in columns]) for part in parts]
