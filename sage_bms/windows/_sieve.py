"""
Fast tests that rule out most offsets, for steps that reach each syndrome exactly once.

Scoring a window follows its indices until they meet nonzeros of the code. If the code has few
nonzeros, that takes long, and it is cheaper to work backwards from the nonzeros.

Here ``steps`` has the shape (choices, steps, variables). A result is a pair of arrays with a
row for each window that is left: the number of its choice of steps, and its offset.
"""

from functools import cache, lru_cache, reduce
from math import lcm
from operator import and_

import numpy as np
from numpy.fft import irfftn, rfftn

from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ._prefixes import IndexRange, Prefix

#: If a smaller share of the indices are zeros, scoring ends so early that a sieve does not pay.
_MIN_SHARE_OF_ZEROS = 1 / 8
#: The most table lookups that the sieve spends on one step. The offsets that the sieve has not
#: ruled out by then remain candidates, and are checked by the later tests.
_MAX_LOOKUPS_PER_STEP = 2**19


def has_few_zeros(zeros: DefiningSet) -> bool:
    return zeros.size < _MIN_SHARE_OF_ZEROS * zeros.setting.group.size


def _has_conjugates(zeros: DefiningSet) -> bool:
    return (zeros.setting.q - 1) % lcm(*zeros.setting.moduli) != 0


def must_be_zeros(zeros: DefiningSet, whole: Prefix, distance: int) -> Array:
    """Return the indices at which a window must meet zeros in order to beat ``distance``."""
    # A window may meet a nonzero at a small N(l) if it has met a conjugate at a large one before.
    sizes = np.maximum.accumulate(whole.sizes) if _has_conjugates(zeros) else whole.sizes
    return whole.indices[sizes <= distance]


def sieve(
    zeros: DefiningSet, steps: Array, indices: IndexRange, distance: int, sample: int
) -> tuple[Array, Array]:
    """
    Return the windows that may beat ``distance``, keeping one in ``sample`` after the first test.
    """
    group = zeros.setting.group
    if has_few_zeros(zeros):
        choices = np.repeat(np.arange(len(steps)), zeros.size)
        positions = np.tile(np.flatnonzero(zeros.mask), len(steps))
        return choices[::sample], group.coordinates(positions[::sample])
    whole = indices.prefix(group.size)
    shapes = must_be_zeros(zeros, whole, distance) @ steps  # (choices, indices, variables)
    choices, positions = _among_zeros(zeros, shapes)
    choices, offsets = choices[::sample], group.coordinates(positions[::sample])
    # Scoring costs about ``distance`` lookups for each window, and this test one for each nonzero.
    if _has_conjugates(zeros) and zeros.dimension <= 2 * distance and len(choices):
        return _past_first_indices(zeros, steps, whole, distance, choices, offsets)
    return choices, offsets


def _among_zeros(zeros: DefiningSet, shapes: Array) -> tuple[Array, ...]:
    """
    Return the pairs of a shape's number and an offset that translates the shape into the zeros.
    """
    group = zeros.setting.group
    masks = np.zeros((len(shapes), group.size))
    np.put_along_axis(masks, group.positions(shapes), 1, axis=1)
    # The number of nonzeros that a shape meets at each offset is a cross-correlation.
    axes = range(1, len(group.shape) + 1)
    spectra = rfftn(masks.reshape(-1, *group.shape), axes=axes).conj()
    nonzeros_met = irfftn(spectra * rfftn(~zeros.mask.reshape(group.shape)), group.shape, axes)
    # These are counts, so rounding errors cannot change the outcome.
    return np.nonzero(nonzeros_met.reshape(masks.shape) < 0.5)


def _past_first_indices(
    zeros: DefiningSet, steps: Array, whole: Prefix, distance: int, choices: Array, offsets: Array
) -> tuple[Array, Array]:
    """Keep the windows in which each unknown orbit comes first where N(l) exceeds ``distance``."""
    group, orbits = zeros.setting.group, zeros.setting.orbits
    # For each choice of steps, where its walk from offset 0 meets each position.
    places = np.empty((len(steps), group.size), dtype=np.int64)
    np.put_along_axis(places, group.positions(whole.indices @ steps), np.arange(group.size), axis=1)
    for nonzero in zeros.complement.representatives:
        if not len(choices):
            break
        met = [places[choices, group.positions(z - offsets)] for z in orbits.orbit(nonzero)]
        alive = whole.sizes[np.minimum.reduce(met)] > distance
        choices, offsets = choices[alive], offsets[alive]
    return choices, offsets


