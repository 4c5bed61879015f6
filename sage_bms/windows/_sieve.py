"""
Quick ways to rule out most offsets for steps that reach each syndrome exactly once.

A walk from an offset ends at the first nonzeros that it meets. With few nonzeros it is long,
and it is cheaper to start from them.
"""

import numpy as np
from numpy.fft import irfftn, rfftn

from .._support.types import Array, Index
from ..zeros._defining_set import DefiningSet
from ._designed_distance import Prefix, prefix


def sieve(
    zeros: DefiningSet, steps: Array, order: str, sides: Index, distance: int, sample: int
) -> tuple[Array, Array]:
    """
    Return the pairs of a number in ``steps`` and an offset that may beat ``distance``.

    Of the pairs that pass the first test, one in ``sample`` is kept.
    """
    group = zeros.setting.group
    if 8 * zeros.size < group.size:
        which = np.repeat(np.arange(len(steps)), zeros.size)
        positions = np.tile(np.flatnonzero(zeros.mask), len(steps))
        return which[::sample], group.coordinates(positions[::sample])
    whole = prefix(order, sides, group.size)
    has_conjugates = (zeros.setting.q - 1) % group.exponent
    # A window may meet a nonzero at a small N(l) if it has met a conjugate at a large one before.
    sizes = np.maximum.accumulate(whole.sizes) if has_conjugates else whole.sizes
    which, positions = _among_zeros(zeros, whole.indices[sizes <= distance] @ steps)
    which, offsets = which[::sample], group.coordinates(positions[::sample])
    if has_conjugates and zeros.dimension <= 2 * distance and len(which):
        return _past_first_indices(zeros, steps, whole, distance, which, offsets)
    return which, offsets


def _among_zeros(zeros: DefiningSet, shapes: Array) -> tuple[Array, ...]:
    """Return the pairs of a number in ``shapes`` and a position that moves it into the zeros."""
    group = zeros.setting.group
    masks = np.zeros((len(shapes), group.size))
    np.put_along_axis(masks, group.positions(shapes), 1, axis=1)
    axes = range(1, len(group.shape) + 1)
    spectra = rfftn(masks.reshape(-1, *group.shape), axes=axes).conj()
    nonzeros_met = irfftn(spectra * rfftn(~zeros.mask.reshape(group.shape)), group.shape, axes)
    # These are counts, so rounding errors cannot change the outcome.
    return np.nonzero(nonzeros_met.reshape(masks.shape) < 0.5)


def _past_first_indices(
    zeros: DefiningSet, steps: Array, whole: Prefix, distance: int, which: Array, offsets: Array
) -> tuple[Array, Array]:
    """Keep the windows in which each unknown orbit comes first where N(l) exceeds ``distance``."""
    group, orbits = zeros.setting.group, zeros.setting.orbits
    places = np.empty((len(steps), group.size), dtype=np.int64)
    np.put_along_axis(places, group.positions(whole.indices @ steps), np.arange(group.size), axis=1)
    for nonzero in zeros.complement.representatives:
        if not len(which):
            break
        met = [places[which, group.positions(z - offsets)] for z in orbits.orbit(nonzero)]
        alive = whole.sizes[np.minimum.reduce(met)] > distance
        which, offsets = which[alive], offsets[alive]
    return which, offsets
