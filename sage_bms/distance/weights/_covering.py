"""The covering radius, from the least weight of a word with each syndrome."""

import numpy as np

from ..._support.limits import MAX_SYNDROMES
from ..._support.progress import in_progress
from ..._support.types import Array
from ...labels._systematic import SystematicForm


def covering_radius(code: SystematicForm) -> int:
    field, checks = code.arithmetic, len(code.checks)
    if not code.dimension or not checks:
        return checks
    if checks > 64 or field.size**checks > MAX_SYNDROMES:
        raise ValueError(
            f"the covering radius needs {field.size}^{checks} syndromes, past the limit of 2^24"
        )
    # For each syndrome, the least weight of a word that uses the check positions and the columns so
    # far.
    weights: Array = np.zeros((), dtype=np.uint8)
    for _ in range(checks):
        weights = np.add.outer(weights, np.arange(field.size) != 0)
    weights, p = weights.ravel(), field.characteristic
    # Every field element is a sum of a subset of these factors, so one pass for each is enough.
    units = [p**digit for digit in range(field.size.bit_length()) if p**digit < field.size]
    doublings = [2**bit % p for bit in range((p - 1).bit_length())]
    factors = [
        field.multiply(np.array([unit]), doubling) for unit in units for doubling in doublings
    ]
    for column in in_progress(np.unique(code.redundancy, axis=0), "covering radius"):
        on_line = weights
        for factor in factors:
            moved = _translation(code, field.multiply(column, factor))
            on_line = np.minimum(on_line, on_line[moved])
        weights = np.minimum(weights, on_line + 1)
    return int(weights.max())


def _translation(code: SystematicForm, syndrome: Array) -> Array:
    """
    Return the permutation of all syndromes, by number, that adds ``syndrome`` to each of them.
    """
    field, numbers = code.arithmetic, np.zeros(1, dtype=np.int32)
    elements = np.arange(field.size, dtype=field.dtype)
    for symbol in syndrome[::-1]:
        sums = field.add(elements, symbol).astype(np.int32)
        numbers = np.add.outer(sums * len(numbers), numbers).ravel()
    return numbers
