"""The decoder ``'Burst'``, which finds the box of a burst and then fills in its symbols."""

from threading import Event
from typing import Any, ClassVar

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import quote
from .._support.compat import has_nonzero
from .._support.limits import check_label_matrix_size
from .._support.parallel import rows_per_chunk
from .._support.progress import in_progress
from .._support.types import Array, Index, IndexLike
from ..codes._bursts import Bursts
from ..labels._arithmetic import Arithmetic
from ..labels._systematic import SystematicForm
from ..sakata._engine import Stuck
from ._hard import HardDecoder
from ._registry import registered
from ._searcher import BatchSearcher, Searcher, check_cancelled, row_counts


class _LinearMap:
    """Multiplies by a fixed ``matrix``, with the lookup tables of an encoder."""

    def __init__(self, field: Arithmetic, matrix: Array) -> None:
        self._form = SystematicForm(field, np.arange(len(matrix)), matrix)
        self(np.zeros((1, len(matrix)), dtype=matrix.dtype))  # this builds the tables

    def __call__(self, rows: Array) -> Array:
        codewords = np.empty((len(rows), self._form.length), dtype=rows.dtype)
        self._form.encode(rows, codewords)
        return codewords[:, self._form.dimension :]


class BurstSearcher(BatchSearcher):
    """
    A burst is *trapped* by a box if the word passes the parity checks that vanish on that box. Each
    box has a few such checks, which are all combinations of one short syndrome.
    """

    _failure = "no codeword differs from the word by one burst"

    def __init__(self, bursts: Bursts, is_compiled: bool) -> None:
        self._bursts, self._solver, self.is_compiled = bursts, bursts.solver, is_compiled
        core, size, spare = bursts.core, bursts.size, bursts.spare_checks
        if is_compiled:
            core.prepare_for_threads()
        check_label_matrix_size(size + spare, spare * bursts.count)
        field, checks = core.arithmetic, bursts.some_checks(size + spare)
        identity = np.eye(size + spare, dtype=checks.dtype)
        traps = np.empty((size + spare, spare, bursts.count), dtype=checks.dtype)
        for box in in_progress(range(bursts.count), "bursts"):
            # The last rows of this echelon form are zero on the box, and record their combination.
            echelon, _ = field.echelon_form(np.hstack([checks[bursts.positions(box)].T, identity]))
            traps[..., box] = echelon[size:, size:].T
        self._syndromes = _LinearMap(field, checks)
        self._traps = _LinearMap(field, traps.reshape(size + spare, -1))

    def _trapping_boxes(self, words: Array) -> Array:
        """Return a mask of shape (words, boxes)."""
        count, spare = self._bursts.count, self._bursts.spare_checks
        mask, step = np.empty((len(words), count), dtype=bool), rows_per_chunk(count * spare)
        for start in range(0, len(words), step):
            values = self._traps(self._syndromes(words[start : start + step]))
            mask[start : start + step] = ~has_nonzero(values.reshape(-1, spare, count), 1)
        return mask

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        received, is_trapped = words.copy(), self._trapping_boxes(words)
        failed = np.ones(len(words), dtype=bool)
        for box in np.flatnonzero(is_trapped.any(axis=0)).tolist():
            if len(rows := np.flatnonzero(is_trapped[:, box] & failed)):
                check_cancelled(cancel)
                filled = self._solver.fill(words[rows], np.sort(self._bursts.positions(box)))
                found = rows[filled.has_codeword]
                words[found], failed[found] = filled.codewords[filled.has_codeword], False
                if not failed.any():
                    break
        return failed, row_counts(words != received)


@registered("Burst")
class BurstDecoder(HardDecoder):
    r"""
    The decoder for one burst, which is any error within some shift of a box.

    It returns the only codeword that differs from the word by such a burst, and otherwise raises
    ``DecodingError``.

    INPUT:

    - ``code`` -- a linear code
    - ``shape`` -- the sides of the box, for which :meth:`~AbelianCode.corrects_bursts` must hold
    - ``backend`` -- ``'kernel'`` or ``'sage'``; ``'kernel'`` is refused if it is not available

    ALGORITHM:

    Error trapping [Ima1977]_ finds the box, whose symbols are then filled in as by the
    :class:`ErasureDecoder`.

    EXAMPLES:

    This Fire code corrects only one random error, but any 5 consecutive symbols::

        sage: from sage_bms import AbelianCode, BurstChannel
        sage: R.<x> = GF(2)[]
        sage: C = AbelianCode.from_generators(GF(2), 279, [(x^9 + 1) * (x^5 + x^2 + 1)])
        sage: c = C.random_element()
        sage: C.decoder('Burst', shape=5).decode_to_code(BurstChannel(C, 5)(c)) == c
        True
        sage: C.decoder('Burst', shape=6)
        Traceback (most recent call last):
        ...
        ValueError: the code does not correct all bursts of shape 6, ...
    """

    _decoder_type: ClassVar[set[str]] = {"hard-decision", "burst", "not-always-closest"}
    #: One error is a burst, but two errors need not be.
    _reach, _is_bounded = 2, False

    def __init__(
        self, code: AbstractLinearCode, shape: IndexLike, backend: str | None = None
    ) -> None:
        super().__init__(code)
        self._bursts = Bursts(self._core, shape)
        if not self._bursts.are_corrected():
            raise ValueError(
                f"the code does not correct all bursts of shape {quote(shape)}, since two of them "
                "have the same syndrome; C.corrects_bursts(shape) tests a smaller shape"
            )
        self._title = f"Burst decoder of shape {self.shape()}"
        self._choose_backend(backend)

    def shape(self) -> Index:
        r"""
        Return the sides of the box.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 15, [1, 5]).decoder('Burst', shape=2).shape()
            (2,)
        """
        return self._bursts.shape

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        return BurstSearcher(self._bursts, is_compiled)

    def _options(self) -> dict[str, Any]:
        return {"shape": self.shape(), "backend": self._backend}

    def _identity(self) -> tuple[Any, ...]:
        return self.shape(), self._core.has_shifts and self._core.orders

    def _legend(self) -> str:
        return f"bursts of shape {self.shape()}"

    def _failure(self, reason: Stuck, erasures: int) -> str:
        return f"{reason} of shape {self.shape()}"
