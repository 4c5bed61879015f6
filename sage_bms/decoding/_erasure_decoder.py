"""The decoder ``'BMSErrorErasure'``, and the base class of decoders for errors and erasures."""

from functools import cached_property
from typing import Any, ClassVar

from sage.all import GF, ZZ, VectorSpace, cartesian_product
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode

from .._support.arguments import iterate, read_integer
from .._support.saving import saved_as
from .._support.types import IndexLike, IndicesLike, Reduced, Vector, WordsLike
from ..codes._sage_codes import core_of
from ..labels._reader import WordReader
from ..sakata._engine import Stuck
from ._array_decoder import ReadsAnArray
from ._batch import DecodedWords, InputKind, decode_in_place
from ._decoder import DecoderOnLabels, read_backend
from ._searcher import Searcher


class ErasureDecoder(DecoderOnLabels[Searcher]):
    """A decoder that succeeds if twice the errors plus the erasures are at most ``_reach``."""

    _reach: int

    @cached_property
    def _masks(self) -> WordReader:
        return WordReader(GF(2), self._core.length, self._core.orders)

    def decoding_radius(self, number_erasures: int = 0) -> int:
        r"""
        Return the number of errors that are always corrected in addition to some erasures.

        INPUT:

        - ``number_erasures`` -- the number of erasures, which must be below the designed distance

        OUTPUT: a nonnegative integer

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: D = HyperbolicCode(GF(8), (7, 7), 5).decoder('BMSErrorErasure')
            sage: [D.decoding_radius(erasures) for erasures in range(5)]
            [2, 1, 1, 0, 0]
        """
        erasures = read_integer(number_erasures, "number_erasures", minimum=0)
        distance = self._reach + 1
        if erasures >= distance:
            raise ValueError(
                f"number_erasures must be below the designed distance {distance}, not {erasures}"
            )
        return ZZ((distance - 1 - erasures) // 2)

    def decode_to_code(self, word_and_erasure_vector: Any) -> Vector:
        r"""
        Return the codeword near a word with erasures, or raise ``DecodingError``.

        INPUT:

        - ``word_and_erasure_vector`` -- a pair: a word, and a binary word that is 1 at the
          erased positions. There the word may hold anything, such as ``None``.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).decoder('BMSErrorErasure')
            sage: D.decode_to_code(([None, 0, None, 1, 1, 0, 0], [1, 0, 1, 0, 0, 0, 0]))
            (1, 0, 1, 1, 1, 0, 0)
        """
        pair = list(iterate(word_and_erasure_vector, "the input", "a word and an erasure vector"))
        if len(pair) != 2:
            raise ValueError(
                f"the input must be a pair (word, erasure_vector), not {len(pair)} items"
            )
        erased = self._masks.read(pair[1], "the erasure vector")
        received = self._words.read(pair[0], ignored=erased)
        codeword = received.copy()
        try:
            self._searcher.correct(codeword, erased)
        except Stuck as reason:
            raise DecodingError(self._failure(int(erased.sum()), reason)) from None
        return self._as_vector(codeword, received, pair[0])

    def _failure(self, erasures: int, reason: Stuck) -> str:
        if erasures > self._reach:
            return f"{erasures} erasures are too many for the designed distance {self._reach + 1}"
        return (
            f"no codeword lies within distance {self.decoding_radius(erasures)} "
            f"of the word outside its {erasures} erasure(s): {reason}"
        )

    def decode_many(self, words: WordsLike, erasures: WordsLike, threads: int = 1) -> DecodedWords:
        r"""
        Decode many words at once, as :meth:`BMSDecoder.decode_many` does.

        INPUT:

        - ``words``, ``threads`` -- as for :meth:`BMSDecoder.decode_many`
        - ``erasures`` -- a mask of the same shape as ``words``, which is true at the erased symbols

        OUTPUT: a :class:`DecodedWords`. Its ``error_counts`` include the erased symbols that were
        changed. An erased entry that is not a symbol of the field is read as 0

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).decoder('BMSErrorErasure')
            sage: words = np.array([[-1, 0, -1, 1, 1, 0, 0], [-1, -1, -1, 1, 1, 0, 0]])
            sage: result = D.decode_many(words, words < 0)
            sage: result.codewords[0], result.failed
            (array([1, 0, 1, 1, 1, 0, 0]), array([False,  True]))
        """
        threads = read_integer(threads, "threads", minimum=1)
        masks = self._masks.read_many(erasures, "erasure vector", copy=False)
        rows = self._words.read_many(words, ignored=masks)
        if len(masks) != len(rows):
            raise ValueError(
                f"erasures must have a row for each of the {len(rows)} words, not {len(masks)}"
            )
        return decode_in_place(self._searcher, rows, self._labels.dtype, threads, masks)


class BMSErrorErasureDecoder(ReadsAnArray, ErasureDecoder):
    r"""
    The Berlekamp-Massey-Sakata decoder for errors and erasures.

    It corrects `t` errors with `\rho` erasures whenever `2t + \rho` is below the
    :meth:`designed_distance`. It takes ``code``, ``offset``, ``steps``, ``order`` and
    ``backend`` as :class:`BMSDecoder` does.

    ALGORITHM:

    The run starts from the polynomials that vanish on the erased positions [SLJH1998]_.

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode
        sage: C = HyperbolicCode(GF(8), (7, 7), 9)
        sage: c = C.random_element()
        sage: channel = channels.ErrorErasureChannel(C.ambient_space(), 2, 4)
        sage: C.decoder('BMSErrorErasure').decode_to_code(channel(c)) == c
        True
    """

    _title = "BMS error-erasure decoder"
    _input_kind = InputKind.SYMBOLS_AND_ERASURES
    _decoder_type: ClassVar[set[str]] = {"error-erasure", "always-succeed", "bounded_distance"}

    def __init__(
        self,
        code: AbstractLinearCode,
        offset: IndexLike = None,
        steps: IndicesLike = None,
        order: str | None = None,
        backend: str | None = None,
    ) -> None:
        backend, core = read_backend(backend), core_of(code)
        self._find_array(code, core, offset, steps, order)
        self._reach = self._designed_distance - 1
        pairs = cartesian_product([code.ambient_space(), VectorSpace(GF(2), code.length())])
        super().__init__(code, core, pairs, backend)

    def _new_searcher(self, is_compiled: bool) -> Searcher:
        return self._erasure_searcher(self._reach, is_compiled)

    def _identity(self) -> tuple[Any, ...]:
        return (self._array.identity,)

    def __reduce__(self) -> Reduced:
        options = *self._window_arguments(), self._backend
        return saved_as("BMSErrorErasureDecoder", self.code(), *options)
