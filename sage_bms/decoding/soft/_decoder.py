"""The base class of the soft-decision decoders."""

from collections.abc import Callable
from threading import Event
from typing import ClassVar, NamedTuple, NoReturn

import numpy as np
from sage.coding.decoder import DecodingError

from ..._support.arguments import read_integer
from ..._support.types import Array, Vector, WordLike, WordsLike
from ...codes._core import Core
from .._batch import DecodedWords, decode_in_chunks
from .._decoder import DecoderOnLabels
from ._ratios import read_ratios


class SoftSearcher(NamedTuple):
    """``decode`` maps rows of ratios to their codewords, and to a flag for each row that failed."""

    decode: Callable[[Array, Event | None], tuple[Array, Array]]
    is_compiled: bool


class SoftDecoder(DecoderOnLabels[SoftSearcher]):
    _decoder_type: ClassVar[set[str]] = {"soft-decision", "might-error"}
    _needs, _is_soft = "a binary code", True
    #: The name of the decoder in the legend of a picture.
    _label: str

    @classmethod
    def _supports(cls, core: Core) -> bool:
        return core.labels.count == 2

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

    def decode_many(
        self, words: WordsLike, erasures: None = None, *, threads: int = 1
    ) -> DecodedWords:
        r"""
        Decode many words at once; one that fails does not stop the others.

        INPUT:

        - ``words`` -- an array with the log-likelihood ratios of one word in each row, or any
          collection of such rows
        - ``erasures`` -- must be ``None``, since the ratio 0 marks an erased bit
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
        if erasures is not None:
            raise ValueError(
                "a soft decoder takes no erasures; give an erased bit the ratio 0, and write "
                "threads=... by name"
            )
        threads, searcher = read_integer(threads, "threads", minimum=1), self._searcher
        ratios = read_ratios(words, self._core.length)
        codewords = np.zeros(ratios.shape, np.uint8)

        def decode(rows: slice, cancel: Event | None) -> tuple[Array, Array]:
            chunk = np.require(ratios[rows], np.float64, ["C", "A"])
            codewords[rows], failed = searcher.decode(chunk, cancel)
            return failed, (codewords[rows] != (chunk < 0)).sum(axis=1)

        return decode_in_chunks(decode, codewords, threads if searcher.is_compiled else 1)