class RunsOfZeros:
    """
    A filter for the offsets from which each step stays among the zeros for long enough to beat
    ``distance``.

    This condition concerns one step at a time, so it is cached by step, and not by window.
    """

    def __init__(self, zeros: DefiningSet, indices: IndexRange, distance: int) -> None:
        self._zeros, self._group = zeros, zeros.setting.group
        needed = must_be_zeros(zeros, indices.prefix(self._group.size), distance)
        self.distance = distance
        self.cannot_improve = len(needed) > zeros.size
        self._lengths = (needed.max(axis=0, initial=0) + 1).tolist()
        self._starts = self._group.coordinates(np.flatnonzero(zeros.mask))
        # A set of offsets is an integer, with a bit for each zero.
        self._bits = cache(self._find_bits)
        self._offsets = lru_cache(maxsize=64)(self._find_offsets)

    def offsets(self, steps: list[Index]) -> Array:
        return self._offsets(reduce(and_, map(self._bits, steps, self._lengths)))

    def _find_bits(self, step: Index, length: int) -> int:
        alive = np.arange(len(self._starts))
        # Start with the largest multiple, which rejects more offsets than the nearby ones do.
        for multiple in range(length - 1, 0, -1):
            reached = self._starts[alive] + np.multiply(multiple, step)
            alive = alive[self._zeros.mask[self._group.positions(reached)]]
            if len(alive) * multiple > _MAX_LOOKUPS_PER_STEP or not len(alive):
                break
        is_alive = np.bincount(alive, minlength=len(self._starts)) > 0
        return int.from_bytes(np.packbits(is_alive, bitorder="little").tobytes(), "little")

    def _find_offsets(self, bits: int) -> Array:
        packed = np.frombuffer(bits.to_bytes((bits.bit_length() + 7) // 8, "little"), np.uint8)
        return self._starts[np.flatnonzero(np.unpackbits(packed, bitorder="little"))]


class OffsetsBehindNonzeros:
    """
    The best offset on the axes, for a code with very few nonzeros.

    Moving an offset back by one step increases every N(l) and preserves the order of the indices,
    unless a nonzero wraps around. So on each axis, the best offset directly follows some nonzero.
    """

    def __init__(self, zeros: DefiningSet, indices: IndexRange) -> None:
        group = zeros.setting.group
        self._group, self._axes = group, group.shape_axes
        self._orbits = [
            np.array(zeros.setting.orbits.orbit(z))[:, self._axes]
            for z in zeros.complement.representatives
        ]
        self._columns = [np.unique(column) for column in np.concatenate(self._orbits).T]
        whole = indices.prefix(group.size)
        self._sizes = whole.sizes
        # The place in the walk of each index, by its number in row-major order.
        self._places = np.argsort(np.ravel_multi_index(whole.indices.T, group.shape))

    def best(self, multiplier: Array, distance: int) -> tuple[int, Array]:
        """Return the best distance above ``distance`` with its offset, or else ``distance``."""
        shape, factors = self._group.shape, multiplier[self._axes].tolist()
        inverses = [pow(factor, -1, order) for factor, order in zip(factors, shape, strict=True)]
        # For each axis, the coordinate of the nonzero that each candidate offset follows.
        behind = list(np.ix_(*(np.arange(len(column)) for column in self._columns)))
        least = np.array(self._group.size)
        for orbit in self._orbits:
            numbers = 0  # shape (members, *candidates)
            for j, order in enumerate(shape):
                along = ((orbit[:, j, None] - self._columns[j]) * inverses[j] - 1) % order
                numbers = numbers * order + along[:, behind[j]]
            least = np.minimum(least, self._sizes[self._places[numbers].min(axis=0)])
            alive = np.nonzero(least > distance)
            if not len(alive[0]):
                return distance, multiplier
            behind = [np.broadcast_to(column, least.shape)[alive] for column in behind]
            least = least[alive]
        offset, winner = np.zeros_like(multiplier), least.argmax()
        for j, axis in enumerate(self._axes):
            offset[axis] = (self._columns[j][behind[j][winner]] + factors[j]) % shape[j]
        return int(least[winner]), offset
