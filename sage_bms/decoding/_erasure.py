"""The decoder ``'Erasure'``, which fills in every set of erasures that any decoder can."""

from collections import defaultdict
from collections.abc import Iterator
from threading import Event
from typing import Any, ClassVar

import numpy as np
from sage.coding.linear_code import AbstractLinearCode

from .._support.progress import in_progress
from .._support.types import Array
from ..codes._core import Core
from ..codes._erasures import ErasureSolver
from ..sakata._engine import Stuck
from ._hard import HardDecoder, pairs_of
from ._registry import registered
from ._searcher import ExhaustiveSearcher, Searcher, check_cancelled, row_counts


class ErasureSearcher(ExhaustiveSearcher):
    """Finds the only codeword that agrees with the symbols that are not erased."""

    def __init__(self, core: Core, is_compiled: bool) -> None:
        self._solver, self.is_compiled = ErasureSolver(core), is_compiled
        if is_compiled:
            core.prepare_for_threads()

    def _codewords(self, word: Array, erased: Array | None) -> Iterator[Array]:
        positions = np.flatnonzero([] if erased is None else erased)
        codewords, (has_codeword,), freedom = self._solver.fill(word[None], positions)
        known = f"the word outside its {len(positions)} erasure(s)"
        if not has_codeword:
            raise Stuck(f"no codeword agrees with {known}, so it has errors too")
        if freedom:
            raise Stuck(f"several codewords agree with {known}: a space of dimension {freedom}")
        return iter(codewords)

    def correct_all(
        self, words: Array, erased: Array | None = None, cancel: Event | None = None
    ) -> tuple[Array, Array]:
        erased = np.zeros(words.shape, np.uint8) if erased is None else erased
        # Words with the same erasures, as after the loss of one disk, share an elimination.
        alike = defaultdict(list)
        for row, bits in enumerate(np.packbits(erased, axis=1)):
            alike[bits.tobytes()].append(row)
        failed, received = np.ones(len(words), dtype=bool), words.copy()
        for rows in map(np.array, in_progress(alike.values(), "words")):
            check_cancelled(cancel)
            filled = self._solver.fill(words[rows], np.flatnonzero(erased[rows[0]]))
            if not filled.freedom:
                found = rows[filled.has_codeword]
                words[found], failed[found] = filled.codewords[filled.has_codeword], False
        return failed, row_counts(words != received)


@registered("Erasure")
class ErasureDecoder(HardDecoder):
    r"""
    The decoder for erasures alone, for any linear code.

    It returns the only codeword that agrees with all symbols that are not erased. That always
    succeeds with fewer than `d` erasures and no error, and often with many more. Otherwise the
    ``DecodingError`` says whether there is no such codeword, or several.

    INPUT:

    - ``code`` -- a linear code
    - ``backend`` -- ``'kernel'`` or ``'sage'``; ``'kernel'`` is refused if it is not available

    ALGORITHM:

    Gaussian elimination, which is maximum-likelihood decoding on the erasure channel [Eli1955]_.
    :func:`simulate_erasures` counts the failures of the same elimination.

    EXAMPLES:

    A product of two Reed-Solomon codes, with the distance 9, loses two rows of 7 symbols::

        sage: from sage_bms import AbelianCode
        sage: B = AbelianCode(GF(8), 7, [1, 2])
        sage: C = B.product_code(B)
        sage: c = C.random_element()
        sage: D = C.decoder('Erasure')
        sage: D.decode_to_code(([None] * 14 + list(c[14:]), [1] * 14 + [0] * 35)) == c
        True
        sage: D.decode_to_code((c, [1] * 21 + [0] * 28))
        Traceback (most recent call last):
        ...
        DecodingError: several codewords agree with the word outside its 21 erasure(s): a space of
        dimension 5
    """

    _title, _takes_erasures = "Erasure decoder", True
    _decoder_type: ClassVar[set[str]] = {"hard-decision", "erasure", "always-succeed"}
    _is_bounded = False

    def __init__(self, code: AbstractLinearCode, backend: str | None = None) -> None:
        super().__init__(code)
        self._input_space = pairs_of(code)
        self._choose_backend(backend)

    def _radius_with(self, erasures: int) -> int:
        return 0 if self._core.searches.proves(erasures + 1) else -1

    def _source_searcher(self, is_compiled: bool) -> Searcher:
        return ErasureSearcher(self._core, is_compiled)

    def _options(self) -> dict[str, Any]:
        return {"backend": self._backend}

    def _legend(self) -> str:
        return "erasures"

    def _failure(self, reason: Stuck, erasures: int) -> str:
        return str(reason)
