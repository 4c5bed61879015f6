"""Abelian codes with a designed distance."""

from contextlib import suppress

import numpy as np

from ... import kernel
from ..._support.arguments import read_index, read_integer
from ..._support.types import Array, ElementsLike, Field, Index, IndexLike
from ...sakata._indices import hyperbolic_indices
from ...zeros._defining_set import DefiningSet
from ...zeros._group import Orbits
from ...zeros._setting import Setting
from ._code import AbelianCode

_CELLS_PER_BATCH = 2**20


def MultivariateBCHCode(
    field: Field,
    orders: IndexLike,
    designed_distances: IndexLike,
    offsets: IndexLike = None,
    roots: ElementsLike = None,
) -> AbelianCode:
    r"""
    Return the multivariate BCH code `B_q`, whose distance is at least `\prod \delta_i`.

    It vanishes at every index whose coordinate `i`, for some `i`, is one of
    `b_i, \dots, b_i + \delta_i - 2`.

    INPUT:

    - ``field``, ``orders``, ``roots`` -- as for :class:`AbelianCode`
    - ``designed_distances`` -- the `\delta_i`, from 1 to `r_i`; a 1 leaves that axis out
    - ``offsets`` -- the `b_i`; by default all 1

    OUTPUT: an :class:`AbelianCode`

    EXAMPLES::

        sage: from sage_bms import MultivariateBCHCode
        sage: C = MultivariateBCHCode(GF(16), (15, 15), (5, 5)); C
        [225, 121] Abelian Code over GF(16) of orders (15, 15)
        sage: C.decoder().decoding_radius()
        12
    """
    setting = Setting(field, orders, roots)
    group = setting.group
    distances = read_index(designed_distances, "designed_distances", group.variables, minimum=1)
    if any(d > r for d, r in zip(distances, group.orders, strict=True)):
        raise ValueError(
            f"designed_distances {distances} must not exceed the orders {group.orders}"
        )
    start = (1,) * group.variables if offsets is None else group.read(offsets, "offsets")
    along = (group.coordinates(np.arange(group.size)) - start) % group.orders
    zeros = np.flatnonzero((along + 1 < distances).any(axis=1))
    return AbelianCode._with_zeros(DefiningSet.of_indices(setting, group.coordinates(zeros)))


def HyperbolicCode(
    field: Field,
    orders: IndexLike,
    designed_distance: int,
    offset: IndexLike = None,
    roots: ElementsLike = None,
) -> AbelianCode:
    r"""
    Return the hyperbolic code: its zeros are ``offset`` `+ l` with `\prod (l_i + 1) < \delta`.

    Its distance is at least `\delta`, and it corrects `\lfloor (\delta - 1) / 2 \rfloor` errors.
    These codes go back to [SH1993]_.

    INPUT:

    - ``field``, ``orders``, ``roots`` -- as for :class:`AbelianCode`
    - ``designed_distance`` -- `\delta`, from 1 to the length
    - ``offset`` -- an index; by default the first of those that give the largest dimension

    OUTPUT: an :class:`AbelianCode`

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode
        sage: HyperbolicCode(GF(2), (15, 15), 9, offset=(1, 1))
        [225, 169] Abelian Code over GF(2) of orders (15, 15)
        sage: HyperbolicCode(GF(2), (15, 15), 9).dimension()
        176
    """
    setting = Setting(field, orders, roots)
    group = setting.group
    distance = read_integer(designed_distance, "designed_distance", minimum=1)
    if distance > group.size:
        raise ValueError(f"designed_distance {distance} must not exceed the length {group.size}")
    shape = hyperbolic_indices(distance - 1, group.orders)
    start = _best_offset(setting.orbits, shape) if offset is None else group.read(offset, "offset")
    return AbelianCode._with_zeros(DefiningSet.of_indices(setting, shape + start))


def _best_offset(orbits: Orbits, shape: Array) -> Index:
    """
    Return the first offset that minimizes the total size of the orbits that ``offset + shape``
    meets.
    """
    group = orbits.group
    with suppress(kernel.NoKernel):
        compiled = kernel.compiled()
        _, numbers = np.unique(orbits.leaders, return_inverse=True)
        last = group.shape[-1]
        rows, lengths = np.unique(group.positions(shape) // last, return_counts=True)
        return group.indices([compiled.best_offset(group.shape, numbers, rows * last, lengths)])[0]
    sizes = np.bincount(orbits.leaders)
    batch = _CELLS_PER_BATCH // max(len(shape), 1)
    best = (group.size + 1, 0)
    for start in range(0, group.size, batch):
        offsets = group.coordinates(np.arange(start, min(start + batch, group.size)))
        met = np.sort(orbits.leaders[group.positions(offsets[:, None] + shape)], axis=1)
        counts = (sizes[met] * (np.diff(met, axis=1, prepend=-1) != 0)).sum(axis=1)
        best = min(best, (int(counts.min()), start + int(counts.argmin())))
        if best[0] == len(shape):
            break
    return group.indices([best[1]])[0]
