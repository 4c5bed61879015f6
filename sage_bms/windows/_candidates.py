"""The candidate windows, in the order in which the two window searches try them."""

from collections.abc import Iterator
from math import ceil

import numpy as np
from sage.all import ZZ

from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ..zeros._group import IndexGroup

#: Up to this length, every element of the group is tried as a step.
EXHAUSTIVE_LENGTH = 64
#: A step is ranked by how many of its multiples stay among the zeros, counted up to this number.
_LONGEST_RUN = 32


def step_bases(group: IndexGroup) -> list[tuple[Index, ...]]:
    """
    Return the steps that are tried with every offset and root: the axes, and if the group is cyclic
    also a single generator.
    """
    axes = group.proper_axes()
    is_cyclic = len(axes) > 1 and group.exponent == group.size
    return [axes, ((1,) * group.variables,)] if is_cyclic else [axes]


def other_windows(zeros: DefiningSet, most: int) -> Iterator[tuple[Array, Array]]:
    """
    Iterate over batches of windows with other steps: ``most`` windows with two steps, half as many
    with three steps, and so on.
    """
    group = zeros.setting.group
    for count in range(max(2, _least_steps(group)), max(2, len(group.proper_axes())) + 1):
        yield _windows_with(zeros, count, most // 2 ** (count - 2))


def _windows_with(zeros: DefiningSet, count: int, limit: int) -> tuple[Array, Array]:
    """
    Return at most ``limit`` windows with ``count`` steps that generate the group.

    The offsets have the shape (windows, variables), and the steps (windows, count, variables).
    Those whose steps rank best come first.
    """
    group = zeros.setting.group
    # Multiplying a window by q changes nothing, so one offset for each orbit is enough.
    offsets = group.coordinates(zeros.leaders)
    # Ranking examines every pair of an offset and a zero, so thin out the offsets to bound its
    # cost.
    offsets = offsets[:: ceil(len(offsets) * zeros.size / limit)]
    ranked = _ranked_steps(zeros, offsets)  # shape (offsets, ranks, variables)
    ranks_in_limit = int(ZZ(limit // len(offsets)).nth_root(count, truncate_mode=True)[0])
    ranks = np.indices((min(ranked.shape[1], ranks_in_limit),) * count).reshape(count, -1).T
    ranks = ranks[np.argsort(ranks.sum(axis=1), kind="stable")]  # shape (choices, count)
    steps = ranked[:, ranks].swapaxes(0, 1).reshape(-1, count, group.variables)
    generating = _generate(steps, group)
    return np.tile(offsets, (len(ranks), 1))[generating], steps[generating]


def _ranked_steps(zeros: DefiningSet, offsets: Array) -> Array:
    """Return for each offset the steps worth trying, those with the longest runs of zeros first."""
    group = zeros.setting.group
    is_short = group.size <= EXHAUSTIVE_LENGTH
    targets = group.coordinates(np.arange(group.size) if is_short else np.flatnonzero(zeros.mask))
    steps = (targets - offsets[:, None]) % group.orders  # shape (offsets, targets, variables)
    # The step 0 gets the run -1, so that it ranks last and is cut off below.
    runs = np.where(steps.any(axis=2), 0, -1)
    pairs = np.flatnonzero(runs == 0)
    # Both have the shape (variables, pairs), and narrow integers halve the time.
    moves = steps.reshape(-1, group.variables)[pairs].T.astype(np.int32, order="C")
    reached = offsets[pairs // len(targets)].T.astype(np.int32, order="C")
    orders, strides = (np.array(x, dtype=np.int32)[:, None] for x in (group.orders, group.strides))
    lengths, alive = np.zeros(len(pairs), dtype=np.int8), np.ones(len(pairs), dtype=bool)
    for _ in range(_LONGEST_RUN):
        reached += moves
        reached -= orders * (reached >= orders)
        alive &= zeros.mask.take((reached * strides).sum(axis=0, dtype=np.int32))
        lengths += alive
        if not alive.any():
            break
    runs.flat[pairs] = lengths
    ranking = np.argsort(-runs, axis=1, kind="stable")[:, :-1]
    return np.take_along_axis(steps, ranking[:, :, None], axis=1)


def _axes_by_prime(group: IndexGroup) -> dict[int, list[int]]:
    primes = map(int, ZZ(group.size).prime_divisors())
    return {p: [axis for axis, r in enumerate(group.orders) if r % p == 0] for p in primes}


def _least_steps(group: IndexGroup) -> int:
    """Return the least number of steps that generate the group."""
    return max(map(len, _axes_by_prime(group).values()), default=1)


def _generate(steps: Array, group: IndexGroup) -> Array:
    """
    Return for each tuple of steps whether it generates the group, by its rank modulo each prime.
    """
    generating = np.ones(len(steps), dtype=bool)
    for p, axes in _axes_by_prime(group).items():
        rows = steps[:, :, axes] % p
        # Gaussian elimination on all tuples at once; each round removes the first column.
        while rows.shape[2]:
            pivot = rows[np.arange(len(rows)), rows[:, :, 0].argmax(axis=1)][:, None]
            generating &= pivot[:, 0, 0] != 0
            rows = (rows[:, :, 1:] * pivot[:, :, :1] - rows[:, :, :1] * pivot[:, :, 1:]) % p
    return generating
