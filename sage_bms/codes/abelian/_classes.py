"""
Listing the abelian or constacyclic codes of given orders, up to equivalence of their defining sets.
"""

from collections.abc import Iterator

import numpy as np

from ..._support.arguments import is_coordinate, iterate, read_integer
from ..._support.types import ElementsLike, Field, IndexLike
from ...zeros._classes import class_representatives
from ...zeros._defining_set import DefiningSet
from ...zeros._setting import Setting
from ._code import AbelianCode
from ._constacyclic import ConstacyclicCode
from ._ideal import CodeWithZeros


def abelian_codes(
    field: Field, orders: IndexLike, dimension: IndexLike = None, constants: ElementsLike = None
) -> Iterator[CodeWithZeros]:
    r"""
    Iterate over one code from each equivalence class, including the zero code and the whole space.

    Two defining sets are in the same class if one is mapped to the other by an automorphism of the
    index group, such as a multiplier, followed by a translation by an index whose point has its
    coordinates in ``field``. The codes of one class have the same weight distribution. Codes from
    different classes may still be equivalent by some other map.

    INPUT:

    - ``field``, ``orders`` -- as for :class:`AbelianCode`
    - ``dimension`` -- a number or a range; by default any
    - ``constants`` -- if given, the codes are of the class :class:`ConstacyclicCode`

    OUTPUT: an iterator over codes of the class :class:`AbelianCode` or :class:`ConstacyclicCode`

    ALGORITHM:

    Orderly generation [Rea1978]_, which keeps no list of the classes that it has met.

    EXAMPLES::

        sage: from sage_bms import abelian_codes
        sage: sum(1 for C in abelian_codes(GF(2), 31))
        28
        sage: sorted(C.minimum_distance() for C in abelian_codes(GF(2), 31, dimension=16))
        [5, 6, 7, 7]
    """
    setting = Setting(field, orders, constants=constants)
    code_class = AbelianCode if constants is None else ConstacyclicCode
    is_wanted = _read_dimensions(dimension, setting.group.size)
    masks = class_representatives(setting, is_wanted)
    return (code_class._with_zeros(DefiningSet(setting, mask)) for mask in masks)


def _read_dimensions(dimension: IndexLike, length: int) -> list[bool]:
    """Return for each dimension up to the length whether it is wanted."""
    if dimension is None or isinstance(dimension, range):
        return [dimension is None or k in dimension for k in range(length + 1)]
    given = [dimension] if is_coordinate(dimension) else iterate(dimension, "dimension", "numbers")
    wanted = {read_integer(k, "dimension", minimum=0) for k in given}
    return np.isin(np.arange(length + 1), [k for k in wanted if k <= length]).tolist()
