"""The dense parity-check matrix of an abelian code, which is built only on request."""

from functools import cache
from math import lcm

import numpy as np
from sage.all import ZZ, discrete_log

from .._support.collector import matrix_space
from .._support.limits import check_matrix_size
from .._support.types import Array, Matrix
from ..labels._fields import root_of_unity
from ..labels._labels import labels_of
from ._defining_set import DefiningSet


def parity_check_matrix(zeros: DefiningSet) -> Matrix:
    """
    Return independent rows that span the dual code.

    An orbit of m zeros z gives the m rows p ↦ Tr(β^j δ^(z p)), j < m, where β generates the
    values of δ^(z p) and the trace is that of the field of β.
    """
    setting, group = zeros.setting, zeros.setting.group
    check_matrix_size(zeros.size, group.size, setting.field)
    labels = labels_of(setting.field)
    # All roots are powers of a single root, so a character is described by an integer exponent.
    moduli, exponent = np.array(setting.moduli), lcm(*setting.moduli)
    root = root_of_unity(setting.extension, exponent)
    logarithms = np.array([int(discrete_log(x, root, ZZ(exponent))) for x in setting.public_roots])
    coordinates = group.coordinates(np.arange(group.size))

    @cache
    def traces(order: int, degree: int) -> Array:
        beta = root ** (exponent // order)
        conjugates = [pow(setting.q, i, order) for i in range(degree)]
        powers = [beta**i for i in range(order)]
        sums = (sum(powers[i * c % order] for c in conjugates) for i in range(order))
        return labels.of(list(map(setting.embedding.restrict, sums)))

    rows = []
    for zero in zeros.representatives:
        (index,), degree = setting.public_indices([zero]), len(setting.orbits.orbit(zero))
        order = int(np.lcm.reduce(moduli // np.gcd(index, moduli)))
        phases = coordinates @ (logarithms * index % exponent) // (exponent // order)
        rows += [labels.vector(traces(order, degree)[(phases + j) % order]) for j in range(degree)]
    return matrix_space(setting.field, zeros.size, group.size)(rows)
