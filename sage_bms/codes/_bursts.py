"""
Bursts: errors that lie within some shift of a box.

The words of an abelian or constacyclic code are arrays, in which a box may wrap around. The words
of any other code are one line, without wrapping.
"""

from collections.abc import Iterator
from functools import cached_property
from math import ceil, log, prod

import numpy as np

from .._support.arguments import quote, read_index
from .._support.limits import check_label_matrix_size
from .._support.progress import in_progress
from .._support.types import Array, IndexLike
from ._core import Core
from ._erasures import ErasureSolver

#: A box that does not contain the burst passes its spare checks with the probability 1 / (this
#: number times the number of boxes), so that few words have such a box.
_WORDS_PER_FALSE_BOX = 16


class Bursts:
    """
    The boxes of one ``shape`` in the code of a ``core``, which are numbered from 0 to ``count``.
    """

    def __init__(self, core: Core, shape: IndexLike) -> None:
        self.core, self._wraps = core, core.has_shifts
        self._orders = orders = core.orders if core.has_shifts and core.orders else (core.length,)
        self.shape = read_index(shape, "shape", len(orders), minimum=1)
        if any(side > order for side, order in zip(self.shape, orders, strict=True)):
            raise ValueError(
                f"shape must fit into the array of shape {orders}, unlike {quote(shape)}"
            )
        self.size = prod(self.shape)
        # On an axis that the box fills, all its shifts are the same.
        self._corners = tuple(
            order if self._wraps and side < order else order - side + 1
            for side, order in zip(self.shape, orders, strict=True)
        )
        self.count = prod(self._corners)
        self._offsets = np.indices(self.shape).reshape(len(orders), -1)

    def positions(self, boxes: Array | int) -> Array:
        """Append an axis with the positions of each box."""
        corners = np.unravel_index(boxes, self._corners)
        coordinates = [np.add.outer(c, o) for c, o in zip(corners, self._offsets, strict=True)]
        return np.asarray(np.ravel_multi_index(coordinates, self._orders, mode="wrap"))

    @cached_property
    def solver(self) -> ErasureSolver:
        return ErasureSolver(self.core)

    @cached_property
    def spare_checks(self) -> int:
        """How many checks are needed, beyond its own size, to tell a box from the others."""
        return ceil(log(_WORDS_PER_FALSE_BOX * self.count, self.core.labels.count))

    def some_checks(self, count: int) -> Array:
        """
        Return a matrix of shape (length, ``count``) whose columns are pseudorandom parity checks.

        These few checks take the place of a parity-check matrix. They change only the time of a
        computation, since whatever they suggest is confirmed on the code itself.
        """
        dual = self.core.dual()
        check_label_matrix_size(count, dual.length)
        symbols = min(dual.labels.count, 2**31)
        messages = np.random.default_rng(0).integers(0, symbols, (count, dual.dimension))
        return np.ascontiguousarray(dual.encode(messages.astype(dual.labels.dtype)).T)

    def _is_kept_by_sliding(self) -> bool:
        """
        Return whether a codeword that starts with a zero may slide one place towards the start, as
        in a shortened cyclic code.
        """
        form, positions = self.core.form, np.arange(self.core.length)
        return form.shortened(positions[1:]) == form.shortened(positions[:-1])

    def _unions(self) -> Iterator[Array]:
        """Iterate over the unions of two boxes, up to the shifts that preserve the code."""
        is_first_fixed = self._wraps or self.count == 1 or self._is_kept_by_sliding()
        for first in in_progress(range(1 if is_first_fixed else self.count), "bursts"):
            box = self.positions(first)
            for second in in_progress(range(first, self.count), "bursts"):
                yield np.union1d(box, self.positions(second))

    def are_corrected(self) -> bool:
        """Return whether no nonzero codeword lies within the union of two boxes [Ima1977]_."""
        core = self.core
        if self.size > core.length - core.dimension:
            return False
        if not core.dimension or 2 * self.size < core.searches.lower_bound():
            return True
        checks = self.some_checks(2 * self.size + self.spare_checks)
        return all(
            len(core.arithmetic.echelon_form(checks[union])[1]) == len(union)
            or self.solver.is_solvable(union)
            for union in self._unions()
        )
