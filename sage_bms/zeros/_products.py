"""
The defining sets of products and of line codes, and the change from one set of roots to another.
"""

from math import prod

import numpy as np

from ..labels._labels import labels_of
from ._compiled import common_zeros
from ._defining_set import DefiningSet
from ._setting import Setting


def with_roots_of(setting: Setting, zeros: DefiningSet) -> DefiningSet:
    """Return the defining set of the same code, relative to the roots of another ``setting``."""
    if zeros.setting == setting:
        return zeros
    return common_zeros(setting, [labels_of(setting.field).of(zeros.idempotent())])


def zeros_of_product(first: DefiningSet, second: DefiningSet) -> DefiningSet:
    """
    Return the defining set of a product code, whose nonzeros are the pairs of nonzeros. It has the
    roots of the factors if these lie in one field, and otherwise the default roots.
    """
    a, b, split = first.setting, second.setting, len(first.setting.orders)
    roots, embedding = None, None
    if a.has_extension_of(b):
        roots, embedding = a.public_roots + b.public_roots, a.embedding.morphism
    joint = Setting(a.field, a.orders + b.orders, roots, embedding, a.constants + b.constants)
    first = with_roots_of(joint.on_axes(slice(split)), first)
    second = with_roots_of(joint.on_axes(slice(split, None)), second)
    return DefiningSet(joint, np.logical_or.outer(first.mask, second.mask).ravel())


def projection(zeros: DefiningSet, start: int, stop: int) -> DefiningSet:
    """
    Return the defining set of the code that the slices of all codewords along the axes from
    ``start`` to ``stop`` span. Its nonzeros are the projections of the nonzeros to these axes.
    """
    setting = zeros.setting.on_axes(slice(start, stop))
    by_slice = zeros.mask.reshape(prod(zeros.setting.orders[:start]), setting.group.size, -1)
    projected = DefiningSet(setting, np.asarray(by_slice.all(axis=(0, 2))))
    # Fewer axes may split in a much smaller field, in which decoding is faster.
    smallest = Setting(setting.field, setting.orders, constants=setting.constants)
    is_smaller = smallest.extension.degree() < setting.extension.degree()
    return with_roots_of(smallest, projected) if is_smaller else projected


def first_axis_of_second_factor(zeros: DefiningSet) -> int | None:
    """Return an axis before which the code splits into a product of two codes, or ``None``."""
    group = zeros.setting.group
    for axis in group.shape_axes[1:]:
        nonzeros = ~zeros.mask.reshape(prod(group.orders[:axis]), -1)
        if nonzeros.any(axis=0).sum() * nonzeros.any(axis=1).sum() == zeros.dimension:
            return axis
    return None
