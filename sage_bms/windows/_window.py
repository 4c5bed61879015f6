"""Windows: the ways to read the syndromes of a code as an array."""

from dataclasses import dataclass
from math import prod

import numpy as np
from sage.all import ZZ, matrix

from .._support.saving import SavedByFields
from .._support.types import Array, Index, IndicesLike
from ..zeros._group import IndexGroup
from ..zeros._setting import Setting


@dataclass(frozen=True)
class Window(SavedByFields):
    r"""
    The syndromes that a decoder reads, and their order.

    Entry `l` of the array is the syndrome at the index `\tau + l_1 c_1 + \dots + l_k c_k`.
    The attributes, which are also the options of :class:`BMSDecoder`, are:

    - ``offset`` -- the index `\tau`
    - ``steps`` -- the indices `c_j`, which generate all indices
    - ``order`` -- ``'graded'`` or ``'lex'``, the order in which the entries are walked

    For a constacyclic code the offset is an index of the code, and a step a difference of two.

    EXAMPLES:

    Two steps on a cyclic code can pass the BCH bound::

        sage: from sage_bms import AbelianCode
        sage: C = AbelianCode(GF(2), 21, [0, 1, 3, 7])
        sage: D = C.decoder()
        sage: len(D.window().steps), D.designed_distance(), C.bch_bound()
        (2, 8, 6)
    """

    offset: Index
    steps: tuple[Index, ...]
    order: str


def reach(window: Window, indices: IndicesLike, group: IndexGroup) -> Array:
    """Return the positions of the syndromes at some indices of the window."""
    coefficients = np.array(indices, dtype=np.int64).reshape(-1, len(window.steps))
    return group.positions(coefficients @ np.array(window.steps) + window.offset)


def read_steps(steps: IndicesLike, setting: Setting) -> tuple[Index, ...]:
    group, clean = setting.group, tuple(setting.read_indices(steps, "steps", is_step=True))
    if not clean:
        raise ValueError("steps must hold at least one index")
    reached = _subgroup_size(clean, group)
    if reached < group.size:
        given = tuple(setting.public_indices(clean, is_step=True))
        raise ValueError(
            f"steps must generate the group of indices, but {given} reach only {reached} of "
            f"its {group.size} elements, so they cannot distinguish all positions"
        )
    return clean


def footprint_sides(steps: tuple[Index, ...], order: str, group: IndexGroup) -> Index:
    """
    Return the sides of a box that holds every footprint, and the first index of every syndrome.

    Some multiple of each step leads back to a syndrome that occurred earlier. In the lexicographic
    order, this is the first multiple in the subgroup that the later steps generate.
    """
    if order == "graded":
        return tuple(group.element_orders(steps).tolist())
    sizes = [_subgroup_size(steps[j:], group) for j in range(len(steps) + 1)]
    return tuple(sizes[j] // sizes[j + 1] for j in range(len(steps)))


def _subgroup_size(steps: tuple[Index, ...], group: IndexGroup) -> int:
    lattice = matrix(ZZ, [*steps, *np.diag(group.orders).tolist()]).echelon_form()
    return group.size // int(prod(lattice[i, i] for i in range(group.variables)))
