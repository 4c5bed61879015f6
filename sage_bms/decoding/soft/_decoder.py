"""The base class of the soft-decision decoders."""

from collections.abc import Callable
from threading import Event
from typing import ClassVar, NamedTuple, NoReturn

import numpy as np
from sage.all import RDF, VectorSpace
from sage.coding.decoder import DecodingError
from sage.coding.linear_code import AbstractLinearCode

from ..._support.arguments import read_integer
from ..._support.types import Array, Vector, WordLike, WordsLike
from ...codes._core import Core
from ...codes._sage_codes import core_of
from .._batch import DecodedWords, InputKind, decode_in_chunks
from .._decoder import DecoderOnLabels
from ._ratios import read_ratios


class SoftSearcher(NamedTuple):
    """``decode`` maps rows of ratios to their codewords, and to a flag for each row that failed."""

    decode: Callable[[Array, Event | None], tuple[Array, Array]]
    is_compiled: bool


def is_binary(core: Core) -> bool:
    return core.labels.count == 2


def binary_core(code: AbstractLinearCode) -> Core:
    if not is_binary(core := core_of(code)):
        raise ValueError(f"soft decisions are decoded for binary codes only, not over {core.field}")
    return core


class SoftDecoder(DecoderOnLabels[SoftSearcher]):
    _decoder_type: ClassVar[set[str]] = {"soft-decision", "might-error"}
    _input_kind = InputKind.RATIOS
    #: The name of the decoder in the legend of a picture.
    _label: str

    def __init__(self, code: AbstractLinearCode, core: Core) -> None:
        super().__init__(code, core, VectorSpace(RDF, core.length), None)

    def _legend(self) -> str:
        return self._label

    def _guarantee(self) -> tuple[int, bool]:
        return 0, False

    def decoding_radius(self) -> NoReturn:
        r"""
        Raise a :class:`TypeError`, since a soft decoder has no radius.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).decoder('OSD').decoding_radius()
            Traceback (most recent call last):
            ...
            TypeError: a soft decoder has no radius, since what it corrects depends on the
            reliabilities; measure it with simulate_gaussian
        """
        raise TypeError(
            "a soft decoder has no radius, since what it corrects depends on the reliabilities; "
            "measure it with simulate_gaussian"
        )

    def decode_to_code(self, r: WordLike) -> Vector:
        r"""
        Return the most likely codeword among those that the decoder examines.

        INPUT:

        - ``r`` -- a log-likelihood ratio `\log(P(0) / P(1))` for each position. It is positive
          for 0; the ratio 0 is an erasure, and an infinity is certain

        EXAMPLES:

        Two signs are wrong, which is too many for the Hamming code. But both are doubtful::

            sage: from sage_bms import AbelianCode
            sage: C = AbelianCode(GF(2), 7, [1])
            sage: C.decoder('OSD').decode_to_code([2.1, -0.3, 4.0, 1.7, -0.2, 3.2, 2.5])
            (0, 0, 0, 0, 0, 0, 0)
        """
        result = self.decode_many([r])
        if result.failed[0]:
            raise DecodingError("none of the test words decodes")
        return self._labels.vector(result.codewords[0])

    def decode_many(self, words: WordsLike, threads: int = 1) -> DecodedWords:
        r"""
        Decode many words at once; one that fails does not stop the others.

        INPUT:

        - ``words`` -- an array with the log-likelihood ratios of one word in each row, or any
          collection of such rows
        - ``threads`` -- the number of threads; only the kernel uses more than one

        OUTPUT: a :class:`DecodedWords`. Its ``error_counts`` count the changed hard decisions, and
        a failed row contains the hard decisions.

        EXAMPLES::

            sage: import numpy as np
            sage: from sage_bms import AbelianCode
            sage: ratios = np.full((2, 7), -2.0)
            sage: ratios[1, :2] = 0.5
            sage: AbelianCode(GF(2), 7, [1]).decoder('Chase').decode_many(ratios).error_counts
            array([0, 2])
        """
        threads, searcher = read_integer(threads, "threads", minimum=1), self._searcher
        ratios = read_ratios(words, self._core.length)
        codewords = np.zeros(ratios.shape, np.uint8)

        def decode(rows: slice, cancel: Event | None) -> tuple[Array, Array]:
            chunk = np.require(ratios[rows], np.float64, ["C", "A"])
            codewords[rows], failed = searcher.decode(chunk, cancel)
            return failed, (codewords[rows] != (chunk < 0)).sum(axis=1)

        return decode_in_chunks(decode, codewords, threads if searcher.is_compiled else 1)
