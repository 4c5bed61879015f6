"""The work that BMS may need for one word."""

from ..._support import costs
from ..._support.limits import MAX_KERNEL_COEFFICIENTS, MAX_WALK, MAX_WORK_PER_WORD
from ..._support.types import Field
from ...codes._syndrome_array import SyndromeArray
from ...labels._arithmetic import arithmetic_of

#: Larger counts are capped, since they are far too costly anyway and would overflow a float.
_HUGE = 10**200


def run_cost(field: Field, may_compile: bool) -> costs.RunCost:
    if not may_compile or not arithmetic_of(field).has_tables:
        return costs.RUN_BY_SAGE
    if field.characteristic() == 2:
        return costs.RUN_ON_BYTES if field.order() <= 2**8 else costs.RUN_ON_BITS
    return costs.RUN_MODULO_P if field.degree() == 1 else costs.RUN_BY_ZECH_LOGARITHMS


def work_of_runs(
    array: SyndromeArray, runs: int, points: int, walk: int, may_compile: bool
) -> float:
    cost = run_cost(array.extension, may_compile and walk * points <= MAX_KERNEL_COEFFICIENTS)
    one_run = cost.start + points * (cost.per_entry * walk + cost.per_position * array.length)
    return min(runs, _HUGE) * one_run


def longest_walk(array: SyndromeArray, points: int, work: float = MAX_WORK_PER_WORD) -> int:
    """Return the largest number of entries that one run can process within ``work``."""
    points = max(points, 1)

    def affordable(cost: costs.RunCost) -> int:
        return int((work / points - cost.per_position * array.length) / cost.per_entry)

    in_kernel = min(affordable(run_cost(array.extension, True)), MAX_KERNEL_COEFFICIENTS // points)
    return min(max(in_kernel, affordable(run_cost(array.extension, False)), 0), MAX_WALK)
