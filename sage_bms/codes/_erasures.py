"""Finding the unknown symbols of a codeword, by one linear system."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .._support.compat import has_nonzero
from .._support.limits import TooLarge, check_label_matrix_size
from .._support.types import Array
from ._core import Core


class Filled(NamedTuple):
    """For each word, one of the ``codewords`` that agree with it, wherever ``has_codeword``."""

    codewords: Array
    has_codeword: Array
    #: The dimension of the space of codewords that vanish outside the erased positions.
    freedom: int


class ErasureSolver:
    """
    The unknowns are the erased symbols of the information set, and each check symbol that is not
    erased gives one equation. Sets of ``erased`` positions are increasing arrays.
    """

    def __init__(self, core: Core) -> None:
        self._core, self._information = core, core.information_set
        self._is_check = np.ones(core.length, dtype=bool)
        self._is_check[self._information] = False
        self._checks = np.flatnonzero(self._is_check)
        self._redundancy: Array | None = None
        with suppress(TooLarge):
            self._redundancy = core.form.redundancy

    def _system(self, erased: Array) -> tuple[Array, Array, Array]:
        """
        Return the numbers of the unknown message symbols, the positions of the known check symbols,
        and the matrix of shape (known checks, unknowns) between them.
        """
        core, is_check = self._core, self._is_check[erased]
        unknowns = np.searchsorted(self._information, erased[~is_check])
        is_known = np.ones(len(self._checks), dtype=bool)
        is_known[np.searchsorted(self._checks, erased[is_check])] = False
        if self._redundancy is not None:
            return unknowns, self._checks[is_known], self._redundancy[unknowns].T[is_known]
        # A long code has no matrix, but its encoder gives the few rows that are needed.
        check_label_matrix_size(len(unknowns), core.length)
        units = (unknowns[:, None] == np.arange(core.dimension)).astype(core.labels.dtype)
        return unknowns, self._checks[is_known], core.encode(units).T[self._checks[is_known]]

    def is_solvable(self, erased: Array) -> bool:
        """Return whether the other symbols determine every codeword."""
        if len(erased) > len(self._checks):
            return False
        if len(erased) < self._core.searches.lower_bound():
            return True
        unknowns, _, matrix = self._system(erased)
        return len(self._core.arithmetic.echelon_form(matrix)[1]) == len(unknowns)

    def fill(self, words: Array, erased: Array) -> Filled:
        """Complete the rows of ``words``, which all have the same ``erased`` positions."""
        core, field = self._core, self._core.arithmetic
        unknowns, known_checks, matrix = self._system(erased)
        messages = words.take(self._information, axis=1)
        messages[:, unknowns] = 0
        missing = field.subtract(words[:, known_checks], core.encode(messages)[:, known_checks])
        # Each word adds a right-hand side. A row with its pivot there reads 0 = (that row's entry).
        echelon, pivots = field.echelon_form(np.hstack([matrix, missing.T]))
        rank, sides = int(np.searchsorted(pivots, len(unknowns))), echelon[:, len(unknowns) :]
        messages[:, unknowns[pivots[:rank]]] = sides[:rank].T
        has_codeword = ~has_nonzero(sides[rank:], 0)
        return Filled(core.encode(messages), has_codeword, len(unknowns) - rank)
