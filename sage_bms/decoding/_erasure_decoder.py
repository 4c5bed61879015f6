"""The decoder ``'BMSErrorErasure'``."""

from typing import Any, ClassVar

from sage.all import GF, ZZ, VectorSpace, cartesian_product
from sage.coding.decoder import DecodingError

from .._support.arguments import iterate, read_integer
from .._support.saving import saved_as
from .._support.types import Vector
from ..codes._words import read_vector, read_word
from ..sakata._engine import Stuck
from . import _sage_path
from ._window_decoder import WindowDecoder


class BMSErrorErasureDecoder(WindowDecoder):
    r"""
    The Berlekamp-Massey-Sakata decoder for errors and erasures.

    It corrects `t` errors with `\rho` erasures whenever `2t + \rho` is below the
    :meth:`designed_distance`. It takes ``code``, ``offset``, ``steps`` and ``order``
    as :class:`BMSDecoder` does, and runs on Sage's field elements.

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode
        sage: C = HyperbolicCode(GF(8), (7, 7), 9)
        sage: c = C.random_element()
        sage: channel = channels.ErrorErasureChannel(C.ambient_space(), 2, 4)
        sage: C.decoder('BMSErrorErasure').decode_to_code(channel(c)) == c
        True
    """

    _title = "BMS error-erasure decoder"
    _decoder_type: ClassVar[set[str]] = {"error-erasure", "always-succeed", "bounded_distance"}

    def _input_space_of(self, code: Any) -> Any:
        return cartesian_product([code.ambient_space(), VectorSpace(GF(2), code.length())])

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("BMSErrorErasureDecoder", *self._saved_arguments())

    def decoding_radius(self, number_erasures: int = 0) -> int:
        r"""
        Return the number of errors that are always corrected beside this many erasures.

        EXAMPLES::

            sage: from sage_bms import HyperbolicCode
            sage: D = HyperbolicCode(GF(8), (7, 7), 5).decoder('BMSErrorErasure')
            sage: [D.decoding_radius(erasures) for erasures in range(5)]
            [2, 1, 1, 0, 0]
        """
        erasures = read_integer(number_erasures, "number_erasures", minimum=0)
        distance = self._schedule.distance
        if erasures >= distance:
            raise ValueError(
                f"number_erasures must be below the designed distance {distance}, not {erasures}"
            )
        return ZZ(self._schedule.radius(erasures))

    def decode_to_code(self, word_and_erasure_vector: Any) -> Vector:
        r"""
        Return the codeword near a word with erasures, or raise ``DecodingError``.

        INPUT:

        - ``word_and_erasure_vector`` -- a pair: a word, and a vector over `\GF{2}` that is 1
          at the erased positions, whose symbols in the word do not matter

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: D = AbelianCode(GF(2), 7, [1]).decoder('BMSErrorErasure')
            sage: D.decode_to_code(([0, 0, 0, 1, 1, 0, 0], [1, 0, 1, 0, 0, 0, 0]))
            (1, 0, 1, 1, 1, 0, 0)
        """
        pair = list(iterate(word_and_erasure_vector, "the input", "a word and an erasure vector"))
        if len(pair) != 2:
            raise ValueError(
                f"the input must be a pair (word, erasure_vector), not {len(pair)} items"
            )
        word = read_word(pair[0], self._setting)
        erasures = read_vector(pair[1], GF(2), len(word), "the erasure vector").support()
        distance = self._schedule.distance
        if len(erasures) >= distance:
            raise DecodingError(
                f"{len(erasures)} erasures are too many for the designed distance {distance}"
            )
        try:
            return _sage_path.correct(word, self._schedule, erasures)
        except Stuck as reason:
            raise DecodingError(
                f"no codeword lies within distance {self._schedule.radius(len(erasures))} "
                f"of the word outside its {len(erasures)} erasure(s): {reason}"
            ) from None
