"""The default decoder of a shortened code."""

from typing import Any

from .._support.arguments import quote
from .._support.saving import saved_as
from .._support.types import Reduced
from ..codes._derivation import Route
from ..codes._sage_codes import core_of
from ..codes.derived._codes import ShortenedCode
from ._decoder import NearestDecoder
from ._derived import derived_searcher
from ._searcher import Searcher
from .bms._decoder import BMSDecoder

#: The attributes that the methods of ``BMSDecoder`` read first. They exist only if the original
#: code is decoded by BMS.
_BMS_ATTRIBUTES = ("_array", "_designed_distance", "_erases", "_route")


class ShortenedDecoder(BMSDecoder):
    r"""
    The decoder of a :class:`ShortenedCode`: it puts the zeros back, and decodes the longer word.

    Methods such as :meth:`~BMSDecoder.trace` work if the longer word is decoded by BMS.

    INPUT:

    - ``code`` -- a :class:`ShortenedCode`
    - ``decoder`` -- one of our decoders for the longer code; by default its ``'BMS'``
    - ``options`` -- those of that default, such as ``radius``

    EXAMPLES::

        sage: from sage_bms import HyperbolicCode
        sage: S = HyperbolicCode(GF(2), (15, 15), 9).shortened(range(25))
        sage: D = S.decoder(); D
        Shortened decoder of radius 4 for [200, 152] linear code over GF(2)
        sage: c = S.random_element()
        sage: D.decode_to_code(channels.StaticErrorRateChannel(S.ambient_space(), 4)(c)) == c
        True
    """

    def __init__(self, code: ShortenedCode, decoder: Any = None, **options: Any) -> None:
        if not isinstance(code, ShortenedCode):
            raise ValueError(f"code must be a ShortenedCode, not {quote(code)}")
        longer = code.original_code()
        if decoder is None:
            decoder = longer.decoder(**{"decoder_name": "BMS", **options})
        elif options or not isinstance(decoder, NearestDecoder) or decoder.code() != longer:
            raise ValueError(
                f"decoder must be a decoder of sage_bms for {longer}, with no further options"
            )
        self._longer, radius = decoder, int(decoder.decoding_radius())
        if isinstance(decoder, BMSDecoder) and "_array" in vars(decoder):
            offset, steps, order, _, _, trial_window = decoder._options()
            own_radius = min(radius, code.length())
            super().__init__(code, offset, steps, order, None, own_radius, trial_window)
        else:
            NearestDecoder.__init__(self, code, core_of(code), None)
        self._radius, self._title = radius, f"Shortened decoder of radius {radius}"

    def __getattr__(self, name: str) -> Any:
        if name in _BMS_ATTRIBUTES:
            raise ValueError(
                f"this needs BMS, but the longer word is decoded by the {self._longer}"
            )
        raise AttributeError(f"'ShortenedDecoder' object has no attribute {name!r}")

    _repr_ = NearestDecoder._repr_

    def _new_searcher(self, is_compiled: bool) -> Searcher:
        assert self._core.origin is not None
        route = Route(self._core.length, (self._core.origin.derivation,))
        longer = self._longer
        return derived_searcher(route, longer._searcher, 2 * self._radius, longer._is_unambiguous())

    def _is_unambiguous(self) -> bool:
        return bool(self._longer._is_unambiguous()) or NearestDecoder._is_unambiguous(self)

    def _identity(self) -> tuple[Any, ...]:
        return (self._longer,)

    def __reduce__(self) -> Reduced:
        return saved_as("ShortenedDecoder", self.code(), self._longer)

    def trials(self) -> int:
        r"""
        Return the most runs, or enumerated words, of the decoder of the longer code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 23, [1]).shortened([0]).decoder(radius=3).trials()
            22
        """
        return self._longer.trials()

    def original_decoder(self) -> NearestDecoder:
        r"""
        Return the decoder of the longer code.

        EXAMPLES::

            sage: from sage_bms import AbelianCode
            sage: AbelianCode(GF(2), 7, [1]).shortened([0]).decoder().original_decoder()
            BMS decoder for [7, 4] Abelian Code over GF(2) of orders (7,)
        """
        return self._longer
