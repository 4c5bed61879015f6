"""The syndrome map and the encoder of an abelian code in the kernel."""

from collections.abc import Iterable

import numpy as np

from .. import kernel
from .._support.compat import to_label
from .._support.types import Array
from ..labels._arithmetic import arithmetic_of
from ..labels._fields import root_of_unity
from ..labels._labels import labels_of
from ..labels._systematic import SystematicForm
from ._defining_set import DefiningSet
from ._setting import Setting


def compiled_checks(setting: Setting, positions: Array) -> "kernel.Checks":
    """
    Return the map that evaluates words at the indices with these ``positions``, or raise
    ``NoKernel``.
    """
    field = arithmetic_of(setting.extension).compiled("the splitting field")
    axes = setting.group.shape_axes
    return kernel.compiled().Checks(
        field,
        None if setting.embedding.is_identity else embedded_labels(setting),
        setting.group.coordinates(positions)[:, axes],
        orders=setting.group.shape,
        roots=[to_label(setting.roots[axis]) for axis in axes],
        twist=setting.twist_labels() if setting.is_twisted else None,
    )


def embedded_labels(setting: Setting) -> Array:
    """Return for each label of the base field the label of its image in the splitting field."""
    arithmetic, large = arithmetic_of(setting.field), arithmetic_of(setting.extension)
    image_of_primitive = setting.embedding.lift(root_of_unity(setting.field, setting.q - 1))
    images = np.zeros(arithmetic.size, dtype=np.int64)
    exponents = np.arange(arithmetic.units)
    images[arithmetic.powers] = large.power(to_label(image_of_primitive), exponents)
    return images


def grid_encoder(zeros: DefiningSet) -> kernel.Encoder:
    """Return the encoder that needs no matrix, or raise ``NoKernel``."""
    grid = compiled_checks(zeros.setting, zeros.leaders[:0])
    return kernel.compiled().GridEncoder(grid, zeros.mask, zeros.information_set)


def systematic_form_by_encoding(zeros: DefiningSet) -> SystematicForm:
    """Encode the unit messages of the code or of its dual, or raise ``NoKernel``."""
    length, arithmetic = zeros.setting.group.size, arithmetic_of(zeros.setting.field)
    is_smaller = zeros.dimension <= zeros.size
    # The dual code consists of the reversed words that vanish on the complement.
    smaller = zeros if is_smaller else zeros.complement
    rows = np.empty((smaller.dimension, length), dtype=arithmetic.dtype)
    grid_encoder(smaller).encode(np.eye(smaller.dimension, dtype=arithmetic.dtype), rows)
    redundancy = np.delete(rows, smaller.information_set, axis=1)
    if is_smaller:
        return SystematicForm(arithmetic, zeros.information_set, redundancy)
    checks = length - 1 - smaller.information_set[::-1]
    return SystematicForm(arithmetic, checks, redundancy[::-1, ::-1]).dual()


def common_zeros(setting: Setting, words: Iterable[Array]) -> DefiningSet:
    """Return the defining set of the ideal that some words generate."""
    zeros = DefiningSet(setting, np.ones(setting.group.size, dtype=bool))
    checks = None
    for word in words:
        try:
            checks = checks or compiled_checks(setting, zeros.leaders)
            is_nonzero = checks.syndromes(word[None])[0] != 0
        except kernel.NoKernel:
            values = zeros.syndromes(labels_of(setting.field).elements(word)).values()
            is_nonzero = np.array(list(map(bool, values)), dtype=bool)
        if is_nonzero.any():
            mask = setting.orbits.closure_of_positions(zeros.leaders[~is_nonzero])
            zeros, checks = DefiningSet(setting, mask), None
    return zeros
